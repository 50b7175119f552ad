"""What our laws cannot serve, where OpenSees would give a zero or an elastic answer in silence."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from ...core.errors import InputError, warn
from ...materials.steel.maxwell.steel import RheonomicMaxwell
from ..abi.host import stock
from ..objects import definitions
from ..objects.instances import live_points
from ..objects.memory import shared
from ..objects.placing import definitions_of, listing_copies

_WRAPPERS = {
    "Series": "skips a step in which its strain stands still, and passes no setParameter on, so "
    "RheonomicMaxwell inside it creeps too little and stays cold: use two elements in a row",
    "PathIndependent": "commits nothing, so RheonomicMaxwell inside it does not creep: leave it out",
    "Fatigue": "passes no setParameter on, so RheonomicMaxwell inside it stays cold: give the steel a -history",
}
_SENSITIVITIES = (
    *("sensNodeDisp", "sensNodeVel", "sensNodeAccel", "sensLambda", "sensSectionForce", "sensNodePressure"),
)
_OURS = __name__.partition(".")[0]

our_parameters: set[int] = set()
"""The tags of the parameters that reach one of our laws."""
thermal_elements: set[int] = set()
"""The tags of the elements that pass a temperature on to one."""
_told: set[str] = set()
_found: dict[str, None] = {}


def watching_wrappers(command: Callable[..., Any]) -> Callable[..., Any]:
    """`uniaxialMaterial`, with a warning where a stock wrapper would keep time or heat from the steel."""

    @functools.wraps(command)
    def run(*arguments: Any) -> Any:
        if not arguments or arguments[0] not in _WRAPPERS:
            return command(*arguments)
        with listing_copies() as copies:
            result = command(*arguments)
        if any(isinstance(each.law, RheonomicMaxwell) for each in definitions_of(copies)):
            kind, tag = arguments[:2]
            warn(f"{kind} {tag} {_WRAPPERS[kind]}")
        return result

    return run


def warn_once(topic: str, text: str) -> None:
    """Warn, unless this model has been warned on the topic."""
    if topic not in _told:
        _told.add(topic)
        warn(text)


def findings() -> list[str]:
    """Where this model's steps have left the range of a law. Each is also given once as a warning."""
    found = []
    if shared["cracked_elastic"]:
        found.append(
            f"MCFT section {shared['cracked_tag']} is twisted past cracking, but its torsion stays elastic: "
            "its stiffness and strength in torsion are too high. Check the torque by hand."
        )
    if definition := definitions.at_address(int(shared["overheated"])):
        law = definition.law
        found.append(
            f"{law.type_name()} {shared['overheated_tag']} is heated past its range, and is held at "
            f"{law.temperature_range.at_most:g} degC: check the thermal load and its time series."
        )
    shared["cracked_elastic"] = shared["overheated"] = 0
    for text in found:
        _found[text] = None
        warn_once(text, text)
    return list(_found)


def _loaded_elements(arguments: Sequence[Any]) -> list[int]:
    words = arguments[: arguments.index("-type")]
    tags = [each for each in words if isinstance(each, int)]
    if "-range" in words and len(tags) == 2:
        return [tag for tag in stock.getEleTags() if tags[0] <= tag <= tags[1]]
    return sorted(set(tags).intersection(stock.getEleTags()))


def _ele_load(*arguments: Any) -> None:
    kind = next((each for each in arguments if each in ("-beamThermal", "-beamTemp", "-shellThermal")), None)
    if not kind or "-type" not in arguments or not definitions.any_in_use():
        return
    for element in _loaded_elements(arguments):
        for law in {id(point.law): point.law for point in live_points(element)}.values():
            name = f"{kind} on element {element}"
            if not isinstance(law, RheonomicMaxwell) and type(law).__module__.partition(".")[0] == _OURS:
                warn_once("cold", f"{name} has no effect on {law.type_name()}, which knows no temperature")
            elif kind != "-beamThermal" or element not in thermal_elements:
                warn_once(
                    "unreached",
                    f"{name} does not reach {law.type_name()}: use -beamThermal with section FiberThermal "
                    "in dispBeamColumnThermal, or setParameter 'temperature'",
                )
            elif isinstance(law, RheonomicMaxwell) and law.history:
                warn_once("history", f"{name} has no effect on a steel with a -history: leave one out")
            elif len(values := arguments[arguments.index(kind) + 1 :]) <= 18 and min(values[::2]) < 0:
                warn_once(
                    "frost", f"{name}: a temperature below 20 degC counts as 20: use setParameter for cold"
                )


def _no_sensitivities(*arguments: Any) -> None:
    if definitions.any_in_use():
        warn_once(
            "sensitivity",
            "rheoshear's laws give no sensitivities. Those to their own parameters are refused, and all "
            "others are wrong once a law has left its elastic range: use finite differences",
        )


def _sensitivity(*arguments: Any) -> None:
    if arguments and arguments[-1] in our_parameters:
        raise InputError(
            f"parameter {arguments[-1]} belongs to a rheoshear law, which gives no sensitivities: "
            "use finite differences, with updateParameter"
        )
    _no_sensitivities()


def _wipe(*arguments: Any) -> None:
    for remembered in (our_parameters, thermal_elements, _told, _found):
        remembered.clear()
    shared["cracked_elastic"] = shared["overheated"] = 0


BEFORE: dict[str, Callable[..., None]] = {
    "eleLoad": _ele_load,
    "wipe": _wipe,
    **dict.fromkeys(("sensitivityAlgorithm", "computeGradients"), _no_sensitivities),
    **dict.fromkeys(_SENSITIVITIES, _sensitivity),
}
"""What is called with a command's arguments, before the command."""
