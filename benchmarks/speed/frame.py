"""Frames under a ground motion, beside the same frames of stock fibres. In CPU time."""

import warnings
from collections.abc import Iterator

from speed.beam import timed
from speed.measure import Row
from sweeps.shaken_frames import analyse, analyse_stock

SEEDS = range(6)


def against_stock() -> Iterator[Row]:
    warnings.simplefilter("ignore")
    analyse(0, 0.1)
    for peak in (0.1, 0.4):
        ours, stock = (
            sum(timed(lambda: run(seed, peak))() for seed in SEEDS)  # noqa: B023
            for run in (analyse, analyse_stock)
        )
        yield Row(f"{len(SEEDS)} frames under {peak} g, 400 steps each", ours, "stock fibre frames", stock, 2)


JOBS = (against_stock,)
