"""Run the actions of each stage on the live model."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...analysis.history import History
from ...analysis.imposed.ageing import Ageing, Exposure, time_steps
from ...analysis.imposed.fibres import Fibres
from ...analysis.path import DEFLECTION_LIMIT, Limits, Outcome, Path
from ...analysis.ramp import RAMP_STEP, Ramp
from ...analysis.stepping.newton import NewtonStepping
from ...core.law import Floats
from ...core.progress import Progress
from ...structures.actions import (
    Action,
    ActivateParts,
    ApplyLoads,
    ApplyWeight,
    LoadToFailure,
    PassTime,
    ReleaseProps,
    SetProps,
    Unload,
    actions_of,
)
from ...structures.beam.loads import Load, PointLoad, resultant, scaled
from ...structures.beam.stages import Prop, Stage
from .anchorage import Foot, crack_feet, foot_usage
from .history import MOST_SNAPSHOTS, Row, Snapshot, describe, summarise
from .joints import connections_of
from .plan import Plan
from .structure import Structure

REACHED = Outcome[Snapshot]("reached")


class Staging:
    def __init__(self, plan: Plan, progress: Progress | None) -> None:
        self.plan, self.contents = plan, plan.contents
        self.structure = Structure(plan)
        self.stage = plan.contents.stages[0].name
        self._total_load: Callable[[], float] = lambda: 0.0
        self._factor: Callable[[], float] = lambda: 0.0
        self.ageing: Ageing | None = None
        self.stopped_in_time = False
        self.connections = connections_of(plan, self.structure.gauges)
        if self.connections:
            self.structure.solver.after_step = self.connections.balance
        self.history = History(
            self.structure.snapshot,
            self._summarise,
            describe,
            progress,
            MOST_SNAPSHOTS,
        )
        self.history.record()
        self._feet = crack_feet(plan)
        self._number = 0
        self._actions = actions_of(plan.contents.stages)
        self._ramping: Ramp[Snapshot] | None = None

    @property
    def ramp_share(self) -> float | None:
        """How far the stressing or the corrosion had come, if it could not be finished."""
        return self._ramping.done if self._ramping else None

    def _summarise(self, snapshot: Snapshot) -> Row:
        return summarise(
            snapshot,
            self.stage,
            self._total_load(),
            factor=self._factor(),
            reactions=self.structure.reactions(snapshot),
            time=self.ageing.time if self.ageing else 0.0,
            joints=self.connections.states if self.connections else (),
        )

    def foot_usages(self, snapshot: Snapshot) -> dict[Foot, float]:
        return {foot: foot_usage(self.plan, foot, snapshot, self._number) for foot in self._feet}

    def run(self, number: int, stage: Stage) -> Outcome[Snapshot]:
        """Stage `number`, counted from 1, until it ends or something stops it."""
        self.stage, self._factor = stage.name, lambda: 0.0
        for action in self._actions:
            if action.number == number and (outcome := self._perform(action)).kind != "reached":
                return outcome
        if self.history.rows[-1].stage != stage.name or self.history.last == 0:
            self.history.record()  # every stage has a step, even one in which nothing moves
        return REACHED

    def _perform(self, action: Action[Load]) -> Outcome[Snapshot]:
        match action:
            case ApplyWeight(cast_in=0) if self.contents.beam.tendons:
                return REACHED  # the beam takes up its weight as it is stressed
            case ApplyWeight():
                return self._load(self.contents.weight(action.cast_in))
            case Unload():
                return self._load(action.loads)
            case ApplyLoads():
                return self._load_stage(action.loads, 1.0, 1.0)
            case SetProps():
                return self._set_props(action.props)
            case ActivateParts():
                return self._activate(action.number)
            case ReleaseProps():
                forces = np.sum([self.structure.free_prop(name) for name in action.names], axis=0)
                return self._follow(forces, 0.0, 1.0)
            case LoadToFailure():
                return self._load_stage(action.loads, self.plan.failure_factor, math.inf)
            case PassTime():
                return self._pass_time(action.duration)

    def _load_stage(self, loads: Sequence[Load], scale: float, target: float) -> Outcome[Snapshot]:
        self._factor = lambda: scale * self.structure.solver.factor
        outcome = self._load(scaled(loads, scale), target=target)
        self._factor = lambda: scale
        return outcome

    def _set_props(self, props: Sequence[Prop]) -> Outcome[Snapshot]:
        outcome = self._load([PointLoad(at=prop.at, force=-prop.force) for prop in props], counted=False)
        if outcome.kind == "reached":
            for prop in props:
                self.structure.lock_prop(prop.name, prop.at, prop.force)
        return outcome

    def _activate(self, number: int) -> Outcome[Snapshot]:
        self._number = number
        parts = [part for section in dict.fromkeys(self.plan.sections) for part in section.parts]
        weight = self.contents.weight(0) if number == 1 and self.contents.beam.tendons else []
        added = [part for part in parts if part.stage == number]
        stressed = any(steel.prestress for part in added for steel in (*part.bars, *part.stirrups))
        if stressed or any(part.removed == number for part in parts):
            return self._ramp(number, weight, RAMP_STEP * min(self.contents.options.step, 1))
        return self._ramp(number, weight, 1.0) if added else REACHED

    def _start(self, forces: Floats, total: float) -> None:
        before = self.history.rows[-1].load
        self.structure.start_pattern(forces)
        self._total_load = lambda: before + total * self.structure.solver.factor

    def _total(self, loads: Sequence[Load]) -> float:
        return sum(resultant(load, self.contents.beam.length) for load in loads)

    def _load(self, loads: Sequence[Load], *, target: float = 1.0, counted: bool = True) -> Outcome[Snapshot]:
        return self._follow(self.plan.mesh.nodal_loads(loads), self._total(loads) if counted else 0.0, target)

    def _follow(self, forces: Floats, total: float, target: float) -> Outcome[Snapshot]:
        if not forces[:, :2].any():
            return REACHED
        self._start(forces, total)
        direction = int(
            forces[:, 1].any()
        )  # an axial force does not fall when the beam fails under loads across it
        preload = float(np.abs(self.structure.held[:, direction]).sum() / np.abs(forces[:, direction]).sum())
        capacity = 1.0 if target == math.inf else min(self._rough_capacity(forces), 3.0)
        return self._path(self._stepping(capacity), preload).follow(target)

    def _stepping(self, capacity: float) -> NewtonStepping:
        structure, fineness = self.structure, self.contents.options.step
        freedoms = structure.loaded_freedoms()
        return NewtonStepping(
            structure.solver,
            structure.gauges,
            freedoms,
            capacity,
            fineness=fineness,
            usage=self._usage(),
            caution=self.connections.caution if self.connections else lambda: 1.0,
        )

    def _path(self, stepping: NewtonStepping, preload: float) -> Path[Snapshot]:
        furthest = DEFLECTION_LIMIT * max(self.contents.beam.spans)
        limits = Limits(
            deflects_too_far=lambda: abs(self.history.rows[-1].deflection) > furthest, usage=self._usage
        )
        return Path(stepping, self.structure.gauges, self.history, limits, preload)

    def _rough_capacity(self, forces: Floats) -> float:
        """As if the loads were spread over the longest span, simply supported."""
        plan, span = self.plan, max(self.contents.beam.spans)
        across = min(2 * plan.shear_capacity, 6 * plan.moment_capacity / span)
        return float(
            1 / (np.abs(forces[:, 1]).sum() / across + np.abs(forces[:, 0]).sum() / 2 / plan.axial_capacity)
        )

    def _usage(self) -> float:
        snapshot = self.history.latest
        return max(
            (self.connections.usage if self.connections else 0.0, *self.foot_usages(snapshot).values())
        )

    def _ramp(self, number: int, weight: Sequence[Load], longest: float) -> Outcome[Snapshot]:
        """Bring in the stage's parts, stress its tendons and corrode its steel, under the loads held."""
        self.structure.set_stage(number - 1)
        return self._change(lambda share: self.structure.set_stage(number - 1 + share), weight, longest)

    def _pass_time(self, duration: float) -> Outcome[Snapshot]:
        beam, outcome = self.contents.beam, REACHED
        self.structure.force_updates()
        if self.ageing is None:
            exposure = Exposure(beam.age, beam.humidity, beam.cement)
            self.ageing = Ageing(Fibres(self.structure.gauges.section_points), exposure)
        ageing = self.ageing

        def impose(set_share: Callable[[float], None]) -> bool:
            nonlocal outcome
            outcome = self._change(set_share, [], ageing.longest_share)
            return outcome.kind == "reached"

        for step in time_steps(duration, self.contents.options.step).tolist():
            if not self.ageing.step(step, impose):
                self._ramping, self.stopped_in_time = None, True
                break
        return outcome

    def _change(
        self, set_share: Callable[[float], None], weight: Sequence[Load], longest: float
    ) -> Outcome[Snapshot]:
        """Change the sections under the loads held, while this weight comes on."""
        structure, forces, total = self.structure, self.plan.mesh.nodal_loads(weight), self._total(weight)
        self._start(forces, total)

        def catch() -> Outcome[Snapshot]:
            if (outcome := self._catch()).kind == "reached":
                self._start(forces, total)
            return outcome

        self._ramping = Ramp(
            structure.solver,
            structure.gauges,
            self.history,
            set_share,
        )
        if (outcome := self._ramping.run(longest, self._usage, catch)).kind == "reached":
            self._ramping = None
        return outcome

    def _catch(self) -> Outcome[Snapshot]:
        """The beam is running away under the loads it holds. Let them fall, to see what it still carries."""
        moved = (self.structure.displacements() - self.history.latest.displacements)[:, :2]
        self._start(self.structure.applied(), self.history.rows[-1].load)
        stepping = self._stepping(1.0)
        loaded = np.array(
            [moved[node, freedom - 1] for node, freedom in self.structure.loaded_freedoms().places]
        )
        if not stepping.catch(loaded, float(np.abs(moved).max())):
            return Outcome("stuck", self.history.last)
        return self._path(stepping, 1.0).follow(0.0)
