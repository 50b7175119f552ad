"""Cut a part of a section into the fibres of `biaxial`.

The grid is that of the original section, carried on outward. So a part's fibres stay as they are when more is added.
"""

import math
from collections.abc import Sequence

import numpy as np

from ...core.law import Floats
from ..section.tables import STRIP, Table, Tables
from .biaxial import FIBRE

_CELLS = 14  # over the original depth, and over its width


def _with_terms(rows: Floats) -> Table:
    """From rows of arm, offset, share and row: the fibres, less each axis alone, plus the axial strain alone."""
    terms = np.vstack([rows * [y, z, 1 if y == z else -1, 1] for y in (1, 0) for z in (1, 0)])
    places, which = np.unique(terms[:, [0, 1, 3]].round(6) + 0.0, axis=0, return_inverse=True)
    merged = np.insert(places, 2, np.bincount(which.ravel(), terms[:, 2], len(places)), axis=1)
    return np.ascontiguousarray(merged[np.abs(merged[:, 2]) > 1e-9]).view(FIBRE).ravel()


def _overlaps(starts: Floats, ends: Floats, pitch: float) -> tuple[Floats, Floats]:
    """The middles of cells from 0 at this pitch, and the length of each stretch in each."""
    edges = pitch * np.arange(math.floor(starts.min() / pitch), math.ceil(ends.max() / pitch) + 1)
    return edges[1:] - pitch / 2, np.diff(np.clip(edges, starts[:, None], ends[:, None]), axis=1)


def _areas(tables: Tables, number: int) -> tuple[Table, Floats]:
    strips = tables.strips[tables.strips["part"] == number]
    return strips, strips["width"] * tables.layers["thickness"][strips["layer"].astype(int)]


def concrete_fibres(born: Tables, number: int, row: int, height: float, width: float) -> Table:
    """Of a part, from the tables of its own stage. Its core is the concrete `row`, and its cover the next."""
    strips, older = _areas(born, number)[0], born.strips[born.strips["part"] < number]
    layer = strips["layer"].astype(int)
    inner = np.bincount(older["layer"].astype(int), older["width"], born.layers.size)[layer] / 2
    depth, half = born.layers["depth"][layer], born.layers["thickness"][layer] / 2
    depths, down = _overlaps(depth - half, depth + half, height / _CELLS)
    limits = inner, inner + strips["core"] * strips["width"] / 2, inner + strips["width"] / 2
    rows = []
    for own in (0, 1):
        offsets, across = _overlaps(limits[own], limits[own + 1], width / _CELLS)
        rows += [
            (depths[i] - born.head["axis"][0], side * offsets[j], area, row + own)
            for (i, j), area in np.ndenumerate(down.T @ across)
            if area > 1e-6
            for side in (-1, 1)
        ]
    return _with_terms(np.array(rows))


def concretes(born: Tables, now: Tables, number: int) -> Table:
    """The mean concrete of a part's core and of its cover, which later hoops may confine too."""
    (first, first_areas), (strips, areas) = _areas(born, number), _areas(now, number)
    was, core = np.average(first["core"], weights=first_areas), np.average(strips["core"], weights=areas)
    both = np.zeros(2, STRIP)
    both[:] = strips[0]
    for name in STRIP.names or ():
        if name.startswith("core_") and core:
            both[name] = np.average(strips[name], weights=areas * strips["core"])
    both["core"] = float(core > 0), max(core - was, 0) / max(1 - was, 1e-9)
    return both


def bar_fibres(tables: Tables, number: int, offsets: Sequence[Floats]) -> Table:
    """Of a part, with the `offsets` of each of its layers of bars."""
    rows = [
        (tables.bars["depth"][row] - tables.head["axis"][0], offset, 1 / own.size, row)
        for row in np.flatnonzero(tables.bars["part"] == number)
        for own in [offsets[int(tables.bars["group"][row])]]
        for offset in own
    ]
    return _with_terms(np.array(rows, dtype=float).reshape(-1, 4))
