"""fib Model Code 2010, 7.3.3, at its three levels of approximation."""

import math
from typing import Annotated

from ...core.roots import root
from ...core.validation import Bounds, Force
from .. import truss_model
from ..calculation import CalculationSheet, NotApplicable, ShearResistance, hand_method
from ..section import Moment, Shear, ShearSection, Values


def crushing_shear(section: ShearSection, values: Values) -> float:
    """The most that the web carries, N: V_Rd,max at 45 degrees, with the highest k_eps, 0.65."""
    stress = 0.65 * min(math.cbrt(30 / section.fc), 1) * section.fc / truss_model.partial_factors(values)[0]
    return truss_model.strut_shear(section, 1.0, stress)


@hand_method
def mc2010_shear(
    section: ShearSection,
    *,
    shear: Shear,
    moment: Moment,
    axial_tension: Force = 0.0,
    level: Annotated[int, Bounds(at_least=1, at_most=3)] = 3,
    values: Values = "mean",
) -> ShearResistance:
    """Shear resistance by fib Model Code 2010, 7.3.3.

    It falls as the shear and the moment rise: `shear_capacity` finds where it equals the shear.

    Args:
        section: The cross-section, its materials and its reinforcement.
        shear: The shear force at the section, N, as an absolute value.
        moment: The bending moment at the section, N mm, as an absolute value.
        axial_tension: The axial force, N, negative in compression.
        level: The level of approximation, 1 to 3. Without the minimum stirrups, 2 is the highest.
        values: "mean" for strengths as given, or "design" for characteristic ones with the partial factors.
    """
    gamma_c, gamma_s = truss_model.partial_factors(values)
    reinforced = section.stirrup_stress >= 0.08 * math.sqrt(section.fc)
    level = level if reinforced else min(level, 2)
    sheet = CalculationSheet(f"fib Model Code 2010, level {'I' * int(level)}")
    truss_model.check_strength(sheet, section.fc, 12, 120)
    z = sheet.put("z", section.z, "mm", "0.9 d, unless given")
    lift = truss_model.put_tendon_shear(sheet, section)
    net = abs(shear - lift)
    bending = moment / z + axial_tension / 2
    strain = max(bending + net - truss_model.chord_prestress(section), 0) / (
        2 * truss_model.chord_stiffness(section)
    )
    if strain > 0.003:
        sheet.warn(f"eps_x = {strain:.4f} is held at the code's limit, 0.003: the tension chord has yielded.")
    equation = "(7.3-16) (M / z + V + N / 2 - P_chord) / (2 EA), from 0 to 0.003"
    strain = sheet.put("eps_x", min(strain, 0.003), "", equation)
    unit_force = min(math.sqrt(section.fc), 8) * z * section.width / gamma_c
    if reinforced:
        truss_model.check_spacing(sheet, section, min(0.75 * section.d, 500), "min(0.75 d, 500)")
        flattest = _flattest(sheet, level, strain, section.precompression - axial_tension)
        web = _Web(section, strain if level > 1 else None, gamma_c, gamma_s)
        theta, concrete = web.best_angle(flattest), 0.0
        if level == 3:
            k_v = max(0.4 / (1 + 1500 * strain) * (1 - net / web.struts(flattest)), 0)
            if web.resistance(flattest, k_v * unit_force) >= web.resistance(theta, 0):
                sheet.put("k_v", k_v, "", "0.4 / (1 + 1500 eps_x) (1 - V / V_Rd_max(theta_min)) >= 0")
                theta, concrete = flattest, k_v * unit_force
        force, governed_by = web.record(sheet, theta, concrete)
        added = 0.5 * (net + concrete) * (truss_model.cot(theta) - truss_model.cot(section.stirrup_angle))
    else:
        if section.stirrup_area:
            sheet.warn("The stirrups are below the minimum, 0.08 sqrt(fc) / fy, and are not counted.")
        force = _plain_factor(sheet, section, level, strain, axial_tension) * unit_force
        sheet.put("V_Rd_c", force, "kN", "(7.3-17) k_v min(sqrt(fc), 8) z bw / gamma_c")
        governed_by, added = "concrete", net
    equation = "M / z + N / 2 + the tension that shear adds"
    truss_model.check_tie(sheet, section, bending + added, equation, bars=1 / gamma_s, tendons=1 / gamma_s)
    equation = "min(V_Rd_c + V_Rd_s, V_Rd_max) + V_p" if reinforced else "V_Rd_c + V_p"
    return sheet.resistance(force + lift, equation, governed_by)


