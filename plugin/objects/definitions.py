"""The part of a law that all its objects share, and its lifetime.

OpenSees destroys objects natively, some after Python has gone. So each definition counts its
users in native memory, and Python frees those that have none when it next defines a law.
"""

import ctypes
import math
from ctypes import c_int, c_void_p

import numpy as np

from ...core.errors import InputError, suggestion
from ...core.law import ROOM_TEMPERATURE, STEP, Law, NDLaw, SectionLaw, Span, UniaxialLaw
from ...core.units import N_MM, Units
from ...core.validation import Bounds
from ...materials.section.mcft_section import MCFTSection
from ..abi import host, layout
from ..abi.layout import VIEW_BYTES, Base, Tables
from . import memory
from .conversion import component_factors
from .elastic_torsion import cracking_actions
from .kernel import kernel_for
from .memory import DEFINITION, OBJECT, OBJECT_BYTES, STEP_SIZE, array, record


def base_of(law: Law) -> Base:
    """The host class that a law becomes."""
    for kind, base in ((UniaxialLaw, layout.UNIAXIAL), (NDLaw, layout.ND), (SectionLaw, layout.SECTION)):
        if isinstance(law, kind):
            return base
    raise InputError(f"{law!r} is not a law: give an instance of a UniaxialLaw, NDLaw or SectionLaw")


def _limits(bounds: Bounds) -> tuple[float, float]:
    least = bounds.above if bounds.at_least is None else bounds.at_least
    return -math.inf if least is None else least, math.inf if bounds.at_most is None else bounds.at_most


