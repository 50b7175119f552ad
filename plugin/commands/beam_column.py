"""``ops.element("MCFTBeamColumn", ...)``: a stock force-based element whose sections we choose."""

import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np

from ...core.errors import InputError, warn
from ...core.units import Units
from ...core.validation import Bounds, checked
from ...materials.column.detailing import USUAL_DIAMETER
from ...materials.section.mcft_section import MCFTSection
from ...structures.member import Stations, member_stations
from ..abi import host
from ..abi.host import stock
from ..guards import fatal, removal
from ..objects import instances
from ..objects.instances import LivePoint, Tag
from . import spread_load
from .flags import single_value, split_flags

Command = Callable[..., Any]

TYPE = "MCFTBeamColumn"
_LEADING = ("tag", "iNode", "jNode", "transfTag", "secTag")
_ENDS = {"i": (True, False), "j": (False, True), "both": (True, True)}
_PENETRATION = 0.022  # times fy in MPa and the diameter
_private_tags = itertools.count(2**31 - 1, -1)
_members: dict[int, Stations] = {}


def private_tag() -> int:
    """A tag that a script is not likely to want, and that was never given before."""
    return next(_private_tags)


def add_element(
    tag: int,
    nodes: Sequence[int],
    transformation: int,
    stations: Iterable[tuple[int, float, float]],
    mass: float = 0.0,
) -> None:
    """Each station is a section's tag, and its position and weight as shares of the length.

    The element does not iterate inside itself, where it would stick at a softening section. It hands the
    unbalance of its sections to the structure's own iterations.
    """
    tags, positions, weights = zip(*stations, strict=True)
    rule = private_tag()
    stock.beamIntegration("UserDefined", rule, len(tags), *tags, *map(float, (*positions, *weights)))
    stock.element("forceBeamColumn", tag, *nodes, transformation, rule, "-iter", 1, 1e300, "-mass", mass)


class _Request(NamedTuple):
    tag: int
    nodes: tuple[int, int]
    transformation: int
    section: int
    continuous: tuple[bool, bool]
    mass: float
    slip: bool


def _read(arguments: Sequence[Any]) -> _Request:
    leading, groups = split_flags(arguments, ("continuous", "slip", "mass", "iter"))
    if len(leading) != len(_LEADING):
        raise InputError(f"{len(leading)} values come before the flags: give {', '.join(_LEADING)}")
    tag, i, j, transformation, section = (checked(*pair, Tag) for pair in zip(_LEADING, leading, strict=True))
    flags = dict(groups)
    if len(flags) < len(groups):
        twice = next(name for name in flags if sum(name == other for other, _ in groups) > 1)
        raise InputError(f"-{twice} is given twice: give it once")
    if flags.get("slip"):
        raise InputError(f"-slip is followed by {flags['slip'][0]!r}: give it no value")
    ends = single_value("continuous", flags["continuous"]) if "continuous" in flags else None
    if ends is not None and not (isinstance(ends, str) and ends in _ENDS):
        raise InputError(f"-continuous = {ends!r} is not an end: give 'i', 'j' or 'both'")
    mass = single_value("mass", flags.get("mass", [0.0]))
    mass = checked("-mass", mass, Annotated[float, Bounds(at_least=0)])
    return _Request(
        tag, (i, j), transformation, section, _ENDS[ends] if ends else (False, False), mass, "slip" in flags
    )


def _check_model(request: _Request) -> None:
    """OpenSees ends the process at most of these mistakes."""
    if request.tag in stock.getEleTags():
        raise InputError("the tag is in use: choose another")
    nodes = stock.getNodeTags()
    for node in request.nodes:
        if node not in nodes:
            raise InputError(f"node {node} is not in the model: define it first")
        if (len(stock.nodeCoord(node)), freedoms := len(stock.nodeDisp(node))) not in ((2, 3), (3, 6)):
            raise InputError(f"node {node} has {freedoms} degrees of freedom: give -ndf 3 in 2D or 6 in 3D")
    if stock.nodeCoord(request.nodes[0]) == stock.nodeCoord(request.nodes[1]):
        raise InputError(f"it has no length, since nodes {list(request.nodes)} lie at one place: move one")
    if request.transformation not in stock.getCrdTransfTags():
        raise InputError(f"transfTag = {request.transformation} is not defined: call ops.geomTransf first")


def _inspect(request: _Request) -> tuple[MCFTSection, Units, float]:
    """The section, its units, and the length between any joint offsets in mm, from a trial element."""
    tag, remedy = request.tag, "give the tag of an MCFT section, not that of a beamIntegration"
    try:
        with host.quiet():
            add_element(tag, request.nodes, request.transformation, [(request.section, 0.5, 1.0)])
    except (stock.OpenSeesError, SystemError):  # the second, when it is silenced
        raise InputError(f"secTag = {request.section} is not defined: {remedy}") from None
    try:
        point: LivePoint | None = instances.live_point(tag, "section", 1)
        if point is None or not isinstance(law := point.law, MCFTSection):
            raise InputError(f"secTag = {request.section} is a section of another type: {remedy}")
        if len(stock.eleResponse(tag, "section", 1, "force")) != law.order:
            raise InputError(f"secTag = {request.section} is an Aggregator: give the MCFT section itself")
        return law, point.units, stock.eleResponse(tag, "integrationWeights")[0] * point.units.millimetres
    finally:
        stock.remove("element", tag)


