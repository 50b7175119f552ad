"""What an assessment found."""

import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from ...analysis.result import Frame, Result
from ...models.beam.results.result import BeamResult
from ...structures.beam.description import Beam
from ...structures.beam.stages import Stage
from .safety import Safety

FORMATS = {
    "ecov": "ECOV",
    "partial_factors": "partial factors",
    "global_factor": "the global resistance factor",
    "none": "no safety format",
}
_FACTORS = ("gamma_R", "gamma_Rd", "resistance_cov", "resistance", "mean_resistance", "held_share", "divisor")


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AssessmentResult(Result):
    """Its stages, curve and failure are those of `analysis`. The status `failed` says that a rating was found."""

    kind: ClassVar = "assessment"

    rating_factor: float | None
    """The multiple of the last stage's factored loads that the design resistance allows. 1 is just enough."""
    governing_position_mm: float | None
    """Of the first axle. None without a vehicle."""
    governing: Mapping[str, Any]
    """The row of `positions` that gives the rating."""
    positions: tuple[Mapping[str, Any], ...]
    """A row for each placement that was analysed. Those that are not `final` are estimates."""
    analysis: BeamResult
    """The governing one, with the strengths and the loads of the safety format."""
    beam: Beam
    schedule: tuple[Stage, ...]
    safety: Safety
    """These three as they were given."""

    @property
    def outside(self) -> tuple[str, ...]:
        """How the beam differs from the tested ones."""
        return self.analysis.scatter.outside if self.analysis.scatter else ()

    @property
    def unanswered(self) -> int:
        """The number of placements without a rating."""
        return sum(row["rating_factor"] is None for row in self.positions)

    def headline(self) -> dict[str, Any]:
        return {
            "rating_factor": self.rating_factor,
            "governing_position_mm": self.governing_position_mm,
            "governing_direction": self.governing["direction"],
            "safety_format": self.safety.safety_format,
            **{name: self.governing[name] for name in _FACTORS},
            "placements": len(self.positions),
            "placements_without_answer": self.unanswered,
            **self.analysis.headline(),
        }

    def frames(self) -> Iterator[Frame]:
        return self.analysis.frames()

    def verdict(self) -> str:
        if self.rating_factor is None:
            return "No answer: the analyses stopped without finding a failure, so there is no rating."
        row, name = self.governing, self.schedule[-1].name
        failure = f"{row['failure_mode']}, {row['failure_location_mm']:.0f} mm from the left end"
        how = self.failure.description if self.failure and self.failure.mode == row["failure_mode"] else ""
        said = [f"Outside the tested range: {'; '.join(self.outside)}."] * bool(self.outside)
        if self.safety.safety_format == "none":
            said.append("No safety format is applied, so this is no design resistance.")
        if not self.rating_factor:
            held = f"the beam has no resistance left for stage '{name}' ({failure})"
            return " ".join([*said, f"The rating factor is 0: under its other factored loads {held}."])
        by = "" if self.safety.safety_format == "none" else f" by {FORMATS[self.safety.safety_format]}"
        enough = "enough" if self.rating_factor >= 1 else "not enough"
        shown = int(100 * self.rating_factor) / 100  # never rounded up to 1
        said.append(f"The rating factor of stage '{name}' is {shown:.2f}{by}, which is {enough}.")
        if self.governing_position_mm is not None:
            failure += (
                f", with the first axle at {self.governing_position_mm:.0f} mm, heading {row['direction']}"
            )
        said.append(f"It is governed by {failure}{': ' * bool(how)}{how}.")
        if self.unanswered:
            said.append(
                f"{self.unanswered} of {len(self.positions)} placements gave no answer, and may rate lower."
            )
        return " ".join(said)
