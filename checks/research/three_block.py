"""The three-block model of Zalesov and Klimov, closed so that it can be solved.

The link forces are the published ones. The equilibrium and deformation equations are lost, so these are ours:

- The crack, of projection C, rises at 45 degrees from the bars, then runs level to its tip, x below the load.
- The block on the support side turns about the tip by phi; the lower block does not turn.
- The concrete above the tip and the bars both deform over the length C, as in the tied arch.
- The turn opens and slips the steep leg, where Walraven's two-phase law gives the interlock.
- The beam fails when the concrete above the tip meets the Mohr-Coulomb criterion, on the weakest crack.
"""

import dataclasses
import math

import numpy as np

from ...core.roots import root
from ...core.validation import Length
from ...materials.interlock.laws import CYLINDER_PER_CUBE, fracture_factor
from ...materials.interlock.two_phase import matrix_strength, two_phase
from .. import truss_model
from ..calculation import CalculationSheet, NotApplicable, ShearResistance, hand_method
from ..codes.flexure import bending_resistance
from ..section import ShearSection
from .tied_arch import check_scope, cracking_stress, shear_strength

_GAUSS = [
    (float(1 + point) / 2, float(weight) / 2)
    for point, weight in zip(*np.polynomial.legendre.leggauss(3), strict=True)
]
_TRIAL_CRACKS = 5


@dataclasses.dataclass(frozen=True)
class _Force:
    """What a link does to the block: a pull towards the span, a downward force, a moment about the tip."""

    pull: float
    shear: float
    moment: float


def dowel(
    *, reserve: float, rotation: float, projection: float, diameter: float, modulus: float
) -> tuple[float, float]:
    """The bent length of the bars and their kink, when `reserve` (MPa) is left below yield."""
    offset = rotation * projection
    length = 0.5 * math.sqrt(3 * diameter * modulus * offset / reserve) if reserve else math.inf
    return length, 1.5 * offset / length


class _Block:
    """The support-side block, with the stress sigma over the depth x above the tip."""

    def __init__(self, section: ShearSection, projection: float, sigma: float, x: float) -> None:
        self.section, self.projection, self.sigma, self.x = section, projection, sigma, x
        self.rise = section.d - x
        self.rotation = sigma / section.Ec * projection / x
        self.compression = sigma * section.width * x
        self.bar_stress = min(section.steel_modulus * self.rotation * self.rise / projection, section.fy)
        self.slip = self.rotation * (projection - self.rise) / math.sqrt(2)
        self.links = self.bars, self.stirrups, self.interlock = (
            self._bars(),
            self._stirrups(),
            self._interlock(),
        )

    def _bars(self) -> _Force:
        section = self.section
        kink = 0.0
        if section.bar_diameter:
            _, kink = dowel(
                reserve=section.fy - self.bar_stress,
                rotation=self.rotation,
                projection=self.projection,
                diameter=section.bar_diameter,
                modulus=section.steel_modulus,
            )
        return self._tension(section.bar_area * self.bar_stress, kink, reach=1.0)

    def _stirrups(self) -> _Force:
        angle = self.section.stirrup_angle
        crossing = self.section.stirrup_flow * (self.projection + self.rise * truss_model.cot(angle))
        return self._tension(crossing, math.radians(angle) + self.rotation, reach=0.5)

    def _tension(self, force: float, slope: float, *, reach: float) -> _Force:
        """A force that acts `reach` of the way from the tip to the foot of the crack."""
        pull, shear = force * math.cos(slope), force * math.sin(slope)
        return _Force(pull, shear, reach * (pull * self.rise + shear * self.projection))

    def _interlock(self) -> _Force:
        section = self.section
        aggregate = section.needs("aggregate", "the three-block model")
        strength = fracture_factor(section.fc) * matrix_strength(section.fc / CYLINDER_PER_CUBE)
        pull = shear = moment = 0.0
        for position, weight in _GAUSS:
            opening = self.slip + self.rotation * math.sqrt(2) * self.rise * position
            tau, pressure = two_phase(opening, self.slip, aggregate, strength)
            area = weight * section.width * self.rise
            pull -= (tau + pressure) * area
            shear += (tau - pressure) * area
            moment += (tau * self.slip - pressure * opening) / self.rotation * area * math.sqrt(2)
        return _Force(pull, shear, moment)

    def reaction(self, span: float) -> float:
        return (self.compression * self.x / 2 + sum(link.moment for link in self.links)) / span

    def crown_shear(self, span: float) -> float:
        return self.reaction(span) - sum(link.shear for link in self.links)


