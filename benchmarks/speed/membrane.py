"""The speed of membranes, beside stock ASDConcrete3D on the same mesh. In CPU time."""

import dataclasses
import statistics
from collections.abc import Iterator

import numpy as np
from baselines import stock_membrane
from speed.beam import OA1, TEST, timed
from speed.measure import Row, fastest

from rheoshear.materials import Bars
from rheoshear.models import Membrane
from rheoshear.models.specimens.membrane_predictions import by_membrane
from rheoshear.models.specimens.specimen import Specimen

MOST_SECONDS = 3.0


def against_stock() -> Iterator[Row]:
    membrane = Membrane(
        beam=dataclasses.replace(OA1, bars=[Bars(area=2400, depth=stock_membrane.BAR_DEPTH, fy=440)]),
        load_plate=stock_membrane.LOAD_PLATE,
        support_plate=stock_membrane.SUPPORT_PLATE,
        overhang=145,
        element_size=100,
    )
    xs, ys = (np.unique(each.round(6)).tolist() for each in membrane.layout([TEST]).mesh.points.T)
    half, peaks = [x for x in xs if x <= OA1.length / 2], {}
    membrane.analyse([TEST])
    ours, stock = fastest(
        2,
        timed(lambda: peaks.update(ours=membrane.analyse([TEST]).peak_load_kN)),
        timed(lambda: peaks.update(stock=stock_membrane.push(half, ys))),
    )
    job = f"Membrane OA1 to failure, {(len(xs) - 1) * (len(ys) - 1)} quads ({peaks['ours']:.0f} kN)"
    yield Row(job, ours, f"stock ASDConcrete3D, half of it ({peaks['stock']:.0f} kN)", stock, 1 / 15)


def typical_deep_beam() -> Iterator[Row]:
    random, times = np.random.default_rng(0), []
    for _ in range(21):
        depth, tied = np.exp(random.uniform(np.log(300), np.log(1500))), random.random() < 0.5
        specimen = Specimen(
            **{"b_mm": 0.3 * depth, "h_mm": 1.12 * depth, "d_mm": depth, "a_d": random.uniform(0.5, 2)},
            **{"rho_l": random.uniform(0.008, 0.03), "fc_MPa": random.uniform(20, 80)},
            **{"rho_v": tied * random.uniform(0.001, 0.005), "fyv_MPa": 500},
        )
        times.append(timed(lambda: by_membrane(specimen))())  # noqa: B023
    yield Row("The median of 21 deep beams", statistics.median(times), "the target", MOST_SECONDS, 1)


JOBS = (against_stock, typical_deep_beam)
