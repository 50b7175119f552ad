"""The beam as a live OpenSees model."""

import itertools
from typing import NamedTuple

import numpy as np

from ...analysis.gauges import Gauges, find_points
from ...analysis.solver import Solver
from ...analysis.stepping.freedoms import Freedoms
from ...core.law import Floats
from ...plugin.abi.host import stock as ops
from ...plugin.commands.beam_column import add_element
from ...plugin.objects import instances
from .history import Snapshot
from .plan import Plan

_TOLERANCE = 4e-6  # of a typical shear capacity times the depth


class _Prop(NamedTuple):
    element: int
    node: int
    jack_force: float


class Structure:
    """Node i and element i have the tag i, counted from the left. Props take the tags after them."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.mesh, beam = plan, plan.mesh, plan.contents.beam
        for tag, x in enumerate(self.mesh.nodes.tolist()):
            ops.node(tag, x, 0.0)
        self._free = np.ones((self.mesh.nodes.size, 2))
        holding = [x for x, kind in beam.supported.items() if kind != "roller"]
        for x, kind in beam.supported.items():
            along = x in (holding if beam.axial_restraint else holding[:1])
            ops.fix(self.mesh.node_at(x), int(along), 1, int(kind == "fixed"))
            self._free[self.mesh.node_at(x)] = not along, False
        self._supported = np.flatnonzero(self._free[:, 1] == 0).tolist()
        self._add_elements()
        self.gauges = Gauges(find_points(range(len(plan.sections))))
        self._tags = itertools.count(self.mesh.nodes.size)
        self._props: dict[str, _Prop] = {}
        self.solver = Solver(_TOLERANCE * min(plan.shear_capacity * plan.depth, plan.moment_capacity))
        self.held = np.zeros((self.mesh.nodes.size, 3))
        """The nodal loads of all patterns but the newest."""
        self._pattern = np.zeros_like(self.held)
        self._updates_forced = False

    def _add_elements(self) -> None:
        ops.geomTransf("Linear", 1)
        tags: dict[int, int] = {}
        where = np.clip((self.mesh.stations - self.mesh.nodes[:-1]) / np.diff(self.mesh.nodes), 0, 1)
        weights = (self.mesh.lengths / np.diff(self.mesh.nodes)).tolist()
        for tag, section in enumerate(self.plan.sections):
            if id(section) not in tags:
                tags[id(section)] = tag
                instances.add(tag, section)
            add_element(tag, (tag, tag + 1), 1, [(tags[id(section)], where[tag], weights[tag])])

    def snapshot(self) -> Snapshot:
        """The committed state."""
        sections = self.gauges.sections
        assert sections is not None
        return Snapshot(self.displacements(), *sections.strains_and_forces(), sections.states())

    def reactions(self, snapshot: Snapshot) -> tuple[float, ...]:
        """Upward at each support: the jump in the shear, and the load on its node."""
        shears, factor = [0.0, *snapshot.forces[:, 2].tolist(), 0.0], self.solver.factor
        return tuple(
            shears[node + 1] - shears[node] - self.held.item(node, 1) - factor * self._pattern.item(node, 1)
            for node in self._supported
        )

    def loaded_freedoms(self) -> Freedoms:
        """The translations that the newest pattern loads, and that can move."""
        forces = self._pattern[:, :2] * self._free
        forces[[prop.node for prop in self._props.values()], 1] = 0
        return Freedoms.loaded(forces)

    def displacements(self) -> Floats:
        return np.array([ops.nodeDisp(tag) for tag in range(self.mesh.nodes.size)])

    def start_pattern(self, forces: Floats) -> None:
        """Hold the loads so far, and let these nodal loads grow with the load factor."""
        self.held = self.applied()
        self.solver.new_pattern()
        self._pattern = forces
        for tag in np.flatnonzero(forces.any(axis=1)).tolist():
            ops.load(tag, *forces[tag].tolist())

    def applied(self) -> Floats:
        """All nodal loads now."""
        return self.held + self.solver.factor * self._pattern

    def force_updates(self) -> None:
        """The element skips its sections while nothing moves, unless it has a load of its own."""
        if not self._updates_forced:
            self.start_pattern(np.zeros_like(self.held))
            ops.eleLoad("-range", 0, len(self.plan.sections) - 1, "-type", "-beamUniform", 0.0)
            self._updates_forced = True

    def set_stage(self, stage: float) -> None:
        self.force_updates()
        ops.setParameter("-val", float(stage), "-eleRange", 0, len(self.plan.sections) - 1, "stage")

    def lock_prop(self, name: str, x: float, jack_force: float) -> None:
        """A stiff spring, born free of force, that can take back the jack's force but no more."""
        node = self.mesh.node_at(x)
        tag = next(self._tags)
        ops.node(tag, float(self.mesh.nodes[node]), 0.0)
        ops.fix(tag, 1, 1, 1)
        section = self.plan.sections[0]
        stiffness = 10 * section.concrete.initial_modulus * section.shape.area / section.shape.bottom
        slack = (jack_force + 1e-3 * self.solver.tolerance) / stiffness
        ops.uniaxialMaterial("ElasticBilin", tag, stiffness, 0.0, slack, stiffness, stiffness, -1.0)
        ops.element("zeroLength", tag, tag, node, "-mat", tag, "-dir", 2)
        self._props[name] = _Prop(tag, node, jack_force)

    def prop_forces(self) -> dict[str, float]:
        """The upward force of each prop."""
        return {name: prop.jack_force - ops.basicForce(prop.element)[0] for name, prop in self._props.items()}

    def free_prop(self, name: str) -> Floats:
        """Put a prop's force in its place. Returns the nodal loads that will take that force away."""
        force, prop = self.prop_forces()[name], self._props.pop(name)
        upward = np.zeros_like(self.held)
        upward[prop.node, 1] = 1.0
        ops.remove("element", prop.element)
        self.start_pattern((force - prop.jack_force) * upward)
        ops.setTime(1.0)
        ops.reactions()  # applies the pattern at that factor, which the next pattern then holds
        return -force * upward
