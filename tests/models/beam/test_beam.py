"""Whole beams in OpenSees."""

import numpy as np
import pytest
from builders import (
    AMPLE_STIRRUPS,
    OA1,
    analyse,
    break_centrally,
    central,
    changed,
    section_of,
    static,
    unit_load,
)

from rheoshear.analysis.solver import Solver
from rheoshear.materials import Bars, Concrete, IShape, Rectangle, RheoshearWarning, Stirrups, shear_curve
from rheoshear.models import AxialLoad, Beam, DistributedLoad, Interrupted, PointLoad, Stage

# With next to no steel, so that the closed forms for a rectangle hold.
ELASTIC = Beam(
    spans=[3000],
    shape=Rectangle(width=300, height=500),
    concrete=Concrete(fc=30, modulus=30_000),
    bars=[Bars(area=1e-3, depth=450, fy=500)],
    self_weight=False,
)
EI, GA = 30_000 * 300 * 500**3 / 12, 5 / 6 * 15_000 * 300 * 500
SPREAD = DistributedLoad(per_length=1)


@pytest.mark.parametrize(
    ("supports", "load", "deflection"),
    [
        (None, PointLoad(at=1500, force=1000), 1000 * (3000**3 / (48 * EI) + 3000 / (4 * GA))),
        (None, SPREAD, 5 * 3000**4 / (384 * EI) + 3000**2 / (8 * GA)),
        (["fixed", "free"], PointLoad(at=3000, force=1000), 1000 * (3000**3 / (3 * EI) + 3000 / GA)),
        (["free", "fixed"], SPREAD, 3000**4 / (8 * EI) + 3000**2 / (2 * GA)),
        (["fixed", "fixed"], PointLoad(at=1500, force=1000), 1000 * (3000**3 / (192 * EI) + 3000 / (4 * GA))),
    ],
)
def test_elastic_beams_match_timoshenko(supports, load, deflection):
    result = analyse(changed(ELASTIC, supports=supports), Stage(name="load", loads=[load]))
    assert (result.status, result.failure_mode) == ("completed", None)
    assert result.stages[0].max_deflection_mm == pytest.approx(deflection, rel=0.01)


def test_two_spans_and_an_overhang_have_the_moments_of_statics():
    two = analyse(changed(ELASTIC, spans=[6000, 6000]), Stage(name="load", loads=[SPREAD])).along()
    softness = 3 * EI / (GA * 6000**2)
    assert two["moment_kNm"].min() == pytest.approx(-4.5 / (1 + softness), rel=0.005)
    overhung = changed(ELASTIC, spans=[4000, 1000], supports=["pin", "roller", "free"], self_weight=True)
    result = analyse(overhung, Stage(name="own weight"))
    assert result.stages[0].load_kN == pytest.approx(25 * 0.3 * 0.5 * 5)
    assert result.along()["moment_kNm"].min() == pytest.approx(-3.75 / 2, rel=1e-3)


def test_every_step_is_in_equilibrium_with_its_loads():
    beam = changed(stirrups=[Stirrups(area=60, spacing=200, fy=400)])
    loads = [PointLoad(at=1300, force=3660.0), DistributedLoad(per_length=1.0)]
    result = analyse(
        beam,
        Stage(name="axial", loads=[AxialLoad(axial=-200e3)]),
        Stage(name="test", loads=loads, to_failure=True),
    )
    x, middles = result.stations_mm, (result.nodes_mm[1:] + result.nodes_mm[:-1]) / 2
    reaction = 3660 / 2 + (3660 - 1300)
    steps = [step for step in result.saved_steps if step >= result.stages[0].step]
    assert steps[-1] > result.peak_step
    for step in steps:
        along, factor = result.along(step), result.curve["load_kN"][step] / 7320
        shear = factor * (reaction - x - 3660 * (middles > 1300))
        moment = factor * (reaction * x - x**2 / 2 - 3660 * np.maximum(x - 1300, 0)) / 1e3
        np.testing.assert_allclose(along["shear_kN"], shear, atol=1e-3 * result.peak_shear_kN)
        np.testing.assert_allclose(
            along["moment_kNm"], moment, atol=1e-3 * result.curve["max_moment_kNm"].max()
        )
        np.testing.assert_allclose(along["axial_kN"], -200, atol=0.2)
        if step <= result.peak_step:
            carried = sum(values for name, values in along.items() if name.startswith("shear_by"))
            np.testing.assert_allclose(carried, shear, atol=1e-3 * result.peak_shear_kN)


@pytest.fixture(scope="module")
def oa1():
    return break_centrally(OA1)


def test_oa1_fails_in_shear_within_12_percent_of_the_test_and_passes_its_peak(oa1):
    assert (oa1.status, oa1.failure_mode) == ("failed", "shear_crack_slip")
    assert oa1.peak_load_kN == pytest.approx(331, rel=0.12)
    assert oa1.peak_shear_kN == pytest.approx(oa1.peak_load_kN / 2, rel=1e-3)
    assert oa1.failure_location_mm == pytest.approx(1830 - 1.1 * 552, abs=1)
    assert oa1.curve["load_kN"][-1] < 0.8 * oa1.peak_load_kN == 0.8 * oa1.curve["load_kN"].max()


