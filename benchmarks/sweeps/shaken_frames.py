"""The seeded frames of frames.py, with cover and slip, under seeded ground motions of 0.1 to 0.8 g.

python benchmarks/run.py sweeps/shaken_frames [COUNT [FIRST_SEED]]
"""

import sys

import numpy as np
from baselines import stock_frame
from sweeps.frames import Members, build, sweep

from rheoshear.analysis import advance, apply_load
from rheoshear.plugin import ops, set_units

DURATION, STEP = 4.0, 0.01
FLOOR_MASS = 12.0  # t at each node
DETAILS = ("-cover", 0.03, "-barDiameter", 0.02)


def peak_acceleration(seed):
    """In g."""
    return 0.1 * (8 - seed % 8)


def add_motion(seed, peak):
    """Masses, damping, and waves of 0.7 to 8 Hz that swell to this peak, in g, and fade."""
    rng, times = np.random.default_rng(seed), np.arange(0, DURATION, STEP)
    waves = np.sin(2 * np.pi * (np.outer(times, np.geomspace(0.7, 8, 30)) + rng.random(30))).sum(axis=1)
    waves *= np.sin(np.pi * times / DURATION) ** 2
    for node in ops.getNodeTags():
        ops.mass(node, FLOOR_MASS, FLOOR_MASS, 0.0)
    ops.rayleigh(0.6, 0.0, 0.0, 0.001)
    ops.timeSeries("Path", 2, "-dt", STEP, "-values", *(9.81 * peak * waves / np.abs(waves).max()).tolist())
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)


def analyse(seed, peak=None, column_flags=("-slip",)):
    try:
        floors = build(seed, Members(DETAILS, column_flags))
        if (run := apply_load()).status != "completed":
            return run
        add_motion(seed, peak or peak_acceleration(seed))
        return advance(DURATION, STEP, node=floors[-1], dof=1)
    finally:
        set_units(force="N", length="mm")


def analyse_stock(seed, peak):
    """The sway of the roof at each step."""
    try:
        floors = build(seed, stock_frame)
        stock_frame.apply_gravity()
        add_motion(seed, peak)
        return stock_frame.shake(DURATION, STEP, floors[-1])
    finally:
        set_units(force="N", length="mm")


def describe(seed, run):
    return f"{peak_acceleration(seed):.1f} g, {np.abs(run.curve['displacement']).max():.3f} m"


def main(count=100, first=0):
    sweep(analyse, describe, count, first)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
