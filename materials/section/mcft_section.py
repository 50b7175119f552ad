"""The layered MCFT section as a law."""

import dataclasses
import functools
import math
import types
from collections.abc import Mapping, Sequence
from typing import Annotated, ClassVar, Literal, Self

import numpy as np

from ...core.errors import InputError
from ...core.law import Floats, SectionLaw, Span, width
from ...core.validation import Bounds, Length, checked, field_hints
from ..column.circular import Ring, Spiral
from ..column.detailing import USUAL_DIAMETER, detailed
from ..concrete.concrete import Concrete
from ..shapes import Circle, Shape
from ..steel.reinforcement import Bars, Stirrups
from .packing import build_tables
from .parts import Part
from .response import respond
from .tables import Tables, state_size, state_tables

LayerCount = Annotated[int, Bounds(at_least=4, at_most=1000)]
ShearProfile = Literal["equilibrium", "uniform", "parabolic"]
DEFAULT_LAYERS = 30

_RESPONSES = {
    "layers": {
        "strainX": "strain_x",
        "strainY": "strain_y",
        "shearStrain": "shear_strain",
        "shearFlow": "flow",
    },
    "strips": {
        "stressX": "stress_x",
        "shearStress": "shear_stress",
        "majorStress": "major_stress",
        "minorStress": "minor_stress",
        "majorStrain": "major_strain",
        "minorStrain": "minor_strain",
        "crackAngle": "crack_angle",
        "crackWidth": "crack_width",
        "crackSlip": "crack_slip",
    },
    "stirrups": {"stirrupStress": "stress"},
    "bars": {"barStrain": "strain", "barStress": "stress", "barCrackStress": "crack_stress"},
}


