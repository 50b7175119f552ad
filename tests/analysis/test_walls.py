"""A script's own wall, of quads or of layered shells, with the tangent that MCFT has by default."""

import math

import pytest

from rheoshear.analysis import advance, apply_load, push
from rheoshear.materials import RheoshearWarning

pytestmark = pytest.mark.filterwarnings("ignore:In this run, the time in recorders")

COLUMNS, ROWS, TOP = 3, 4, 401


def wall(ops, plane=None, shell="ShellDKGQ"):
    """1,500 by 2,000 by 160 mm. `plane` names the two axes of a wall of shells."""
    ops.wipe()
    ops.model("basic", "-ndm", 3 if plane else 2, "-ndf", 6 if plane else 2)
    ops.nDMaterial("MCFT", 1, "-fc", 30, "-steel", 0, 0.01, 450, "-steel", 90, 0.006, 450)
    if plane:
        ops.nDMaterial("PlateFromPlaneStress", 2, 1, 1e4)
        ops.section("LayeredShell", 1, 3, *[2, 160 / 3] * 3)
    for row in range(ROWS + 1):
        for column in range(COLUMNS + 1):
            node, place = (
                100 * row + column + 1,
                dict(zip(plane or "xy", (500.0 * column, 500.0 * row), strict=True)),
            )
            ops.node(node, *(place.get(axis, 0.0) for axis in ("xyz" if plane else "xy")))
            if not row:
                ops.fix(node, *[1] * len(ops.nodeDisp(node)))
            elif column:
                corners = node - 101, node - 100, node, node - 1
                own = (
                    (shell, node, *corners, 1) if plane else ("quad", node, *corners, 160.0, "PlaneStress", 1)
                )
                ops.element(*own)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)


def sway(ops, dof):
    for node in range(TOP, TOP + COLUMNS + 1):
        ops.load(node, *(250.0 * (own == dof) for own in range(1, len(ops.nodeDisp(node)) + 1)))


def test_a_wall_of_shells_fails_as_one_of_quads_in_any_plane(ops):
    runs = []
    for plane, dof in ((None, 1), ("yz", 2)):
        wall(ops, plane)
        sway(ops, dof)
        runs.append(push(TOP, dof))
    assert [run.failure_mode for run in runs] == ["flexure_yield"] * 2
    # The plastic moment of steel that is spread evenly, by Cardenas and Magura (1973), at the lowest points.
    force, ratio = 0.006 * 160 * 1500 * 450, 0.006 * 450 / 30
    moment = 0.5 * force * 1500 * (1 - ratio / (2 * ratio + 0.72))
    assert [run.peak_factor for run in runs] == pytest.approx([moment / 1.894e6] * 2, rel=0.15)


def test_a_shell_whose_drilling_stiffness_stays_elastic_is_warned_of(ops):
    with pytest.warns(RheoshearWarning, match="ShellMITC4 has a drilling stiffness"):
        wall(ops, "xy", "ShellMITC4")


def test_a_wall_takes_the_same_load_however_it_is_moved(ops):
    wall(ops)
    ops.load(TOP, 1e3, 0.0)
    run = push(TOP, 1, to=[4.0])
    wall(ops)
    ops.sp(TOP, 1, 4.0)
    assert (run.status, apply_load().status) == ("completed", "completed")
    ops.reactions()
    assert ops.nodeReaction(TOP, 1) == pytest.approx(1e3 * run.curve["factor"][-1], rel=0.05)


def shaken(ops, peak):
    """With 50 t on top, under a sine of this peak in g, whose period is 0.3 s."""
    wall(ops)
    for node in range(TOP, TOP + COLUMNS + 1):
        ops.mass(node, 12.5, 12.5)
    ops.rayleigh(8.0, 0.0, 0.0, 0.0)
    ops.timeSeries("Trig", 2, 0.0, 1.5, 0.3, "-factor", peak * 9810)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    return advance(1.5, 0.005, node=TOP, dof=1)


def test_a_wall_that_is_shaken_gently_answers_as_an_oscillator(ops):
    run = shaken(ops, 0.01)
    amplification = 1 / (1 - (2 * math.pi / 0.3) ** 2 / ops.eigen(1)[0])
    assert (run.status, run.warnings) == ("completed", ())
    assert abs(run.curve["reaction"][-60:]).max() == pytest.approx(50 * 98.1 * amplification, rel=0.02)


@pytest.mark.parametrize("peak", [0.7, 1.5])
def test_a_wall_is_shaken_through_cracking_and_tells_of_crushed_concrete(ops, peak):
    with pytest.warns(RheoshearWarning, match="Concrete crushed in element 10[24]"):
        assert shaken(ops, peak).status == "completed"


@pytest.mark.filterwarnings("ignore:Concrete crushed")
def test_a_mirrored_ground_motion_mirrors_the_sway(ops):
    one, other = (shaken(ops, peak).curve["displacement"] for peak in (1.5, -1.5))
    assert (one.max(), one.min()) == pytest.approx((-other.min(), -other.max()), rel=0.02)
