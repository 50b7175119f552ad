"""The plane-stress MCFT material, its fibre form and the softened concrete."""

import math

import numpy as np
import pytest
from drivers import energy_given_out
from hypothesis import given
from hypothesis import strategies as st
from paths import stress_path, turned
from scipy.optimize import brentq, linprog
from tangents import tangent_error

from rheoshear.materials import (
    Calibration,
    Concrete,
    InputError,
    MaterialPoint,
    MCFTMembrane,
    RheoshearWarning,
    SmearedSteel,
    SoftenedConcrete,
)
from rheoshear.materials.concrete.crack_passage import Crossing, tension_passed

CONCRETE = Concrete(fc=30, tensile_strength=1.8, curve="hognestad")  # its modulus is 30,000 MPa
AS_PUBLISHED = Calibration(crushing_energy_factor=8.8, cracked_strut_factor=0.55)
FLAGS = ("-fc", 30, "-aggregate", 20, "-steel", 0, 0.02, 400, "-steel", 90, 0.005, 400)
STRAINS = st.tuples(*[st.floats(-0.003, 0.006)] * 3)


def grid(turn=0.0):
    return [SmearedSteel(angle=turn, ratio=0.02, fy=400), SmearedSteel(angle=turn + 90, ratio=0.005, fy=400)]


def test_before_cracking_concrete_and_steel_add_up():
    stress, tangent = MaterialPoint(MCFTMembrane(concrete=CONCRETE, steel=grid())).trial((2e-5, 1e-5, 1e-5))
    assert tangent == pytest.approx(np.diag([34_000, 31_000, 15_000]), abs=1)
    assert stress == pytest.approx([0.68, 0.31, 0.15], rel=1e-4)


def test_a_cracked_state_follows_the_equations_of_vecchio_and_collins():
    major, minor = 0.003, -0.001  # at 45 degrees, so both steels are at a strain of 0.001
    tension = 1.8 / (1 + math.sqrt(500 * major))
    compression = 30 / (0.8 + 0.34 * major / 0.002) * (2 * 0.5 - 0.5**2)
    steel = [SmearedSteel(angle=angle, ratio=0.02, fy=400) for angle in (0, 90)]
    point = MaterialPoint(MCFTMembrane(concrete=CONCRETE, steel=steel, size=0, crack_spacing=100))
    normal = (tension - compression) / 2 + 0.02 * 200
    stress = point.trial((0.001, 0.001, major - minor))[0]
    assert stress == pytest.approx([normal, normal, (tension + compression) / 2], abs=1e-3)
    assert point.response("crackWidth") == pytest.approx([major * 100 / math.sqrt(2)])
    assert point.response("crackAngle") == pytest.approx([135])
    assert point.response("steelStress") == pytest.approx([200, 200])


@pytest.mark.parametrize("interlock", ["mcft", "two-phase"])
@given(path=st.lists(STRAINS, min_size=1, max_size=4), turn=st.floats(0, 180), size=st.sampled_from([0, 80]))
def test_turning_the_axes_turns_the_stress(interlock, path, turn, size):
    concrete = Concrete(fc=30, interlock=interlock)
    path = np.add(path, (1e-5, 0, 3e-6))  # equal strains in all directions have no axes
    plain = stress_path(MCFTMembrane(concrete=concrete, steel=grid(), size=size), path)
    askew = stress_path(
        MCFTMembrane(concrete=concrete, steel=grid(turn), size=size), [turned(e, turn, 2) for e in path]
    )
    assert askew == pytest.approx(np.array([turned(stress, turn, 1) for stress in plain]), abs=1e-3)


@given(path=st.lists(STRAINS, min_size=1, max_size=5), fc=st.floats(12, 120), size=st.floats(10, 500))
def test_plain_concrete_stays_within_its_strengths_with_a_positive_secant(path, fc, size):
    concrete = Concrete(fc=fc)
    point = MaterialPoint(MCFTMembrane(concrete=concrete, size=size, tangent="secant"))
    for strain in path:
        (x, y, xy), secant = point.trial(strain)
        point.commit()
        minor, major = np.linalg.eigvalsh([[x, xy], [xy, y]])
        assert -1.001 * fc <= minor <= major <= concrete.cracking_stress + 1e-3
        assert secant == pytest.approx(secant.T)
        assert np.linalg.eigvalsh(secant).min() > 0


