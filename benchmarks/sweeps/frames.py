"""Seeded plane frames of MCFTBeamColumn, and the loop of the sweeps that analyse them."""

import collections
import time
import warnings

import numpy as np

from rheoshear.plugin import ops, set_units


def add_section(tag, rng, width, height, ratios, more):
    """kN and m. `ratios` are those of the top and the bottom bars. The stirrups run from scant to ample."""
    fy, spacing = rng.uniform(300e3, 550e3), rng.uniform(0.08, 0.35)
    flags = ["-rect", width, height, "-fc", rng.uniform(18e3, 50e3), *more]
    for ratio, depth in zip(ratios, (0.05, height - 0.05), strict=True):
        flags += ["-bars", ratio * width * height, depth, fy]
    ops.section("MCFT", tag, *flags, "-stirrups", rng.choice([57e-6, 101e-6, 157e-6]), spacing, fy)


def build(seed, section_flags=(), column_flags=()):
    """1 to 4 storeys and 1 to 3 bays, with gravity as its newest pattern. Returns the left node of each floor."""
    rng = np.random.default_rng(seed)
    storeys, bays = int(rng.integers(1, 5)), int(rng.integers(1, 4))
    levels = np.cumsum([0, *rng.uniform(2.7, 4.0, storeys)]).tolist()
    lines = np.cumsum([0, *rng.uniform(3.5, 7.0, bays)]).tolist()
    ops.wipe()
    set_units(force="kN", length="m")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    side, ratio = rng.uniform(0.3, 0.5) + 0.03 * storeys, rng.uniform(0.004, 0.015)
    add_section(1, rng, side, side, (ratio, ratio), section_flags)
    add_section(
        2,
        rng,
        rng.uniform(0.25, 0.4),
        rng.uniform(0.45, 0.7),
        rng.uniform([0.007, 0.005], [0.018, 0.012]),
        section_flags,
    )
    ops.geomTransf("PDelta", 1)
    ops.geomTransf("Linear", 2)
    beams = []
    for floor, y in enumerate(levels):
        for line, x in enumerate(lines):
            node = 10 * floor + line + 1
            ops.node(node, x, y)
            if floor == 0:
                ops.fix(node, 1, 1, 1)
                continue
            ops.element("MCFTBeamColumn", 100 + node, node - 10, node, 1, 1, *column_flags)
            if line:
                ops.element("MCFTBeamColumn", 200 + node, node - 1, node, 2, 2)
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
