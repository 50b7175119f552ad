"""The section of a model in three dimensions, against symmetry, closed forms and a plain sum over fibres."""

import dataclasses

import numpy as np
import pytest
from drivers import corners, energy_given_out, legs

from rheoshear.materials import (
    Bars,
    Circle,
    Concrete,
    Jacket,
    MaterialPoint,
    MCFTSection,
    Rectangle,
    Ring,
    Stirrups,
    TShape,
    strengthened,
)
from rheoshear.materials.column.spatial_section import SpatialSection, carried_state

N, MZ, VY, MY, VZ, T = range(6)
PLANE = MCFTSection(
    shape=Rectangle(width=300, height=500),
    concrete=Concrete(fc=30, curve="hognestad", tensile_strength=0.05),
    bars=[Bars(count=3, diameter=20, depth=depth, fy=400, fu=400) for depth in (50, 450)],
    stirrups=[Stirrups(legs=2, diameter=8, spacing=200, fy=400)],
)
SECTION = SpatialSection.of(PLANE)


def walked(section, *points, steps=20):
    point = MaterialPoint(section)
    for strain in legs(np.array(points, float), steps):
        force, _ = point.trial(strain)
        point.commit()
    return point, np.array(force)


@pytest.mark.parametrize("strains", [(2e-4, 5e-6, 4e-6), (1e-3, -6e-6, 1e-5), (5e-4, 0, 1.5e-5)])
def test_bending_about_both_axes_is_the_sum_over_the_fibres(strains):
    def forces(y, z, area, stress):
        each = area * stress(strains[0] + y * strains[1] + z * strains[2])
        return np.array([each.sum(), (each * y).sum(), (each * z).sum()])

    def parabola(strain):
        return -30 * (1 - (1 + np.minimum(strain, 0) / 0.002) ** 2)

    cells = np.meshgrid(np.arange(-249, 250, 2), np.arange(-149, 150, 2))
    bars = np.meshgrid([-200, 200], [-100, 0, 100])
    wanted = forces(*cells, 4, parabola) + forces(*bars, 314.16, lambda e: np.clip(2e5 * e, -400, 400))
    _, found = walked(SECTION, [*strains[:2], 0, strains[2], 0, 0])
    assert found[[N, MZ, MY]] / [1, 200, 100] == pytest.approx(wanted / [1, 200, 100], rel=0.02, abs=1e4)


def test_in_its_plane_it_is_the_plane_section():
    path = np.array([[5e-4, 6e-6, 1e-3], [1e-3, -9e-6, -2e-3]])
    _, found = walked(SECTION, *np.pad(path, [(0, 0), (0, 3)]))
    assert found == pytest.approx([*walked(PLANE, *path)[1], 0, 0, 0], rel=1e-6, abs=1)


def test_a_circle_resists_alike_in_every_direction():
    ring = Ring(count=24, diameter=16, radius=200, fy=400)
    pier = SpatialSection.of(MCFTSection(shape=Circle(diameter=500), concrete=Concrete(fc=30), rings=[ring]))
    moments = [
        np.hypot(*walked(pier, [1e-3, 1.4e-5 * np.cos(turn), 0, 1.4e-5 * np.sin(turn), 0, 0])[1][[MZ, MY]])
        for turn in np.radians([0, 25, 45, 90])
    ]
    assert moments[1:] == pytest.approx(moments[:1] * 3, rel=0.02)


def test_a_flange_stiffens_it_about_the_second_axis():
    shape = TShape(width=200, height=500, flange_width=800, flange_thickness=100)
    tee = MCFTSection(shape=shape, concrete=Concrete(fc=30, modulus=30e3), bars=PLANE.bars[1:])
    _, tangent = MaterialPoint(SpatialSection.of(tee)).trial(np.zeros(6))
    assert tangent[MY, MY] == pytest.approx(30e3 * (100 * 800**3 + 400 * 200**3) / 12, rel=0.01)


def test_a_jacket_is_born_free_of_stress_about_both_axes():
    strain = np.array([1e-4, 3e-6, 1e-4, 5e-6, 2e-4, 1e-7])
    old, force = walked(SECTION, strain)
    bars = [Bars(count=2, diameter=20, depth=depth, fy=500) for depth in (-40, 540)]
    jacket = Jacket(concrete=Concrete(fc=40), sides=80, soffit=80, overlay=80, bars=bars, joint="perfect")
    grown = dataclasses.replace(strengthened(SECTION, jacket), stage=1)
    point = MaterialPoint(grown)
    point.committed[:] = carried_state(SECTION, old.state, grown)
    found, tangent = point.trial(strain * (1 + 1e-7))
    assert found == pytest.approx(force, rel=0.01)
    assert tangent[MY, MY] > 0.9 * jacket.concrete.initial_modulus * (660 * 460**3 - 500 * 300**3) / 12


def test_the_tangent_is_that_of_the_forces():
    hinge = dataclasses.replace(SECTION, cover=30, shear_share=0, lateral_share=0)
    strain = np.array([2e-3, 1.2e-5, 4e-3, 1.7e-5, 3e-3, 1e-7])
    point, _ = walked(hinge, strain)
    strain, size = 1.02 * strain, np.array([1e-8, 1e-10, 1e-8, 1e-10, 1e-8, 1e-10])
    force, tangent = (np.array(own) for own in point.trial(strain))
    slopes = np.transpose([(point.trial(strain + step)[0] - force) / step.sum() for step in np.diag(size)])
    assert slopes == pytest.approx(tangent, rel=0.03, abs=1e3)


@pytest.mark.parametrize("seed", range(3))
def test_it_makes_no_energy(seed):
    column = dataclasses.replace(SECTION, concrete=Concrete(fc=30), cover=30)
    assert energy_given_out(column, corners(seed, [2e-3, 1e-5, 2e-3, 2e-5, 2e-3, 1e-6])) < 1e-3
