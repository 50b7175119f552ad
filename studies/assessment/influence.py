"""Elastic influence lines and rough capacities. They lay out the lane load and choose what is analysed."""

import dataclasses
import math
from typing import Any, Literal, NamedTuple

import numpy as np

from ...core.law import Floats
from ...materials.strengthening.addition import host_of
from ...structures.beam.contents import Contents
from ...structures.beam.loads import PointLoad
from ...structures.beam.statics import Diagram, elastic_diagram
from ...structures.beam.vehicle import Direction, Vehicle
from .loading import Loading, Placement

GRID = 100  # positions along the beam, at least
_MOST_CELLS = 1000


class Effect(NamedTuple):
    """What the vehicle is placed for: a sense of shear in a span, its sagging, or hogging at a span's end."""

    kind: Literal["shear", "moment"]
    sign: int
    region: int


def _rough_capacity(contents: Contents, x: float) -> tuple[float, float, float]:
    """In shear, in sagging and in hogging."""
    parts, depth = contents.parts_at(x)[0], contents.effective_depth(x)
    shape, concrete, _ = host_of(parts)
    parts = tuple(part for part in parts if part.removed is None)
    stirrups = sum(own.area_per_length * own.fy for part in parts for own in part.stirrups)
    size = 1.0 if stirrups else min(300 / depth, 1.0) ** 0.4
    shear = (0.17 * size * math.sqrt(concrete.fc) * shape.least_width + 1.3 * stirrups) * depth
    sagging = hogging = 0.0
    for bar in (bar for part in parts for bar in part.bars):
        force = 0.9 * bar.total_area * min(bar.fy, bar.stress_cap or math.inf)
        sagging += force * (bar.depth - shape.top)
        hogging += force * (shape.bottom - bar.depth)
    cracking = concrete.cracking_stress * shape.area * depth / 6
    return shear, max(sagging, cracking), max(hogging, cracking)


def _mirrors(one: Any, other: Any, name: str = "") -> bool:
    """Whether two descriptions of a section are each other's mirror image along the beam."""
    if dataclasses.is_dataclass(one) and type(one) is type(other):
        names = (field.name for field in dataclasses.fields(one))
        return all(_mirrors(getattr(one, own), getattr(other, own), own) for own in names)
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_mirrors, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, -other if name == "slope" else other, rel_tol=1e-4, abs_tol=1e-6)
    return bool(
        one == {"left": "right", "right": "left"}.get(other, other) if name == "top_toward" else one == other
    )


