"""Why and where a beam failed."""

import numpy as np

from ....analysis.diagnosis import section_cause
from ....analysis.gauges import BOTTOM, TOP
from ....analysis.imposed.events import LET_GO, lost_joint
from ....analysis.path import DEFLECTION_LIMIT, Outcome
from ....core.law import Floats
from ....materials.section.fields import section_fields
from ....materials.section.mcft_section import MCFTSection
from ..history import Snapshot
from ..plan import Plan
from ..staging import Staging

_PAST_YIELD = 0.005
_PULLED_OUT = (
    0.01  # the strain by which a bar has slipped in its anchorage, or a crack has opened beyond its end
)


def _is_cut_short(plan: Plan, station: int, peak: Snapshot, after: Snapshot) -> bool:
    """Whether the continuing bars are at their limit, just where a good share of the steel stops unanchored."""
    contents, place = plan.contents, float(plan.mesh.stations[station])
    middle, side = (
        contents.beam.height_at(place) / 2,
        np.sign(after.strains[station, BOTTOM] - after.strains[station, TOP]),
    )
    ending = sum(
        bar.total_area
        for bar in contents.developing_bars()
        if side * (bar.depth - middle) > 0
        and any(abs(tip - place) < 0.1 * middle for tip in (bar.start, bar.end) if tip is not None)
    )
    if not ending:
        return False
    before, now = (section_fields(plan.sections[station], one.states[station]).bars for one in (peak, after))
    area = before["area_mm2"] * (side * (before["depth_mm"] - middle) > 0)
    at_limit = (
        np.maximum(before["crack_stress_MPa"], now["crack_stress_MPa"]) >= 0.98 * before["developable_MPa"]
    )
    at_limit |= np.maximum(before["strain"], now["strain"]) > _PAST_YIELD
    return bool(area @ at_limit >= 0.6 * area.sum() and ending > 0.25 * area.sum())


def cause_of(staging: Staging, outcome: Outcome[Snapshot]) -> tuple[str, str, float, int | None]:
    """The mode, its description, its place, and the station if a section is the cause."""
    plan, peak, after = staging.plan, staging.history.snapshots[outcome.peak], outcome.after
    assert after is not None
    if outcome.kind == "limit":
        usages = staging.foot_usages(after)
        foot = max(usages, key=usages.__getitem__)
        return "anchorage", "the bars pull out at the foot of the diagonal crack", foot.position, None
    rows = staging.history.rows
    if (
        lost := lost_joint([row.load for row in rows], [row.joints for row in rows], outcome.peak)
    ) is not None:
        joint = rows[outcome.peak].joints[lost]
        return "interface", LET_GO.format(joint.name), joint.position, None
    if outcome.kind == "deflection":
        node = np.abs(after.displacements[:, 1]).argmax()
        return (
            "deformation",
            f"it deflects by {DEFLECTION_LIMIT:.0%} of its span",
            float(plan.mesh.nodes[node]),
            None,
        )

    def neighbours(station: int) -> list[int]:
        x = plan.mesh.stations[station]
        near: list[int] = np.flatnonzero(
            np.abs(plan.mesh.stations - x) <= plan.contents.effective_depth(x)
        ).tolist()
        return near

    failure = section_cause(plan.sections, peak, after, neighbours)
    place = float(plan.mesh.stations[failure.place])
    sides = np.flatnonzero(plan.mesh.stations == place)
    cut_short = any(_is_cut_short(plan, int(side), peak, after) for side in sides)
    if cut_short and failure.mode not in ("anchorage", "debonding", "rupture"):
        return "anchorage", "bars end here, where they are still needed", place, failure.place
    return failure.mode, failure.description, place, failure.place


def _has_lost_steel(section: MCFTSection, flat: Floats) -> bool:
    state, bars = section.read(flat), section.tables.bars
    pulled_out = (bars["cap"] < bars["fy"]) & (state.bars["plastic_strain"] > _PULLED_OUT)
    broken = (((rows["damage"] >= 1) & (rows["area"] > 0)).any() for rows in (state.bars, state.stirrups))
    opened, crossing = (
        state.layers["strain_x"].max(),
        (state.bars["strain"] * (state.bars["area"] > 0)).max(initial=0.0),
    )
    ended = opened > _PULLED_OUT and crossing < 0.3 * opened
    return bool(pulled_out.any() or ended or any(broken))


def earlier_breaks(staging: Staging, last: int) -> list[str]:
    """A warning if steel or FRP had broken or let go by this step, and the beam carried on without it."""
    plan, history = staging.plan, staging.history

    def broken(step: int) -> list[int]:
        states = zip(plan.sections, history.snapshots[step].states, strict=True)
        return [station for station, (section, state) in enumerate(states) if _has_lost_steel(section, state)]

    if not broken(last):
        return []
    step = next(step for step in sorted(history.snapshots) if broken(step))
    load = max(abs(row.load) for row in history.rows[: step + 1]) / 1e3
    return [
        f"Reinforcement breaks or lets go near {plan.mesh.stations[broken(step)[0]]:.0f} mm, by a total load of "
        f"{load:.0f} kN. What the beam carries after that, it carries by redistribution."
    ]
