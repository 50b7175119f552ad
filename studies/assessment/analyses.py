"""Run the analyses that ratings ask for: side by side, and none twice."""

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ...core.errors import InputError
from ...models.beam.results.result import BeamResult
from ...structures.beam.stages import Options
from ..workers.outcome import Outcome, Task
from .loading import Placement
from .rating import Finding, Rater, Rating, Run, Steps

Perform = Callable[[Iterable[Task | Outcome], int], Iterable[tuple[int, Outcome]]]
"""As `Runner.outcomes`."""


def _finding(rater: Rater, run: Run) -> dict[str, Any]:
    return Finding.of(rater.analysis(run))._asdict()


def _outcome(values: dict[str, Any]) -> Outcome:
    return Outcome(values.pop("status"), values.pop("note"), values)


def in_this_process(tasks: Iterable[Task | Outcome], total: int) -> Iterator[tuple[int, Outcome]]:
    for number, task in enumerate(tasks):
        yield number, task if isinstance(task, Outcome) else _outcome(dict(task()))


class Analyses:
    """Those of one assessment, whose raters differ only in their options."""

    def __init__(self, perform: Perform = in_this_process) -> None:
        self._perform = perform
        self._found: dict[tuple[Options, Run], Finding] = {}
        self._whole: dict[Placement, tuple[Options, Run, BeamResult]] = {}

    def whole(self, rater: Rater, run: Run) -> BeamResult:
        """The whole result, which is too large to come from a worker."""
        kept = self._whole.get(run.placement)
        if kept is None or kept[:2] != (rater.loading.options, run):
            kept = self._whole[run.placement] = rater.loading.options, run, rater.analysis(run)
        return kept[2]

    def findings(self, rater: Rater, runs: Sequence[Run], shown: Run | None = None) -> list[Finding]:
        """The one that a report will probably show is analysed here, while the workers analyse the others."""
        options = rater.loading.options
        sent = [run for run in dict.fromkeys(runs) if (options, run) not in self._found and run != shown]
        new = [*sent, shown] if shown else sent

        def tasks() -> Iterator[Task | Outcome]:
            yield from (functools.partial(_finding, rater, run) for run in sent)
            if shown:
                yield _outcome(Finding.of(self.whole(rater, shown))._asdict())

        for number, (status, note, values, _) in self._perform(tasks(), len(new)):
            if status == "refused":
                raise InputError(note)
            self._found[options, new[number]] = Finding(status, note, **values)
        return [self._found[options, run] for run in runs]

    def ratings(self, rater: Rater, wanted: Sequence[Steps], *, show_first: bool = False) -> list[Rating]:
        """Each round runs all that these ratings are waiting for."""
        waiting, done = {number: next(steps) for number, steps in enumerate(wanted)}, {}
        while waiting:
            first = waiting[0][0] if show_first and 0 in waiting else None
            runs = [run for own in waiting.values() for run in own]
            found = iter(self.findings(rater, runs, None if first and first.stronger_bars else first))
            for number, own in list(waiting.items()):
                try:
                    waiting[number] = wanted[number].send([next(found) for _ in own])
                except StopIteration as end:
                    done[number] = end.value
                    del waiting[number]
        return [done[number] for number in range(len(wanted))]
