"""One layer: the transverse strain at which its concrete and its stirrups balance."""

import math
from typing import NamedTuple

from ...core.law import Record
from ..concrete.concrete import openness
from ..concrete.crack_check import NO_LIMIT, crack, tension_limit, tension_to_bars
from ..concrete.cracked_concrete import elastic_circle, is_cracking, plane_stresses, principal_stresses
from ..concrete.mohr import Linearised, Plane, constant, plus
from .sliding import crack_slip, with_sliding
from .steel_rows import row_stress
from .tables import Table, is_present

# Far below any real stiffness. It leaves a destroyed layer with a balance to find.
RESIDUAL_MODULUS = 0.05  # MPa
TOLERANCE = 1e-6  # MPa
MAX_ITERATIONS = 60
_WRONG_WAY = 2e-4  # the shear strain from which bars that lean along the cracks do not cross them


class Forces(NamedTuple):
    """Stress times width, each with its gradient by the layer's strain."""

    x: Linearised
    y: Linearised
    xy: Linearised
    to_bars: Linearised
    width: float


class LayerForce(NamedTuple):
    """A force of a balanced layer, with its slopes by longitudinal and by shear strain."""

    value: float
    by_x: float
    by_shear: float


def stirrup_strain(row: Record, strain: Plane) -> float:
    return float(row.cosine * (row.cosine * strain.x + row.sine * strain.xy) + row.sine**2 * strain.y)


def _stirrups(
    layer: Record, stage: float, old_stage: float, stirrups: Table, old: Table, new: Table, strain: Plane
) -> tuple[Linearised, Linearised, Linearised, Linearised]:
    """The stirrups' forces x, y and xy, and what more they can take at a crack before they yield."""
    x = y = xy = reserve = constant(0.0)
    for t in range(int(layer.first_stirrup), int(layer.last_stirrup)):
        row, state = stirrups[t], new[t]
        if is_present(stage, row):
            cos, sin = row.cosine, row.sine
            slope, _ = row_stress(row, old[t], state, stage, old_stage, stirrup_strain(row, strain), 0.0)
            stress = Linearised(state.stress, Plane(slope * cos * cos, slope * sin * sin, slope * cos * sin))
            y, crossing, by_shear = plus(y, state.area * sin, stress), sin, 0.0
            if cos != 0.0:
                x, xy = plus(x, state.area * cos * cos / sin, stress), plus(xy, state.area * cos, stress)
                most = min(abs(cos), sin)
                against = min(max(-cos * strain.xy / _WRONG_WAY, 0.0), most)
                crossing, by_shear = sin - against, cos / _WRONG_WAY if 0.0 < against < most else 0.0
            left = (1.0 - state.damage) * row.fy - state.stress
            if left > 0.0:
                by = stress.gradient
                gradient = Plane(-crossing * by.x, -crossing * by.y, by_shear * left - crossing * by.xy)
                reserve = plus(reserve, state.area, Linearised(crossing * left, gradient))
    return x, y, xy, reserve


def _strips(
    layer: Record, stage: float, strips: Table, old: Table, new: Table, strain: Plane, reserve: Linearised
) -> Forces:
    first, last = int(layer.first_strip), int(layer.last_strip)
    x = y = xy = to_bars = constant(0.0)
    width = 0.0
    for s in range(first, last):
        c, before, state = strips[s], old[s], new[s]
        if not is_present(stage, c):
            continue
        own = Plane(strain.x - state.birth_x, strain.y - state.birth_y, strain.xy - state.birth_xy)
        m = elastic_circle(before, own)
        state.crack_width = state.crack_slip = state.interlock_limit = 0.0
        if is_cracking(c, m) or (m.major > 0.0 and before.major_damage > 0.0):
            sharing = c.width  # only cracked concrete draws on the stirrups' reserve
            for other in range(first, last):
                if other != s:
                    sharing += strips[other].width * openness(strips[other], old[other].opening)[0]
            spare = plus(constant(0.0), 1.0 / sharing, reserve)
            k = with_sliding(c, crack(c, m, state.spacing_x, state.spacing_y), m)
            stresses = principal_stresses(c, before, state, m, tension_limit(k, m, spare), state.bond)
            to_bars = plus(to_bars, c.width, tension_to_bars(c, before, k, m, stresses.major, spare))
            state.crack_width, state.interlock_limit = k.width.value, k.interlock.value
            state.crack_slip = crack_slip(c, k, stresses.major.value, spare.value)
        else:
            stresses = principal_stresses(c, before, state, m, constant(NO_LIMIT), state.bond)
        along, across, shear = plane_stresses(stresses, m)
        along = plus(along, RESIDUAL_MODULUS, Linearised(own.x, Plane(1.0, 0.0, 0.0)))
        across = plus(across, RESIDUAL_MODULUS, Linearised(own.y, Plane(0.0, 1.0, 0.0)))
        shear = plus(shear, RESIDUAL_MODULUS, Linearised(own.xy, Plane(0.0, 0.0, 1.0)))
        x, y, xy = plus(x, c.width, along), plus(y, c.width, across), plus(xy, c.width, shear)
        width += c.width
        state.stress_x, state.shear_stress, state.shear_modulus = (
            along.value,
            shear.value,
            stresses.shear_modulus,
        )
        state.major_stress, state.minor_stress = stresses.major.value, stresses.minor.value
        state.major_strain, state.minor_strain, state.cos2 = m.major, m.minor, m.cos2
    return Forces(x, y, xy, to_bars, width)


