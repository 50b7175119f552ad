"""The rating with the vehicle at one place.

A safety format divides the whole resistance, not only what is left for the rated loads. So the analysis holds the
other loads multiplied by that divisor, and the rating is the factor at failure over it. The divisor depends on
the failure, so it is guessed, and the elastic effects at the failing section correct for the difference.
"""

import dataclasses
import math
import warnings
from collections.abc import Generator
from typing import NamedTuple

from ...core.errors import RheoshearWarning
from ...models.beam.analysis import analyse
from ...models.beam.results.result import BeamResult
from ...models.beam.results.scatter import FAMILIES
from ...structures.beam.case import BeamCase
from ..workers.outcome import ANSWERS
from .loading import Loading, Placement
from .safety import FRACTILE, LEAST_COV, USUAL_COV, Safety, with_stronger_bars

# Statics and the steel's strength decide these, so the scatter of shear tests does not apply.
YIELDING = ("flexure_yield", "flexure_bar_rupture")
# These can lie just behind yielding, and are less certain.
_BRITTLE = ("shear", "anchorage", "interface", "debonding")
STRONGER_BARS = 1.5
_LONG = 15  # heights
_SETTLED, _MOST_TRIES = 0.03, 3


class Run(NamedTuple):
    """One nonlinear analysis, which holds the other factored loads `held` times as large."""

    placement: Placement
    held: float
    mean: bool = False
    """With the mean strengths of ECOV."""
    stronger_bars: bool = False
    rated: float | None = None
    """The factor on the rated loads at which it stops, if it has not failed."""


class Finding(NamedTuple):
    """What a rating needs of an analysis."""

    status: str
    note: str = ""
    mode: str = ""
    location: float = 0.0
    factor: float = 0.0
    scatter: tuple[float, float] | None = None

    @classmethod
    def of(cls, result: BeamResult) -> "Finding":
        return cls(
            result.status,
            mode=result.failure_mode or "",
            location=result.failure_location_mm or 0.0,
            factor=result.failure_load_factor or 0.0,
            scatter=(result.scatter.mean, result.scatter.cov) if result.scatter else None,
        )


class Rating(NamedTuple):
    """Resistances are multiples of the effect of the factored rated loads at the failing section."""

    status: str
    rating_factor: float | None = None
    failure_mode: str | None = None
    failure_location_mm: float | None = None
    held_factor: float = 1.0
    """By which the analysis multiplied the factored loads that it held."""
    held_share: float | None = None
    resistance: float | None = None
    mean_resistance: float | None = None
    resistance_cov: float | None = None
    gamma_R: float | None = None
    gamma_Rd: float | None = None
    divisor: float | None = None
    stronger_bars: bool = False
    """Whether this is a brittle failure that yielding hid."""
    analyses: int = 0
    note: str = ""


Steps = Generator[list[Run], list[Finding], Rating]
"""A rating in the making. It yields the analyses that it needs next, and is sent what they found."""


