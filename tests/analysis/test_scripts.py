"""Lists of displacements, kinds of pattern, time, and what a `Run` can be made into."""

import json
import math

import numpy as np
import pytest
from member_scripts import column, oa1, pattern
from sweeps import random_frames

from rheoshear.analysis import advance, apply_load, push
from rheoshear.materials import InputError, RheoshearWarning
from rheoshear.output import figures, load_result, write_results
from rheoshear.plugin import clock, set_units


def spring(ops, *material, mass=0.0):
    """A bar of unit length and area, along x."""
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 1.0, "-mass", mass)
    ops.fix(1, 1)
    ops.uniaxialMaterial(material[0], 1, *material[1:])
    ops.element("Truss", 1, 1, 2, 1.0, 1)


def elastic_cantilever(ops, dimensions=2):
    ops.wipe()
    ops.model("basic", "-ndm", dimensions, "-ndf", 3 * dimensions - 3)
    ops.node(1, *[0.0] * dimensions)
    ops.node(2, 2.0, *[0.0] * (dimensions - 1))
    ops.fix(1, *[1] * (3 * dimensions - 3))
    ops.geomTransf("Linear", 1, *(0.0, 0.0, 1.0)[: 3 * (dimensions - 2)])
    ops.section("Elastic", 1, 1e4, *[1.0] * (3 * dimensions - 4))
    ops.beamIntegration("Lobatto", 1, 1, 5)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)


@pytest.mark.parametrize("force", [1.0, -1.0])
def test_a_plastic_bar_goes_through_its_displacements(ops, force):
    spring(ops, "Steel01", 10.0, 1e3, 0.1)
    pattern(ops, 1, force)
    run = push(2, 1, to=np.array([0.02, 0.02, -0.03, 0.0]))
    moved, reaction = run.curve["displacement"], run.curve["reaction"]
    assert run.status == "completed"
    assert (moved.max(), moved.min(), moved[-1]) == pytest.approx((0.02, -0.03, 0.0), abs=1e-9)
    assert (reaction.max(), reaction.min(), reaction[-1]) == pytest.approx((11, -12, 9))
    assert run.peak_factor == pytest.approx(-12 * force)


def test_a_spring_without_length_may_move_far(ops):
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Elastic", 1, 2.0)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    pattern(ops, 1, 10.0)
    assert apply_load().status == "completed"
    pattern(ops, 2, 1.0)
    run = push(2, 1, to=[50, -50])
    assert (run.status, run.peak_factor) == ("completed", pytest.approx(-110))


def test_a_list_finds_the_same_failure_as_a_plain_push(ops):
    runs = []
    for to in (None, [-2.0, -30.0]):
        oa1(ops)
        pattern(ops, 1, 0.0, -1e3, 0.0)
        runs.append(push(2, 2, to=to))
    assert runs[1].failure_mode == runs[0].failure_mode
    assert runs[1].peak_factor == pytest.approx(runs[0].peak_factor, rel=0.02)


def test_a_push_may_start_from_a_negative_load(ops):
    column(ops)
    pattern(ops, 1, 1e3, 0.0, 0.0)
    fresh = push(2, 1).peak_factor
    column(ops)
    pattern(ops, 1, 1e3, 0.0, 0.0)
    assert push(2, 1, to=[-1e-3, -8.0]).curve["displacement"].max() <= 0
    assert push(2, 1).peak_factor == pytest.approx(fresh, rel=0.05)


def test_a_load_a_thousand_times_too_large_still_finds_the_strength(ops):
    column(ops)
    pattern(ops, 1, 1e3, 0.0, 0.0)
    strength = push(2, 1).peak_factor
    column(ops)
    pattern(ops, 1, 1e8, 0.0, 0.0)
    with pytest.warns(RheoshearWarning, match="not applied in full"):
        assert 1e5 * apply_load().peak_factor == pytest.approx(strength, rel=0.02)


def test_a_symmetric_column_makes_symmetric_loops_that_take_up_energy(ops):
    column(ops, transformation="PDelta")
    pattern(ops, 1, 0.0, -300e3, 0.0)
    apply_load()
    pattern(ops, 2, 1e3, 0.0, 0.0)
    lines = []
    run = push(2, 1, to=[10, -10, 20, -20, 0], progress=lines.append)
    force, moved = run.curve["factor"], run.curve["displacement"]
    assert (run.status, len(lines)) == ("completed", moved.size)
    assert force.max() == pytest.approx(-force.min(), rel=0.05)
    assert (force[1:] + force[:-1]) @ np.diff(moved) / 2 > 0.5 * force.max() * 20


