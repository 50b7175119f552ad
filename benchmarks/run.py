"""Measure rheoshear beside its baselines, and print the table of docs/performance.md.

    python benchmarks/run.py [GROUP ...]

Each job has a process of its own, whose peak memory is shown. The exit status is 1 if a ratio passes its limit.

    python benchmarks/run.py FOLDER/SCRIPT [ARGUMENT ...]

This runs one script, such as sweeps/random_beams. `speed/` holds the groups and `baselines/` their stock OpenSees
models; `accuracy/` compares with tests, and `sweeps/` counts how the analyses of random structures end.
"""

import importlib
import runpy
import sys
from pathlib import Path

from speed.measure import Row, in_own_process, megabytes

GROUPS = ("beam", "frame", "truss", "membrane", "recorder", "command", "workers")


def _count(group: str) -> int:
    return len(importlib.import_module(f"speed.{group}").JOBS)


def _measure(group: str, number: int) -> tuple[list[Row], float]:
    return list(importlib.import_module(f"speed.{group}").JOBS[number]()), megabytes("VmHWM")


def main(groups: list[str]) -> int:
    if unknown := set(groups) - set(GROUPS):
        sys.exit(f"{', '.join(unknown)} is not a group: choose from {', '.join(GROUPS)}")
    print("| Job | Ours | Baseline | Its figure | Ratio | Limit | Peak MB |", "|---" * 7 + "|", sep="\n")
    missed = False
    for group in groups or GROUPS:
        for number in range(in_own_process(_count, group)):
            rows, peak = in_own_process(_measure, group, number)
            for row in rows:
                limit = "" if row.most is None else f"{row.most:.3g}" + " **missed**" * row.missed
                ours, theirs = (f"{float(f'{value:.2g}'):g} {row.unit}" for value in (row.ours, row.theirs))
                # Jobs that only start other processes would show their own idle memory.
                memory = f"{row.peak or peak:.0f}" if group not in ("command", "workers") else ""
                cells = row.job, ours, row.baseline, theirs, f"{float(f'{row.ratio:.2g}'):g}", limit, memory
                print(f"| {' | '.join(cells)} |", flush=True)
                missed |= row.missed
    return int(missed)


def run_script(name: str) -> None:
    paths = [path for path in Path(__file__).parent.glob("*/*.py") if "__main__" in path.read_text("utf-8")]
    scripts = sorted(f"{path.parent.name}/{path.stem}" for path in paths)
    if name not in scripts:
        sys.exit(f"{name} is not a script: choose from {', '.join(scripts)}")
    runpy.run_module(name.replace("/", "."), run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    if sys.argv[1:] and "/" in sys.argv[1]:
        run_script(sys.argv.pop(1).removesuffix(".py"))
    else:
        sys.exit(main(sys.argv[1:]))
