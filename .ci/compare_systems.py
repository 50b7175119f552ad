"""Run the commands on Linux and under Wine, and compare their capacities: python compare_systems.py [CASE ...]"""

import csv
import json
import math
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PYTHONS = {"linux": [sys.executable], "windows": [ROOT / ".ci" / "wine", "python"]}
TOLERANCE = 1e-3
CAPACITY = re.compile(
    r"peak_(load|shear|stress|moment)|failure_(time|load_factor|temperature)|V_(?!test).*_kN|capacity"
    r"|max_displacement"
)
VERDICT = re.compile(r"status|failure_mode")
TABLES = {"batch": ("out.csv", "out.csv"), "validate": ("out", "out/predictions.csv")}
BEAMS = "b_mm,h_mm,d_mm,a_d,rho_l,fc_MPa,V_test_kN\n" + "".join(
    f"200,400,350,3,0.02,{fc},{60 + fc}\n" for fc in range(20, 50, 5)
)


def command_for(name, folder):
    """The words of the command, and the file of its results."""
    if name in TABLES:
        (folder / "beams.csv").write_text(BEAMS, encoding="utf-8")
        out, file = TABLES[name]
        return [name, "beams.csv", "--out", out, "--jobs", "2"], folder / file
    text = (ROOT / "cli" / "cases" / f"{name}.toml").read_text(encoding="utf-8")
    (folder / "case.toml").write_text(re.sub(r"(?m)^samples = \d+", "samples = 8", text), encoding="utf-8")
    if "study" in tomllib.loads(text):
        return ["study", "case.toml", "--out", "out", "--jobs", "2"], folder / "out" / "runs.csv"
    return ["run", "case.toml", "--out", "out"], folder / "out" / "summary.json"


def figures(system, name):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "Träger 梁")
        folder.mkdir()
        words, file = command_for(name, folder)
        done = subprocess.run(
            [*PYTHONS[system], "-m", "rheoshear.cli", *words], cwd=folder, capture_output=True
        )
        if done.returncode:
            sys.exit(f"{name} failed on {system}:\n{done.stderr.decode(errors='replace')}")
        text = file.read_text(encoding="utf-8-sig")
    if file.suffix == ".json":
        rows = [summary := json.loads(text)]
        if summary["status"] == "completed":  # it has no capacity, so its last displacement stands in
            rows += summary["stages"][-1:]
    else:
        rows = csv.DictReader(text.splitlines())
    return {
        (number, key): value if VERDICT.fullmatch(key) else float(value)
        for number, row in enumerate(rows)
        for key, value in row.items()
        if (CAPACITY.match(key) or VERDICT.fullmatch(key)) and value not in (None, "")
    }


def difference(linux, windows):
    if linux == windows:
        return 0.0
    return abs(windows - linux) / abs(linux) if isinstance(linux, float) and linux and windows else math.inf


def main(names):
    worst = 0.0
    for name in names or [*TABLES, *sorted(path.stem for path in (ROOT / "cli" / "cases").glob("*.toml"))]:
        linux, windows = (figures(system, name) for system in PYTHONS)
        if not any(isinstance(value, float) for value in linux.values()):
            sys.exit(f"{name} has no capacity to compare")
        differences = {key: difference(linux.get(key), windows.get(key)) for key in linux | windows}
        key = max(differences, key=lambda key: (differences[key], isinstance(linux.get(key), float)))
        print(
            f"{name:18} {key[1]:24} {linux.get(key)} and {windows.get(key)}: {differences[key]:.1e}",
            flush=True,
        )
        worst = max(worst, differences[key])
    print(f"The largest difference is {worst:.1e}, and at most {TOLERANCE:.0e}")
    return worst > TOLERANCE


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
