"""A section under an axial force, and bending and shear about both axes.

Each plane has its layered MCFT section. What bending about both axes at once adds comes from one grid of fibres:

    plane(e, kz, gy) + turned(e, ky, gz) - turned(e, 0, 0) + F(e, kz, ky) - F(e, kz, 0) - F(e, 0, ky) + F(e, 0, 0)

Without shear the layers are those fibres, and F(e, kz, ky) is left. In either plane alone, its own section is left.
All four terms of F are one table, in which a fibre that is subtracted has a negative share.
"""

import math
from typing import NamedTuple

from ...core.arrays import scratch, table_in
from ...core.law import Floats, Record, record_type, width
from ..concrete.cracked_concrete import HISTORY, elastic_circle, plane_stresses, principal_stresses
from ..concrete.mohr import Plane, constant
from ..section.response import respond
from ..section.steel_rows import row_stress
from ..section.tables import (
    REINFORCEMENT_STATE,
    STRIP,
    Table,
    Tables,
    is_present,
    parameter_tables,
    state_tables,
)

N, MZ, VY, MY, VZ, T = range(6)

# It ends the parameters, so that they start with the plane's. It holds their sizes, and what `_interact` reads.
SPACE = record_type(
    *("plane", "turned", "plane_state", "turned_state", "concretes", "concrete_fibres", "bar_fibres"),
    *("concrete_shear", "truss_y", "truss_z", "strain_effect", "apart", "together"),
)
SPACE_STATE = record_type("lateral_curvature", "twist", "torque", "imposed", "shear_damage")
# `row` is its concrete, or its layer of bars in the plane section. `share` is an area, or a share of that layer's.
FIBRE = record_type("arm", "offset", "share", "row")
CONCRETE_STATE = record_type(*HISTORY.names or (), "birth")

_SPACE, _SPACE_STATE, _FIBRE, _STRIP, _CONCRETE_STATE = map(
    width, (SPACE, SPACE_STATE, FIBRE, STRIP, CONCRETE_STATE)
)


class Parameters(NamedTuple):
    space: Table
    plane: Floats
    turned: Floats
    concretes: Table
    concrete_fibres: Table
    bar_fibres: Table


class State(NamedTuple):
    plane: Floats
    turned: Floats
    uniform: Floats
    """Of the turned section under the axial strain alone."""
    space: Table
    concrete_fibres: Table
    bar_fibres: Table


def split_parameters(flat: Floats) -> Parameters:
    end = flat.size - _SPACE
    space = table_in(flat, end, flat.size, SPACE)
    plane = int(space[0]["plane"])
    turned = plane + int(space[0]["turned"])
    concretes = turned + int(space[0]["concretes"]) * _STRIP
    fibres = concretes + int(space[0]["concrete_fibres"]) * _FIBRE
    return Parameters(
        space,
        flat[:plane],
        flat[plane:turned],
        table_in(flat, turned, concretes, STRIP),
        table_in(flat, concretes, fibres, FIBRE),
        table_in(flat, fibres, end, FIBRE),
    )


def split_state(space: Record, flat: Floats) -> State:
    plane, size = int(space["plane_state"]), int(space["turned_state"])
    own = plane + 2 * size + _SPACE_STATE
    fibres = own + int(space["concrete_fibres"]) * _CONCRETE_STATE
    return State(
        flat[:plane],
        flat[plane : plane + size],
        flat[plane + size : plane + 2 * size],
        table_in(flat, own - _SPACE_STATE, own, SPACE_STATE),
        table_in(flat, own, fibres, CONCRETE_STATE),
        table_in(flat, fibres, flat.size, REINFORCEMENT_STATE),
    )


def _imposed(p: Tables, old: Tables) -> tuple[float, float]:
    """The creep and shrinkage of the plane's original concrete, as a strain at the axis and a curvature."""
    area = first = second = mean = moment = 0.0
    for s in range(p.strips.size):
        if p.strips[s].part == 0.0:
            layer = p.layers[int(p.strips[s].layer)]
            own, arm = p.strips[s].width * layer.thickness, layer.depth - p.head[0].axis
            area, first, second = area + own, first + own * arm, second + own * arm * arm
            mean, moment = mean + own * old.strips[s].birth_x, moment + own * arm * old.strips[s].birth_x
    curvature = (moment * area - mean * first) / (second * area - first * first)
    return (mean - curvature * first) / area, curvature


def _add_planes(
    p: Parameters, old: State, new: State, strain: Floats, step: Record, stress: Floats, tangent: Floats
) -> None:
    own, forces, slopes = scratch(1, 3)[0], scratch(1, 3)[0], scratch(3, 3).T
    for parameters, before, now, rows, count, sign in (
        (p.plane, old.plane, new.plane, (N, MZ, VY), 3, 1.0),
        (p.turned, old.turned, new.turned, (N, MY, VZ), 3, 1.0),
        (p.turned, old.uniform, new.uniform, (N, MY, VZ), 1, -1.0),
    ):
        for i in range(3):
            own[i] = strain[rows[i]] if i < count else 0.0
            forces[i] = slopes[i, 0] = slopes[i, 1] = slopes[i, 2] = 0.0
        respond(parameters, before, now, own, step, forces, slopes)
        for i in range(count):
            stress[rows[i]] += sign * forces[i]
            for j in range(count):
                tangent[rows[i], rows[j]] += sign * slopes[i, j]


def _strain_at(fibre: Record, strains: tuple[float, float, float]) -> float:
    return float(strains[0] + fibre.arm * strains[1] + fibre.offset * strains[2])


