"""Beams with harped tendons, by Malinovskiy and Krivitskiy (2015). Equation numbers are the paper's."""

import math
from typing import Annotated, Literal

import numpy as np

from ...core.law import Floats
from ...core.roots import root
from ...core.validation import Bounds, Length
from .. import truss_model
from ..calculation import CalculationSheet, NotApplicable, ShearResistance, hand_method
from ..section import Moment, Shear, ShearSection, Values
from . import angle_tables as tables

PrestressAngle = Literal["mohr", "resultant", "none"]
_PEAK_STRAIN = 0.002


@hand_method
def harped_shear(
    section: ShearSection,
    *,
    shear: Shear,
    moment: Moment,
    prestress_angle: PrestressAngle = "mohr",
    crack_spacing: Length | None = None,
    tension_stiffening: Annotated[float, Bounds(at_least=100, at_most=1000)] | None = None,
    first_section: bool = False,
    values: Values = "mean",
) -> ShearResistance:
    """Shear resistance with harped tendons, after Malinovskiy and Krivitskiy (2015).

    It depends on the shear and the moment: `shear_capacity` finds where it equals the shear.

    Args:
        section: The cross-section, its materials and its reinforcement.
        shear: The shear force at the section, N, as an absolute value.
        moment: The bending moment at the section, N mm, as an absolute value.
        prestress_angle: How to find the angle beta, by which prestress flattens the crack. The paper gives no
            formula: "mohr" takes Mohr's circle at the centroid, "resultant" the slope of the tendons'
            resultant, and "none" 0.
        crack_spacing: The spacing of the diagonal cracks, mm.
        tension_stiffening: The factor K_t.
        first_section: Whether the section is d from a support. Without stirrups, it is then also checked as
            uncracked concrete.
        values: "mean" for strengths as given, or "design" for characteristic ones with the partial factors.
    """
    if not all(tendon.bonded for tendon in section.tendons):
        raise NotApplicable("a tendon is not bonded, and the method rests on bond: use another method")
    sheet = CalculationSheet(
        "Malinovskiy and Krivitskiy" + (", without the prestress angle" if prestress_angle == "none" else "")
    )
    gamma_c, gamma_s = truss_model.partial_factors(values)
    truss_model.check_strength(sheet, section.fc, 12, 60)
    aggregate = section.needs("aggregate", "the harped-tendon method")
    web = section.width * sheet.put("z", section.z, "mm", "0.9 d, unless given")
    lift = truss_model.put_tendon_shear(sheet, section)
    net = abs(shear - lift)
    ratio = sheet.put("tau_over_fc", net / web / (section.fc / gamma_c), "", "(V - V_p) / (bw z fc)")
    beta = _prestress_angle(sheet, section, prestress_angle)
    reinforced = section.stirrup_stress >= 0.083 * math.sqrt(section.fc)
    if reinforced:
        angles = tables.row_with_stirrups(ratio)
    else:
        spacing = sheet.put("S_xe", 35 * section.z / (16 + aggregate), "mm", "35 z / (16 + a)")
        angles = tables.row_without_stirrups(spacing)
        sheet.warn("Without the minimum stirrups the method overrates tested beams: do not rely on it alone.")
    psi, theta, eps_x = _angles(sheet, section, net, moment, beta, angles, table=1 if reinforced else 2)
    eps_1, crushing = _principal_strain(sheet, ratio, psi, theta, eps_x)

    if crack_spacing is None:
        crack_spacing = _crack_spacing(sheet, section, reinforced=reinforced)
    width = sheet.put("w", eps_1 * crack_spacing, "mm", f"eps_1 S, with S = {crack_spacing:.0f} mm")
    k_t = tension_stiffening or (200 if reinforced and section.height < 1000 else 500)
    sheet.put("K_t", k_t, "", "unless given, 200; 500 if h >= 1000 mm or without the minimum stirrups")
    fct = section.tensile_strength * (0.7 if values == "design" else 1)
    average = sheet.put(
        "sigma_1_bond", fct / (1 + math.sqrt(k_t * eps_1)), "MPa", "(3) fct / (1 + sqrt(K_t eps_1))"
    )
    interlock = 0.18 * math.sqrt(section.fc) / (0.3 + 24 * width / (aggregate + 16))
    sheet.put("v_ci", interlock, "MPa", "(4) 0.18 sqrt(fc) / (0.3 + 24 w / (a + 16))")
    cot_theta = truss_model.cot(theta)
    tension = sheet.put(
        "sigma_1", min(average, interlock / cot_theta), "MPa", "min(sigma_1_bond, v_ci tan(theta))"
    )
    concrete = sheet.put(
        "V_c", tension * web * cot_theta / gamma_c, "kN", "(1) sigma_1 bw z cot(theta) / gamma_c"
    )
    stirrups = truss_model.stirrup_shear(section, cot_theta, section.z) / gamma_s
    sheet.put("V_sw", stirrups, "kN", "(1) (Asw / s) f_ywd z cot(theta)")
    truss_model.check_spacing(sheet, section, 0.75 * section.d, "0.75 d")
    struts = min(crushing, tables.STRESS_RATIOS[-1]) * section.fc / gamma_c * web
    sheet.put("V_strut", struts, "kN", "the highest shear for which (8) has a root, at most 0.25 fc bw z")
    limits = {"stirrups" if stirrups else "concrete": concrete + stirrups, "strut": struts}
    if first_section and not section.stirrup_area:
        uncracked = sheet.put(
            "V_45", fct * web / gamma_c, "kN", "our closure: (1) with sigma_1 = fct at 45 deg"
        )
        limits["concrete"] = min(concrete, uncracked)
    chord = moment / section.z + (net - 0.5 * min(stirrups, net)) * cot_theta
    equation = "M / z + (V - V_p - V_sw / 2) cot(theta)"
    truss_model.check_tie(sheet, section, chord, equation, bars=1 / gamma_s, tendons=1 / gamma_s)
    governed_by = min(limits, key=limits.__getitem__)
    return sheet.resistance(limits[governed_by] + lift, "(1) min(V_c + V_sw, V_strut) + V_p", governed_by)


