"""The element MCFTBeamColumn, against `Beam`, statics and elastic closed forms."""

import numpy as np
import pytest
from member_scripts import COLUMN, column, oa1, oa1_as_beam, pattern
from speed import recorder

from rheoshear.analysis import apply_load, push
from rheoshear.materials import Concrete, InputError, MCFTSection, Rectangle, RheoshearWarning
from rheoshear.models import DistributedLoad, Stage
from rheoshear.structures.beam.regions import disturbance
from rheoshear.structures.beam.statics import Diagram
from rheoshear.structures.member import SpreadClamping, member_stations


def test_oa1_as_two_members_fails_as_beam_does_in_any_units(ops):
    expected, peaks = oa1_as_beam(), []
    for units in (("N", "mm"), ("kN", "m"), ("kip", "in")):
        kilonewton = oa1(ops, *units)
        pattern(ops, 1, 0.0, -kilonewton, 0.0)
        run = push(2, 2)
        assert run.failure_mode == expected.failure_mode
        assert run.curve["factor"][-1] < 0.85 * run.peak_factor
        assert run.stages[0].load_kN == pytest.approx(run.peak_factor, rel=1e-3)
        assert run.stages[0].max_deflection_mm == pytest.approx(expected.stages[0].max_deflection_mm, rel=0.1)
        peaks.append(run.peak_factor)
    assert peaks[0] == pytest.approx(expected.peak_load_kN, rel=0.02)
    assert peaks == pytest.approx([peaks[0]] * 3, rel=1e-3)


def spread(ops, total=1e6):
    pattern(ops, 1)
    ops.eleLoad("-ele", *ops.getEleTags(), "-type", "-beamUniform", -total / 3660)


@pytest.fixture(scope="module")
def uniformly_loaded():
    stage = Stage(name="test", loads=[DistributedLoad(per_length=1)], to_failure=True)
    return oa1_as_beam().beam.analyse([stage]).peak_load_kN


@pytest.mark.filterwarnings("ignore::rheoshear.materials.RheoshearWarning")
@pytest.mark.parametrize("analyse", [lambda: push(2, 2), apply_load])
def test_a_member_load_clamps_it_as_it_does_a_beam(ops, uniformly_loaded, analyse):
    oa1(ops, "N", "mm", "-continuous")
    spread(ops)
    run = analyse()
    assert run.failure_mode.startswith("shear")
    assert 1e3 * run.peak_factor == pytest.approx(uniformly_loaded, rel=0.03)


def test_a_member_load_clamps_it_under_the_scripts_own_analysis(ops, uniformly_loaded):
    oa1(ops, "N", "mm", "-continuous")
    spread(ops, 0.9e3 * uniformly_loaded)
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-6, 50)
    ops.integrator("LoadControl", 0.02)
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(50) == 0
    assert ops.getTime() == pytest.approx(1)


def test_a_light_member_load_earns_little_beside_a_point_load(ops):
    oa1(ops)
    spread(ops, 10e3)
    apply_load()
    pattern(ops, 2, 0.0, -1e3, 0.0)
    assert push(2, 2).peak_factor == pytest.approx(oa1_as_beam().peak_load_kN, rel=0.025)


@pytest.mark.parametrize("continuous", [(False, False), (False, True), (True, True)])
@pytest.mark.parametrize("shears", [(9.0, 5.0), (-2.0, -9.0), (4.0, 6.0), (5.0, -4.0)])
def test_its_clamping_is_that_of_the_beams_rule(continuous, shears):
    section = MCFTSection(shape=Rectangle(width=300, height=500), concrete=Concrete(fc=30))
    stations, load = member_stations(section, 3000.0, continuous), (shears[0] - shears[1]) / 3000
    start, end = -5000.0 * continuous[0], 3000 + 5000.0 * continuous[1]
    forces = {start: shears[0] - load * start, end: load * end - shears[0]}
    diagram = Diagram(forces, {}, [(start, end, load)])
    expected = disturbance(stations.beside, [(diagram, 500.0)], section.concrete.calibration)
    found = SpreadClamping(stations).under(shears, abs(load), np.full(2, abs(load)))
    sheared = np.abs(diagram.shear(stations.beside)) > 600 * abs(load)
    assert np.array(found)[:, sheared] == pytest.approx(np.array(expected)[:, sheared], abs=0.01)


def test_a_frame_goes_past_yield_under_the_scripts_own_analysis(ops):
    recorder.build()
    expected = push(5, 1, to=[40.0]).curve["factor"][-1]
    recorder.build()
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-4, 50)
    ops.integrator("DisplacementControl", 5, 1, 0.4)
    ops.algorithm("KrylovNewton")
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(100) == 0
    assert ops.getTime() == pytest.approx(expected, rel=0.01)