class Influence:
    """Sections lie at the middles of equal cells, and the first axle stands at their edges."""

    def __init__(self, loading: Loading, vehicle: Vehicle) -> None:
        beam, last = loading.beam, loading.stages[-1]
        self.beam, self.vehicle = beam, vehicle
        cells = min(GRID * math.ceil(2 * beam.length / GRID / beam.shape.bottom), _MOST_CELLS)
        self.step, self._edges = beam.length / cells, np.linspace(0, beam.length, cells + 1)
        self._x = x = (self._edges[1:] + self._edges[:-1]) / 2

        def effects(diagram: Diagram) -> Floats:
            return np.array([diagram.shear(x), diagram.moment(x)])

        unit = (elastic_diagram(beam, [PointLoad(at=at, force=1.0)]) for at in self._edges.tolist())
        self._lines = np.stack(list(map(effects, unit)), axis=-1)  # by kind, section and the load's place
        self._held = effects(elastic_diagram(beam, loading.held_loads())) / last.load_factor
        self._fixed = effects(elastic_diagram(beam, last.loads))
        contents = Contents(*loading.case(Placement(), 1.0), loading.options)
        self._capacities = np.array([_rough_capacity(contents, at) for at in x.tolist()]).T / last.load_factor
        self._ends = np.array(beam.span_ends)
        self._clear = np.abs(x[:, None] - list(beam.supported)).min(axis=1) > min(
            beam.shape.bottom, min(beam.spans) / 4
        )

        self.symmetric = self._is_symmetric(contents)
        self.directions = vehicle.directions[:1] if self.symmetric else vehicle.directions

    def _is_symmetric(self, contents: Contents) -> bool:
        beam = self.beam
        fixity = [kind == "fixed" for kind in beam.supported.values()]
        supports, moments = np.array(list(beam.supported)), np.array([self._held[1], self._fixed[1]])
        return (
            not any(stage.props for stage in contents.stages)
            and not beam.axial_restraint
            and fixity == fixity[::-1]
            and np.allclose(supports, beam.length - supports[::-1])
            and np.allclose(moments, moments[:, ::-1], atol=1e-4 * np.abs(moments).max())
            and all(
                _mirrors(contents.parts_at(x)[0], contents.parts_at(beam.length - x)[0])
                for x in (*self._x[: self._x.size // 2].tolist(), *contents.stretch_middles())
            )
        )

    def mirror(self, effect: Effect) -> Effect:
        """The same effect, seen from the other end."""
        last = len(self.beam.spans) - (effect[:2] != ("moment", -1))
        return Effect(
            effect.kind, -effect.sign if effect.kind == "shear" else effect.sign, last - effect.region
        )

    def indices(self, direction: Direction) -> list[int]:
        """The first axle's positions, in steps, at which the vehicle bends the beam. Mirror images are left out."""
        beyond, near = math.ceil(sum(self.vehicle.gaps) / self.step), self.beam.shape.bottom / 50
        halved = self.symmetric and len(self.vehicle.directions) == 1
        return [
            index
            for index in range(-beyond, (self._edges.size + beyond) // (1 + halved) + 1)
            if any(
                min(abs(axle.at - x) for x in self.beam.supported) > near
                for axle in self._axles(index, direction)
            )
        ]

    def _position(self, index: int) -> float:
        return index * self.beam.length / self._x.size

    def _axles(self, index: int, direction: Direction) -> list[PointLoad]:
        return self.vehicle.axle_loads(self._position(index), direction, self.beam.length)

    def _regions(self, kind: str, sign: int) -> Floats:
        if (kind, sign) == ("moment", -1):
            return np.asarray(np.abs(self._x[:, None] - self._ends).argmin(axis=1))
        return np.asarray(np.searchsorted(self._ends, self._x) - 1.0)

    def _adverse(self, kind: str, sign: int) -> Floats:
        """For each section, the effect of a unit load on each cell where it harms."""
        lines = sign * self._lines[int(kind == "moment")]
        cells = self.step * (lines[:, 1:] + lines[:, :-1]) / 2
        return np.where(cells > 1e-9 * np.abs(cells).max(), cells, 0.0)

    def rough(self, direction: Direction) -> dict[Effect, dict[int, tuple[float, int]]]:
        """For each effect and each position, a rough rating and the section that decides it."""
        indices = self.indices(direction)
        forces = np.zeros((self._edges.size, len(indices)))
        for column, index in enumerate(indices):
            for axle in self._axles(index, direction):
                forces[:, column] += axle.force * np.maximum(1 - np.abs(self._edges - axle.at) / self.step, 0)
        found = {}
        for sign in (1, -1):
            for row, kind in enumerate(("shear", "moment")):
                lane = self.vehicle.lane_load * self._adverse(kind, sign).sum(axis=1)
                acting = sign * self._lines[row] @ forces + (lane + sign * self._fixed[row])[:, None]
                capacity = self._capacities[row * (1 if sign > 0 else 2)]
                left = np.maximum(capacity - sign * self._held[row], 0.1 * capacity)
                usage = acting / left[:, None] * (self._clear[:, None] | bool(row))
                regions = self._regions(kind, sign)
                for region in np.unique(regions).tolist():
                    own = usage * (regions == region)[:, None]
                    found[Effect("moment" if row else "shear", sign, int(region))] = {
                        index: (1 / max(float(own[:, i].max()), 1e-9), int(own[:, i].argmax()))
                        for i, index in enumerate(indices)
                    }
        return found

    def effect_at(
        self, x: float, placement: Placement, loading: Loading, *, shear: bool
    ) -> tuple[Effect, int]:
        """The effect that a failure at x is of, and its section."""
        section = int(np.abs(self._x - x).argmin())
        diagram = elastic_diagram(self.beam, [*loading.held_loads(), *loading.rated_loads(placement)])
        sign = 1 if diagram.integral(max(x, 1e-3), -shear) >= 0 else -1
        kind: Literal["shear", "moment"] = "shear" if shear else "moment"
        return Effect(kind, sign, int(self._regions(kind, sign)[section])), section

    def placement(self, index: int, direction: Direction, effect: Effect, section: int) -> Placement:
        """With the lane load on every cell where it adds to this effect at this section."""
        loaded = self._adverse(effect.kind, effect.sign)[section] > 0
        edges = self._edges[np.flatnonzero(np.diff(loaded, prepend=False, append=False))]
        ends = self._ends[np.abs(edges[:, None] - self._ends).argmin(axis=1)]  # which may lie within a cell
        turns = np.where(np.abs(edges - ends) < 0.499 * self.step, ends, edges).tolist()
        lane = tuple(zip(turns[::2], turns[1::2], strict=True)) if self.vehicle.lane_load else ()
        return Placement(self._position(index), direction, lane)
