"""What `ops.analyze` and the material tester must add for a law that creeps: the clock, and a first trial.

`LoadControl` starts a step without telling the materials that time has passed. Under a constant
load the first correction is then zero, and a test on displacement or energy passes at once, with
the structure out of balance. So the laws are first asked for a prediction of the step's end, which
also saves iterations, and lets a bar expand freely after a jump in temperature.
"""

import contextlib
import dataclasses
import functools
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any

from ...core.errors import InputError, warn
from ...core.law import Law
from ...materials.steel.maxwell.steel import RheonomicMaxwell
from .. import clock
from ..abi import host
from ..abi.host import stock
from ..objects import definitions
from ..objects.definitions import Definition
from .script_analysis import given

Command = Callable[..., Any]

_TIMELESS = ("DisplacementControl", "ParallelDisplacementControl", "ArcLength", "MinUnbalDispNorm")
_TENSION_TEST_RATE = 2.5e-4  # 1/s, as in ISO 6892-1
_NUDGE = 1e-15  # rad: just over what a force-based element takes for standing still


@dataclasses.dataclass
class _Model:
    """What the script has built since `wipe`."""

    force_based: set[int] = dataclasses.field(default_factory=set)
    thermal_force_based: set[int] = dataclasses.field(default_factory=set)
    has_thermal_loads: bool = False


_model = _Model()


def note_force_based(element: int, *, thermal: bool) -> None:
    """This element holds a steel that creeps, and skips any step in which its ends stand still."""
    _model.force_based.add(element)
    if thermal:
        _model.thermal_force_based.add(element)


def _integrator() -> tuple[Any, ...]:
    return given.get("integrator", ("LoadControl", 1.0))


@functools.lru_cache(maxsize=1)
def _steels_among(count: int, newest: Definition | None) -> list[Definition]:
    return [each for each in definitions._live.values() if isinstance(each.law, RheonomicMaxwell)]


def steels_in_use() -> list[Law]:
    """The model's RheonomicMaxwell. A frame has hundreds of other laws, so those are not searched at each step."""
    live = definitions._live
    steels = _steels_among(len(live), next(reversed(live.values()), None))
    return [each.law for each in steels if each.native["users"]]


def _has_creep() -> bool:
    return bool(steels_in_use())


def _check_static() -> None:
    kind, *values = _integrator()
    if kind == "LoadControl" and values[0] < 0:
        raise InputError(
            f"LoadControl step = {values[0]:g} runs time backwards for RheonomicMaxwell: unload by a time "
            "series that falls, or give the time with rheoshear.plugin.clock.set_step(seconds)"
        )
    if kind.startswith(_TIMELESS):
        warn(
            f"under {kind}, RheonomicMaxwell takes the change of the load factor for seconds: "
            "give the time with rheoshear.plugin.clock.set_step(seconds)"
        )


def _ends_to_nudge() -> list[tuple[int, int]]:
    """A rotation at one end of each element that might skip a step. One with a member load never does."""
    if not _model.force_based:
        return []
    present = set(stock.getEleTags())
    _model.force_based &= present
    _model.thermal_force_based &= present
    nodes = {stock.eleNodes(tag)[1] for tag in _model.force_based.difference(stock.getEleLoadTags())}
    return [(node, len(stock.nodeDisp(node))) for node in sorted(nodes)]


def _prime(
    seconds: float, ends: Sequence[tuple[int, int]], time_step: float | None, predicting: bool
) -> None:
    """Try the materials at the step's end, with the temperatures of then."""
    time, rotations = stock.getTime(), [stock.nodeDisp(*end) for end in ends]
    for i, (end, rotation) in enumerate(zip(ends, rotations, strict=True)):
        stock.setNodeDisp(*end, rotation + (5 + i) * _NUDGE)  # unequal, or a twist would cancel
    if heats := _model.has_thermal_loads and time_step is not None:
        host.function("apply_loads")(host.domain(), time + time_step)
        for element in _model.thermal_force_based:
            stock.eleForce(element)  # only this passes the temperatures to its sections
    clock.try_ahead(seconds, predicting=predicting)
    if heats:
        stock.setTime(time)
    for end, rotation in zip(ends, rotations, strict=True):
        stock.setNodeDisp(*end, rotation)