def _balanced(force: Linearised, state: Record, correction: float) -> LayerForce:
    by = force.gradient
    return LayerForce(
        force.value + by.y * correction, by.x + by.y * state.y_by_x, by.xy + by.y * state.y_by_shear
    )


def next_guess(guess: float, residual: float, slope: float, low: float, high: float, reach: float) -> float:
    """Newton's step toward the root of a rising function, kept within a bracket and a reach."""
    step = -residual / slope if slope > 0.0 else -math.copysign(reach, residual)
    guess += min(max(step, -reach), reach)
    return guess if low < guess < high else 0.5 * (low + high)


def balance_layer(
    layer: Record,
    state: Record,
    stage: float,
    old_stage: float,
    strips: tuple[Table, Table, Table],
    stirrups: tuple[Table, Table, Table],
    strain_x: float,
    shear_strain: float,
    clamping: float,
    slack: float,
) -> tuple[LayerForce, LayerForce, LayerForce]:
    """Longitudinal force, shear flow and tension handed to the bars, under a pressure of `clamping` times the flow.

    `strips` and `stirrups` each hold the parameters, the committed state and the trial state. Newton's last
    step is taken to first order, without another trial, if it is under `slack` times the layer's strains.
    """
    guess = state.y_by_x * (strain_x - state.strain_x) + state.y_by_shear * (
        shear_strain - state.shear_strain
    )
    reach = 0.5 * (abs(state.strain_y) + abs(shear_strain)) + 2e-5
    strain_y = state.strain_y + min(max(guess, -reach), reach)
    low, high = -math.inf, math.inf
    for iteration in range(MAX_ITERATIONS):
        strain = Plane(strain_x, strain_y, shear_strain)
        pull, steel, lean, reserve = _stirrups(
            layer, stage, old_stage, stirrups[0], stirrups[1], stirrups[2], strain
        )
        forces = _strips(layer, stage, strips[0], strips[1], strips[2], strain, reserve)
        flow = plus(forces.xy, 1.0, lean)
        across = plus(plus(forces.y, 1.0, steel), math.copysign(clamping, flow.value), flow)
        allowed = slack * (abs(strain_y) + abs(shear_strain)) * (across.gradient.y - forces.width)
        if abs(across.value) <= max(TOLERANCE * forces.width, allowed) or high - low < 1e-15:
            break
        low, high = (strain_y, high) if across.value < 0.0 else (low, strain_y)
        stalling = iteration >= 8 and iteration % 2 == 0 and high - low < math.inf
        strain_y = next_guess(
            strain_y, across.value, 0.0 if stalling else across.gradient.y, low, high, reach
        )
        reach *= 1.5
    else:
        failed = LayerForce(math.nan, 0.0, 0.0)
        return failed, failed, failed
    stiffness = max(across.gradient.y, RESIDUAL_MODULUS * forces.width, 1e-30)
    correction = -across.value / stiffness if across.gradient.y > forces.width else 0.0
    state.strain_x, state.strain_y, state.shear_strain = strain_x, strain_y + correction, shear_strain
    state.y_by_x, state.y_by_shear = -across.gradient.x / stiffness, -across.gradient.xy / stiffness
    state.flow = flow.value
    return (
        _balanced(plus(forces.x, 1.0, pull), state, correction),
        _balanced(flow, state, correction),
        _balanced(forces.to_bars, state, correction),
    )
