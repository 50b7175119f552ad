"""Redraw the tables and plots of docs/validation.md, and the scatter that results quote: `make validation DATA=...`.

    python benchmarks/run.py accuracy/redraw DATA [PART ...] [--every N] [--root FOLDER] [--jobs N]

DATA is the folder of the tables of tests, which are not distributed. A part whose table is not there is skipped.
A table of the manual is replaced where the comment `<!-- redrawn: NAME -->` stands before it. Figures in sentences
are not rewritten: the scripts that give them are run last, and their output is printed.
"""

import argparse
import csv
import dataclasses
import re
import runpy
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from accuracy import panels as xie
from accuracy import walls as squat

from rheoshear.core.atomic import write_text
from rheoshear.models import PointLoad, Stage

ROOT = Path(__file__).resolve().parents[2]
CODES = {
    "ec2-2023": "Eurocode 2 (2023)",
    "csa": "CSA A23.3 general method",
    "aci": "ACI 318-19",
    "mc2010": "Model Code 2010",
    "ec2": "Eurocode 2 (2004)",
}
NAMES = {"fibre": "**rheoshear**", "response2000": "Response-2000, by Bentz's figures", **CODES}
SCORES = ["Mean", "CoV", "5th percentile", "Under 0.75", "Lowest"]
# The table that each script needs, and its arguments, in which {} is that table.
SCRIPTS = [
    ("deep_beams.csv", "accuracy/membrane_mesh {}"),
    ("interface_cold_joints.csv", "accuracy/strengthening joints {}"),
    ("frp_flexure.csv", "accuracy/strengthening frp {}"),
    ("beams_long_term_deflection.csv", "accuracy/strengthening sustained {}"),
    ("shear_database.mat", "accuracy/frp_in_shear {} 3"),
]
Score = dict[str, str]


def replace_once(path: Path, pattern: str, new: str) -> None:
    """Keep the pattern's first group, and replace the rest of it."""
    text, count = re.subn(pattern, lambda found: found[1] + new, path.read_text(encoding="utf-8"))
    if count != 1:
        sys.exit(f"{path} has {count} places for this, not one:\n{new}")
    write_text(path, text)


def shown(score: Score, *names: str) -> list[str]:
    forms = {"cov": ".1%", "unsafe": ".0f"}
    return [
        format(float(score[name]), forms.get(name, ".2f")).replace("%", " %") if score[name] else "-"
        for name in names or ("mean", "cov", "fifth_percentile", "unsafe", "lowest")
    ]


@dataclasses.dataclass
class Manual:
    data: Path
    root: Path
    scratch: Path
    every: int
    jobs: int | None

    def table(self, name: str, header: list[str], rows: Iterable[Iterable[str]]) -> None:
        lines = [f"| {' | '.join(cells)} |".replace("|  |", "| |") for cells in (header, *rows)]
        text = "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:], ""])
        replace_once(self.root / "docs/validation.md", rf"(<!-- redrawn: {name} -->\n+)(?:\|.*\n)+", text)
        print(text)

    def scatter(self, file: str, name: str, score: Score) -> None:
        """The first four arguments of the `Family` of that name."""
        if not score["fifth_percentile"]:
            print(f"The scatter of {name} is kept: it needs 20 beams.")
            return
        figures = (
            round(float(score[key]), 3 if key == "cov" else 2) for key in ("mean", "cov", "fifth_percentile")
        )
        pattern = rf"({re.escape(name)}\W+Family\(\s*)(?:[\d.]+,\s*){{3}}[\d.]+"
        replace_once(self.root / file, pattern, ", ".join([score["beams"], *map(str, figures)]))

    def sample(self, name: str) -> Path:
        if not (path := self.data / name).exists():
            raise FileNotFoundError(path)
        if self.every > 1 and path.suffix == ".csv":
            header, *rows = path.read_text(encoding="utf-8").splitlines()
            write_text(path := self.scratch / name, "\n".join([header, *rows[:: self.every], ""]))
        return path

    def validate(self, name: str, *models: str) -> dict[tuple[str, str], Score]:
        """The scores of `rheoshear validate`, by family and model. It stops the redrawing if a run has no answer."""
        options = [f"--model={model}" for model in models] + [f"--jobs={self.jobs}"] * bool(self.jobs)
        line = ["-m", "rheoshear.cli", "validate", self.sample(name), f"--out={self.scratch}", *options]
        subprocess.run([sys.executable, *line], check=True)
        rows = csv.DictReader((self.scratch / "scores.csv").read_text(encoding="utf-8").splitlines())
        return {(row["family"], row["model"]): row for row in rows}

    def fits(self, name: str, table: str, model: str) -> None:
        line = [sys.executable, ROOT / "benchmarks/calibration.py", self.sample(table), model]
        print(said := subprocess.check_output(line, text=True))
        ranges = re.findall(r"^(\w+) = .* fits, (\S+) to (\S+)$", said, re.M)
        rows = [(f"`{constant}`", f"{float(low):g} to {float(high):g}") for constant, low, high in ranges]
        self.table(name, ["Constant", "Best fits, each without one series"], rows)