def _timed(analyze: Command, seconds: float | None, *arguments: Any) -> int:
    with contextlib.nullcontext() if seconds is None else clock.lasting(seconds):
        return int(analyze(*arguments))


def _load_step(analyze: Command, seconds: float | None, ends: Sequence[tuple[int, int]], *more: Any) -> int:
    """A prediction misleads where the load turns back, so a failed step starts again without one.

    An element that stands still would keep the predicted forces, so there it is the second choice.
    """
    step = _integrator()[1]
    for predicting in (False, True) if ends else (True, False):
        _prime(step if seconds is None else seconds, ends, step, predicting)
        if (status := _timed(analyze, seconds, 1, *more)) >= 0:
            break
        if step == 0:  # it divides by its last count of iterations, which may now be 0
            stock.integrator(*_integrator())
    return status


def _analyze(analyze: Command, *arguments: Any) -> int:
    has_dt = len(arguments) > 1 and isinstance(arguments[1], Real)
    kind = given.get("analysis", ("",) if has_dt else ("Static",))  # the stock module may have defined it
    seconds, is_static = clock.get_step(), kind[0] == "Static"
    has_even_steps = kind[0] == "Transient" and "-numSubLevels" not in kind
    if seconds is None and has_even_steps and has_dt and len(arguments) <= 3:
        seconds = float(arguments[1])  # some integrators tell the materials of only a part of it
    creeps = bool(arguments) and isinstance(arguments[0], int) and _has_creep()
    if creeps and is_static and seconds is None:
        _check_static()
    ends, status = _ends_to_nudge() if creeps else [], 0
    if creeps and is_static and _integrator()[0] == "LoadControl":
        for _ in range(arguments[0]):
            if (status := _load_step(analyze, seconds, ends, *arguments[1:])) < 0:
                break
    elif ends and seconds is not None and (is_static or has_even_steps):
        for _ in range(arguments[0]):
            _prime(seconds, ends, None, False)
            if (status := _timed(analyze, seconds, 1, *arguments[1:])) < 0:
                break
    else:
        status = _timed(analyze, seconds, *arguments)
    if status < 0 and seconds is not None and definitions.any_in_use():
        clock.try_ahead(0.0)  # the host went back with the clock still running
    return status


def _set_strain(set_strain: Command, *arguments: Any) -> Any:
    """The tester has no time: a step lasts as the clock says, or as its strain rate does."""
    seconds = clock.get_step()
    if seconds is None and arguments and all(isinstance(each, Real) for each in arguments):
        rate = abs(arguments[1]) if len(arguments) > 1 else 0.0
        rate = rate or _TENSION_TEST_RATE * _has_creep()
        seconds = abs(arguments[0] - stock.getStrain()) / rate if rate else 0.0
    with clock.lasting(seconds or 0.0):
        return set_strain(*arguments)


def _ele_load(ele_load: Command, *arguments: Any) -> Any:
    _model.has_thermal_loads |= "-beamThermal" in arguments
    return ele_load(*arguments)


def _wipe(wipe: Command, *arguments: Any) -> Any:
    global _model
    _model = _Model()
    clock.stop()
    return wipe(*arguments)


def watching(commands: Mapping[str, Command]) -> dict[str, Command]:
    """The commands that take part, each wrapped."""

    def wrap(wrapper: Command, command: Command) -> Command:
        return functools.wraps(command)(lambda *arguments: wrapper(command, *arguments))

    wrappers: dict[str, Command] = {
        "analyze": _analyze,
        "eleLoad": _ele_load,
        "setStrain": _set_strain,
        "wipe": _wipe,
    }
    return {name: wrap(wrapper, commands[name]) for name, wrapper in wrappers.items()}
