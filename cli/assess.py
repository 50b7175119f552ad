"""`rheoshear assess`."""

import contextlib
from pathlib import Path
from typing import Annotated

import typer

from .console import NOT_CONVERGED, plain_errors, progress, say
from .run import prepare_folder
from .worker_options import Jobs, Scheduler, Timeout, resumable


def assess(
    case: Annotated[Path, typer.Argument(help="A beam's case file, in TOML.")],
    out: Annotated[Path, typer.Option(help="The folder for the results.")],
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    timeout: Timeout = 600,
) -> None:
    """Rate a beam for its last stage's loads and vehicle, by a safety format. A stopped one resumes."""
    with plain_errors():
        from ..files.cases.assessment import read_assessment
        from ..output import write_results
        from ..studies.workers.runner import Runner, Workers

        (job, read), workers = read_assessment(case), Workers(jobs=jobs, scheduler=scheduler, timeout=timeout)
        prepare_folder(out)
        journal = out / "runs.journal"
        with resumable(journal):
            with progress() as show, contextlib.closing(Runner(workers, journal, show)) as runner:
                result = read.noted(job._run_on(runner))  # `run` would drop the journal before the files
            if runner.resumed:
                say(f"Resumed: {runner.resumed} analyses were already done.", error=True)
            say("\n".join(filter(None, (result.title, result.verdict()))))
            for text in result.warnings:
                say(f"warning: {text}", error=True)
            with progress() as show:
                show("Writing the results")
                write_results(result, out)
        say(f"Open {out / 'report.html'} in a browser. Every placement is in {out / 'positions.csv'}.")
    raise typer.Exit(NOT_CONVERGED if result.unanswered else 0)
