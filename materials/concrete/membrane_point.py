"""One point of a membrane: cracked concrete with smeared steel in any directions."""

import math
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import table_in
from ...core.jit import compiled_once
from ...core.law import Floats, Record, record_type, width
from ..interlock.laws import MCFT_LIMIT, interlock
from ..steel.reinforcing_steel import STEEL, STEEL_STATE, steel_stress
from .concrete import CONCRETE
from .crack_band import BAND_CONSTANTS, Band, band_envelope, within_unit
from .crack_check import interlock_limit
from .crack_passage import (
    best_slip,
    faces_of,
    governing_price,
    share_of_reserve,
    slip_under,
    tension_at_price,
)
from .cracked_concrete import HISTORY, elastic_circle, is_cracking, plane_stresses, stresses_within
from .mohr import (
    Linearised,
    Mohr,
    Plane,
    constant,
    major_axis,
    minor_axis,
    mixed,
    plus,
    product,
    scaled,
    turning,
)

RESIDUAL_MODULUS = 0.05  # MPa: far below any real stiffness, it keeps a destroyed element in place
LEAST_SECANT = 1e-4  # of the concrete's modulus
# Shares of the secant where concrete is softening. Nearer its true slope, they halve the iterations.
_WHILE_CRACKING, _WHILE_CRUSHING = 0.3, 0.6
_PROBE = 1e-6  # of a crack's width

# `CONCRETE` and `HISTORY` are not first, or numba takes these records for subtypes of them.
POINT = record_type("size", "plain_spacing", "secant", *CONCRETE.names or (), *BAND_CONSTANTS)
# `x`, `y` and `xy` turn the strain into the steel's, and its stress into a plane stress.
DIRECTION = record_type(*STEEL.names or (), "ratio", "spacing", "x", "y", "xy")
# What results show lies side by side, so that it is read in one piece.
REPORTED = (
    *("shortening", "major_stress", "minor_stress", "major_strain", "minor_strain", "cos2", "sin2"),
    *("crack_angle", "crack_width", "crack_slip"),
)
POINT_STATE = record_type(
    *("birth_x", "birth_y", "birth_xy", "size", "strain_y"),
    *(name for name in HISTORY.names or () if name not in REPORTED),
    *REPORTED,
)
DIRECTION_STATE = record_type(*STEEL_STATE.names or (), "stress", "slope", "square", "skew", "reserve")
_POINT, _POINT_STATE = width(POINT), width(POINT_STATE)


class Point(NamedTuple):
    """The parameters, the committed state and the trial state, as tables: one row of concrete, then steel."""

    c: Any
    old: Any
    new: Any
    steel: Any
    old_steel: Any
    new_steel: Any


def point_of(p: Floats, old: Floats, new: Floats) -> Point:
    return Point(
        table_in(p, 0, _POINT, POINT),
        table_in(old, 0, _POINT_STATE, POINT_STATE),
        table_in(new, 0, _POINT_STATE, POINT_STATE),
        table_in(p, _POINT, p.size, DIRECTION),
        table_in(old, _POINT_STATE, old.size, DIRECTION_STATE),
        table_in(new, _POINT_STATE, new.size, DIRECTION_STATE),
    )


def principal_tensor(states: Floats, name: str, names: tuple[str, ...] = POINT_STATE.names or ()) -> Floats:
    """The concrete's "stress" or "strain" as x, y and xy, from states whose last axis starts with `names`."""
    fields = (f"major_{name}", f"minor_{name}", "cos2", "sin2")
    major, minor, cos2, sin2 = (states[..., names.index(field)] for field in fields)
    centre, radius = (major + minor) / 2, (major - minor) / 2
    return np.stack([centre + radius * cos2, centre - radius * cos2, radius * sin2], axis=-1)


def _axis(bars: Record) -> Plane:
    return Plane(bars.x, bars.y, bars.xy)


