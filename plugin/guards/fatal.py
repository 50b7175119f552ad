"""Slips at which OpenSees would end the process, some with the status of success.

But for an empty model, they are refused only while it holds one of our laws, so that stock scripts run as they
always did. `removal` has those of `remove`.
"""

import dataclasses
import itertools
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...core.errors import InputError, suggestion
from ..abi import host
from ..abi.host import stock
from ..commands.script_analysis import given
from ..objects import definitions

_STRAIN_STATES = ("PlaneStress", "PlaneStrain")
_CORNERS = {
    **dict.fromkeys(("quad", "stdQuad", "enhancedQuad", "SSPquad", "SSPQuad", "quad3d", "Quad3d"), 4),
    **{"tri31": 3, "Tri31": 3, "tri6n": 6, "quad8n": 8, "quad9n": 9},
}
_TRUSSES = ("truss", "corottruss", "trusssection", "corottrusssection")
_INTEGRATED = (
    *("forceBeamColumn", "dispBeamColumn", "timoshenkoBeamColumn"),
    *("forceBeamColumnThermal", "dispBeamColumnThermal"),
)
_BEAMS = (*_INTEGRATED, "nonlinearBeamColumn", "elasticBeamColumn")
_TABULATED = {"Lobatto": 2, "Legendre": 1, "Radau": 1}  # from so many points, up to ten
_COUNTED = (
    *(*_TABULATED, "NewtonCotes", "Trapezoidal", "CompositeSimpson", "Simpson", "Chebyshev"),
    *("UserDefined", "FixedLocation", "LowOrder", "MidDistance"),
)
_NEED_AN_EQUATION = (
    "ProfileSPD",
    "FullGeneral",
    "BandSPD",
    "SparseSYM",
    "SparseSPD",
    "SparseGeneral",
    "SuperLU",
    "Diagonal",
)


@dataclasses.dataclass
class _Script:
    """The arguments that OpenSees does not give back."""

    rules: dict[Any, tuple[str, int]] = dataclasses.field(default_factory=dict)
    transformations: dict[Any, Sequence[Any]] = dataclasses.field(default_factory=dict)
    modes: int = 0
    """How many `eigen` was last asked for."""
    recorded_modes: int = 0


_script = _Script()


def _is_whole(value: Any) -> bool:
    return isinstance(value, int) and not isinstance(value, bool)


def _exists(node: int) -> bool:
    return bool(host.function("find_node")(host.domain(), node))


def check_strain_state(name: str, arguments: Sequence[Any]) -> None:
    """`arguments` follow the type of a plane element."""
    word = next((each for each in arguments if isinstance(each, str)), "-")
    if not word.startswith("-") and word.removesuffix("2D") not in _STRAIN_STATES:
        raise InputError(f"{name}: {word!r} is not known: {suggestion(word, _STRAIN_STATES)}")


def check_block(command: str, kind: str, arguments: Sequence[Any]) -> None:
    """Before `block2D` or `mesh` makes elements of this kind."""
    if kind in _CORNERS:
        check_strain_state(command, arguments[arguments.index(kind) + 1 :])


def _check_points(name: str, kind: str, rule: str, count: Any, dimensions: int) -> None:
    most = {"forceBeamColumn": 30, "nonlinearBeamColumn": 30}.get(kind, 20)
    if rule in _TABULATED or (dimensions == 3 and kind.startswith(("force", "nonlinear"))):
        most = 10
    least = _TABULATED.get(rule, 1)
    if _is_whole(count) and not least <= count <= most:
        raise InputError(f"{name}: {kind} cannot have {count} {rule} points: give {least} to {most}")


def _check_beam(name: str, arguments: Sequence[Any], dimensions: int) -> None:
    kind, rest = arguments[0], arguments[4:]
    numbers = [each for each in rest if not isinstance(each, str)]
    plain = next((rest[:i] for i, each in enumerate(rest) if isinstance(each, str)), rest)
    if len(numbers) < 2:
        return
    transformation = plain[-1] if kind == "elasticBeamColumn" and plain else numbers[0]
    if kind in _INTEGRATED and numbers[1] in _script.rules:
        _check_points(name, kind, *_script.rules[numbers[1]], dimensions)
    elif kind == "nonlinearBeamColumn" and len(numbers) > 2:
        _check_points(name, kind, "Lobatto", numbers[0], dimensions)
        transformation = numbers[2]
    check_axis(name, arguments[2:4], transformation)


