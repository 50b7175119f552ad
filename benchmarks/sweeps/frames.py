"""Seeded plane frames of MCFTBeamColumn, and the loop of the sweeps that analyse them."""

import collections
import time
import warnings

import numpy as np

from rheoshear.plugin import ops, set_units

COLUMN, BEAM = 1, 2  # the tags of their sections and of their transformations


class Members:
    """How a frame's sections and members are made, in kN and m. baselines/stock_frame.py has the same two functions."""

    def __init__(self, section_flags=(), column_flags=()):
        self._section_flags, self._column_flags = section_flags, column_flags

    def section(self, tag, width, height, fc, bars, stirrups):
        steel = [value for own in bars for value in ("-bars", *own)]
        ops.section(
            "MCFT",
            tag,
            "-rect",
            width,
            height,
            "-fc",
            fc,
            *steel,
            "-stirrups",
            *stirrups,
            *self._section_flags,
        )

    def member(self, tag, i, j, kind):
        ops.element("MCFTBeamColumn", tag, i, j, kind, kind, *(self._column_flags if kind == COLUMN else ()))


def draw_section(rng, width, height, ratios):
    """`ratios` are those of the top and the bottom bars. The stirrups run from scant to ample."""
    fy, spacing, fc = rng.uniform(300e3, 550e3), rng.uniform(0.08, 0.35), rng.uniform(18e3, 50e3)
    bars = [
        (float(ratio * width * height), depth, fy)
        for ratio, depth in zip(ratios, (0.05, height - 0.05), strict=True)
    ]
    return width, height, fc, bars, (rng.choice([57e-6, 101e-6, 157e-6]), spacing, fy)


def build(seed, members):
    """1 to 4 storeys and 1 to 3 bays, with gravity as its newest pattern. Returns the left node of each floor."""
    rng = np.random.default_rng(seed)
    storeys, bays = int(rng.integers(1, 5)), int(rng.integers(1, 4))
    levels = np.cumsum([0, *rng.uniform(2.7, 4.0, storeys)]).tolist()
    lines = np.cumsum([0, *rng.uniform(3.5, 7.0, bays)]).tolist()
    ops.wipe()
    set_units(force="kN", length="m")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    side, ratio = rng.uniform(0.3, 0.5) + 0.03 * storeys, rng.uniform(0.004, 0.015)
    members.section(COLUMN, *draw_section(rng, side, side, (ratio, ratio)))
    sizes = rng.uniform(0.25, 0.4), rng.uniform(0.45, 0.7)
    members.section(BEAM, *draw_section(rng, *sizes, rng.uniform([0.007, 0.005], [0.018, 0.012])))
    ops.geomTransf("PDelta", COLUMN)
    ops.geomTransf("Linear", BEAM)
    beams = []
    for floor, y in enumerate(levels):
        for line, x in enumerate(lines):
            node = 10 * floor + line + 1
            ops.node(node, x, y)
            if floor == 0:
                ops.fix(node, 1, 1, 1)
                continue
            members.member(100 + node, node - 10, node, COLUMN)
            if line:
                members.member(200 + node, node - 1, node, BEAM)
                beams.append(200 + node)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", *beams, "-type", "-beamUniform", -rng.uniform(10, 40))
    return [10 * floor + 1 for floor in range(1, storeys + 1)]


def sweep(analyse, describe, count, first):
    """Print a row for each seed, and then count the endings. `describe` is given the seed and its run."""
    warnings.simplefilter("ignore")
    endings = collections.Counter()
    for seed in range(first, first + count):
        start = time.process_time()
        run = analyse(seed)
        stage, ending = run.stages[0].name, run.failure_mode or run.status
        endings[stage, ending] += 1
        print(
            f"{seed:4} {len(ops.getEleTags()):3} members, {stage:10} {ending:24}{describe(seed, run)}, "
            f"{run.curve['step'].size:4} steps, {time.process_time() - start:5.1f} s",
            flush=True,
        )
    for (stage, ending), number in endings.most_common():
        print(f"{number:4} {stage} {ending}")