class Definition:
    """A law's kernel, parameters and first state, in native memory."""

    def __init__(self, law: Law, tables: Tables, units: Units = N_MM, kernel: int | None = None) -> None:
        self.units, self.factors = units, component_factors(law, units)
        """The model's units, in which the host sees the law, and the `component_factors` from them."""
        self.law, self.tables, self.base = law, tables, base_of(law)
        self.kernel = kernel or kernel_for(law)
        self.responses: dict[str, Span] = dict(law.responses())
        self.parameter_names = law.parameter_names()
        self.in_script = False
        """Whether a user's script defined it, and not one of our models."""
        self.unstaged = law if "stage" in law.parameter_names() else None
        """A section as it was defined, which `reset` goes back to."""
        self.variants: dict[object, int] = {}
        """Addresses of definitions made from this one, so that many fibres share one."""
        parameters, state = law.pack()
        order, scalar = law.order, isinstance(law, UniaxialLaw)
        self.state_size, self.block_size = state.size, STEP_SIZE + order * (2 + order) + state.size
        self.object_bytes = OBJECT_BYTES + 16 * self.block_size + (0 if scalar else 3 * VIEW_BYTES)
        if units != N_MM and not scalar:
            self.object_bytes += 8 * (self.block_size - state.size)
        codes = self._section_codes()

        self._owned: list[int] = []
        self.address = self._allocate(DEFINITION.itemsize)
        self.first_block = self._allocate(8 * self.block_size)
        array(memory.state_in(self.first_block, order), state.size)[:] = state
        step = record(self.first_block, STEP)
        step["temperature"] = step["previous_temperature"] = ROOM_TEMPERATURE
        self._shown_tangent = self._allocate(8 * order * order)
        self.native = record(self.address, DEFINITION)
        fields = {
            "kernel": self.kernel,
            "order": order,
            "block_size": self.block_size,
            "state_size": state.size,
            "parameters": self._store(parameters.tobytes()),
            "parameter_size": parameters.size,
            "rate_dependent": law.rate_dependent,
            "shared": memory.SHARED_ADDRESS,
            "object_bytes": self.object_bytes,
            "first_block": self.first_block,
            "initial_tangent": 0 if scalar else self._initial_tangent(),
            "codes": self._id(codes) if codes else 0,
            "kind": self._store(getattr(law, "kind", "").encode() + b"\0"),
            "name": self._store(law.type_name().encode() + b"\0"),
            "table": tables.first,
            "second_table": tables.second,
            "construct": host.address(f"construct {self.base.name}"),
            "destruct": host.address(f"destruct {self.base.name}"),
            "stock_response": host.inherited(self.base, "get_response"),
            "factors": 0 if units == N_MM else self._store(self.factors.tobytes()),
            "temperatures": self._store(np.array(_limits(law.temperature_range)).tobytes()),
            "cracking": self._store(cracking_actions(law).tobytes())
            if isinstance(law, MCFTSection) and law.spatial
            else 0,
            "is_section": "Vy" in getattr(law, "components", ()),
        }
        for name, value in fields.items():
            self.native[name] = value
        self._find_first_response()
        _live[self.address] = self

    def new_memory(self) -> int:
        """The memory of an object in its first state, not yet a C++ object."""
        this = host.allocate(self.object_bytes)
        point = record(this, OBJECT)
        point["definition"], point["temperature"] = self.address, ROOM_TEMPERATURE
        blocks = array(memory.trial_block(this), 2 * self.block_size).reshape(2, -1)
        blocks[:] = array(self.first_block, self.block_size)
        return this

    def free(self) -> None:
        for at in self._owned:
            host.release(at)

    def _find_first_response(self) -> None:
        """Elements read the stress and the tangent before they set any strain."""
        this, order = self.new_memory(), self.law.order
        ctypes.PYFUNCTYPE(c_int, c_void_p)(self.kernel)(this)
        size = order + order * order
        results = array(memory.stress_in(memory.trial_block(this), order), size)
        array(memory.stress_in(self.first_block, order), size)[:] = results
        if self.native["initial_tangent"]:
            shown = results[order:].reshape(order, order) * self.factors[0][:, None] / self.factors[1]
            array(self._shown_tangent, order * order)[:] = shown.ravel()
        host.release(this)

    def _section_codes(self) -> list[int]:
        components = self.law.components if isinstance(self.law, SectionLaw) else ()
        for name in components:
            if name not in layout.SECTION_CODES:
                raise InputError(f"component {name!r} is not known: {suggestion(name, layout.SECTION_CODES)}")
        return [layout.SECTION_CODES[name] for name in components]

    def _allocate(self, size: int) -> int:
        self._owned.append(host.allocate(size))
        return self._owned[-1]

    def _store(self, data: bytes) -> int:
        at = self._allocate(len(data))
        ctypes.memmove(at, data, len(data))
        return at

    def _initial_tangent(self) -> int:
        matrix, order = self._allocate(VIEW_BYTES), self.law.order
        over = host.function("matrix_over")
        over(matrix, self._shown_tangent, order, order)
        return matrix

    def _id(self, values: list[int]) -> int:
        view = self._allocate(VIEW_BYTES)
        over = host.function("id_over")
        over(view, self._store(np.array(values, np.intc).tobytes()), len(values), False)
        return view


_live: dict[int, Definition] = {}
_sweep_above = [0]
_DEFINITION_OFFSET = OBJECT.fields["definition"][1] if OBJECT.fields else 0


def at_address(address: int) -> Definition | None:
    """The definition at an address, unless it has been freed."""
    return _live.get(address)


def of_object(this: int) -> Definition:
    """The definition that an object uses now."""
    return _live[ctypes.c_int64.from_address(this + _DEFINITION_OFFSET).value]


def in_use() -> list[Definition]:
    """The definitions that the model holds."""
    return [each for each in _live.values() if each.native["users"]]


def any_in_use() -> bool:
    """Whether the model holds one of our laws."""
    return any(each.native["users"] for each in reversed(_live.values()))


def sweep() -> None:
    """Free the definitions that no object uses. The cost is spread, so n definitions take O(n)."""
    if len(_live) <= _sweep_above[0]:
        return
    for address in [address for address, definition in _live.items() if not definition.native["users"]]:
        _live.pop(address).free()
    for definition in _live.values():
        definition.variants.clear()
    _sweep_above[0] = 2 * len(_live) + 8
