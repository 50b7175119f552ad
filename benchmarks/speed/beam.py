"""The speed of beams, sections and a user's own law, each beside a baseline. In CPU time."""

import dataclasses
import runpy
import statistics
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from baselines import stock_beam
from speed.measure import Row, fastest, in_own_process, megabytes, memory_growth

from rheoshear.materials import Bars, MCFTSection, RheoshearWarning, Stirrups, shear_curve
from rheoshear.models import Options, PointLoad, Stage
from rheoshear.models.specimens.predictions import by_whole_beam
from rheoshear.models.specimens.specimen import Specimen
from rheoshear.plugin import ops

EXAMPLES = Path(__file__).parents[2] / "examples"
OA1 = runpy.run_path(str(EXAMPLES / "beam_class.py"))["OA1"]
TEST = Stage(name="test", loads=[PointLoad(at=1830, force=10e3)], to_failure=True)
warnings.simplefilter("ignore", RheoshearWarning)


def timed(job: Callable[[], Any]) -> Callable[[], float]:
    def run() -> float:
        start = time.process_time()
        job()
        return time.process_time() - start

    return run


def breaking(beam: Any, *stages: Stage, **options: Any) -> Callable[[], float]:
    def job() -> None:
        # A new strength each time, so that no section comes from a cache.
        concrete = dataclasses.replace(beam.concrete, fc=beam.concrete.fc + 1e-9 * (time.monotonic() % 1))
        result = dataclasses.replace(beam, concrete=concrete).analyse(stages, Options(**options))
        if result.status != ("failed" if stages[-1].to_failure else "completed"):
            raise RuntimeError(result.verdict())

    return timed(job)


def against_stock() -> Iterator[Row]:
    ours, blind = fastest(9, breaking(OA1, TEST), timed(stock_beam.shear_blind))
    yield Row("Beam OA1 to failure", ours, "stock fibre beam, blind to shear", blind, 1)
    yield Row(
        "Beam OA1 to failure", ours, "stock ConcreteMcftNonlinear5", timed(stock_beam.stock_mcft)(), 1 / 300
    )


def typical_beam() -> Iterator[Row]:
    random, times = np.random.default_rng(0), []
    for _ in range(61):
        depth, tied = np.exp(random.uniform(np.log(150), np.log(1000))), random.random() < 0.3
        specimen = Specimen(
            **{"b_mm": 0.5 * depth, "h_mm": 1.12 * depth, "d_mm": depth, "a_d": random.uniform(2.5, 4.5)},
            **{"rho_l": random.uniform(0.008, 0.03), "fc_MPa": random.uniform(20, 80)},
            **{"rho_v": tied * random.uniform(0.001, 0.003), "fyv_MPa": 500},
        )
        times.append(timed(lambda: by_whole_beam(specimen))())  # noqa: B023
    section = MCFTSection(shape=OA1.shape, concrete=OA1.concrete, bars=OA1.bars)
    alone, blind = fastest(
        9, timed(lambda: shear_curve(section, moment_per_shear=1415)), timed(stock_beam.shear_blind)
    )
    yield Row("The median of 61 slender beams", statistics.median(times), "stock fibre beam OA1", blind)
    yield Row("OA1's section alone, to failure", alone, "stock fibre beam OA1", blind)


def staged_beam() -> Iterator[Row]:
    example = runpy.run_path(str(EXAMPLES / "strengthening.py"))
    beam, test, jacket = example["BEAM"], example["TEST"], Stage(name="jacket", add=[example["JACKET"]])
    staged, plain = fastest(5, breaking(beam, example["SERVICE"], jacket, test), breaking(beam, test))
    yield Row("Load, jacket, and load to failure", staged, "the same beam, unstaged", plain, 3)


def own_law() -> Iterator[Row]:
    cantilever = runpy.run_path(str(EXAMPLES / "own_material.py"))["cantilever"]

    def push(material: str) -> float:
        cantilever(material, 1000)
        return timed(lambda: ops.analyze(1000))()

    ours, stock = fastest(5, lambda: push("Bilinear"), lambda: push("Steel01"))
    yield Row("A user's bilinear law, 2,800 fibres", ours, "Steel01", stock, 1.2)


def fifty_years() -> Iterator[Row]:
    service = Stage(name="service", loads=[PointLoad(at=1830, force=150e3)])
    held = dataclasses.replace(service, duration=50 * 365.25 * 86_400)
    for job, last in (("in service", ()), ("then to failure", (TEST,))):
        ours, without = fastest(5, breaking(TIED, held, *last), breaking(TIED, service, *last))
        yield Row(f"Fifty years of creep, {job}", ours, "without them", without, 3)


SCALED = {"element_length": (100, 10), "layers": (30, 300), "step": (0.5, 0.05)}
TIED = dataclasses.replace(
    OA1, bars=[Bars(area=2400, depth=461, fy=440)], stirrups=[Stirrups(area=64, spacing=210, fy=600)]
)


def _scaled(name: str, value: float) -> tuple[float, float, float]:
    breaking(OA1, TEST)()
    job = breaking(TIED, TEST, **{name: value})
    return memory_growth(job), min(job(), job()), megabytes("VmHWM")


def scaling() -> Iterator[Row]:
    for name, values in SCALED.items():
        small_memory, small, _ = in_own_process(_scaled, name, values[0])
        memory, large, peak = in_own_process(_scaled, name, values[1])
        job = f"Ten times the {name.removesuffix('_length').removesuffix('s')}s"
        yield Row(job, large, "before", small, 12, peak=peak)
        yield Row(f"{job}: added memory", memory, "before", small_memory, 13, unit="MB", peak=peak)


JOBS = (against_stock, typical_beam, staged_beam, fifty_years, own_law, scaling)
