"""A layout as a live OpenSees model, which gains its parts as the actions come."""

import functools
import itertools
import math

import numpy as np

from ...analysis.gauges import Point, find_points
from ...core.law import Floats, Law
from ...materials.concrete.mcft_membrane import MCFTMembrane
from ...materials.steel.embedded_bar import EmbeddedBarSteel
from ...plugin import ops
from ...plugin.abi.host import stock
from ...plugin.objects.bulk import Nodes
from ...plugin.objects.instances import LivePoint, add
from ...plugin.objects.placing import listing_copies
from .connections.attachments import Attachments
from .fields import FieldReader, Snapshot
from .layout import BarEnd, BarSegment, ConcreteQuad, Layout
from .symmetry import FLIP, cracks_on_one_side, find_mirror, with_imperfection

_PLATE_STEEL, _PLATE_MODULUS = 0, 200_000.0
_EMBEDDING = 50.0  # times the stiffness of the concrete around
_UNSTRAINED = np.zeros(3)


class Structure:
    """A node's tag is its number in the layout, plus one. Of a symmetric layout, the left half may do."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.points = layout, layout.points
        self.present = np.zeros(len(self.points), bool)
        self._birth_places = np.zeros_like(self.points)
        self._materials: dict[Law, int] = {}
        self._embedded: dict[tuple[float, ...], int] = {}
        self._elements = 0
        self._bars: dict[int, int] = {}
        self.attachments = Attachments(layout)
        self._nodes: Nodes | None = None
        self.law_points: list[Point] = []
        self.mirror = find_mirror(layout)
        self._weaker_up_to, self._weakened = -math.inf, functools.cache(with_imperfection)
        if self.mirror and cracks_on_one_side(layout):
            self._weaker_up_to, self.mirror = self.mirror.axis, None
        self.held = dict(layout.held)
        if self.mirror:
            self.held = {node: (False, along_y) for node, (_, along_y) in layout.held.items()}
            for node in np.flatnonzero(self.shares(self.points) == 0.5).tolist():
                self.held[node] = (True, layout.held.get(node, (False, False))[1])
        self._fields = FieldReader(layout, self.mirror, self.shares(layout.mesh.centres) == 0)
        first = layout.concrete_quads[0]
        self._sizes = np.sqrt(layout.mesh.areas)
        size = float(np.median(self._sizes))
        self._penalty = _EMBEDDING * first.law.concrete.initial_modulus * first.thickness / size
        ops.nDMaterial("ElasticIsotropic", _PLATE_STEEL, _PLATE_MODULUS, 0.3)

    def shares(self, points: Floats) -> Floats:
        """How much is built of what lies at each point: all, none, or half on the axis."""
        if not self.mirror:
            return np.ones(len(points))
        offsets = points[:, 0] - self.mirror.axis
        return np.where(np.abs(offsets) < self.layout.mesh.tolerance, 0.5, offsets < 0)

    def grow(self, action: int) -> None:
        """Add what is born before this action."""
        layout = self.layout
        built = self.shares(layout.mesh.centres)
        concrete_quads = [
            (i, element)
            for i, element in enumerate(layout.concrete_quads)
            if element.action == action and built[element.quad]
        ]
        self._add_nodes(
            np.unique(layout.mesh.quads[[element.quad for _, element in concrete_quads]]).tolist()
        )
        for spring in layout.joints:
            if spring.action == action and (share := float(self.shares(self.points[[spring.node]])[0])):
                self.attachments.join(spring, share, self.held.get(spring.node, (False, False)))
        for i, element in concrete_quads:
            self._fields.watch_quad(i, self._add_quad(element))
        for i, segment in enumerate(layout.bar_segments):
            if segment.action == action and (
                share := self.shares(np.mean([[end.point] for end in segment.ends], axis=0))[0]
            ):
                before = self._elements
                self._fields.watch_bar(i, self._add_bar(segment._replace(area=float(share) * segment.area)))
                self._bars[i] = (
                    self._elements if self.law_points[-1].element == self._elements > before else 0
                )
        if action == 0:
            self._add_bearings()

    def corrode(self, action: int, stresses: Floats) -> tuple[Floats, Floats]:
        """Take out the bars that this action removes.

        Returns the forces that their elements put on the nodes, and those together with their prestress.
        """
        own, whole, gone = np.zeros_like(self.points), np.zeros_like(self.points), set()
        for i, segment in enumerate(self.layout.bar_segments):
            if segment.removed == action and segment.action <= action:
                chord = np.subtract(segment.ends[0].point, segment.ends[1].point) * segment.area
                chord /= max(math.dist(*(end.point for end in segment.ends)), 1e-9)
                stress = float(np.nan_to_num(stresses[i]))
                for end, sign in zip(segment.ends, (-1, 1), strict=True):
                    pull = sign * np.outer(end.weights, chord)
                    own[list(end.nodes)] += (stress - segment.prestress) * pull
                    whole[list(end.nodes)] += stress * pull
                self._fields.forget_bar(i)
                gone.add(self._bars.pop(i, 0))
        self.law_points = [point for point in self.law_points if point.element not in gone]
        for element in gone - {0}:
            ops.remove("element", element)
        return own, whole

    def _add_nodes(self, nodes: list[int]) -> None:
        new, old = [node for node in nodes if not self.present[node]], np.flatnonzero(self.present)
        moved = self._built_displacements() if new else self._birth_places
        for node in new:
            ops.node(node + 1, *self.points[node].tolist())
            if node in self.held:
                ops.fix(node + 1, *map(int, self.held[node]))
            if old.size:  # it starts from rest, but is drawn where its neighbour has got to
                self._birth_places[node] = moved[
                    old[np.hypot(*(self.points[old] - self.points[node]).T).argmin()]
                ]
        self.present[new] = True
        if new:
            self._nodes = Nodes((np.flatnonzero(self.present) + 1).tolist(), 2)

    def _material(self, law: MCFTMembrane | EmbeddedBarSteel) -> int:
        count = len(self._materials)
        tag = self._materials.setdefault(law, count + 1)
        if tag > count:
            add(tag, law)
        return tag

    def _element(self, kind: str, *arguments: object) -> int:
        self._elements += 1
        ops.element(kind, self._elements, *arguments)
        return self._elements

    def _add_quad(self, element: ConcreteQuad) -> list[LivePoint]:
        nodes = [
            self.attachments.tag(node, element.part) for node in self.layout.mesh.quads[element.quad].tolist()
        ]
        is_weaker = self.points[self.layout.mesh.quads[element.quad], 0].mean() < self._weaker_up_to
        law = self._weakened(element.law) if is_weaker else element.law
        arguments = (*nodes, element.thickness, "PlaneStress", self._material(law))
        if element.action:
            return self._found(self._element("quad", *arguments))
        # Nothing has moved yet and the mesh has been checked, so the command's guards would only cost time.
        self._elements += 1
        with listing_copies() as copies:
            stock.element("quad", self._elements, *arguments)
        points = [LivePoint(this) for this in copies]
        for point in points:
            law.place(point.state, _UNSTRAINED, self._sizes[element.quad])
        self.law_points += [Point(self._elements, point, law) for point in points]
        return points

    def _found(self, element: int) -> list[LivePoint]:
        points = find_points([element])
        self.law_points += points
        return [point.live for point in points]

    def _node_at(self, bar_end: BarEnd, part: int) -> int:
        nodes = [self.attachments.tag(node, part) for node in bar_end.nodes]
        if len(bar_end.nodes) == 1:
            return nodes[0]
        key = tuple(np.round(np.array(bar_end.point) / (100 * self.layout.mesh.tolerance)).tolist())
        key += (part,) if nodes != [node + 1 for node in bar_end.nodes] else ()
        if key not in self._embedded:
            tag = self._embedded[key] = len(self.points) + len(self._embedded) + 1
            ops.node(tag, *bar_end.point)
            self._element("ASDEmbeddedNodeElement", tag, *nodes, "-K", self._penalty)
        return self._embedded[key]

    def _add_bar(self, segment: BarSegment) -> LivePoint | None:
        start, end = (self._node_at(end, segment.part) for end in segment.ends)
        if start == end:  # it only grazes a corner
            return None
        material = self._material(
            EmbeddedBarSteel(
                steel=segment.steel, prestress=segment.prestress, tension_only=segment.tension_only
            )
        )
        return self._found(self._element("Truss", start, end, segment.area, material))[0]

    def _add_bearings(self) -> None:
        for apex, bearing in enumerate(self.layout.bearings, len(self.layout.mesh.points)):
            for left, right in itertools.pairwise(bearing.nodes):
                if not self.present[[left, right]].all():
                    continue
                self._add_nodes([apex])
                self._element(
                    "tri31", left + 1, right + 1, apex + 1, bearing.thickness, "PlaneStress", _PLATE_STEEL
                )
        for leader, *others in self.layout.sliding:
            for node in others:
                ops.equalDOF(leader + 1, node + 1, 1)

    def load(self, forces: Floats) -> None:
        """Put forces on the open pattern."""
        forces = forces * self.shares(self.points)[:, None]
        for node in np.flatnonzero(forces.any(axis=1)).tolist():
            ops.load(node + 1, *forces[node].tolist())

    def _built_displacements(self) -> Floats:
        moved = self._birth_places.copy()
        if self._nodes:
            moved[self.present] += self._nodes.read()
        return moved

    def displacements(self) -> Floats:
        """Those of a symmetric layout count from its axis along x."""
        moved = self._built_displacements()
        if self.mirror:
            moved = np.where(self.shares(self.points)[:, None], moved, moved[self.mirror.nodes] * FLIP)
        return moved

    def reactions(self) -> Floats:
        """Along y."""
        ops.reactions()
        forces = np.zeros(len(self.points))
        for node, (_, along_y) in self.held.items():
            if self.present[node] and along_y:
                forces[node] = ops.nodeReaction(node + 1, 2)
        forces += sum(self.attachments.prop_forces().values())
        return forces + forces[self.mirror.nodes] if self.mirror else forces

    def snapshot(self) -> Snapshot:
        """The committed state."""
        return self._fields.read(self.displacements())
