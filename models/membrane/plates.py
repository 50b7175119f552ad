"""The concrete under a bearing plate, which friction confines across its width. Plane stress cannot show that."""

import dataclasses
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.law import Floats
from ...materials.concrete.calibration import Calibration
from ...materials.concrete.concrete import Concrete

_STRONGEST = 200.0


class BearingPlate(NamedTuple):
    middle: float
    length: float
    depth: float
    """0 under a load, and that of the soffit over a support."""


def confined_shares(
    plates: Sequence[BearingPlate], xs: Floats, depths: Floats, height: float, k: Calibration
) -> Floats:
    """How fully each point of a grid is confined."""
    shares = np.zeros((xs.size, depths.size))
    for middle, length, depth in plates:
        shares = np.maximum(shares, confined_share((xs - middle)[:, None], depths - depth, length, height, k))
    return shares


def confined_share(along: Floats, under: Floats, length: float, height: float, k: Calibration) -> Floats:
    """At these offsets from a plate's middle. It fades out, or a sharp edge would tie the strength to the mesh."""
    beside = np.maximum(np.abs(along) - length / 2, 0)
    reach = min(k.confined_length * length, k.confined_height * height)
    distance = np.hypot(beside / k.confined_spread, under) / reach
    return np.asarray(np.clip(k.confined_fade - distance, 0, 1).round(1))


def confined(concrete: Concrete, share: float) -> Concrete:
    if not share:
        return concrete
    k = concrete.calibration
    gain = (k.confinement - 1) * math.sqrt(
        k.cracked_strut_strength * concrete.fc
    )  # strong concrete gains less
    return dataclasses.replace(
        concrete,
        fc=min(concrete.fc + share * gain, _STRONGEST),
        modulus=concrete.initial_modulus,
        tensile_strength=concrete.cracking_stress,
    )
