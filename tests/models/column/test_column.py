"""The Column model, its script form, its files and the validation on a table."""

import dataclasses
import json

import numpy as np
import pytest
from project import ROOT, example
from typer.testing import CliRunner

from rheoshear.analysis import apply_load, push
from rheoshear.cli.main import app
from rheoshear.files.cases.case import read_case
from rheoshear.files.saved import load_result
from rheoshear.files.tables.column_table import read_column_table
from rheoshear.materials import FRP, Circle, Concrete, InputError, Ring, Spiral
from rheoshear.models import Column
from rheoshear.output import write_results
from rheoshear.plugin import set_units

PIER = Column(
    length=2000,
    shape=Circle(diameter=400),
    concrete=Concrete(fc=30),
    cover=20,
    rings=[Ring(count=12, area=200, radius=160, fy=400)],
    spiral=Spiral(area=50, pitch=60, fy=400),
    axial_load=400e3,
    drifts=[0.02],
    cycles=0,
)
# Unit 1 of Arakawa et al. (1987)
TABLE = (
    "id,D_mm,cover_mm,a_mm,n_bars,db_mm,fy_MPa,dbv_mm,s_mm,fyv_MPa,fc_MPa,axial_kN,setup,V_test_kN,drift_80_pct,mode_test\n"
    "1,275,17,300,12,16,366,6,100,368,28.8,0,double-curvature,176.4,2.0,shear\n"
)


@pytest.fixture(scope="module")
def weak():
    return read_case(ROOT / "cli" / "cases" / "column.toml").run()


def test_the_flags_in_other_units_give_what_the_classes_do(ops):
    wanted = PIER.analyse()
    ops.wipe()
    set_units(force="kN", length="m")
    try:
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        steel = ("-ring", 12, 200e-6, 0.16, 400e3, "-spiral", 50e-6, 0.06, 400e3)
        ops.section("MCFT", 1, "-circle", 0.4, "-fc", 30e3, *steel, "-cover", 0.02, "-barDiameter", 0.016)
        ops.node(1, 0.0, 0.0)
        ops.node(2, 0.0, 2.0)
        ops.fix(1, 1, 1, 1)
        ops.geomTransf("PDelta", 1)
        ops.element("MCFTBeamColumn", 1, 1, 2, 1, 1, "-slip")
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(2, 0.0, -400.0, 0.0)
        apply_load()
        ops.pattern("Plain", 2, 1)
        ops.load(2, 1.0, 0.0, 0.0)
        assert push(2, 1, to=[0.04]).peak_factor == pytest.approx(wanted.peak_shear_kN, rel=0.01)
    finally:
        set_units(force="N", length="mm")


def test_p_delta_takes_the_axial_load_times_the_drift():
    loads = [dataclasses.replace(PIER, p_delta=on).analyse().curve["load_kN"][-1] for on in (False, True)]
    assert loads[0] - loads[1] == pytest.approx(400 * 0.02, rel=0.05)


def test_a_column_that_its_axial_load_crushes_has_no_lateral_strength(tmp_path):
    result = dataclasses.replace(PIER, axial_load=9e6).analyse()
    assert (result.status, result.failure.stage, result.peak_shear_kN) == ("failed", "axial load", None)
    write_results(result, tmp_path)


def test_few_ties_fail_in_shear_and_a_wrap_makes_the_column_ductile(weak):
    assert weak.failure_mode.startswith("shear")
    assert weak.yield_drift < weak.failure_drift < 0.03
    wrap = FRP(scheme="wrap", thickness=0.33, plies=2, modulus=230e3, strength=3500)
    wrapped = dataclasses.replace(weak.column, add=[wrap], drifts=[0.01, 0.02, 0.03]).analyse()
    assert wrapped.status == "completed"
    assert wrapped.energy_kNm > weak.energy_kNm


def test_the_files_hold_the_result(weak, tmp_path):
    write_results(weak, tmp_path)
    assert json.loads((tmp_path / "summary.json").read_text())["failure_drift"] == weak.failure_drift
    assert "Loops and envelope" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert load_result(tmp_path).summary() == weak.summary()
    assert (np.diff(weak.envelope(-1)[0]) < 0).all()


@pytest.mark.parametrize(
    "change", [{"drifts": [0.02, 0.01]}, {"drifts": [2]}, {"length": 2.0}, {"rings": []}]
)
def test_bad_input_is_refused_by_name(change):
    with pytest.raises(InputError, match=next(iter(change))):
        dataclasses.replace(PIER, **change)


def test_a_table_is_read_as_people_save_it_or_refused_by_row(tmp_path):
    def read(text):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8-sig")
        return read_column_table(tmp_path / "table.csv")

    assert read("Tests\n\n" + TABLE.replace(",", ";").replace(".", ",").upper()) == read(TABLE)
    assert read("b_mm,h_mm\n1,2\n") is None
    for wrong, words in ((",28.8,", "row 2: fc_MPa is empty"), (",n_bars,", "n_bars is missing")):
        with pytest.raises(InputError, match=words):
            read(TABLE.replace(wrong, ",,"))


@pytest.mark.slow
def test_validate_scores_a_tested_column(tmp_path):
    (tmp_path / "table.csv").write_text(TABLE)
    done = CliRunner().invoke(
        app, ["validate", str(tmp_path / "table.csv"), "--out", str(tmp_path), "--jobs", "1"]
    )
    assert done.exit_code == 0, done.output
    row = (tmp_path / "predictions.csv").read_text().splitlines()[1].split(",")
    assert float(row[3]) == pytest.approx(176.4, rel=0.25)
    assert row[5].startswith("shear")


@pytest.mark.slow
def test_the_wrapped_frame_stands_the_earthquake_that_shears_the_bare_one(tmp_path):
    runs = example("column_earthquake")["main"](tmp_path)
    assert runs["as built"].failure_mode.startswith("shear")
    assert runs["wrapped"].status == "completed"


@pytest.mark.parametrize("heading", ["setup", "axial_kN"])
def test_a_table_that_lacks_a_heading_is_still_known_as_one_of_columns(tmp_path, heading):
    (path := tmp_path / "columns.csv").write_text(TABLE.replace(heading, "other"))
    with pytest.raises(InputError, match=f"the column {heading} is missing"):
        read_column_table(path)
