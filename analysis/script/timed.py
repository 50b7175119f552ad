"""A script's own transient or creep analysis, with its steps cut and steadied."""

import contextlib
import math
from collections.abc import Callable, Iterable, Iterator
from typing import Annotated

import numpy as np

from ...core.errors import InputError
from ...core.law import Floats
from ...core.progress import Progress
from ...core.validation import Bounds, checked
from ...materials.creep.model_code import DAY, Age, Humidity, check_age
from ...plugin import clock, ops
from ...plugin.abi.host import stock
from ...plugin.commands import script_analysis
from ...plugin.commands.tangents import secant_stiffness
from ..gauges import SHEAR
from ..imposed.ageing import Ageing, time_steps
from ..path import Outcome
from ..solver import FALLBACKS, KRYLOV, Algorithm
from ..stabilisation import settle
from . import memory
from .domain import DomainState, Finding, check_connected, check_freedom, model_size
from .log import Log
from .patterns import updating
from .run import Run
from .session import constraints, give, handling_failures

_Time = Annotated[float, Bounds("s", above=0)]
_MOST_STEPS = 10_000_000
_TOLERANCE = 1e-8  # of the model's size, on the change of the displacements
_GROWTH, _REACH = 0.3, 1.0  # of each strain: how far a damped step and any step may go
_SNAP, _SHORTEST = 1 / 16, 1e-6  # of dt: where damping is tried, and where cutting ends
_FIRST_FLOW_STEP, _FLOW_STEP = 1.0, 0.005  # s, and of the model's size
_SLOW = 1.0  # s: no structure vibrates so slowly that such steps could follow it
_MOST_CUT_STEPS = 2000  # within one dt
# A wall's nodes without mass snap as it cracks, however short the step. Its secant stiffness follows that, slowly.
_WHILE_CRACKING: tuple[Algorithm, ...] = ((KRYLOV, 100), (("Newton",), 1000))


def _defined_analysis() -> str | None:
    """An analysis of no steps tells which kind there is, even if it was defined through the stock module."""
    for kind, arguments in (("Static", (0,)), ("Transient", (0, 1.0))):
        with contextlib.suppress(stock.OpenSeesError, SystemError):  # the second, when it is silenced
            stock.analyze(*arguments)
            return kind
    return None


def _has_inertia(dt: float) -> bool:
    """Whether the model has mass, and the steps are short enough to follow its vibration."""
    has_mass = script_analysis.has_element_mass() or any(
        any(ops.nodeMass(node)) for node in ops.getNodeTags()
    )
    return bool(script_analysis.shaking) or (has_mass and dt < _SLOW)


@contextlib.contextmanager
def _analysis(size: float, dt: float) -> Iterator[bool]:
    """The script's analysis, or ours where it gave none. Tells whether it is transient."""
    given, kind = dict(script_analysis.given), _defined_analysis()
    if kind and "analysis" not in given:
        yield kind == "Transient"
        return
    is_static_integrator = given.get("integrator", ("",))[0] in script_analysis.STATIC_INTEGRATORS
    if kind is None:
        kind = (
            "Transient"
            if ("integrator" in given or _has_inertia(dt)) and not is_static_integrator
            else "Static"
        )
    ours = {
        "constraints": (constraints(),),
        "numberer": ("RCM",),
        "system": ("BandGeneral",),  # the host's default is for symmetric stiffness, which cracks do not give
        "test": ("NormDispIncr", _TOLERANCE * size, 12),
        "algorithm": ("Newton",),
        "integrator": ("Newmark", 0.5, 0.25) if kind == "Transient" else ("LoadControl", 0.0),
        "analysis": (kind,),
    }
    wanted = ours | given
    if is_static_integrator and kind == "Transient":
        wanted["integrator"] = ours["integrator"]
    is_whole = ours.keys() <= given.keys() and wanted == given
    if not is_whole:
        ops.wipeAnalysis()
        give(wanted.items())
    try:
        yield kind == "Transient"
    finally:
        if not is_whole:
            ops.wipeAnalysis()
            give(given.items())
        elif kind == "Static":
            give([("integrator", given["integrator"])])


