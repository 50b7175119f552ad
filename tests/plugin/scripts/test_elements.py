"""Our laws in any element, however and whenever it is made."""

import warnings

import numpy as np
import pytest

from rheoshear.analysis import strengthen
from rheoshear.materials import (
    Bars,
    Concrete,
    InputError,
    Jacket,
    MCFTSection,
    Rectangle,
    RheoshearWarning,
    strengthened,
)
from rheoshear.plugin import define, set_units
from rheoshear.plugin.abi.host import stock

SECTION = ("MCFT", 1, "-rect", 300, 500, "-fc", 30, "-bars", 2000, 450, 500, "-bars", 2000, 50, 500)
SIDE = 50.0
SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
NINE = [*SQUARE, (0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5), (0.5, 0.5)]


def nodes(ops, places, scale=SIDE):
    for tag, place in enumerate(places, 1):
        ops.node(tag, *(scale * float(x) for x in place))


def impose(ops, motion, steps=1):
    """Prepare to move every node by `motion(place)` in so many steps."""
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node in ops.getNodeTags():
        for dof, value in enumerate(motion(node, ops.nodeCoord(node)), 1):
            ops.sp(node, dof, float(value))
    ops.constraints("Penalty", 1e16, 1e16)
    ops.system("BandGeneral")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1 / steps)
    ops.analysis("Static", "-noWarnings")


def by_element(kind, places):
    def make(ops):
        nodes(ops, places)
        own = (1, "PlaneStress", 100.0) if kind == "SSPquad" else (100.0, "PlaneStress", 1)
        ops.element(kind, 1, *range(1, len(places) + 1), *own)

    return make


def by_block(ops):
    corners = [value for i, (x, y) in enumerate(SQUARE, 1) for value in (i, SIDE * x, SIDE * y)]
    ops.block2D(1, 1, 1, 1, "quad", 100.0, "PlaneStress", 1, *corners)


def by_mesh(ops):
    nodes(ops, SQUARE)
    for line in range(1, 5):
        ops.mesh("line", line, 2, line, line % 4 + 1, 0, 2, SIDE)
    ops.mesh("tri", 5, 4, 1, 2, 3, 4, 0, 2, 2 * SIDE, "tri31", 100.0, "PlaneStress", 1)


def by_shell(kind):
    def make(ops):
        nodes(ops, [(x, y, 0) for x, y in SQUARE])
        ops.nDMaterial("PlateFromPlaneStress", 2, 1, 1e4)
        ops.section("LayeredShell", 1, 4, *[2, 25.0] * 4)
        ops.element(kind, 1, 1, 2, 3, 4, 1)

    return make


PLANE = {
    "quad": by_element("quad", SQUARE),
    "SSPquad": by_element("SSPquad", SQUARE),
    "quad8n": by_element("quad8n", NINE[:8]),
    "quad9n": by_element("quad9n", NINE),
    "block2D": by_block,
    "mesh": by_mesh,
    "ShellMITC4": by_shell("ShellMITC4"),
    "ShellDKGQ": by_shell("ShellDKGQ"),
}


def tensions(ops, steps=40):
    found = []
    for _ in range(steps):
        assert ops.analyze(1) == 0
        ops.reactions()
        pulled = [node for node in ops.getNodeTags() if ops.nodeCoord(node)[0] > 0.99 * SIDE]
        found.append(sum(ops.nodeReaction(node, 1) for node in pulled))
    return np.array(found)


def pulled(ops, name, *flags):
    ops.wipe()
    freedoms = 6 if "Shell" in name else 2
    ops.model("basic", "-ndm", min(freedoms, 3), "-ndf", freedoms)
    ops.nDMaterial("MCFT", 1, "-fc", 30, *flags)
    PLANE[name](ops)
    impose(ops, lambda _, place: [0.1 * place[0] / SIDE] + [0] * (freedoms - 1), 40)
    return tensions(ops)


@pytest.mark.parametrize("name", PLANE)
def test_a_plane_element_knows_its_size_and_keeps_it_through_reset(ops, name):
    expected = pulled(ops, "quad", "-size", SIDE)
    with warnings.catch_warnings():
        warnings.simplefilter("error", RheoshearWarning)
        warnings.filterwarnings("ignore", ".*drilling stiffness")
        assert pulled(ops, name) == pytest.approx(expected, rel=1e-3)
    ops.reset()
    assert tensions(ops) == pytest.approx(expected, rel=1e-3)


