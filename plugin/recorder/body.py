"""Lengths of MCFT section as solid bodies: layers as cells, bars as lines."""

import dataclasses
import itertools
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.law import Floats
from ...materials.section.fields import SectionFields
from .frame import ROTATION, Cells, Fields, Frame, Ints, merged
from .mesh.outlines import Lengths, Outline, cross, rectangles

_GEOMETRY = ("layer", "depth_mm", "thickness_mm", "width_mm")


class Layers:
    """The outline of a section, and its fields on the cells of any number of lengths."""

    def __init__(self, fields: SectionFields, axis_depth: float) -> None:
        """The oldest concrete of a layer lies in the middle, and each later one on both its sides."""
        rows = fields.concrete
        layer, width = rows["layer"].astype(int), rows["width_mm"]
        outer = np.cumsum(width)
        outer -= (outer - width)[np.searchsorted(layer, layer)]
        inner = outer - width
        beside = np.flatnonzero(inner > 1e-6)
        row = np.concatenate([np.arange(layer.size), beside])
        left = np.concatenate([np.where(inner > 1e-6, inner, -outer), -outer[beside]]) / 2
        right = np.concatenate([outer, -inner[beside]]) / 2
        y, bars = axis_depth - rows["depth_mm"][row], axis_depth - fields.bars["depth_mm"]
        self.outline = Outline(
            rectangles(y, (left + right) / 2, rows["thickness_mm"][row], right - left),
            np.column_stack([bars, np.zeros_like(bars)]),
        )
        self._row: Ints | slice = row if beside.size else slice(None)
        # For each cell, a column of the stirrups in its layer, filled up with -1 for none.
        crossing = layer[row] == fields.stirrups["layer"][:, None]
        numbers = np.where(crossing, np.arange(len(crossing))[:, None], -1)
        self._stirrups = np.sort(np.vstack([numbers, np.full(row.size, -1)]), axis=0)[
            -1 - crossing.sum(axis=0).max() :
        ]
        self.sizes = self.sizes_of(fields)

    @staticmethod
    def sizes_of(fields: SectionFields) -> tuple[int, ...]:
        """These change when a part is added."""
        return tuple(rows["part"].size for rows in (fields.concrete, fields.stirrups, fields.bars))

    @staticmethod
    def key(fields: SectionFields) -> tuple[bytes, ...]:
        """What sections of one shape have in common."""
        columns = [fields.concrete[name] for name in _GEOMETRY]
        return tuple(
            column.tobytes() for column in (*columns, fields.bars["depth_mm"], fields.stirrups["layer"])
        )

    def fields(self, fields: SectionFields, axes: Floats) -> tuple[Fields, Fields]:
        """Of the concrete and of the bars, with a row for each length or one for all."""
        rows = {name: v[..., self._row] for name, v in fields.concrete.items() if name not in _GEOMETRY}
        # Cracks rise towards the load.
        angle, cracked = np.radians(rows["crack_angle_deg"]), rows["crack_width_mm"] > 0
        along = np.where(rows["shear_stress_MPa"] < 0, -1, 1) * np.cos(angle)
        rows["crack_direction"] = np.stack([along * cracked, np.sin(angle) * cracked], axis=-1) @ axes[:, :2]
        stirrups = fields.stirrups["stress_MPa"]
        padded = np.concatenate([stirrups, np.zeros((*stirrups.shape[:-1], 1))], axis=-1)
        rows["stirrup_stress_MPa"] = padded[..., self._stirrups].max(axis=-2)
        for carrier, shear in fields.shear_kN.items():
            rows[f"shear_by_{carrier}_kN"] = np.reshape(shear, (-1, 1))
        bars = {f"bar_{name}": v for name, v in fields.bars.items() if name not in ("part", "depth_mm")}
        rows["stress_MPa"] = rows["stress_x_MPa"]
        bars["stress_MPa"] = bars["steel_stress_MPa"] = bars["bar_stress_MPa"]
        return rows, {"part": fields.bars["part"], **bars}


def on_cells(kind: str, nodes: Ints, count: int, fields: Mapping[str, Floats]) -> Cells:
    """Cells of `count` lengths, from fields that broadcast to a row for each length and a column for each cell."""
    flat = {}
    for name, values in fields.items():
        if values.shape[:2] == (count, len(nodes) // count):
            flat[name] = values.reshape(len(nodes), *values.shape[2:])
            continue
        whole = np.empty((count, len(nodes) // count, *values.shape[2:]))
        whole[:] = values
        flat[name] = whole.reshape(len(nodes), *values.shape[2:])
    return Cells(kind=kind, nodes=nodes, fields=flat)


class Piece(NamedTuple):
    """One section, standing for the stretch between two points of the reference axis."""

    fields: SectionFields
    axis_depth: float
    ends: Floats
    """2 by 3, like the displacements and rotations there."""
    displacements: Floats
    rotations: Floats
    up: Floats


def _stacked(sections: Sequence[SectionFields]) -> SectionFields:
    """Sections of one shape, with a leading axis on each column."""
    tables: dict[str, Any] = {
        table: {name: np.array([getattr(one, table)[name] for one in sections]) for name in columns}
        for table, columns in vars(sections[0]).items()
    }
    return SectionFields(**tables)


def _frame(pieces: Sequence[Piece], layers: Layers) -> Frame:
    """Of pieces of one shape."""
    sections, _, *columns = zip(*pieces, strict=True)
    ends, displacements, rotations, up = map(np.array, columns)
    along = (ends[:, 1] - ends[:, 0]) / np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1, keepdims=True)
    lengths = Lengths(ends, np.stack([along, up, cross(along, up)], axis=1), displacements, rotations)
    moved, turned = lengths.motion(layers.outline)
    kinds, fields = ("hexahedron", "line"), layers.fields(_stacked(sections), lengths.axes)
    cells = [
        on_cells(kind, nodes, len(pieces), own)
        for kind, nodes, own in zip(kinds, layers.outline.cells(len(pieces)), fields, strict=True)
    ]
    points = lengths.points(layers.outline)
    return Frame(time=0, points=points, displacement=moved, cells=cells, point_fields={ROTATION: turned})


def body(time: float, pieces: Sequence[Piece], outlines: dict[Hashable, Layers]) -> Frame:
    """The pieces as one mesh: a block of concrete, and one of bars. `outlines` keeps their shapes for later steps."""
    frames = []
    for key, group in itertools.groupby(pieces, lambda piece: (Layers.key(piece.fields), piece.axis_depth)):
        alike = list(group)
        if key not in outlines:
            outlines[key] = Layers(alike[0].fields, alike[0].axis_depth)
        frames.append(_frame(alike, outlines[key]))
    whole = merged(time, frames)
    cells = [
        Cells(
            kind=own[0].kind,
            nodes=np.concatenate([block.nodes for block in own]),
            fields={name: np.concatenate([block.fields[name] for block in own]) for name in own[0].fields},
        )
        for own in (whole.cells[: len(frames)], whole.cells[len(frames) :])
    ]
    return dataclasses.replace(whole, cells=cells)
