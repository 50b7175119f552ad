"""Whatever is in the OpenSees domain, as a path sees it."""

import dataclasses
import functools
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.law import Floats
from ...core.validation import checked
from ...materials.concrete.mcft_membrane import MCFTMembrane
from ...materials.concrete.membrane_point import POINT_STATE, principal_tensor
from ...plugin.abi.host import stock as ops
from ...plugin.commands import script_analysis
from ...plugin.guards import removal
from ...plugin.objects.instances import live_point
from ..diagnosis import late_shear, plane_cause, section_cause
from ..gauges import LOCALISED_SHEAR, TOP, Gauges, Point, find_points
from ..path import DEFLECTION_LIMIT

_BROKEN = 0.95  # a damage
_TOO_FAR = "the model moves by a tenth of its size"
_MOST_SHELL_POINTS = 9
_LOST_STRAIN = 0.2  # at a section's face: its bars have broken, or its concrete is gone


@dataclasses.dataclass(frozen=True, eq=False)
class DomainState:
    """The committed state of our sections, of our points in plane stress, and of our bars."""

    factor: float
    strains: Floats
    states: tuple[Floats, ...]
    strain: Floats
    crushing: Floats
    steel_stress: Floats
    bar_damage: Floats
    localising: Floats
    """What all the gauges read."""


class Finding(NamedTuple):
    mode: str
    description: str
    element: int | None


def model_size() -> float:
    """The largest extent of the nodes, in the model's own unit. A model that cannot be analysed is refused."""
    removal.check()
    if not (ops.getNodeTags() and ops.getEleTags()):
        raise InputError("the model has no elements: build it first")
    bounds = np.reshape(ops.nodeBounds(), (2, 3))
    return float((bounds[1] - bounds[0]).max()) or 1.0


def _layer_points(shell: int) -> Iterator[Point]:
    """A shell's section passes no parameter on to its layers, so each is asked by its number."""
    for place in itertools.count(1):
        for layer in itertools.count(1):
            path = ("material", place, "fiber", layer)
            if place > _MOST_SHELL_POINTS or not ops.eleResponse(shell, *path, "stress"):
                break
            if live := live_point(shell, *path):
                yield Point.of(shell, live)
        if layer == 1:
            return


def all_points() -> list[Point]:
    """Our sections and materials in the whole domain."""
    points: list[Point] = []
    for tag in ops.getEleTags():
        points += find_points([tag]) or (_layer_points(tag) if "Shell" in ops.eleType(tag) else ())
    return points


def translations() -> list[tuple[int, int]]:
    """The node and the degree of freedom of each free translation, or of each free rotation if there is none."""
    held = {node: ops.getFixedDOFs(node) for node in ops.getFixedNodes()}
    for node in ops.getConstrainedNodes():
        held[node] = [*held.get(node, ()), *ops.getConstrainedDOFs(node)]
    free = [
        (node, freedom)
        for node in ops.getNodeTags()
        for freedom in range(1, len(ops.nodeDisp(node)) + 1)
        if freedom not in held.get(node, ())
    ]
    return [(node, freedom) for node, freedom in free if freedom <= len(ops.nodeCoord(node))] or free


class Nodes:
    """The committed translations of all nodes, and the resultant of their reactions."""

    def __init__(self) -> None:
        self.tags: list[int] = ops.getNodeTags()
        self.row = {tag: i for i, tag in enumerate(self.tags)}
        self._axes = {tag: min(len(ops.nodeCoord(tag)), len(ops.nodeDisp(tag))) for tag in self.tags}
        self._supports = [
            (tag, dof)
            for tag in ops.getFixedNodes()
            for dof in set(ops.getFixedDOFs(tag))
            if dof <= self._axes[tag] and (tag, dof) not in script_analysis.imposed
        ]

    def translations(self) -> Floats:
        return np.array([[*ops.nodeDisp(tag)[:axes], 0.0, 0.0][:3] for tag, axes in self._axes.items()])

    def reactions(self) -> Floats:
        ops.reactions()
        total = np.zeros(3)
        for tag, dof in self._supports:
            total[dof - 1] += ops.nodeReaction(tag, dof)
        return total