class MCFTSection(SectionLaw):
    """Reinforced concrete in layers, with axial force, moment and shear coupled.

    Depths run down from the top, and the reference axis is the centroid of `shape`.
    """

    shape: Shape
    concrete: Concrete
    bars: Sequence[Bars] = ()
    stirrups: Sequence[Stirrups] = ()
    parts: Sequence[Part] = ()
    """What is added later. Each part lies dormant until `stage` passes its own stage less one."""
    stage: Annotated[float, Bounds(at_least=0, at_most=10_000)] = 0.0
    layers: LayerCount = DEFAULT_LAYERS
    shear_profile: ShearProfile = "equilibrium"
    shear_share: Annotated[float, Bounds(at_least=0, at_most=1)] = 1.0
    """The share of the shear that crosses cracks. A direct strut carries the rest, until it crushes."""
    clamping: Annotated[float, Bounds(at_least=0, at_most=5)] = 0.0
    """The pressure across the depth from a load or a support nearby, over the shear stress."""
    soffit_slope: Annotated[float, Bounds(at_least=-1, at_most=1)] = 0.0
    """The gain in height per length in a haunch, whose inclined concrete then carries shear."""
    axis_depth: Annotated[float, Bounds("mm", at_least=0, at_most=1e6)] | None = None
    """Of the reference axis, if not the centroid's. The sections of a haunched beam share one."""
    spatial: bool = False
    """Adds My, Vz and T. They are elastic here, but a model of three dimensions makes it a `SpatialSection`."""
    rings: Sequence[Ring] = ()
    spiral: Spiral | None = None
    cover: Annotated[float, Bounds("mm", at_least=0, at_most=1e4)] | None = None
    """Clear, to the stirrups or the spiral. With it they confine the core, the bars buckle and a hinge wears."""
    bar_diameter: Length | None = None
    """Of those main bars that give none of their own, for bond and buckling."""

    rate_dependent: ClassVar = False
    failure_hint: ClassVar = (
        "its strains ran away: it is overloaded, or a new crack made it snap under load control"
    )
    update = staticmethod(respond)

    @classmethod
    def type_name(cls) -> str:
        return "MCFT"

    @functools.cached_property
    def all_parts(self) -> tuple[Part, ...]:
        """The original section as part 0, and then `parts`."""
        bars = [
            dataclasses.replace(bar, diameter=self.bar_diameter, count=None)
            if self.bar_diameter and not bar.diameter
            else bar
            for bar in self.bars
        ]
        bars += [bar for ring in self.rings for bar in ring.bars(self.shape)]
        stirrups = [*self.stirrups, *([self.spiral.stirrups()] if self.spiral else [])]
        own = {"shape": self.shape, "concrete": self.concrete, "bars": bars, "stirrups": stirrups}
        return Part(stage=0, name="original", **own), *self.parts  # type: ignore[arg-type]

    def check(self) -> None:
        top, bottom = self.shape.top, self.shape.bottom
        if top != 0:
            raise InputError(
                f"the shape starts at depth {top:g}: depths are measured from its top, so start at 0"
            )
        if np.any(self.shape.width_at(np.linspace(top, bottom, 201)[1:-1]) <= 0):
            raise InputError("the shape has a width of 0 inside it: give one connected section")
        for i, bar in enumerate(self.bars):
            if not top < bar.depth < bottom:
                raise InputError(
                    f"bars[{i}].depth = {bar.depth:g} lies outside the section: give between 0 and {bottom:g} mm"
                )
        steel = sum(bar.total_area for bar in self.all_parts[0].bars)
        if steel > 0.5 * self.shape.area:
            raise InputError(
                f"the bars' area, {steel:g} mm^2, is over half of the section's: check that sizes are in mm"
            )
        for i, stirrups in enumerate(self.all_parts[0].stirrups):
            if stirrups.area_per_length > 0.5 * self.shape.least_width:
                raise InputError(
                    f"stirrups[{i}].spacing = {stirrups.spacing:g} makes over half of the web steel: "
                    "give the spacing in mm"
                )
        if self.spiral and not isinstance(self.shape, Circle):
            raise InputError("a spiral needs a circular section: give a circle, or give stirrups")
        if self.cover is not None:
            depths = [bar.depth for bar in self.all_parts[0].bars]
            room = min(self.shape.least_width / 2, bottom / 2, *depths, *(bottom - d for d in depths))
            if self.cover >= room:
                raise InputError(
                    f"cover = {self.cover:g} leaves no core round the bars: give less than {room:.4g} mm"
                )

    def warnings(self) -> tuple[str, ...]:
        found = [text for part in self.all_parts if part.concrete for text in part.concrete.warnings()]
        if self.shape.least_width < 20 or self.shape.bottom < 50:
            found.append("The section is under 20 mm wide or 50 mm high. Check that its sizes are in mm.")
        if self.cover is not None and self.concrete.fc > 70:
            found.append(
                "Above fc = 70 MPa, the strength and the ductility that confinement gives can be much too high."
            )
        if self.cover is not None and not all(bar.diameter for bar in self.all_parts[0].bars):
            found.append(
                f"Bars of {USUAL_DIAMETER * self.shape.bottom:.0f} mm are taken for buckling, "
                "since their diameter is not given."
            )
        if self.shear_profile != "equilibrium":
            found.append(f"A {self.shear_profile} shear strain profile overestimates the shear strength.")
        return tuple(dict.fromkeys(found))

    @property
    def components(self) -> tuple[str, ...]:
        return ("P", "Mz", "Vy", "My", "Vz", "T")[: 6 if self.spatial else 3]

    def in_dimensions(self, dimensions: int) -> "MCFTSection":
        return (
            self if self.spatial == (dimensions == 3) else dataclasses.replace(self, spatial=dimensions == 3)
        )

    @functools.cached_property
    def tables(self) -> Tables:
        """The parameters as the compiled code reads them."""
        built = _tables(self.all_parts, self.layers, math.ceil(self.stage), self.cover)
        head, layers = (table.view(np.float64).copy().view(table.dtype) for table in built[:2])
        head["stage"], head["shear_share"], head["clamping"] = self.stage, self.shear_share, self.clamping
        head["taper"] = self.soffit_slope / self.shape.bottom
        if self.axis_depth is not None:
            head["axis"] = self.axis_depth
        head["fixed_profile"] = self.shear_profile != "equilibrium"
        if self.shear_profile == "uniform":
            layers["fixed_shape"] = 1.0
        return built._replace(head=head, layers=layers)

    def read(self, state: Floats) -> Tables:
        """A flat state, as tables whose rows match those of `tables`."""
        return state_tables(self.tables.head[0], state)

    def pack(self) -> tuple[Floats, Floats]:
        state = np.zeros(state_size(self.tables.head[0]))
        return np.concatenate([table.view(np.float64) for table in self.tables]), state

    def record_types(self) -> None:
        return None

    def responses(self) -> Mapping[str, Span]:
        return _responses(tuple(table.size for table in self.tables))

    def parameter_names(self) -> tuple[str, ...]:
        return ("stage",)

    def with_parameter(self, name: str, value: float) -> Self:
        value = checked(name, value, field_hints(MCFTSection)[name])
        if math.ceil(value) < math.ceil(self.stage):
            raise InputError(f"stage = {value:g} would go back from {self.stage:g}: stages only run forward")
        return dataclasses.replace(self, stage=value)


@functools.lru_cache(maxsize=64)
def _responses(sizes: tuple[int, ...]) -> Mapping[str, Span]:
    head = dict(zip(Tables._fields, sizes, strict=True))
    state = np.arange(state_size(head), dtype=np.float64)
    spans = {"state": Span(0, state.size)}
    for table_name, table in state_tables(head, state)._asdict().items():
        for name, field in _RESPONSES.get(table_name, {}).items() if table.size else ():
            spans[name] = Span(int(table[field][0]), table.size, width(table.dtype))
    return types.MappingProxyType(spans)


@functools.lru_cache(maxsize=256)
def _tables(parts: tuple[Part, ...], layers: int, stage: int, cover: float | None) -> Tables:
    plain = build_tables(parts, layers, stage)
    return plain if cover is None else detailed(plain, parts, stage, cover)
