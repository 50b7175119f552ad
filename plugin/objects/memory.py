"""The native memory of a law's objects, and how compiled code reaches it.

An *object* is one material point: a header, then a trial and a committed *block*. A block is the
step, the strain, the stress, the tangent and the law's state. The copies of one law share a
*definition*, which holds its kernel and parameters and counts its users.
"""

import ctypes
from typing import Any

import llvmlite.binding
import numpy as np
from numba import carray, types

from ...core.law import STEP, Floats, Record, width
from ..abi import host
from ..abi.backend import HostError
from ..abi.layout import BASE_BYTES, VIEW_BYTES
from ..abi.pointers import call as call
from ..abi.pointers import load
from ..abi.pointers import pointer as pointer


def _words(*names: str) -> list[tuple[str, Any]]:
    return [(name, np.int64) for name in names]


MOST_COMPONENTS = 6
OBJECT = np.dtype(
    [
        ("base", np.int64, (BASE_BYTES // 8,)),
        *_words("definition", "moved"),  # `moved` leads to the object whose blocks it uses, once it has grown
        ("temperature", np.float64),
        ("damping", np.float64),
        ("step_limit", np.float64),
        ("imposed_shear", np.float64),
        ("kept", np.float64),  # so many numbers at the state's start stay from one trial to the next
        ("changed", np.int32),  # 0, CHANGED or SEEN
        ("failed", np.int32),
        ("trials", np.int32),  # since the last commit or revert
        ("most_trials", np.int32),  # 0 for no limit
        ("owed", np.float64),  # time that the host has committed, and the law has not yet felt
        ("birth", np.float64, (MOST_COMPONENTS,)),  # the strain that its element came with
        *_words("copied_before"),  # the object before it in the list of copies
    ]
)
DEFINITION = np.dtype(
    _words(
        *("kernel", "order", "block_size", "state_size", "parameters", "parameter_size", "rate_dependent"),
        *("shared", "users", "object_bytes", "first_block", "initial_tangent", "codes", "kind", "name"),
        *("table", "second_table", "construct", "destruct", "stock_response", "is_section"),
        "factors",  # of the strains and then the stresses, from the model's units; 0 in N and mm
        "temperatures",  # the least and the greatest that the law takes
        "cracking",  # the axial force and the torque at which a section in space would crack; or 0
        "size_index",  # where the state holds the element's size, counted from 1
        "inlined",  # whether the methods in its table have its own kernel built in
    )
)
# One for the process: the clock, the table of responses, and the last failure of any law.
SHARED = np.dtype(
    [
        ("clock", np.float64),
        *_words(
            "host_dt",
            "spans",
            "host_times",  # the domain's current and committed time; 0 while the plugin gives the step
            "listing",  # whether copies are listed, from `last_copy` back
            "last_copy",
            "failures",
            "failed_tag",
            "failed_definition",
        ),
        *_words("failed_by_raising", "failures_committed", "predicting", "failed_by_stalling"),
        *_words("cracked_elastic", "cracked_tag", "overheated", "overheated_tag", "heated"),
    ]
)
SPAN = np.dtype([*_words("start", "size", "stride"), ("factor", np.float64)])

OBJECT_BYTES = OBJECT.itemsize
STEP_SIZE = width(STEP)
STRAIN_VIEW, STRESS_VIEW, TANGENT_VIEW = range(3)
FIRST_RESPONSE = 1000  # below this, a response belongs to the host's base class
CLASS_TAG = 987654
CHANGED, SEEN = 1, 2  # a parameter was set; the trial state has felt it


def external(need: str, signature: Any) -> Any:
    """One of `layout.FUNCTIONS`, for compiled code. Unlike a ctypes pointer, it can be cached."""
    symbol = "rheoshear_" + need.replace(" ", "_")
    llvmlite.binding.add_symbol(symbol, host.address(need))
    return types.ExternalFunction(symbol, signature)


def record_at(at: int, layout: Any) -> Record:
    return carray(pointer(at), 1, layout)[0]


def floats_at(at: int, size: int) -> Floats:
    values: Floats = carray(pointer(at), size, np.float64)
    return values


def word_at(at: int) -> int:
    value: int = carray(pointer(at), 1, np.int64)[0]
    return value


def int_at(at: int) -> int:
    value: int = carray(pointer(at), 1, np.int32)[0]
    return value


def definition_of(this: int) -> Record:
    return record_at(record_at(this, OBJECT).definition, DEFINITION)


_MOVED = int(OBJECT.fields["moved"][1])  # type: ignore[index]


def trial_block(this: int) -> int:
    return this + load(this + _MOVED) + OBJECT_BYTES


def committed_block(this: int, definition: Record) -> int:
    return trial_block(this) + 8 * int(definition.block_size)


def view(this: int, definition: Record, which: int) -> int:
    """The host's Vector or Matrix over a part of the trial block. A uniaxial law has none."""
    return trial_block(this) + 16 * int(definition.block_size) + which * VIEW_BYTES


def shown_block(this: int, definition: Record) -> int:
    """The block that the views show: the trial one, or a copy of its results in the model's units."""
    return view(this, definition, 3) if definition.factors else trial_block(this)


def strain_in(block: int) -> int:
    return block + 8 * STEP_SIZE


def stress_in(block: int, order: int) -> int:
    return strain_in(block) + 8 * order


def tangent_in(block: int, order: int) -> int:
    return strain_in(block) + 16 * order


def state_in(block: int, order: int) -> int:
    return tangent_in(block, order) + 8 * order * order


def array(at: int, size: int, layout: Any = np.float64) -> Any:
    """Native memory as a numpy array, for uncompiled code."""
    return np.frombuffer((ctypes.c_char * (size * np.dtype(layout).itemsize)).from_address(at), layout)


def record(at: int, layout: np.dtype[np.void]) -> Record:
    """Native memory as a record, for uncompiled code."""
    return array(at, 1, np.dtype((np.record, layout)))[0]


SHARED_ADDRESS = host.allocate(SHARED.itemsize)
shared = record(SHARED_ADDRESS, SHARED)
shared["clock"] = np.nan
shared["host_dt"] = host.address("time_step")


def _find_host_times() -> int:
    """The domain's current and committed time lie side by side, and `setTime` sets both."""
    before, mark = host.stock.getTime(), 4711.0815
    host.stock.setTime(mark)
    places = np.flatnonzero(array(host.domain(), 16) == mark)
    host.stock.setTime(before)
    if places.size != 2 or places[1] != places[0] + 1:
        raise HostError(f"OpenSees {host.VERSION} does not keep its time where rheoshear expects")
    return host.domain() + 8 * int(places[0])


shared["host_times"] = _find_host_times()
