"""Beams as membranes, against statics, elasticity and tested beams."""

import math

import meshio
import numpy as np
import pytest
from beams import JACKET, PLAIN, SHEET, SLENDER, WEAK, adding
from builders import changed
from project import example
from tested import read_tests

from rheoshear.analysis.stepping import secant
from rheoshear.materials import Bars, Concrete, InputError, Rectangle, RheoshearWarning, Stirrups, Tendon
from rheoshear.models import Beam, DistributedLoad, Membrane, Opening, PointLoad, Stage
from rheoshear.models.membrane import structure
from rheoshear.models.membrane.scatter import DEEP_BEAMS
from rheoshear.models.specimens.membrane_predictions import by_membrane, membrane_of
from rheoshear.models.specimens.specimen import Specimen
from rheoshear.plugin.recorder.series import Series

pytestmark = pytest.mark.filterwarnings("ignore::rheoshear.materials.RheoshearWarning")

DEEP = Beam(
    spans=[1200],
    shape=Rectangle(width=150, height=600),
    concrete=Concrete(fc=30),
    bars=[Bars(area=1600, depth=520, fy=500)],
    self_weight=False,
)


def load(at, force):
    return Stage(name="service", loads=[PointLoad(at=at, force=force)])


def breaking(at):
    return Stage(name="test", loads=[PointLoad(at=at, force=10e3)], to_failure=True)


def analysed(beam, *stages, **fields):
    return Membrane(beam=beam, **{"element_size": 110, **fields}).analyse(stages)


def test_an_elastic_beam_deflects_as_timoshenko_says():
    result = analysed(PLAIN, load(3000, 50e3), element_size=55, load_plate=30, support_plate=30)
    bending = 50e3 * 6000**3 / (48 * 30_000 * 300 * 550**3 / 12)
    shear = 50e3 * 6000 / (4 * 15_000 * 300 * 550 / 1.2)
    assert result.status == "completed"
    assert result.stages[0].max_deflection_mm == pytest.approx(bending + shear, rel=0.02)
    assert result.peak_shear_kN == pytest.approx(25, rel=1e-3)
    assert result.summary()["scatter"] is None


@pytest.mark.parametrize(
    ("spans", "supports", "share"),
    [([6000, 6000], None, 5 / 8), ([6000], ["fixed", "roller"], 5 / 8), ([6000], ["fixed", "free"], 1)],
)
def test_the_largest_shear_under_a_uniform_load_is_that_of_beam_theory(spans, supports, share):
    stage = Stage(name="floor", loads=[DistributedLoad(per_length=5)])
    result = analysed(changed(PLAIN, spans=spans, supports=supports), stage)
    assert result.stages[0].load_kN == pytest.approx(5 * sum(spans) / 1e3)
    assert result.peak_shear_kN == pytest.approx(share * 30, rel=0.025)


def test_self_weight_and_unloading():
    result = analysed(changed(PLAIN, self_weight=True), load(2000, 40e3), Stage(name="off", unload=1))
    weight = 25e-6 * 300 * 550 * np.ptp(result.layout.mesh.points[:, 0]) / 1e3
    assert [stage.load_kN for stage in result.stages] == pytest.approx([40 + weight, weight])


def test_a_tendon_cambers_the_beam_by_its_moment():
    tendon = Tendon(
        area=600, force=600e3, fpy=1600, fpu=1860, profile=[(0, 400), (6000, 400)], transfer_length=10
    )
    result = analysed(changed(PLAIN, tendons=[tendon]), Stage(name="stress"), element_size=70)
    camber = 600e3 * 125 * 6000**2 / (8 * 30_000 * 300 * 550**3 / 12)
    assert result.stages[0].max_deflection_mm == pytest.approx(-camber, rel=0.04)