@pytest.mark.parametrize(
    ("dimensions", "load"),
    [
        (2, ("-beamUniform", 1.0, 2.0)),
        (2, ("-beamUniform", 1.0, 2.0, 0.1, 0.7, 3.0, 4.0)),
        (2, ("-beamPoint", 1.0, 0.3, 2.0)),
        (3, ("-beamUniform", 1.0, 2.0, 3.0)),
        (3, ("-beamUniform", 1.0, 2.0, 3.0, 0.1, 0.7, 4.0, 5.0, 6.0)),
        (3, ("-beamPoint", 1.0, 2.0, 0.3, 4.0)),
    ],
)
def test_a_constant_pattern_is_ramped_as_a_linear_one_is(ops, dimensions, load):
    found = []
    for series in ("Linear", "Constant"):
        elastic_cantilever(ops, dimensions)
        ops.timeSeries(series, 1, "-factor", 2.0)
        ops.pattern("Plain", 1, 1, "-fact", 1.0)
        ops.eleLoad("-ele", 1, "-type", *load)
        ops.load(2, 1.0, *[0.0] * (3 * dimensions - 4))
        run = apply_load()
        found.append([*ops.nodeDisp(2), run.curve["displacement"][1] / run.curve["factor"][1]])
        assert (ops.getPatterns(), ops.getTime(), ops.getLoadFactor(1)) == ([1], 0.0, pytest.approx(2.0))
    assert found[1] == pytest.approx(found[0], rel=1e-6, abs=1e-12)


def test_an_imposed_displacement_is_applied(ops):
    elastic_cantilever(ops)
    pattern(ops, 1)
    ops.sp(2, 2, 0.01)
    assert apply_load().status == "completed"
    ops.reactions()
    assert ops.nodeReaction(1, 2) == pytest.approx(-3e4 * 0.01 / 2**3)


def test_the_scripts_own_analysis_is_given_back(ops):
    spring(ops, "Elastic", 1e3)
    ops.integrator("LoadControl", 0.25)
    ops.analysis("Static", "-noWarnings")
    pattern(ops, 1, 1.0)
    apply_load()
    pattern(ops, 2, 4.0)
    assert (ops.analyze(1), ops.nodeDisp(2, 1)) == (0, pytest.approx(2e-3))


def test_steel_that_flows_yields_without_a_clock(ops):
    spring(ops, "RheonomicMaxwell", "-calibration", "structural", "-fy", 355)
    pattern(ops, 1, 1.0)
    assert push(2, 1, to=0.01).peak_factor == pytest.approx(355, rel=0.03)
    assert clock.get_step() is None


@pytest.mark.parametrize("own", [False, True])
def test_a_sudden_load_swings_to_twice_its_static_displacement(ops, own):
    spring(ops, "Elastic", 4e3 * math.pi**2, mass=1e3)
    pattern(ops, 1, 40 * math.pi**2, series="Constant")
    if own:
        ops.integrator("HHT", 0.9)
        ops.analysis("Transient", "-noWarnings")
    run = advance(0.755, 0.005)
    time = run.curve["time"]
    assert (run.status, time[-1], time.size) == ("completed", pytest.approx(0.755), 152)
    assert run.curve["displacement"] == pytest.approx(0.01 * (1 - np.cos(2 * math.pi * time)), abs=3e-4)


def hot_bar(ops, stress, *flags):
    steel = ("-calibration", "structural", "-fy", 355, "-history", 0, 600, 1e9, 600)
    spring(ops, "RheonomicMaxwell", *steel, *flags, mass=1.0)
    pattern(ops, 1, stress)
    apply_load()


def test_creep_needs_no_analysis_and_agrees_with_the_scripts_own_steps(ops):
    hot_bar(ops, 90.0)
    ops.test("NormUnbalance", 1e-6, 30)
    ops.integrator("LoadControl", 0.5)
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(1200) == 0
    expected = ops.nodeDisp(2, 1)
    ops.wipe()
    hot_bar(ops, 90.0)
    start = ops.nodeDisp(2, 1)
    assert advance(600, 50).status == "completed"
    assert ops.nodeDisp(2, 1) == pytest.approx(expected, rel=0.01)
    assert expected > 1.2 * start


