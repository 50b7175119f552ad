"""What is checked by length and layout, not by load: the anchorage of bars, and harped tendons."""

import dataclasses
import itertools
import math
from collections.abc import Iterator

import numpy as np

from ...core.roots import root
from ...materials.section.parts import Part
from ...materials.steel.bond import HOOK, PLAIN_BOND
from ...materials.strength import mean_tensile_strength
from ...structures.beam.contents import covers
from ...structures.beam.description import Beam
from ..calculation import Calculation, NotApplicable
from ..codes.flexure import bending_resistance
from ..research.anchorage import anchorage_check, shift_coefficient
from ..research.harped_layout import harped_detailing
from ..section import Values
from ..truss_model import partial_factors
from .loading import harped_ends
from .sections import hand_section
from .stations import Member


@dataclasses.dataclass(frozen=True)
class _ZeroMoment:
    """A point of zero moment, beyond which the bars from the zone's `peak` must be anchored."""

    x: float
    peak: float
    sagging: bool


def _zero_moments(member: Member) -> Iterator[_ZeroMoment]:
    def moment(x: float) -> float:
        return member.given.at(x)[1]

    samples = [np.linspace(a + member.nudge, b - member.nudge, 21) for a, b in member.segments()]
    points = [(x, moment(x)) for x in np.concatenate(samples).tolist()]
    small = 1e-6 * max(abs(m) for _, m in points)
    points = [(x, m) for x, m in points if abs(m) > small]
    zones = [list(zone) for _, zone in itertools.groupby(points, key=lambda point: point[1] > 0)]
    zeros = [root(moment, a[-1][0], b[0][0]) for a, b in itertools.pairwise(zones)]
    for zone, start, end in zip(
        zones, [member.supports[0], *zeros], [*zeros, member.supports[-1]], strict=False
    ):
        peak, size = max(zone, key=lambda point: abs(point[1]))
        for x, inward in ((start, member.nudge), (end, -member.nudge)):
            if (peak - x) * inward > 0 and abs(moment(x + inward)) < 0.02 * abs(size):
                yield _ZeroMoment(x, peak, size > 0)


def anchorages(
    beam: Beam, member: Member, values: Values, *, fitted_shift: bool
) -> dict[str, Calculation | str]:
    """For the original bars at each simple support and point of contraflexure: a calculation, or why not."""
    if beam.tendons:
        return {"anchorage": "the shifted-moment method is for beams without prestress"}
    found: dict[str, Calculation | str] = {}
    for zero in _zero_moments(member):
        name = f"anchorage of {'bottom' if zero.sagging else 'top'} bars at {zero.x:.0f} mm"
        try:
            found[name] = _anchorage(beam, member, zero, values, fitted_shift)
        except NotApplicable as reason:
            found[name] = str(reason)
    return found or {"anchorage": "the beam has no simple support or point of contraflexure"}


def _anchorage(
    beam: Beam, member: Member, zero: _ZeroMoment, values: Values, fitted_shift: bool
) -> Calculation:
    middle = beam.height_at(zero.x) / 2
    side = [
        bar for bar in beam.bars_at(zero.x) if (bar.depth > middle if zero.sagging else bar.depth < middle)
    ]
    bars = [bar for bar in side if covers(bar, zero.x)]
    whole = Part(stage=0, shape=beam.shape_at(zero.x), concrete=beam.concrete, bars=bars)
    section = hand_section([whole], zero.sagging, True, values)
    if section is None:
        warning = "No bars reach this point of zero moment; continue at least 50% of them beyond it."
        return Calculation(method="Anchorage by the shifted moment", steps=(), warnings=(warning,))
    if not all(bar.diameter for bar in bars):
        raise NotApplicable("the bars have no diameter: give it")
    diameter = section.needs("bar_diameter", "anchorage")
    shift = 1.0
    if fitted_shift:
        if not member.point_loads:
            raise NotApplicable("the fitted shift is for point loads: use a shift of 1")
        ratio = section.bar_area / (section.width * section.d)
        shift = shift_coefficient(span_to_depth=abs(zero.peak - zero.x) / section.d, steel_ratio=ratio)
    tips = [(bar.start if zero.peak > zero.x else bar.end, bar) for bar in bars if not bar.anchored]
    lengths = [abs(tip - zero.x) + HOOK * diameter * bar.hooked for tip, bar in tips if tip is not None]
    grip = PLAIN_BOND if any(bar.surface == "plain" for bar in bars) else 1.0
    is_poor = any(bar.bond == "poor" for bar in bars) or not (zero.sagging or 2 * middle <= 250)
    gamma_c, gamma_s = partial_factors(values)
    at_peak = sum(bar.total_area for bar in side if covers(bar, zero.peak))
    return anchorage_check(
        moment_capacity=1e6 * bending_resistance(section, values=values)["M_R_kNm"],
        depth=section.d,
        bars=section.bar_area / (math.pi * diameter**2 / 4),
        diameter=diameter,
        fctd=grip * 0.7 * mean_tensile_strength(min(section.fc, 60)) / gamma_c,
        fyd=section.fy / gamma_s,
        shift=shift,
        continued_share=section.bar_area / max(at_peak, section.bar_area),
        provided=min(lengths) + beam.half_bearing(zero.x) if lengths else None,
        bond="poor" if is_poor else "good",
    )


def harping(beam: Beam) -> dict[str, Calculation | str]:
    """The detailing advice for each end of a harped tendon."""
    ends, found = harped_ends(beam), {}
    for support, bend, slope, _ in ends:
        span = next(b - a for a, b in itertools.pairwise(beam.span_ends) if a <= bend <= b)
        harped = sum(tendon.area for at, _, _, tendon in ends if at == support)
        if abs(bend - support) < span:
            found[f"harping from {support:.0f} to {bend:.0f} mm"] = harped_detailing(
                span=span,
                bend=abs(bend - support),
                angle=math.degrees(math.atan(slope)),
                harped_share=min(harped / sum(tendon.area for tendon in beam.tendons), 1.0),
            )
    return dict(found)
