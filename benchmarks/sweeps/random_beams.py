"""Seeded random beams of the kind that are built, and a sweep that counts how their analyses end.

    python benchmarks/run.py sweeps/random_beams [COUNT]

One beam in five is staged. The exit status is 1 if under 99 % of all, or of the staged, end in a failure.
"""

import collections
import concurrent.futures
import dataclasses
import sys
import time
import warnings

import numpy as np

from rheoshear.materials import (
    FRP,
    AddedBars,
    Bars,
    Concrete,
    Dowels,
    ExternalStirrups,
    ExternalTendon,
    IShape,
    Jacket,
    Joint,
    Plate,
    Rectangle,
    RheoshearWarning,
    Shape,
    Stirrups,
    Tendon,
    TShape,
)
from rheoshear.models import AxialLoad, Beam, Corrosion, DistributedLoad, PointLoad, Prop, Stage

Random = np.random.Generator
Loads = list[PointLoad | DistributedLoad]


def _shape(random: Random) -> Shape:
    height = round(random.uniform(250, 1400))
    width = round(max(height * random.uniform(0.25, 0.7), 150))
    flange = {"height": height, "flange_thickness": round(height * random.uniform(0.12, 0.25))}
    kind = random.choice(["rectangle", "T", "I"], p=[0.5, 0.3, 0.2])
    if kind == "T":
        return TShape(width=width, flange_width=round(width * random.uniform(2, 4)), **flange)
    if kind == "I":
        return IShape(width=max(round(width / 2), 100), flange_width=round(width * 1.5), **flange)
    return Rectangle(width=width, height=height)


def random_beam(random: Random) -> Beam:
    shape = _shape(random)
    height, web = shape.bottom, shape.least_width
    span = round(height * random.uniform(5, 16))
    layouts = [
        ([span], None),
        ([span, round(span * random.uniform(0.7, 1.2))], None),
        ([span, round(span * 0.3)], ["pin", "roller", "free"]),
        ([round(span * 0.45)], ["fixed", "free"]),
        ([span], ["fixed", "fixed"]),
    ]
    spans, supports = layouts[random.choice(5, p=[0.55, 0.2, 0.1, 0.075, 0.075])]
    simple = supports is None and len(spans) == 1
    fy, steel = float(random.choice([400, 500])), web * height * random.uniform(0.005, 0.025)
    top = steel * (random.uniform(0.1, 0.3) if simple else random.uniform(0.7, 1.3))
    bars = [Bars(area=steel, depth=0.9 * height, fy=fy), Bars(area=top, depth=0.1 * height, fy=fy)]
    stirrups = []
    if random.random() < 0.75:
        spacing = height * random.uniform(0.2, 0.6)
        stirrups = [Stirrups(area=web * spacing * 10 ** random.uniform(-3.1, -2), spacing=spacing, fy=fy)]
    fc, tendons = round(random.uniform(20, 70)), []
    if simple and random.random() < 0.3:
        fc, force = max(fc, 35), shape.area * random.uniform(1.5, 5)
        low, high = 0.75 * height, height * random.uniform(0.4, 0.75)
        harped = [(0, high), (0.35 * span, low), (0.65 * span, low), (span, high)]
        tendons = [Tendon(area=force / 1100, force=force, fpy=1640, fpu=1860, profile=harped)]
    return Beam(
        spans=spans,
        supports=supports,
        shape=shape,
        concrete=Concrete(fc=fc, aggregate=float(random.choice([10, 16, 20]))),
        bars=bars,
        stirrups=stirrups,
        tendons=tendons,
        self_weight=bool(random.random() < 0.5),
    )


def _curtailed(random: Random, beam: Beam) -> Beam:
    """Most of each layer stops, at a place that may be too early."""
    bottom, top = beam.bars
    diameter, span = float(random.choice([16, 20, 25, 32])), beam.spans[0]
    cut, reach = span * random.uniform(0.0, 0.25), span * random.uniform(0.08, 0.35)
    extents = [(cut, span - cut) if len(beam.supported) > 1 else (None, None), (None, None)]
    if len(beam.spans) > 1:
        extents[1] = (span - reach, span + reach)
    bars = []
    for bar, (start, end) in zip((bottom, top), extents, strict=True):
        area = bar.total_area * random.uniform(0.4, 0.85)
        bars += [dataclasses.replace(bar, area=area, diameter=diameter, start=start, end=end)]
        bars += [dataclasses.replace(bar, area=bar.total_area - area)]
    return dataclasses.replace(beam, bars=bars)


def random_loads(random: Random, beam: Beam, total: float) -> Loads:
    """Loads of about this total on each span."""
    kind, loads = random.choice(["spread", "one", "two"]), []
    if kind == "spread":
        return [DistributedLoad(per_length=total / beam.spans[0])]
    for start, end in zip(beam.span_ends, beam.span_ends[1:], strict=False):
        places = [random.uniform(0.35, 0.65)] if kind == "one" else [1 / 3, 2 / 3]
        places = places if end in beam.supported else [1.0]
        xs = [min(round(start + at * (end - start)), end) for at in places]
        loads += [PointLoad(at=x, force=total / len(xs)) for x in xs]
    return loads


