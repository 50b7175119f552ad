"""The MCFT section of a model in three dimensions."""

import dataclasses
import functools
import math
from typing import Annotated, Any, NamedTuple

import numpy as np

from ...core.law import Floats, width
from ...core.validation import Bounds
from ..section import carried_state as in_plane
from ..section.mcft_section import MCFTSection
from ..section.parts import Part
from ..section.tables import REINFORCEMENT_STATE, Table, Tables, state_size
from .biaxial import CONCRETE_STATE, SPACE, SPACE_STATE, State, respond_in_space, split_state
from .fibre_grid import bar_fibres, concrete_fibres, concretes
from .turned import bar_offsets, turned_part, widest

# CSA A23.3, with a lever arm of 0.78 h and cracks at 35 degrees: of √fc A, of Av fy h / s, and of the axial strain.
_CONCRETE_SHEAR, _TRUSS, _STRAIN_EFFECT = 0.31, 1.1, 1500.0


class _Turned(MCFTSection):
    def check(self) -> None:
        """It is derived from a section that was checked, and a flange's edge need not make a web."""


class _Layout(NamedTuple):
    turned: tuple[Part, ...]
    born: dict[int, Tables]
    """For each part that has concrete, the tables as it joins."""
    concrete_fibres: Table
    bar_fibres: Table


def _fields(section: MCFTSection, **changes: Any) -> dict[str, Any]:
    return {field.name: getattr(section, field.name) for field in dataclasses.fields(MCFTSection)} | changes


@functools.lru_cache(maxsize=64)
def _layout(section: MCFTSection) -> _Layout:
    parts, size = section.all_parts, (section.shape.bottom, widest([section.shape]))
    radii = [ring.radius for ring in section.rings for _ in ring.bars(section.shape)]
    turned, born, of_concrete, of_bars = [], dict[int, Tables](), [], []
    for number, part in enumerate(parts):
        offsets = bar_offsets(parts[: number + 1], () if number else radii)
        turned.append(turned_part(parts[: number + 1], offsets))
        of_bars.append(bar_fibres(section.tables, number, offsets))
        if part.shape:
            tables = dataclasses.replace(section, parts=section.parts[:number], stage=part.stage).tables
            of_concrete.append(concrete_fibres(tables, number, 2 * len(born), *size))
            born[number] = tables
    return _Layout(tuple(turned), born, np.concatenate(of_concrete), np.concatenate(of_bars))


def _truss(section: MCFTSection) -> float:
    stirrups, stage = section.tables.stirrups, math.ceil(section.stage)
    rows = stirrups[(stirrups["stage"] <= stage) & (stirrups["removed"] > stage)]
    return _TRUSS * float(
        rows["area"] * rows["fy"] @ section.tables.layers["thickness"][rows["layer"].astype(int)]
    )


class SpatialSection(MCFTSection):
    """Its tables, its responses and the start of its state are those of the plane section."""

    lateral_share: Annotated[float, Bounds(at_least=0, at_most=1)] = 1.0
    lateral_clamping: Annotated[float, Bounds(at_least=0, at_most=5)] = 0.0
    """`shear_share` and `clamping` for Vz, whose disturbed regions scale with the width."""

    update = staticmethod(respond_in_space)

    @classmethod
    def of(cls, section: MCFTSection) -> "SpatialSection":
        own = {"spatial": True, "lateral_share": section.shear_share, "lateral_clamping": section.clamping}
        return cls(**_fields(section, **own))

    def in_dimensions(self, dimensions: int) -> MCFTSection:
        return self if dimensions == 3 else MCFTSection(**_fields(self, spatial=False))

    @functools.cached_property
    def _layout(self) -> _Layout:
        return _layout(dataclasses.replace(self.in_dimensions(2), stage=0, shear_share=1, clamping=0))

    @functools.cached_property
    def turned(self) -> MCFTSection:
        """The plane section of My and Vz."""
        first, *parts = self._layout.turned
        own = {name: getattr(first, name) for name in ("shape", "bars", "stirrups")}
        own |= {"shear_share": self.lateral_share, "clamping": self.lateral_clamping}
        plain = {"rings": (), "spiral": None, "soffit_slope": 0.0, "axis_depth": None, "spatial": False}
        return _Turned(**_fields(self, **own, **plain, parts=parts))

    @functools.cached_property
    def _packed(self) -> tuple[Table, Floats]:
        """The record of sizes, and all the parameters."""
        layout, k = self._layout, self.concrete.calibration
        (plane, plane_state), (turned, turned_state) = super().pack(), self.turned.pack()
        materials = np.concatenate([concretes(born, self.tables, n) for n, born in layout.born.items()])
        tables = materials, layout.concrete_fibres, layout.bar_fibres
        sizes = (own.size for own in (plane, turned, plane_state, turned_state, *tables))
        concrete = _CONCRETE_SHEAR * math.sqrt(self.concrete.fc) * self.tables.head["area"][0]
        rough = concrete, _truss(self), _truss(self.turned), _STRAIN_EFFECT
        space = np.array(
            [*sizes, *rough, k.biaxial_shear_start, k.biaxial_shear_start + k.biaxial_shear_range]
        )
        flat = (table.view(np.float64) for table in tables)
        return space.view(SPACE)[0], np.concatenate([plane, turned, *flat, space])

    def pack(self) -> tuple[Floats, Floats]:
        space, parameters = self._packed
        size = space["plane_state"] + 2 * space["turned_state"] + width(SPACE_STATE)
        size += space["concrete_fibres"] * width(CONCRETE_STATE)
        return parameters, np.zeros(int(size + space["bar_fibres"] * width(REINFORCEMENT_STATE)))

    def read(self, state: Floats) -> Tables:
        return super().read(state[: state_size(self.tables.head[0])])

    def split(self, state: Floats) -> State:
        """Views of a flat state."""
        return split_state(self._packed[0], state)


def carried_state(old: MCFTSection, state: Floats, new: MCFTSection) -> Floats:
    """The history of a section of either kind, for the same section with more parts."""
    carried = in_plane.carried_state(old, state, new)
    if isinstance(old, SpatialSection) and isinstance(new, SpatialSection):
        before, after = old.split(state), new.split(carried)
        after.turned[:] = in_plane.carried_state(old.turned, before.turned, new.turned)
        after.uniform[:] = in_plane.carried_state(old.turned, before.uniform, new.turned)
        for rows, kept in zip(after[3:], before[3:], strict=True):  # new parts come last
            rows[: kept.size] = kept
    return carried