def check_axis(name: str, nodes: Sequence[int], transformation: Any) -> None:
    """Refuse a beam that has no length, or whose transformation gives it no local axes."""
    ends = [stock.nodeCoord(node) for node in nodes]
    if stock.getNDM() != [len(ends[0])]:
        raise InputError(
            f"{name}: node {nodes[0]} has {len(ends[0])} coordinates, and the model has -ndm "
            f"{stock.getNDM()[0]}: make them agree"
        )
    words = _script.transformations.get(transformation, ())
    axis = np.subtract(ends[1], ends[0])
    if not axis.any() and "-jntOffset" not in words:
        raise InputError(f"{name} has no length, since nodes {list(nodes)} lie at one place: move one")
    if "-jntOffset" in words and len(offsets := words[words.index("-jntOffset") + 1 :]) == 2 * axis.size:
        axis = axis + offsets[axis.size :] - offsets[: axis.size]
        if not axis.any():
            raise InputError(f"{name} has no length between its joint offsets: shorten them")
    has_vector = bool(list(itertools.takewhile(lambda each: not isinstance(each, str), words)))
    if transformation in _script.transformations and axis.size == 3 and not has_vector:
        raise InputError(
            f"{name} is in three dimensions, and geomTransf {transformation} in two: define one with a vector"
        )
    if axis.size == 3 and len(words) >= 3 and not np.cross(axis, words[:3]).any():
        raise InputError(
            f"{name} lies along the vector {tuple(words[:3])} of geomTransf {transformation}: "
            "give a vector in the element's local x-z plane that is not parallel to it"
        )


def _check_orientation(name: str, arguments: Sequence[Any]) -> None:
    vectors = arguments[arguments.index("-orient") + 1 :][:6]
    is_pair = len(vectors) == 6 and not any(isinstance(each, str) for each in vectors)
    if is_pair and not np.cross(vectors[:3], vectors[3:]).any():
        raise InputError(
            f"{name}: -orient {list(vectors)} spans no plane: give two vectors that are not parallel"
        )


def check_element(arguments: Sequence[Any]) -> None:
    kind = arguments[0] if len(arguments) >= 4 and isinstance(arguments[0], str) else ""
    is_link = kind.startswith("zeroLength") or kind == "twoNodeLink"
    if not (kind in _CORNERS or kind in _BEAMS or kind.lower() in _TRUSSES or is_link):
        return
    name, nodes = f"element {arguments[1]}", arguments[2 : 2 + _CORNERS.get(kind, 2)]
    if kind in _CORNERS:
        check_strain_state(name, arguments[1:])
    if not all(map(_is_whole, nodes)) or kind.startswith("zeroLengthContact") or "Interface" in kind:
        return
    for node in nodes:
        if not _exists(node):
            raise InputError(f"{name}: node {node} is not in the model: define it first")
    freedoms = {node: len(stock.nodeDisp(node)) for node in nodes}
    if kind in _CORNERS:
        wanted = [3] if kind.endswith("3d") else [2]
    elif kind in _BEAMS or kind in ("zeroLengthND", "zeroLengthSection"):
        wanted = [6] if len(stock.nodeCoord(nodes[0])) == 3 else [3]
        wanted += [3] * (kind == "zeroLengthND" and wanted == [6])
    else:
        wanted = [freedoms[nodes[0]]]
    for node, count in freedoms.items():
        if count not in wanted:
            remedy = f"give it -ndf {wanted[0]}"
            if kind == "zeroLengthND":
                remedy = "between plane elements, use rheoshear.models.add_crack"
            raise InputError(
                f"{name}: node {node} has {count} degrees of freedom, and {kind} needs {wanted[0]} here: {remedy}"
            )
    if kind in _BEAMS:
        _check_beam(name, arguments, len(stock.nodeCoord(nodes[0])))
    elif kind.lower() in _TRUSSES and stock.nodeCoord(nodes[0]) == stock.nodeCoord(nodes[1]):
        raise InputError(f"{name} has no length, since nodes {list(nodes)} lie at one place: move one")
    elif is_link and "-orient" in arguments:
        _check_orientation(name, arguments)