def test_a_refused_block_leaves_no_element(ops):
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.nDMaterial("Walraven", 1, "-fc", 30, "-aggregate", 16)
    with pytest.raises(InputError, match="cannot serve as PlaneStress"):
        by_block(ops)
    assert not ops.getEleTags()


def test_a_mesh_of_elements_that_ignore_shear_is_refused(ops):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.section(*SECTION)
    nodes(ops, SQUARE[:2], 3000)
    ops.geomTransf("Linear", 1)
    ops.beamIntegration("Lobatto", 1, 1, 3)
    with pytest.raises(InputError, match="ignores its section's shear"):
        ops.mesh("line", 1, 2, 1, 2, 0, 3, 1000.0, "dispBeamColumn", 1, 1)
    assert not ops.getEleTags()


LATE = {
    "Truss": (1000, (100.0, 1)),
    "corotTruss": (1000, (100.0, 1)),
    "twoNodeLink": (1000, ("-mat", 1, "-dir", 1)),
    "forceBeamColumn": (1000, (1, 1)),
    "zeroLength": (0, ("-mat", 1, "-dir", 1)),
    "zeroLengthSection": (0, (1,)),
    "zeroLengthND": (0, (1,)),
}


@pytest.mark.parametrize("kind", LATE)
def test_an_element_added_under_load_is_born_free_of_stress(ops, kind):
    length, arguments = LATE[kind]
    move = -0.05 if kind in ("Truss", "corotTruss", "forceBeamColumn") else -5e-5

    def forces(steps_before):
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.uniaxialMaterial("RupturingSteel", 1, 500.0)
        ops.section(*SECTION)
        ops.nDMaterial("Walraven", 1, "-fc", 30, "-aggregate", 16)
        nodes(ops, SQUARE[:2], length)
        ops.geomTransf("Linear", 1)
        ops.beamIntegration("Lobatto", 1, 1, 3)
        ops.uniaxialMaterial("Elastic", 2, 1.0)
        ops.element("zeroLength", 2, 1, 2, "-mat", 2, "-dir", 1)
        impose(ops, lambda node, _: [move * (node == 2), 0, 0])
        assert not steps_before or ops.analyze(steps_before) == 0
        ops.element(kind, 1, 1, 2, *arguments)
        born = ops.eleForce(1, 1)
        assert ops.analyze(1) == 0
        return born, ops.eleForce(1, 1)

    first, (born, later) = forces(0)[1], forces(3)
    assert first > 0
    assert (born, later) == pytest.approx((0, first), abs=1e-3 * first)


def test_an_initial_strain_is_no_birth_strain(ops):
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.uniaxialMaterial("RupturingSteel", 1, 500.0)
    ops.uniaxialMaterial("InitStrainMaterial", 2, 1, 1e-3)
    nodes(ops, SQUARE[:2], 1000)
    ops.element("Truss", 2, 1, 2, 100.0, 1)
    impose(ops, lambda node, _: [0.5 * (node == 2), 0])
    ops.analyze(1)
    ops.element("corotTruss", 1, 1, 2, 100.0, 2)
    assert ops.eleForce(1, 3) == pytest.approx(100 * 200, rel=1e-3)


def column(ops, dimensions=2, length=1500.0):
    freedoms = 3 * dimensions - 3
    ops.node(1, *[0.0] * dimensions)
    ops.node(2, length, *[0.0] * (dimensions - 1))
    ops.fix(1, *[1] * freedoms)
    ops.geomTransf("Linear", 1, *[0.0, 0.0, 1.0] * (dimensions == 3))
    ops.beamIntegration("Lobatto", 1, 1, 4)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.system("BandGeneral")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static", "-noWarnings")


def test_reset_undoes_stages(ops):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    bars = [Bars(area=2000, depth=50, fy=500)]
    old = MCFTSection(shape=Rectangle(width=300, height=500), concrete=Concrete(fc=30), bars=bars)
    define(1, strengthened(old, Jacket(sides=100, concrete=Concrete(fc=40), joint="perfect")))
    column(ops)
    ops.load(2, 0.0, -5e3, 0.0)

    def both_stages():
        assert ops.analyze(1) == 0
        first = ops.nodeDisp(2, 2)
        ops.setParameter("-val", 1.0, "-ele", 1, "stage")
        assert ops.analyze(1) == 0
        return first, ops.nodeDisp(2, 2)

    first, second = both_stages()
    assert second / first < 1.7
    ops.reset()
    assert both_stages() == pytest.approx((first, second), rel=1e-6)