@pytest.mark.parametrize(("load", "measured"), [(166, 3.33), (266, 6.41)])
def test_oa1_deflects_as_measured_within_a_quarter(oa1, load, measured):
    rising = slice(oa1.peak_step + 1)
    assert np.interp(load, oa1.curve["load_kN"][rising], oa1.curve["deflection_mm"][rising]) == pytest.approx(
        measured, rel=0.25
    )


def test_the_whole_beam_fails_where_its_critical_section_does(oa1):
    alone = shear_curve(section_of(OA1), moment_per_shear=oa1.failure_location_mm)
    assert oa1.peak_shear_kN == pytest.approx(alone.peak_shear_kN, rel=0.02)


@pytest.mark.parametrize("stirrups", [[], AMPLE_STIRRUPS])
@pytest.mark.parametrize("finer", [{"element_length": 461 / 4}, {"step": 0.5}, {"layers": 60}])
def test_a_finer_analysis_moves_the_peak_by_under_3_percent(stirrups, finer):
    beam = changed(stirrups=stirrups)
    assert break_centrally(beam, **finer).peak_load_kN == pytest.approx(
        break_centrally(beam).peak_load_kN, rel=0.03
    )


def stock_moment_capacity(ops):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Concrete02", 1, -22.6, -0.002, -0.2 * 22.6, -0.006, 0.1, 1.57, 2260.0)
    ops.uniaxialMaterial("Steel01", 2, 440.0, 200e3, 0.005)
    ops.section("Fiber", 1)
    ops.patch("rect", 1, 60, 1, -276.0, -152.5, 276.0, 152.5)
    for bar in OA1.bars:
        ops.fiber(276 - bar.depth, 0.0, bar.area, 2)
    for node, fixed in ((1, (1, 1, 1)), (2, (0, 1, 0))):
        ops.node(node, 0.0, 0.0)
        ops.fix(node, *fixed)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    unit_load(ops, 2, 0, 0, 1)
    static(ops, "DisplacementControl", 2, 3, 2e-7)
    return max(ops.getTime() for _ in range(120) if ops.analyze(1) == 0)


def test_with_ample_stirrups_it_fails_in_flexure_like_a_stock_fibre_section(ops):
    result = break_centrally(changed(stirrups=AMPLE_STIRRUPS))
    assert (result.failure_mode, result.failure_location_mm) == ("flexure_yield", 1830)
    assert result.peak_load_kN == pytest.approx(4 * stock_moment_capacity(ops) / 3660 / 1e3, rel=0.08)


def strong_bars(area, depth=480):
    return [Bars(area=area, depth=depth, fy=600)]


THIN_WEB = IShape(width=70, height=600, flange_width=500, flange_thickness=120)
FORMS = {
    "shear_crack_slip": OA1,
    "shear_stirrup_yield": changed(
        bars=strong_bars(5000), concrete=Concrete(fc=40), stirrups=[Stirrups(area=100, spacing=130, fy=350)]
    ),
    "shear_web_crushing": changed(shape=THIN_WEB, bars=strong_bars(5000, 540), stirrups=AMPLE_STIRRUPS),
    "shear_bar_yield": changed(bars=[Bars(area=600, depth=500, fy=440)], spans=[4000]),
    "shear_compression_zone": changed(
        bars=strong_bars(5000), spans=[3000], stirrups=[Stirrups(area=130, spacing=130, fy=400)]
    ),
    "flexure_crushing": changed(bars=strong_bars(7000), spans=[8000], stirrups=AMPLE_STIRRUPS),
    "flexure_bar_rupture": changed(
        bars=[Bars(area=400, depth=500, fy=500)],
        concrete=Concrete(fc=45),
        spans=[8000],
        stirrups=AMPLE_STIRRUPS,
    ),
    "flexure_cracking": changed(bars=[Bars(area=400, depth=40, fy=500)], spans=[8000]),
}


@pytest.mark.parametrize("mode", FORMS)
def test_each_form_of_failure_is_told_apart(mode):
    result = break_centrally(FORMS[mode])
    assert result.failure_mode == mode
    at_peak = result.section()
    if mode == "shear_stirrup_yield":
        assert at_peak.stirrups["stress_MPa"].max() >= 350
    if mode == "shear_web_crushing":
        assert at_peak.stirrups["stress_MPa"].max() < 500
        assert at_peak.concrete["minor_stress_MPa"][at_peak.concrete["width_mm"] == 70].min() < -0.6 * 22.6
    if mode == "shear_bar_yield":
        assert at_peak.bars["crack_stress_MPa"].max() >= 0.995 * 440
        assert result.failure_location_mm < 2000
    if mode == "shear_compression_zone":
        assert at_peak.concrete["minor_stress_MPa"].min() == pytest.approx(-22.6, rel=0.02)
        assert result.section(result.failure_location_mm - 430).stirrups["stress_MPa"].max() > 360
    if mode == "flexure_crushing":
        assert at_peak.bars["crack_stress_MPa"].max() < 600