@pytest.mark.parametrize(("elongation", "mode"), [(0.06, "rupture"), (0.5, "deformation")])
def test_a_bar_that_creeps_on_fails(ops, elongation, mode):
    hot_bar(ops, 160.0, "-elongation", elongation)
    run = advance(1e7, 1e5)
    assert (run.status, run.failure_mode, run.failure_element) == ("failed", mode, 1)
    life = run.curve["time"][-1]
    ops.wipe()
    hot_bar(ops, 160.0, "-elongation", elongation)
    assert advance(2 * life, life / 100).curve["time"][-1] == pytest.approx(life, rel=0.1)


@pytest.mark.parametrize(("peak", "status"), [(0.1, "completed"), (2.0, "failed")])
def test_a_column_is_shaken(ops, peak, status):
    column(ops, transformation="PDelta")
    ops.mass(2, 30.0, 30.0, 0.0)
    pattern(ops, 1, 0.0, -300e3, 0.0)
    apply_load()
    ops.timeSeries("Trig", 2, 0.0, 3.0, 1.0, "-factor", 9810 * peak)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    ops.rayleigh(1.0, 0.0, 0.0, 0.0)
    run = advance(2.0, 0.02, node=2, dof=1)
    assert (run.status, run.failure_element) == (status, 1 if status == "failed" else None)
    assert np.abs(run.curve["reaction"]).max() > min(30 * 9810 * peak, 90e3)
    assert list(figures(run)) == ["displacement_time", "force_displacement"]


def test_a_column_that_stands_with_wide_diagonal_cracks_says_so(ops):
    bars = ("-bars", 3000.0, 50.0, 500.0, "-bars", 3000.0, 350.0, 500.0)
    column(
        ops,
        section=("-rect", 300.0, 400.0, "-fc", 30.0, *bars, "-stirrups", 57.0, 200.0, 400.0),
        height=1200.0,
    )
    ops.timeSeries("Path", 1, "-dt", 10.0, "-values", 0.0, 1.0, 0.0, 0.0)
    ops.pattern("Plain", 1, 1)
    ops.sp(2, 1, 12.0)
    with pytest.warns(RheoshearWarning, match="Element 1 reached a shear strain"):
        assert advance(20.0, 1.0).status == "completed"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: push(2, 1, to=[]), "no displacements"),
        (lambda: push(2, 1, to="10"), "not a list"),
        (lambda: push(2, 1, to=[1, math.nan]), r"to\[1\]"),
        (lambda: advance(-1, 0.1), "duration = -1"),
        (lambda: advance(1, 0), "dt = 0"),
        (lambda: advance(1e9, 1e-3), "steps"),
        (lambda: advance(1, 0.1, node=2), "dof is missing"),
        (apply_load, "has no loads"),
    ],
)
def test_bad_input_is_refused(ops, call, message):
    spring(ops, "Elastic", 1.0)
    pattern(ops, 1)
    with pytest.raises(InputError, match=message):
        call()


def test_a_run_is_written_and_loaded_like_any_result(ops, tmp_path):
    pattern(ops, 1, 0.0, -oa1(ops, "kip", "in"), 0.0)
    set_units(force="kip", length="in")
    try:
        run = push(2, 2)
    finally:
        set_units(force="N", length="mm")
    ops.wipe()
    write_results(run, tmp_path)
    summary, loaded = json.loads((tmp_path / "summary.json").read_text()), load_result(tmp_path)
    assert (summary["failure_mode"], summary["length_unit"]) == (run.failure_mode, "in")
    assert (loaded.summary(), list(loaded.curve["factor"])) == (run.summary(), list(run.curve["factor"]))
    sag = -list(loaded.frames())[-1].displacement[:, 1].min()
    assert sag >= -25.4 * run.curve["displacement"][-1] * 0.999
    assert run.failure_mode in (tmp_path / "report.html").read_text()
    assert (tmp_path / "results.pvd").exists()


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 3])
def test_seeded_frames_are_pushed_to_an_end(ops, seed):
    run = random_frames.analyse(seed)
    assert run.stages[0].name == "push"
    assert run.status != "not_converged"
    assert run.curve["reaction"] == pytest.approx(run.curve["factor"], abs=1e-3 * run.peak_factor)
