"""Static analyses of a user's own script."""

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Annotated

import numpy as np

from ...core.errors import InputError, warn
from ...core.law import Floats
from ...core.progress import Progress
from ...core.validation import Bounds, checked
from ...materials.steel.maxwell.steel import RheonomicMaxwell
from ...plugin import clock, ops
from ...plugin.commands.tangents import secant_stiffness
from ..path import Limits, Outcome, Path, Stepping
from ..peak import PeakRule
from ..solver import Solver
from ..stepping import secant
from ..stepping.controlled import ControlledStepping
from ..stepping.freedoms import Freedoms
from ..stepping.newton import LOAD_STEP, NewtonStepping
from .cycles import follow_cycles
from .domain import DomainState, Finding, all_points, check_connected, check_freedom, model_size, translations
from .log import Log
from .memory import strengthened_elements
from .mesh_stepping import ControlledSecantStepping
from .patterns import Pattern, growing_pattern, magnified, updating
from .probe import Rates, probe
from .run import Run
from .session import constraints, own_analysis

# How long a step lasts for steel that flows, s. With no time at all it would never yield.
_LOADING_SECONDS, _PUSHING_SECONDS = 0.01, 1.0
# Displacement control sees a member load without its fixed-end moments, and so converges only linearly.
_MEMBER_LOAD_PATIENCE = 6
_MOST_GOALS = 100_000


def _force(node: int, values: Sequence[float] | Floats) -> Floats:
    """The three forces among the values at a node's degrees of freedom."""
    return np.array([*values[: len(ops.nodeCoord(node))], 0.0, 0.0][:3])


def _total_reaction() -> float:
    ops.reactions()
    return float(sum(np.abs(_force(node, ops.nodeReaction(node))).sum() for node in ops.getFixedNodes()))


class _Analysis:
    """A pattern, followed under control of `control` or of what moves most."""

    def __init__(
        self, name: str, pattern: Pattern, control: tuple[int, int] | None, progress: Progress | None
    ) -> None:
        self.pattern, self.places = pattern, [control] if control else translations()
        self.solver = Solver(1.0, constraints=constraints(), commands=ops)
        # A push counts the pattern's own factor. A load that is applied counts the share that is on.
        self.solver.unit = pattern.slope if control else 1.0
        if control and pattern.has_member_loads:
            self.solver.patience = _MEMBER_LOAD_PATIENCE
        self.log = Log(name, lambda: self.solver.factor, control, progress)
        self.loads = {
            node: own * pattern.slope / self.solver.unit for node, own in pattern.nodal_loads().items()
        }
        self.total = float(sum(np.abs(own).sum() for own in self.loads.values()))
        self.is_nodal = bool(self.total) and not (pattern.has_member_loads or pattern.imposes)
        resultant = sum((_force(node, own) for node, own in self.loads.items()), np.zeros(3))
        if resultant.any():
            self.log.direction = resultant / np.linalg.norm(resultant)

    def follow(self, target: float, goals: Sequence[float]) -> tuple[Outcome[DomainState], Finding | None]:
        log, solver = self.log, self.solver
        if log.control:
            log.is_bounded = not goals  # a push needs an end, unless it was given one
        log.history.record()
        if (
            rates := probe(solver, log, self.places, self.pattern, target, goals[0] if goals else None)
        ) is None:
            log.cautions.append(
                "Not even a tiny step converges. Check that the model is held, that it is no mechanism, and that "
                "the pattern moves any node that is pushed."
            )
            return Outcome("stuck"), None
        log.gauge_displacement(rates.leader)
        if connections := log.connect():
            solver.after_step = connections.balance
        log.history.record()
        if goals:
            first = LOAD_STEP * rates.capacity * abs(rates.moved)
            with self._controlled(rates, lambda: ops.nodeDisp(*rates.leader), first) as stepping:
                return follow_cycles(log, stepping, goals, math.copysign(1.0, rates.moved), rates.preload)
        with self._stepping(rates, target) as (own, rule):
            limits = Limits(rule=rule, deflects_too_far=log.has_collapsed, usage=log.usage)
            outcome = Path(own, log.gauges, log.history, limits, max(rates.preload, 0.0)).follow(target)
        if outcome.kind == "stuck" and log.has_collapsed():  # in a snap that never settled
            outcome = Outcome("deflection", outcome.peak, log.history.snapshot())
        return outcome, log.finding(outcome)

    def _freedoms(self, rates: Rates) -> Freedoms:
        """The pushed freedom, or else all that are loaded."""
        if self.log.control is None:
            loads = self.loads
            pushes = np.array([loads[node][dof - 1] if node in loads else 0.0 for node, dof in self.places])
            if pushes.any():
                return Freedoms([self.places[i] for i in np.flatnonzero(pushes)], pushes[pushes != 0])
        return Freedoms([rates.leader], np.sign([rates.moved]))

    @contextlib.contextmanager
    def _in_secant(self, capacity: float) -> Iterator[Callable[[float], float]]:
        """Prepare a mesh for displacement control. Gives the sum of the sizes of all its loads, at a factor."""
        solver, log, held = self.solver, self.log, _total_reaction()
        times = 10.0 ** max(math.ceil(math.log10(secant.PATTERN_SIZE * capacity / abs(solver.unit) / 10)), 0)
        if times > 1:
            log.cautions.append(f"In this run, the time in recorders is the load factor over {times:g}.")
        with magnified(self.pattern, times), secant_stiffness(p.live for p in log.gauges.membrane_points):
            solver.unit *= times
            try:
                yield lambda factor: max(held, abs(factor) * self.total)
            finally:
                solver.unit /= times

    @contextlib.contextmanager
    def _controlled(
        self, rates: Rates, position: Callable[[], float], first: float
    ) -> Iterator[ControlledStepping]:
        """Steps of the pushed displacement, or else of the load factor."""
        solver, gauges, control = self.solver, self.log.gauges, self.log.control
        arguments = solver, gauges, position, control, first, rates.capacity
        if gauges.membrane_points and control is None:
            with secant_stiffness(point.live for point in gauges.membrane_points):
                yield ControlledSecantStepping(*arguments, total_load=_total_reaction)
        elif gauges.membrane_points and self.is_nodal:
            with self._in_secant(rates.capacity) as total_load:
                yield ControlledSecantStepping(*arguments, total_load=lambda: total_load(solver.factor))
        else:
            yield ControlledStepping(*arguments)

    @contextlib.contextmanager
    def _stepping(self, rates: Rates, target: float) -> Iterator[tuple[Stepping, PeakRule]]:
        solver, log, capacity, freedoms = self.solver, self.log, rates.capacity, self._freedoms(rates)
        if log.control is None and not self.is_nodal:  # no displacement of a node need lead such loads
            with self._controlled(rates, lambda: solver.factor, LOAD_STEP * capacity) as stepping:
                stepping.aim(target)
                yield stepping, PeakRule()
        elif log.gauges.membrane_points and self.is_nodal:
            with self._in_secant(capacity) as total_load:
                first, strains = solver.factor + 0.01 * capacity, log.domain.plane_strains
                yield secant.SecantStepping(solver, freedoms, total_load, first, strains), secant.PEAK_RULE
        else:
            caution = log.connections.caution if log.connections else lambda: 1.0
            yield NewtonStepping(solver, log.gauges, freedoms, capacity, caution=caution), PeakRule()


