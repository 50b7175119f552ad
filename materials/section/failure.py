"""Name the cause of a section's failure, from its state at the peak and just after it."""

from typing import NamedTuple

import numpy as np

from ...core.law import Floats
from .fields import cotangent, pull_of_shear, shear_shares
from .mcft_section import MCFTSection
from .tables import Tables


class SectionFailure(NamedTuple):
    mode: str
    description: str


_WIDE_CRACK = 0.4  # mm: about where stirrups yield

DESCRIPTIONS = {
    "shear_crack_slip": "the diagonal crack opens until its faces slip",
    "shear_stirrup_yield": "the stirrups yield across the diagonal crack",
    "shear_web_crushing": "the web crushes between the diagonal cracks",
    "shear_compression_zone": "the compression zone gives way at the tip of the diagonal crack",
    "shear_hinge": "the diagonal crack in the hinge opens and wears until its faces slide",
    "shear_bar_yield": "the longitudinal bars yield where the diagonal crack crosses them",
    "flexure_yield": "the bars yield, and then the concrete crushes",
    "flexure_bar_rupture": "the bars yield, and then break",
    "flexure_crushing": "the concrete crushes before the bars yield",
    "flexure_cracking": "the concrete cracks, with too little steel to take over",
    "anchorage": "the bars pull out before they yield",
}


def _named(mode: str) -> SectionFailure:
    return SectionFailure(mode, DESCRIPTIONS[mode])


def _broken_part(section: MCFTSection, p: Tables, peak: Tables, after: Tables) -> SectionFailure | None:
    for rows, before, now in ((p.bars, peak.bars, after.bars), (p.stirrups, peak.stirrups, after.stirrups)):
        for number in rows["part"][(now["damage"] > before["damage"]) & (now["area"] > 0)]:
            part = section.all_parts[int(number)]
            if part.limit != "yield":
                verb = "peels off the concrete" if part.limit == "debonding" else "breaks"
                return SectionFailure(part.limit, f"the added part {part.name!r} {verb}")
    return None


def _shear_form(p: Tables, peak: Tables, after: Tables) -> str:
    layer = p.strips["layer"].astype(int)
    strips, stretched = peak.strips, peak.layers["strain_x"][layer] > 0
    inclined = (strips["crack_width"] > 0) & (cotangent(peak) > 0.3)
    shares = shear_shares(p, peak)
    by_stirrups = abs(shares["stirrups"]) / max(
        sum(abs(shares[k]) for k in ("uncracked", "interlock", "stirrups")), 1e-9
    )

    working = np.isin(p.stirrups["layer"], layer[inclined]) & (peak.stirrups["area"] > 0)
    yielded = (
        working.any() and np.mean(peak.stirrups["stress"][working] >= 0.99 * p.stirrups["fy"][working]) >= 0.3
    )
    crushed = after.strips["shortening"] >= 0.9 * p.strips["peak_strain"]
    along = peak.layers["strain_x"][layer]
    outer = along < along.min() + 0.35 * np.ptp(along)  # not a web that prestress keeps compressed
    zone = outer & ~stretched & (strips["crack_width"] == 0) & (strips["minor_stress"] < 0)
    # Once a crack has slipped, all concrete cracks or crushes in the end. It is the cause only if it was near that.
    strained = strips["shortening"] >= 0.5 * p.strips["peak_strain"]
    stressed = strained | (strips["major_stress"] >= 0.9 * p.strips["cracking_stress"])
    lost = zone & stressed & ((after.strips["crack_width"] > 0) | crushed)
    if lost.sum() >= max(0.2 * zone.sum(), 2):
        return "shear_compression_zone"
    if yielded and by_stirrups > 0.3:
        return "shear_stirrup_yield"
    if (crushed & strained & inclined & (stretched | (strips["major_strain"] > 1e-3))).any():
        return "shear_web_crushing"
    return "shear_stirrup_yield" if by_stirrups > 0.5 else "shear_crack_slip"


def at_crack_tip(failure: SectionFailure, neighbour: MCFTSection, its_state: Floats) -> SectionFailure:
    """Crushing beside a load is a shear failure if a wide diagonal crack runs up to it from this neighbour."""
    state = neighbour.read(its_state)
    wide = (state.strips["crack_width"] > _WIDE_CRACK) & (cotangent(state) > 1)
    return _named("shear_compression_zone") if failure.mode == "flexure_crushing" and wide.any() else failure


def sliding_hinge(section: MCFTSection, earlier: Floats, later: Floats) -> SectionFailure | None:
    """The failure of a hinge that has slid on past its strength between two states."""
    if section.cover is None:
        return None
    before, now = (section.read(state).head["hinge_slip"][0] for state in (earlier, later))
    return _named("shear_hinge") if now > before else None


def diagnose(section: MCFTSection, at_peak: Floats, after_peak: Floats) -> SectionFailure:
    p, peak, after = section.tables, section.read(at_peak), section.read(after_peak)
    if broken := _broken_part(section, p, peak, after):
        return broken
    if slid := sliding_hinge(section, at_peak, after_peak):
        return slid
    if after.head["strut_damage"][0] > peak.head["strut_damage"][0]:
        return SectionFailure("shear_web_crushing", "the strut between a load and a support crushes")
    force = np.maximum(peak.bars["crack_stress"] * peak.bars["area"], 0)
    stress = np.maximum(peak.bars["crack_stress"], after.bars["crack_stress"])
    if force[(stress >= 0.98 * p.bars["cap"]) & (p.bars["cap"] < p.bars["fy"])].sum() > 0.25 * force.sum():
        return _named("anchorage")

    from_shear = pull_of_shear(p, peak)
    before, now, height = peak.head[0], after.head[0], section.shape.bottom
    sliding = abs(now["shear_strain"]) - abs(before["shear_strain"])
    bending = (abs(now["curvature"]) - abs(before["curvature"])) * height
    yielded = (stress >= 0.995 * p.bars["fy"]) & (peak.bars["crack_stress"] >= 0.98 * p.bars["fy"])
    nearly = force @ np.minimum(peak.bars["crack_stress"] / p.bars["fy"], 1) > 0.97 * force.sum()
    if force[yielded].sum() > 0.6 * force.sum() or (nearly and yielded.any()):
        if sliding > 0 and from_shear > (0.05 if sliding > 0.5 * bending else 0.1) * force.sum():
            return _named("shear_bar_yield")
        return _named("flexure_bar_rupture" if after.bars["damage"].any() else "flexure_yield")
    if sliding > 0.5 * max(bending, 0):
        return _named(_shear_form(p, peak, after))
    crushed = (after.strips["shortening"] >= 0.9 * p.strips["peak_strain"]).any()
    return _named("flexure_crushing" if crushed else "flexure_cracking")
