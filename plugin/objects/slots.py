"""The compiled methods: all that OpenSees calls to iterate, commit, copy, record and destroy.

They serve every law, whose kernel they find in the object's definition.
"""

import ctypes
import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import carray, types

from ...core.jit import native
from ...core.law import ROOM_TEMPERATURE, STEP, Record
from ..abi.layout import INFORMATION_VECTOR_OFFSET, SECOND_BASE, TAG_OFFSET, VECTOR_DATA_OFFSET
from .memory import (
    CHANGED,
    CLASS_TAG,
    FIRST_RESPONSE,
    MOST_COMPONENTS,
    OBJECT,
    SEEN,
    SHARED,
    SPAN,
    STRAIN_VIEW,
    STRESS_VIEW,
    TANGENT_VIEW,
    call,
    committed_block,
    definition_of,
    external,
    floats_at,
    int_at,
    pointer,
    record_at,
    shown_block,
    state_in,
    strain_in,
    stress_in,
    tangent_in,
    trial_block,
    view,
    word_at,
)

_address, _int, _float = types.int64, types.intc, types.float64
_new = external("new", _address(_address))
_delete = external("delete", types.void(_address))
_copy_bytes = external("copy_bytes", _address(_address, _address, _address))
_vector_over = external("vector_over", types.void(_address, _address, _int))
_matrix_over = external("matrix_over", types.void(_address, _address, _int, _int))
_OF_OBJECT = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_void_p)
SPAN_BYTES = SPAN.itemsize


def _copy(target: int, source: int, size: int) -> None:
    if size > 16:
        _copy_bytes(target, source, 8 * size)
    else:  # the call would cost more than a small law does
        for i in range(size):
            floats_at(target, size)[i] = floats_at(source, size)[i]


def _factor(law: Record, index: int) -> float:
    return float(floats_at(law.factors, 2 * law.order)[index]) if law.factors else 1.0


def _show(this: int, law: Record) -> None:
    """Put the trial results of a vector law where the host reads them, in the model's units."""
    if not (law.factors and law.initial_tangent):
        return
    order = law.order
    factors, size = floats_at(law.factors, 2 * order), order * (2 + order)
    own, shown = (
        floats_at(strain_in(trial_block(this)), size),
        floats_at(strain_in(shown_block(this, law)), size),
    )
    for i in range(2 * order):
        shown[i] = own[i] / factors[i]
    for column in range(order):
        for row in range(order):
            at = order * (2 + column) + row
            shown[at] = own[at] * factors[column] / factors[order + row]


def _time_step(shared: Record, before: Record, owed: float) -> float:
    # The host's step is negative when displacement control unloads.
    dt = floats_at(shared.host_dt, 1)[0] if math.isnan(shared.clock) else shared.clock - before.time
    return max(max(float(dt), 0.0) + (owed if shared.host_times else 0.0), 0.0)


def begin_trial(
    this: int, trial: int, committed: int, order: int, state_size: int, temperature: float
) -> bool:
    """Fill in the trial block's step and state. False if the point has not moved, so that the law is not to run."""
    point, law = record_at(this, OBJECT), definition_of(this)
    step, before = record_at(trial, STEP), record_at(committed, STEP)
    shared = record_at(law.shared, SHARED)
    dt = _time_step(shared, before, point.owed)

    # The host asks again after a failed step, and must get exactly what it committed.
    moved = False
    for i in range(order):
        moved |= floats_at(strain_in(trial), order)[i] != floats_at(strain_in(committed), order)[i]
    if not (moved or point.changed or (dt != 0.0 and law.rate_dependent)):
        return False

    resumes = order > 1 and point.trials and not point.failed and point.changed != CHANGED
    kept = int(point.kept) if resumes else 0
    if point.changed:
        point.changed = SEEN
    step.dt, step.time, step.predicting = dt, before.time + dt, shared.predicting
    step.temperature, step.previous_temperature = temperature, before.temperature
    step.damping, step.step_limit, step.imposed_shear = point.damping, point.step_limit, point.imposed_shear
    _copy(state_in(trial, order) + 8 * kept, state_in(committed, order) + 8 * kept, state_size - kept)
    return True


