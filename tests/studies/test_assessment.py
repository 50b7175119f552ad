"""Ratings, against hand calculations and statics."""

import csv
import dataclasses
import json
import math

import pytest
from typer.testing import CliRunner

from rheoshear.cli.case import read_case
from rheoshear.cli.main import app
from rheoshear.cli.study_file import read_study
from rheoshear.materials import FRP, Bars, Concrete, InputError, Jacket, Rectangle, Stirrups
from rheoshear.models import Beam, DistributedLoad, Options, PointLoad, Stage
from rheoshear.models.beam.results.scatter import FAMILIES
from rheoshear.output import load_result
from rheoshear.studies import Assessment, Safety, Vehicle
from rheoshear.studies.assessment.influence import Effect, Influence

BEAM = Beam(
    spans=[5000],
    shape=Rectangle(width=300, height=500),
    concrete=Concrete(fc=30),
    bars=[Bars(area=1200, depth=450, fy=500, fu=500)],
    stirrups=[Stirrups(area=157, spacing=150, fy=500)],
)
DEAD = Stage(name="dead", load_factor=1.35, loads=[DistributedLoad(per_length=10)])
LIVE = Stage(name="live", load_factor=1.5, loads=[DistributedLoad(per_length=20)], to_failure=True)
QUICK = Options(layers=16, step=3, element_length=420)
CASE = """
title = "Rated"
[report]
project = "Bridge <7>"
date = 2031-05-04
[assessment]
safety_format = "partial_factors"
self_weight_factor = 1.35
[beam]
spans = ["5 m"]
[section]
width = 300
height = 500
concrete = { fc = 30 }
[[bars]]
area = 1200
depth = 450
fy = 500
fu = 500
[[stirrups]]
area = 157
spacing = 150
fy = 500
[analysis]
layers = 12
step = 4
element_length = 500
[[stages]]
name = "traffic"
load_factor = 1.5
vehicle = { axles = ["50 kN", "50 kN"], gaps = ["1.2 m"] }
to_failure = true
"""


def rated(beam=BEAM, stages=(DEAD, LIVE), **safety):
    return Assessment(
        beam=beam, stages=stages, safety=Safety(self_weight_factor=1.35, **safety), options=QUICK
    )


def moment(fc, fy, area=1200):
    """kNm, by the rectangular stress block."""
    return area * fy * (450 - area * fy / (2 * 0.9 * fc * 300)) / 1e6


def by_ecov():
    mean, characteristic = moment(38, 550), moment(30, 500)
    return mean / math.exp(3.04 * math.log(mean / characteristic) / 1.65) / 1.06


@pytest.mark.parametrize(
    ("name", "resistance"),
    [
        ("partial_factors", moment(30 / 1.5, 500 / 1.15)),
        ("global_factor", moment(0.85 * 30, 1.1 * 500) / 1.2 / 1.06),
        ("ecov", by_ecov()),
        ("none", moment(30, 500)),
    ],
)
def test_a_span_in_bending_has_the_rating_of_the_hand_calculation(name, resistance):
    result = rated(safety_format=name).analyse()
    dead, live = 1.35 * (10 + 3.75) * 25 / 8, 1.5 * 20 * 25 / 8
    assert result.failure_mode.startswith("flexure")
    assert result.rating_factor == pytest.approx((resistance - dead) / live, rel=0.03)
    assert result.verdict().startswith("Outside the tested range")
    assert result.governing_position_mm is None


def test_shear_takes_the_measured_scatter_and_divides_the_dead_load_too():
    beam = dataclasses.replace(BEAM, spans=[3000], stirrups=[], bars=[Bars(area=2700, depth=450, fy=500)])
    point = [PointLoad(at=1500, force=50e3)]
    stages = [Stage(name="dead", loads=point), Stage(name="live", loads=point)]
    beam = dataclasses.replace(beam, self_weight=False)
    # Two load paths are compared, and QUICK's long steps would move each peak by 3 %.
    result = dataclasses.replace(
        rated(beam, stages, safety_format="global_factor"), options=Options()
    ).analyse()
    family = FAMILIES["without stirrups"]
    nominal = dataclasses.replace(beam, concrete=Concrete(fc=25.5), bars=[Bars(area=2700, depth=450, fy=550)])
    capacity = nominal.analyse([Stage(name="test", loads=point, to_failure=True)]).peak_load_kN
    gamma = math.exp(3.04 * math.hypot(0.06, family.cov)) / family.mean
    assert result.rating_factor == pytest.approx((capacity / gamma - 50) / 50, rel=0.01)
    assert result.summary()["gamma_Rd"] == pytest.approx(gamma / 1.2, rel=1e-3)
    assert "load factor is 1 on stage 'dead'" in " ".join(result.warnings)


def test_shear_governs_a_beam_that_only_just_yields_first():
    live = [Stage(name="live", loads=[PointLoad(at=1500, force=100e3)], to_failure=True)]
    beam = dataclasses.replace(
        BEAM, spans=[3000], stirrups=[], bars=[Bars(area=1400, depth=450, fy=250, fu=250)]
    )
    assert rated(beam, live, safety_format="none").analyse().failure_mode.startswith("flexure")
    result = rated(beam, live, safety_format="global_factor").analyse()
    assert result.failure_mode.startswith("shear")
    assert result.governing["stronger_bars"]
    assert result.rating_factor < moment(25.5, 275, 1400) / 1.272 / 75


