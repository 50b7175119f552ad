"""Follow a list of displacements, and judge failure on the envelope of the loops."""

import math
from collections.abc import Sequence

from ..path import Outcome
from ..peak import Peak, PeakRule
from ..stepping.controlled import ControlledStepping
from .domain import DomainState, Finding
from .log import Log

_SPENT = 0.2  # of the peak: what the envelope may fall to before the rest of the list is given up


class _Envelope:
    """The furthest steps in one direction. `sense` is the sign of a factor that pushes that way."""

    def __init__(self, log: Log, sense: float, preload: float, start: float) -> None:
        self._log, self._sense, self._preload, self.reach = log, sense, preload, start
        self.peak = Peak(PeakRule(), log.gauges, log.history, 0.0)
        log.history.pinned[self] = self.peak.step
        self.failure: tuple[Outcome[DomainState], Finding | None] | None = None

    def level(self, factor: float) -> float:
        return self._sense * (factor + self._preload)

    def add(self, factor: float) -> None:
        """Take the step just recorded."""
        peak, level, strains = self.peak, self.level(factor), self._log.gauges.read()
        if level > peak.level and not self._log.gauges.is_severed(strains):
            peak.rise_to(level, strains)
            self._log.history.pinned[self], self.failure = peak.step, None
        else:
            peak.fall_to(level)
        if peak.level > 0 and peak.is_passed(level, strains) and not self.failure:
            self.fail()

    def fail(self) -> None:
        after = self.peak.after or self._log.history.latest
        outcome = Outcome("peak", self.peak.step, after, self.peak.drop)
        self.failure = outcome, self._log.finding(outcome)

    def is_exhausted(self, factor: float) -> bool:
        return self.failure is not None and self.level(factor) < _SPENT * self.peak.level


def follow_cycles(
    log: Log, stepping: ControlledStepping, goals: Sequence[float], sense: float, preload: float
) -> tuple[Outcome[DomainState], Finding | None]:
    """`sense` is the sign of the displacement that a positive factor gives."""
    history, gauges = log.history, log.gauges
    start = history.rows[-1].displacement
    envelopes = {way: _Envelope(log, way * sense, preload, way * start) for way in (1.0, -1.0)}

    def is_lost() -> bool:
        return gauges.is_severed(gauges.read()) or log.has_collapsed()

    def leg(goal: float, way: float) -> bool:
        envelope = envelopes[way]
        stepping.aim(goal)
        for _ in range(stepping.most_steps):
            if stepping.is_finished:
                return True
            converged = stepping.step(math.inf, is_lost)
            if not converged and stepping.factor == history.rows[-1].factor:
                return False
            history.record()
            stepping.accept(gauges.read(), 0.0, 0.0, 0.0)
            reach, lost = way * history.rows[-1].displacement, is_lost()
            if lost or reach >= envelope.reach - 1e-6 * abs(reach):
                envelope.reach = reach
                envelope.add(stepping.factor)
                if lost and not envelope.failure:
                    envelope.fail()
                if lost or envelope.is_exhausted(stepping.factor):
                    return False
            if not converged:
                return False
        return False

    for number, goal in enumerate(goals):
        way = math.copysign(1.0, goal - history.rows[-1].displacement)
        if not leg(goal, way):
            own = envelopes[way]
            if not own.failure and own.peak.is_proven(own.peak.lowest, gauges.read()):
                own.fail()
            log.assumptions.append(f"The run ended on the way to to[{number}] = {goal:g}.")
            end = Outcome[DomainState]("stuck")
            break
    else:
        end = Outcome("reached")
    failures = [own.failure for own in envelopes.values() if own.failure]

    def rank(failure: tuple[Outcome[DomainState], Finding | None]) -> tuple[bool, float]:
        """Shear in either direction counts first, since the other may only have lost its cover by then."""
        outcome, finding = failure
        return bool(finding and finding.mode.startswith("shear")), abs(history.rows[outcome.peak].factor)

    return max(failures, key=rank, default=(end, None))