class _March:
    """Steps in time that land on every multiple of dt."""

    def __init__(self, log: Log, is_transient: bool, dt: float) -> None:
        self._log, self._is_transient, self._dt = log, is_transient, dt
        # A step that converges cannot be taken back, so where steel flows the steps start short and grow.
        self._flows = not is_transient and bool(log.gauges.rupture)
        self._length = min(dt, _FIRST_FLOW_STEP) if self._flows else dt
        self._shortest = _SHORTEST * self._length
        self._static_step: float | None = None
        self.impose: Callable[[float], None] | None = None
        """Imposes the strains that are due by a time."""
        self._own = {name: script_analysis.given.get(name) for name in ("test", "algorithm")}

    def _step(self, length: float) -> bool:
        if self._is_transient:
            return bool(ops.analyze(1, length) == 0)
        if self.impose:
            self.impose(ops.getTime() + length)
        connections = self._log.connections
        return self._static(length) and (
            not connections or connections.balance(lambda: self._static(0.0), False)
        )

    def _static(self, length: float) -> bool:
        if length != self._static_step:
            ops.integrator("LoadControl", length)
        if self.impose:  # or a test of the displacements would pass before the sections had been asked
            stock.reactions()
            clock.try_ahead(0.0)
        converged = bool(ops.analyze(1) == 0)
        self._static_step = length if converged else None
        return converged

    def _step_by_any_algorithm(self, length: float) -> bool:
        if self._step(length) or self._step_by(FALLBACKS, length):
            return True
        if not (points := self._log.gauges.membrane_points):
            return False
        with secant_stiffness(point.live for point in points):
            return self._step_by(_WHILE_CRACKING, length)

    def _step_by(self, algorithms: Iterable[Algorithm], length: float) -> bool:
        test, algorithm = self._own["test"], self._own["algorithm"]
        if test is None or algorithm is None:  # they could not be put back
            return False
        try:
            for arguments, iterations in algorithms:
                give(
                    [
                        ("test", (*test[:2], iterations) if test[0] in _PLAIN_TESTS else test),
                        ("algorithm", arguments),
                    ]
                )
                if self._step(length):
                    return True
        finally:
            give([("test", test), ("algorithm", algorithm)])
        return False

    def _flow(self) -> Floats:
        """The damage and the displacements, each over what a step may add to it."""
        log = self._log
        if not (self._flows and log.gauges.rupture):
            return np.zeros(0)
        moved = log.nodes.translations().ravel() * log.is_bounded / (_FLOW_STEP * log.size)
        return np.concatenate([log.gauges.rupture.read(), moved])

    def is_lost(self) -> bool:
        gauges = self._log.gauges
        return gauges.is_severed(gauges.read()) or self._log.has_collapsed()

    def _steady(self, length: float, end: float) -> bool:
        def step(share: float) -> bool:  # never all the way, since later steps need room
            return self._step(share * min(length, (end - ops.getTime()) / 2))

        return bool(self._log.gauges.sections) and settle(self._log.gauges, _GROWTH, step, self.is_lost)

    def step(self, goal: float) -> bool:
        """One step toward this time, as long as converges."""
        gauges, left = self._log.gauges, goal - ops.getTime()
        length, steadied = left / math.ceil(left / self._length - 1e-6), False
        before = self._flow()
        while length >= min(self._shortest, left):
            gauges.stabilise(_REACH)
            is_short = length <= _SNAP * self._dt
            if self._step_by_any_algorithm(length) if is_short else self._step(length):
                pace = float(np.abs(self._flow() - before).max(initial=0.0))
                self._length = max(min(length / max(pace, 0.5), self._dt), self._shortest)
                return True
            if is_short and not steadied:
                if self._steady(length, goal):
                    return True
                steadied = True
            length = min(length / 4, goal - ops.getTime())
        return False


_PLAIN_TESTS = ("NormDispIncr", "NormUnbalance", "EnergyIncr")


def _follow(
    log: Log, march: _March, duration: float, dt: float, ageing: Ageing | None
) -> tuple[Outcome[DomainState], Finding | None]:
    history, gauges, start = log.history, log.gauges, ops.getTime()
    history.record()
    history.pinned["sound"] = 0
    shear_strains = np.abs(history.latest.strains[:, SHEAR])

    def failure(kind: str) -> tuple[Outcome[DomainState], Finding | None]:
        sound, last = history.snapshots[history.pinned["sound"]], history.latest
        found = log.domain.cause(sound, last, last, log.direction, fell=True)
        if found.element is None:
            if kind == "stuck":
                return Outcome("stuck"), None
            found = log.domain.cause(sound, last, last, log.direction, fell=False)
        elif kind == "lost" and found.mode == "rupture":  # it may only have flowed far
            found = log.domain.cause(sound, last, last, log.direction, fell=False)
        elif kind == "stuck" and found.mode != "rupture":  # a hinge that has yielded need not be a collapse
            return Outcome("stuck"), None
        return Outcome("deflection", history.last, last), found

    def reach(goal: float) -> tuple[Outcome[DomainState], Finding | None] | None:
        """None if it gets there."""
        for _ in range(_MOST_CUT_STEPS):
            if goal - ops.getTime() <= 1e-9 * dt + 4 * math.ulp(goal):
                return None
            converged = march.step(goal)
            if ops.getTime() > history.rows[-1].time:
                history.record()
            if march.is_lost():
                return failure("lost")
            if not converged:
                return failure("stuck")
            np.maximum(shear_strains, np.abs(history.latest.strains[:, SHEAR]), out=shear_strains)
            strains = history.latest.localising
            if not gauges.has_localised(strains, 0 * strains):
                history.pinned["sound"] = history.last
        return failure("stuck")

    ending: tuple[Outcome[DomainState], Finding | None] | None = None

    def reach_ageing(set_share: Callable[[float], None]) -> bool:
        nonlocal ending
        now = ops.getTime()
        march.impose = lambda time: set_share((time - now) / (goal - now))
        return (ending := reach(goal)) is None

    for goal in (start + elapsed for elapsed in _goals(duration, dt, creeping=ageing is not None)):
        if ageing:
            ageing.step(goal - ops.getTime(), reach_ageing)
        else:
            ending = reach(goal)
        if ending:
            break
    log.cautions += ageing.warnings() if ageing else []
    if ending is None:
        log.cautions += log.domain.damage_warnings(shear_strains, history.latest.crushing)
    return ending or (Outcome("reached"), None)


