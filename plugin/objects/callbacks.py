"""The methods served from Python: those that read names or write text. None runs in an iteration."""

import ctypes
import dataclasses
import functools
import json
import math
from collections.abc import Callable
from ctypes import POINTER, c_char_p, c_double, c_int, c_void_p
from typing import Any, ClassVar

import numpy as np

from ...core.errors import InputError
from ...core.law import ND_ORDERS, STEP, Floats, Law, NDLaw, Record, Span
from ...core.validation import field_hints
from ..abi import host, layout
from ..abi.layout import SECOND_BASE
from . import definitions, faults, memory
from .conversion import converted
from .definitions import Definition
from .memory import OBJECT, SPAN, array, record, shared
from .slots import compiled_method

_COPY = ctypes.PYFUNCTYPE(c_void_p, c_void_p)
_JSON_FLAG = 25000
_TEMPERATURE = 1  # a law's own parameters are numbered from 2
_spans: dict[tuple[float, ...], int] = {}

unclaimed: dict[str, tuple[str, ...]] = {}
"""Parameter names that a law was asked for and lacks, with those that it has."""
claimed: set[str] = set()
visited: list[int] = []
"""The objects that a request for the response or the parameter `VISIT` has reached."""
VISIT = "rheoshear.visit"


def tag_of(this: int) -> int:
    return c_int.from_address(this + layout.TAG_OFFSET).value


def construct(definition: Definition, tag: int) -> int:
    """A new object of the host, in its first state."""
    make = ctypes.PYFUNCTYPE(c_void_p, c_void_p, c_void_p)(compiled_method("construct") or 0)
    this: int = make(definition.new_memory(), tag & 0xFFFFFFFF)
    return this


def _print(this: int, stream: int, flag: int) -> int:
    law, tag = definitions.of_object(this).law, tag_of(this)
    if flag == _JSON_FLAG:
        fields = {"name": str(tag), "type": law.type_name(), "parameters": dataclasses.asdict(law)}
        text = "\t\t\t" + json.dumps(fields, default=str)
    else:
        text = f"{law.type_name()} tag: {tag}\n  {law!r}\n"
    host.call_virtual("write_text", stream, text.encode())
    return 0


def _span_key(*span: float) -> int:
    """The number by which the compiled `get_response` finds a span and the factor of its unit."""
    if span not in _spans:
        count = len(_spans)
        if count & (count - 1) == 0:  # the table doubles
            table = host.allocate(SPAN.itemsize * max(2 * count, 1))
            if count:
                ctypes.memmove(table, int(shared["spans"]), SPAN.itemsize * count)
                host.release(int(shared["spans"]))
            shared["spans"] = table
        array(int(shared["spans"]), count + 1, SPAN)[count] = span
        _spans[span] = memory.FIRST_RESPONSE + count
    return _spans[span]