@given(before=STRAINS, strain=STRAINS)
def test_the_tangent_is_the_derivative(before, strain):
    point = MaterialPoint(MCFTMembrane(concrete=CONCRETE, steel=grid(20), size=100))
    point.trial(before)
    point.commit()
    assert (tangent_error(point, np.add(strain, (1e-5, 0, 3e-6))) or 0) < 5e-3


@given(st.lists(st.tuples(st.floats(-90, 90), st.floats(0, 5)), min_size=1, max_size=4), st.floats(0, 3))
def test_the_crack_check_solves_its_linear_programme(ways, shear):
    angles, reserves = np.radians([round(way[0]) for way in ways]), [way[1] for way in ways]
    squares, skews = np.cos(angles) ** 2, np.sin(angles) * np.cos(angles)
    best = linprog(-squares, A_ub=[skews, -skews], b_ub=[shear] * 2, bounds=[(0, most) for most in reserves])
    steel = [Crossing(*row) for row in zip(squares, skews, reserves, strict=True)]
    assert tension_passed(steel, shear) == pytest.approx(-best.fun, abs=1e-4)


@pytest.mark.parametrize("turn", [0, 30])
@pytest.mark.parametrize("left_open", [0, 3e-3])
def test_a_crack_leaves_the_strength_along_it_and_none_across_it(turn, left_open):
    rise = np.linspace(0, 1e-4, 101)
    path = [(3e-3, 0, 0), *((left_open, e, 0) for e in rise), *((e, 0, 0) for e in rise)]
    found = stress_path(MCFTMembrane(concrete=CONCRETE, size=100), [turned(e, turn, 2) for e in path])
    found = np.array([turned(stress, -turn, 1) for stress in found])
    assert found[:102, 1].max() == pytest.approx(1.8, rel=0.02)
    assert found[102:, 0].max() < 0.01


def test_a_strut_gains_no_energy_as_the_cracks_beside_it_close():
    cycle = np.array([(0.01, 0, 0), (0.01, -0.001, 0), (0, -0.001, 0)])
    assert energy_given_out(MCFTMembrane(concrete=CONCRETE, size=0), cycle) < 0


@pytest.mark.parametrize("size", [20, 60, 120])
def test_a_crack_takes_the_fracture_energy_of_the_model_code_in_any_element(size):
    widths = np.linspace(0, 1.5, 1500)
    law = MCFTMembrane(concrete=Concrete(fc=30), size=size)
    stress = stress_path(law, [(width / size, 0, 0) for width in widths])[:, 0] - 0.05 * widths / size
    assert np.trapezoid(stress, widths) == pytest.approx(0.073 * 30**0.18, rel=0.11)


@pytest.mark.parametrize(("fc", "size"), [(20, 50), (40, 25), (40, 200), (80, 50)])
def test_crushing_takes_the_energy_of_nakamura_and_higai_in_any_element(fc, size):
    shortenings = np.geomspace(1e-3, 10, 1500)
    law = MCFTMembrane(concrete=Concrete(fc=fc, calibration=AS_PUBLISHED), size=size)
    stress = -stress_path(law, [(0, -each / size, 0) for each in shortenings])[:, 1]
    falling = (np.arange(stress.size) >= stress.argmax()) & (stress >= 0.2 * fc)
    assert stress.max() == pytest.approx(fc, rel=0.002)
    assert np.trapezoid(stress[falling], shortenings[falling]) == pytest.approx(8.8 * fc**0.5, rel=0.05)


@pytest.mark.parametrize(("fc", "size"), [(30, 25), (30, 200), (70, 100)])
def test_a_strut_beside_an_open_crack_has_the_strength_of_the_model_code(fc, size):
    mc2010 = pytest.importorskip("structuralcodes.codes.mc2010")
    path = [(1 / size, -shortening, 0) for shortening in np.linspace(0, 0.004, 200)]
    law = MCFTMembrane(concrete=Concrete(fc=fc, calibration=AS_PUBLISHED), size=size)
    stress = stress_path(law, path)[:, 1]
    assert -stress.min() == pytest.approx(0.55 * mc2010.eta_fc(fc) * fc, rel=0.005)


def square(ops, *flags):
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for node, point in enumerate([(0.0, 0.0), (100.0, 0.0), (100.0, 100.0), (0.0, 100.0)], 1):
        ops.node(node, *point)
    ops.nDMaterial("MCFT", 1, *flags)


