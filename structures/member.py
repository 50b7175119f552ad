"""Where the sections of a whole member lie, and the length that each stands for."""

import dataclasses
import functools
from typing import NamedTuple

import numpy as np

from ..core.law import Floats
from ..materials.column.spatial_section import SpatialSection
from ..materials.concrete.calibration import Calibration
from ..materials.section.mcft_section import MCFTSection
from .beam.regions import Disturbance, disturbance
from .beam.statics import Diagram
from .beam.stations import place_stations

_MOST_INTERVALS = 4  # between the disturbed regions: OpenSees takes ten sections in an element
_LONGEST = 0.65  # of the height: an interval that is left whole
_FAR = 10.0  # heights from a continuous end to the next force
_HEAVIEST = 0.9  # a load on one height over the shear: up to this the disturbance grows in proportion


class Stations(NamedTuple):
    positions: Floats
    weights: Floats
    """Both in mm."""
    sections: tuple[MCFTSection, ...]
    beside: Floats
    """The positions, moved a little off the ends."""
    continuous: tuple[bool, bool]


def _weights(positions: Floats, lengths: Floats) -> Floats:
    """The lengths, changed as little as makes them exact for an elastic member under a uniform load."""
    length = lengths.sum()
    x, weights = positions / length, lengths / length
    powers = np.arange(min(x.size, 4))
    rows, scale = x ** powers[:, None], np.sqrt(weights)
    scale[[0, -1]] *= 0.03  # the hinges keep their length, if the others can make up for it
    change = np.linalg.lstsq(rows * scale, 1 / (powers + 1) - rows @ weights, rcond=None)[0]
    return np.asarray(length * (weights + scale * change))


def _forces_at(length: float, height: float, continuous: tuple[bool, bool]) -> tuple[float, float]:
    return -_FAR * height * continuous[0], length + _FAR * height * continuous[1]


@functools.lru_cache(maxsize=256)
def _disturbed(section: MCFTSection, share: float, clamping: float) -> MCFTSection:
    return dataclasses.replace(
        section, shear_share=section.shear_share * share, clamping=max(section.clamping, clamping)
    )


@functools.lru_cache(maxsize=256)
def _disturbed_across(section: SpatialSection, share: float, clamping: float) -> MCFTSection:
    share, clamping = section.lateral_share * share, max(section.lateral_clamping, clamping)
    return dataclasses.replace(section, lateral_share=share, lateral_clamping=clamping)


def member_stations(section: MCFTSection, length: float, continuous: tuple[bool, bool]) -> Stations:
    """The stations of a beam whose shear is constant, and one at the middle.

    An end that is not `continuous` lies at a support, a joint or a load, which disturbs the sections near it.
    """
    height, k = section.shape.bottom, section.concrete.calibration
    if section.cover is not None:  # its hinges check the diagonal cracks that run to its ends
        k = dataclasses.replace(k, strut_reach=k.column_strut_reach)
    start, end = _forces_at(length, height, continuous)
    diagrams = [Diagram({start: 1.0, end: -1.0})]
    between = length - continuous.count(False) * k.clamping_reach * height
    size = max(_LONGEST * height, between / _MOST_INTERVALS)
    found = place_stations([0.0, length], diagrams, height, size, k, [length / 2])
    sections = tuple(
        _disturbed(section, share, own)
        for share, own in np.transpose(disturbance(found.beside, [(diagrams[0], height)], k)).tolist()
    )
    if isinstance(section, SpatialSection):
        lateral = disturbance(found.beside, [(diagrams[0], section.turned.shape.bottom)], k)
        sections = tuple(map(_disturbed_across, sections, *(own.tolist() for own in lateral)))
    return Stations(
        found.positions, _weights(found.positions, found.lengths), sections, found.beside, continuous
    )


@functools.lru_cache(maxsize=256)
def _gains(
    places: tuple[float, ...], length: float, height: float, continuous: bool, k: Calibration
) -> Floats:
    """What a unit of load on one height, over the shear, does where the shear falls toward the last end.

    By the stretch that is loaded, the member or what lies beyond that end; then the relative loss of shear share
    and the gain in clamping; and then by the place.
    """
    start, end = _forces_at(length, height, (True, continuous))  # the first end adds its own part

    def under(x: float, stop: float, load: float) -> Floats:
        first = 1 + load * (x - start)
        diagram = Diagram({start: first, end: load * (stop - start) - first}, {}, [(start, stop, load)])
        return np.ravel(disturbance(np.array([x]), [(diagram, height)], k))

    bare = disturbance(np.array(places), [(Diagram({start: 1.0, end: -1.0}), height)], k)
    loaded = {stop: [under(x, stop, _HEAVIEST / height) for x in places] for stop in {length, end}}
    gains = np.diff([bare, np.transpose(loaded[length]), np.transpose(loaded[end])], axis=0) / _HEAVIEST
    gains[:, 0] /= -np.maximum(bare.shear_share, k.negligible_shear_share)
    return np.asarray(gains * (np.transpose(loaded[end])[0] > 0))


class SpreadClamping:
    """The disturbance of a member's sections under a uniform load.

    As for a beam, it is the least favourable over all states so far, each counted by its shear.
    """

    def __init__(self, stations: Stations) -> None:
        first, places, continuous = stations.sections[0], stations.beside, stations.continuous
        self.length, self._height = float(stations.positions[-1]), first.shape.bottom
        self._along, k = stations.positions / self.length, first.concrete.calibration
        self._bare = Disturbance(
            *np.transpose([(own.shear_share, own.clamping) for own in stations.sections])
        )
        self._most = np.maximum(self._bare.clamping, k.most_clamping)
        self._to_first, self._to_last = (
            _gains(tuple(own.round(6).tolist()), self.length, self._height, end, k)
            for own, end in zip((self.length - places, places), continuous, strict=True)
        )
        self.restart()

    def restart(self) -> None:
        """Forget the states so far."""
        share, clamping = self._bare
        self._largest = 1e-100 * np.array([np.ones_like(share), share, share / (1 + clamping)])

    def under(self, shears: tuple[float, float], load: float, beyond: Floats) -> Disturbance:
        """With one more state: the shears at the ends, the size of the load per mm, and that beyond each end."""
        shear = shears[0] + (shears[1] - shears[0]) * self._along
        size, falls = np.abs(shear), shear * (shears[0] - shears[1]) > 0
        ratio = np.minimum(load * self._height / np.maximum(size, 1e-100), _HEAVIEST)
        goes_on = np.minimum(beyond, load) / (load or 1.0)
        to_first, to_last = (
            gains[0] + own * gains[1]
            for gains, own in zip((self._to_first, self._to_last), goes_on, strict=True)
        )
        loss, gain = ratio * np.where(falls, to_last, to_first)
        crossing = size * self._bare.shear_share * (1 - loss)
        unclamped = crossing / (1 + np.minimum(self._bare.clamping + gain, self._most))
        acting, crossing, unclamped = self._largest = np.maximum(self._largest, [size, crossing, unclamped])
        return Disturbance(crossing / acting, (crossing - unclamped) / np.maximum(unclamped, 1e-300))