def _strain_steel(point: Point, strain: Plane, m: Mohr) -> None:
    """Also notes how each direction crosses the crack, as `crack_passage` reads it."""
    for i in range(len(point.steel)):
        bars, state = point.steel[i], point.new_steel[i]
        along = bars.x * strain.x + bars.y * strain.y + bars.xy * strain.xy
        state.stress, state.slope = steel_stress(bars, point.old_steel[i], state, along)
        state.square = max(0.5 + 0.5 * (bars.x - bars.y) * m.cos2 + bars.xy * m.sin2, 0.0)
        state.skew = bars.xy * m.cos2 - 0.5 * (bars.x - bars.y) * m.sin2
        state.reserve = bars.ratio * max((1.0 - state.damage) * bars.fy - state.stress, 0.0)


def _band(point: Point, turn: Plane) -> Band:
    """`turn` is the gradient of the major direction's angle."""
    c = point.c[0]
    size = point.old[0].size if math.isnan(c.size) else c.size
    spacing = constant(size if size > 0.0 else c.plain_spacing)
    strength = strength_by_angle = cracks = cracks_by_angle = 0.0
    for i in range(len(point.steel)):
        bars, state = point.steel[i], point.new_steel[i]
        share, cos = bars.ratio * bars.fy / c.cracking_stress, math.sqrt(state.square)
        strength, strength_by_angle = (
            strength + share * state.square,
            strength_by_angle + 2.0 * share * state.skew,
        )
        cracks += cos / bars.spacing
        cracks_by_angle += state.skew / (max(cos, 1e-9) * bars.spacing)
    steel = Linearised(strength, scaled(strength_by_angle, turn))
    if strength > 0.0:
        by_bond = Linearised(1.0 / cracks, scaled(-cracks_by_angle / (cracks * cracks), turn))
        spacing = plus(spacing, 1.0, product(within_unit(steel), plus(by_bond, -1.0, spacing)))
    return Band(size, spacing, steel)


def _crack_check(point: Point, crack_width: Linearised, turn: Plane) -> tuple[Linearised, float]:
    """The mean tension that the crack can pass, and the slip at which it does."""
    c, opened = point.c[0], crack_width.value
    shear, shear_slope = interlock_limit(c, opened)
    slip = pressure = pressure_slope = 0.0
    if c.interlock_law != MCFT_LIMIT:
        faces = faces_of(c)
        slip = best_slip(point.new_steel, faces, opened)
        shear, pressure = interlock(faces, opened, slip)
        # At the best slip a small change of it counts for nothing, so it may as well follow the width.
        wider, probe = interlock(faces, opened * (1.0 + _PROBE), slip * (1.0 + _PROBE)), _PROBE * opened
        shear_slope, pressure_slope = (wider[0] - shear) / probe, (wider[1] - pressure) / probe
    price = governing_price(point.new_steel, shear)
    tension, by_angle = tension_at_price(point.new_steel, shear, price)
    by = mixed(abs(price) * shear_slope - pressure_slope, crack_width.gradient, by_angle, turn)
    for i in range(len(point.steel)):
        bars, state = point.steel[i], point.new_steel[i]
        if state.reserve > 0.0:
            by = mixed(1.0, by, -share_of_reserve(state, price) * bars.ratio * state.slope, _axis(bars))
    return Linearised(tension - pressure, by), slip


