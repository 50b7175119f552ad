"""The strains that a path watches: they size its steps, and show where the structure has localised."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol, cast

import numpy as np

from ..core.law import Floats, Law
from ..materials.column.spatial_section import SpatialSection
from ..materials.concrete.mcft_membrane import MCFTMembrane
from ..materials.concrete.membrane_point import POINT_STATE
from ..materials.section.mcft_section import MCFTSection
from ..materials.section.tables import SMALL_SHEAR_STRAIN, SMALL_STRAIN, guesses_size
from ..plugin.abi.host import stock as ops
from ..plugin.objects.instances import LivePoint, live_points

SHEAR, TOP, BOTTOM = range(3)  # the strains that are watched in each section
SHEARED_THROUGH = 0.1  # a shear strain: this section is lost, even if other members hold the load up
LOCALISED_SHEAR, _LOCALISED_SHORTENING, _LOCALISED_STRETCH = 0.003, 0.003, 0.02
_STIFFNESSES = ("axial_stiffness", "bending_stiffness", "shear_stiffness")
_RUPTURING = 0.05  # a damage
_SMALL_DRIFT = 1e-3  # of the model's size
_RUN_ON = 2.0  # times the displacement at the peak


class Point(NamedTuple):
    """One of our sections or materials, in its element."""

    element: int
    live: LivePoint
    law: Law
    """As it was when the point was found."""

    @classmethod
    def of(cls, element: int, live: LivePoint) -> "Point":
        return cls(element, live, live.law)


class Gauge(Protocol):
    small: Floats
    """A change of each value is measured against its size plus this."""

    def read(self) -> Floats:
        """The committed values."""

    def has_localised(self, now: Floats, at_peak: Floats) -> bool:
        """Whether some place is far gone, and has gone further since the peak."""

    def is_severed(self, now: Floats) -> bool:
        """Whether some place is lost, whatever the load does."""


class _Plane(NamedTuple):
    """A section in one plane, with views of its three strains and three forces, and of its state."""

    point: Point
    law: MCFTSection
    views: list[Floats]
    state: Floats


def _planes(point: Point) -> Iterator[_Plane]:
    law, live = point.law, point.live
    assert isinstance(law, MCFTSection)
    strain, stress = live.strain, live.stress
    # In two dimensions they lie side by side, and one view is read faster.
    yield _Plane(point, law, [live.block[:6]] if strain.size == 3 else [strain[:3], stress[:3]], live.state)
    if isinstance(law, SpatialSection):
        views = [strain[:1], strain[3:5], stress[:1], stress[3:5]]
        yield _Plane(point, law.turned, views, law.split(live.state).turned)


class SectionGauge:
    """The shear strain of each MCFT section, and the strains of its top and bottom layers.

    A section in three dimensions counts as two, one for each plane.
    """

    def __init__(self, points: Sequence[Point]) -> None:
        self._planes = [plane for point in points for plane in _planes(point)]
        self.points, self.laws = [own.point for own in self._planes], [own.law for own in self._planes]
        self._views = [view for own in self._planes for view in own.views]
        self._faces = np.array(
            [law.tables.layers["depth"][[0, -1]] - law.tables.head["axis"] for law in self.laws]
        )
        self.small: Floats = np.tile([SMALL_SHEAR_STRAIN, SMALL_STRAIN, SMALL_STRAIN], len(self.points))
        self._stabilised = (0.0, 0.0)
        heads = [law.tables.head[0] for law in self.laws]
        self._kept = [guesses_size(cast(MCFTSection, point.law).tables.head[0]) for point in self.points]
        self._elastic = np.array([[head[name] for name in _STIFFNESSES] for head in heads])
        self.shear_stiffness: Floats = self._elastic[:, 2]

    def strains_and_forces(self) -> tuple[Floats, Floats]:
        """For each section: its SHEAR, TOP and BOTTOM strains, and N, M and V."""
        values = np.concatenate(self._views).reshape(-1, 6)
        strains = np.empty((len(values), 3))
        strains[:, SHEAR], strains[:, TOP:] = values[:, 2], values[:, :1] + values[:, 1:2] * self._faces
        return strains, values[:, 3:]

    def states(self) -> tuple[Floats, ...]:
        return tuple(own.state.copy() for own in self._planes)

    def read(self) -> Floats:
        return self.strains_and_forces()[0].ravel()

    def has_localised(self, now: Floats, at_peak: Floats) -> bool:
        grown = (now * (np.abs(now) > np.abs(at_peak))).reshape(-1, 3)
        shear, faces = np.abs(grown[:, SHEAR]), grown[:, TOP:]
        return bool(
            shear.max() > LOCALISED_SHEAR
            or faces.min() < -_LOCALISED_SHORTENING
            or faces.max() > _LOCALISED_STRETCH
        )

    def is_severed(self, now: Floats) -> bool:
        return bool(np.abs(now[SHEAR::3]).max() > SHEARED_THROUGH)

    def stabilise(self, step_limit: float, damping: float) -> None:
        if (step_limit, damping) != self._stabilised:
            self._stabilised = step_limit, damping
            for point, kept in zip(self.points, self._kept, strict=True):
                point.live.aids[:] = damping, step_limit, 0.0, kept if step_limit else 0

    def shear_slopes(self) -> Floats:
        """Each section's tangent in shear at constant N and M, over its secant. Infinite where that tells nothing."""
        strains, forces = self.strains_and_forces()
        tangents = np.array([point.live.tangent[:3, :3] for point in self.points])
        tangents = tangents / self._elastic[:, None] - self._stabilised[1] * np.eye(3)
        bending, work = np.linalg.det(tangents[:, :2, :2]), forces[:, 2] * strains[:, SHEAR]
        telling = (bending > 0) & (work > 0) & [point.live.strain.size == 3 for point in self.points]
        slopes = np.linalg.det(tangents) * self.shear_stiffness * strains[:, SHEAR] ** 2
        return np.where(telling, slopes / np.where(telling, bending * work, 1.0), np.inf)

    def impose_shear(self, changes: Floats) -> None:
        """Hold each section to this change of its shear strain in the next step, or free it with 0."""
        for point, change in zip(self.points, changes.tolist(), strict=True):
            point.live.aids[1:3] = (1.0 if change else self._stabilised[0]), change


