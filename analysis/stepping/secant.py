"""Displacement control with secant stiffness, for meshes in which many points crack at once.

Steps push the displacement on which the loads do most work.
"""

import math
from collections.abc import Callable

import numpy as np

from ...core.law import Floats
from ...plugin.objects.bulk import Nodes
from ..path import PlainStepping
from ..peak import PeakRule
from ..solver import KRYLOV, Algorithm, Solver
from .freedoms import Freedoms

TOLERANCE = 1.5e-3  # of the largest total load so far
GROWTH, MOST_GROWTH = 0.06, 0.2  # of the controlled displacement, in a step
LOAD_GROWTH = 0.04  # steps are longer where the load changes by less than this
FIRST_STRAIN = 1e-4  # the most that an early step adds anywhere
MOST_STEPS = 400
# The host takes a pattern's loads from the unbalance at a factor of 1, so they must dwarf the tolerance.
PATTERN_SIZE = 1e4  # times the load that cracks the mesh

# Steps only push, and after mere cracking the load may recover as the steel takes over.
PEAK_RULE = PeakRule(proof=0.05, end=0.2, collapse=0.6, settling_steps=1, needs_localisation=False)

# With secant stiffness, Newton's method is slow but settles on stable states. Krylov's speeds it up.
_FAST: Algorithm = (KRYLOV, 20)
_STEADY: Algorithm = (("Newton",), 100)
# Short rounds on one factorisation each, and then single iterations, which are slow but sure.
_ROUNDS: tuple[Algorithm, ...] = ((KRYLOV, 4),) * 70 + ((("ModifiedNewton", "-FactorOnce"), 1),) * 600
# Tolerances: for a step that leaves its unbalance to the next, for a load too far under its highest to be
# a capacity, and for one that has collapsed.
_ON_THE_WAY, _IN_A_DIP, _ROUGHLY = 3.0, 9.0, 30.0
_COLLAPSED, _COLLAPSED_ROUNDS = 1 - 2 * PEAK_RULE.end, 12  # a share of the highest load, and for how long
_FALLING_ROUNDS = 3  # after so many, a load that has collapsed is no passing error of the iterations


