"""Add parts to the members of a live model, under the loads that they carry."""

import dataclasses
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...core.errors import InputError, warn
from ...core.progress import Progress
from ...core.validation import checked
from ...materials.column.spatial_section import carried_state
from ...materials.section.mcft_section import MCFTSection
from ...materials.section.parts import Part
from ...materials.strengthening.addition import Addition, check_overlaps, host_of
from ...materials.strengthening.guide import guide_warnings
from ...materials.strengthening.jacket import Jacket
from ...plugin import clock, ops
from ...plugin.commands import script_analysis
from ...plugin.objects.growth import replace_laws
from ...structures.beam.contents import part_at
from ..gauges import Point
from ..path import Outcome
from ..ramp import RAMP_STEP, Ramp
from ..solver import Solver
from .domain import DomainState, Finding, check_connected, element_forces, model_size
from .log import Log
from .members import Member, members_of
from .memory import Added, remember, strengthened_elements
from .patterns import updating
from .run import Run
from .session import constraints, own_analysis

_TOLERANCE = 4e-6  # of the elements' forces
_LEAST_STRESS = 0.02  # of fc: it gives forces a scale in a model that carries nothing
_STILL = 1e200  # as the solver's unit of time, this holds every pattern where it is


def _section(point: Point) -> MCFTSection:
    assert isinstance(point.law, MCFTSection)
    return point.law


def _next_stage(points: Iterable[Point]) -> int:
    for point in points:
        section = _section(point)
        last = max(max(part.stage, part.removed or 0) for part in section.all_parts)
        if section.stage < last:
            raise InputError(
                f"element {point.element} has parts that still wait for stage {last}: set its parameter "
                "'stage' first"
            )
    return 1 + max(math.ceil(_section(point).stage) for point in points)


def _added_parts(
    section: MCFTSection, add: Sequence[Addition], stage: int, x: float, length: float
) -> dict[int, Part]:
    """By the addition's place in the list."""
    host, parts = host_of(section.all_parts, x), {}
    for i, addition in enumerate(add):
        if addition.extent[0] <= x <= addition.extent[1]:
            try:
                parts[i] = part_at(
                    addition.part(host, stage), x, addition.extent, length, section.concrete.fc
                )
            except InputError as error:
                raise InputError(f"add[{i}]: {error}") from None
    return parts


def _new_sections(
    member: Member, add: Sequence[Addition], stage: int
) -> tuple[list[tuple[Point, MCFTSection]], list[Added]]:
    """Each section of the member with its new parts, still dormant, and where each addition lies."""
    points, length, made = member.points(), float(member.nodes[-1]), dict[object, MCFTSection]()
    changes, added = (
        list[tuple[Point, MCFTSection]](),
        [Added(member, addition, stage, {}) for addition in add],
    )
    for point, x in zip(points, member.stations.tolist(), strict=True):
        start, end = member.nodes[member.elements.index(point.element) :][:2]
        margin = min(1e-3, (end - start) / 2)  # a section at a node belongs to its own element's side
        old = _section(point)
        new = _added_parts(old, add, stage, min(max(x, start + margin), end - margin), length)
        for number, i in enumerate(new, len(old.all_parts)):
            added[i].parts[len(changes)] = number
        parts = (*old.parts, *new.values())
        if (key := (id(old), parts)) not in made:
            made[key] = dataclasses.replace(old, parts=parts, stage=stage - 1)
        changes.append((point, made[key]))
    return changes, added


def _cautions(members: Sequence[Member], add: Sequence[Addition], section: MCFTSection) -> list[str]:
    """`section` is one of theirs, as it was."""
    found = []
    for i, addition in enumerate(add):
        pieces: Sequence[Any] = (
            (addition, *addition.bars, *addition.stirrups) if isinstance(addition, Jacket) else (addition,)
        )
        tips = [x for piece in pieces for x in (piece.start, piece.end) if x is not None]
        for member in members:
            if not ((addition.extent[0] <= member.stations) & (member.stations <= addition.extent[1])).any():
                raise InputError(
                    f"add[{i}] covers no section of elements {list(member.elements)}, which are "
                    f"{member.nodes[-1]:g} mm long: give start and end in mm from their first node"
                )
            found += [
                f"The added {addition.label} ends at {x:g} mm, where no section is checked: put a node there, "
                "between two -continuous ends."
                for x in tips
                if 0 < x < member.nodes[-1] and np.abs(member.nodes - x).min() > section.shape.bottom / 50
            ]
        middle = float(np.clip(members[0].nodes[-1] / 2, *addition.extent))
        found += guide_warnings(addition, section.all_parts, middle, math.ceil(section.stage) + 1)
    for name in script_analysis.recorded.intersection(section.responses()):
        found.append(
            f"Strengthening changes the layers, so remove the recorder of {name!r} and define it anew."
        )
    return found