def _run(control: tuple[int, int] | None, goals: Sequence[float], progress: Progress | None) -> Run:
    check_connected()
    flows = any(isinstance(point.law, RheonomicMaxwell) for point in all_points())
    if (seconds := clock.get_step()) is None:
        seconds = (_PUSHING_SECONDS if control else _LOADING_SECONDS) * flows
    with own_analysis(seconds), growing_pattern() as pattern, updating(strengthened_elements()):
        if control and pattern.imposes:
            raise InputError(
                f"pattern {pattern.tag} imposes displacements by sp, so it cannot be pushed: call apply_load(), "
                "or give it loads"
            )
        analysis = _Analysis("push" if control else "apply_load", pattern, control, progress)
        if seconds:
            analysis.log.assumptions.append(f"Each step lasts {seconds:g} s. clock.set_step changes that.")
        return analysis.log.run(lambda: analysis.follow(math.inf if control else 1.0, goals))


def apply_load(*, progress: Progress | None = None) -> Run:
    """Raise the newest load pattern from nothing to what it is at a time of 1, hold it, and set the time to 0.

    The script needs no `system`, `test`, `algorithm` or `analysis`. Those that it gave are kept for later.
    If the model does not carry the load, a warning says so.

    Args:
        progress: Called with a line of text at each step, such as `print`.
    """
    model_size()
    run = _run(None, (), progress)
    ops.loadConst("-time", 0.0)
    if run.status != "completed":
        warn(f"The load was not applied in full. {run.verdict()}")
    return run


def _goals(to: object) -> list[float]:
    values = [to] if isinstance(to, int | float | np.number) else to
    if isinstance(values, str | bytes | dict | set) or not hasattr(values, "__iter__"):
        raise InputError(f"to = {to!r} is not a list of displacements: give one, such as [10, -10]")
    goals = [
        checked(f"to[{i}]", x, Annotated[float, Bounds()])
        for i, x in zip(range(_MOST_GOALS + 1), values, strict=False)
    ]
    if not 0 < len(goals) <= _MOST_GOALS:
        raise InputError(f"to has {'too many' if goals else 'no'} displacements: give 1 to {_MOST_GOALS}")
    return goals


def push(
    node: int, dof: int, *, to: float | Sequence[float] | None = None, progress: Progress | None = None
) -> Run:
    """Scale the newest load pattern under displacement control, and name the failure.

    The script needs no `system`, `test`, `algorithm` or `analysis`. Those that it gave are kept for later.

    Args:
        node: The tag of the node that is pushed.
        dof: Its degree of freedom, counted from 1.
        to: The displacements to go through, in the model's unit and as `ops.nodeDisp` gives them. Without
            them, the node goes the way that the pattern moves it, over the peak.
        progress: Called with a line of text at each step, such as `print`.
    """
    model_size()
    return _run(check_freedom(node, dof), () if to is None else _goals(to), progress)