@dataclasses.dataclass(frozen=True)
class Rater:
    loading: Loading
    safety: Safety

    def analysis(self, run: Run) -> BeamResult:
        strengths = self.safety.means if run.mean else self.safety.strengths
        case = strengths.of(self.loading.case(run.placement, run.held, run.rated))
        beam, stages = with_stronger_bars(case, STRONGER_BARS) if run.stronger_bars else case
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RheoshearWarning)  # the result lists them
            return analyse(BeamCase(beam=beam, stages=stages, options=self.loading.options))

    @property
    def shear_divisor(self) -> float:
        """The largest of any family of tests."""
        return max(self.safety.divisor((family.mean, family.cov)) for family in FAMILIES.values())

    @property
    def screening(self) -> "Rater":
        """The same, but coarser if the beam is long. It ranks positions, and gives no rating."""
        beam, options = self.loading.beam, self.loading.options
        if beam.length <= _LONG * beam.shape.bottom:
            return self
        size = max(options.element_length or 0.0, min(beam.shape.bottom, max(beam.spans) / 8))
        coarse = dataclasses.replace(options, element_length=size, layers=min(options.layers, 12), step=3.0)
        return Rater(dataclasses.replace(self.loading, options=coarse), self.safety)

    def rate(self, placement: Placement, guess: float, *, final: bool, in_shear: bool = True) -> Steps:
        """A `final` rating settles the divisor. `in_shear` also looks for a brittle failure behind yielding."""
        found = yield from (self._settled if final else self._estimate)(placement, guess)
        hidden = found.failure_mode in YIELDING and self.shear_divisor > (found.divisor or 1.0)
        return (yield from self._behind_yielding(placement, found)) if in_shear and hidden else found

    def _settled(self, placement: Placement, guess: float) -> Steps:
        ecov = self.safety.safety_format == "ecov"
        tries = [(yield from self._estimate(placement, guess, ecov=ecov))]
        while len(tries) < _MOST_TRIES and (last := tries[-1]).rating_factor and last.divisor:
            # Without held loads, another try would only repeat this one.
            if abs(last.divisor / last.held_factor - 1) < _SETTLED or not self.loading.held_loads():
                break
            tries.append((yield from self._estimate(placement, last.divisor, ecov=ecov)))
        last = tries[-1]
        if last.divisor is None or abs(last.divisor / last.held_factor - 1) >= _SETTLED:
            last = min(tries, key=lambda one: math.inf if one.rating_factor is None else one.rating_factor)
        return last._replace(analyses=sum(one.analyses for one in tries))

    def _estimate(self, placement: Placement, held: float, *, ecov: bool = False) -> Steps:
        means = (False, True) if ecov else (False,)
        found = yield [Run(placement, held, mean) for mean in means]
        count = len(means)
        if found[0].status == "failed" and not found[0].factor and held > 1:
            held, count = 1.0, 2 * count  # the guess may have been too severe
            found = yield [Run(placement, held, mean) for mean in means]
        for one in found if found[0].factor else found[:1]:
            if one.status != "failed":
                return Rating(one.status, held_factor=held, analyses=count, note=one.note)
        rating = self._rating(placement, found[0], held, found[1].factor if ecov else None)
        return rating._replace(analyses=count)

    def _rating(self, placement: Placement, found: Finding, held: float, mean: float | None) -> Rating:
        mode, x, factor, safety = found.mode, found.location, found.factor, self.safety
        if factor <= 0:
            return Rating("failed", 0.0, mode, x, held)
        share = self.loading.held_share(placement, x, shear=mode.startswith(("shear", "interface")))
        resistance, cov = factor + held * share, USUAL_COV
        credited = resistance
        if mean is not None:
            mean = max(mean + held * share, 1e-9)
            cov = max(math.log(mean / resistance) / FRACTILE, LEAST_COV)
            credited = mean * math.exp(-FRACTILE * cov)
        scatter = None if mode in YIELDING else found.scatter
        divisor = safety.divisor(scatter, cov) * resistance / credited
        return Rating(
            status="failed",
            rating_factor=max(resistance / divisor - share, 0.0),
            failure_mode=mode,
            failure_location_mm=x,
            held_factor=held,
            held_share=share,
            resistance=resistance,
            mean_resistance=mean,
            resistance_cov=cov if safety.safety_format == "ecov" else None,
            gamma_R=safety.gamma_r(cov),
            gamma_Rd=safety.gamma_rd(scatter, cov),
            divisor=divisor,
        )

    def _behind_yielding(self, placement: Placement, bending: Rating) -> Steps:
        """Shear is less certain than bending, so it may govern the design though the beam yields first."""
        if not bending.rating_factor:
            return bending
        held, count = self.shear_divisor, bending.analyses + 1
        rated = held * bending.rating_factor
        (found,) = yield [Run(placement, held, stronger_bars=True, rated=rated)]
        if found.status not in ANSWERS:
            return Rating(found.status, held_factor=held, analyses=count, note=found.note)
        if found.mode.startswith(_BRITTLE):
            brittle = self._rating(placement, found._replace(factor=rated * found.factor), held, None)
            if (brittle.rating_factor or 0.0) < bending.rating_factor:
                return brittle._replace(stronger_bars=True, analyses=count)
        return bending._replace(analyses=count)
