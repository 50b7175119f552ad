"""Concrete: its description, and its curves in compression and in tension."""

import dataclasses
import math
from typing import Annotated, Literal, get_args

from ...core.errors import InputError
from ...core.law import Record, record_type
from ...core.validation import Bounds, Modulus, Validated
from ..interlock.laws import InterlockName
from .calibration import SHIPPED, Calibration

# The share that hoops confine, and Mander's curve for it. A section sets them.
_CORE = ("core", "core_strain", "core_exponent", "core_decay", "core_end")
CONCRETE = record_type(
    *("fc", "modulus", "peak_strain", "parabola", "exponent", "decay"),
    *(
        "cracking_stress",
        "stiffening",
        "interlock",
        "aggregate",
        "interlock_law",
        "gravel",
        "cohesion_strain",
    ),
    *_CORE,
    *SHIPPED.packed("concrete"),
)


class Concrete(Validated):
    """Concrete by its cylinder strength `fc` and its largest `aggregate` size.

    Unless given, `modulus` follows from the `curve`, and `tensile_strength` is 0.45 fc^0.4,
    with fc taken as at most 40 MPa. Under 20 MPa it falls faster, with fc^(2/3).
    `popovics` suits all strengths; `hognestad` is the parabola, for normal ones.
    """

    fc: Annotated[float, Bounds("MPa", at_least=5, at_most=200)]
    aggregate: Annotated[float, Bounds("mm", at_least=0, at_most=150)] = 20.0
    modulus: Modulus | None = None
    tensile_strength: Annotated[float, Bounds("MPa", at_least=0.05, at_most=20)] | None = None
    curve: Literal["popovics", "hognestad"] = "popovics"
    interlock: InterlockName = "mcft"
    """The law of the crack check. All but `mcft` follow the slip, and the pressure that it causes."""
    calibration: Calibration = dataclasses.field(
        default=SHIPPED, repr=False, hash=False, metadata={"in_case_files": False}
    )
    """The empirical constants of its laws. The stated accuracy holds only for the default."""

    def check(self) -> None:
        k = self.calibration
        if self.curve == "popovics" and k.popovics_base + self.fc / k.popovics_strength <= 1:
            raise InputError(
                f"popovics_base = {k.popovics_base:g} leaves the curve of fc = {self.fc:g} MPa without a peak: "
                f"give more than {1 - self.fc / k.popovics_strength:.3g}"
            )

    @property
    def initial_modulus(self) -> float:
        """MPa."""
        if self.modulus is not None:
            return self.modulus
        if self.curve == "hognestad":
            return 2 * self.fc / self.calibration.hognestad_peak_strain
        return self.calibration.modulus_factor * math.sqrt(self.fc) + self.calibration.modulus_base

    @property
    def cracking_stress(self) -> float:
        """MPa."""
        k = self.calibration
        usual = math.pow(min(max(self.fc, k.weak_strength), k.brittle_strength), k.cracking_exponent)
        weakness = math.pow(min(self.fc / k.weak_strength, 1.0), k.weak_exponent)
        return self.tensile_strength or k.cracking_factor * usual * weakness

    def constants(self, crack_spacing: float = 0.0) -> dict[str, float]:
        """The fields of `CONCRETE`. Cracks that form far apart open wide at once, and so lose their cohesion sooner."""
        k = self.calibration
        lone_crack = fracture_energy(self) / (self.cracking_stress * max(crack_spacing, 1e-9))
        parabola, exponent = self.curve == "hognestad", k.popovics_base + self.fc / k.popovics_strength
        secant_ratio = 2.0 if parabola else exponent / (exponent - 1)
        # In strong concrete the crack runs through the aggregate, and its faces are smooth.
        broken = min(max((self.fc - k.aggregate_fracture_start) / k.aggregate_fracture_range, 0.0), 1.0)
        unbroken = 1 - (1 - k.unbroken_aggregate) * broken
        return {
            "fc": self.fc,
            "modulus": self.initial_modulus,
            "peak_strain": secant_ratio * self.fc / self.initial_modulus,
            "parabola": parabola,
            "exponent": exponent,
            "decay": max(k.decay_base + self.fc / k.decay_strength, 1.0),
            "cracking_stress": self.cracking_stress,
            "stiffening": k.tension_stiffening,
            "interlock": k.interlock_factor * min(math.sqrt(self.fc), k.interlock_root_limit),
            "aggregate": self.aggregate * unbroken,
            "interlock_law": get_args(InterlockName).index(self.interlock),
            "gravel": self.aggregate,
            "cohesion_strain": min(
                lone_crack, k.cohesion_strains * self.cracking_stress / self.initial_modulus
            ),
            **dict.fromkeys(_CORE, 0.0),
            **k.packed("concrete"),
        }

    def warnings(self) -> tuple[str, ...]:
        """Where this concrete lies outside the range of the laws."""
        found = []
        if not 12 <= self.fc <= 100:
            found.append(f"fc = {self.fc:g} MPa lies outside 12 to 100 MPa, the range of the concrete laws.")
        if self.curve == "hognestad" and self.fc > 50:
            found.append(f"Hognestad's parabola is too stiff for fc = {self.fc:g} MPa; use popovics.")
        return tuple(found)