def _balanced(section: ShearSection, projection: float, sigma: float) -> _Block:
    def surplus(x: float) -> float:
        block = _Block(section, projection, sigma, x)
        return block.compression - sum(link.pull for link in block.links)

    # Under a low stress, inclined stirrups at yield can pull more than the whole depth returns.
    x = 0.999 * section.d
    if surplus(x) > 0:
        while surplus(x / 2) > 0:
            x /= 2
            if x < 1e-6 * section.d:
                raise NotApplicable(
                    f"bar_area = {section.bar_area:g} is too little to tie the blocks: add bars"
                )
        x = root(surplus, x / 2, x, rtol=1e-7)
    return _Block(section, projection, sigma, x)


def _at_failure(section: ShearSection, projection: float, span: float) -> _Block:
    rbt = cracking_stress(section)

    def excess(sigma: float) -> float:
        block = _balanced(section, projection, sigma)
        tau = block.crown_shear(span) / (section.width * block.x)
        return tau - shear_strength(sigma, section.fc, rbt)

    sigma = section.fc
    if excess(sigma) > 0:
        while excess(sigma / 2) > 0:
            sigma /= 2
        sigma = root(excess, sigma / 2, sigma, rtol=1e-6)
    return _balanced(section, projection, sigma)


@hand_method
def three_block_shear(section: ShearSection, *, shear_span: Length) -> ShearResistance:
    """Mean shear strength under a point load, by Zalesov and Klimov's three-block model.

    docs/hand-theory.md gives the assumptions with which we complete it.

    Args:
        section: The cross-section, its materials and its reinforcement.
        shear_span: The distance from the support to the point load, mm.
    """
    sheet = CalculationSheet("Three-block model (our closure)")
    check_scope(sheet, section, shear_span)
    sheet.warn("With our closure the model overrates tested beams on average: do not rely on it alone.")
    truss_model.check_spacing(sheet, section, section.d, "h0")
    trials = np.linspace(section.d, 2 * section.d, _TRIAL_CRACKS).tolist()
    block = min((_at_failure(section, c, shear_span) for c in trials), key=lambda b: b.reaction(shear_span))
    sheet.put("R_bt", cracking_stress(section), "MPa", "0.45 fc^0.4, unless given")
    sheet.put("C", block.projection, "mm", "the weakest of five projections from h0 to 2 h0")
    sheet.put("x", block.x, "mm", "from horizontal equilibrium")
    sheet.put("sigma", block.sigma, "MPa", "above the tip, where it meets the Mohr-Coulomb criterion")
    sheet.put("phi", block.rotation, "rad", "(sigma / Eb) C / x")
    sheet.put("sigma_s", block.bar_stress, "MPa", "Es phi (h0 - x) / C <= fy")
    sheet.put("slip", block.slip, "mm", "phi (C - h0 + x) / sqrt(2)")
    sheet.put("N_b", block.compression, "kN", "sigma b x")
    sheet.put("N_s", block.bars.pull, "kN", "As sigma_s cos(t), t = sqrt(3 (fy - sigma_s) phi C / (ds Es))")
    sheet.put("N_sw", block.stirrups.pull, "kN", "the stirrups' horizontal component")
    sheet.put("N_interlock", block.interlock.pull, "kN", "two-phase law on the steep leg")
    sheet.put("Q_b", block.crown_shear(shear_span), "kN", "from vertical equilibrium")
    sheet.put("Q_s", block.bars.shear, "kN", "As sigma_s sin(t); left out if the bars have no diameter")
    sheet.put("Q_sw", block.stirrups.shear, "kN", "(Asw / s) fyw (C + (h0 - x) cot(alpha)) sin(alpha + phi)")
    sheet.put("Q_interlock", block.interlock.shear, "kN", "two-phase law on the steep leg")
    bending = 1e6 * bending_resistance(section)["M_R_kNm"] / shear_span
    crushing = truss_model.strut_shear(section, 1.0, 0.6 * (1 - section.fc / 250) * section.fc)
    limits = {
        "compression zone": sheet.put("Q", block.reaction(shear_span), "kN", "from moments about the tip"),
        "tie": sheet.put("Q_bending", bending, "kN", "M_R / a"),
        "strut": sheet.put("Q_strut", crushing, "kN", "Eurocode 2's struts at 45 deg"),
    }
    governed_by = min(limits, key=limits.__getitem__)
    return sheet.resistance(limits[governed_by], "min(Q, Q_bending, Q_strut)", governed_by)
