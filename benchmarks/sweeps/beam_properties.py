"""What must hold of any beam's capacity, on seeded beams with short spans, thin webs, side bars and rows of loads.

    python benchmarks/run.py sweeps/beam_properties [COUNT]

No capacity passes a plastic bound. Splitting every entry in two changes nothing. A change of 1 % in one input moves
it by under 4 % in 99 % of tries. A mesh four times finer moves it by under 5 %. The exit status is 1 on a miss.
"""

import dataclasses
import math
import sys
import warnings
from dataclasses import replace

import numpy as np
from sweeps.random_beams import Loads, Random, random_beam, random_loads

from rheoshear.materials import Bars, IShape, RheoshearWarning
from rheoshear.models import Beam, BeamResult, DistributedLoad, Options, PointLoad, Stage

LIMITS = {"bound": 1.0, "split": 0.001, "nudged": 0.04, "finer": 0.05}


def awkward_case(random: Random) -> tuple[Beam, Loads]:
    beam = replace(random_beam(random), tendons=[])
    height, web, fy = beam.shape.bottom, beam.shape.least_width, beam.bars[0].fy
    if random.random() < 0.3:
        beam = replace(beam, spans=[span * random.uniform(0.2, 0.5) for span in beam.spans])
    if random.random() < 0.2:
        flanges = {"flange_width": 2 * web, "flange_thickness": 0.2 * height}
        beam = replace(beam, shape=IShape(width=max(0.07 * height, 50), height=height, **flanges))
    if random.random() < 0.4:
        area, depths = (
            web * height * 10 ** random.uniform(-3.7, -2.7),
            random.uniform(0.3, 0.8, random.integers(1, 4)),
        )
        beam = replace(beam, bars=[*beam.bars, *(Bars(area=area, depth=z * height, fy=fy) for z in depths)])
    if random.random() < 0.7:
        return beam, random_loads(random, beam, 1e3)
    count = int(random.integers(3, 14))
    return beam, [PointLoad(at=beam.length * (i + 0.5) / count, force=1e3) for i in range(count)]


def split(beam: Beam, loads: Loads, random: Random) -> tuple[Beam, Loads]:
    """Bars and point loads by their size, and stirrups and spread loads at some place."""
    x, share = beam.length * random.uniform(0.02, 0.98), random.uniform(0.2, 0.8)
    sizes, zones = (share, 1 - share), ({"end": x}, {"start": x})
    bars = [replace(bar, area=bar.total_area * size) for bar in beam.bars for size in sizes]
    stirrups = [replace(own, **zone) for own in beam.stirrups for zone in zones]
    halves = [
        replace(load, **zone) if isinstance(load, DistributedLoad) else replace(load, force=load.force * size)
        for load in loads
        for size, zone in zip(sizes, zones, strict=True)
    ]
    return replace(beam, bars=bars, stirrups=stirrups), halves


def nudged(beam: Beam, loads: Loads, random: Random) -> tuple[Beam, Loads]:
    """One number of the shape, the concrete, the steel, the loads or the spans, 1 % smaller."""
    items = [beam.shape, beam.concrete, *beam.bars, *beam.stirrups, *loads[:2], beam]
    item = items[random.integers(len(items))]
    if item is beam:
        moved = [replace(load, at=0.99 * load.at) if isinstance(load, PointLoad) else load for load in loads]
        return replace(beam, spans=[0.99 * span for span in beam.spans]), moved
    name = str(
        random.choice([f.name for f in dataclasses.fields(item) if type(getattr(item, f.name)) is float])
    )
    leaning = {"top_toward": "left"} if name == "angle" else {}
    new = replace(item, **{name: 0.99 * getattr(item, name)}, **leaning)

    def own(things: list) -> list:
        return [new if thing is item else thing for thing in things]

    shape, concrete = own([beam.shape, beam.concrete])
    return replace(
        beam, shape=shape, concrete=concrete, bars=own(beam.bars), stirrups=own(beam.stirrups)
    ), own(loads)


def plastic_moment(beam: Beam, sense: int) -> float:
    """N mm, with rigid-plastic steel at fu, and concrete at fc and at its cracking stress."""
    z = (np.arange(400) + 0.5) / 400 * beam.shape.bottom
    areas, concrete = beam.shape.width_at(z) * beam.shape.bottom / 400, beam.concrete
    arms = sense * (z - z[:, None])  # the upper bound is the least over the places of the hinge
    work = np.where(arms > 0, concrete.cracking_stress * arms, -concrete.fc * arms) @ areas
    return float(
        (work + sum(bar.total_area * bar.steel.strength * np.abs(bar.depth - z) for bar in beam.bars)).min()
    )


def share_of_bound(beam: Beam, result: BeamResult) -> float:
    """The largest of the moments over the plastic ones, and of the shear over that which crushes the web."""
    along, web = result.along(), beam.shape.least_width * beam.shape.bottom
    bent = max((sense * along["moment_kNm"]).max() * 1e6 / plastic_moment(beam, sense) for sense in (1, -1))
    return max(bent, np.abs(along["shear_kN"]).max() * 1e3 / (0.5 * beam.concrete.fc * web))


def measures(seed: int) -> dict[str, float]:
    """The share of the plastic bound, and how far each change moves the capacity. NaN without an answer."""
    random = np.random.default_rng([seed, 3])
    beam, loads = awkward_case(random)

    def run(beam: Beam, loads: Loads, **options: float) -> BeamResult:
        return beam.analyse([Stage(name="test", loads=loads, to_failure=True)], Options(**options))

    first = run(beam, loads)
    others = {
        "split": run(*split(beam, loads, random)),
        "nudged": run(*nudged(beam, loads, random)),
        "finer": run(beam, loads, element_length=min(0.45 * beam.shape.bottom, max(beam.spans) / 6) / 4),
    }
    peak = first.peak_load_kN or math.nan
    moved = {name: abs((other.peak_load_kN or math.nan) / peak - 1) for name, other in others.items()}
    return {"bound": share_of_bound(beam, first), **moved}


def main(count: int) -> int:
    warnings.simplefilter("ignore", RheoshearWarning)
    rows = []
    for seed in range(count):
        rows.append(row := measures(seed))
        if missed := {name: round(value, 3) for name, value in row.items() if not value < LIMITS[name]}:
            print(f"Seed {seed}: {missed}", flush=True)
    misses = {}
    for name, limit in LIMITS.items():
        values = np.array([row[name] for row in rows])
        misses[name] = int((~(values < limit)).sum())
        print(f"{name}: {misses[name]} of {count} miss {limit:g}; the largest is {np.nanmax(values):.3f}")
    return int(misses.pop("nudged") > 0.01 * count or any(misses.values()))


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 200))