def _plain_factor(
    sheet: CalculationSheet, section: ShearSection, level: int, strain: float, tension: float
) -> float:
    if level == 1:
        small_aggregate = section.aggregate is not None and section.aggregate < 10
        if tension > 0 or section.fc > 70 or section.fy > 600 or small_aggregate:
            raise NotApplicable(
                "level = 1 needs fc <= 70 MPa, fy <= 600 MPa, aggregate >= 10 mm and no axial tension: "
                "use level 2"
            )
        return sheet.put("k_v", 180 / (1000 + 1.25 * section.z), "", "(7.3-19) 180 / (1000 + 1.25 z)")
    # In strong concrete the crack runs through the aggregate.
    aggregate = 0.0 if section.fc > 70 else section.needs("aggregate", "Model Code 2010")
    k_dg = sheet.put("k_dg", max(32 / (16 + aggregate), 0.75), "", "(7.3-20) 32 / (16 + dg) >= 0.75")
    k_v = 0.4 / (1 + 1500 * strain) * 1300 / (1000 + k_dg * section.z)
    return sheet.put("k_v", k_v, "", "(7.3-21) 0.4 / (1 + 1500 eps_x) 1300 / (1000 + k_dg z)")


def _flattest(sheet: CalculationSheet, level: int, strain: float, compression: float) -> float:
    if level > 1:
        return sheet.put("theta_min", min(20 + 10_000 * strain, 45), "deg", "20 + 10000 eps_x <= 45")
    # The code does not say how much compression is "significant"; none is credited.
    return sheet.put("theta_min", 40 if compression < 0 else 30, "deg", "30, or 40 under axial tension")


class _Web:
    """Stirrups and struts as functions of the strut angle. Level I has no strain."""

    def __init__(self, section: ShearSection, strain: float | None, gamma_c: float, gamma_s: float) -> None:
        self.section, self.strain, self.gamma_c, self.gamma_s = section, strain, gamma_c, gamma_s

    def efficiency(self, theta: float) -> float:
        brittleness = min(math.cbrt(30 / self.section.fc), 1)
        if self.strain is None:
            return 0.55 * brittleness
        principal = self.strain + (self.strain + 0.002) * truss_model.cot(theta) ** 2
        return min(1 / (1.2 + 55 * principal), 0.65) * brittleness

    def stirrups(self, theta: float) -> float:
        return truss_model.stirrup_shear(self.section, truss_model.cot(theta), self.section.z) / self.gamma_s

    def struts(self, theta: float) -> float:
        stress = self.efficiency(theta) * self.section.fc / self.gamma_c
        return truss_model.strut_shear(self.section, truss_model.cot(theta), stress)

    def resistance(self, theta: float, concrete: float) -> float:
        return min(concrete + self.stirrups(theta), self.struts(theta))

    def best_angle(self, flattest: float) -> float:
        def surplus(theta: float) -> float:
            return self.stirrups(theta) - self.struts(theta)

        if surplus(flattest) <= 0:
            return flattest
        return 45.0 if surplus(45) >= 0 else root(surplus, flattest, 45)

    def record(self, sheet: CalculationSheet, theta: float, concrete: float) -> tuple[float, str]:
        sheet.put("theta", theta, "deg", "the best angle from theta_min to 45")
        sheet.put("k_c", self.efficiency(theta), "", "k_eps min((30 / fc)^(1/3), 1)")
        sheet.put("V_Rd_c", concrete, "kN", "k_v min(sqrt(fc), 8) z bw / gamma_c, at level III and theta_min")
        equation = "(Asw / s) z f_ywd (cot(theta) + cot(alpha)) sin(alpha)"
        stirrups = sheet.put("V_Rd_s", self.stirrups(theta), "kN", equation)
        equation = "k_c f_cd bw z (cot(theta) + cot(alpha)) / (1 + cot(theta)^2)"
        struts = sheet.put("V_Rd_max", self.struts(theta), "kN", equation)
        crushes = struts < (concrete + stirrups) * (1 + 1e-9)
        return self.resistance(theta, concrete), "strut" if crushes else "stirrups"