def _analyze(*arguments: Any) -> None:
    system, constraints = given.get("system", ["ProfileSPD"])[0], given.get("constraints", ["Plain"])[0]
    if "analysis" in given and system in _NEED_AN_EQUATION and not stock.getNodeTags():
        raise InputError("the model has no nodes: build it before it is analysed")
    if not definitions.any_in_use():
        return
    if _script.recorded_modes and not _script.modes:
        raise InputError(
            f"a recorder asks for mode {_script.recorded_modes}, which has not been found: call ops.eigen first"
        )
    if (
        system in _NEED_AN_EQUATION
        and constraints in ("Plain", "Transformation")
        and len(stock.getFixedNodes()) == len(nodes := stock.getNodeTags())
        and all(len(set(stock.getFixedDOFs(node))) == len(stock.nodeDisp(node)) for node in nodes)
    ):
        raise InputError(
            f"every degree of freedom is fixed, which system {system} cannot solve: "
            "free one, or use system 'BandGeneral'"
        )


def _check_freedoms(command: str, nodes: Sequence[Any], freedoms: Sequence[Any] = ()) -> None:
    if definitions.any_in_use() and all(map(_is_whole, (*nodes, *freedoms))):
        for node in nodes:
            if not _exists(node):
                raise InputError(f"{command}: node {node} is not in the model: define it first")
            count = len(stock.nodeDisp(node))
            if beyond := [dof for dof in freedoms if not 1 <= dof <= count]:
                raise InputError(
                    f"{command}: node {node} has no degree of freedom {beyond[0]}: give 1 to {count}"
                )


def _eigen(*arguments: Any) -> None:
    if given.get("constraints", [""])[0] == "Lagrange" and definitions.any_in_use():
        raise InputError("eigen cannot work with constraints 'Lagrange': use 'Transformation' or 'Penalty'")
    if arguments and _is_whole(arguments[-1]):
        _script.modes = arguments[-1]


def _needs_modes(command: str) -> None:
    if not _script.modes and definitions.any_in_use():
        raise InputError(f"{command} needs the modes: call ops.eigen first")


def _recorder(*arguments: Any) -> None:
    for word in arguments:
        if isinstance(word, str) and (mode := re.fullmatch(r"eigen\s*(\d+)", word)):
            _script.recorded_modes = max(_script.recorded_modes, int(mode[1]))


def _beam_integration(*arguments: Any) -> None:
    if len(arguments) > 3 and arguments[0] in _COUNTED and _is_whole(arguments[1]):
        count = arguments[3] if len(arguments) == 4 else arguments[2]  # or a section for each point
        _script.rules.setdefault(arguments[1], (arguments[0], count))


def _geom_transf(*arguments: Any) -> None:
    if len(arguments) > 1 and _is_whole(arguments[1]):
        _script.transformations.setdefault(arguments[1], arguments[2:])


def _remove(*arguments: Any) -> None:
    if arguments and arguments[0] in ("recorder", "recorders"):
        _script.recorded_modes = 0


def _wipe(*arguments: Any) -> None:
    global _script
    _script = _Script()


BEFORE: dict[str, Callable[..., None]] = {
    "equalDOF": lambda *words: _check_freedoms("equalDOF", words[:2], words[2:]),
    "rigidLink": lambda *words: _check_freedoms("rigidLink", words[1:3]),
    "sp": lambda *words: _check_freedoms("sp", words[:1], words[1:2]),
    "analyze": _analyze,
    "eigen": _eigen,
    "nodeEigenvector": lambda *words: _needs_modes("nodeEigenvector"),
    "modalProperties": lambda *words: _needs_modes("modalProperties"),
    "recorder": _recorder,
    "beamIntegration": _beam_integration,
    "geomTransf": _geom_transf,
    "remove": _remove,
    "wipe": _wipe,
}
"""What is called with a command's arguments, before the command."""