def check_freedom(node: int, dof: int, *, pushed: bool = True) -> tuple[int, int]:
    node, dof = checked("node", node, int), checked("dof", dof, int)
    if node not in ops.getNodeTags():
        raise InputError(f"node = {node} is not in the model: give the tag of a node")
    if not 1 <= dof <= (count := len(ops.nodeDisp(node))):
        raise InputError(f"dof = {dof} is not a degree of freedom of node {node}: give 1 to {count}")
    if pushed and dof in ops.getFixedDOFs(node):
        raise InputError(f"dof = {dof} of node {node} is fixed, by fix or by sp: push one that is free")
    if pushed and dof in ops.getConstrainedDOFs(node):
        raise InputError(
            f"dof = {dof} of node {node} follows node {ops.getRetainedNodes(node)[0]}: push that one"
        )
    return node, dof


def check_connected() -> None:
    """The host's banded solver takes a loose node's singular stiffness for success."""
    if all(len(set(ops.getFixedDOFs(node))) == len(ops.nodeDisp(node)) for node in ops.getNodeTags()):
        raise InputError("every node is fixed, so nothing can move: free one, or add a node between them")
    tied = {*ops.getConstrainedNodes(), *ops.getRetainedNodes()}
    tied.update(node for element in ops.getEleTags() for node in ops.eleNodes(element))
    for node in sorted(set(ops.getNodeTags()) - tied):
        if len(ops.getFixedDOFs(node)) < len(ops.nodeDisp(node)):
            raise InputError(f"node {node} belongs to no element: connect it, fix it or remove it")


def element_forces() -> Floats:
    """The end forces of all elements, end to end."""
    return np.concatenate([ops.eleForce(tag) for tag in ops.getEleTags()])


def _corners(element: int) -> Floats:
    return np.array([ops.nodeCoord(node) for node in ops.eleNodes(element)])


def _in_plane(element: int, direction: Floats) -> Floats:
    """The direction in the axes of the element's material. A shell's first axis lies along its first side."""
    corners = _corners(element)
    if corners.shape[1] == 2:
        return direction[:2]
    along = corners[1] - corners[0]
    axes = np.array([along, np.cross(np.cross(along, corners[2] - corners[0]), along)])
    return np.asarray(axes @ direction / np.linalg.norm(axes, axis=1))