def start(ops, tolerance):
    ops.system("FullGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", tolerance, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")


@pytest.mark.parametrize("element", ["quad", "SSPquad"])
def test_an_element_added_under_load_is_born_free_of_stress(ops, element):
    square(ops, "-fc", 30, "-Ec", 30_000)
    for node, held in {1: (1, 1), 2: (0, 1), 3: (0, 1), 4: (1, 1)}.items():
        ops.fix(node, *held)
    ops.element("quad", 1, 1, 2, 3, 4, 10.0, "PlaneStress", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node in (2, 3):
        ops.load(node, 300.0, 0.0)
    start(ops, 1e-6)
    assert ops.analyze(1) == 0
    rest = (10.0, "PlaneStress", 1) if element == "quad" else (1, "PlaneStress", 10.0)
    ops.element(element, 2, 1, 2, 3, 4, *rest)
    assert ops.analyze(1) == 0
    # The first carries the first 0.6 MPa alone, and the two share the second.
    assert ops.eleResponse(1, "material", 1, "stress")[0] == pytest.approx(0.9, rel=1e-4)
    assert ops.nodeDisp(2, 1) == pytest.approx(100 * 0.9 / 30_000, rel=1e-4)


@pytest.mark.slow
def test_a_fibre_is_a_membrane_point_with_no_transverse_stress(ops):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node in (1, 2):
        ops.node(node, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 0, 1)
    ops.nDMaterial("MCFT", 1, *FLAGS, "-size", 0)
    ops.section("NDFiber", 1)
    with pytest.warns(RheoshearWarning, match="same shear strain"):  # noqa: PT031
        for y in (-1.0, 1.0):
            ops.fiber(y, 0.0, 0.5, 1)
        ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, 1.0, 0.0)
    start(ops, 1e-6)
    ops.integrator("DisplacementControl", 2, 2, 5e-5)
    assert ops.analyze(60) == 0

    axial, shear_strain, _ = ops.nodeDisp(2)
    point = MaterialPoint(MCFTMembrane(concrete=Concrete(fc=30), steel=grid(), size=0))
    across = brentq(lambda y: point.trial((axial, y, shear_strain))[0][1], 0, 0.02)
    assert point.trial((axial, across, shear_strain))[0] == pytest.approx([0, 0, ops.getTime()], abs=0.05)
    assert point.response("crackWidth") > 0.1


@pytest.mark.parametrize(
    ("nodes", "kind", "message"),
    [
        ((1, 4, 3, 2), "PlaneStress", "element 1 is inverted"),
        ((1, 2, 4, 3), "PlaneStress", "element 1 is inverted"),
        ((1, 2, 3, 4), "PlaneStrain", "PlaneStrain.*PlaneStress"),
    ],
)
def test_an_element_that_would_misuse_it_is_refused(ops, nodes, kind, message):
    square(ops, *FLAGS)
    with pytest.raises(InputError, match=message):
        ops.element("quad", 1, *nodes, 10.0, kind, 1)
    assert not ops.getEleTags()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ((30,), "follows no flag"),
        (("-aggregate", 20), "-fc is missing"),
        (("-fc", 30, "-fc", 40), "given twice"),
        (("-fc", 30, "-steel", 0, 0.01), "-steel has 2 values"),
        (("-fc", 30, "-steel", 0, 1.5, 400), "ratio = 1.5"),
        (("-fc", 30, "-steel", 0, 0.01, 400, 10, 300), "fu = 300 is below fy"),
        (("-fc", 30, "-tangent", "secnat"), "did you mean 'secant'"),
    ],
)
def test_bad_flags(ops, flags, message):
    with pytest.raises(InputError, match=message):
        square(ops, *flags)


@pytest.mark.parametrize("across", [0, 0.004, 0.02])
def test_softened_concrete_follows_the_softened_parabola(across):
    ratios = np.linspace(0, 1.9, 20)
    law = SoftenedConcrete(fc=30, transverse_strain=across, curve="hognestad")
    strength = min(30 / (0.8 + 170 * across), 30)
    assert stress_path(law, -0.002 * ratios) == pytest.approx(-strength * (2 * ratios - ratios**2))


def test_softened_concrete_cracks_and_closes_again(ops):
    ops.uniaxialMaterial("SoftenedConcrete", 1, "-fc", 30, "-transverse_strain", 0.004, "-curve", "hognestad")
    ops.testUniaxialMaterial(1)
    stresses = []
    for strain in (5e-5, 0.002, -0.002):
        ops.setStrain(strain)
        stresses.append(ops.getStress())
    assert stresses == pytest.approx([1.5, 0, -0.676 * 30], abs=0.02)
