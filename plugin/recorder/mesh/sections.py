"""What each kind of cross-section looks like, and how its fields are read."""

import itertools
import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ....core.law import Floats
from ....core.units import Units
from ....materials.section.fields import SectionFields, section_fields
from ....materials.section.mcft_section import MCFTSection
from ...abi.host import stock as ops
from ...objects.instances import LivePoint, live_point, live_points
from ..body import Layers
from ..frame import BAR, Fields
from . import inputs
from .fibres import Fibres, fibres_as_given, fibres_as_reported
from .laws import LawFields
from .outlines import Outline, rectangles


class Place(NamedTuple):
    """An element, and the words that lead `eleResponse` to one of its sections."""

    element: int
    path: tuple[Any, ...] = ()

    def response(self, *words: Any) -> list[float]:
        values: list[float] = ops.eleResponse(self.element, *self.path, *words)
        return values


class Section:
    """A section of unknown shape, which is drawn as a line. One object serves all places that share it."""

    outline = Outline(np.zeros((0, 4, 2)), (0, 0))
    components: Sequence[str] = ()
    """The resultants that its response `force` starts with."""

    def watch(self, places: Sequence[Place]) -> None:
        """Get ready to read these places."""

    def resultants(self, units: Units) -> tuple[Floats, Floats] | None:
        """Its deformations and forces in the script's units, if it has a quicker way than `eleResponse`."""
        return None

    def read(self, axes: Floats) -> tuple[Fields, Fields]:
        """The fields of the solid cells and of the lines, with a row for each place."""
        return {}, {}


class Solid(Section):
    """An elastic section, as the rectangle with its area and its depth."""

    def __init__(self, height: float, width: float, components: Sequence[str] = ()) -> None:
        self.outline, self.components = Outline(rectangles(0, 0, height, width)), components

    def read(self, axes: Floats) -> tuple[Fields, Fields]:
        return {"area_mm2": self.outline.areas}, {}


def solid(area: float, inertia: float, most: float, components: Sequence[str] = ()) -> Section:
    """In mm. A rectangle larger than `most` is no real member, but a stiff link."""
    height = math.sqrt(12 * inertia / area) if min(area, inertia) > 0 else math.inf
    if max(height, area / height) <= most:
        return Solid(height, area / height, components)
    line = Section()
    line.components = components
    return line


class Bar(Section):
    """The material of a truss, on a square of its area."""

    def __init__(self, shape: Section, units: Units) -> None:
        self.outline, self._stress = shape.outline, units.factor("MPa")

    def watch(self, places: Sequence[Place]) -> None:
        self._places = places
        self._laws = LawFields([points_in(place.element, [("material",)]) for place in places], internal=True)

    def read(self, axes: Floats) -> tuple[Fields, Fields]:
        stress, strain = (
            np.array([(place.response("material", name) or [0.0])[0] for place in self._places])
            for name in ("stress", "strain")
        )
        stress *= self._stress
        own = {"stress_MPa": stress, "strain": strain}
        fields = {name: v[:, None] for name, v in {**self._laws.read(self._laws.stresses()), **own}.items()}
        return ({**fields, "area_mm2": self.outline.areas}, {}) if self.outline.areas.size else ({}, fields)


def points_in(element: int, paths: Sequence[tuple[Any, ...]]) -> list[LivePoint]:
    """Our laws in an element. Some elements and wrappers pass on only responses, and some only parameters."""
    return live_points(element) or [point for path in paths if (point := live_point(element, *path))]


class SectionChangedError(Exception):
    """A section has gained a part or has another law, so the members must be laid out again."""


def _reading(point: LivePoint) -> bytes:
    """The fields that its law finds in an arbitrary state. Laws that agree on them can be read in one call."""
    law: Any = point.law
    fields = section_fields(law, 1e4 * (1 + np.random.default_rng(0).random(point.state.size)))
    tables = fields.concrete, fields.stirrups, fields.bars, fields.shear_kN
    return b"".join(np.asarray(values).tobytes() for table in tables for values in table.values())