def _addition(
    random: Random, beam: Beam
) -> Jacket | AddedBars | ExternalStirrups | ExternalTendon | Plate | FRP:
    height, web, length = beam.shape.bottom, beam.shape.least_width, beam.length
    ties = {"legs": 2, "diameter": 10, "spacing": 0.4 * height, "fy": 500}
    sheet = {"thickness": 0.17, "plies": int(random.integers(1, 4)), "modulus": 230_000, "strength": 3500}
    dowelled = Joint(roughness="rough", dowels=Dowels(count=4, diameter=12, spacing=250, fy=500))
    force = beam.shape.area * random.uniform(0.5, 2)
    profile = [(0, 0.45 * height), (length / 2, 0.8 * height), (length, 0.45 * height)]
    choices = [
        Jacket(
            sides=round(random.uniform(50, 100)),
            soffit=80,
            concrete=Concrete(fc=round(random.uniform(30, 60)), aggregate=10),
            joint=["perfect", "rough", dowelled][random.integers(3)],
            bars=[Bars(area=0.004 * web * height, depth=height + 40, fy=500)],
            stirrups=[Stirrups(**ties)],
        ),
        Jacket(overlay=80, concrete=Concrete(fc=40), joint=dowelled),
        AddedBars(area=0.004 * web * height, depth=height - 10, fy=500),
        ExternalStirrups(**ties, prestress=float(random.choice([0, 200]))),
        ExternalTendon(tendon=Tendon(area=force / 1000, force=force, fpy=1640, fpu=1860, profile=profile)),
        Plate(face="soffit", thickness=6, fy=275, bolted=bool(random.random() < 0.5)),
        FRP(scheme="soffit", **sheet),
        FRP(scheme=str(random.choice(["U", "wrap", "sides"])), width=100, spacing=200, **sheet),
    ]
    return choices[random.choice(8, p=[0.3, 0.05, 0.08, 0.12, 0.07, 0.08, 0.1, 0.2])]


def random_case(seed: int, *, staged: bool) -> tuple[Beam, list[Stage]]:
    """A beam and its stages, the last of which goes to failure."""
    random = np.random.default_rng([seed, staged])
    beam = random_beam(random)
    bars, depth = beam.bars[0], beam.bars[0].depth
    bending = (
        4 * bars.total_area * bars.fy * 0.85 * depth / beam.spans[0] / (1 if len(beam.supported) > 1 else 4)
    )
    service = min(bending, 2 * 0.9 * beam.shape.least_width * depth) * random.uniform(0.2, 0.8)
    loads, stages = random_loads(random, beam, service), []
    if not staged and random.random() < 0.15:
        squeeze = beam.shape.area * beam.concrete.fc * random.uniform(-0.2, 0.02)
        stages.append(Stage(name="axial", loads=[AxialLoad(axial=squeeze)]))
    if staged:
        stages.append(Stage(name="service", loads=loads))
        if random.random() < 0.25:
            stages.append(Stage(name="corrode", weaken=[Corrosion(of="bars", loss=random.uniform(0.1, 0.4))]))
        before = random.choice(["nothing", "unload", "prop"], p=[0.6, 0.2, 0.2])
        props = [Prop(at=round(0.45 * beam.spans[0]), force=0.3 * service)] if before == "prop" else []
        unload = random.uniform(0.3, 1) if before == "unload" else 0.0
        stages.append(Stage(name="strengthen", unload=unload, props=props, add=[_addition(random, beam)]))
        if props:
            stages.append(Stage(name="release", release=["prop"]))
    if random.random() < 0.2:
        beam = _curtailed(random, beam)
    return beam, [*stages, Stage(name="failure", loads=loads, to_failure=True)]


def ending(seed: int, staged: bool) -> tuple[str, float]:
    """The failure mode or else the status, and the seconds that it took."""
    warnings.simplefilter("ignore", RheoshearWarning)
    beam, stages = random_case(seed, staged=staged)
    start = time.process_time()
    result = beam.analyse(stages)
    return result.failure_mode or result.status, time.process_time() - start


def main(count: int) -> int:
    missed = False
    with concurrent.futures.ProcessPoolExecutor() as pool:
        for staged, size in ((False, max(count - count // 5, 1)), (True, max(count // 5, 1))):
            modes, seconds = zip(*pool.map(ending, range(size), [staged] * size), strict=True)
            stuck = [seed for seed, mode in enumerate(modes) if mode in ("not_converged", "completed")]
            missed |= len(stuck) > 0.01 * size
            print(f"{size} {'staged' if staged else 'unstaged'} beams: {size - len(stuck)} end in a failure.")
            print(
                f"  Seeds without one: {stuck}. Median {np.median(seconds):.2f} s, longest {max(seconds):.1f} s."
            )
            print("  " + ", ".join(f"{n} {mode}" for mode, n in collections.Counter(modes).most_common()))
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000))