def test_a_beam_that_cannot_carry_its_dead_load_rates_zero():
    result = rated(stages=[dataclasses.replace(DEAD, loads=[DistributedLoad(per_length=70)]), LIVE]).analyse()
    assert result.rating_factor == 0
    assert "no resistance left" in result.verdict()


def test_no_model_factor_is_under_the_codes():
    assert Safety().gamma_rd((1.4, 0.05)) == Safety().gamma_rd(None) == 1.06


def test_added_parts_get_design_strengths_too():
    jacket = Jacket(
        concrete=Concrete(fc=45), joint="perfect", soffit=80, bars=[Bars(area=400, depth=540, fy=460)]
    )
    frp = FRP(scheme="soffit", thickness=1, modulus=2e5, strength=2500)
    design = Safety(safety_format="partial_factors").strengths.of([jacket, frp])
    assert (design[0].concrete.fc, design[0].bars[0].fy, design[1].strength) == pytest.approx((30, 400, 2000))


def influence(spans, **vehicle):
    own = Vehicle(**vehicle)
    beam = dataclasses.replace(BEAM, spans=spans)
    return Influence(rated(beam, [Stage(name="traffic", vehicle=own)])._rater.loading, own)


def test_the_lane_load_goes_where_it_harms():
    lines = influence([5000, 5000, 5000], axles=[1e5], lane_load=5)
    for effect, section, lane in [
        (Effect("moment", 1, 0), 15, [0, 5000, 10_000, 15_000]),
        (Effect("moment", -1, 1), 33, [0, 10_000]),
        (Effect("shear", 1, 0), 10, [1500, 5000, 10_000, 15_000]),
    ]:
        found = lines.placement(10, "right", effect, section).lane
        assert [x for stretch in found for x in stretch] == pytest.approx(lane, abs=160)


def test_both_directions_count_unless_they_mirror_each_other():
    lorry = {"axles": [4e4, 9e4], "gaps": [2000]}
    assert influence([5000, 6000], **lorry).directions == ("right", "left")
    assert influence([5000, 5000], **lorry).directions == ("right",)
    assert [axle.at for axle in Vehicle(**lorry).axle_loads(1000, "left", 5000)] == [1000, 3000]
    assert [axle.at for axle in Vehicle(**lorry).axle_loads(1000, "right", 5000)] == [1000]


def test_the_command_finds_the_tandems_position(tmp_path):
    (case := tmp_path / "case.toml").write_text(CASE)
    done = CliRunner().invoke(app, ["assess", str(case), "--out", str(tmp_path), "--jobs", "1"])
    assert done.exit_code == 0, done.output
    summary = json.loads((tmp_path / "summary.json").read_text())
    # The largest moment is under an axle that is a quarter of their gap from midspan.
    largest, dead = 1.5 * 100 * (2.5 - 0.3) ** 2 / 5, 1.35 * 3.75 * 2.2 * 2.8 / 2
    assert summary["rating_factor"] == pytest.approx((moment(20, 500 / 1.15) - dead) / largest, rel=0.03)
    assert min(abs(summary["governing_position_mm"] - x) for x in (2800, 3400)) < 300
    assert load_result(tmp_path).summary() == summary
    with (tmp_path / "positions.csv").open() as table:
        assert len(list(csv.DictReader(table))) == summary["placements"] < 30
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("Bridge &lt;7&gt;", "2031-05-04", "The design resistance"))


def test_the_least_strengthening_can_aim_at_a_rating(tmp_path):
    text = CASE.replace(
        'vehicle = { axles = ["50 kN", "50 kN"], gaps = ["1.2 m"] }', "loads = [{ per_length = 36 }]"
    )
    search = '[study.least]\nfield = "bars[0].area"\nvalues = [900, 1200]\ntarget = 1.0\n'
    (case := tmp_path / "case.toml").write_text(text + search)
    assert moment(20, 435, 900) < (1.5 * 36 + 1.35 * 3.75) * 25 / 8 < moment(20, 435, 1200)
    result = read_study(case).run(jobs=1)
    assert result.least["bars[0].area"] == 1200
    assert "has a rating factor of 1." in result.verdict()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('["1.2 m"]', '["1.2 m", "3 m"]', "gaps has 2 lengths for 2 axles: give 1"),
        ('["1.2 m"]', "[1.2]", r"gaps\[0\] = 1.2 is out of range"),
        ('["50 kN", "50 kN"]', "[]", "axles has 0 forces"),
        ("partial_factors", "partial", "did you mean 'partial_factors'"),
        ("to_failure = true", '[[stages]]\nname = "later"', r"stages\[0\].vehicle is not in the last stage"),
        ("[analysis]", "[membrane]\n[analysis]", r"\[membrane\] cannot be assessed"),
        ("fc = 30", "fc = 7", "has a design value under 5 MPa"),
        ("project =", "projekt =", "report.projekt is not a known key"),
    ],
)
def test_bad_input_is_named(tmp_path, old, new, message):
    (case := tmp_path / "case.toml").write_text(CASE.replace(old, new))
    with pytest.raises(InputError, match=message):
        read_case(case)


def test_a_plain_analysis_does_not_pass_over_a_load_factor():
    with pytest.raises(InputError, match=r"stages\[0\].load_factor is for the assessment"):
        BEAM.analyse([DEAD])
