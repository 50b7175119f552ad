"""What is kept of each step of a beam's analysis."""

import dataclasses
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from ...analysis.imposed.joint import JointState
from ...core.law import Floats
from ...materials.section.tables import HEAD_STATE

MOST_SNAPSHOTS = 60  # besides the ends of stages and the steps around the peak
_USAGES = slice(first := (HEAD_STATE.names or ()).index("cracking"), first + 2)


@dataclasses.dataclass(frozen=True, eq=False)
class Snapshot:
    """The whole state at one step."""

    displacements: Floats
    strains: Floats
    forces: Floats
    states: tuple[Floats, ...]


@dataclasses.dataclass(frozen=True, eq=False)
class Row:
    stage: str
    load: float
    deflection: float
    shear: float
    moment: float
    cracking: float
    yielding: float
    """The largest strain of the concrete over that of cracking, and of the steel over that of yield."""
    time: float = 0.0
    """Since the first stage, s."""
    joints: tuple[JointState, ...] = ()
    factor: float = 0.0
    """On the loads of its stage."""
    reactions: tuple[float, ...] = ()
    """Upward, at each support from the left, N."""


def summarise(snapshot: Snapshot, stage: str, load: float, **more: Any) -> Row:
    moved, (_, moment, shear) = snapshot.displacements[:, 1], np.abs(snapshot.forces).max(axis=0).tolist()
    deflection = 0.0 - float(moved[np.abs(moved).argmax()])
    cracking, yielding = np.array([state[_USAGES] for state in snapshot.states]).max(axis=0).tolist()
    return Row(stage, load, deflection, shear, moment, cracking, yielding, **more)


def load_at_first(rows: Sequence[Row], usage: Literal["cracking", "yielding"]) -> float | None:
    """The total load in kN at which this usage first reaches 1, if it does."""
    usages: list[float] = [getattr(row, usage) for row in rows]
    step = next((i for i, value in enumerate(usages) if value >= 1), None)
    if not step:
        return None
    before, after = rows[step - 1], rows[step]
    # Past the limit the strain grows faster, so the step before gives the better slope.
    change = usages[step] - usages[step - 1]
    if step > 1 and rows[step - 2].stage == after.stage and (last := before.load - rows[step - 2].load):
        expected = (usages[step - 1] - usages[step - 2]) * (after.load - before.load) / last
        change = min(change, max(expected, 1 - usages[step - 1]))
    return (before.load + (after.load - before.load) * (1 - usages[step - 1]) / change) / 1e3


def describe(step: int, row: Row) -> str:
    return f"{row.stage}: step {step}, {row.load / 1e3:.1f} kN, {row.deflection:.2f} mm"
