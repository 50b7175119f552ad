"""Columns in three dimensions, pushed along each axis of their section and between them."""

import math

import pytest

from rheoshear.analysis import apply_load, push, strengthen
from rheoshear.materials import Bars, Concrete, Jacket, Stirrups

DETAILS = ("-fc", 30.0, "-barDiameter", 20.0)
TIED, UNTIED = ("-stirrups", 157.0, 100.0, 400.0), ("-stirrups", 57.0, 300.0, 400.0)


def rectangle(width, height):
    """Eight bars round the perimeter."""
    layers = zip((3, 2, 3), (50.0, height / 2, height - 50.0), strict=True)
    return (
        "-rect",
        width,
        height,
        *(x for count, depth in layers for x in ("-bars", 314.0 * count, depth, 450.0)),
    )


def build(ops, flags, length, degrees):
    """A cantilever under 600 kN, whose local y axis is turned so far from the global x."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.section("MCFT", 1, *flags, *DETAILS)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, length)
    ops.fix(1, *[1] * 6)
    ops.geomTransf("Linear", 1, -math.sin(math.radians(degrees)), math.cos(math.radians(degrees)), 0.0)
    ops.element("MCFTBeamColumn", 1, 1, 2, 1, 1)
    ops.timeSeries("Linear", 1)
    load(ops, 0.0, -600e3)
    apply_load()


def load(ops, x, z):
    ops.pattern("Plain", len(ops.getPatterns()) + 1, 1)
    ops.load(2, x, 0.0, z, 0.0, 0.0, 0.0)


def pushed(ops, *column):
    build(ops, *column)
    load(ops, 1e3, 0.0)
    return push(2, 1)


@pytest.mark.parametrize(
    ("flags", "length", "mode"),
    [
        ((*TIED, "-cover", 30.0), 2000.0, "flexure"),
        ((*UNTIED, "-cover", 30.0), 800.0, "shear"),
        (UNTIED, 1000.0, "shear"),
    ],
)
def test_a_square_column_carries_the_same_along_both_axes_and_no_more_between_them(ops, flags, length, mode):
    first, second, between = (
        pushed(ops, (*rectangle(400.0, 400.0), *flags), length, own) for own in (0, 90, 45)
    )
    assert [run.failure_mode.split("_")[0] for run in (first, second, between)] == [mode] * 3
    assert second.peak_factor == pytest.approx(first.peak_factor, rel=0.02)
    assert 0.9 < between.peak_factor / first.peak_factor < 1.02


def test_the_second_axis_of_a_rectangle_is_the_first_of_the_same_one_turned(ops):
    wide = pushed(ops, (*rectangle(600.0, 300.0), "-stirrups", 114.0, 300.0, 400.0), 1200.0, 90)
    deep = pushed(ops, (*rectangle(300.0, 600.0), *UNTIED), 1200.0, 0)
    assert wide.failure_mode.startswith("shear")
    assert wide.peak_factor == pytest.approx(deep.peak_factor, rel=0.1)


def test_a_jacket_added_under_a_skew_load_moves_nothing_and_then_helps(ops):
    flags = (*rectangle(400.0, 400.0), *UNTIED, "-cover", 30.0)
    bare = pushed(ops, flags, 1500.0, 60).peak_factor
    build(ops, flags, 1500.0, 60)
    load(ops, 100e3, 0.0)
    apply_load()
    before = ops.nodeDisp(2)
    bars = [Bars(count=2, diameter=20, depth=depth, fy=500) for depth in (-40, 440)]
    ties = [Stirrups(legs=2, diameter=10, spacing=100, fy=500)]
    faces = dict.fromkeys(("sides", "soffit", "overlay"), 80)
    strengthen([1], Jacket(concrete=Concrete(fc=30), bars=bars, stirrups=ties, joint="perfect", **faces))
    assert ops.nodeDisp(2) == pytest.approx(before, rel=0.005, abs=1e-6)
    load(ops, 1e3, 0.0)
    assert 100 + push(2, 1).peak_factor > 1.5 * bare
