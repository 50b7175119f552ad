"""`rheoshear batch`, from the command line."""

import csv
import importlib.util
import os
import statistics
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from rheoshear.cli.main import app
from rheoshear.models.specimens.predictions import Prediction, by_whole_beam
from rheoshear.models.specimens.specimen import Specimen
from rheoshear.studies import batch_models

HEADER = "id,b_mm,h_mm,d_mm,a_d,rho_l,fc_MPa,V_test_kN\n"
BATCH = ["batch", "beams.csv", "--out", "out.csv", "--jobs", "1"]


def write_beams(folder, *strengths):
    rows = (f"B{i},200,400,350,3,0.02,{fc},{70 + 5 * i}\n" for i, fc in enumerate(strengths))
    (folder / "beams.csv").write_text(HEADER + "".join(rows))


def shear_of(fc):
    return by_whole_beam(Specimen(b_mm=200, h_mm=400, d_mm=350, a_d=3, rho_l=0.02, fc_MPa=fc)).V_pred_kN


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.fixture
def batch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *options: CliRunner().invoke(app, ["batch", "beams.csv", *options], catch_exceptions=False)


@pytest.mark.slow
def test_it_repeats_the_input_with_predictions_and_statistics(batch, tmp_path):
    write_beams(tmp_path, 25, 40, "30e6", 55)
    done = batch("--out", "new/out.csv", "--jobs", "2")
    rows, shears = rows_of(tmp_path / "new/out.csv"), [shear_of(fc) for fc in (25, 40, 55)]
    assert done.exit_code == 2
    assert "row 4, refused: fc_MPa = 3e+07 is out of range" in done.output
    assert [row["status"] for row in rows] == ["failed", "failed", "refused", "failed"]
    assert [float(row["V_pred_kN"]) for row in rows if row["V_pred_kN"]] == pytest.approx(shears, rel=1e-5)
    ratios = [tested / shear for tested, shear in zip((70, 75, 85), shears, strict=True)]
    mean, cov = statistics.mean(ratios), statistics.stdev(ratios) / statistics.mean(ratios)
    assert f"over 3 rows: mean {mean:.3f}, CoV {cov:.1%}, lowest {min(ratios):.3f}" in done.output
    assert "1 of 4 rows have no prediction" in done.output
    assert os.listdir(tmp_path / "new") == ["out.csv"]


def test_a_row_that_does_not_converge_has_no_capacity(batch, tmp_path, monkeypatch):
    monkeypatch.setitem(batch_models.MODELS, "stuck", lambda _: Prediction(12.0, None, "not_converged"))
    write_beams(tmp_path, 25)
    done = batch("--out", "out.csv", "--model", "stuck")
    (row,) = rows_of(tmp_path / "out.csv")
    assert (done.exit_code, row["status"], row["V_pred_kN"]) == (3, "not_converged", "")
    assert "test/predicted" not in done.output


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--out", "beams.csv"], "is the input"),
        (["--out", "."], "is not a file"),
        (["--out", "out.xls"], "end its name in .csv or .xlsx"),
        (["--out", "beams.csv/out.csv"], "cannot write"),
        (["--out", "out.csv", "--model", "fibra"], "did you mean 'fibre'"),
        (["--out", "out.csv", "--jobs", "0"], "jobs = 0 is out of range"),
        (
            ["--out", "out.csv", "--scheduler", "nonsense://127.0.0.1:1"],
            "does not answer" if importlib.util.find_spec("distributed") else "needs Dask",
        ),
    ],
)
def test_bad_options_are_refused(batch, tmp_path, options, message):
    write_beams(tmp_path, 25)
    done = batch(*options)
    assert (done.exit_code, os.listdir(tmp_path)) == (2, ["beams.csv"])
    assert message in done.output


@pytest.mark.skipif(os.name == "nt" or os.geteuid() == 0, reason="root, and Windows, write there")
def test_a_read_only_folder_is_found_before_the_work(batch, tmp_path):
    write_beams(tmp_path, 25)
    (tmp_path / "locked").mkdir(mode=0o555)
    done = batch("--out", "locked/out.csv")
    assert done.exit_code == 2
    assert "cannot write locked (Permission denied)" in done.output


# As from the keyboard, Ctrl-C reaches the workers too: all in the job's own console, or its own session.
WITH_CTRL_C = """
import ctypes, os, pathlib, signal, threading, time
from rheoshear.cli.main import main

def press():
    journal = pathlib.Path("out.csv.journal")
    while not journal.exists() or journal.read_bytes().count(b"\\n") < 5:
        time.sleep(0.01)
    if os.name == "nt":
        ctypes.windll.kernel32.GenerateConsoleCtrlEvent(signal.CTRL_C_EVENT, 0)
    else:
        os.killpg(0, signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it
if os.name == "nt":
    ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
threading.Thread(target=press, daemon=True).start()
main()
"""
ON_ITS_OWN = (
    {"creationflags": subprocess.CREATE_NO_WINDOW} if os.name == "nt" else {"start_new_session": True}
)


def run_with_a_full_disk():
    import resource

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    no_bytecode = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    line = [sys.executable, "-m", "rheoshear.cli", *BATCH]
    return subprocess.run(
        line, capture_output=True, text=True, preexec_fn=small_disk, env=no_bytecode, timeout=300
    )


@pytest.mark.slow
def test_a_full_disk_and_ctrl_c_lose_and_repeat_no_row(batch, tmp_path):
    strengths = range(20, 44)
    write_beams(tmp_path, *strengths)
    out, journal = tmp_path / "out.csv", tmp_path / "out.csv.journal"
    out.write_text("earlier results")
    shears = [shear_of(fc) for fc in strengths]

    if os.name != "nt":  # Windows cannot limit the size of a file
        full = run_with_a_full_disk()
        assert full.returncode == 2
        assert "cannot write out.csv.journal" in full.stderr

    line = [sys.executable, "-c", WITH_CTRL_C, *BATCH]
    job = subprocess.run(line, input="", capture_output=True, text=True, timeout=400, **ON_ITS_OWN)
    assert (job.returncode, out.read_text()) == (130, "earlier results"), job.stderr
    assert "same command again to resume" in job.stderr
    assert "Traceback" not in job.stderr
    saved, partial = journal.read_bytes().count(b"\n"), rows_of(tmp_path / "out.partial.csv")

    write_beams(tmp_path, 45, *strengths[1:])  # a row that was edited meanwhile is analysed anew
    done = batch("--out", "out.csv", "--jobs", "1")
    rows = rows_of(out)
    assert f"Resumed: {saved - 1} rows" in done.output
    assert rows[1 : len(partial)] == partial[1:]  # with their seconds, so they did not run again
    assert [float(row["V_pred_kN"]) for row in rows] == pytest.approx([shear_of(45), *shears[1:]], rel=1e-5)
    assert sorted(os.listdir(tmp_path)) == ["beams.csv", "out.csv"]
