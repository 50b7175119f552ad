"""What is kept of each step of a script's analysis, and the result that is made of it."""

import warnings
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ...core.errors import RheoshearWarning
from ...core.law import Floats
from ...core.progress import Progress
from ...plugin.abi.host import stock as ops
from ...plugin.commands.units import get_units
from ...plugin.guards.unserved import findings
from ...plugin.recorder.domain_mesh import DomainMesh
from ..gauges import DisplacementGauge, Gauges
from ..history import History
from ..imposed.connections import Connections
from ..imposed.events import LET_GO, balance_warnings, first_slip, lost_joint
from ..imposed.joint import JointState
from ..job import INTERRUPTED, run_job, versions
from ..path import DEFLECTION_LIMIT, Outcome
from ..result import Failure, Frame, StageResult
from . import memory
from .domain import Domain, DomainState, Finding, Nodes, all_points, model_size
from .run import Run

_MOST_SNAPSHOTS, _MOST_FRAMES = 20, 8


class Row(NamedTuple):
    time: float
    factor: float
    displacement: float
    """Of the control, as read when the row was made."""
    translations: Floats
    reactions: Floats
    joints: tuple[JointState, ...]


class _Frames:
    """Meshes at evenly spread steps, and at the first step past the highest load."""

    def __init__(self, *, timed: bool) -> None:
        self._timed = timed
        self._mesh, self._stride = DomainMesh(), 4  # a frame costs as much as a step or two
        self._spread: dict[int, Frame] = {}
        self._past_peak: dict[int, Frame] = {}
        self._highest, self._is_rising = 0.0, False

    def _draw(self, step: int) -> Frame:
        with warnings.catch_warnings():  # nobody has asked for a picture yet
            warnings.filterwarnings("ignore", "ParaView", RheoshearWarning)
            return self._spread.get(step) or self._mesh.frame(ops.getTime() if self._timed else float(step))

    def offer(self, step: int, load: float) -> None:
        if step % self._stride == 0:
            self._spread[step] = self._draw(step)
            if len(self._spread) > _MOST_FRAMES:
                self._stride *= 2
                self._spread = {i: frame for i, frame in self._spread.items() if i % self._stride == 0}
        if self._timed:
            return
        if load > self._highest:
            self._highest, self._is_rising = load, True
        elif self._is_rising and load < 0.99 * self._highest:
            self._past_peak, self._is_rising = {step: self._draw(step)}, False

    def ending_at(self, step: int) -> tuple[Frame, ...]:
        frames = {**self._spread, **self._past_peak, step: self._draw(step)}
        return tuple(frames[i] for i in sorted(frames))


