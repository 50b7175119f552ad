"""Prescribed steps for a mesh of membranes or shells, in which too many points crack at once for Newton's method."""

import math
from collections.abc import Callable
from typing import Any

from ..solver import KRYLOV, Algorithm
from ..stepping.approach import RESOLUTION
from ..stepping.controlled import ControlledStepping
from ..stepping.secant import TOLERANCE

_ROUND: Algorithm = (KRYLOV, 7)
_SURE: Algorithm = (("ModifiedNewton", "-FactorOnce"), 1)
_ROUNDS = (_ROUND,) * 40 + (_SURE,) * 300
_UNDER_LOAD = ((KRYLOV, 40), (("Newton",), 100))


class ControlledSecantStepping(ControlledStepping):
    """The points must give their secant stiffness. `total_load` is the sum of the sizes of all loads now."""

    def __init__(self, *arguments: Any, total_load: Callable[[], float]) -> None:
        super().__init__(*arguments)
        self._total_load, self._largest_load = total_load, 0.0

    def step(self, remaining: float, has_failed: Callable[[], bool]) -> bool:
        solver, left = self._solver, self._goal - self._position()
        self._factor_before, self._largest_load = self.factor, max(self._largest_load, self._total_load())
        solver.tolerance = max(solver.tolerance, TOLERANCE * self._largest_load)
        size = min(max(self._size, RESOLUTION * self._furthest), abs(left))
        if self._control is None:
            return any(self._move(share * size, _UNDER_LOAD) for share in (1.0, 0.3, 0.1))
        # While a crack runs, hold the displacement and keep the damage of each round: it then cannot cycle.
        change = left if abs(left) < 1.1 * size else math.copysign(size, left)
        for done, algorithm in enumerate(_ROUNDS):
            unbalance = solver.relax(*self._control, 0.0 if done else change, algorithm)
            if unbalance <= solver.tolerance:
                return True
            if not unbalance < math.inf:
                break
        return False