def _popovics(modulus: float, peak: float, n: float, decay: float, shortening: float) -> tuple[float, float]:
    exponent = n if shortening <= peak else n * decay
    power = (shortening / peak) ** exponent
    secant = modulus * (n - 1.0) / (n - 1.0 + power)
    return secant * shortening, secant * (1.0 - exponent * power / (n - 1.0 + power))


def compression_curve(c: Record, shortening: float) -> tuple[float, float]:
    """Stress and slope in uniaxial compression, all positive before the peak: the mean of cover and core."""
    x = shortening / c.peak_strain
    if c.parabola:
        stress, slope = (c.fc * x * (2.0 - x), c.modulus * (1.0 - x)) if x < 2.0 else (0.0, 0.0)
    else:
        stress, slope = _popovics(c.modulus, c.peak_strain, c.exponent, c.decay, shortening)
    if c.core > 0.0:
        held, rising = _popovics(c.modulus, c.core_strain, c.core_exponent, c.core_decay, shortening)
        past = max(shortening / c.core_end - 1.0, 0.0)  # the hoops break
        left = 1.0 / (1.0 + past * past)
        held, rising = held * left, left * (rising - 2.0 * held * left * past / c.core_end)
        if held > stress:  # hoops do nothing until the concrete swells
            return stress + c.core * (held - stress), slope + c.core * (rising - slope)
    return stress, slope


def softening(c: Record, lateral_strain: float) -> tuple[float, float]:
    """The share of the compressive stress that is left beside cracks, and its slope."""
    factor = 1.0 / (c.softening_base + c.softening_slope * max(lateral_strain, 0.0))
    return (factor, -c.softening_slope * factor * factor) if factor < 1.0 else (1.0, 0.0)


def tension_stiffening(c: Record, strain: float, bond: float = 1.0) -> tuple[float, float]:
    """The mean tension between cracks, and its slope. `bond` is above 1 where bars are few or far."""
    root = math.sqrt(bond * c.stiffening * strain)
    stress = c.cracking_stress / (1.0 + root)
    return stress, -stress * root / (2.0 * strain * (1.0 + root))


def fracture_energy(concrete: Concrete) -> float:
    """N/mm, by eq. 5.1-9 of the fib Model Code 2010."""
    k = concrete.calibration
    return k.fracture_energy_factor * math.pow(concrete.fc, k.fracture_energy_exponent)


def cohesion(c: Record, strain: float, fading: float) -> tuple[float, float]:
    """The tension that a young crack still carries by itself, and its slope.

    It falls by a factor of e over the strain `fading`: the fracture energy over f_cr and the cracks' spacing.
    """
    opened = (strain - c.cracking_stress / c.modulus) / fading
    if not 0.0 < opened < 20.0:
        return (c.cracking_stress if opened <= 0.0 else 0.0), 0.0
    stress = c.cracking_stress * math.exp(-opened)
    return stress, -stress / fading


def openness(c: Record, largest_strain: float) -> tuple[float, float]:
    """From 0 when uncracked to 1 when the crack has lost its cohesion, and its slope."""
    stress, slope = cohesion(c, largest_strain, c.cohesion_strain)
    return 1.0 - stress / c.cracking_stress, -slope / c.cracking_stress
