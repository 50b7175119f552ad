"""The section's forces and tangent at a trial strain."""

import math

from ...core.arrays import scratch
from ...core.jit import compiled_once
from ...core.law import Floats, Record
from ..column.hinge import slide_hinge, uncrushed_share
from ..concrete.mohr import Plane
from .layer import LayerForce, balance_layer, next_guess, stirrup_strain
from .shear_profile import layer_sliding, profile_as_given, profile_by_equilibrium
from .steel_rows import add_bars
from .strut import crush_strut
from .tables import (
    SMALL_SHEAR_STRAIN,
    SMALL_STRAIN,
    Tables,
    guesses_size,
    is_present,
    parameter_tables,
    state_tables,
)

TOLERANCE = 1e-5  # MPa, on the mean shear stress
MAX_SWEEPS = 50
# Under our own solver each trial starts from the last, so the structure's iterations finish those of the layers.
_SLACK = 0.01  # of a strain or of the shear: the longest last step of Newton's method that is not checked
_NEAR = 0.3  # of a trial's distance from the committed strain: from further off, it may lead to another root
LARGEST_STRAIN = 0.3  # past it only the residual stiffness is left
_DUCTILE = 1.5  # the least rupture strain of what yields, over its yield strain
_BENT = 5e-5  # a difference of strain between the faces, from which only the stretched one controls cracks

# Rows and columns of the sums over the layers.
N, M, V, TO_BARS = range(4)
VALUE, BY_AXIAL, BY_CURVATURE, BY_STRAIN, BY_SHEAR = range(5)


def _give_birth(p: Tables, old: Tables, new: Tables) -> None:
    """Let new parts start from the committed strain, and give uncracked concrete its crack control."""
    head, before = p.head[0], old.head[0]
    # Near a point of contraflexure, the bars of both faces count.
    bent = new.head[0].curvature * (p.layers[-1].depth - p.layers[0].depth) / _BENT
    hogging = min(max(0.5 - 0.5 * bent, 0.0), 1.0)
    spacing, bond = head.sagging_spacing, head.sagging_bond
    if hogging > 0.0:
        spacing *= (head.hogging_spacing / spacing) ** hogging
        bond *= (head.hogging_bond / bond) ** hogging
    for i in range(p.layers.size):
        layer, state = p.layers[i], old.layers[i]
        strain_x = before.axial + (layer.depth - head.axis) * before.curvature
        for s in range(int(layer.first_strip), int(layer.last_strip)):
            strip = new.strips[s]
            if strip.major_damage == 0.0:  # cracks keep the spacing that they formed at
                strip.spacing_x, strip.spacing_y, strip.bond = spacing, layer.spacing_y, bond
            if is_present(head.stage, p.strips[s]) and not is_present(before.stage, p.strips[s]):
                strip.birth_x, strip.birth_y, strip.birth_xy = strain_x, state.strain_y, state.shear_strain
        for t in range(int(layer.first_stirrup), int(layer.last_stirrup)):
            if is_present(head.stage, p.stirrups[t]) and not is_present(before.stage, p.stirrups[t]):
                found = Plane(strain_x, state.strain_y, state.shear_strain)
                new.stirrups[t].birth = stirrup_strain(p.stirrups[t], found)
    for j in range(p.bars.size):
        if is_present(head.stage, p.bars[j]) and not is_present(before.stage, p.bars[j]):
            new.bars[j].birth = before.axial + (p.bars[j].depth - head.axis) * before.curvature


def _add(
    sums: Floats, row: int, weight: float, force: LayerForce, arm: float, by: tuple[float, float]
) -> None:
    sums[row, VALUE] += weight * force.value
    sums[row, BY_AXIAL] += weight * force.by_x
    sums[row, BY_CURVATURE] += weight * force.by_x * arm
    sums[row, BY_STRAIN] += weight * force.by_shear * by[0]
    sums[row, BY_SHEAR] += weight * force.by_shear * by[1]