@compiled_once
def stresses_at(point: Point, strain: Plane) -> tuple[Linearised, Linearised, Linearised]:
    """The stresses at a strain counted from birth, each with its row of the tangent. Writes the trial state."""
    c, old, new = point.c[0], point.old[0], point.new[0]
    m = elastic_circle(old, strain)
    turn = scaled(0.5 / max(m.major - m.minor, 1e-14), turning(m))
    _strain_steel(point, strain, m)
    band = _band(point, turn)
    limit, crack_width, slip = constant(0.0), constant(0.0), 0.0
    if m.major > 0.0 and (is_cracking(c, m) or old.major_damage > 0.0):
        crack_width = product(Linearised(m.major, major_axis(m)), band.spacing)
        limit, slip = _crack_check(point, crack_width, turn)
    s = stresses_within(c, old, new, m, band_envelope(c, m, limit, band))
    if slip > 0.0:
        slip = slip_under(s.major.value, point.new_steel, faces_of(c), crack_width.value, slip)
    new.major_stress, new.minor_stress = s.major.value, s.minor.value
    new.major_strain, new.minor_strain, new.cos2, new.sin2 = m.major, m.minor, m.cos2, m.sin2
    new.crack_width, new.crack_slip = crack_width.value, slip
    x, y, xy = plane_stresses(s, m)
    for i in range(len(point.steel)):
        bars, state = point.steel[i], point.new_steel[i]
        steel = Linearised(bars.ratio * state.stress, scaled(bars.ratio * state.slope, _axis(bars)))
        x, y, xy = plus(x, bars.x, steel), plus(y, bars.y, steel), plus(xy, bars.xy, steel)
    return (
        plus(x, RESIDUAL_MODULUS, Linearised(strain.x, Plane(1.0, 0.0, 0.0))),
        plus(y, RESIDUAL_MODULUS, Linearised(strain.y, Plane(0.0, 1.0, 0.0))),
        plus(xy, RESIDUAL_MODULUS, Linearised(strain.xy, Plane(0.0, 0.0, 1.0))),
    )


def note_crack_angle(new: Record) -> None:
    """Degrees from x to the crack, anticlockwise, from 0 to 180."""
    new.crack_angle = 90.0 + math.degrees(math.atan2(new.sin2, new.cos2)) / 2


def _add_spring(tangent: Floats, modulus: float, axis: Plane) -> None:
    for i in range(3):
        for j in range(3):
            tangent[i, j] += modulus * axis[i] * axis[j]


def steel_secant(steel: Record, old: Record, new: Record) -> float:
    """The secant modulus of steel that is yielding, and the elastic one of steel that is not."""
    flowed = abs(new.plastic_strain) if new.plastic_strain != old.plastic_strain else 0.0
    return float((1.0 - new.damage) / (1.0 / steel.modulus + flowed / steel.fy))


def _secant_stiffness(point: Point, tangent: Floats) -> None:
    """Symmetric and positive, so that iterations creep towards a stable state."""
    new, modulus = point.new[0], point.c[0].modulus
    m, least = Mohr(new.major_strain, new.minor_strain, new.cos2, new.sin2), LEAST_SECANT * modulus
    major = new.major_stress / m.major if abs(m.major) > 1e-12 else modulus
    minor = new.minor_stress / m.minor if abs(m.minor) > 1e-12 else modulus
    if new.cracks_x + new.cracks_y > point.old[0].cracks_x + point.old[0].cracks_y:
        major *= _WHILE_CRACKING
    if new.shortening > max(point.old[0].shortening, 0.5 * point.c[0].peak_strain):
        minor *= _WHILE_CRUSHING
    gap = m.major - m.minor
    shear = 0.5 * (new.major_stress - new.minor_stress) / gap if gap > 1e-12 else 0.25 * (major + minor)
    _add_spring(tangent, max(major, least), major_axis(m))
    _add_spring(tangent, max(minor, least), minor_axis(m))
    _add_spring(tangent, max(shear, least), turning(m))
    for i in range(len(point.steel)):
        bars = point.steel[i]
        secant = steel_secant(bars, point.old_steel[i], point.new_steel[i])
        _add_spring(tangent, bars.ratio * secant, _axis(bars))


def respond(
    p: Floats, old: Floats, new: Floats, strain: Floats, step: Record, stress: Floats, tangent: Floats
) -> None:
    """The `update` of the plane-stress law."""
    point = point_of(p, old, new)
    own = Plane(
        strain[0] - point.old[0].birth_x, strain[1] - point.old[0].birth_y, strain[2] - point.old[0].birth_xy
    )
    rows = stresses_at(point, own)
    note_crack_angle(point.new[0])
    for i in range(3):
        stress[i] = rows[i].value
        if not point.c[0].secant:
            tangent[i, 0], tangent[i, 1], tangent[i, 2] = rows[i].gradient
    if point.c[0].secant:
        _secant_stiffness(point, tangent)
