"""The bars at the foot of the diagonal crack that runs toward a support or a load.

Next to a force the sections are only bent, yet its strut needs a tie. So where bars end nearby,
they must develop at the crack's foot what the cracked web at the region's edge pulls on them.
This is the check of EN 1992-1-1, 9.2.1.4, with the crack angles of the analysis.
"""

import math
from typing import NamedTuple

import numpy as np

from ...materials.section.fields import pull_of_shear
from ...structures.beam.loads import PointLoad
from .history import Snapshot
from .plan import Plan

_COTANGENT = 2.0  # of the crack where it crosses the cover
_CRACKED_PULL = 0.35  # of the shear: from there the web has cracked through
_LEAST_COTANGENT = (
    1.1  # of its struts. An anchorage is brittle, so the compression zone's shear must pull too.
)


class Foot(NamedTuple):
    position: float
    edge: int
    """The station where the clamping ends, or the last before the next force."""
    side: int
    """1 if that station lies to the right."""
    face: int
    """1 for the bottom, and -1 for the top."""
    lever: float


def _developable(plan: Plan, x: float, face: int, stage: float) -> float:
    middle = plan.contents.beam.height_at(x) / 2
    return sum(
        bar.total_area * min(bar.fy, bar.stress_cap or math.inf)
        for part in plan.contents.parts_at(x)[0]
        if part.stage <= stage < (part.removed or math.inf)
        for bar in part.bars
        if face * (bar.depth - middle) > 0
    )


def crack_feet(plan: Plan) -> list[Foot]:
    """Those where the bars can develop less than at the edge."""
    contents, beam, places = plan.contents, plan.contents.beam, plan.mesh.beside
    if not (contents.developing_bars() or any(tendon.transfer_length for tendon in beam.tendons)):
        return []
    loads = [load for stage in contents.stages for load in stage.loads if isinstance(load, PointLoad)]
    crossed = np.array([section.shear_share > 0 for section in plan.sections])
    feet, last = [], len(contents.stages)
    for x in sorted({*beam.supported, *(load.at for load in loads)}):
        for side in (-1, 1):
            ahead = np.flatnonzero(side * (places - x) > 0)[::side]
            ahead = ahead[np.cumsum(crossed[ahead]) > 0]
            ahead = ahead[np.cumsum(~crossed[ahead]) == 0]
            if not ahead.size:
                continue
            distance = np.abs(places - x)
            reach = beam.concrete.calibration.clamping_reach * beam.height_at(places[ahead[0]])
            edge = int(ahead[np.abs(distance[ahead] - reach).argmin()])
            depth = contents.effective_depth(places[edge])
            if distance[edge] > 1.5 * depth:
                continue
            cover = np.clip(beam.height_at(places[ahead[0]]) - depth, 0.05 * depth, 0.2 * depth)
            position = x + side * float(min(beam.half_bearing(x) + _COTANGENT * cover, distance[edge]))
            feet += [
                Foot(position, edge, side, face, beam.concrete.calibration.lever_arm * depth)
                for face in (1, -1)
                if _developable(plan, position, face, last)
                < 0.99 * _developable(plan, places[edge], face, last)
            ]
    return feet


def foot_usage(plan: Plan, foot: Foot, snapshot: Snapshot, stage: int) -> float:
    """The pull on the bars over what they develop."""
    _, moment, shear = snapshot.forces[foot.edge]
    section = plan.sections[foot.edge]
    pull = pull_of_shear(section.tables, section.read(snapshot.states[foot.edge])) / section.shear_share
    if shear * foot.side * foot.face <= 0 or pull <= 0:  # the crack runs to the other face, or there is none
        return 0.0
    at_foot = moment + shear * (foot.position - plan.mesh.stations[foot.edge])
    # The moment's share comes in as the cracks do, since uncracked concrete needs no bars.
    cracked = min(pull / abs(_CRACKED_PULL * shear), 1.0)
    demand = (
        max(pull, 0.5 * _LEAST_COTANGENT * abs(shear) * cracked) + foot.face * at_foot / foot.lever * cracked
    )
    least = 0.01 * section.concrete.cracking_stress * section.shape.area
    return float(demand / max(_developable(plan, foot.position, foot.face, stage), least))
