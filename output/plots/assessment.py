"""The figures of an assessment."""

from typing import Any

from matplotlib.figure import Figure

from ...studies.assessment.result import FORMATS, AssessmentResult
from ..given import beam_rows
from . import beam
from .style import INK, RED


def ratings(result: AssessmentResult) -> Figure:
    """Each placement's rating against where the first axle stands, and against where the beam fails."""
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    axes, failing = figure.subplots(1, 2, sharey=True)
    axes.set(xlabel="First axle, mm", ylabel="Rating factor")
    failing.set(xlabel="Fails at, mm")
    found = [row for row in result.positions if row["rating_factor"] is not None]
    for panel, column in ((axes, "position_mm"), (failing, "failure_location_mm")):
        for mode in sorted({row["failure_mode"] for row in found}):
            rows = [row for row in found if row["failure_mode"] == mode]
            marker = "s" if mode.startswith("shear") else "o"
            points = ([row[name] for row in rows] for name in (column, "rating_factor"))
            panel.plot(*points, marker, markersize=4, label=mode)
        worst = result.governing[column], result.governing["rating_factor"]
        panel.plot(*worst, "o", markersize=12, color=RED, markerfacecolor="none", label="governing")
        panel.axhline(1, color=INK, linewidth=0.8, linestyle="--")
        for x in result.beam.supported:
            panel.axvline(x, color="#ccd3db", linewidth=0.8, zorder=0)
        panel.locator_params(axis="x", nbins=5)
        panel.spines[["top", "right"]].set_visible(False)
    highest = max(row["rating_factor"] for row in found)
    axes.set_ylim(0, 1.08 * max(min(highest, 4 * (result.rating_factor or highest)), 1))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    return figure


def figures(result: AssessmentResult) -> dict[str, Figure]:
    moved = result.governing_position_mm is not None
    return {**({"ratings": ratings(result)} if moved else {}), **beam.figures(result.analysis)}


def page_data(result: AssessmentResult) -> dict[str, Any]:
    safety, concrete, row = result.safety, result.beam.concrete, result.governing
    sets = [safety.strengths, *[safety.means] * (safety.safety_format == "ecov")]
    steel = [*result.beam.bars, *result.beam.stirrups]
    return {
        **beam.page_data(result.analysis),
        "given": list(beam_rows(result.beam, result.schedule)),
        "format_name": FORMATS[safety.safety_format],
        "strengths": [
            (own.name, own.of(concrete).fc, sorted({own.steel * one.fy for one in steel})) for own in sets
        ],
        "row": row,
    }