class Log:
    """`control` is the freedom that the curve shows, or None for that which moves most."""

    def __init__(
        self,
        name: str,
        factor: Callable[[], float],
        control: tuple[int, int] | None,
        progress: Progress | None,
        *,
        timed: bool = False,
    ) -> None:
        self.name, self.control, self._factor, self._timed = name, control, factor, timed
        self.size, self.nodes, self.points = model_size(), Nodes(), all_points()
        self.gauges = Gauges(self.points)
        self.domain = Domain(self.gauges)
        self.history = History(
            lambda: self.domain.state(factor()), self._row, self._describe, progress, _MOST_SNAPSHOTS
        )
        self.assumptions: list[str] = []
        self.cautions: list[str] = []
        self.direction: Floats = np.array([0.0, -1.0, 0.0])
        """Of the loads."""
        self.is_bounded = bool(np.ptp(np.reshape(ops.nodeBounds(), (2, 3)), axis=0).any())
        """Whether a movement of a tenth of the size is a failure. Springs at one place have no size."""
        self._origin = self.nodes.translations()
        self._frames = _Frames(timed=timed)
        self.connections: Connections | None = None

    def connect(self) -> Connections | None:
        """From now on, watch the joints and the sheets that `strengthen` added."""
        self.connections = memory.connections(self.gauges)
        return self.connections

    def usage(self) -> float:
        return self.connections.usage if self.connections else 0.0

    def _events(self, step: int) -> list[str]:
        """Of the joints and the sheets, up to this step."""
        if self.connections is None:
            return []
        rows = self.history.rows[: step + 1]
        word, levels = (
            ("time", [row.time for row in rows])
            if self._timed
            else ("load factor", [row.factor for row in rows])
        )
        found = [
            f"The joint of {joint.name!r} slides in element {joint.element_at(event.joint.position)} from a {word} of "
            f"{event.load:.4g}, and has slipped {rows[-1].joints[number].slip:.2f} mm in the end."
            for number, joint in enumerate(self.connections.joints)
            if (event := first_slip(levels, [row.joints for row in rows], number))
        ]
        found += [
            f"{sheet.name!r} peels off from its end in element {sheet.fibres.points[sheet.peeled_at].element}."
            for sheet in self.connections.sheets
            if sheet.peeled_at is not None
        ]
        return found + balance_warnings([rows[-1].joints])

    def size_along(self, place: tuple[int, int]) -> float:
        """What a displacement of this freedom is measured against: 1 for a rotation."""
        return 1.0 if self._is_rotation(place) else self.size

    @staticmethod
    def _is_rotation(place: tuple[int, int]) -> bool:
        return place[1] > len(ops.nodeCoord(place[0]))

    def gauge_displacement(self, place: tuple[int, int]) -> None:
        """Watch this freedom too. It shows a mechanism that none of our laws takes part in."""
        self.gauges = Gauges(self.points, DisplacementGauge(*place, self.size_along(place)))
        self.domain = Domain(self.gauges)

    def _row(self, state: DomainState) -> Row:
        self._frames.offer(len(self.history.rows), abs(state.factor))
        moved = self.nodes.translations()
        shown = ops.nodeDisp(*self.control) if self.control else moved.flat[np.abs(moved).argmax()]
        return Row(
            ops.getTime(),
            state.factor,
            shown,
            moved.astype(np.float32),
            self.nodes.reactions(),
            self.connections.states if self.connections else (),
        )

    def _describe(self, step: int, row: Row) -> str:
        level = f"time {row.time:.6g}" if self._timed else f"load factor {row.factor:.4g}"
        return f"{self.name}: step {step}, {level}, displacement {row.displacement:.4g}"

    def has_collapsed(self) -> bool:
        """Whether the committed state is past what small displacements and the sections' laws can describe."""
        moved = self.nodes.translations()
        too_far = np.abs(moved - self._origin).max() > DEFLECTION_LIMIT * self.size
        if self.control and self._is_rotation(self.control):
            too_far |= abs(ops.nodeDisp(*self.control) - self.history.rows[0].displacement) > DEFLECTION_LIMIT
        return bool(self.is_bounded and too_far) or self.domain.has_lost_a_member(self.nodes, moved)

    def finding(self, outcome: Outcome[DomainState]) -> Finding | None:
        """The cause of a path's failure, if it failed."""
        if outcome.status != "failed":
            return None
        assert outcome.after is not None
        rows = self.history.rows
        lost = lost_joint([row.factor for row in rows], [row.joints for row in rows], outcome.peak)
        if self.connections and lost is not None:
            joint, state = self.connections.joints[lost], rows[outcome.peak].joints[lost]
            return Finding("interface", LET_GO.format(joint.name), joint.element_at(state.position))
        peak, last = self.history.snapshots[outcome.peak], self.history.snapshot()
        fell = abs(last.factor) < abs(peak.factor) or last.factor * peak.factor < 0
        return self.domain.cause(peak, outcome.after, last, self.direction, fell=fell)

    def _curve(self) -> tuple[dict[str, Floats], tuple[int, int]]:
        rows = self.history.rows
        time, factor, displacement, translations, reactions = map(
            np.array, zip(*(row[:5] for row in rows), strict=True)
        )
        control = self.control
        if control is None:
            reach = np.abs(translations - translations[0]).max(axis=0)
            node, axis = np.unravel_index(np.argmax(reach >= (1 - 1e-6) * reach.max()), reach.shape)
            control, displacement = (self.nodes.tags[node], int(axis) + 1), translations[:, node, axis]
        columns = {"time": time} if self._timed else {}
        columns |= {"factor": factor, "displacement": displacement.astype(float)}
        if not self._is_rotation(control):
            columns["reaction"] = 0.0 - reactions[:, control[1] - 1]
        if self.connections and self.connections.joints:
            columns["joint_slip_mm"] = np.array(
                [max((j.slip for j in row.joints), default=0.0) for row in rows]
            )
        return {"step": np.arange(len(rows)), **columns}, control

    def result(self, outcome: Outcome[DomainState], finding: Finding | None, *cautions: str) -> Run:
        history, step = self.history, outcome.step(self.history)
        (curve, control), row = self._curve(), history.rows[step]
        units = self.points[0].live.units if self.points else get_units()
        stage = StageResult(
            name=self.name,
            load_kN=float(np.linalg.norm(row.reactions)) * units.newtons / 1e3,
            max_deflection_mm=float(np.linalg.norm(row.translations, axis=1).max()) * units.millimetres,
            step=step,
        )
        laws: Iterable[str] = (
            text for law in dict.fromkeys(p.law for p in self.points) for text in law.warnings()
        )
        return Run(
            title="",
            status=outcome.status,
            failure=finding and Failure(mode=finding.mode, stage=self.name, description=finding.description),
            stages=(stage,),
            curve=curve,
            assumptions=(
                f"The displacement is that of node {control[0]}, dof {control[1]}.",
                *self.assumptions,
            ),
            warnings=tuple(
                dict.fromkeys(
                    (*laws, *outcome.warnings(), *self.cautions, *findings(), *self._events(step), *cautions)
                )
            ),
            versions=versions(),
            peak_factor=None
            if outcome.status == "not_converged"
            else float(curve["factor"][np.abs(curve["factor"]).argmax()]),
            peak_step=step,
            failure_element=finding.element if finding else None,
            force_unit=units.force,
            length_unit=units.length,
            _frames=self._frames.ending_at(history.last),
        )

    def run(self, work: Callable[[], tuple[Outcome[DomainState], Finding | None]]) -> Run:
        """The result of `work`, which records its steps here. Ctrl-C keeps those that were finished."""

        def finish() -> Run:
            try:
                return self.result(*work())
            finally:
                self.gauges.stabilise()

        def so_far() -> Run | None:
            return self.result(Outcome("stuck"), None, INTERRUPTED) if self.history.rows else None

        return run_job(finish, so_far)