def _add_fibre(fibre: Record, force: float, stiffness: float, stress: Floats, tangent: Floats) -> None:
    rows, levers = (N, MZ, MY), (1.0, fibre.arm, fibre.offset)
    for i in range(3):
        stress[rows[i]] += levers[i] * force
        for j in range(3):
            tangent[rows[i], rows[j]] += levers[i] * levers[j] * stiffness


def _add_fibres(
    p: Parameters,
    old: State,
    new: State,
    imposed: tuple[float, float],
    strain: Floats,
    stress: Floats,
    tangent: Floats,
) -> None:
    plane = parameter_tables(p.plane)
    stage, before = plane.head[0].stage, state_tables(plane.head[0], old.plane).head[0]
    now = strain[N], strain[MZ], strain[MY]
    was = before.axial, before.curvature, old.space[0].lateral_curvature
    for i in range(p.concrete_fibres.size):
        fibre, state = p.concrete_fibres[i], new.concrete_fibres[i]
        c, free = p.concretes[int(fibre.row)], imposed[0] + fibre.arm * imposed[1]
        if is_present(stage, c):
            if not is_present(before.stage, c):
                state.birth = _strain_at(fibre, was) - free
            history = old.concrete_fibres[i]
            m = elastic_circle(history, Plane(_strain_at(fibre, now) - free - state.birth, 0.0, 0.0))
            along, _, _ = plane_stresses(principal_stresses(c, history, state, m, constant(0.0)), m)
            _add_fibre(fibre, fibre.share * along.value, fibre.share * along.gradient.x, stress, tangent)
    for i in range(p.bar_fibres.size):
        fibre, steel = p.bar_fibres[i], new.bar_fibres[i]
        bar = plane.bars[int(fibre.row)]
        if is_present(stage, bar):
            if not is_present(before.stage, bar):
                steel.birth = _strain_at(fibre, was)
            slope, _ = row_stress(
                bar, old.bar_fibres[i], steel, stage, before.stage, _strain_at(fibre, now), 0.0
            )
            area = fibre.share * steel.area
            _add_fibre(fibre, area * steel.stress, area * slope, stress, tangent)


def _shear_strength(space: Record, parameters: Floats, committed: Floats, truss: float) -> float:
    """Roughly, and at the committed strain. It only tells when the planes interact, and limits neither."""
    head = parameter_tables(parameters).head[0]
    before = state_tables(head, committed).head[0]
    if before.hinge_strength > 0.0:
        return float(before.hinge_strength)
    concrete = space.concrete_shear / (1.0 + space.strain_effect * max(before.axial, 0.0))
    web = (concrete + truss) * (1.0 + head.clamping)
    return float(1.0 / max(head.shear_share / web, (1.0 - head.shear_share) / head.strut_strength))


def _interact(p: Parameters, old: State, new: State, stress: Floats, tangent: Floats) -> None:
    """One concrete carries both shears, so damage takes their limit from a rectangle to about an ellipse."""
    space = p.space[0]
    most_y = _shear_strength(space, p.plane, old.plane, space.truss_y)
    most_z = _shear_strength(space, p.turned, old.turned, space.truss_z)
    y, z = stress[VY] / most_y, stress[VZ] / most_z
    size, damage, by_y, by_z = math.hypot(y, z), old.space[0].shear_damage, 0.0, 0.0
    if size > space.apart:
        cos, sin = y / size, z / size
        left = math.sqrt(cos**4 + sin**4)
        share = min((size - space.apart) / (space.together - space.apart), 1.0)
        if share * (1.0 - left) > damage:
            damage = share * (1.0 - left)
            outward = (1.0 - left) / (space.together - space.apart) if share < 1.0 else 0.0
            around = share * 2.0 * cos * sin * (cos * cos - sin * sin) / (left * size)
            by_y, by_z = (outward * cos - around * sin) / most_y, (outward * sin + around * cos) / most_z
    new.space[0].shear_damage = damage
    for column in range(5):
        growth = by_y * tangent[VY, column] + by_z * tangent[VZ, column]
        for row in (VY, VZ):
            tangent[row, column] = (1.0 - damage) * tangent[row, column] - stress[row] * growth
    for row in (VY, VZ):
        stress[row] *= 1.0 - damage


def respond_in_space(
    parameters: Floats,
    committed: Floats,
    trial: Floats,
    strain: Floats,
    step: Record,
    stress: Floats,
    tangent: Floats,
) -> None:
    """The strains are those of P, Mz, Vy, My, Vz and T. Torsion is elastic."""
    p = split_parameters(parameters)
    old, new = split_state(p.space[0], committed), split_state(p.space[0], trial)
    plane, before, now = parameter_tables(p.plane), old.space[0], new.space[0]
    imposed = _imposed(plane, state_tables(plane.head[0], old.plane))
    for flat in (new.turned, new.uniform):
        strips = state_tables(parameter_tables(p.turned).head[0], flat).strips
        for s in range(strips.size):
            strips[s].birth_x += imposed[0] - before.imposed
    _add_planes(p, old, new, strain, step, stress, tangent)
    _add_fibres(p, old, new, imposed, strain, stress, tangent)
    _interact(p, old, new, stress, tangent)
    now.lateral_curvature, now.twist, now.imposed = strain[MY], strain[T], imposed[0]
    tangent[T, T] = plane.head[0].torsion  # new concrete resists only the twist that follows
    stress[T] = now.torque = before.torque + tangent[T, T] * (strain[T] - before.twist)