class SecantStepping(PlainStepping):
    """`total_load` gives the sum of the sizes of all loads at a factor, or their largest sum before.

    `first_factor` is that of a first, elastic step, and `strains` reads the points' strain tensors.
    Given all the model's `nodes`, each step starts from a prediction, which saves iterations.
    """

    def __init__(
        self,
        solver: Solver,
        freedoms: Freedoms,
        total_load: Callable[[float], float],
        first_factor: float,
        strains: Callable[[], Floats],
        nodes: Nodes | None = None,
    ) -> None:
        self._solver, self._freedoms, self._total_load = solver, freedoms, total_load
        self._first_factor, self._read_strains = first_factor, strains
        self.most_steps = MOST_STEPS
        self.factor = 0.0
        """That of the last step in balance."""
        self._factor_before = self._first_move = self._largest_load = self._highest = 0.0
        self._origin = self._before = self._place = freedoms.read()
        self._nodes = nodes
        self._shape_before = self._shape = nodes.read() if nodes else np.zeros(0)
        self._first_strains: Floats | None = np.nan_to_num(strains())

    def _leader(self) -> int:
        """The freedom on which the loads did most work in the last step. It shifts to where a hinge forms."""
        forces = self._freedoms.forces
        # A new crack may drop a load that the others have lifted. To push that one would unload them all.
        work = np.where(
            (self._place - self._origin) * forces > 0, (self._place - self._before) * forces, -np.inf
        )
        return int(work.argmax())

    def accept(self, strains: Floats, usage: float, level: float, peak: float) -> bool:
        self._before, self._place = self._place, self._freedoms.read()
        if self._nodes:
            self._shape_before, self._shape = self._shape, self._nodes.read()
        self._largest_load = max(self._largest_load, self._total_load(self.factor))
        if self._first_strains is not None:
            strained = np.nanmax(np.abs(self._read_strains() - self._first_strains))
            moved = abs((self._place - self._origin)[self._leader()])
            self._first_move, self._first_strains = moved * FIRST_STRAIN / max(strained, 1e-12), None
        return False

    def step(self, remaining: float, has_failed: Callable[[], bool]) -> bool:
        target = self.factor + remaining
        if self._first_strains is not None:
            factors = [min(self._first_factor * cut, target) for cut in (1.0, 0.3, 0.1)]
            return any(map(self._load_to, factors)) or self._settle_at(factors[0])
        if remaining < 0:
            return self._load_to(target) or self._settle_at(target)
        leader = self._leader()
        before, at = self._before[leader], self._place[leader]
        reach = max(abs(at - self._origin[leader]), abs(at) / 2)
        change = abs(self.factor - self._factor_before)
        level = LOAD_GROWTH * self.factor * abs(at - before) / change if change else math.inf
        size = max(self._first_move, GROWTH * reach, min(level, MOST_GROWTH * reach, 1.5 * abs(at - before)))
        move = math.copysign(size, at - before)
        expected = (self.factor - self._factor_before) * move / (at - before)
        return (expected >= remaining and self._load_to(target)) or self._move(leader, move, has_failed)

    def _tolerance(self, factor: float) -> float:
        return TOLERANCE * max(self._total_load(factor), self._largest_load)

    def _predict(self, leader: int, move: float) -> float:
        """Extrapolate the last step, unless the load fell in it. Returns what is left of the move.

        The host then keeps one integrator, where each new increment would make it renumber the model.
        """
        if not self._nodes or self.factor <= self._factor_before:
            return move
        ahead = move / (self._place[leader] - self._before[leader])
        self._nodes.write(self._shape + ahead * (self._shape - self._shape_before))
        return 0.0

    def _balanced(self) -> bool:
        self._factor_before, self.factor = self.factor, self._solver.factor
        self._highest = max(self._highest, self.factor)
        return True

    def _load_to(self, factor: float) -> bool:
        self._solver.tolerance = self._tolerance(factor)
        return self._solver.load_step(factor - self._solver.factor, (_FAST, _STEADY)) and self._balanced()

    def _settle_at(self, factor: float) -> bool:
        """The rounds of `_move` under a held load, which must be a small step or one that has been passed.

        An unloaded member needs them: its cracks open and close from one iteration to the next.
        """
        solver = self._solver
        solver.tolerance = self._tolerance(factor)
        for algorithm in _ROUNDS:
            unbalance = solver.relax_under_load(factor - solver.factor, algorithm)
            if unbalance <= solver.tolerance:
                return self._balanced()
            if not unbalance < math.inf:
                break
        return False

    def _move(self, leader: int, move: float, has_failed: Callable[[], bool]) -> bool:
        """While a crack runs, hold the displacement and keep the damage of each round of iterations.

        Damage that cannot heal cannot cycle. Only the state in balance is recorded, or one that has collapsed.
        """
        solver, place, balanced = self._solver, self._freedoms.places[leader], self.factor
        tolerance, move = self._tolerance(balanced), self._predict(leader, move)
        solver.tolerance, collapsed = _ON_THE_WAY * tolerance, 0
        for done, algorithm in enumerate(_ROUNDS):
            unbalance = solver.relax(*place, 0.0 if done else move, algorithm)
            has_dipped = solver.factor < (1 - PEAK_RULE.proof) * self._highest
            solver.tolerance = tolerance * (_IN_A_DIP if has_dipped else _ON_THE_WAY)
            if unbalance <= solver.tolerance:
                return self._balanced()
            if not unbalance < math.inf:
                break
            # A structure that has come apart may have no balance to find.
            collapsed = collapsed + 1 if abs(solver.factor) < _COLLAPSED * self._highest else 0
            if collapsed > _COLLAPSED_ROUNDS or (
                done >= _FALLING_ROUNDS and unbalance < _ROUGHLY * tolerance
            ):
                self.factor = solver.factor
                if has_failed():
                    return False
                self.factor = balanced
        return False
