"""How the model fared on tested beams, and whether a beam is like them. The method: docs/validation.md."""

import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ....materials.concrete.concrete import Concrete
from ....materials.shapes import Rectangle
from ....structures.beam.loads import AxialLoad, DistributedLoad
from ..plan import Plan

_ROUNDING = 0.005


class Family(NamedTuple):
    """Test/predicted on a set of tested beams, and their range. A test keeps these true."""

    tests: int
    mean: float
    cov: float
    fifth_percentile: float
    ranges: Mapping[str, tuple[float, float]]

    def out_of_range(self, values: Mapping[str, float]) -> list[str]:
        return [
            f"{words} is {round(values[words], 2):g}, not {low:g} to {high:g}"
            for words, (low, high) in self.ranges.items()
            if not low * (1 - _ROUNDING) <= values[words] <= high * (1 + _ROUNDING)
        ]


DEPTH, SPAN, STEEL, STRENGTH, STIRRUPS = "d in mm", "a/d", "bars in %", "fc in MPa", "stirrups' rho fy in MPa"
# The slender beams of Bentz (2000).
FAMILIES = {
    "without stirrups": Family(
        152, 1.0, 0.125, 0.82, {DEPTH: (110, 2000), SPAN: (2.4, 7), STEEL: (0.5, 2.84), STRENGTH: (6.1, 99)}
    ),
    "with stirrups": Family(
        63,
        1.01,
        0.118,
        0.81,
        {DEPTH: (198, 925), SPAN: (2.5, 5), STEEL: (0.5, 4.5), STRENGTH: (21, 89.4), STIRRUPS: (0.35, 1.64)},
    ),
}


@dataclasses.dataclass(frozen=True, kw_only=True)
class Scatter:
    """Test/predicted on the tested beams of one `family`. Under 1, the model was unsafe."""

    family: str
    tests: int
    mean: float
    cov: float
    fifth_percentile: float
    outside: tuple[str, ...]
    """How this beam differs from them. Empty if it lies within the validated range."""

    def summary(self) -> dict[str, Any]:
        """The entry in `summary.json`."""
        return {**vars(self), "outside": list(self.outside), "within_validated_range": not self.outside}

    def __str__(self) -> str:
        figures = (
            f"On {self.tests} tested beams {self.family}, test/predicted is {self.mean:.2f} "
            f"with a CoV of {100 * self.cov:.0f} %"
        )
        if not self.outside:
            return f"{figures}, and this beam lies within their range."
        return f"{figures}, but this beam lies outside their range: {'; '.join(self.outside)}."


def _kinds_not_tested(plan: Plan, mode: str) -> Iterator[str]:
    contents, beam = plan.contents, plan.contents.beam
    loads = {type(load) for stage in contents.stages for load in stage.loads}
    usual = Concrete(fc=beam.concrete.fc, aggregate=beam.concrete.aggregate, modulus=beam.concrete.modulus)
    differences = {
        "it does not fail in shear": not mode.startswith("shear"),
        "it is not rectangular": not isinstance(beam.shape, Rectangle),
        "it is haunched": bool(beam.haunches),
        "it has inclined stirrups": any(own.angle < 90 for own in beam.stirrups),
        "it has plain bars": any(bar.surface == "plain" for bar in beam.bars),
        "it is not simply supported": len(beam.supported) != 2 or "fixed" in beam.supported.values(),
        "it has a distributed load": DistributedLoad in loads,
        "it has an axial force": AxialLoad in loads or beam.axial_restraint,
        "it is prestressed": bool(contents.tendons),
        "it is strengthened": bool(contents.additions),
        "it is corroded": any(stage.weaken for stage in contents.stages),
        "its concrete's laws are not the default": beam.concrete != usual,
        "its shear profile is not the default": contents.options.shear_profile != "equilibrium",
    }
    return (text for text, applies in differences.items() if applies)


def scatter_of(plan: Plan, mode: str, place: float, shear_span: float) -> Scatter:
    """For a beam that fails at this `place`. Its `shear_span` is its largest moment over its largest shear."""
    contents, beam = plan.contents, plan.contents.beam
    x = min(max(place, 1e-3), beam.length - 1e-3)
    parts, depth, web = contents.parts_at(x)[0], contents.effective_depth(x), beam.shape.least_width
    faces = [
        sum(bar.total_area for bar in parts[0].bars if (bar.depth > beam.shape.bottom / 2) == lower)
        for lower in (True, False)
    ]
    clamping = sum(own.area_per_length * own.fy for part in parts for own in part.stirrups) / web
    name = "with stirrups" if clamping else "without stirrups"
    family = FAMILIES[name]
    outside = list(_kinds_not_tested(plan, mode))
    values = {
        DEPTH: depth,
        SPAN: shear_span / depth,
        STEEL: 100 * max(faces) / (web * depth),
        STRENGTH: beam.concrete.fc,
        STIRRUPS: clamping,
    }
    if not outside:  # the sizes of another kind of beam say nothing more
        outside = family.out_of_range(values)
    return Scatter(
        family=name,
        tests=family.tests,
        mean=family.mean,
        cov=family.cov,
        fifth_percentile=family.fifth_percentile,
        outside=tuple(outside),
    )
