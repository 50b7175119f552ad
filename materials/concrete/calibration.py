"""Every empirical constant of the concrete, with its meaning and its origin.

To add one, declare it here and give it a row in docs/constants.md. Python reads it from `concrete.calibration`.
Compiled code reads it from the parameter record that `packed` names, so a new value needs no compilation.
"""

# One line for each constant, as in a table, with the signs of its formula.
# ruff: noqa: E501, RUF001

import dataclasses
import math
from typing import Any, Literal, NamedTuple

from ...core.validation import Bounds, Validated

Origin = Literal["published", "fitted", "chosen", "numerical"]
PackedIn = Literal["concrete", "section"]


class Constant(NamedTuple):
    """How one constant is declared."""

    value: float
    origin: Origin
    meaning: str
    bounds: Bounds
    packed: PackedIn | None


def _constant(
    value: float, origin: Origin, meaning: str, *, most: float = math.inf, packed: PackedIn | None = None
) -> Any:
    bounds = Bounds(above=0, at_most=most if most < math.inf else None)
    return dataclasses.field(
        default=value, metadata={"constant": Constant(value, origin, meaning, bounds, packed)}
    )


class Calibration(Validated):
    """The constants of the concrete's laws, in MPa and mm. docs/constants.md lists them.

    Give only those that are to differ: ``Concrete(fc=30, calibration=Calibration(web_middle=0.5))``.
    """

    # fmt: off
    # Compression: Collins and Mitchell (1991); Hognestad (1951); Vecchio and Collins (1986)
    modulus_factor: float = _constant(3320.0, "published", "E = this × √fc + `modulus_base`")
    modulus_base: float = _constant(6900.0, "published", "MPa, in E")
    popovics_base: float = _constant(0.8, "published", "Popovics's n = this + fc / `popovics_strength`")
    popovics_strength: float = _constant(17.0, "published", "MPa, in n")
    decay_base: float = _constant(0.67, "published", "Past the peak, n is multiplied by this + fc / `decay_strength`")
    decay_strength: float = _constant(62.0, "published", "MPa, in that factor")
    hognestad_peak_strain: float = _constant(0.002, "published", "The strain at the peak of the parabola")
    softening_base: float = _constant(0.8, "published", "Cracks divide the compression by this + `softening_slope` × ε1", most=1, packed="concrete")
    softening_slope: float = _constant(170.0, "published", "In that divisor", packed="concrete")
    plastic_share: float = _constant(0.5, "chosen", "The share of the inelastic shortening that stays, near Karsan and Jirsa's curve", most=1, packed="concrete")

    # Tension: Bentz (2000); fib Model Code 2010, eq. 5.1-9; Collins and Mitchell (1991)
    cracking_factor: float = _constant(0.45, "published", "f_cr = this × fc^`cracking_exponent`")
    cracking_exponent: float = _constant(0.4, "published", "In f_cr")
    brittle_strength: float = _constant(40.0, "fitted", "MPa: stronger concrete cracks at no higher a stress")
    weak_strength: float = _constant(20.0, "fitted", "MPa: in weaker concrete f_cr falls with fc^`weak_exponent`")
    weak_exponent: float = _constant(0.667, "published", "That of the tensile strength in EN 1992-1-1")
    fracture_energy_factor: float = _constant(0.073, "published", "The fracture energy in N/mm is this × fc^`fracture_energy_exponent`")
    fracture_energy_exponent: float = _constant(0.18, "published", "In the fracture energy")
    cohesion_strains: float = _constant(5.0, "numerical", "Between close cracks, cohesion falls by a factor of e over so many cracking strains; no solver can follow a sudden drop")
    tension_stiffening: float = _constant(500.0, "published", "K in a membrane")

    # Interlock: Vecchio and Collins (1986), as Collins and Mitchell (1991) round it; CSA A23.3
    interlock_factor: float = _constant(0.18, "published", "v_ci = this × √fc / (`interlock_base` + `interlock_width_factor` × w / (a + `interlock_aggregate`))")
    interlock_base: float = _constant(0.3, "published", "In v_ci", packed="concrete")
    interlock_width_factor: float = _constant(24.0, "published", "In v_ci", packed="concrete")
    interlock_aggregate: float = _constant(16.0, "published", "mm, in v_ci", packed="concrete")
    interlock_root_limit: float = _constant(8.0, "published", "The most that √fc counts for in v_ci")
    aggregate_fracture_start: float = _constant(60.0, "published", "MPa: cracks start to run through the aggregate")
    aggregate_fracture_range: float = _constant(10.0, "published", "MPa more, and all of them do")
    unbroken_aggregate: float = _constant(0.8, "chosen", "The share of the aggregate size that then still interlocks", most=1)

    # Crack control in a section. c is the distance from the middle of the web to the bars in tension.
    bond_constant: float = _constant(0.0635, "fitted", "1/mm: K in a section is this × c (1 + (c / `bond_reach`)²) / ρ")
    bond_reach: float = _constant(780.0, "fitted", "mm: the c at which K has doubled")
    bar_spacing_ratio: float = _constant(0.85, "fitted", "The spacing of cracks along the beam, over c")
    web_middle: float = _constant(0.57, "chosen", "The depth from which c is measured, over h", most=1)
    least_bar_distance: float = _constant(0.15, "chosen", "The least c of a bar, over h")
    nearest_bars_power: float = _constant(2.0, "chosen", "The section's c is the mean over the bars' areas of c to minus this power", most=20)
    least_stiffening: float = _constant(100.0, "chosen", "The least K: half that of the original MCFT")
    most_stiffening: float = _constant(100_000.0, "chosen", "The largest K, and that without bars")
    tension_bars_start: float = _constant(0.4, "chosen", "The depth, over h, from which bars start to count in ρ", most=1)
    tension_bars_range: float = _constant(0.2, "chosen", "So much deeper, over h, they count in full")
    first_crack_spacing: float = _constant(0.5, "chosen", "The spacing, over h, of the cracks that use up the fracture energy")
    least_stirrups: float = _constant(0.06, "published", "Stirrups control cracks in full from ρ fy = this × √fc (CSA A23.3)")
    plain_web_cracks: float = _constant(0.1, "chosen", "h over the spacing of cracks across a web without stirrups")

    # The shear strain over the depth of a section
    localisation_limit: float = _constant(1.0, "chosen", "No layer's shear compliance passes this × the mean of the cracked ones, since one crack crosses many layers", packed="section")
    shedding: float = _constant(1.3, "chosen", "A layer's compliance is at most its largest shear strain over this × the flow that it should carry", packed="section")
    bond_zone: float = _constant(0.4, "chosen", "A bar gains its force from a depth of concrete of this × h, or of twice its cover if that is less")
    intact_compliance_share: float = _constant(0.985, "numerical", "The share of an intact layer's compliance that follows the shear force", most=1, packed="section")
    profile_lead: float = _constant(1.5, "chosen", "The layers catch up with the profile while the section slides on by this share", packed="section")
    least_modulus: float = _constant(1e-5, "numerical", "The least modulus of a layer in that profile, over the elastic one", most=1, packed="section")

    # Whole beams
    strut_reach: float = _constant(0.5, "chosen", "The share of a direct strut falls to nothing at this × h from a load or a support")
    strut_efficiency: float = _constant(0.41, "fitted", "That strut crushes at this × fc, times (`cracked_strut_strength` / fc)^(1/3) if that is less, plus the stirrups' ρ fy", most=1)
    tied_strut_efficiency: float = _constant(0.85, "chosen", "The most that stirrups raise that factor to", most=1)
    clamping_factor: float = _constant(0.47, "fitted", "At x from a force, the clamping is this × (h / (x + `clamping_offset` × h)), less its value at `clamping_reach`")
    clamping_offset: float = _constant(0.15, "published", "In the clamping (Acevedo, Bentz and Collins, 2009, from memory)")
    clamping_reach: float = _constant(1.1, "fitted", "The clamping ends at this × h from the force")
    most_clamping: float = _constant(0.45, "fitted", "The most that the pressure across the depth is, over the shear stress", most=5)
    hinge_length: float = _constant(0.2, "chosen", "A plastic hinge reaches this × h to each side of a load or a support")
    lever_arm: float = _constant(0.9, "published", "z over d, in the checks of anchorage and of joints (Eurocode 2)", most=1)
    negligible_shear_share: float = _constant(0.05, "numerical", "A section is only bent if a smaller share of its shear crosses cracks", most=1)
    negligible_shear: float = _constant(0.02, "numerical", "That share fades out where the shear is under this share of the beam's largest", most=1)

    # Columns: Mander, Priestley and Park (1988); Priestley, Seible and Calvi (1996)
    bauschinger_loss: float = _constant(0.9, "chosen", "After much yielding, a main bar yields the other way this × fy sooner", most=1)
    bauschinger_reach: float = _constant(2.5, "chosen", "That loss fades by a factor of e over so many yield strains of flow")
    probable_strength: float = _constant(1.25, "chosen", "fu / fy of a column's bars that give no `fu`: the probable stress that ACI 318 takes for the shear in a hinge")
    tie_effectiveness: float = _constant(0.7, "chosen", "The share of a rectangular core that its ties confine, in their own plane", most=1)
    confinable_strength: float = _constant(40.0, "chosen", "MPa: stronger concrete gains only this over fc of Mander's strength, as Razvi and Saatcioglu (1999) scale the strain")
    hoop_toughness: float = _constant(1.4, "published", "Hoops break when the core has shortened by 0.004 + this × ρ fy ε_su / f_cc")
    yield_curvature: float = _constant(2.1, "published", "A hinge yields at a curvature of this × the bars' yield strain over h")
    column_strut_reach: float = _constant(2.0, "fitted", "`strut_reach` in a member that has a cover, and so hinges")
    hinge_crack_spacing: float = _constant(40.0, "fitted", "mm: the width of a hinge's diagonal crack, over the strain at its axis")
    hinge_interlock: float = _constant(0.62, "fitted", "The share of a hinge's uncrushed area on which v_ci acts")
    hinge_truss: float = _constant(2.0, "fitted", "The length over which that crack crosses stirrups, over the depth of their core")
    hinge_wear: float = _constant(0.025, "fitted", "Wear adds this × h × the sum of all plastic curvature to the strain that opens the crack")
    hinge_crushing: float = _constant(2.0, "chosen", "Concrete has lost its interlock so many times its peak strain past that strain")
    biaxial_shear_start: float = _constant(0.6, "chosen", "The share of a rough shear strength from which shears along both axes weaken each other")
    biaxial_shear_range: float = _constant(0.7, "chosen", "So much further on, their limit is an ellipse")
    hinge_uncracked: float = _constant(0.3, "chosen", "The share of its strength from which a hinge cracks in shear", most=1)
    hinge_peak_strain: float = _constant(0.01, "chosen", "The shear strain at which it reaches that strength")
    hinge_slip: float = _constant(0.045, "fitted", "So much further, it has lost half")

    # Membranes
    widest_crack_spacing: float = _constant(300.0, "chosen", "mm: the most that cracks in a reinforced web lie apart")
    bond_spacing_divisor: float = _constant(5.4, "published", "Cracks lie diameter / (this × ratio) apart: two thirds of the most in Model Code 1990")
    cracked_strut_factor: float = _constant(0.44, "fitted", "A strut beside one wide crack keeps this × (`cracked_strut_strength` / fc)^(1/3) of fc. Model Code 2010 has 0.55.")
    cracked_strut_strength: float = _constant(30.0, "published", "MPa, in that share")
    ample_steel: float = _constant(1.0, "fitted", "Steel of this × f_cr across the cracks is ample; it starts to count at one f_cr less", packed="concrete")
    reinforced_strut: float = _constant(0.95, "fitted", "The factor on a cracked strut's strength where ample steel crosses its cracks", most=1)
    biaxial_cracking: float = _constant(0.8, "published", "Compression σ2 lowers the cracking stress by this × σ2 / fc of it (Kupfer and Gerstle, 1973)", most=0.95)
    crushing_energy_factor: float = _constant(26.0, "fitted", "The crushing energy in N/mm is this × √fc. Nakamura and Higai (2001) found 8.8 in plain cylinders.")
    crushed_stress: float = _constant(0.2, "chosen", "That energy is used up when the stress has fallen to this share of fc", most=0.9)
    confinement: float = _constant(2.0, "fitted", "The factor on a strength of `cracked_strut_strength` under a bearing plate; the gain goes with √fc")
    confined_height: float = _constant(0.25, "fitted", "How deep it reaches, over h")
    confined_length: float = _constant(2.0, "chosen", "The most that it reaches, over the plate's length")
    confined_spread: float = _constant(0.5, "fitted", "How far it reaches past the plate's ends, over its depth")
    confined_fade: float = _constant(1.5, "chosen", "It has faded out at this × its reach")
    # fmt: on

    def check(self) -> None:
        for name, constant in CONSTANTS.items():
            constant.bounds.check(name, getattr(self, name))

    def packed(self, record: PackedIn) -> dict[str, float]:
        """The constants that compiled code reads from this record."""
        return {name: getattr(self, name) for name in _PACKED[record]}


CONSTANTS: dict[str, Constant] = {f.name: f.metadata["constant"] for f in dataclasses.fields(Calibration)}
_PACKED = {
    record: [name for name, constant in CONSTANTS.items() if constant.packed == record]
    for record in ("concrete", "section")
}
SHIPPED = Calibration()