class _MaterialGauge:
    """One entry of each point's state, over its limit. It localises as it grows past that."""

    def __init__(self, views: Sequence[Floats], limits: Sequence[float]) -> None:
        self._views, self._limits = views, np.array(limits)
        self.small: Floats = np.full(len(views), 0.5)

    def read(self) -> Floats:
        return np.asarray(np.concatenate(self._views) / self._limits)

    def has_localised(self, now: Floats, at_peak: Floats) -> bool:
        return bool(((now > 1) & (now > at_peak)).any())

    def is_severed(self, now: Floats) -> bool:
        return False


def _state_view(point: Point, index: int) -> Floats:
    view: Floats = point.live.state[index : index + 1]
    return view


def crushing_gauge(points: Sequence[Point]) -> Gauge:
    """The shortening of membrane points, over that at the concrete's strength."""
    index, peaks, limits = (POINT_STATE.names or ()).index("shortening"), dict[int, float](), []
    for point in points:
        law = point.law
        assert isinstance(law, MCFTMembrane)
        if id(law) not in peaks:
            peaks[id(law)] = law.concrete.constants()["peak_strain"]
        limits.append(peaks[id(law)])
    return _MaterialGauge([_state_view(point, index) for point in points], limits)


def response_gauge(points: Sequence[Point], response: str, limit: float) -> Gauge:
    """A response of some laws, such as `damage`, over the value past which it has localised."""
    views = [_state_view(point, point.law.responses()[response].start) for point in points]
    return _MaterialGauge(views, [limit] * len(points))


class DisplacementGauge:
    """One displacement. It shows a mechanism in what no other gauge sees: stock materials, or P-delta."""

    def __init__(self, node: int, freedom: int, size: float) -> None:
        self._where = node, freedom
        self.small: Floats = np.array([_SMALL_DRIFT * size])

    def read(self) -> Floats:
        return np.array([ops.nodeDisp(*self._where)])

    def has_localised(self, now: Floats, at_peak: Floats) -> bool:
        return bool(abs(now[0]) > _RUN_ON * abs(at_peak[0]) + self.small[0])

    def is_severed(self, now: Floats) -> bool:
        return False


def find_points(elements: Iterable[int] | None = None) -> list[Point]:
    """Our sections and materials in these elements, or in the whole domain."""
    tags = ops.getEleTags() if elements is None else elements
    return [Point.of(tag, live) for tag in tags for live in live_points(tag)]


class Gauges:
    """The gauges of all these points, and any others, read as one array."""

    def __init__(self, points: Sequence[Point], *others: Gauge) -> None:
        self.section_points = [point for point in points if isinstance(point.law, MCFTSection)]
        self.membrane_points = [point for point in points if isinstance(point.law, MCFTMembrane)]
        self.bar_points = [point for point in points if "damage" in point.law.state]
        self.sections = SectionGauge(self.section_points) if self.section_points else None
        self.crushing = crushing_gauge(self.membrane_points) if self.membrane_points else None
        self.rupture = response_gauge(self.bar_points, "damage", _RUPTURING) if self.bar_points else None
        found = (self.sections, self.crushing, self.rupture)
        self._gauges = [gauge for gauge in (*found, *others) if gauge]
        self.small = np.concatenate([np.zeros(0), *(gauge.small for gauge in self._gauges)])
        ends = np.cumsum([gauge.small.size for gauge in self._gauges]).tolist()
        self._slices = [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]

    def read(self) -> Floats:
        values = [gauge.read() for gauge in self._gauges]
        return values[0] if len(values) == 1 else np.concatenate([np.zeros(0), *values])

    def has_localised(self, now: Floats, at_peak: Floats) -> bool:
        pairs = zip(self._gauges, self._slices, strict=True)
        return any(gauge.has_localised(now[own], at_peak[own]) for gauge, own in pairs)

    def is_severed(self, now: Floats) -> bool:
        return any(gauge.is_severed(now[own]) for gauge, own in zip(self._gauges, self._slices, strict=True))

    def stabilise(self, step_limit: float = 0.0, damping: float = 0.0) -> None:
        """Make the sections refuse strains that jump by more than a share, and damp them. 0 turns each off."""
        if self.sections:
            self.sections.stabilise(step_limit, damping)

    @property
    def is_damped(self) -> bool:
        return bool(self.sections and self.sections._stabilised[1])

    def touch(self) -> None:
        """Make the sections run again, even at their committed strains."""
        for point in self.section_points:
            point.live.touch()
