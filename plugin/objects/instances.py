"""Derive from the host's classes at run time, and hand it objects of them."""

import ctypes
import functools
import math
from ctypes import c_void_p
from typing import Annotated

from ...core.errors import InputError, warn
from ...core.law import Floats, Law, NDLaw, SectionLaw
from ...core.units import N_MM, Units
from ...core.validation import Bounds, checked
from ...materials.column.spatial_section import SpatialSection
from ...materials.section.mcft_section import MCFTSection
from ..abi import host
from ..abi.layout import Base, Tables
from . import callbacks, definitions, faults, memory
from .definitions import Definition
from .fibres import fibre_methods
from .kernel import kernel_for
from .slots import compiled_method

Tag = Annotated[int, Bounds(at_least=-(2**31), at_most=2**31 - 1)]


@functools.cache
def _material_tables(base: Base, *own: tuple[str, int]) -> Tables:
    return host.derive(
        base, lambda role: dict(own).get(role) or compiled_method(role) or callbacks.python_method(role)
    )


def command_for(kind: type[Law]) -> str:
    """The `ops` command that defines this kind of law."""
    return (
        "section"
        if issubclass(kind, SectionLaw)
        else "nDMaterial"
        if issubclass(kind, NDLaw)
        else "uniaxialMaterial"
    )


def add(tag: int, law: Law, units: Units = N_MM) -> Definition:
    """Give the law as it is to a model in these units."""
    tag, base = checked("tag", tag, Tag), definitions.base_of(law)
    definitions.sweep()
    kernel = kernel_for(law)
    own = fibre_methods(law, kernel)
    definition = Definition(law, _material_tables(base, *own), units, kernel)
    definition.native["inlined"] = bool(own)
    first = memory.array(memory.stress_in(definition.first_block, law.order), law.order * (law.order + 1))
    error = faults.take_law_error()
    if error or not math.isfinite(first.sum()):
        raise InputError(
            f"{law.type_name()} fails at zero strain ({error or 'its result is not finite'!r}): "
            "make its update valid there"
        ) from error
    this = callbacks.construct(definition, tag)
    with host.quiet():
        added = host.function(f"add {base.name}")(this)
    if not added:
        ctypes.PYFUNCTYPE(None, c_void_p)(compiled_method("delete") or 0)(this)
        raise InputError(
            f"{command_for(type(law))} tag = {tag} is in use: choose another, or call ops.wipe()"
        )
    return definition


def define(tag: int, law: Law, units: Units = N_MM) -> None:
    """Add a law as a script does: fitted to the model's dimensions, and with the law's warnings."""
    definitions.base_of(law)
    if isinstance(law, SectionLaw):
        law = law.in_dimensions(3 if host.stock.getNDM() == [3] else 2)
    if isinstance(law, MCFTSection) and law.spatial and not isinstance(law, SpatialSection):
        law = SpatialSection.of(law)
    add(tag, law, units).in_script = True
    for text in law.warnings():
        warn(text)


class LivePoint:
    """One of our objects inside an element, read without a call to the host.

    It is valid only while its element exists. Its arrays are in N and mm, whatever the model's units.
    """

    def __init__(self, this: int) -> None:
        self._this = this
        definition = definitions.of_object(this)
        order, block = definition.law.order, memory.committed_block(this, definition.native)
        self.block: Floats = memory.array(memory.strain_in(block), definition.block_size - memory.STEP_SIZE)
        """The committed strain, stress, tangent (by columns) and state, end to end."""
        self.strain, self.stress = self.block[:order], self.block[order : 2 * order]
        self.tangent = self.block[2 * order : order * (2 + order)].reshape(order, order).T
        self.state = self.block[order * (2 + order) :]
        self.aids: Floats = memory.array(this + memory.OBJECT.fields["damping"][1], 4)  # type: ignore[index]
        """The `damping`, `step_limit` and `imposed_shear` of each step, and `kept`. A solver may write them."""

    def touch(self) -> None:
        """Say that `state` was written to, so that the law runs again even at the committed strain."""
        memory.record(self._this, memory.OBJECT)["changed"] = memory.CHANGED

    @property
    def law(self) -> Law:
        return definitions.of_object(self._this).law

    @property
    def units(self) -> Units:
        """Those of its model."""
        return definitions.of_object(self._this).units

    def response(self, name: str) -> Floats:
        """A committed response, in the model's units."""
        definition = definitions.of_object(self._this)
        factor = definition.units.factor(definition.law.response_unit(name))
        return definition.responses[name].of(self.state) / factor


def live_point(element: int, *path: str | int) -> LivePoint | None:
    """Our object at a place such as ``(3, "section", 1)``, or None if there is another kind."""
    callbacks.visited.clear()
    host.stock.eleResponse(element, *path, callbacks.VISIT)
    return LivePoint(callbacks.visited[0]) if callbacks.visited else None


def live_points(element: int, *path: str | int) -> list[LivePoint]:
    """All our objects in an element, however deep they lie: it passes a parameter's name on to each."""
    callbacks.visited.clear()
    host.stock.setParameter("-val", 0.0, "-ele", element, *map(str, path), callbacks.VISIT)
    return [LivePoint(this) for this in dict.fromkeys(callbacks.visited)]
