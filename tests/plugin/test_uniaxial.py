"""A law in Python as a real UniaxialMaterial."""

import json
import math
from typing import ClassVar

import numpy as np
import pytest
from builders import bar, pull, static, unit_load

from rheoshear.materials import InputError, RheoshearWarning, Steel, UniaxialLaw
from rheoshear.plugin import define, register, set_units
from rheoshear.plugin.objects import definitions


@register
class Fragile(UniaxialLaw):
    """Elastic, and then broken in the way that `fault` picks."""

    fault: int

    @staticmethod
    def update(p, old, new, strain, step):
        if strain > 0.0025:
            if p.fault == 1:
                raise ValueError("too far")
            if p.fault == 2:
                return math.nan, 1.0
            if p.fault == 3:
                return np.zeros(2)[int(strain * 1e9)], 1.0
            return 1.0, math.inf
        return 1000.0 * strain, 1000.0


class Uncompilable(UniaxialLaw):
    modulus: float
    state: ClassVar = {"largest": 0.0}

    @staticmethod
    def update(p, old, new, strain, step):
        if strain > 0.0025:
            raise KeyError(json.dumps("too far"))
        new.largest = max(old.largest, json.loads(json.dumps(strain)))
        return p.modulus * strain, p.modulus


class Dashpot(UniaxialLaw):
    """A spring whose stress also shows the time step and the temperature that it was given."""

    state: ClassVar = {"clock": 0.0}

    @staticmethod
    def update(p, old, new, strain, step):
        new.clock = old.clock + step.dt
        return 1000.0 * (strain - 1e-5 * (step.temperature - 20.0)), 1000.0


def stresses(ops, strains):
    ops.testUniaxialMaterial(1)
    found = []
    for strain in strains:
        ops.setStrain(float(strain))
        found.append((ops.getStress(), ops.getTangent()))
    return np.array(found)


def test_it_is_a_drop_in_on_the_same_domain(ops):
    import openseespy.opensees as stock

    assert [name for name in dir(stock) if not name.startswith("_") and not hasattr(ops, name)] == []
    stock.model("basic", "-ndm", 1)
    ops.node(7, 1.5)
    assert stock.nodeCoord(7) == [1.5]


def test_steel_matches_steel01_on_a_random_cyclic_path(ops):
    strains = np.cumsum(np.random.default_rng(1).normal(0, 1e-3, 300))
    ops.uniaxialMaterial("Steel01", 1, 400.0, 200e3, 0.01)
    expected = stresses(ops, strains)
    ops.wipe()
    ops.uniaxialMaterial(
        "RupturingSteel", 1, "-fy", 400, "-fu", 400 + 2000 * (0.2 - 0.002), "-rupture_strain", 0.2
    )
    np.testing.assert_allclose(stresses(ops, strains), expected, rtol=1e-9, atol=1e-7)


def test_responses_recorders_and_reset(ops, tmp_path):
    bar(ops, Steel(fy=400, fu=400))
    ops.recorder("Element", "-xml", str(tmp_path / "r.xml"), "-ele", 1, "material", "plastic_strain")
    assert pull(ops, 0.001, 5) == 0
    assert ops.eleResponse(1, "material", "plastic_strain") == pytest.approx([0.003])
    assert ops.eleResponse(1, "material", "stress") == pytest.approx([400])
    assert ops.eleResponse(1, "material", "no such thing") == []
    ops.reset()
    assert ops.eleResponse(1, "material", "plastic_strain") == [0]
    ops.wipe()
    text = (tmp_path / "r.xml").read_text()
    assert "<ResponseType>plastic_strain</ResponseType>" in text
    values = text.partition("<Data>")[2].partition("</Data>")[0].split()
    assert list(map(float, values[:5])) == pytest.approx([0, 0, 0.001, 0.002, 0.003], abs=1e-9)


def test_parameters_change_one_element_and_are_checked(ops):
    bar(ops, Steel(fy=400))
    ops.element("Truss", 2, 1, 2, 1.0, 1)
    ops.setParameter("-val", 250.0, "-ele", 1, "fy")
    pull(ops, 0.0015, 1)
    assert ops.basicForce(1)[0] == pytest.approx(250, rel=1e-3)
    assert ops.basicForce(2)[0] == pytest.approx(300)
    ops.parameter(1, "element", 2, "fy")
    assert ops.getParamValue(1) == 400
    with pytest.raises(InputError, match="fy = -1 is out of range"):
        ops.updateParameter(1, -1.0)
    with pytest.warns(RheoshearWarning, match="did you mean 'temperature'"):
        ops.setParameter("-val", 600.0, "-ele", 1, "temprature")


def test_time_step_and_temperature_reach_the_law(ops):
    bar(ops, Dashpot())
    ops.integrator("LoadControl", 0.25)
    ops.setParameter("-val", 120.0, "-ele", 1, "temperature")
    assert ops.analyze(4) == 0
    assert ops.eleResponse(1, "material", "clock") == pytest.approx([1.0])
    assert ops.eleResponse(1, "material", "temperature") == [120]
    assert ops.nodeDisp(2, 1) == pytest.approx(1 / 1000 + 100e-5)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize(
    ("fault", "cause"), [(1, "raised"), (2, "not finite"), (3, "raised"), (4, "not finite")]
)
def test_a_law_that_raises_or_gives_nan_fails_the_step(ops, fault, cause):
    bar(ops, Fragile(fault=fault))
    assert pull(ops, 0.001, 2) == 0
    with pytest.warns(RheoshearWarning, match=f"Fragile 1 failed the step: .*{cause}"):
        assert pull(ops, 0.001, 1) < 0
    assert ops.basicForce(1) == pytest.approx([2.0])
    assert pull(ops, -0.001, 1) == 0


