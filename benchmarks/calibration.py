"""Judge constants of the concrete by leaving out one test series at a time.

    python benchmarks/calibration.py TABLE.csv [fibre | section | membrane] [EVERY] [--constants NAME ...]

The table is that of `rheoshear batch`, with the columns `series` and `V_test_kN`; EVERY takes only each so-many-th
row. Each beam's log capacity is made linear in the constants' logs, by central differences on whole analyses. The
constants are then fitted again without each series, to the shipped mean, and that series is predicted with them.
Any of docs/constants.md may be named; the default is those that were fitted for the model.
"""

import argparse
import concurrent.futures
import dataclasses
import functools
import math
import sys
import warnings
from pathlib import Path

import numpy as np
from scipy.optimize import lsq_linear
from tested import read_tests, scatter

from rheoshear.materials import Calibration, RheoshearWarning
from rheoshear.materials.concrete.calibration import CONSTANTS
from rheoshear.models import Beam
from rheoshear.models.specimens.membrane_predictions import membrane_of
from rheoshear.models.specimens.predictions import by_section
from rheoshear.models.specimens.specimen import Specimen

FITTED = {
    "fibre": [
        "bond_constant",
        "bond_reach",
        "bar_spacing_ratio",
        "brittle_strength",
        "weak_strength",
        "clamping_reach",
    ],
    "membrane": [
        "cracked_strut_factor",
        "crushing_energy_factor",
        "confinement",
        "confined_height",
        "confined_spread",
    ],
}
FITTED["section"] = FITTED["fibre"]  # the critical section alone, which is much quicker
STEP = math.log(1.3)
REACH = math.log(2)  # how far the linear model is trusted


def capacity(model: str, specimen: Specimen, calibration: Calibration) -> float:
    """The shear at failure in kN, or NaN without convergence."""

    def calibrated(beam: Beam) -> Beam:
        return dataclasses.replace(beam, concrete=dataclasses.replace(beam.concrete, calibration=calibration))

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RheoshearWarning)
        if model == "section":
            return by_section(specimen, calibration).V_pred_kN or math.nan
        if model == "fibre":
            return calibrated(specimen.beam()).analyse(specimen.stages()).peak_shear_kN or math.nan
        membrane = membrane_of(specimen)
        membrane = dataclasses.replace(membrane, beam=calibrated(membrane.beam))
        return membrane.analyse(specimen.stages()).peak_shear_kN or math.nan


def log_capacities(model: str, specimens: list[Specimen], calibration: Calibration) -> np.ndarray:
    return np.log([capacity(model, specimen, calibration) for specimen in specimens])


def shifted(name: str, shift: float) -> Calibration:
    """The shipped constants, with the log of one shifted as far as its bounds allow."""
    constant = CONSTANTS[name]
    return Calibration(**{name: min(constant.value * math.exp(shift), constant.bounds.at_most or math.inf)})


def allowed(name: str, shift: float) -> float:
    return math.log(getattr(shifted(name, shift), name) / CONSTANTS[name].value)


def main(table: Path, model: str, every: int, names: list[str]) -> None:
    specimens, tested, series = zip(*read_tests(table)[::every], strict=True)
    series = np.array(series)
    runs = [Calibration(), *(shifted(name, side * STEP) for name in names for side in (1, -1))]
    with concurrent.futures.ProcessPoolExecutor() as pool:
        base, *moved = pool.map(functools.partial(log_capacities, model, specimens), runs)
    if np.isnan(base).any():
        sys.exit(f"{np.isnan(base).sum()} runs with the shipped constants did not converge")
    print(
        f"{np.isnan(moved).sum()} of {np.size(moved)} runs with other constants did not converge, and give no slope"
    )
    shifts = [[allowed(name, side * STEP)] for name in names for side in (1, -1)]
    sided = ((np.array(moved) - base) / shifts).reshape(len(names), 2, -1)
    slopes = (np.nansum(sided, axis=1) / np.maximum(np.isfinite(sided).sum(axis=1), 1)).T
    errors = np.log(tested) - base
    highest = [allowed(name, REACH) for name in names]

    def fit(kept: np.ndarray) -> np.ndarray:
        return lsq_linear(slopes[kept], errors[kept] - errors.mean(), (-REACH, highest)).x

    fits = {name: fit(series != name) for name in dict.fromkeys(series)}
    for label, left in (
        (f"The shipped constants, {errors.size} beams", errors),
        ("Fitted again to all series", errors - slopes @ fit(series == series)),
        (
            "Each series left out of its fit",
            errors - np.einsum("ij,ij->i", slopes, [fits[s] for s in series]),
        ),
    ):
        print(f"{label:36}{scatter(np.exp(left))}")
    for name, slope, shifts in zip(names, slopes.T, np.exp(list(fits.values())).T, strict=True):
        value = CONSTANTS[name].value
        print(
            f"{name} = {value:g}: 10 % more moves capacities by {np.abs(slope).mean() * math.log(1.1):.1%}; "
            f"over the {len(fits)} fits, {value * shifts.min():.2g} to {value * shifts.max():.2g}"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("table", type=Path)
    parser.add_argument("model", nargs="?", choices=FITTED, default="fibre")
    parser.add_argument("every", nargs="?", type=int, default=1)
    parser.add_argument("--constants", nargs="+", choices=CONSTANTS, metavar="NAME")
    given = parser.parse_args()
    main(given.table, given.model, given.every, list(dict.fromkeys(given.constants or FITTED[given.model])))
