"""Tiny steps that find the scale of a script's model: its loads may be of any size, in any units."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.law import Floats
from ...plugin.abi.host import stock as ops
from ..solver import ALL_ALGORITHMS, Solver
from ..stabilisation import REACH, STRAIN_GROWTH
from ..stepping.freedoms import Freedoms
from .domain import element_forces
from .log import Log
from .patterns import Pattern

_MOVE, _FACTOR = 1e-5, 2e-3  # of the model's size, and of the pattern
_PROBE_TOLERANCE = 1e-3  # of its displacements
_MOST_STEPS, _SETTLED = 15, 0.2  # what the strains may still drift, as a share of their swing
_ROUGH_STRAIN = 0.3  # of the gauges' small strains: the elastic strain at a rough capacity
_ROUGH_DRIFT = 3e-3  # of the model's size: the same, for what the gauges do not see
_TOLERANCE = 4e-6  # of the elements' forces at that capacity
_IN_METRES = 1e-4  # the same, of what the pattern adds to them
# The host reads a pattern from the unbalance that a unit of it leaves, so the tolerance must stay below that.
_OF_PATTERN, _ROUND_OFF = 0.05, 1e-11


class Rates(NamedTuple):
    leader: tuple[int, int]
    """The freedom that moves most."""
    moved: float
    """How far, under a unit of the load factor."""
    capacity: float
    """A rough guess of the factor at failure."""
    preload: float
    """Earlier loads as a factor on this pattern, as far as they stress the elements alike."""


def _step(solver: Solver, log: Log, size: float) -> bool:
    """`size` is a multiple of the usual probe. The test needs no scale of forces."""
    if log.control is None:
        solver.test, solver.tolerance = "RelativeNormDispIncr", _PROBE_TOLERANCE
        return solver.load_step(size * _FACTOR, ALL_ALGORITHMS)
    move = size * _MOVE * log.size_along(log.control)
    solver.test, solver.tolerance = "NormDispIncr", _PROBE_TOLERANCE * abs(move)
    return solver.displacement_step(*log.control, move, ALL_ALGORITHMS)


def _first_step(solver: Solver, log: Log, goal: float | None) -> float | None:
    """The size of a step that has converged, on the way to any `goal`. A load may be far too large."""
    size = 1.0
    if goal is not None and log.control and (way := goal - ops.nodeDisp(*log.control)):
        size = way / (_MOVE * log.size_along(log.control)) / 10
        size = math.copysign(min(max(abs(size), 1e-3), 1.0), size)
    log.gauges.stabilise(REACH * STRAIN_GROWTH)
    return next((size * share for share in (1.0, 1e-2, 1e-4) if _step(solver, log, size * share)), None)


def _rates(solver: Solver, log: Log, everywhere: Freedoms, goal: float | None) -> list[Floats] | None:
    """What a unit of the load factor adds to the displacements, the elements' forces and the strains."""
    if (size := _first_step(solver, log, goal)) is None:
        return None
    readings: list[list[Floats]] = []
    for count in range(1, _MOST_STEPS + 1):
        if count > 1 and not _step(solver, log, -size if len(readings) % 2 else size):
            size, readings = size / 100, []  # the first step took the structure close to its strength
            continue
        readings.append([np.array(solver.factor), everywhere.read(), element_forces(), log.gauges.read()])
        if len(readings) >= 3 and len(readings) % 2:  # sections may still be settling from the last analysis
            first, second, third = (reading[-1] / log.gauges.small for reading in readings[-3:])
            if np.abs(third - first).max(initial=0.0) <= _SETTLED * np.abs(third - second).max(initial=0.0):
                break
    if len(readings) < 3:
        return None
    factor, *changes = (
        first - 2 * second + third for first, second, third in zip(*readings[-3:], strict=True)
    )
    if factor == 0 or (factor < 0 and goal is None and not _step(solver, log, -2 * size)):
        return None
    return [change / factor for change in changes]


def probe(
    solver: Solver,
    log: Log,
    places: Sequence[tuple[int, int]],
    pattern: Pattern,
    target: float,
    goal: float | None,
) -> Rates | None:
    """Find the rates, and set the solver's test by them. None if no step converges."""
    start, forces = solver.factor, element_forces()
    if (rates := _rates(solver, log, Freedoms(places, np.ones(len(places))), goal)) is None:
        return None
    moved, unit_forces, straining = rates
    leader = int(np.abs(moved).argmax())
    strained = (np.abs(straining) / log.gauges.small).max(initial=0.0) / _ROUGH_STRAIN
    drifted = abs(moved[leader]) / log.size_along(places[leader]) / _ROUGH_DRIFT
    preload = float(forces @ unit_forces) / max(float(unit_forces @ unit_forces), 1e-300) - start
    # A cracked structure is soft, but its capacity is no less than what it carries.
    capacity = float(min(max(1 / max(strained, drifted, 1e-300), abs(preload + start)), 3 * target))

    scale = np.abs(forces + capacity * unit_forces).max()
    total = sum(np.abs(own).sum() for own in pattern.nodal_loads().values())
    least = _OF_PATTERN * abs(pattern.slope) * (total or np.abs(unit_forces).max() / log.size)
    # In a long unit, moments are small numbers, and a norm that mixes them with forces would be needlessly strict.
    metre = 1000 / (log.points[0].live.units.millimetres if log.points else 1.0)
    wanted = max(_TOLERANCE * scale, _IN_METRES * capacity * np.abs(unit_forces).max() / metre)
    solver.test = "NormUnbalance"
    solver.tolerance = float(max(min(wanted, least), _ROUND_OFF * scale))
    return Rates(places[leader], float(moved[leader]), capacity, preload)
