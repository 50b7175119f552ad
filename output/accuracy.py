"""Predictions against tests: the statistics of test/predicted, by model and by family of beams."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.law import Floats
from ..models.specimens.specimen import Specimen
from ..structures.beam.regions import SHORT_SPAN

UNSAFE = 0.75


class Score(NamedTuple):
    """Of test/predicted. A figure that too few beams give is None."""

    model: str
    family: str
    beams: int
    unanswered: int
    mean: float | None
    cov: float | None
    fifth_percentile: float | None
    lowest: float | None
    lowest_id: str
    unsafe: int


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False)
class Accuracy:
    """Shears are in kN. A prediction is NaN where a model gave no answer."""

    title: str
    ids: Sequence[str]
    specimens: Sequence[Specimen]
    tested: Floats
    ours: Mapping[str, Floats]
    theirs: Mapping[str, Floats]
    """Other programs' predictions, which came with the table."""
    notes: Sequence[str] = ()

    @property
    def ratios(self) -> dict[str, Floats]:
        return {name: self.tested / shear for name, shear in {**self.ours, **self.theirs}.items()}

    def variables(self) -> dict[str, Floats]:
        """What a trend is looked for against, by its label."""
        rows = [(s.d_mm, s.a_d, 100 * s.rho_l, s.fc_MPa, s.rho_v * (s.fyv_MPa or 0)) for s in self.specimens]
        labels = ("Depth d, mm", "a/d", "Main steel, %", "fc, MPa", "Stirrups' ratio times fy, MPa")
        return dict(zip(labels, np.array(rows).T, strict=True))

    @property
    def has_stirrups(self) -> NDArray[np.bool_]:
        return np.array([specimen.rho_v > 0 for specimen in self.specimens])

    def families(self) -> dict[str, NDArray[np.bool_]]:
        """Those that hold some of the beams but not all, after `all`."""
        has_stirrups = self.has_stirrups
        short = np.array([specimen.a_d < SHORT_SPAN for specimen in self.specimens])
        groups = {
            "without stirrups": ~has_stirrups,
            "with stirrups": has_stirrups,
            f"a/d under {SHORT_SPAN:g}": short,
            f"a/d from {SHORT_SPAN:g}": ~short,
        }
        return {
            "all": np.ones_like(has_stirrups),
            **{n: g for n, g in groups.items() if g.any() and not g.all()},
        }

    def scores(self) -> Iterator[Score]:
        for family, members in self.families().items():
            for model, ratio in self.ratios.items():
                answered = np.flatnonzero(members & np.isfinite(ratio))
                values, count = ratio[answered], answered.size
                yield Score(
                    model=model,
                    family=family,
                    beams=count,
                    unanswered=int(members.sum()) - count,
                    mean=float(values.mean()) if count else None,
                    cov=float(values.std(ddof=1) / values.mean()) if count > 1 else None,
                    fifth_percentile=float(np.percentile(values, 5)) if count >= 20 else None,
                    lowest=float(values.min()) if count else None,
                    lowest_id=self.ids[answered[values.argmin()]] if count else "",
                    unsafe=int((values < UNSAFE).sum()),
                )

    def quarters(self, model: str) -> dict[str, list[float]]:
        """The mean ratio in each quarter of the answered beams, from the lowest value of a variable up.

        A variable that half of them share at its least or its most, as beams without stirrups do, has no quarters.
        """
        ratio = self.ratios[model]
        answered = np.isfinite(ratio)
        return {
            label: [
                float(quarter.mean())
                for quarter in np.array_split(ratio[answered][values[answered].argsort(kind="stable")], 4)
            ]
            for label, values in self.variables().items()
            if answered.sum() >= 8 and np.diff(np.percentile(values[answered], [0, 50, 100])).all()
        }

    def table(self) -> list[list[str]]:
        """The scores as text, under their headings."""

        def shown(value: float | None, form: str) -> str:
            return "-" if value is None else format(value, form).replace("%", " %")

        heads = ["Family", "Model", "Beams", "No answer", "Mean", "CoV", "5th percentile", f"Under {UNSAFE}"]
        return [[*heads, "Lowest"]] + [
            [
                *(s.family, s.model, str(s.beams), str(s.unanswered)),
                *(shown(s.mean, ".2f"), shown(s.cov, ".1%"), shown(s.fifth_percentile, ".2f")),
                *(str(s.unsafe), f"{shown(s.lowest, '.2f')} {s.lowest_id}".strip()),
            ]
            for s in self.scores()
        ]
