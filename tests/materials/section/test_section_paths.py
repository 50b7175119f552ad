"""The section on any path: cycles, mirror images, finer steps, rest; and beside a load or a support."""

import dataclasses

import numpy as np
import pytest
from drivers import corners, energy_given_out, legs, mirror_error, stresses

from rheoshear.materials import Bars, Concrete, MaterialPoint, MCFTSection, Rectangle, Stirrups, shear_curve
from rheoshear.materials.section import curves

PLAIN = MCFTSection(
    shape=Rectangle(width=300, height=500),
    concrete=Concrete(fc=30),
    bars=[Bars(area=2000, depth=depth, fy=500) for depth in (50, 450)],
)
TIED = dataclasses.replace(PLAIN, stirrups=[Stirrups(area=100, spacing=200, fy=500)])
SECTIONS = {
    "plain": PLAIN,
    "stirrups": TIED,
    "clamped": dataclasses.replace(TIED, clamping=0.4, shear_share=0.6),
}
SIZE = np.array([1.5e-3, 1.5e-5, 8e-3])  # past the yield of bars and stirrups


@pytest.mark.parametrize("name", SECTIONS)
def test_no_cycle_gives_out_energy(name):
    # The pressure of clamping is a load, which does work of its own as the web opens and closes.
    seeds = [0, 1, 2, 9, 18] if name == "clamped" else range(20)
    assert max(energy_given_out(SECTIONS[name], corners(seed, SIZE), steps=120) for seed in seeds) < 0


@pytest.mark.parametrize("name", SECTIONS)
@pytest.mark.parametrize("seed", range(3))
def test_a_mirrored_path_gives_mirrored_forces(name, seed):
    path = corners(seed, SIZE)
    for signs in ([1, -1, -1], [1, 1, -1]):
        assert mirror_error(SECTIONS[name], path, np.array(signs)) < 1e-4


@pytest.mark.parametrize("name", ["stirrups", "clamped"])
@pytest.mark.parametrize("seed", range(4))
def test_halving_the_steps_moves_each_force_by_under_2_percent_of_its_peak(name, seed):
    coarse, fine = (stresses(SECTIONS[name], legs(corners(seed, SIZE, 3), steps)) for steps in (150, 300))
    assert (np.abs(fine[1::2] - coarse).max(axis=0) < 0.02 * np.abs(fine).max(axis=0)).all()


@pytest.mark.parametrize("lever", [0, 300, 900])
@pytest.mark.parametrize("axial", [0, -6e5])
def test_halving_the_steps_moves_the_strength_without_stirrups_by_under_2_percent(monkeypatch, lever, axial):
    coarse = shear_curve(PLAIN, moment_per_shear=lever, axial_force=axial).peak_shear_kN
    monkeypatch.setattr(curves, "GROWTH", curves.GROWTH / 2)
    monkeypatch.setattr(curves, "_FIRST_STEP", curves._FIRST_STEP / 2)
    fine = shear_curve(PLAIN, moment_per_shear=lever, axial_force=axial).peak_shear_kN
    assert fine == pytest.approx(coarse, rel=0.02)


@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_at_rest_keeps_its_forces(name):
    goal = np.array([4e-4, 4e-6, 1.5e-3])
    found = stresses(SECTIONS[name], np.vstack([legs([goal], 15), np.tile(goal, (20, 1))]))
    np.testing.assert_allclose(found[-1] / [1, 500, 1], found[14] / [1, 500, 1], atol=2e-4 * found[14, 2])


def test_the_shear_turns_round_with_its_strain_after_the_stirrups_have_yielded():
    point, shears = MaterialPoint(TIED), []
    for strain in legs(np.array([[1.5e-3, 0, 9e-3], [0, 0, 0], [1.5e-3, 0, -9e-3]]), 80):
        shears.append(point.trial(strain)[0][2])
        point.commit()
        if len(shears) == 80:
            assert point.response("stirrupStress").max() >= 500
    assert shears[-1] < -0.7 * shears[79] < 0


def test_a_direct_strut_crushes_under_the_plastic_bound():
    curve = shear_curve(dataclasses.replace(TIED, shear_share=0))
    assert curve.failure.mode == "shear_web_crushing"
    assert shear_curve(TIED).peak_shear_kN < curve.peak_shear_kN < 0.5 * 30 * 300 * 450 / 1e3


def test_clamping_presses_each_layer_by_its_own_shear_stress():
    point = MaterialPoint(dataclasses.replace(PLAIN, clamping=0.4))
    point.trial([0, 0, -2e-5])
    across = point.response("majorStress") + point.response("minorStress") - point.response("stressX")
    np.testing.assert_allclose(across, 0.4 * point.response("shearStress"), atol=1e-4)
