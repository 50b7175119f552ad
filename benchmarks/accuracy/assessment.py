"""The figures of docs/assessment.md.

python benchmarks/run.py accuracy/assessment tests TABLE.csv    design resistances beside tested beams
python benchmarks/run.py accuracy/assessment monte_carlo [RUNS]    ECOV beside a sample of the same beam
python benchmarks/run.py accuracy/assessment grid CASE.toml [LANES [FIRST]]    the search beside its whole grid
"""

import math
import sys
import time
import warnings
from pathlib import Path

import numpy as np
from scipy import stats
from tested import read_tests, scatter

from rheoshear.checks.member.governing import capacity
from rheoshear.checks.member.loading import member_of
from rheoshear.checks.member.methods import SHEAR_METHODS
from rheoshear.files.cases.assessment import read_assessment
from rheoshear.materials import Bars, Concrete, Rectangle, Stirrups
from rheoshear.models import Beam, PointLoad, Stage
from rheoshear.structures.beam.case import BeamCase
from rheoshear.studies import Assessment, Safety
from rheoshear.studies.assessment.analyses import Analyses
from rheoshear.studies.assessment.loading import Placement
from rheoshear.studies.assessment.rating import Run
from rheoshear.studies.assessment.safety import Strengths
from rheoshear.studies.assessment.search import Search

FRACTILE = -3.04  # standard deviations: 0.8 times beta


def tests(path: str) -> None:
    """The measured strengths are the means."""
    margins: dict[str, list[float]] = {"ECOV": [], "EN 1992-1-1:2004": []}
    for specimen, shear_kN, _ in read_tests(Path(path)):
        margin = min(8.0, specimen.fc_MPa - 5.001)
        beam = Strengths("characteristic", 1.0, -margin, 1 / 1.1).of(specimen.beam())
        stages = [Stage(name="test", loads=[PointLoad(at=specimen.shear_span, force=2e3)], to_failure=True)]
        rating = Assessment(beam=beam, stages=stages, safety=Safety(concrete_margin=margin)).analyse()
        margins["ECOV"].append(shear_kN / (rating.rating_factor or math.nan))
        member = member_of(BeamCase(beam=beam, stages=stages), "design", strengthened=False)
        margins["EN 1992-1-1:2004"].append(
            shear_kN / capacity(member, SHEAR_METHODS["ec2"], "design").shear_kN
        )
    for name, found in margins.items():
        known = np.array(found)[np.isfinite(found)]
        print(f"{name}: {known.size} of {len(found)} answers, {(known < 1).sum()} under 1; {scatter(known)}")


def _capacities(beam: Beam, stages: list[Stage], normals: np.ndarray) -> np.ndarray:
    """Lognormal strengths of concrete and steel, with ECOV's means as medians and its 5 % fractiles."""
    drawn = (Strengths("drawn", (38 / 30) ** (1 + u / 1.65), 0.0, 1.1 ** (1 + v / 1.65)) for u, v in normals)
    return np.array([own.of(beam).analyse(stages).failure_load_factor or math.nan for own in drawn])


def _fractile(capacities: np.ndarray, weights: np.ndarray) -> float:
    order = np.argsort(capacities)
    below = (np.cumsum(weights[order]) - weights[order] / 2) / weights.size
    return float(np.interp(stats.norm.cdf(FRACTILE), below, capacities[order]))


def monte_carlo(runs: str = "200") -> None:
    """One beam in 850 lies under the fractile, so the sample is drawn around it and weighted (importance sampling).

    No distribution is assumed for the resistance. A run without an answer counts as the weakest.
    """
    draws = np.random.default_rng(0)
    for name, area, stirrups in (("bending", 1200, 157), ("shear", 2700, 0), ("shear, stirrups", 3600, 57)):
        beam = Beam(
            spans=[3600],
            shape=Rectangle(width=300, height=550),
            concrete=Concrete(fc=30),
            bars=[Bars(area=area, depth=490, fy=500)],
            stirrups=[Stirrups(area=stirrups, spacing=200, fy=500)] if stirrups else [],
            self_weight=False,
        )
        stages = [Stage(name="test", loads=[PointLoad(at=1800, force=1e3)], to_failure=True)]
        rater = Assessment(beam=beam, stages=stages)._rater
        (rating,) = Analyses().ratings(rater, [rater._estimate(Placement(), 1.0, ecov=True)])
        ecov = rating.mean_resistance / rating.gamma_R
        pilot = draws.normal(-1, 1.5, (12, 2))
        slopes = np.linalg.lstsq(np.c_[pilot, np.ones(12)], np.log(_capacities(beam, stages, pilot)))[0][:2]
        centre = FRACTILE * slopes / np.linalg.norm(slopes)
        normals = centre + draws.standard_normal((int(runs), 2))
        weights, found = np.exp(centre @ centre / 2 - normals @ centre), _capacities(beam, stages, normals)
        lost, found = np.isnan(found).sum(), np.nan_to_num(found)
        fractile = _fractile(found, weights)
        again = [
            _fractile(found[own], weights[own]) for own in draws.integers(found.size, size=(500, found.size))
        ]
        print(
            f"{name} ({rating.failure_mode}): ECOV {ecov:.1f} kN, sample {fractile:.1f} kN with a standard error of "
            f"{np.std(again) / fractile:.1%}, {ecov / fractile - 1:+.1%}; {lost} of {runs} runs without an answer",
            flush=True,
        )


def grid(path: str, lanes: str = "2", first: str = "-inf") -> None:
    """Each position from `first` mm on, with the lane load laid out for each of its roughly worst effects.

    A placement that carries the search's rating times the largest divisor cannot rate lower, which one analysis
    shows. Every other one is rated in full. The exit status is 1 if any is over 2 % lower, or has no answer.
    """
    job, start = read_assessment(Path(path))[0], time.process_time()
    found, rater = job.analyse(), job._rater
    print(
        f"{found.verdict()} {len(found.positions)} placements, {time.process_time() - start:.0f} CPU s",
        flush=True,
    )
    search, least, divisor = (
        Search(rater, job.stages[-1].vehicle, Analyses()),
        found.rating_factor,
        rater.shear_divisor,
    )
    carried, ratings = 0, []
    for way in search.rough:
        for index in search.influence.indices(way):
            placements = dict.fromkeys(map(search._placement, search._spots_at(index, way)))
            for one in (one for one in list(placements)[: int(lanes)] if one.position >= float(first)):
                if rater.analysis(Run(one, divisor, rated=divisor * least)).status == "completed":
                    carried, said = carried + 1, "carries it"
                else:
                    steps = rater.rate(one, found.governing["held_factor"], final=True)
                    (rating,) = Analyses().ratings(rater, [steps])
                    ratings.append(math.nan if rating.rating_factor is None else rating.rating_factor)
                    said = f"{ratings[-1]:.3f}, {rating.failure_mode} at {rating.failure_location_mm}"
                print(f"{one.position:.0f} mm, {way}, lane on {one.lane}: {said}", flush=True)
    lowest = np.min(ratings, initial=least)
    print(
        f"{carried} placements carry {least:.3f}, and {len(ratings)} were rated: {lowest / least - 1:+.1%} at least."
    )
    sys.exit(int(not lowest >= 0.98 * least))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    {"tests": tests, "monte_carlo": monte_carlo, "grid": grid}[sys.argv[1]](*sys.argv[2:])