def _penetration(section: MCFTSection) -> float:
    """The length, mm, over which an end's strains reach into a footing or a joint: Paulay and Priestley (1992)."""
    if not (bars := section.all_parts[0].bars):
        raise InputError("-slip needs bars, and the section has none: leave it out")
    assumed, areas = USUAL_DIAMETER * section.shape.bottom, [bar.total_area for bar in bars]
    if not all(bar.diameter for bar in bars):
        warn(
            f"-slip takes bars of {assumed:.0f} mm, since the section gives their area but not their diameter"
        )
    lengths = [_PENETRATION * bar.fy * (bar.diameter or assumed) for bar in bars]
    return float(np.average(lengths, weights=areas))


def _add_member(request: _Request) -> None:
    _check_model(request)
    fatal.check_axis("it", request.nodes, request.transformation)
    section, units, length = _inspect(request)
    if length < section.shape.bottom / 100:
        raise InputError(
            f"it is {length:g} mm long and {section.shape.bottom:g} mm deep: give the nodes and the section in "
            "the same units, and name those with set_units"
        )
    found = member_stations(section, length, request.continuous)
    positions, weights, sections = found[:3]
    if request.slip:  # an end without a moment has no curvature, and so does not slip
        weights[[0, -1]] += _penetration(section) * ~np.array(request.continuous)
    tags = [private_tag() for _ in sections]
    for tag, own in zip(tags, sections, strict=True):
        instances.add(tag, own, units)
    stations = zip(tags, positions / length, weights / length, strict=True)
    add_element(request.tag, request.nodes, request.transformation, stations, request.mass)
    _forget([request.tag])
    _members[request.tag] = found


def _forget(tags: Sequence[int]) -> None:
    spread_load.forget(tags)
    for tag in tags:
        _members.pop(tag, None)


def _element(command: Command, *arguments: Any) -> Any:
    if not (arguments and isinstance(arguments[0], str) and arguments[0] == TYPE):
        result = command(*arguments)
        _forget(arguments[1:2])
        return result
    try:
        return _add_member(_read(arguments[1:]))
    except InputError as error:
        raise InputError(f"element {' '.join(map(str, arguments[:2]))}: {error}") from None


def _loaded(arguments: Sequence[Any]) -> set[int]:
    """The members that an `eleLoad` names."""
    tags = [
        word for word in itertools.takewhile(lambda w: w != "-type", arguments) if not isinstance(word, str)
    ]
    if "-range" in arguments:
        tags = [tag for tag in _members if min(tags) <= tag <= max(tags)]
    return (_members.keys() & tags).intersection(stock.getEleTags())


def _ele_load(command: Command, *arguments: Any) -> Any:
    result = command(*arguments)
    loaded = _loaded(arguments) if _members else set()
    if loaded and "-beamPoint" in arguments:
        warn(
            f"{TYPE} {min(loaded)} has no section under its -beamPoint load, so it may miss the largest moment "
            "and shear: put a node there, with a member on each side"
        )
    for tag in loaded:
        if "-beamPoint" in arguments:
            spread_load.note_load(tag, _members[tag], is_uniform=False)
        elif "-beamUniform" in arguments:  # more values than it has axes load a part of it
            values = arguments[arguments.index("-beamUniform") + 1 :]
            is_whole = len(values) <= len(stock.nodeCoord(stock.eleNodes(tag)[0]))
            if values[0] or not is_whole:
                spread_load.note_load(tag, _members[tag], is_uniform=is_whole)
    return result


def _analyze(command: Command, *arguments: Any) -> Any:
    if not (spread_load.any_loaded() and arguments and isinstance(arguments[0], int) and arguments[0] > 0):
        return command(*arguments)
    removal.check()
    for _ in range(arguments[0]):
        spread_load.update()
        if (status := command(1, *arguments[1:])) < 0:
            break
    return status


def _reset(command: Command, *arguments: Any) -> Any:
    spread_load.restart()
    return command(*arguments)


def _wipe(command: Command, *arguments: Any) -> Any:
    _forget(list(_members))
    return command(*arguments)


def serving(commands: dict[str, Any]) -> dict[str, Command]:
    """The commands that must know of the element, each wrapped."""
    wrappers: dict[str, Command] = {
        "element": _element,
        "eleLoad": _ele_load,
        "analyze": _analyze,
        "reset": _reset,
        "wipe": _wipe,
    }
    return {
        name: functools.wraps(commands[name])(lambda *given, w=wrapper, c=commands[name]: w(c, *given))
        for name, wrapper in wrappers.items()
    }