def fibre(ops, law):
    """As `bar`, but a section calls the law, and so takes the methods that were compiled for it."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    define(1, law)
    ops.section("Fiber", 1)
    for y in (-1.0, 1.0):
        ops.fiber(y, 0.0, 0.5, 1)
    for node in (1, 2):
        ops.node(node, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 1)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    unit_load(ops, 2, 1, 0, 0)
    static(ops, "LoadControl", 0.0)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize(("fault", "cause"), [(1, "raised"), (2, "not finite"), (3, "raised")])
def test_a_fibre_that_raises_or_gives_nan_fails_the_step(ops, fault, cause):
    fibre(ops, Fragile(fault=fault))
    assert pull(ops, 0.001, 2) == 0
    with pytest.warns(RheoshearWarning, match=f"Fragile 1 failed the step: .*{cause}"):
        assert pull(ops, 0.001, 1) < 0
    assert pull(ops, -0.001, 1) == 0
    assert ops.getLoadFactor(1) == pytest.approx(1.0)


@pytest.mark.parametrize(("force", "length", "per_MPa"), [("N", "mm", 1.0), ("kN", "m", 1e3)])
def test_a_fibre_keeps_its_history_in_any_units_and_through_a_new_parameter(ops, force, length, per_MPa):
    set_units(force=force, length=length)
    try:
        fibre(ops, Steel(fy=400, fu=400))
        found = []
        for strain in (0.004, -0.001):
            assert pull(ops, strain / 4, 4) == 0
            found.append(ops.getLoadFactor(1) / per_MPa)
        ops.setParameter("-val", 1e5 * per_MPa, "-ele", 1, "modulus")
        assert pull(ops, -0.0001, 1) == 0
        found.append(ops.getLoadFactor(1) / per_MPa)
    finally:
        ops.wipe()
        set_units(force="N", length="mm")
    assert found == pytest.approx([400, 200, 1e5 * (0.0029 - 0.002)])


class Staged(UniaxialLaw):
    stage: float = 1.0

    state: ClassVar = {"peak": 0.0}

    @staticmethod
    def update(p, old, new, strain, step):
        new.peak = max(old.peak, strain)
        return 1000 * p.stage * (strain + old.peak), 1000 * p.stage


def test_a_fibre_keeps_its_history_after_reset_has_moved_its_state(ops):
    fibre(ops, Staged())
    assert all(each.native["inlined"] for each in definitions.in_use())
    ops.setParameter("-val", 2.0, "-ele", 1, "stage")
    ops.reset()
    assert pull(ops, 0.001, 3) == 0
    assert ops.getLoadFactor(1) == pytest.approx(1000 * (0.003 + 0.002))


def test_a_law_that_numba_cannot_compile_runs_as_python(ops):
    with pytest.warns(RheoshearWarning, match="plain Python"):
        bar(ops, Uncompilable(modulus=500))
    assert pull(ops, 0.001, 2) == pull(ops, -0.001, 1) == 0
    assert ops.eleResponse(1, "material", "largest") == pytest.approx([0.002])
    assert ops.basicForce(1) == pytest.approx([0.5])
    with pytest.warns(RheoshearWarning, match="KeyError.*too far"):
        assert pull(ops, 0.002, 1) < 0


@pytest.mark.parametrize(
    "wrapper", [("Parallel", 1, 5), ("Series", 1, 5), ("MinMax", 1, 5), ("InitStrain", 1, 5, 0.0)]
)
def test_inside_stock_wrappers(ops, wrapper):
    path = [0.001, 0.0019, 0.003, 0.002, -0.004]
    ops.uniaxialMaterial("Steel01", 5, 400.0, 200e3, 0.01)
    ops.uniaxialMaterial(*wrapper)
    expected = stresses(ops, path)
    ops.wipe()
    define(5, Steel(fy=400, fu=400 + 2000 * (0.05 - 0.002)))
    ops.uniaxialMaterial(*wrapper)
    np.testing.assert_allclose(stresses(ops, path), expected)


def test_printing_and_saving_do_not_end_the_process(ops, tmp_path):
    bar(ops, Steel(fy=400))
    ops.printModel("-JSON", "-file", str(tmp_path / "model.json"))
    printed = json.loads((tmp_path / "model.json").read_text())["StructuralAnalysisModel"]
    assert printed["properties"]["uniaxialMaterials"][0]["parameters"]["fy"] == 400
    ops.database("File", str(tmp_path / "saved"))
    with pytest.raises(InputError, match="cannot be saved"):
        ops.save(1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, "-fy", -4), "fy = -4 is out of range"),
        ((2, "-fy", math.nan), "fy = nan is not finite"),
        ((2, "-fyy", 400), "did you mean '-fy'"),
        ((2, "-fy", 400, "-fy", 500), "twice"),
        ((2, "-fu", 400), "-fy is missing"),
        ((2, "-fy"), "-fy has 0 values"),
        ((2.5, 400), "tag = 2.5 is not whole"),
        ((1, 400), "tag = 1 is in use"),
        ((), "no tag"),
    ],
)
def test_bad_arguments(ops, arguments, message):
    ops.uniaxialMaterial("Elastic", 1, 1.0)
    with pytest.raises(InputError, match=message):
        ops.uniaxialMaterial("RupturingSteel", *arguments)


def test_numpy_numbers_are_taken(ops):
    ops.uniaxialMaterial("RupturingSteel", np.int64(1), "-fy", np.float32(400))
    assert stresses(ops, [0.001])[0, 0] == pytest.approx(200)