def _prestress_angle(sheet: CalculationSheet, section: ShearSection, rule: PrestressAngle) -> float:
    if rule == "none" or not section.precompression:
        return sheet.put("beta", 0.0, "deg", "no prestress angle")
    if rule == "resultant":
        beta = math.atan(section.tendon_shear / section.precompression)
        return sheet.put("beta", math.degrees(beta), "deg", "our closure: atan(V_p / P)")
    sigma = sheet.put("sigma_p", section.precompression / section.area, "MPa", "P / Ac")
    tau = sheet.put("tau_p", section.tendon_shear / section.shear_area, "MPa", "V_p S / (I bw)")
    beta = 0.5 * math.atan(2 * tau / sigma)
    return sheet.put("beta", math.degrees(beta), "deg", "our closure: 0.5 atan(2 tau_p / sigma_p)")


def _angles(
    sheet: CalculationSheet,
    section: ShearSection,
    net: float,
    moment: float,
    beta: float,
    angles: Floats,
    *,
    table: int,
) -> tuple[float, float, float]:
    """The table's angle, the crack's angle and the mid-depth strain, which depend on one another."""
    prestress, steel = truss_model.chord_prestress(section), truss_model.chord_stiffness(section)
    below = section.Ec * section.tension_half_area
    above = section.Ec * section.area - below
    top_steel = sum(
        max(1 - truss_model.tension_share(section, t.depth), 0) * t.modulus * t.area for t in section.tendons
    )

    def crack(psi: float) -> float:
        return min(max(psi - beta, tables.FLATTEST), tables.STEEPEST)

    def chords(psi: float) -> tuple[float, float]:
        pull = 0.5 * net * truss_model.cot(crack(psi))
        tension = moment / section.z + pull - prestress
        compression = moment / section.z - pull + section.precompression - prestress
        # A cracked top chord is taken to be as stiff as the bottom one, if it holds less known steel.
        top = above if compression > 0 else max(top_steel, steel)
        return tension / (steel if tension > 0 else steel + below), compression / top

    def mismatch(psi: float) -> float:
        eps_t, eps_c = chords(psi)
        return psi - float(np.interp((eps_t - eps_c) / 2, tables.STRAINS, angles))

    psi = root(mismatch, tables.FLATTEST - 1, tables.STEEPEST + 1)
    eps_t, eps_c = chords(psi)
    tables.check_strain((eps_t - eps_c) / 2)
    sheet.put("eps_t", eps_t, "", "(10) (M / z + 0.5 (V - V_p) cot(theta) - P_t) / EA")
    sheet.put(
        "eps_c", eps_c, "", "(10) (M / z - 0.5 (V - V_p) cot(theta) + P_c) / EA, positive in compression"
    )
    eps_x = sheet.put("eps_x", (eps_t - eps_c) / 2, "", "(9) (eps_t - eps_c) / 2")
    sheet.put("psi", psi, "deg", f"theta + beta, from Table {table}")
    if crack(psi) != psi - beta:
        sheet.warn(f"theta = {psi - beta:.1f} deg is held at {crack(psi):g} deg, the tables' extreme.")
    return psi, sheet.put("theta", crack(psi), "deg", "psi - beta"), eps_x


def _principal_strain(
    sheet: CalculationSheet, ratio: float, psi: float, theta: float, eps_x: float
) -> tuple[float, float]:
    """eps_1, and the tau / fc that crushes the struts.

    With r = -eps_2 / 0.002, (7) and (8) are one quadratic: 2 r - r^2 = load (a + b r).
    """
    eps_x = max(eps_x, float(tables.STRAINS[0]))
    square = truss_model.cot(theta) ** 2
    a, b = 0.8 + 170 * eps_x * (1 + square), 170 * _PEAK_STRAIN * square
    per_ratio = truss_model.cot(psi) + 1 / truss_model.cot(psi)
    peak = (math.sqrt(a * a + 2 * a * b) - a) / b
    peak_load = (2 * peak - peak**2) / (a + b * peak)
    load = min(ratio * per_ratio, peak_load)
    half = 1 - load * b / 2
    eps_2 = -_PEAK_STRAIN * (half - math.sqrt(max(half**2 - load * a, 0)))
    equation = "(8) -0.002 (1 - sqrt(1 - (tau / fc) (cot(psi) + tan(psi)) (0.8 + 170 eps_1)))"
    sheet.put("eps_2", eps_2, "", equation)
    eps_1 = max(eps_x + (eps_x - eps_2) * square, 0)
    return sheet.put("eps_1", eps_1, "", "(7) eps_x + (eps_x - eps_2) cot(theta)^2"), peak_load / per_ratio


def _crack_spacing(sheet: CalculationSheet, section: ShearSection, *, reinforced: bool) -> float:
    if reinforced:
        return sheet.put(
            "S", 300, "mm", "assumed, as in Table 1: (6) needs an S_min that the paper only cites"
        )
    k = truss_model.chord_stiffness(section) / (section.Ec * section.width * section.d)
    x = sheet.put("x", section.d * (math.sqrt(k * k + 2 * k) - k), "mm", "cracked elastic neutral axis")
    return sheet.put("S", 0.7 * (section.d - x), "mm", "(5) 0.7 (d - x)")