def _sweep(p: Tables, old: Tables, new: Tables, slack: float, sums: Floats) -> None:
    """Balance every layer at the strains and the shear in the trial head, and sum their forces."""
    head, before, now = p.head[0], old.head[0], new.head[0]
    strips, stirrups = (p.strips, old.strips, new.strips), (p.stirrups, old.stirrups, new.stirrups)
    # By virtual work, the section's strain is the layers' times their share, and the elastic strut's.
    per_share = 1.0 / head.shear_share if head.shear_share > 0.0 else 0.0
    compliance = now.compliance + max(per_share**2 - 1.0, 0.0) / head.shear_stiffness
    more_shear = now.layer_shear - before.layer_shear
    more_sliding = per_share * (now.shear_strain - before.shear_strain) - compliance * more_shear
    for row in range(4):
        for column in range(5):
            sums[row, column] = 0.0
    for i in range(p.layers.size):
        layer, state = p.layers[i], new.layers[i]
        arm, thickness = layer.depth - head.axis, layer.thickness
        strain = now.axial + arm * now.curvature
        slid, slope = layer_sliding(now, state, more_sliding)
        shear_strain = old.layers[i].shear_strain + state.by_shear * more_shear + slid
        by = slope * per_share, state.by_shear - slope * compliance
        x, xy, to_bars = balance_layer(
            layer,
            state,
            head.stage,
            before.stage,
            strips,
            stirrups,
            strain,
            shear_strain,
            head.clamping,
            slack,
        )
        _add(sums, N, thickness, x, arm, by)
        _add(sums, M, thickness * arm, x, arm, by)
        _add(sums, V, thickness, xy, arm, by)
        if strain > 0.0:
            work = LayerForce(
                to_bars.value * strain, to_bars.by_x * strain + to_bars.value, to_bars.by_shear * strain
            )
            _add(sums, TO_BARS, thickness, work, arm, by)


def _move_to(head: Record, now: Record, strain: Floats) -> None:
    """Take the strain, and predict the shear there."""
    guess = now.shear_by_axial * (strain[0] - now.axial) + now.shear_by_curvature * (
        strain[1] - now.curvature
    )
    guess += now.shear_by_strain * (strain[2] - now.shear_strain)
    reach = _reach(head, now)
    now.layer_shear += min(max(guess, -reach), reach)
    now.stage, now.axial, now.curvature, now.shear_strain = head.stage, strain[0], strain[1], strain[2]


def _reach(head: Record, state: Record) -> float:
    """The longest step in the search for the shear."""
    return float(0.3 * abs(state.layer_shear) + 0.2 * head.area)


def _find_shear(p: Tables, old: Tables, new: Tables, slack: float, sums: Floats) -> None:
    """Sweep until the shear that the intact layers follow is the shear that all layers carry."""
    now, reach = new.head[0], _reach(p.head[0], old.head[0])
    low, high = -math.inf, math.inf
    for sweep in range(MAX_SWEEPS):
        _sweep(p, old, new, slack, sums)
        excess, slope = now.layer_shear - sums[V, VALUE], 1.0 - sums[V, BY_SHEAR]
        tolerance = max(TOLERANCE * p.head[0].area, slack * min(slope, 1.0) * abs(now.layer_shear))
        if (
            p.head[0].shear_share == 0.0
            or not abs(excess) > tolerance
            or high - low < TOLERANCE * p.head[0].area
        ):
            break
        low, high = (now.layer_shear, high) if excess < 0.0 else (low, now.layer_shear)
        stalling = sweep >= 6 and sweep % 2 == 0 and high - low < math.inf
        now.layer_shear = next_guess(now.layer_shear, excess, 0.0 if stalling else slope, low, high, reach)
        reach *= 2.0
    else:
        sums[V, VALUE] = math.nan

    slope = max(slope, 0.05)
    correction = -excess / slope if abs(excess) <= tolerance else 0.0
    now.layer_shear += correction
    for row in (N, M, TO_BARS, V):  # V last, since the others read its slopes
        sums[row, VALUE] += sums[row, BY_SHEAR] * correction
        for column in (BY_AXIAL, BY_CURVATURE, BY_STRAIN):
            sums[row, column] += sums[row, BY_SHEAR] * sums[V, column] / slope
    now.shear_by_axial, now.shear_by_curvature = sums[V, BY_AXIAL], sums[V, BY_CURVATURE]
    now.shear_by_strain = sums[V, BY_STRAIN]


def _is_within_reach(p: Tables, before: Record, strain: Floats, step_limit: float) -> bool:
    """Far from the committed state, a solver could converge on a branch that the section never reaches."""
    head, limit = p.head[0], step_limit or math.inf
    for layer in (p.layers[0], p.layers[-1]):
        arm = layer.depth - head.axis
        was, now = before.axial + arm * before.curvature, strain[0] + arm * strain[1]
        if not (abs(now) < LARGEST_STRAIN and abs(now - was) < limit * (abs(was) + SMALL_STRAIN)):
            return False
    was, now = before.shear_strain, strain[2]
    return bool(abs(now) < LARGEST_STRAIN and abs(now - was) < limit * (abs(was) + SMALL_SHEAR_STRAIN))


