"""The shear that a plastic hinge can carry, which falls as its cracks open and their faces wear.

At the face of a joint or a footing no layer carries shear, yet that is where the bars yield. The diagonal crack
that starts there is crossed by the stirrups and by interlock, which falls with the crack's width as in the MCFT.
Compression helps by keeping it narrow. Each plastic rotation grinds the faces, which counts as more width.
Concrete that has crushed has no faces left to interlock.
"""

import math
from typing import Any

from ...core.law import Floats, Record

# `hinge_opening` is the strain at which interlock has halved, and 0 in a section without a hinge.
HINGE = (
    *("hinge_opening", "hinge_lasting", "hinge_wearing", "hinge_height"),
    *("hinge_yield", "hinge_grinding", "hinge_cracking", "hinge_peak", "hinge_sliding", "hinge_crushing"),
)
HINGE_STATE = ("widest", "plastic_bend", "travel", "hinge_damage", "hinge_slip", "hinge_strength")

_LEAST_INTERLOCK = 0.01  # leaves a hinge without stirrups a stiffness to solve with


def _mobilised(head: Record, strain: float) -> tuple[float, float]:
    """The share of the strength at a shear strain, and its slope. The stirrups must stretch before they carry."""
    if strain < head.hinge_peak:
        short, gain = 1.0 - strain / head.hinge_peak, 1.0 - head.hinge_cracking
        return 1.0 - gain * short * short, 2.0 * gain * short / head.hinge_peak
    past = (strain - head.hinge_peak) / head.hinge_sliding
    left = 1.0 / (1.0 + past * past)
    return left, -2.0 * past * left * left / head.hinge_sliding


def uncrushed_share(head: Record, layers: Any, strips: Any, old: Any) -> float:
    """Of the area, in the committed state of the strips."""
    crushed = 0.0
    for s in range(strips.size):
        c, shortening = strips[s], old[s].shortening
        for share, peak in ((1.0 - c.core, c.peak_strain), (c.core, c.core_strain)):
            if shortening > peak:
                lost = min((shortening / peak - 1.0) / head.hinge_crushing, 1.0)
                crushed += lost * share * c.width * layers[int(c.layer)].thickness
    return float(max(1.0 - crushed / head.area, _LEAST_INTERLOCK))


def _strength(head: Record, before: Record, now: Record, uncrushed: float) -> tuple[float, float, float]:
    """With its slopes by the axial strain and by the curvature."""
    bend = now.curvature * head.hinge_height - before.plastic_bend
    flow = max(abs(bend) - head.hinge_yield, 0.0)
    now.plastic_bend, now.travel = before.plastic_bend + math.copysign(flow, bend), before.travel + flow
    now.widest = max(before.widest, now.axial)

    interlock = 1.0 / (1.0 + (now.widest + head.hinge_grinding * now.travel) / head.hinge_opening)
    strength = head.hinge_lasting + uncrushed * head.hinge_wearing * interlock
    if strength > head.strut_strength:
        return head.strut_strength, 0.0, 0.0
    by_width = -uncrushed * head.hinge_wearing * interlock**2 / head.hinge_opening
    grinding = math.copysign(head.hinge_grinding * head.hinge_height, bend) if flow > 0.0 else 0.0
    return strength, by_width if now.axial > before.widest else 0.0, by_width * grinding


def slide_hinge(head: Record, before: Record, now: Record, uncrushed: float, shear: Floats) -> None:
    """Set `shear`, a value and its slopes by the three strains. It unloads toward the origin, so loops pinch."""
    intact = before.strut_shear / (1.0 - before.hinge_damage)
    intact += head.shear_stiffness * (now.shear_strain - before.shear_strain)
    strain, secant = abs(intact) / head.shear_stiffness, 1.0 - before.hinge_damage
    strength, by_axial, by_curvature = _strength(head, before, now, uncrushed)
    share, slope = _mobilised(head, strain)
    now.hinge_slip, now.hinge_strength = before.hinge_slip, strength
    shear[1], shear[2], shear[3] = 0.0, 0.0, secant * head.shear_stiffness
    if secant * abs(intact) > share * strength:
        secant, signed = share * strength / abs(intact), math.copysign(share, intact)
        shear[1], shear[2], shear[3] = signed * by_axial, signed * by_curvature, slope * strength
        now.hinge_slip = max(before.hinge_slip, strain - head.hinge_peak)
    shear[0] = now.strut_shear = secant * intact
    now.hinge_damage = 1.0 - secant
