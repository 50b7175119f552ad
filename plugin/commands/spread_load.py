"""The clamping that a uniform `eleLoad` gives the sections of an `MCFTBeamColumn`.

It depends on the load over the shear, which only the analysis finds. So it is set before each step, from the
forces of the last. It is written into the sections' parameters, which no two sections of the element share.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...core.law import Record
from ...materials.section.mcft_section import MCFTSection
from ...structures.member import SpreadClamping, Stations
from ..abi.host import stock
from ..objects import definitions, memory
from ..objects.definitions import Definition
from ..objects.instances import LivePoint, live_points


class _Section(NamedTuple):
    definition: Definition
    users: int
    head: Record

    @classmethod
    def at(cls, point: LivePoint) -> "_Section":
        definition = definitions.of_object(point._this)
        assert isinstance(definition.law, MCFTSection)
        head = memory.record(int(definition.native["parameters"]), definition.law.tables.head.dtype)
        return cls(definition, int(definition.native["users"]), head)

    @property
    def is_current(self) -> bool:
        """A stage, or new parts, give the section another definition."""
        own = self.definition
        return definitions.at_address(own.address) is own and bool(own.native["users"] == self.users)


class _Member:
    def __init__(self, tag: int, stations: Stations) -> None:
        self.tag, self.nodes, self.clamping = tag, stock.eleNodes(tag), SpreadClamping(stations)
        self.is_uniform = True
        self._sections: list[_Section] = []

    def end_shears(self) -> tuple[float, float]:
        forces: Sequence[float] = stock.eleResponse(self.tag, "localForce")
        return forces[1], -forces[len(forces) // 2 + 1]

    def write(self, shares: Sequence[float], clamping: Sequence[float]) -> None:
        if not (self._sections and all(section.is_current for section in self._sections)):
            self._sections = [_Section.at(point) for point in live_points(self.tag)]
        for section, share, own in zip(self._sections, shares, clamping, strict=True):
            section.head["shear_share"], section.head["clamping"] = share, own


_loaded: dict[int, _Member] = {}


def note_load(tag: int, stations: Stations, *, is_uniform: bool) -> None:
    """The end forces cannot tell a uniform load from another kind beside it, so the two together earn nothing."""
    if tag not in _loaded:
        _loaded[tag] = _Member(tag, stations)
    _loaded[tag].is_uniform &= is_uniform


def forget(tags: Iterable[int]) -> None:
    """These tags no longer name the members that were loaded."""
    for tag in tags:
        _loaded.pop(tag, None)


def restart() -> None:
    """Forget the forces so far."""
    for member in _loaded.values():
        member.clamping.restart()


def any_loaded() -> bool:
    """Whether `update` has anything to do."""
    return bool(_loaded)


def update() -> None:
    """Give each loaded member the clamping of its committed forces."""
    forget(_loaded.keys() - stock.getEleTags())
    states, at_nodes = [], dict[int, dict[int, float]]()
    for member in _loaded.values():
        shears = member.end_shears()
        load = abs(shears[0] - shears[1]) / member.clamping.length * member.is_uniform
        states.append((member, shears, load))
        for node in member.nodes:
            at_nodes.setdefault(node, {})[member.tag] = load
    for member, shears, load in states:
        beyond = [
            max((own for tag, own in at_nodes[node].items() if tag != member.tag), default=0.0)
            for node in member.nodes
        ]
        found = member.clamping.under(shears, load, np.array(beyond))
        member.write(found.shear_share.tolist(), found.clamping.tolist())