def _set_response(this: int, words: Any, count: int, stream: int) -> int:
    if count < 1:
        return 0
    definition, name = definitions.of_object(this), words[0].decode(errors="replace")
    if name == VISIT:
        visited.append(this)
        return 0
    if name == "temperature" and name not in definition.responses:  # it lies in the step, before the state
        offset = memory.state_in(0, definition.law.order) - 8 * (STEP.names or ()).index("temperature")
        span: Span | None = Span(-offset // 8)
    else:
        span = definition.responses.get(name)
    if span is None:
        stock = ctypes.PYFUNCTYPE(*_METHODS["set_response"][2])(
            host.inherited(definition.base, "set_response")
        )
        return stock(this, words, count, stream) or 0
    for i in range(span.size):
        label = f"{name}_{i}" if span.size > 1 else name
        host.call_virtual("write_tag", stream, b"ResponseType", label.encode())
    zeros, vector = np.zeros(span.size), ctypes.create_string_buffer(layout.VIEW_BYTES)
    host.function("vector_over")(vector, zeros.ctypes.data, span.size)
    response = host.allocate(layout.RESPONSE_BYTES)
    factor = definition.units.factor(definition.law.response_unit(name))
    host.function("vector_response")(response, this, _span_key(*span, factor), vector)
    return response


def _hint(definition: Definition, name: str) -> Any:
    return field_hints(type(definition.law)).get(name)


def _set_parameter(second: int, words: Any, count: int, parameter: int) -> int:
    if count < 1:
        return -1
    this, name = second - SECOND_BASE, words[0].decode(errors="replace")
    if name == VISIT:
        visited.append(this)
        return -1
    definition = definitions.of_object(this)
    names = definition.parameter_names
    if name in names:
        key = _TEMPERATURE + 1 + names.index(name)
        value = getattr(definition.law, name) / converted(1.0, _hint(definition, name), definition.units)
    elif name == "temperature":
        key, value = _TEMPERATURE, record(this, OBJECT)["temperature"]
    else:
        unclaimed[name] = (*names, "temperature")
        return -1
    claimed.add(name)
    host.function("set_parameter_value")(parameter, value)
    return int(host.function("add_to_parameter")(parameter, key, second))


def _variant(of: Definition, key: object, make: Callable[[], Definition]) -> Definition:
    found = definitions.at_address(of.variants.get(key, 0))
    if found is None:
        definitions.sweep()
        found = make()
        found.in_script, found.unstaged = of.in_script, of.unstaged
        of.variants[key] = found.address
    return found


def _hand_over(this: int, old: Definition, new: Definition) -> None:
    record(this, OBJECT)["definition"] = new.address
    new.native["users"] += 1
    old.native["users"] -= 1


def _update_parameter(second: int, key: int, information: int) -> int:
    this = second - SECOND_BASE
    value = c_double.from_address(information + layout.INFORMATION_DOUBLE_OFFSET).value
    point, old = record(this, OBJECT), definitions.of_object(this)
    if key == _TEMPERATURE:
        if not math.isfinite(value):
            raise InputError(f"temperature = {value} is not finite: give an ordinary number")
        old.law.temperature_range.check("temperature", value)
        point["temperature"] = value
    else:
        name = old.parameter_names[key - _TEMPERATURE - 1]

        def changed() -> Definition:
            law = old.law.with_parameter(name, converted(value, _hint(old, name), old.units))
            alike = law.record_types() == old.law.record_types()
            made = Definition(law, old.tables, old.units, old.kernel if alike else None)
            made.native["inlined"] = alike and old.native["inlined"]
            return made

        new = _variant(old, (name, value), changed)
        if new.block_size != old.block_size:
            raise InputError(
                f"{name} = {value:g} changes the size of the state: define a new material instead"
            )
        _hand_over(this, old, new)
    point["changed"] = memory.CHANGED
    return 0


class _Refusal(NDLaw):
    """Stands in where a law cannot serve, since elements end the process if they get no copy."""

    size: int

    rate_dependent: ClassVar = True

    @property
    def order(self) -> int:
        return self.size

    @staticmethod
    def update(
        p: Record, old: Record, new: Record, strain: Floats, step: Record, stress: Floats, tangent: Floats
    ) -> None:
        stress[0] = math.nan


def _copy_as(this: int, kind_text: bytes) -> int:
    definition, kind = definitions.of_object(this), kind_text.decode(errors="replace")
    law = definition.law
    assert isinstance(law, NDLaw)
    served: Law | None = law.serving(kind)
    if served is law:
        return int(_COPY(compiled_method("copy") or 0)(this))
    if served is None:
        faults.hold(
            InputError(
                f"nDMaterial {tag_of(this)} ({law.type_name()}) cannot serve as {kind}: "
                f"use it where {law.kind} is asked for"
            )
        )
    chosen = served or _Refusal(size=ND_ORDERS.get(kind.removesuffix("2D").removesuffix("PS"), 6))
    return construct(
        _variant(definition, kind, lambda: Definition(chosen, definition.tables, definition.units)),
        tag_of(this),
    )


def _no_transfer(second: int) -> int:
    name = definitions.of_object(second - SECOND_BASE).law.type_name()
    raise InputError(
        f"{name} cannot be saved to a database or sent to another process: rebuild the model there"
    )


_WORDS = POINTER(c_char_p)
_METHODS: dict[str, tuple[Callable[..., int], int, tuple[Any, ...]]] = {
    "print": (_print, 0, (c_int, c_void_p, c_void_p, c_int)),
    "set_response": (_set_response, 0, (c_void_p, c_void_p, _WORDS, c_int, c_void_p)),
    "set_parameter": (_set_parameter, -1, (c_int, c_void_p, _WORDS, c_int, c_void_p)),
    "update_parameter": (_update_parameter, -1, (c_int, c_void_p, c_int, c_void_p)),
    "copy_as": (_copy_as, 0, (c_void_p, c_void_p, c_char_p)),
    "send": (_no_transfer, -1, (c_int, c_void_p)),
    "receive": (_no_transfer, -1, (c_int, c_void_p)),
}
_kept: list[Any] = []


@functools.cache
def python_method(role: str) -> int | None:
    """The address of the callback for a slot, or None if the host's own method serves."""
    if role not in _METHODS:
        return None
    method, on_error, signature = _METHODS[role]
    _kept.append(ctypes.CFUNCTYPE(*signature)(faults.guarded(method, on_error)))
    return ctypes.cast(_kept[-1], c_void_p).value or 0