def _goals(duration: float, dt: float, *, creeping: bool) -> Iterator[float]:
    """The multiples of dt. Concrete creeps fast at first, so it takes shorter steps within the first."""
    if creeping and dt > DAY:
        yield from np.cumsum(time_steps(dt))[:-1].tolist()
    for number in range(1, math.ceil(duration / dt - 1e-6) + 1):
        yield min(number * dt, duration)


def advance(
    duration: float,
    dt: float,
    *,
    node: int | None = None,
    dof: int | None = None,
    age: float | None = None,
    humidity: float | None = None,
    progress: Progress | None = None,
) -> Run:
    """Let time pass, in the script's own transient or static analysis. A step that fails is cut, and then damped.

    What the script has not defined is supplied. With no `analysis`, a model that has mass is integrated by
    Newmark's method if `dt` is under a second. Otherwise the steps are static, and in those the concrete of
    MCFT sections creeps and shrinks.

    Args:
        duration: How much time passes, s.
        dt: The longest step, s.
        node: The tag of the node whose displacement the curve shows. By default, that which moves most.
        dof: Its degree of freedom, counted from 1.
        age: That of the concrete when time first passes, s. By default 28 days.
        humidity: That of the air, %. By default 70.
        progress: Called with a line of text at each step, such as `print`.
    """
    duration, dt = checked("duration", duration, _Time), checked("dt", dt, _Time)
    age, humidity = checked("age", age, Age | None), checked("humidity", humidity, Humidity | None)
    if age is not None:
        check_age(age)
    if duration > _MOST_STEPS * dt:
        raise InputError(
            f"dt = {dt:g} makes {duration / dt:.3g} steps: give at least {duration / _MOST_STEPS:g}"
        )
    size, dt = model_size(), min(dt, duration)
    if (node is None) != (dof is None):
        raise InputError(
            f"{'node' if node is None else 'dof'} is missing: give both node and dof, or neither"
        )
    control = None if node is None or dof is None else check_freedom(node, dof, pushed=False)
    check_connected()
    newest = ops.getPatterns()[-1:]
    with handling_failures(None), _analysis(size, dt) as is_transient:
        log = Log(
            "advance", lambda: ops.getLoadFactor(*newest) if newest else 0.0, control, progress, timed=True
        )
        log.assumptions.append(
            "The analysis is transient." if is_transient else "The steps are static, with no inertia."
        )
        if script_analysis.shaking and not is_transient:
            log.cautions.append(
                'The ground shakes, but the analysis is static: give ops.analysis("Transient").'
            )
        march = _March(log, is_transient, dt)
        ageing = None if is_transient else memory.ageing(log.gauges, age, humidity)
        changing = {point.element for point in log.points if point.law.rate_dependent}
        if ageing:
            changing.update(point.element for point in ageing.fibres.points)
            log.connect()
            log.assumptions.append(
                "The sections' concrete creeps and shrinks by the fib Model Code 2010, from an age of "
                f"{(ageing.exposure.age + ageing.time) / DAY:g} days, at {ageing.exposure.humidity:g} % humidity."
            )
        elif age or humidity:
            raise InputError(
                "age and humidity serve only MCFT sections in static steps: leave them out, or give "
                'ops.analysis("Static")'
            )
        elif memory.connections(log.gauges):
            log.cautions.append(
                "In a transient analysis joints slip no further, and sheets do not peel. Check them by push."
            )
        with updating(changing):
            return log.run(lambda: _follow(log, march, duration, dt, ageing))
