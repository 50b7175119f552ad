"""Seeded plane frames of MCFTBeamColumn, under gravity and then pushed over.

python benchmarks/run.py sweeps/random_frames [COUNT [FIRST_SEED]]
"""

import sys

import numpy as np
from sweeps.frames import Members, build, sweep

from rheoshear.analysis import apply_load, push
from rheoshear.plugin import ops, set_units

TARGET_DRIFT = 0.04


def analyse(seed):
    """Even seeds are pushed over their peak, and odd ones to a drift. The factor is the base shear in kN."""
    try:
        floors = build(seed, Members())
        if (run := apply_load()).status != "completed":
            return run
        heights = np.array([ops.nodeCoord(node, 2) for node in floors])
        ops.pattern("Plain", 2, 1)
        for node, share in zip(floors, (heights / heights.sum()).tolist(), strict=True):
            ops.load(node, share, 0.0, 0.0)
        return push(floors[-1], 1, to=[TARGET_DRIFT * heights[-1]] if seed % 2 else None)
    finally:
        set_units(force="N", length="mm")


def describe(seed, run):
    factor, last = run.curve["factor"], run.curve["displacement"][-1]
    return f"peak {factor.max():7.1f}, last {factor[-1] / factor.max():5.2f} of it at {last:.3f} m"


def main(count=200, first=0):
    sweep(analyse, describe, count, first)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