def _advance(this: int, temperature: float) -> int:
    """Run the law from the committed state to the strain in the trial block."""
    point, law = record_at(this, OBJECT), definition_of(this)
    trial, order, shared = trial_block(this), law.order, record_at(law.shared, SHARED)
    if not begin_trial(this, trial, committed_block(this, law), order, law.state_size, temperature):
        return revert(this)
    returned = call(law.kernel, (this,))  # numba turns an exception into 0
    results = floats_at(stress_in(trial, order), order + order * order)
    total = 0.0
    for i in range(results.size):
        total += results[i]
    point.trials += 1
    stalled = 0 < point.most_trials < point.trials
    point.failed = returned != 1 or not math.isfinite(total) or stalled
    if not point.failed:
        return 0
    for i in range(order):  # some elements ignore the status, but none converges on NaN
        results[i] = math.nan
    shared.failures += 1
    shared.failed_tag, shared.failed_definition = int_at(this + TAG_OFFSET), point.definition
    shared.failed_by_raising, shared.failed_by_stalling = returned != 1, stalled
    return -1


def _advance_scalar(this: int, strain: float, temperature: float) -> int:
    own = strain * _factor(definition_of(this), 0) - record_at(this, OBJECT).birth[0]
    floats_at(strain_in(trial_block(this)), 1)[0] = own
    return _advance(this, temperature)


def set_scalar(this: int, strain: float, rate: float) -> int:
    return _advance_scalar(this, strain, record_at(this, OBJECT).temperature)


def set_scalar_heated(this: int, strain: float, temperature: float, rate: float) -> int:
    """From a thermal section. It is told of no thermal strain, so it passes the whole strain on."""
    point, law = record_at(this, OBJECT), definition_of(this)
    # It passes 0 without a thermal load, and a load factor raises the temperature from there.
    wanted = max(temperature, ROOM_TEMPERATURE) if temperature else point.temperature
    limits = floats_at(law.temperatures, 2)
    temperature = min(max(wanted, limits[0]), limits[1])
    shared = record_at(law.shared, SHARED)
    shared.heated = 1
    if wanted > limits[1] * (1.0 + 1e-9):
        shared.overheated, shared.overheated_tag = point.definition, int_at(this + TAG_OFFSET)
    if temperature != record_at(committed_block(this, law), STEP).temperature:
        point.changed = CHANGED
    return _advance_scalar(this, strain, temperature)


def set_and_get_scalar(this: int, strain: float, stress: int, tangent: int, rate: float) -> int:
    status = set_scalar(this, strain, rate)
    floats_at(stress, 1)[0], floats_at(tangent, 1)[0] = scalar_stress(this), scalar_tangent(this)
    return status


def set_vector(this: int, vector: int) -> int:
    law = definition_of(this)
    order = law.order
    if int_at(vector) < order:
        return -1
    _copy(strain_in(trial_block(this)), word_at(vector + VECTOR_DATA_OFFSET), order)
    point, own = record_at(this, OBJECT), floats_at(strain_in(trial_block(this)), order)
    for i in range(min(order, MOST_COMPONENTS)):
        own[i] = own[i] * _factor(law, i) - point.birth[i]
    status = _advance(this, point.temperature)
    _show(this, law)
    return status


def scalar_strain(this: int) -> float:
    return float(floats_at(strain_in(trial_block(this)), 1)[0]) / _factor(definition_of(this), 0)


def scalar_stress(this: int) -> float:
    return float(floats_at(stress_in(trial_block(this), 1), 1)[0]) / _factor(definition_of(this), 1)


def _scalar_tangent(law: Record, block: int) -> float:
    return float(floats_at(tangent_in(block, 1), 1)[0]) * _factor(law, 0) / _factor(law, 1)