class Layered(Section):
    """Our MCFT sections of one shape. Their laws may differ, as they do along a member."""

    def __init__(self, layers: Layers, components: Sequence[str]) -> None:
        self._layers, self.outline, self.components = layers, layers.outline, components

    def watch(self, places: Sequence[Place]) -> None:
        self._points = [point for place in places if (point := live_point(place.element, *place.path))]
        self._laws = [point.law for point in self._points]
        one_of_each = {id(point.law): point for point in self._points}
        readings = {key: _reading(point) for key, point in one_of_each.items()}
        rows: dict[bytes, list[int]] = defaultdict(list)
        for row, law in enumerate(self._laws):
            rows[readings[id(law)]].append(row)
        self._stacks = [(np.array(own), [self._points[row].state for row in own]) for own in rows.values()]
        self._order = np.argsort(np.concatenate(list(rows.values())))
        self._stack_of = np.array([list(rows).index(readings[id(law)]) for law in self._laws])

    def resultants(self, units: Units) -> tuple[Floats, Floats]:
        strains, forces = np.array([(point.strain, point.stress) for point in self._points]).transpose(
            1, 0, 2
        )
        turns = np.array([units.millimetres if name[0] in "MT" else 1.0 for name in self.components])
        return strains * turns, forces / (units.newtons * turns)

    def _fields(self) -> SectionFields:
        """With a row for each place."""
        stacks = []
        for rows, states in self._stacks:
            law: Any = self._laws[rows[0]]
            stacks.append(section_fields(law, np.concatenate(states).reshape(len(states), -1)))
            if Layers.sizes_of(stacks[-1]) != self._layers.sizes:
                raise SectionChangedError

        def joined(table: str) -> dict[str, Any]:
            tables, whole = [getattr(fields, table) for fields in stacks], {}
            for name, first in tables[0].items():
                columns = [each[name] for each in tables]
                if first.ndim == 2 or table == "shear_kN":
                    whole[name] = np.concatenate(columns)[self._order]
                else:  # it does not depend on the state
                    whole[name] = np.array(columns)[self._stack_of]
            return whole

        return SectionFields(
            **{table: joined(table) for table in ("concrete", "stirrups", "bars", "shear_kN")}
        )

    def read(self, axes: Floats) -> tuple[Fields, Fields]:
        if any(point.law is not law for point, law in zip(self._points, self._laws, strict=True)):
            raise SectionChangedError
        concrete, bars = self._layers.fields(self._fields(), axes)
        return concrete, {**bars, "kind": np.array(BAR)}


class Fibred(Section):
    """A stock section of fibres, whose materials may be ours."""

    def __init__(self, fibres: Fibres, centroid: Floats, components: Sequence[str], units: Units) -> None:
        self._fibres, self.components, self._stress = fibres, components, units.factor("MPa")
        self.outline = Outline((fibres.corners - centroid) * units.millimetres)
        self._fixed = {
            "area_mm2": self.outline.areas,
            "fibre": fibres.fibre,
            "material": fibres.material,
            "kind": BAR * fibres.bars,
        }

    def _points(self, place: Place) -> list[list[LivePoint]]:
        found: list[list[LivePoint]] = [[] for _ in range(self._fibres.size)]
        for material in np.unique(self._fibres.material).tolist():
            own = np.unique(self._fibres.fibre[self._fibres.material == material]).tolist()
            points = live_points(place.element, *place.path, "material", material)
            if len(points) % len(own) or not points:
                direct = (live_point(place.element, *place.path, "fiber", i) for i in own)
                points = list(itertools.takewhile(bool, direct))  # type: ignore[arg-type]
            each = len(points) // len(own)  # a wrapper may hold several laws
            for i, fibre in enumerate(own):
                found[fibre] = points[i * each : (i + 1) * each]
        return found

    def watch(self, places: Sequence[Place]) -> None:
        self._places, self._at_once = places, bool(places[0].response("fiberData"))
        self._laws = LawFields([points for place in places for points in self._points(place)])

    def _values(self) -> Fields:
        """A row for each fibre of each place."""
        rows = len(self._places) * self._fibres.size
        if self._at_once:  # y, z, area, a warping section's sectorial coordinate, stresses, strains
            data = np.array([place.response("fiberData") for place in self._places]).reshape(rows, -1)
            data = data[:, 4 - data.shape[1] % 2 :]
        else:
            each = itertools.product(self._places, range(self._fibres.size))
            pairs = [
                [p.response("fiber", i, name) or [0.0] for name in ("stress", "strain")] for p, i in each
            ]
            data = np.array([[stress[0], strain[0]] for stress, strain in pairs])
        stress, strain = np.hsplit(data, 2)
        fields = {"stress_MPa": stress[:, 0] * self._stress, "strain": strain[:, 0]}
        if stress.shape[1] > 1:
            fields |= {"shear_stress_MPa": stress[:, 1] * self._stress, "shear_strain": strain[:, 1]}
        return fields

    def read(self, axes: Floats) -> tuple[Fields, Fields]:
        values = self._laws.read(self._values())
        fields = {name: v.reshape(len(axes), -1)[:, self._fibres.fibre] for name, v in values.items()}
        return {**fields, **self._fixed}, {}


class Wall(Fibred):
    """The vertical strips of MVLEM and its kin."""

    def _points(self, place: Place) -> list[list[LivePoint]]:
        found = (live_point(place.element, "RCPanel", i + 1) for i in range(self._fibres.size))
        return [[point] if point else [] for point in found]

    def _values(self) -> Fields:
        columns = []
        for place in self._places:
            strain, concrete = place.response("fiber_strain"), place.response("fiber_stress_concrete")
            steel = place.response("fiber_stress_steel") or [0.0] * self._fibres.size
            if not strain:  # its strips are panels, whose y is up
                strain, concrete = (
                    [(place.response("RCPanel", i + 1, name) or [0.0, 0.0])[1] for i in range(len(steel))]
                    for name in ("strain", "stress")
                )
            columns.append([strain, concrete, steel])
        strains, stresses, steels = np.hstack(columns)
        return {
            "strain": strains,
            "stress_MPa": stresses * self._stress,
            "steel_stress_MPa": steels * self._stress,
        }


