"""Displacement control with Newton's method, for members of sections.

Steps push the load that moves most, as a testing machine does, so that the load can fall as the structure gives
way. They are sized by the growth of the strains. Where a section softens so fast that the structure snaps, no
equilibrium lies nearby. The sections are then damped, the snap runs its course at a fixed displacement, and the
damping is taken off again.
"""

import functools
import math
from collections.abc import Callable, Sequence

import numpy as np

from ...core.law import Floats
from ..gauges import Gauges
from ..path import PlainStepping
from ..solver import FALLBACKS, Algorithm, Solver
from ..stabilisation import REACH, STRAIN_GROWTH, settle
from .approach import RESOLUTION, Approach
from .freedoms import Freedoms

LOAD_STEP = 0.08  # of the rough capacity
MOST_STEPS = 1500

# A step that has not converged by then is cycling about a new crack, and a shorter one is cheaper.
_QUICK: Sequence[Algorithm] = ((("Newton",), 6),)
_RUNAWAY = 20.0  # of the shortest step


class NewtonStepping(PlainStepping):
    """`capacity` is a rough guess of the factor at failure, and `fineness` a multiple of the usual step."""

    def __init__(
        self,
        solver: Solver,
        gauges: Gauges,
        freedoms: Freedoms,
        capacity: float,
        *,
        fineness: float = 1.0,
        usage: float = 0.0,
        caution: Callable[[], float] = lambda: 1.0,
    ) -> None:
        self._caution = caution  # the share of the usual step of load that the next may be
        self._solver, self._gauges, self._freedoms, self._fineness = solver, gauges, freedoms, fineness
        self.most_steps = round(MOST_STEPS / min(fineness, 1))
        self._growth, self._load_step = STRAIN_GROWTH * fineness, LOAD_STEP * fineness * capacity
        self._strains, self._usage = gauges.read(), usage
        self._approach = Approach(lambda: solver.factor, fineness)
        self._sense = np.sign(freedoms.forces)
        self._origin = self._place = freedoms.read()
        # What the last step changed, and which loads gave way while the load rose.
        self._moved = np.zeros_like(self._place)
        self._factor_before = self._pace = self._factor_change = self._usage_change = 0.0
        self._yielding = np.zeros_like(self._place, bool)
        self._control = 0
        """Which of the freedoms the steps push."""
        self._snapped = self._unloaded = self._rebounded = self._softens = False
        self._runaway: tuple[Floats, float] | None = None

    @property
    def factor(self) -> float:
        return self._solver.factor

    def catch(self, moved: Floats, furthest: float) -> bool:
        """Make the first step hold a structure whose freedoms have run away by `moved`. Tells whether it can."""
        self._yielding, self._runaway = moved * self._sense > 0, (moved, furthest)
        return bool(self._yielding.any())

    def _leader(self, moved: Floats) -> int:
        """The freedom whose load has moved most."""
        return int(np.where(self._yielding, moved * self._sense, -np.inf).argmax())

    def accept(self, strains: Floats, usage: float, level: float, peak: float) -> bool:
        scale, place = np.abs(strains) + self._gauges.small, self._freedoms.read()
        self._pace = float((np.abs(strains - self._strains) / scale).max(initial=0.0)) / self._growth
        self._moved, self._place, self._strains = place - self._place, place, strains
        self._factor_change = self.factor - self._factor_before
        self._usage_change, self._usage = usage - self._usage, usage
        along = self._moved * self._sense
        # A new crack may drop a load that the others lift, as on an overhang or in the next span. To push that
        # one is to unload the structure. That looks like a snap-back, until the next step raises the load again.
        self._rebounded = bool(
            self._factor_change < 0 and not self._snapped and self._moved @ self._freedoms.forces < 0
        )
        if self._factor_change > 0 and (along > 0).any():
            self._yielding, self._softens = along > 0, False
        elif self._factor_change < 0:
            self._unloaded = self._rebounded and not self._softens
        self._unloaded &= level <= peak
        return self._unloaded

    def step(self, remaining: float, has_failed: Callable[[], bool]) -> bool:
        self._factor_before = self.factor
        self._gauges.stabilise(REACH * self._growth)
        if self._runaway is not None:
            (moved, furthest), self._runaway = self._runaway, None
            self._control = self._leader(moved)
            return self._snap(RESOLUTION * furthest, has_failed)
        if not self._yielding.any() or remaining < 0:  # the first step, or one back to the target
            return self._raise_load(math.copysign(min(self._load_step, abs(remaining)), remaining))
        if self._rebounded:
            self._softens = not self._solver.load_step(min(-0.5 * self._factor_change, remaining))
            if not self._softens:
                return True

        # How many times the last step the next may be.
        longest = self._caution() * self._load_step
        times = min(1 / max(self._pace, 1e-9), longest / max(abs(self._factor_change), 1e-300))
        if self._usage_change > 0:
            times = min(times, (1.002 - self._usage) / self._usage_change)
        if 0 < remaining <= 1.1 * times * self._factor_change:
            if self._solver.load_step(remaining):
                return True
            times = 0.5 * remaining / self._factor_change

        if self._factor_change > 0 or not self._snapped:
            self._control = self._leader(self._moved)
        at, origin = self._place[self._control], self._origin[self._control]
        reached = float(max(abs(at), abs(at - origin)))
        least = RESOLUTION * self._fineness * reached
        size = times * float((self._moved * self._sense)[self._control])
        size = max(size, 5 * least if self._snapped else least if self._usage_change <= 0 else 0.0)
        self._snapped = False

        def snap(distance: float) -> bool:
            self._snapped = True
            return self._snap(distance, has_failed)

        return self._approach.step(size, reached, lambda distance: self._push(distance, _QUICK), snap)

    def _push(self, distance: float, algorithms: Sequence[Algorithm]) -> bool:
        place, sense = self._freedoms.places[self._control], self._sense[self._control]
        return self._solver.displacement_step(*place, distance * sense, algorithms)

    def _raise_load(self, change: float) -> bool:
        if any(self._solver.load_step(share * change) for share in (1.0, 0.25, 0.05)):
            return True
        return settle(self._gauges, self._growth, lambda share: self._solver.load_step(0.05 * share * change))

    def _snap(self, distance: float, has_failed: Callable[[], bool]) -> bool:
        start = self._place

        def push(share: float, algorithms: Sequence[Algorithm]) -> bool:
            nonlocal start
            if not self._push(share * distance, algorithms):
                return False
            # Hold a load that runs away, or one span could collapse while another holds the load up. One
            # that has only dropped a little is left alone: to hold it back could take all the load off.
            now = self._freedoms.read()
            leader = self._leader(now - start)
            if ((now - start) * self._sense)[leader] > _RUNAWAY * distance:
                self._control, start = leader, now
            return True

        return any(
            settle(self._gauges, self._growth, functools.partial(push, algorithms=own), has_failed)
            for own in (_QUICK, FALLBACKS)
        )