def scalar_tangent(this: int) -> float:
    return _scalar_tangent(definition_of(this), trial_block(this))


def scalar_initial_tangent(this: int) -> float:
    return _scalar_tangent(definition_of(this), definition_of(this).first_block)


def strain(this: int) -> int:
    return view(this, definition_of(this), STRAIN_VIEW)


def stress(this: int) -> int:
    return view(this, definition_of(this), STRESS_VIEW)


def tangent(this: int) -> int:
    return view(this, definition_of(this), TANGENT_VIEW)


def initial_tangent(this: int) -> int:
    return int(definition_of(this).initial_tangent)


def codes(this: int) -> int:
    return int(definition_of(this).codes)


def kind(this: int) -> int:
    return int(definition_of(this).kind)


def order(this: int) -> int:
    return int(definition_of(this).order)


def class_type(second: int) -> int:
    return int(definition_of(second - SECOND_BASE).name)


def _note_time_owed(this: int, trial: int, committed: int) -> None:
    """HHT, Wilson's and the explicit integrators try a step at another time than they commit it at."""
    point, at = record_at(this, OBJECT), record_at(definition_of(this).shared, SHARED).host_times
    if at:
        now, before = floats_at(at, 2)[0], floats_at(at, 2)[1]
        time = record_at(trial, STEP).time
        owed = point.owed + max(now - before, 0.0) - (time - record_at(committed, STEP).time)
        point.owed = owed if now > before and abs(owed) > 1e-12 * (abs(now) + time) else 0.0


def _note_cracking(this: int, law: Record) -> None:
    """Compression raises the cracking torque by the root."""
    limits, forces = floats_at(law.cracking, 2), floats_at(stress_in(trial_block(this), 6), 6)
    if (forces[5] / limits[1]) ** 2 > 1.0 + max(-forces[0], 0.0) / limits[0]:
        shared = record_at(law.shared, SHARED)
        shared.cracked_elastic, shared.cracked_tag = 1, int_at(this + TAG_OFFSET)


def keep_trial(this: int, trial: int, size: int) -> None:
    """Commit a trial block of this size, which is known to be sound."""
    point, committed = record_at(this, OBJECT), trial + 8 * size
    if definition_of(this).rate_dependent:
        _note_time_owed(this, trial, committed)
    point.trials = 0
    _copy(committed, trial, size)
    if point.changed == SEEN:
        point.changed = 0


def commit(this: int) -> int:
    point, law = record_at(this, OBJECT), definition_of(this)
    if record_at(trial_block(this), STEP).predicting:  # an element that stood still has kept a guess
        _advance(this, record_at(trial_block(this), STEP).temperature)
        _show(this, law)
    if point.failed:
        record_at(law.shared, SHARED).failures_committed += 1
        return -1
    if law.cracking:
        _note_cracking(this, law)
    keep_trial(this, trial_block(this), law.block_size)
    return 0


def revert(this: int) -> int:
    point, law = record_at(this, OBJECT), definition_of(this)
    _copy(trial_block(this), committed_block(this, law), law.block_size)
    _show(this, law)
    point.failed = point.trials = 0
    if point.changed:
        point.changed = CHANGED
    return 0


def restart(this: int) -> int:
    point, law = record_at(this, OBJECT), definition_of(this)
    state = floats_at(state_in(committed_block(this, law), law.order), law.state_size)
    size = state[law.size_index - 1] if law.size_index else 0.0
    _copy(committed_block(this, law), law.first_block, law.block_size)
    if law.size_index:
        state[law.size_index - 1] = size
    for i in range(MOST_COMPONENTS):
        point.birth[i] = 0.0
    point.changed, point.owed = CHANGED, 0.0
    return revert(this)