class Domain:
    """Reads the state of the gauges' points, and names the cause of their failure."""

    def __init__(self, gauges: Gauges) -> None:
        self._gauges = gauges
        self._plane_laws = [
            law for point in gauges.membrane_points if isinstance(law := point.law, MCFTMembrane)
        ]
        self._steel = [
            span.of(point.live.state) if (span := _responses(point.law).get("steelStress")) else np.zeros(1)
            for point in gauges.membrane_points
        ]
        members = dict.fromkeys(point.element for point in gauges.section_points)
        self._members = [tag for tag in members if np.ptp(_corners(tag), axis=0).any()]
        self._ends = [ops.eleNodes(tag) for tag in self._members]
        self._lengths = np.array([np.linalg.norm(np.ptp(_corners(tag), axis=0)) for tag in self._members])

    def has_lost_a_member(self, nodes: Nodes, translations: Floats) -> bool:
        """Whether a member of MCFT sections has drifted by 15 %, or has a section that is gone."""
        if not (sections := self._gauges.sections):
            return False
        ends = np.array([[nodes.row[i], nodes.row[j]] for i, j in self._ends], int).reshape(-1, 2)
        drifts = np.linalg.norm(translations[ends[:, 0]] - translations[ends[:, 1]], axis=1) / self._lengths
        faces = sections.strains_and_forces()[0][:, TOP:]
        return bool((drifts > 1.5 * DEFLECTION_LIMIT).any() or np.abs(faces).max() > _LOST_STRAIN)

    def damage_warnings(self, shear_strains: Floats, crushing: Floats) -> list[str]:
        """For a model that stands, given the largest shear strain of each section and the last crushing."""
        gauges, found = self._gauges, []
        if gauges.sections and shear_strains.max() > LOCALISED_SHEAR:
            element = gauges.sections.points[shear_strains.argmax()].element
            found.append(f"Element {element} reached a shear strain of {shear_strains.max():.2g}")
        if crushing.max(initial=0.0) > 1:
            found.append(f"Concrete crushed in element {gauges.membrane_points[crushing.argmax()].element}")
        return [
            f"{text}, so the model stands but may have lost much of its strength. Find what is left by push."
            for text in found
        ]

    def plane_strains(self) -> Floats:
        size = len(POINT_STATE.names or ())
        states = [point.live.state[:size] for point in self._gauges.membrane_points]
        return principal_tensor(np.reshape(states, (-1, size)), "strain")

    def state(self, factor: float) -> DomainState:
        gauges, sections = self._gauges, self._gauges.sections
        return DomainState(
            factor=factor,
            strains=sections.strains_and_forces()[0] if sections else np.zeros((0, 3)),
            states=sections.states() if sections else (),
            strain=self.plane_strains(),
            crushing=gauges.crushing.read() if gauges.crushing else np.zeros(0),
            steel_stress=np.array([steel.max() for steel in self._steel]),
            bar_damage=gauges.rupture.read() if gauges.rupture else np.zeros(0),
            localising=gauges.read(),
        )

    def cause(
        self, peak: DomainState, after: DomainState, last: DomainState, direction: Floats, *, fell: bool
    ) -> Finding:
        """`after` is the state just past the peak, and `direction` that of the loads."""
        gauges, sections = self._gauges, self._gauges.sections
        if ((last.bar_damage > 1) & (last.bar_damage > peak.bar_damage)).any():
            bar = gauges.bar_points[int((last.bar_damage - peak.bar_damage).argmax())]
            if fell or bar.live.response("damage")[0] > _BROKEN:
                return Finding("rupture", "the steel breaks", bar.element)
            return Finding("deformation", f"the steel flows until {_TOO_FAR}", bar.element)
        size = sections.small.size if sections else 0
        if sections and sections.has_localised(last.localising[:size], peak.localising[:size] * fell):
            elements = [point.element for point in sections.points]

            def neighbours(critical: int) -> list[int]:
                return [i for i, element in enumerate(elements) if element == elements[critical]]

            start = peak if fell else dataclasses.replace(peak, strains=0 * peak.strains)
            found = section_cause(sections.laws, start, after, neighbours)
            if not found.mode.startswith("shear"):
                found = late_shear(sections.laws, start, last) or found
            return Finding(found.mode, found.description, elements[found.place])
        if gauges.membrane_points:
            elements = [point.element for point in gauges.membrane_points]
            areas = {
                element: np.sort(np.ptp(_corners(element), axis=0))[-2:].prod() for element in set(elements)
            }
            weakest = [min((way.fy for way in law.directions), default=np.inf) for law in self._plane_laws]
            weights = np.array([areas[element] for element in elements])
            loading = {element: _in_plane(element, direction) for element in areas}
            directions = np.transpose([loading[element] for element in elements])
            if cause := plane_cause(peak, last, weights, np.array(weakest), directions, fell=fell):
                return Finding(cause.mode, cause.description, elements[cause.place])
        if fell:
            return Finding(
                "instability", "it softens by P-delta, or in a material that is not rheoshear's", None
            )
        return Finding("deformation", _TOO_FAR, None)


_responses = functools.lru_cache(maxsize=64)(lambda law: law.responses())
