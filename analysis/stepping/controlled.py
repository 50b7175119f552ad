"""Steps of one prescribed quantity, a displacement or the load factor, to a given value."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...core.law import Floats
from ..gauges import Gauges
from ..path import PlainStepping
from ..solver import FALLBACKS, Algorithm, Solver
from ..stabilisation import REACH, STRAIN_GROWTH, settle
from .approach import RESOLUTION, Approach
from .newton import LOAD_STEP, MOST_STEPS

_QUICK: Sequence[Algorithm] = ((("Newton",), 8),)
_LEAST_STEPS = 10  # to each goal
_RETRACING = 2.5  # times the usual step, inside earlier loops


class ControlledStepping(PlainStepping):
    """`control` is a node and its degree of freedom, or None for the load factor.

    `first` is the size of a step that is safely elastic, and `capacity` a rough guess of the factor at failure.
    """

    most_steps = MOST_STEPS

    def __init__(
        self,
        solver: Solver,
        gauges: Gauges,
        position: Callable[[], float],
        control: tuple[int, int] | None,
        first: float,
        capacity: float,
    ) -> None:
        self._solver, self._gauges, self._position, self._control = solver, gauges, position, control
        self._first = self._size = self._longest = first
        self._load_step, self._growth = LOAD_STEP * capacity, STRAIN_GROWTH
        self._strains, self._furthest = gauges.read(), first
        self._largest = np.abs(self._strains)
        self._goal = self._at = position()
        self._factor_before, self._visited = solver.factor, (self._at, self._at)
        self._approach = Approach(lambda: solver.factor)

    def aim(self, goal: float) -> None:
        """Set the value at which the next steps end."""
        self._goal, self._at, self._size = goal, self._position(), self._first
        self._longest = max(abs(goal - self._at) / _LEAST_STEPS, self._first)
        self._approach.restart()

    @property
    def factor(self) -> float:
        return self._solver.factor

    @property
    def is_finished(self) -> bool:
        return abs(self._goal - self._position()) < 1e-7 * self._first

    def accept(self, strains: Floats, usage: float, level: float, peak: float) -> bool:
        # Inside its earlier range a strain retraces known ground, and may move faster.
        self._largest = np.maximum(self._largest, np.abs(strains))
        scale = (np.abs(strains) + self._largest) / 2 + self._gauges.small
        pace = float((np.abs(strains - self._strains) / scale).max(initial=0.0)) / STRAIN_GROWTH
        self._load_step = max(self._load_step, LOAD_STEP * abs(self.factor))  # the guess may be far too low
        pace = max(pace, abs(self.factor - self._factor_before) / self._load_step)
        at = self._position()
        low, high = self._visited = min(self._visited[0], at), max(self._visited[1], at)
        usual, longer = (abs(at - self._at) / max(pace / times, 0.25) for times in (1.0, _RETRACING))
        known = high - at if self._goal > at else at - low
        self._size = min(max(usual, min(longer, known - usual)), self._longest)
        self._growth = STRAIN_GROWTH * (_RETRACING if known > usual else 1.0)
        self._strains, self._at, self._furthest = strains, at, max(self._furthest, abs(at))
        return False

    def _move(self, size: float, algorithms: Sequence[Algorithm]) -> bool:
        left = self._goal - self._position()
        change = left if abs(left) < 1.1 * size else math.copysign(size, left)
        if self._control is None:
            return self._solver.load_step(change, algorithms)
        return self._solver.displacement_step(*self._control, change, algorithms)

    def step(self, remaining: float, has_failed: Callable[[], bool]) -> bool:
        self._factor_before, least = self.factor, RESOLUTION * self._furthest
        self._gauges.stabilise(REACH * self._growth)
        size = min(max(self._size, least), abs(self._goal - self._position()))
        return self._approach.step(
            size, self._furthest, lambda own: self._move(own, _QUICK), lambda own: self._snap(own, has_failed)
        )

    def _snap(self, size: float, has_failed: Callable[[], bool]) -> bool:
        def settles(algorithms: Sequence[Algorithm]) -> bool:
            def move(share: float) -> bool:  # never all the way, since later steps need room
                return self._move(share * min(size, abs(self._goal - self._position()) / 2), algorithms)

            return settle(self._gauges, STRAIN_GROWTH, move, has_failed)

        return settles(_QUICK) or settles(FALLBACKS)