def construct(this: int, tag: int) -> int:
    """Make a C++ object of memory whose header and blocks are filled in."""
    law = definition_of(this)
    call(law.construct, (this, tag, CLASS_TAG))
    tables = carray(pointer(this), 1 + SECOND_BASE // 8, np.int64)
    tables[0], tables[SECOND_BASE // 8] = law.table, law.second_table
    law.users += 1
    shared = record_at(law.shared, SHARED)
    if shared.listing:
        record_at(this, OBJECT).copied_before, shared.last_copy = shared.last_copy, this
    if law.initial_tangent:
        trial, size = shown_block(this, law), law.order
        _show(this, law)
        _vector_over(view(this, law, STRAIN_VIEW), strain_in(trial), size)
        _vector_over(view(this, law, STRESS_VIEW), stress_in(trial, size), size)
        _matrix_over(view(this, law, TANGENT_VIEW), tangent_in(trial, size), size, size)
    return this


def copy(this: int) -> int:
    law = definition_of(this)
    twin = _new(law.object_bytes)
    _copy_bytes(twin, this + record_at(this, OBJECT).moved, law.object_bytes)
    return construct(twin, int_at(this + TAG_OFFSET))


def _unlist(this: int, shared: Record) -> None:
    earlier, later = record_at(this, OBJECT).copied_before, shared.last_copy
    if later == this:
        shared.last_copy = earlier
        return
    while later and record_at(later, OBJECT).copied_before != this:
        later = record_at(later, OBJECT).copied_before
    if later:
        record_at(later, OBJECT).copied_before = earlier


def destroy(this: int) -> int:
    law = definition_of(this)
    _unlist(this, record_at(law.shared, SHARED))
    law.users -= 1
    call(law.destruct, (this,))
    if record_at(this, OBJECT).moved:
        twin = this + record_at(this, OBJECT).moved
        call(law.destruct, (twin,))
        _delete(twin)
    return 0


def delete(this: int) -> int:
    destroy(this)
    _delete(this)
    return 0


def destroy_second(second: int) -> int:
    return destroy(second - SECOND_BASE)


def delete_second(second: int) -> int:
    return delete(second - SECOND_BASE)


def get_response(this: int, key: int, information: int) -> int:
    law = definition_of(this)
    if key < FIRST_RESPONSE:
        return int(call(law.stock_response, (this, key, information)))
    span = record_at(record_at(law.shared, SHARED).spans + SPAN_BYTES * (key - FIRST_RESPONSE), SPAN)
    vector = word_at(information + INFORMATION_VECTOR_OFFSET)
    values = floats_at(word_at(vector + VECTOR_DATA_OFFSET), span.size)
    state = floats_at(state_in(trial_block(this), law.order), law.state_size)
    for i in range(span.size):
        values[i] = state[span.start + i * span.stride] / span.factor
    return 0


def _each(signature: Any, *methods: Callable[..., Any]) -> dict[str, tuple[Callable[..., Any], Any]]:
    return {method.__name__: (method, signature) for method in methods}


METHODS = {
    **_each(_int(_address, _float, _float), set_scalar),
    **_each(_int(_address, _float, _float, _float), set_scalar_heated),
    **_each(_int(_address, _float, _address, _address, _float), set_and_get_scalar),
    **_each(_int(_address, _address), set_vector),
    "set_vector_with_rate": (set_vector, _int(_address, _address)),  # the rate is not read
    **_each(_float(_address), scalar_strain, scalar_stress, scalar_tangent, scalar_initial_tangent),
    **_each(_address(_address), strain, stress, tangent, initial_tangent, codes, kind, class_type, copy),
    **_each(_int(_address), order, commit, revert, restart, destroy, delete, destroy_second, delete_second),
    **_each(_address(_address, _address), construct),
    **_each(_int(_address, _int, _address), get_response),
}


@functools.cache
def compiled_method(role: str) -> int | None:
    """The address of the compiled method for a slot, or None if the slot is served from Python."""
    return native(*METHODS[role]) if role in METHODS else None


def call_method(role: str, this: int) -> None:
    """Call, from Python, a method that takes the object alone."""
    _OF_OBJECT(compiled_method(role) or 0)(this)
