"""A beam to be rated."""

import contextlib
import dataclasses
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ...analysis.job import Interrupted
from ...core.errors import InputError
from ...core.progress import Progress
from ...core.validation import Validated
from ...structures.beam.description import Beam
from ...structures.beam.stage_checks import check_counts, check_stages
from ...structures.beam.stages import Options, Stage
from ..workers.outcome import Outcome, Task
from ..workers.runner import DEFAULT_TIMEOUT, Runner, Workers
from .analyses import Analyses, Perform, in_this_process
from .loading import Loading, Placement
from .rating import STRONGER_BARS, Rater, Run
from .result import AssessmentResult
from .safety import Safety
from .search import Search, Trial, rate


class Assessment(Validated):
    """The rating of a beam for the loads and the vehicle of its last stage.

    Args:
        beam: With characteristic strengths.
        stages: Each may have a `load_factor`, and the last a `vehicle`.
        safety: The safety format and its factors.
        options: The numerical settings of each analysis.
        every_position: Analyse each position of the grid, instead of searching.
    """

    beam: Beam
    stages: Sequence[Stage]
    safety: Safety = dataclasses.field(default_factory=Safety)
    options: Options = dataclasses.field(default_factory=Options)
    every_position: bool = False

    @property
    def _rater(self) -> Rater:
        options = dataclasses.replace(self.options, sensitivity=False)
        return Rater(Loading(self.beam, self.stages, options, self.safety.self_weight_factor), self.safety)

    def check(self) -> None:
        check_counts(len(self.stages), 0)
        *earlier, last = self.stages
        for number, stage in enumerate(earlier):
            if stage.vehicle:
                raise InputError(
                    f"stages[{number}].vehicle is not in the last stage, the rated one: move it there"
                )
        if not (last.vehicle or last.loads):
            raise InputError(f"stages[{len(earlier)}] is rated, but has no loads: give it loads or a vehicle")
        sample = Placement(self.beam.spans[0] / 2)
        check_stages(*self.safety.strengths.of(self._rater.loading.case(sample, self._rater.shear_divisor)))

    def run(
        self,
        *,
        jobs: int | None = None,
        scheduler: str | None = None,
        timeout: float = DEFAULT_TIMEOUT,
        journal: str | os.PathLike[str] | None = None,
        progress: Progress | None = None,
    ) -> AssessmentResult:
        """Rate the beam on worker processes. The governing analysis runs in this one, and wipes its OpenSees domain.

        Args:
            jobs: How many workers. By default one for each core.
            scheduler: The address of a Dask cluster to use instead.
            timeout: After which an analysis is given up, s.
            journal: A file that keeps the finished analyses, so that a stopped assessment resumes.
            progress: Called with a line of text now and then.
        """
        workers, path = Workers(jobs=jobs, scheduler=scheduler, timeout=timeout), Path(journal or "")
        with contextlib.closing(Runner(workers, path if journal else None, progress)) as runner:
            result = self._run_on(runner)
        if journal:
            path.unlink(missing_ok=True)
        return result

    def analyse(self, progress: Progress | None = None) -> AssessmentResult:
        """The same in this process alone, as a study's `analyse` needs it. This wipes the OpenSees domain.

        Args:
            progress: Called with a line of text for each analysis.
        """

        def perform(tasks: Iterable[Task | Outcome], total: int) -> Iterator[tuple[int, Outcome]]:
            if progress and total:
                progress(f"0 of {total} runs done")
            for number, outcome in in_this_process(tasks, total):
                if progress:
                    progress(f"{number + 1} of {total} runs done")
                yield number, outcome

        return self._assess(perform)

    def _run_on(self, runner: Runner) -> AssessmentResult:
        return self._assess(runner.outcomes)

    def _assess(self, perform: Perform) -> AssessmentResult:
        rater, analyses = self._rater, Analyses(perform)
        try:
            if vehicle := self.stages[-1].vehicle:
                trials = Search(rater, vehicle, analyses).run(everywhere=self.every_position)
            else:
                trials = rate(rater, analyses, [(Placement(), self.safety.divisor(None), True)], final=True)
            return self._result(trials, analyses)
        except Interrupted:  # the steps of one analysis are no rating
            raise KeyboardInterrupt from None

    def _result(self, trials: Sequence[Trial], analyses: Analyses) -> AssessmentResult:
        worst = min([trial for trial in trials if trial.final] or trials, key=lambda trial: trial.value)
        rating, rater = worst.rating, self._rater
        rater = dataclasses.replace(rater, loading=dataclasses.replace(rater.loading, options=self.options))
        analysis = analyses.whole(
            rater, Run(worst.placement, rating.held_factor, stronger_bars=rating.stronger_bars)
        )
        found = rating.rating_factor is not None
        return AssessmentResult(
            title=self.beam.title,
            status="failed" if found else "not_converged",
            failure=analysis.failure if found else None,
            failure_load_factor=analysis.failure_load_factor if found else None,
            stages=analysis.stages,
            curve=analysis.curve,
            assumptions=(*self._assumptions(), *analysis.assumptions),
            warnings=(*self._doubts(trials, worst), *analysis.warnings),
            versions=analysis.versions,
            rating_factor=rating.rating_factor,
            governing_position_mm=worst.placement.position if found else None,
            governing=worst.row(),
            positions=tuple(
                trial.row() for trial in sorted(trials, key=lambda one: one.placement.position or 0)
            ),
            analysis=analysis,
            beam=self.beam,
            schedule=tuple(self.stages),
            safety=self.safety,
        )

    def _assumptions(self) -> Iterator[str]:
        if self.safety.safety_format != "none":
            yield "The strengths given are characteristic values. Stiffnesses, sizes and joints are as given."
        yield "Each load factor holds all along the beam, also where that load relieves it. Prestress has none."
        if self.stages[-1].vehicle:
            yield (
                "The vehicle stands still while its load grows. Its axles are this beam's share, and must include "
                "any dynamic allowance. Elastic influence lines lay out the lane load."
            )
        yield "The rest describes the governing analysis, whose strengths and weights already hold the factors."

    def _doubts(self, trials: Sequence[Trial], worst: Trial) -> Iterator[str]:
        if lost := [trial for trial in trials if trial.rating.rating_factor is None]:
            places = ", ".join(
                f"{t.placement.position:.0f} mm" for t in lost[:8] if t.placement.position is not None
            )
            yield (
                f"{len(lost)} of {len(trials)} placements have no answer ({lost[0].rating.status}"
                f"{', first axle at ' * bool(places)}{places}). {lost[0].rating.note}"
            ).strip()
        if worst.rating.stronger_bars:
            yield (
                f"The beam yields first, but {worst.rating.failure_mode} is less certain and governs the rating. "
                f"The analysis shown has main bars {STRONGER_BARS:g} times as strong, to reach that failure."
            )
        if worst.rating.held_share == 0 and self._rater.loading.held_loads():
            yield (
                "The held loads relieve the failing section, or add nothing there. Assess it again with their "
                "lower load factors, and take the lesser rating."
            )
        unfactored = [
            f"stage '{stage.name}'"
            for stage in self.stages
            if stage.load_factor == 1 and (stage.loads or stage.vehicle)
        ]
        unfactored += ["the self-weight"] * (self.beam.self_weight and self.safety.self_weight_factor == 1)
        if unfactored and self.safety.safety_format != "none":
            yield f"The load factor is 1 on {' and '.join(unfactored)}: check that those are design loads."