@pytest.mark.parametrize(("axial", "raised"), [(0, 1), (-3, 2)])
def test_elastic_torsion_warns_once_it_would_crack(ops, axial, raised):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.section(*SECTION, "-ft", 2.0)
    column(ops, 3)
    ops.load(2, *[0.3 * 2.0 * raised * 150e3**2 / 1600 * (i == 4) for i in range(1, 7)])
    ops.timeSeries("Constant", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, axial * 2.0 * 150e3, *[0.0] * 5)
    with warnings.catch_warnings():
        warnings.simplefilter("error", RheoshearWarning)
        assert ops.analyze(3) == 0
    with pytest.warns(RheoshearWarning, match="stays elastic"):
        ops.analyze(1)


def test_sensitivities_are_never_a_silent_zero(ops):
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.uniaxialMaterial("RupturingSteel", 1, 355.0)
    nodes(ops, [(0,), (1,)], 1000)
    ops.fix(1, 1)
    ops.element("Truss", 1, 1, 2, 400.0, 1)
    ops.parameter(1, "element", 1, "modulus")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static", "-noWarnings")
    with pytest.warns(RheoshearWarning, match="no sensitivities"):
        ops.sensitivityAlgorithm("-computeAtEachStep")
    ops.analyze(1)
    with pytest.raises(InputError, match="parameter 1 belongs to a rheoshear law"):
        ops.sensNodeDisp(2, 1, 1)


def test_sizes_in_another_unit_are_questioned(ops):
    def model(freedoms):
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", freedoms)

    model(3)
    ops.section(*SECTION)
    with pytest.warns(RheoshearWarning, match="3 mm long, and its section is 500 mm deep"):
        column(ops, length=3.0)
    model(2)
    ops.nDMaterial("MCFT", 1, "-fc", 30)
    nodes(ops, SQUARE, 0.2)
    with pytest.warns(RheoshearWarning, match="0.2 mm across.*set_units"):
        ops.element("quad", 1, 1, 2, 3, 4, 0.15, "PlaneStress", 1)
    model(2)
    ops.uniaxialMaterial("RupturingSteel", 1, 355.0)
    nodes(ops, SQUARE, 3)
    with pytest.warns(RheoshearWarning, match="area of 0.004 mm"):
        ops.element("Truss", 1, 1, 2, 0.004, 1)
    try:
        model(3)
        ops.section(*SECTION)
        set_units(force="kN", length="m")
        with pytest.warns(RheoshearWarning, match="call set_units before"):
            column(ops, length=3.0)
        model(3)
        ops.section("MCFT", 1, "-rect", 0.3, 0.5, "-fc", 30e3)
        with pytest.warns(RheoshearWarning, match="m long, and its section is 0.5 m deep"):
            column(ops, length=3000.0)
    finally:
        set_units(force="N", length="mm")


