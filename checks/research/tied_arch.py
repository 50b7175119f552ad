"""A cracked beam without stirrups as a tied arch, whose crown fails under compression with shear."""

import math
from typing import Literal

from ...core.roots import root
from ...core.validation import Length
from ..calculation import CalculationSheet, NotApplicable, ShearResistance, hand_method
from ..section import ShearSection

Criterion = Literal["mohr-coulomb", "geniev", "bresler-pister"]
_EQUATIONS = {
    "mohr-coulomb": "tau^2 = (Rb - sigma) (Rbt + sigma) Rb Rbt / (Rb + Rbt)^2",
    "geniev": "tau^2 = (Rb - sigma) (Rbt + sigma) / 3",
    "bresler-pister": "(tau / Rb)^2 = 0.01 (0.62 + 7.86 sigma / Rb - 8.46 (sigma / Rb)^2)",
}


def shear_strength(sigma: float, rb: float, rbt: float, criterion: Criterion = "mohr-coulomb") -> float:
    """The shear stress that concrete bears together with the compression `sigma`."""
    if criterion == "bresler-pister":
        square = 0.01 * (0.62 * rb**2 + 7.86 * sigma * rb - 8.46 * sigma**2)
    else:
        square = (
            (rb - sigma) * (rbt + sigma) * (1 / 3 if criterion == "geniev" else rb * rbt / (rb + rbt) ** 2)
        )
    return math.sqrt(max(square, 0))


def cracking_stress(section: ShearSection) -> float:
    """Rbt as a cracking stress in a beam. Eurocode's higher f_ctm fitted tested beams worse."""
    return section.fct or 0.45 * math.pow(section.fc, 0.4)


def check_scope(sheet: CalculationSheet, section: ShearSection, shear_span: float) -> None:
    """The limits that the two mechanical models share: a slender beam, not prestressed."""
    slenderness = sheet.put("a_over_h0", shear_span / section.d, "", "shear span over effective depth")
    if section.tendons:
        raise NotApplicable("the section has tendons, and the model has no prestress: use another method")
    if slenderness < 2:
        raise NotApplicable(
            f"the shear span is {slenderness:.2f} d, and below 2 d a direct strut carries the load: "
            "use a strut-and-tie model"
        )
    if slenderness < 2.5:
        sheet.warn(f"The shear span is {slenderness:.2f} d; below 2.5 d the model underrates a beam.")
    if section.flange[0]:
        sheet.warn("The model is for rectangles: the flange is left out.")
    if section.d > 400 and not section.stirrup_area:
        sheet.warn(f"The model overrates deep members without stirrups (h0 = {section.d:.0f} mm).")


@hand_method
def tied_arch_shear(
    section: ShearSection, *, shear_span: Length, criterion: Criterion = "mohr-coulomb"
) -> ShearResistance:
    """Mean shear strength of a beam without stirrups under a point load, as a tied arch.

    Args:
        section: The cross-section, its materials and its reinforcement.
        shear_span: The distance from the support to the point load, mm.
        criterion: The failure criterion of the compression zone. The source's is not known.
    """
    if section.stirrup_area:
        raise NotApplicable("the section has stirrups, and the tied arch has none: use the three-block model")
    sheet = CalculationSheet("Tied arch (our closure)")
    check_scope(sheet, section, shear_span)
    h0, rb = section.d, section.fc
    rbt = sheet.put("R_bt", cracking_stress(section), "MPa", "0.45 fc^0.4, unless given")
    k = section.steel_modulus / section.Ec * section.bar_area / (section.width * h0)
    sheet.put("k", k, "", "(Es / Eb) As / (b h0)")
    x = sheet.put("x", h0 / 2 * (math.sqrt(k * k + 4 * k) - k), "mm", "(h0 / 2) (sqrt(k^2 + 4 k) - k)")
    slope = sheet.put("z", h0 - x / 2, "mm", "h0 - x / 2") / shear_span
    crown = section.width * x
    sigma = root(lambda s: slope * s - shear_strength(s, rb, rbt, criterion), 0, 1.01 * rb)
    sheet.put("sigma", sigma, "MPa", f"where tau / sigma = z / a meets {_EQUATIONS[criterion]}")
    arch = crown * sheet.put("tau", slope * sigma, "MPa", "sigma z / a")
    sheet.put("sigma_s", sigma * crown / section.bar_area, "MPa", "sigma b x / As")
    tie = sheet.put("Q_tie", section.bar_area * section.fy * slope, "kN", "As fy z / a")
    return sheet.resistance(
        min(arch, tie), "min(tau b x, Q_tie)", "tie" if tie < arch else "compression zone"
    )