def slender(manual: Manual) -> None:
    scores, rows = manual.validate("slender_beams.csv", "fibre", *CODES), []
    for family in ("all", "without stirrups", "with stirrups"):
        if ours := scores.get((family, "fibre")):
            label = f"All {ours['beams']}" if family == "all" else f"{ours['beams']} {family}"
            for model, name in NAMES.items():
                if (family, model) in scores and (family == "all" or model not in CODES):
                    rows.append([label * (model == "fibre"), name, *shown(scores[family, model])])
            if family != "all":
                manual.scatter("models/beam/results/scatter.py", f'"{family}"', ours)
    manual.table("slender beams", ["Beams", "Model", *SCORES], rows)
    for name in ("trends.png", "beam_by_beam.png"):
        if (manual.scratch / name).exists():
            shutil.copy(manual.scratch / name, manual.root / "docs/images")


def deep(manual: Manual) -> None:
    scores = manual.validate("deep_beams.csv", "membrane", "fibre")
    manual.table("deep beams", SCORES, [shown(scores["all", "membrane"])])
    manual.scatter("models/membrane/scatter.py", "DEEP_BEAMS", scores["all", "membrane"])
    as_beams = scores["all", "fibre"]
    manual.table("deep beams as beams", ["Beams", *SCORES], [[f"All {as_beams['beams']}", *shown(as_beams)]])


def walls(manual: Manual) -> None:
    rows = csv.DictReader(manual.sample("walls_squat.csv").read_text(encoding="utf-8").splitlines())
    ratios = np.array([squat.ratio(row) for row in rows])
    if lost := np.isnan(ratios).sum():
        sys.exit(f"walls is not redrawn: {lost} of {ratios.size} analyses did not converge")
    score = {
        "mean": ratios.mean(),
        "cov": ratios.std(ddof=1) / ratios.mean(),
        "fifth_percentile": np.percentile(ratios, 5),
        "unsafe": (ratios < 0.75).sum(),
        "lowest": ratios.min(),
    }
    manual.table("walls", SCORES, [shown({name: str(value) for name, value in score.items()})])


def oa1(manual: Manual) -> None:
    if not (path := manual.data / "oa1_curve.csv").exists():
        raise FileNotFoundError(path)
    deflections, loads = np.loadtxt(path, delimiter=",", skiprows=1).T
    beam = runpy.run_path(str(ROOT / "examples/beam_class.py"))["OA1"]
    result = beam.analyse([Stage(name="test", loads=[PointLoad(at=1830, force=10e3)], to_failure=True)])
    ours = [result.curve[name][: result.peak_step + 1] for name in ("load_kN", "deflection_mm")]
    tested = loads[: loads.argmax() + 1], deflections[: loads.argmax() + 1]
    pairs = [("Peak load", "{:.0f} kN", 331, result.peak_load_kN)]
    for load in (166, 266):
        pairs.append(
            (f"Deflection at {load} kN", "{:.1f} mm", np.interp(load, *tested), np.interp(load, *ours))
        )
    rows = [
        (
            label,
            form.format(test),
            form.format(own),
            f"{abs(own / test - 1) * 100:.0f} % {'low' if own < test else 'high'}",
        )
        for label, form, test, own in pairs
    ]
    manual.table("OA1", ["", "Test", "rheoshear", "Difference"], rows)


def panels(manual: Manual) -> None:
    rows = [
        ["Axial stress over shear, tension positive", *(f"{test.stress_x:g}" for test in xie.TESTS.values())],
        ["Shear in the test, MPa", *(f"{test.shear:.2f}" for test in xie.TESTS.values())],
        ["Test/predicted", *(f"{xie.ratio(name):.2f}" for name in xie.TESTS)],
    ]
    manual.table("panels", ["", *xie.TESTS], rows)


def fits(manual: Manual) -> None:
    manual.fits("fits to slender beams", "slender_beams.csv", "section")


def scripts(manual: Manual) -> None:
    for table, words in SCRIPTS:
        print(f"\n{words.format(table)}", flush=True)
        if not (manual.data / table).exists():
            print("Skipped, since the table is missing.")
            continue
        arguments = [word.format(manual.sample(table)) for word in words.split()]
        subprocess.run([sys.executable, ROOT / "benchmarks/run.py", *arguments], check=True)


PARTS = {part.__name__: part for part in (slender, oa1, panels, deep, walls, fits, scripts)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all")
    parser.add_argument("--every", type=int, default=1, help="for a trial: take each so-many-th test")
    parser.add_argument(
        "--root", type=Path, default=ROOT, help="for a trial: a copy of the project to write to"
    )
    parser.add_argument("--jobs", type=int)
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"{', '.join(unknown)} is not a part: choose from {', '.join(PARTS)}")
    if not given.data.is_dir():
        parser.error(f"{given.data} is not a folder")
    if given.every > 1 and given.root.resolve() == ROOT:
        parser.error("the figures of a sample must not replace the manual's: give --root too")
    for name in given.parts or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                PARTS[name](Manual(given.data, given.root, Path(scratch), given.every, given.jobs))
            except FileNotFoundError as missing:
                print(f"{name} is skipped: {missing} is missing.")
            except subprocess.CalledProcessError as error:
                sys.exit(f"{name} is not redrawn: its analyses ended with the status {error.returncode}")
