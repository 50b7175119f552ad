"""Bonded and external tendons."""

import dataclasses

import numpy as np
import pytest
from beams import PLAIN, SLENDER, adding
from builders import analyse, break_centrally, central, changed
from project import ROOT

from rheoshear.files.cases.case import read_case
from rheoshear.materials import Bars, Concrete, ExternalTendon, Rectangle, Stirrups, Tendon
from rheoshear.models import Beam, DistributedLoad, PointLoad, Stage


def strands(force, *profile, **fields):
    return Tendon(area=force / 1170, force=force, fpy=1670, fpu=1860, profile=profile, **fields)


HARPED = Beam(
    spans=[6000],
    shape=Rectangle(width=200, height=600),
    concrete=Concrete(fc=40, modulus=35_000),
    bars=[Bars(count=3, diameter=20, depth=550, fy=500)],
    stirrups=[Stirrups(legs=2, diameter=6, spacing=300, fy=400)],
    tendons=[
        strands(400e3, (0, 420), (6000, 420)),
        strands(300e3, (0, 120), (1700, 420), (4300, 420), (6000, 120)),
    ],
    self_weight=False,
)
FOUR_POINT = Stage(name="test", loads=[PointLoad(at=at, force=1e3) for at in (1700, 4300)], to_failure=True)


def test_camber_is_the_hand_value_and_harping_helps_in_shear():
    result = analyse(HARPED, Stage(name="prestress"), FOUR_POINT)
    steel = 942.5 * 200 / 35
    centroid = (120e3 * 300 + steel * 550) / (120e3 + steel)
    stiffness = 35_000 * (3.6e9 + 120e3 * (centroid - 300) ** 2 + steel * (550 - centroid) ** 2)
    camber = (700e3 * (420 - centroid) * 6000**2 / 8 - 300e3 * 300 * 1700**2 / 6) / stiffness
    prestress = result.stages[0]
    assert -prestress.max_deflection_mm == pytest.approx(camber, rel=0.03)
    assert prestress.details["parts"][0]["max_tendon_force_kN"] == pytest.approx(700)
    assert result.section(900, prestress.step).shear_kN["tendons"] == pytest.approx(300 * 300 / 1700)
    straight = analyse(
        changed(HARPED, tendons=[strands(700e3, (0, 420), (6000, 420))]), Stage(name="prestress"), FOUR_POINT
    )
    assert straight.failure_mode == "shear_crack_slip"  # under 0.1 fc of shear is far from crushing a web
    assert result.peak_load_kN > straight.peak_load_kN


def test_a_parabolic_tendon_balances_a_uniform_load():
    beam = changed(PLAIN, tendons=[strands(900e3, (0, 275), (3000, 475), (6000, 275), shape="parabolic")])
    camber, balanced = analyse(
        beam, Stage(name="stress"), Stage(name="load", loads=[DistributedLoad(per_length=40)])
    ).stages
    assert abs(balanced.max_deflection_mm) < 0.05 * abs(
        camber.max_deflection_mm
    )  # the bonded strand stiffens it a little


def test_prestress_builds_up_over_the_transfer_length():
    beam = changed(PLAIN, tendons=[strands(500e3, (0, 350), (6000, 350), transfer_length=800)])
    along = analyse(beam, Stage(name="release")).along()
    np.testing.assert_allclose(
        along["bar_stress_MPa"],
        1170 * np.minimum(np.minimum(along["x_mm"], 6000 - along["x_mm"]) / 800, 1),
        atol=3,
    )


def test_an_external_tendon_lifts_a_loaded_beam_and_keeps_its_force():
    tendon = ExternalTendon(tendon=strands(300e3, (0, 275), (3000, 650), (6000, 275)))
    result = break_centrally(SLENDER, central(SLENDER, 80e3, "use"), adding(tendon))
    assert result.stages[1].max_deflection_mm < 0.6 * result.stages[0].max_deflection_mm
    assert result.stages[2].details["parts"][1]["max_tendon_force_kN"] == pytest.approx(300)
    assert result.peak_load_kN > break_centrally(SLENDER).peak_load_kN + 2 * 300 * 375 / 3000


def test_the_mode_does_not_depend_on_how_far_a_step_goes_past_the_peak():
    case = read_case(ROOT / "cli" / "cases" / "prestressed.toml")
    runs = [
        case.beam.analyse(case.stages, dataclasses.replace(case.options, step=own)) for own in (0.7, 1, 1.3)
    ]
    assert len({run.failure_mode for run in runs}) == 1