def _distance(p: Tables, state: Record, axial: float, curvature: float, shear_strain: float) -> float:
    bending = (curvature - state.curvature) * (p.layers[-1].depth - p.layers[0].depth)
    return float(abs(axial - state.axial) + 0.5 * abs(bending) + abs(shear_strain - state.shear_strain))


def _describe(p: Tables, new: Tables) -> None:
    """Fill in what only results read."""
    now = new.head[0]
    now.cracking = now.yielding = 0.0
    for s in range(p.strips.size):
        c, state = p.strips[s], new.strips[s]
        now.cracking = max(now.cracking, state.major_strain * c.modulus / c.cracking_stress)
        state.crack_angle = 0.0
        if state.crack_width > 0.0:
            state.crack_angle = 90.0 - 0.5 * math.degrees(math.acos(min(max(state.cos2, -1.0), 1.0)))
    for rows, states in ((p.bars, new.bars), (p.stirrups, new.stirrups)):
        for j in range(rows.size):
            # Fibres break where steel would yield.
            if states[j].area > 0.0 and rows[j].rupture_strain * rows[j].modulus > _DUCTILE * rows[j].fy:
                strain = states[j].crack_stress / rows[j].modulus + states[j].plastic_strain
                now.yielding = max(now.yielding, abs(strain) * rows[j].modulus / rows[j].fy)


@compiled_once
def respond(
    parameters: Floats,
    committed: Floats,
    trial: Floats,
    strain: Floats,
    step: Record,
    stress: Floats,
    tangent: Floats,
) -> None:
    """Strains are axial, curvature and shear; in three dimensions three elastic ones follow."""
    p = parameter_tables(parameters)
    head = p.head[0]
    old, new = state_tables(head, committed), state_tables(head, trial)
    before, now = old.head[0], new.head[0]
    if not _is_within_reach(p, before, strain, step.step_limit):
        stress[N] = math.nan
        return
    tried = _distance(p, before, now.axial, now.curvature, now.shear_strain)
    afresh = not _distance(p, now, strain[0], strain[1], strain[2]) < _NEAR * tried
    if afresh and tried > 0.0:
        for i in range(guesses_size(head)):
            trial[i] = committed[i]
    _move_to(head, now, strain)
    _give_birth(p, old, new)
    if head.fixed_profile:
        profile_as_given(p, new)
    elif afresh:
        profile_by_equilibrium(p, old, new)

    sums, steel = scratch(4, 5), scratch(3, 4)
    _find_shear(p, old, new, _SLACK if step.step_limit > 0.0 else 0.0, sums)
    add_bars(head, before.stage, p.bars, old.bars, new.bars, now.axial, now.curvature, sums[TO_BARS], steel)
    _describe(p, new)

    if head.shear_share == 0.0 and head.hinge_opening > 0.0:
        slide_hinge(head, before, now, uncrushed_share(head, p.layers, p.strips, old.strips), sums[V])
    elif head.shear_share < 1.0:
        crush_strut(head, before, now, sums[V])
    for column in range(4):  # in a haunch the layers fan out from the top, so their forces carry shear
        steel[V, column] += head.taper * (sums[M, column] + head.axis * sums[N, column])
    for row in (N, M, V):
        stress[row] = sums[row, VALUE] + steel[row, VALUE]
        for column in (BY_AXIAL, BY_CURVATURE, BY_STRAIN):
            tangent[row, column - 1] = sums[row, column] + steel[row, column]
    sliding = now.shear_strain - before.shear_strain - step.imposed_shear
    for row, stiffness, change in (
        (N, step.damping * head.axial_stiffness, now.axial - before.axial),
        (M, step.damping * head.bending_stiffness, now.curvature - before.curvature),
        (V, (1.0 if step.imposed_shear else step.damping) * head.shear_stiffness, sliding),
    ):
        stress[row] += stiffness * change
        tangent[row, row] += stiffness
    if strain.size == 6:
        for row, stiffness in ((3, head.lateral_bending), (4, head.lateral_shear), (5, head.torsion)):
            stress[row], tangent[row, row] = stiffness * strain[row], stiffness