def test_a_continuous_beam_redistributes_up_to_its_plastic_mechanism():
    bars = [Bars(area=900, depth=depth, fy=400, fu=400) for depth in (50, 502)]
    beam = changed(spans=[6000, 6000], bars=bars, stirrups=AMPLE_STIRRUPS, concrete=Concrete(fc=35))
    hinge = break_centrally(changed(beam, spans=[6000])).peak_load_kN * 6 / 4
    loads = [PointLoad(at=at, force=1e3) for at in (3000, 9000)]
    result = analyse(beam, Stage(name="test", loads=loads, to_failure=True))
    assert result.peak_load_kN / 2 == pytest.approx(6 * hinge / 6, rel=0.04)


def test_it_fails_where_the_stirrups_stop():
    half = [Stirrups(legs=2, diameter=12, spacing=100, fy=500, end=1830)]
    result = break_centrally(changed(stirrups=half))
    assert result.failure_mode == "shear_crack_slip"
    assert result.failure_location_mm > 1830


def test_a_small_load_in_the_shear_span_does_not_shield_it(oa1):
    loads = [PointLoad(at=1830, force=10e3), PointLoad(at=1300, force=1.0), PointLoad(at=2360, force=1.0)]
    result = analyse(OA1, Stage(name="test", loads=loads, to_failure=True))
    assert result.peak_load_kN == pytest.approx(oa1.peak_load_kN, rel=0.015)


def test_a_short_span_is_still_checked_in_shear_and_warned_about():
    beam = changed(spans=[1200])
    with pytest.warns(RheoshearWarning, match="too short for beam theory"):
        result = beam.analyse([central(beam, 1e3, to_failure=True)])
    assert result.failure_mode.startswith("shear")
    assert "too short" in result.summary()["warnings"][0]


@pytest.mark.parametrize("force", [1e-3, 1e9])
def test_the_size_of_the_load_to_scale_does_not_matter(oa1, force):
    assert analyse(OA1, central(OA1, force, to_failure=True)).peak_load_kN == pytest.approx(
        oa1.peak_load_kN, rel=1e-6
    )


def test_a_column_is_squashed_at_the_strength_of_its_concrete_and_steel():
    beam = changed(bars=[Bars(area=1000, depth=depth, fy=300) for depth in (50, 502)])
    result = analyse(beam, Stage(name="squash", loads=[AxialLoad(axial=-1e3)], to_failure=True))
    assert -result.along()["axial_kN"][0] == pytest.approx((22.6 * 305 * 552 + 2000 * 300) / 1e3, rel=0.01)


def test_a_solver_that_gives_up_is_not_a_capacity(monkeypatch):
    real = Solver._step
    monkeypatch.setattr(Solver, "_step", lambda self, *how: self.factor < 0.5 and real(self, *how))
    result = break_centrally(OA1)
    assert (result.status, result.failure_mode, result.peak_load_kN) == ("not_converged", None, None)
    assert "not a capacity" in result.verdict()


def test_an_interrupted_run_keeps_its_steps():
    def stop(news):
        if "step 5" in news:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stopped:
        OA1.analyse([central(OA1, 1e3, to_failure=True)], progress=stop)
    assert stopped.value.result.status == "not_converged"
    assert len(stopped.value.result.curve["load_kN"]) == 6


SYMMETRIC = changed(bars=[Bars(area=2000, depth=depth, fy=500) for depth in (52, 500)])


@pytest.mark.parametrize(
    ("sign", "word", "strength"), [(1, "tension", 4000 * 1.08 * 500), (-1, "compression", None)]
)
def test_an_axial_load_to_failure_gives_its_capacity(sign, word, strength):
    result = analyse(SYMMETRIC, Stage(name="test", loads=[AxialLoad(axial=sign * 1e3)], to_failure=True))
    squash = 305 * 552 * 22.6 + 4000 * 500
    assert result.summary()["peak_axial_kN"] == pytest.approx(sign * (strength or squash) / 1e3, rel=0.05)
    assert f"an axial {word} of {abs(result.peak_axial_kN):.1f} kN" in result.verdict()


def test_a_reversed_shear_and_a_gap_between_zones_of_stirrups_are_warned_of():
    assert "both ways" in " ".join(break_centrally(SYMMETRIC, central(OA1, -200e3, "uplift")).warnings)
    assert not break_centrally(SYMMETRIC, central(OA1, -20e3, "uplift")).warnings

    def zones(start):
        ties = [Stirrups(area=100, spacing=100, fy=500, **own) for own in ({"end": 900}, {"start": start})]
        return analyse(changed(stirrups=ties), central(OA1, 1e3)).warnings

    assert "no stirrups from 900 to 1000 mm" in zones(1000)[0]
    assert not zones(900)