def test_it_is_one_element_to_the_script(ops):
    column(ops, "-mass", 2e-4, "-iter", 20, 1e-8)
    assert (ops.getEleTags(), ops.getNodeTags()) == ([1], [1, 2])
    pattern(ops, 1, 10e3, 0.0, 0.0)
    apply_load()
    assert ops.eleForce(1) == pytest.approx([-10e3, 0, 20e6, 10e3, 0, 0], abs=50)
    axial = np.diag(np.reshape(ops.eleResponse(1, "basicStiffness"), (3, 3)))[0]
    assert max(ops.eigen("-fullGenLapack", 2)) == pytest.approx(axial / (2e-4 * 1000), rel=0.01)
    ops.remove("element", 1)
    assert ops.getEleTags() == []


@pytest.mark.parametrize("height", [500.0, 900.0, 2000.0, 9000.0])
@pytest.mark.parametrize("flags", [(), ("-continuous", "j"), ("-continuous", "both")])
def test_its_sections_integrate_the_elastic_curve(ops, height, flags):
    column(ops, *flags, height=height)
    places, weights = (np.array(ops.eleResponse(1, f"integration{word}")) for word in ("Points", "Weights"))
    assert weights.min() > 0
    assert [weights @ (places / height) ** n / height for n in range(3)] == pytest.approx(
        [1, 1 / 2, 1 / 3], rel=0.02
    )


@pytest.mark.parametrize("transformation", ["Linear", "PDelta", "Corotational"])
def test_a_column_in_three_dimensions_carries_what_it_does_in_two(ops, transformation):
    column(ops, transformation=transformation)
    pattern(ops, 1, 1e3, -4e3, 0.0)
    plane = push(2, 1)
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.section("MCFT", 1, *COLUMN)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 2000.0)
    ops.fix(1, *[1] * 6)
    ops.geomTransf(transformation, 1, 0.0, 1.0, 0.0)
    ops.element("MCFTBeamColumn", 1, 1, 2, 1, 1)
    pattern(ops, 1, 1e3, 0.0, -4e3, 0.0, 0.0, 0.0)
    run = push(2, 1)
    assert (run.failure_mode, run.peak_factor) == (
        plane.failure_mode,
        pytest.approx(plane.peak_factor, rel=0.01),
    )


def test_joint_offsets_shorten_it(ops):
    column(ops)
    ops.geomTransf("Linear", 2, "-jntOffset", 0.0, 0.0, 0.0, -300.0)
    ops.element("MCFTBeamColumn", np.int64(2), 1, 2, 2, 1)
    whole, short = (ops.eleResponse(tag, "integrationPoints") for tag in (1, 2))
    assert (short[1], short[-1]) == pytest.approx((whole[1], 1700))


def test_slip_turns_the_fixed_end_by_its_curvature_over_the_strain_penetration(ops):
    def sway(*flags):
        column(ops, *flags)
        pattern(ops, 1, 50e3, 0.0, 0.0)
        apply_load()
        return ops.nodeDisp(2, 1)

    fixed = sway()
    curvature = abs(ops.eleResponse(1, "section", 1, "deformation")[1])
    with pytest.warns(RheoshearWarning, match="bars of 20 mm"):
        assert sway("-slip") - fixed == pytest.approx(curvature * 0.022 * 450 * 20 * 2000, rel=0.03)


def test_a_point_load_within_it_is_warned_of(ops):
    column(ops)
    pattern(ops, 1)
    with pytest.warns(RheoshearWarning, match="MCFTBeamColumn 1 has no section under"):
        ops.eleLoad("-range", 1, 1, "-type", "-beamPoint", 1e3, 0.4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, 1, 2, 1), "4 values come before the flags"),
        ((1, 1, 2, 1, 1), "tag is in use"),
        ((2, 1, 9, 1, 1), "node 9 is not in the model"),
        ((2, 1, 1, 1, 1), "no length"),
        ((2, 1, 3, 1, 1), "set_units"),
        ((2, 1, 2, 9, 1), "transfTag = 9 is not defined"),
        ((2, 1, 2, 1, 9), "secTag = 9 is not defined"),
        ((2, 1, 2, 1, 2), "secTag = 2 is a section of another type"),
        ((2, 1, 2, 1, 3), "secTag = 3 is"),
        ((2, 1, 2, 1, 1.5), "secTag = 1.5 is not whole"),
        ((2, 1, 2, 1, 1, "-continuous", "k"), "give 'i', 'j' or 'both'"),
        ((2, 1, 2, 1, 1, "-continous", "i"), "did you mean '-continuous'"),
        ((2, 1, 2, 1, 1, "-mass", -1), "-mass = -1"),
        ((2, 1, 2, 1, 1, "-mass", 1, "-mass", 1), "-mass is given twice"),
    ],
)
def test_mistakes_are_refused_and_leave_no_element(ops, arguments, message):
    column(ops)
    ops.node(3, 0.0, 3.0)
    ops.section("Elastic", 2, 1.0, 1.0, 1.0)
    ops.uniaxialMaterial("Elastic", 1, 1.0)
    ops.section("Aggregator", 3, 1, "T", "-section", 1)
    with pytest.raises(InputError, match=message):
        ops.element("MCFTBeamColumn", *arguments)
    assert ops.getEleTags() == [1]