@pytest.mark.slow
def test_a_slender_beam_yields_near_the_moment_of_the_stress_block():
    result = analysed(SLENDER, breaking(3000))
    force = 3 * math.pi * 100 * 500
    plastic = 4 * force * (500 - force / (2 * 0.85 * 25 * 300)) / 6000 / 1e3
    assert result.failure_mode == "flexure_yield"
    assert plastic < result.peak_load_kN < 1.13 * plastic  # the bars harden, and the plate confines
    assert result.failure_location_mm == pytest.approx(3000, abs=300)


def test_parts_added_under_load_are_born_free_of_stress():
    result = analysed(WEAK, load(1800, 200e3), adding(JACKET), changed(load(1800, 100e3), name="more"))
    assert result.stages[1].max_deflection_mm == result.stages[0].max_deflection_mm
    bars = result.bars()
    old, new = (bars["stress_MPa"][bars["part"] == part].max() for part in (0, 1))
    assert 0 < new < old / 2  # though the new bars lie deeper


def test_a_glued_sheet_peels_off():
    assert analysed(SLENDER, load(3000, 60e3), adding(SHEET), breaking(3000)).failure_mode == "debonding"


def test_a_plain_web_gains_nothing_by_exact_symmetry():
    exact, nudged = (analysed(DEEP, breaking(at)).peak_load_kN for at in (600, 601))
    assert exact == pytest.approx(nudged, rel=0.04)


def test_half_of_a_symmetric_beam_gives_what_the_whole_does(monkeypatch):
    tied = changed(DEEP, stirrups=[Stirrups(area=30, spacing=150, fy=500)])
    half, nudged = analysed(tied, breaking(600)), analysed(tied, breaking(601))
    assert half.peak_load_kN == pytest.approx(nudged.peak_load_kN, rel=0.04)
    monkeypatch.setattr(structure, "find_mirror", lambda layout: None)
    whole = analysed(tied, breaking(600))
    assert half.peak_load_kN == pytest.approx(whole.peak_load_kN, rel=0.02)
    assert half.concrete(3)["strut_angle_deg"] == pytest.approx(whole.concrete(3)["strut_angle_deg"], abs=1)


def test_a_load_beyond_the_capacity_finds_that_capacity():
    result = analysed(DEEP, load(600, 5e6))
    assert (result.status, result.failure.stage) == ("failed", "service")
    assert result.peak_load_kN == pytest.approx(analysed(DEEP, breaking(600)).peak_load_kN, rel=0.01)


def test_a_run_that_stops_gives_no_capacity(monkeypatch):
    monkeypatch.setattr(secant, "MOST_STEPS", 5)
    result = analysed(DEEP, breaking(600))
    assert (result.status, result.peak_load_kN, result.failure_mode) == ("not_converged", None, None)
    assert "not a capacity" in result.verdict()


def test_oa1_fails_in_shear_near_its_test_and_is_warned_of():
    with pytest.warns(RheoshearWarning, match="little or no web steel"):
        result = Membrane(beam=example("beam_class")["OA1"]).analyse([breaking(1830)])
    assert result.peak_load_kN == pytest.approx(331, rel=0.15)
    assert result.failure_mode.startswith("shear")
    assert "outside their range: a/d is 3.9" in result.verdict()


def test_plates_that_press_harder_than_the_strength_are_warned_of():
    result = analysed(DEEP, load(600, 1.2 * 30 * 150 * 60), load_plate=60)
    assert "1.20 fc at x = 600 mm" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("fields", "stage", "message"),
    [
        ({"openings": [Opening(start=200, end=400, top=400, bottom=560)]}, {}, "outside the concrete"),
        ({"openings": [Opening(start=200, end=400, top=400, bottom=700)]}, {}, "is not inside the beam"),
        ({"element_size": 300}, {}, "too coarse"),
        ({"element_size": 2}, {}, "give at least"),
        ({"load_plate": 0.15}, {}, "load_plate = 0.15 does not fit"),
        ({}, {"duration": 1e6}, "duration is not served"),
    ],
)
def test_bad_input(fields, stage, message):
    with pytest.raises(InputError, match=message):
        analysed(DEEP, changed(load(600, 1e3), **stage), **fields)