def test_slips_that_would_end_python_are_refused(script):
    said = script(
        """
        from rheoshear.materials import InputError
        from rheoshear.plugin import ops

        def beam(points=4, far=2, vector=(0.0, 0.0, 1.0), kind="forceBeamColumn"):
            ops.geomTransf("Linear", 1, *vector)
            ops.beamIntegration("Lobatto", 1, 1, points)
            ops.element(kind, 1, 1, far, 1, 1)

        def analysed(slip):
            beam()
            ops.timeSeries("Linear", 1)
            ops.pattern("Plain", 1, 1)
            ops.eleLoad("-ele", 1, "-type", "-beamUniform", 1.0, 0.0)
            slip()
            ops.analysis("Static", "-noWarnings")
            ops.analyze(1)

        for slip in (
            lambda: beam(0),
            lambda: beam(11),
            lambda: beam(far=9),
            lambda: beam(far=1),
            lambda: beam(vector=(1.0, 0.0, 0.0)),
            lambda: beam(vector=(1.0, 0.0, 0.0), kind="MCFTBeamColumn"),
            lambda: ops.element("tri31", 1, 1, 2, 3, 9.0, "PlaneStres", 1),
            lambda: ops.block2D(1, 1, 9, 1, "quad", 9.0, "planestress", 1),
            lambda: ops.node(3, 9.0, 9.0, 9.0, "-ndf", 3) or ops.element("Truss", 1, 1, 3, 9.0, 1),
            lambda: ops.element("zeroLengthSection", 1, 1, 2, 1, "-orient", *[1.0, 0.0, 0.0] * 2),
            lambda: ops.equalDOF(1, 2, 7),
            lambda: analysed(lambda: [ops.fix(node, *[1] * 6) for node in (1, 2)]),
            lambda: analysed(lambda: ops.remove("node", 2)),
            lambda: analysed(lambda: ops.remove("element", 1)),
            lambda: ops.rigidLink("beam", 1, 9),
            lambda: ops.sp(2, 0, 1.0),
            lambda: ops.nodeEigenvector(2, 1),
            lambda: ops.modalProperties(),
            lambda: analysed(lambda: ops.recorder("Node", "-file", "a.out", "-node", 2, "-dof", 1, "eigen 1")),
            lambda: ops.constraints("Lagrange") or ops.eigen(1),
            lambda: beam(vector=(0.0, 0.0, 1.0, "-jntOffset", 1000.0, *[0.0] * 5)),
            lambda: ops.model("basic", "-ndm", 2) or beam(vector=()),
            lambda: ops.wipe() or ops.analysis("Static", "-noWarnings") or ops.analyze(1),
        ):
            ops.wipe()
            ops.model("basic", "-ndm", 3, "-ndf", 6)
            ops.section("MCFT", 1, "-rect", 300, 500, "-fc", 30)
            ops.node(1, 0.0, 0.0, 0.0)
            ops.node(2, 1000.0, 0.0, 0.0)
            try:
                slip()
            except InputError as error:
                print(error)
        """
    ).splitlines()
    causes = [
        *("0 Lobatto", "11 Lobatto", "node 9", "no length", "along the vector", "along the vector"),
        *("'PlaneStress'?", "'PlaneStress'?", "node 3 has 3", "no plane", "freedom 7", "is fixed"),
        *("node 2 was removed", "its eleLoad", "node 9", "freedom 0", *["ops.eigen first"] * 3, "Lagrange"),
        *("joint offsets", "-ndm 2", "no nodes"),
    ]
    assert len(said) == len(causes)
    assert all(cause in line for cause, line in zip(causes, said, strict=True))


def test_reset_undoes_strengthen(ops):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.section(*SECTION)
    column(ops)
    ops.load(2, 0.0, -5e3, 0.0)
    assert ops.analyze(1) == 0
    first = ops.nodeDisp(2, 2)
    strengthen(elements=[1], add=[Jacket(sides=100, concrete=Concrete(fc=40), joint="perfect")])
    ops.reset()
    assert ops.analyze(1) == 0
    assert ops.nodeDisp(2, 2) == pytest.approx(first, rel=1e-4)


def test_a_stock_script_gives_the_same_numbers_through_our_commands(ops):
    def run(o):
        o.wipe()
        o.model("basic", "-ndm", 2, "-ndf", 3)
        o.uniaxialMaterial("Steel02", 1, 355.0, 21e4, 0.01, 18.0, 0.925, 0.15)
        o.section("WFSection2d", 1, 1, 260.0, 7.0, 150.0, 11.0, 6, 2)
        column(o)
        o.mass(2, 1.0, 1.0, 0.0)
        o.load(2, 0.0, 12e3, 0.0)
        found = [o.analyze(10, "-noFlush"), *o.nodeDisp(2)]
        o.loadConst("-time", 0.0)
        o.wipeAnalysis()
        o.setNodeVel(2, 2, 500.0, "-commit")
        o.integrator("HHT", 0.9)
        o.analysis("Transient", "-noWarnings")
        found += [o.analyze(50, 0.002), *o.nodeDisp(2), *o.eigen("-fullGenLapack", 1)]
        o.reset()
        o.testUniaxialMaterial(1)
        o.setStrain(0.01)
        return [*found, *o.nodeDisp(2), o.getStress()]

    assert run(ops) == run(stock)