def _tolerance(points: Sequence[Point]) -> float:
    section, units = _section(points[0]), points[0].live.units
    force = _LEAST_STRESS * section.concrete.fc * section.shape.area / units.newtons
    least = force * max(section.shape.bottom / units.millimetres, 1.0)
    return _TOLERANCE * float(max(np.abs(element_forces()).max(), least))


class _Stages(dict[int, int]):
    """The stage that each element enters."""

    share = 0.0

    def set_share(self, share: float) -> None:
        self.share = share
        for element, stage in self.items():
            ops.setParameter("-val", stage - 1 + share, "-ele", element, "stage")


def _activate(
    log: Log, solver: Solver, stages: _Stages, longest: float
) -> tuple[Outcome[DomainState], Finding | None]:
    def catch() -> Outcome[DomainState]:
        is_lost = log.gauges.is_severed(log.gauges.read()) or log.has_collapsed()
        return Outcome("deflection" if is_lost else "stuck", log.history.last, log.history.snapshot())

    log.history.record()
    outcome = Ramp(solver, log.gauges, log.history, stages.set_share).run(longest, lambda: 0.0, catch)
    return outcome, log.finding(outcome)


def _checked(elements: object, add: object) -> tuple[list[int], list[Addition]]:
    tags = checked(
        "elements", [elements] if isinstance(elements, int | np.integer) else elements, Sequence[int]
    )
    additions = checked("add", [add] if isinstance(add, Addition) else add, Sequence[Addition])
    for name, values in (("elements", tags), ("add", additions)):
        if not values:
            raise InputError(f"{name} is empty: give at least one")
    if unknown := sorted(set(tags).difference(ops.getEleTags())):
        raise InputError(f"element {unknown[0]} is not in the model: give the tags of elements")
    check_overlaps(additions)
    return list(dict.fromkeys(tags)), list(additions)


def strengthen(
    elements: int | Sequence[int], add: Addition | Sequence[Addition], *, progress: Progress | None = None
) -> Run:
    """Add parts to elements with MCFT sections, under the loads that they carry. The parts are born free of stress.

    The loads are held while any prestress is applied. The parts' own weight and mass are not added.

    Args:
        elements: Their tags. Those that follow each other in a straight line are one member.
        add: Such as `Jacket`, `Plate` or `FRP`, in N, mm and MPa whatever the script's units. Depths run from the
            top of the original section, and `start`, `end` and a tendon's profile from each member's first node.
        progress: Called with a line of text at each step, such as `print`.
    """
    model_size()
    tags, additions = _checked(elements, add)
    check_connected()
    members, stages, changes = members_of(tags), _Stages(), list[tuple[Point, MCFTSection]]()
    placed = list[Added]()
    for member in members:
        stage = _next_stage(member.points())
        stages.update(dict.fromkeys(member.elements, stage))
        sections, own = _new_sections(member, additions, stage)
        changes += sections
        placed += own
    cautions, tolerance = _cautions(members, additions, _section(changes[0][0])), _tolerance([changes[0][0]])
    added = [part for point, new in changes for part in new.parts[len(_section(point).parts) :]]
    is_stressed = any(steel.prestress for part in added for steel in (*part.bars, *part.stirrups))

    replace_laws(
        [(point.live, new, carried_state(_section(point), point.live.state, new)) for point, new in changes]
    )
    for one in placed:
        remember(one)
    with own_analysis(clock.get_step() or 0.0), updating(strengthened_elements()):
        solver = Solver(tolerance, constraints=constraints(), commands=ops)
        solver.unit = _STILL
        log = Log("strengthen", lambda: stages.share, None, progress)
        log.cautions += cautions
        log.assumptions.append("The load factor is the share of any prestress that is applied.")
        if connections := log.connect():
            solver.after_step = connections.balance
        log.assumptions.append("The loads are held. The weight and the mass of the new parts are not added.")
        run = log.run(lambda: _activate(log, solver, stages, RAMP_STEP if is_stressed else 1.0))
    if run.status != "completed":
        warn(f"The parts were not added in full. {run.verdict()}")
    return run
