"""Bending resistance by the rectangular stress block, to show whether shear matters at all."""

from ...core.roots import root
from ...core.validation import Force
from .. import truss_model
from ..calculation import Calculation, CalculationSheet, NotApplicable, hand_method
from ..section import ShearSection, Values


@hand_method
def bending_resistance(
    section: ShearSection, *, axial_tension: Force = 0.0, values: Values = "mean"
) -> Calculation:
    """`M_R_kNm` by the stress block of EN 1992-1-1, 3.1.7, with elastic-plastic steel.

    Compression bars and hardening are left out. A tendon without bond keeps its force.

    Args:
        section: The cross-section, its materials and its reinforcement.
        axial_tension: The axial force, N, negative in compression.
        values: "mean" for strengths as given, or "design" for characteristic ones with the partial factors.
    """
    sheet = CalculationSheet("Bending: rectangular stress block")
    gamma_c, gamma_s = truss_model.partial_factors(values)
    truss_model.check_strength(sheet, section.fc, 12, 90)
    excess = min(max(section.fc - 50, 0), 40)
    depth_ratio = sheet.put("lambda", 0.8 - excess / 400, "", "(3.19), (3.20)")
    stress = sheet.put("eta_f_cd", (1 - excess / 200) * section.fc / gamma_c, "MPa", "(3.21), (3.22)")
    ultimate = 0.0026 + 0.035 * (0.4 - excess / 100) ** 4 if excess else 0.0035
    sheet.put("eps_cu", ultimate, "", "Table 3.1")

    def steel(x: float) -> list[tuple[float, float]]:
        """The force and depth of the bars and of each tendon, with the neutral axis at x."""

        def force(start: float, stiffness: float, strength: float, depth: float) -> float:
            elastic = start + stiffness * ultimate * (depth - x) / x
            return max(min(elastic, strength / gamma_s), -strength / gamma_s)

        area = section.bar_area
        forces = [(force(0, section.steel_modulus * area, section.fy * area, section.depth), section.depth)]
        for t in section.tendons:
            bonded = force(t.horizontal, t.modulus * t.area, t.fpy * t.area, t.depth)
            forces.append((bonded if t.bonded else t.horizontal, t.depth))
        return forces

    def surplus(x: float) -> float:
        block = stress * section.integral(0, above=depth_ratio * x)
        return block + axial_tension - sum(force for force, _ in steel(x))

    deepest = section.height / depth_ratio
    if surplus(deepest) <= 0 or surplus(1e-12 * deepest) >= 0:
        raise NotApplicable("the axial force, with any prestress, exhausts the section by itself: lower it")
    x = sheet.put(
        "x",
        root(surplus, 1e-12 * deepest, deepest),
        "mm",
        "where the block balances the steel",
    )
    forces = steel(x)
    sheet.put("F_s", sum(force for force, _ in forces), "kN", "bars and tendons, from plane sections")
    moment = sum(force * depth for force, depth in forces) - stress * section.integral(
        1, above=depth_ratio * x
    )
    sheet.put("M_R", max(moment - axial_tension * section.centroid, 0), "kNm", "about the centroid")
    return sheet.calculation()
