"""Run each pattern of loads on the live membrane."""

import math
from typing import NamedTuple

import numpy as np

from ...analysis.gauges import Gauges
from ...analysis.history import History
from ...analysis.imposed.joint import JointState
from ...analysis.path import DEFLECTION_LIMIT, Limits, Outcome, Path
from ...analysis.solver import Solver
from ...analysis.stepping.freedoms import Freedoms
from ...analysis.stepping.secant import PATTERN_SIZE, PEAK_RULE, TOLERANCE, SecantStepping
from ...core.law import Floats
from ...core.progress import Progress
from ...plugin.abi.host import stock as ops
from ...plugin.objects.bulk import Nodes
from .fields import Snapshot
from .layout import Layout, LoadPattern
from .structure import Structure


class Step(NamedTuple):
    stage: str
    forces: Floats
    """The loads. The forces of props are among the reactions."""
    reactions: Floats
    state: Snapshot
    action: int
    factor: float
    """On the forces of that action."""
    joints: tuple[JointState, ...]
    props: dict[str, float]


def _describe(number: int, step: Step) -> str:
    return f"Stage '{step.stage}': step {number}, {np.hypot(*step.forces.sum(axis=0)) / 1e3:.1f} kN"


class Staging:
    def __init__(self, layout: Layout, progress: Progress | None) -> None:
        self.layout, self.structure = layout, Structure(layout)
        self.solver = Solver(1.0, system="BandSPD")
        self.history = History(self.structure.snapshot, self._summarise, _describe, progress)
        self._free = np.ones_like(self.structure.points)
        for node, axes in self.structure.held.items():
            self._free[node] = np.logical_not(axes)
        first = layout.concrete_quads[0]
        least_extent = float(np.ptp(layout.mesh.points, axis=0).min())
        self._cracking_force = first.law.concrete.cracking_stress * first.thickness * least_extent
        self.pattern, self._action = layout.actions[0], 0
        self._held = np.zeros_like(self.structure.points)

    def _summarise(self, state: Snapshot) -> Step:
        forces = self._held + self.solver.factor * self.pattern.forces * (not self.pattern.props)
        attached = self.structure.attachments
        props = {name: float(own.sum()) for name, own in attached.prop_forces().items()}
        return Step(
            self.pattern.stage,
            forces,
            self.structure.reactions(),
            state,
            self._action,
            self.solver.factor,
            attached.joint_states(),
            props,
        )

    def _size(self, forces: Floats) -> float:
        return float(np.abs(forces * self._free).sum())

    def run(self, number: int, pattern: LoadPattern) -> Outcome[Snapshot]:
        structure, history = self.structure, self.history
        structure.grow(number)
        self.pattern, self._action = pattern, number
        if not history.rows:
            history.record()
        self._held = history.rows[-1].forces
        outcome = self._follow(pattern._replace(forces=pattern.forces - self._take_away(number, pattern)))
        if outcome.kind == "reached" and pattern.props:
            self.solver.new_pattern()
            for prop in pattern.props:
                structure.attachments.lock(prop)
            history.record()
        return outcome

    def _take_away(self, number: int, pattern: LoadPattern) -> Floats:
        """Put loads in the place of the bars that corrode and the props that go. Returns all that they gave."""
        structure = self.structure
        own, whole = structure.corrode(number, self.history.latest.bar_stress)
        for name in pattern.released:
            of_springs, with_jack = structure.attachments.release(name)
            own[:, 1] += of_springs
            whole[:, 1] += with_jack
        if own.any():
            self.solver.new_pattern()
            structure.load(own)
            ops.setTime(1.0)
            ops.reactions()  # applies the pattern at that factor, which the next pattern then holds
        return whole

    def _follow(self, pattern: LoadPattern) -> Outcome[Snapshot]:
        structure, history, held = self.structure, self.history, self._held
        if not (size := self._size(pattern.forces)):
            return Outcome("reached", history.last)
        largest = max(self._size(step.forces) for step in history.rows)
        self.solver.new_pattern(PATTERN_SIZE * max(self._cracking_force, largest) / size)
        structure.load(self.solver.unit * pattern.forces)

        stepping = SecantStepping(
            self.solver,
            Freedoms.loaded(pattern.forces * self._free * structure.present[:, None], first_tag=1),
            total_load=lambda factor: max(self._size(held + factor * pattern.forces), largest),
            first_factor=max(1e-3 * self._cracking_force, 10 * TOLERANCE * largest) / size,
            strains=lambda: history.latest.strain,
            nodes=Nodes(ops.getNodeTags(), 2),
        )
        furthest = DEFLECTION_LIMIT * self.layout.span
        limits = Limits(
            rule=PEAK_RULE, deflects_too_far=lambda: np.abs(history.latest.displacements).max() > furthest
        )
        # Earlier loads count as far as they are alike.
        preload = abs(float(np.sum(held * pattern.forces) / np.sum(pattern.forces**2)))
        path = Path(stepping, Gauges(structure.law_points), history, limits, preload)
        outcome = path.follow(math.inf if pattern.to_failure else 1.0)
        if outcome.kind != "stuck" or not history.rows[-1].joints:
            return outcome
        # A jacket that has let go rattles on its cracks, and may never come to rest. The load has fallen even so.
        drop = 1 - (preload + self.solver.factor) / max(preload + history.rows[outcome.peak].factor, 1e-300)
        slips = zip(history.rows[outcome.peak].joints, structure.attachments.joint_states(), strict=False)
        if PEAK_RULE.end < drop < 1 and any(
            now.usage > 1 and now.force < 0.5 * was.force for was, now in slips
        ):
            history.record()
            return Outcome("peak", outcome.peak, history.latest, drop)
        return outcome
