"""A section's parts as they are seen from the side, so that its width becomes the depth.

Bars are given by their depth alone, so their places across the width follow the rules of `bar_offsets`.
"""

import collections
import dataclasses
import itertools
import math
from collections.abc import Sequence

import numpy as np

from ...core.law import Floats
from .. import outline
from ..section.parts import Part
from ..shapes import Circle, Profile, Shape
from ..steel.reinforcement import Bars, Stirrups

_MOST_ACROSS = 8  # bars of one layer: more are lumped
_MOST_WIDTHS = 20
_EVEN = np.array([-0.375, -0.125, 0.125, 0.375])  # of a width


def widest(shapes: Sequence[Shape]) -> float:
    """Of these shapes side by side, mm."""
    return max(width for _, width in outline.corners(shapes))


def _count(bar: Bars, is_outer: bool, layers: int) -> int:
    if bar.count or bar.diameter:
        return bar.count or max(round(bar.total_area / (math.pi * (bar.diameter or 0.0) ** 2 / 4)), 1)
    return max(layers, 2) if is_outer else 2


def bar_offsets(parts: Sequence[Part], radii: Sequence[float]) -> list[Floats]:
    """For each layer of the last part's bars, the distances of its equal shares from the middle of the width, mm.

    Bars lie evenly between the sides, with the cover that the outermost have from the top or the soffit. Where
    neither their count nor their diameter is known, they are as many across as there are layers, round the
    perimeter. Tendons, plates and sheets are spread evenly. The last layers are those of rings of these `radii`.
    """
    part, shapes = parts[-1], [own.shape for own in parts if own.shape]
    whole, depths = outline.combined(shapes), sorted({bar.depth for bar in part.bars})
    inset = min((min(depth - whole.top, whole.bottom - depth) for depth in depths), default=0.0)
    found = []
    for bar, radius in zip(part.bars, [0.0] * (len(part.bars) - len(radii)) + list(radii), strict=True):
        width = float(whole.width_at(np.clip(bar.depth, whole.top + 1e-3, whole.bottom - 1e-3)))
        if radius:
            found.append(math.sqrt(radius**2 - (bar.depth - shapes[0].centroid) ** 2) * np.array([-1.0, 1.0]))
        elif part.shape is None or bar.prestress:
            found.append(_EVEN * width)
        else:
            count = min(_count(bar, bar.depth in (depths[0], depths[-1]), len(depths)), _MOST_ACROSS)
            found.append(np.linspace(-1, 1, count) * max(width / 2 - inset, width / 4) * (count > 1))
    return [own.round(6) for own in found]


def _height_at(shapes: Sequence[Shape], offset: float) -> float:
    """The depth of concrete at a distance from the middle of the width."""
    total = 0.0
    for top, bottom, widths in outline.pieces(shapes):
        beyond, change = widths.max() - 2 * abs(offset), np.ptp(widths)
        total += (bottom - top) * float(np.clip(beyond / max(change, 1e-9), 0, 1))
    return total


def _turned_shape(shapes: Sequence[Shape], middle: float) -> Shape:
    """What the last of the shapes adds."""
    if len(shapes) == 1 and isinstance(shapes[0], Circle):
        return shapes[0]
    widths = np.unique([0.0, *(w for own in (shapes, shapes[:-1]) for _, w in outline.corners(own))])
    if widths.size > _MOST_WIDTHS:
        widths = np.linspace(0, widths[-1], _MOST_WIDTHS)
    points = []
    for left, right in itertools.pairwise(np.r_[-widths[:0:-1], widths[1:]] / 2):
        near, far = (
            _height_at(shapes, z) - _height_at(shapes[:-1], z)
            for z in (0.75 * left + 0.25 * right, 0.25 * left + 0.75 * right)
        )
        ends = np.maximum([1.5 * near - 0.5 * far, 1.5 * far - 0.5 * near], 0).round(6)
        points += [(middle + left, ends[0]), (middle + right, ends[1])]
    return Profile(widths=list(dict.fromkeys(points)))


def _turned_bars(bars: Sequence[Bars], offsets: Sequence[Floats], middle: float) -> list[Bars]:
    areas = collections.defaultdict[tuple[Bars, float], float](float)
    for bar, own in zip(bars, offsets, strict=True):
        steel = dataclasses.replace(bar, area=1.0, count=None, depth=0.0, slope=0.0)
        for offset in own.tolist():
            areas[steel, offset] += bar.total_area / own.size
    return [dataclasses.replace(steel, area=area, depth=middle + z) for (steel, z), area in areas.items()]


def _turned_stirrups(part: Part, shapes: Sequence[Shape]) -> list[Stirrups]:
    """Only closed ones have legs across the width: as many as along the depth, or fewer in a wide section."""
    whole = outline.combined(shapes)
    share = 1.0 if isinstance(shapes[0], Circle) else min((whole.bottom - whole.top) / whole.least_width, 1.0)
    return [
        dataclasses.replace(own, area=share * own.total_area, legs=None, top=None, bottom=None)
        for own in part.stirrups
        if own.angle == 90 and (part.hoop_strain or (part.stage == 0 and own.top is own.bottom is None))
    ]


def turned_part(parts: Sequence[Part], offsets: Sequence[Floats]) -> Part:
    """The last of the parts, with depths from a side of the first."""
    part, shapes = parts[-1], [own.shape for own in parts if own.shape]
    middle = (shapes[0].bottom if isinstance(shapes[0], Circle) else widest(shapes[:1])) / 2
    return dataclasses.replace(
        part,
        shape=part.shape and _turned_shape(shapes, middle),
        bars=_turned_bars(part.bars, offsets, middle),
        stirrups=_turned_stirrups(part, shapes),
    )
