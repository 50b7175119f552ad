"""Hand tasks to the workers, and collect every outcome exactly once."""

import contextlib
import pickle
import queue
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated, Any

import cloudpickle

from ...core.errors import InputError
from ...core.progress import Progress
from ...core.validation import Bounds, Validated
from .journal import Journal, key_of
from .outcome import Outcome, Task
from .pools import ClusterPool, LocalPool

DEFAULT_TIMEOUT = 600.0
_SECONDS_BETWEEN_NEWS = 2.0


class Workers(Validated):
    """Where the runs go."""

    jobs: Annotated[int, Bounds(at_least=1, at_most=1024)] | None = None
    """How many run at once. By default one for each core, or as many as the cluster takes."""
    scheduler: str | None = None
    """The address of a Dask scheduler. Without one, the runs stay on this machine."""
    timeout: Annotated[float, Bounds("s", above=0, at_most=1e7)] = DEFAULT_TIMEOUT
    """A run that takes longer is stopped and recorded as `timed_out`. Compilation does not count."""


def _packed(task: Task) -> bytes:
    try:
        return bytes(cloudpickle.dumps(task))
    except (pickle.PicklingError, TypeError, ValueError) as error:
        raise InputError(
            f"the analysis cannot be sent to a worker ({error}): make that object inside the function"
        ) from None


class Runner:
    """Workers that stay up between calls, and the journal of what they have finished."""

    def __init__(
        self, workers: Workers, journal: Path | None = None, progress: Progress | None = None
    ) -> None:
        self.resumed = 0
        self._starting = "starting (the first time ever, the laws are compiled)"
        self._progress = progress or (lambda news: None)
        with contextlib.ExitStack() as stack:
            self._journal = stack.enter_context(contextlib.closing(Journal(journal))) if journal else None
            self._pool = (
                LocalPool(workers.jobs, workers.timeout)
                if workers.scheduler is None
                else ClusterPool(workers.scheduler, workers.jobs, workers.timeout)
            )
            stack.callback(self._pool.close)
            self.close = stack.pop_all().close

    def outcomes(self, tasks: Iterable[Task | Outcome], total: int) -> Iterator[tuple[int, Outcome]]:
        """Each task's number and outcome, as they finish. An outcome in a task's place is passed on."""
        self._total, self._done, self._first = total, 0, (0, 0.0)
        finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        running: dict[Any, tuple[int, str]] = {}
        for number, task in enumerate(tasks):
            if isinstance(task, Outcome):
                self._done += 1
                yield number, task
                continue
            payload = _packed(task)
            key = key_of(payload)
            if self._journal and key in self._journal.saved:
                self._done, self.resumed = self._done + 1, self.resumed + 1
                yield number, self._journal.saved[key]
                continue
            while len(running) >= self._pool.room() or not finished.empty():
                yield self._next(finished, running)
            future = self._pool.submit(payload)
            running[future] = number, key
            future.add_done_callback(finished.put)
        while running:
            yield self._next(finished, running)

    def _next(
        self, finished: queue.SimpleQueue[Any], running: dict[Any, tuple[int, str]]
    ) -> tuple[int, Outcome]:
        while True:
            with contextlib.suppress(queue.Empty):
                future = finished.get(timeout=_SECONDS_BETWEEN_NEWS)
                break
            self._report(self._pool.trouble() or self._starting)
        number, key = running.pop(future)
        outcome = self._pool.outcome(future)
        if self._journal:
            self._journal.add(key, outcome)
        self._done, self._starting = self._done + 1, ""
        if not self._first[0]:
            self._first = self._done, time.monotonic()
        self._report("")
        return number, outcome

    def _report(self, remark: str) -> None:
        count, since = self._done - self._first[0], self._first[1]
        if not remark and count >= 5:
            left = (time.monotonic() - since) / count * (self._total - self._done)
            remark = f"about {left:.0f} s left" if left < 120 else f"about {left / 60:.0f} min left"
        self._progress(", ".join(filter(None, (f"{self._done} of {self._total} runs done", remark))))
