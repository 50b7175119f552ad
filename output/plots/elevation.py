"""A beam from the side: as it was described, and with its cracks."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from ...core.law import Floats
from ...materials.section.fields import SectionFields
from ...materials.steel.reinforcement import Stirrups
from ...models.beam.results.result import BeamResult
from ...structures.beam.description import Beam
from ...structures.beam.loads import DistributedLoad, PointLoad
from .style import BLUE, INK, RED

_STRIP, _MOST_STRIPS, _MOST_MARKS = 14, 8, 14  # a strip is up to so many heights long
_MOST_STIRRUPS = 120  # that are drawn along the whole beam
_GREY, _GREEN = "#e8ebef", "#3a7d5c"


def _faces(sections: Sequence[SectionFields]) -> Floats:
    """The depths of the top and the soffit at each station."""
    edges = ((one.concrete["depth_mm"], one.concrete["thickness_mm"] / 2) for one in sections)
    return np.array([[(depth - half).min(), (depth + half).max()] for depth, half in edges])


def _draw_body(axes: Axes, result: BeamResult, sections: Sequence[SectionFields]) -> None:
    faces, spans = _faces(sections), list(itertools.pairwise(result.nodes_mm))
    blocks = [[(a, t), (b, t), (b, s), (a, s)] for (a, b), (t, s) in zip(spans, faces, strict=True)]
    axes.add_collection(PolyCollection(blocks, facecolor=_GREY, edgecolor=_GREY, linewidth=0.4))
    bars = [
        [(a, depth), (b, depth)]
        for (a, b), fields in zip(spans, sections, strict=True)
        for depth in fields.bars["depth_mm"]
    ]
    axes.add_collection(LineCollection(bars, color=BLUE, linewidth=1.2))
    for x, kind in result.beam.supported.items():
        top, soffit = faces[np.abs(result.stations_mm - x).argmin()]
        if kind == "fixed":
            axes.plot([x, x], [top, soffit], color=INK, linewidth=4, solid_capstyle="projecting")
        else:
            face = INK if kind == "pin" else "white"
            marker = [(0, 0), (-0.6, -1), (0.6, -1), (0, 0)]
            axes.plot(x, soffit, marker=marker, markersize=18, color=INK, markerfacecolor=face)


def _legs(beam: Beam, stirrups: Stirrups) -> list[list[tuple[float, float]]]:
    """The top and the foot of each, or of every few where they would merge."""
    start, end = max(stirrups.start or 0.0, 0.0), beam.length if stirrups.end is None else stirrups.end
    pitch = stirrups.spacing * math.ceil(beam.length / _MOST_STIRRUPS / stirrups.spacing)
    reach = min(end, beam.length) - start
    count, (cosine, sine), legs = max(round(reach / pitch), 1), stirrups.direction, []
    for x in (start + reach / 2 + pitch * (np.arange(count) - (count - 1) / 2)).tolist():
        cover = 0.05 * beam.shape.bottom
        top = cover if stirrups.top is None else stirrups.top
        foot = beam.height_at(x) - cover if stirrups.bottom is None else stirrups.bottom
        lean = (foot - top) / 2 * cosine / sine
        legs.append([(x - lean, top), (x + lean, foot)])
    return legs


def _draw_loads(axes: Axes, result: BeamResult, top: float, height: float) -> None:
    """Each stage's distributed loads have a band of their own."""
    stages = result.schedule[: len(result.stages)]
    spread = [own for s in stages if (own := [load for load in s.loads if isinstance(load, DistributedLoad)])]
    band = min(0.15, 0.4 / max(len(spread), 1)) * height
    for level, loads in enumerate(spread):
        for load in loads:
            edges = top - level * band, top - (level + 1) * band
            extent = load.extent(result.beam.length)
            axes.fill_between(extent, *edges, hatch="|||", facecolor="none", edgecolor="#8d99a6")
    for point in (one for stage in stages for one in stage.loads if isinstance(one, PointLoad)):
        ends = [(point.at, top), (point.at, top - 0.5 * height)]
        tip, tail = ends if point.force >= 0 else ends[::-1]
        axes.annotate(
            "", tip, tail, arrowprops={"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 0}
        )


def _strokes(result: BeamResult, sections: Sequence[SectionFields]) -> tuple[list[Floats], list[float]]:
    strokes, widths, middles = [], [], (result.nodes_mm[1:] + result.nodes_mm[:-1]) / 2
    for x, fields, (top, soffit) in zip(middles, sections, _faces(sections), strict=True):
        rows, pitch = fields.concrete, (soffit - top) / 7
        for depth in top + pitch * (np.arange(7) + 0.5):
            away = np.abs(rows["depth_mm"] - depth)
            near = np.flatnonzero(away <= away.min() + 1e-6)
            row = near[rows["crack_width_mm"][near].argmax()]
            if rows["crack_width_mm"][row] > 0.01:
                angle, lean = np.radians(rows["crack_angle_deg"][row]), np.sign(rows["shear_stress_MPa"][row])
                half = 0.5 * pitch * np.array([lean * np.cos(angle), -np.sin(angle)])
                strokes.append(np.array([x, depth]) + np.outer([-1, 1], half))
                widths.append(rows["crack_width_mm"][row])
    return strokes, widths


def crack_pattern(result: BeamResult) -> Figure:
    """To scale, in strips if the beam is long. Each stroke lies along the cracks, and is thicker for wider ones."""
    sections, length, height = result.sections(), result.beam.length, result.beam.shape.bottom
    faces, (strokes, widths) = _faces(sections), _strokes(result, sections)
    widest = max(fields.concrete["crack_width_mm"].max() for fields in sections)
    count = min(math.ceil(length / height / _STRIP), _MOST_STRIPS)
    top, bottom, reach = faces.min() - 0.55 * height, faces.max() + 0.35 * height, length / count
    tall = float(np.clip(7.4 * (bottom - top) / reach, 0.5, 4)) + 0.3
    figure = Figure(figsize=(8, count * tall + 0.5), layout="constrained")
    for number, axes in enumerate(figure.subplots(count, squeeze=False)[:, 0]):
        _draw_body(axes, result, sections)
        axes.add_collection(
            LineCollection(strokes, colors=INK, linewidths=[0.3 + 1.9 * w / widest for w in widths])
        )
        _draw_loads(axes, result, faces.min(), height)
        if result.failure_location_mm is not None:
            axes.axvline(result.failure_location_mm, 0.05, 0.8, linestyle="--", color=RED)
        limits = (number - 0.025) * reach, (number + 1.025) * reach
        axes.set(aspect="equal", xlim=limits, ylim=(bottom, top), yticks=[], xlabel="Position, mm")
        axes.xaxis.label.set_visible(number == count - 1)
        axes.spines[["left", "top", "right"]].set_visible(False)
    title = f"Widest crack {widest:.2f} mm" if widest else "No cracks"
    figure.axes[0].set_title(title, loc="left", fontsize="medium")
    return figure


def elevation(result: BeamResult) -> Figure:
    """The whole beam, with its depths stretched, and under it the reach of each set of bars and stirrups."""
    beam = result.beam
    marks = [
        (f"{letter}{number}", steel, colour)
        for letter, group, colour in (("B", beam.bars, BLUE), ("S", beam.stirrups, _GREEN))
        for number, steel in enumerate(group[:_MOST_MARKS], 1)
    ]
    heights = [1.3, 0.17 * len(marks) + 0.1]
    figure = Figure(figsize=(8, sum(heights) + 0.6), layout="constrained")
    body, reaches = figure.subplots(2, sharex=True, height_ratios=heights)
    _draw_body(body, result, sections := result.sections())
    for stirrups in beam.stirrups:
        width = 0.4 if stirrups.angle == 90 else 1.1
        body.add_collection(LineCollection(_legs(beam, stirrups), color=_GREEN, linewidth=width, zorder=1.5))
    faces = _faces(sections)
    body.set(ylabel="Depth, mm", ylim=(faces.max() + 0.2 * np.ptp(faces), faces.min() - 0.05 * np.ptp(faces)))
    for row, (_, steel, colour) in enumerate(marks):
        ends = steel.start or 0.0, beam.length if steel.end is None else steel.end
        reaches.plot(ends, [row, row], color=colour, marker="|", linewidth=2)
    reaches.set_yticks(range(len(marks)), [mark for mark, _, _ in marks], fontsize="small")
    reaches.set(xlabel="Position, mm", ylim=(len(marks) - 0.4, -0.6))
    reaches.grid(axis="x", alpha=0.3)
    for axes in (body, reaches):
        axes.spines[["top", "right"]].set_visible(False)
    return figure