def test_the_beam_with_an_opening_gives_cracks_and_principal_stresses_to_paraview(tmp_path):
    script = example("deep_beam_opening")
    result = script["broken"](script["OPENING"])
    summary = result.summary()
    assert result.peak_shear_kN < 0.9 * 2945 * 500 * 1000 / 1500 / 1e3  # what its bars allow
    assert summary["failure_mode"].startswith("shear")
    assert 300 < summary["failure_location_mm"] < 1500  # in the span with the opening
    assert summary["scatter"]["outside"] == ["it has an opening"]

    Series(tmp_path / "last.pvd").add(list(result.frames())[result.peak_step])
    frame = meshio.read(next(tmp_path.rglob("*.vtu")))
    fields = {name: np.concatenate(blocks) for name, blocks in frame.cell_data.items()}
    concrete, cracks = fields["kind"] == 0, fields["kind"] == 2
    assert (fields["major_stress_MPa"][concrete] >= fields["minor_stress_MPa"][concrete]).all()
    assert fields["crack_width_mm"][cracks].min() >= 0.02


def test_the_examples_meet_their_hand_calculations():
    truss = example("strut_and_tie")["peak_load"]
    across = 0.0025 + 0.0045 * (1500 / 950) ** 2
    assert truss(1500.0) == pytest.approx(2 * 750 * 950 / 1500, rel=0.002)
    assert truss(3000.0) == pytest.approx(
        7000 / (0.8 + 170 * across) * 950 / math.hypot(950, 1500), rel=0.002
    )
    assert example("panel")["sheared"]().peak_shear_MPa == pytest.approx(3.96, rel=0.05)
    # Walraven, Frenay and Pruijssers (1987) fitted this power law to push-off tests with bars.
    fitted = 0.822 * 37.6**0.406 * (0.0112 * 460) ** (0.159 * 37.6**0.303)
    assert example("push_off")["push"]("two-phase", 0.0112).peak_shear_MPa == pytest.approx(fitted, rel=0.15)


@pytest.fixture
def deep_beams(shared):
    return read_tests(shared("data/deep_beams.csv"))


def test_every_hundredth_tested_deep_beam_lies_within_the_stated_scatter(deep_beams):
    ratios = [tested / by_membrane(specimen).V_pred_kN for specimen, tested, _ in deep_beams[::100]]
    assert len(deep_beams) == DEEP_BEAMS.tests
    assert np.mean(ratios) == pytest.approx(DEEP_BEAMS.mean, abs=2 * DEEP_BEAMS.cov / math.sqrt(len(ratios)))


@pytest.mark.parametrize(("a_d", "rho_v"), [(1, 0), (1.5, 0.003)])
def test_a_cracked_beam_is_unloaded_and_regains_its_strength(a_d, rho_v):
    specimen = Specimen(
        b_mm=200, h_mm=700, d_mm=620, a_d=a_d, rho_l=0.018, fc_MPa=35, rho_v=rho_v, fyv_MPa=500
    )
    membrane, (*_, test) = membrane_of(specimen), specimen.stages()
    peak = membrane.analyse([test]).peak_load_kN
    loads = [PointLoad(at=own.at, force=800 * peak / len(test.loads)) for own in test.loads]
    again = membrane.analyse([Stage(name="service", loads=loads), Stage(name="off", unload=1), test])
    assert again.stages[1].load_kN == pytest.approx(0, abs=1e-6 * peak)
    assert 0.93 * peak < again.peak_load_kN < 1.02 * peak


def test_halving_the_mesh_moves_the_peak_little():
    specimen = Specimen(b_mm=150, h_mm=600, d_mm=520, a_d=1, rho_l=0.02, fc_MPa=30)
    coarse, fine = (membrane_of(specimen, size).analyse(specimen.stages()) for size in (80, 40))
    assert fine.peak_load_kN == pytest.approx(coarse.peak_load_kN, rel=0.08)