class Catalogue:
    """Finds the section at each place, and gives one object for those that are alike."""

    def __init__(self, units: Units, extent: float) -> None:
        self._units, self._most = units, extent / 2
        self._known: dict[Hashable, Section] = {}
        self.unknown: dict[int, int] = {}
        """Of each fibre section whose shape cannot be found, an element that has it."""

    def elastic(self, area: float, inertia: float, components: Sequence[str] = ()) -> Section:
        key, mm = ("elastic", area, inertia, components), self._units.millimetres
        if key not in self._known:
            self._known[key] = solid(area * mm**2, inertia * mm**4, self._most, components)
        return self._known[key]

    def like(self, neighbour: Section) -> Section:
        """For a section of unknown shape, such as the elastic one between two hinges."""
        section = self._known.setdefault(("like", neighbour), Section())
        section.outline = neighbour.outline
        return section

    def bar(self, area: float) -> Section:
        if ("bar", area) not in self._known:
            self._known["bar", area] = Bar(self.elastic(area, area**2 / 12), self._units)
        return self._known["bar", area]

    def wall(self, arguments: inputs.Arguments) -> Section:
        flags = ("-width", "-thick")
        count = next(
            (i for i, v in enumerate(inputs.after(arguments, "-width", 1000)) if type(v) is str), 1000
        )
        key = tuple(inputs.after(arguments, flag, count) for flag in flags)
        if key not in self._known and key[0]:
            widths, index = np.array(key[0], float), np.arange(len(key[0]))
            y = widths.sum() / 2 - widths.cumsum() + widths / 2
            strips = Fibres(rectangles(y, 0, widths, key[1][: index.size]), index, 0 * index, 0 * index)
            self._known[key] = Wall(strips, np.zeros(2), (), self._units)
        return self._known.get(key) or self.elastic(0, 0)

    def at(self, place: Place, tag: int | None, *, spatial: bool) -> Section:
        if (point := live_point(place.element, *place.path)) and isinstance(law := point.law, MCFTSection):
            fields, axis = section_fields(law, point.state), float(law.tables.head["axis"][0])
            shape = Layers.key(fields), axis, law.components
            if shape not in self._known:
                self._known[shape] = Layered(Layers(fields, axis), law.components)
            return self._known[shape]
        key = ("section", tag) if tag is not None else place
        if key not in self._known:
            self._known[key] = self._stock(place, tag, spatial=spatial)
        return self._known[key]

    def _stock(self, place: Place, tag: int | None, *, spatial: bool) -> Section:
        given = None if tag is None else inputs.sections.get(tag)
        while given and given.kind == "Aggregator" and "-section" in given.values:
            given = inputs.sections.get(inputs.after(given.values, "-section", 1)[0])
        bending = ("P", "Mz", "My")[: 2 + spatial]
        if given and given.kind == "Elastic" and len(given.values) >= 3:
            with_shear = spatial and len(given.values) > 6
            return self.elastic(
                given.values[1], given.values[2], ("P", "Mz", "Vy", "My") if with_shear else bending
            )
        data, tagged = place.response("fiberData"), place.response("fiberData2")
        count = len(tagged) - len(data) if tagged else len(data) // 5
        fibres = fibres_as_given(given) if given else None
        if fibres and (
            fibres.size != count if data else not place.response("fiber", fibres.size - 1, "stress")
        ):
            fibres = None  # the section was changed after the element took its copy
        if fibres and given and given.kind == "FiberThermal" and data:
            # In space this section may take each y with the other sign, and then reports it so.
            given_y = fibres.corners[..., 0].mean(axis=1)
            if given_y @ np.array(data[::5])[fibres.fibre] < 0:
                fibres = fibres._replace(corners=fibres.corners * [-1, 1])
        if not fibres and data and (not given or given.fibres):
            rows = np.reshape(tagged or data, (count, -1))[:, :4]
            fibres = fibres_as_reported(rows if tagged else rows * [1, 1, 1, 0])
        if not fibres:
            if data or place.response("fiber", 0, "stress"):
                self.unknown.setdefault(tag or 0, place.element)
            return self.elastic(0, 0)
        centroid = np.array(place.response("centroid")[:2] or fibres.centroid() * [1, spatial])
        if not spatial:  # z plays no part, so the section is drawn about the model's plane
            centroid[1] = fibres.centroid()[1]
        if given and "-noCentroid" in given.values:
            centroid[: 1 + spatial] = 0
        return Fibred(fibres, centroid, bending, self._units)
