"""The two methods that a section calls on each of its fibres, compiled anew for each uniaxial law.

With the law built in and its sizes known they take half the time of those in `slots.py`, which serve every law.
They do only the usual case, and leave the rest to those: a point that has not moved, a failure, a guess, and an
object whose blocks have moved, which has a definition that is not `inlined`.
"""

import contextlib
import math
from collections.abc import Callable
from typing import Any

import llvmlite.binding
from numba import types

from ...core.jit import compiled, native
from ...core.law import STEP, Law, UniaxialLaw, width
from .memory import (
    OBJECT,
    OBJECT_BYTES,
    STEP_SIZE,
    definition_of,
    floats_at,
    record_at,
    state_in,
    strain_in,
    stress_in,
    tangent_in,
)
from .slots import METHODS, begin_trial, compiled_method, keep_trial

# Bound to each law's own values when the functions below are compiled.
UPDATE: Any = None
PARAMETERS: Any = None
STATE: Any = None
STATE_SIZE = BLOCK_SIZE = 0
GENERAL: Any = None

Methods = tuple[tuple[str, int], ...]
_of_kernel: dict[int, Methods] = {}


def _set_and_get(this: int, strain: float, stress: int, tangent: int, rate: float) -> int:
    point, law, trial = record_at(this, OBJECT), definition_of(this), this + OBJECT_BYTES
    committed = trial + 8 * BLOCK_SIZE
    own = (strain * floats_at(law.factors, 2)[0] if law.factors else strain) - point.birth[0]
    floats_at(strain_in(trial), 1)[0] = own
    if (
        law.inlined
        and not 0 < point.most_trials <= point.trials
        and begin_trial(this, trial, committed, 1, STATE_SIZE, point.temperature)
    ):
        try:
            found = UPDATE(
                record_at(law.parameters, PARAMETERS),
                record_at(state_in(committed, 1), STATE),
                record_at(state_in(trial, 1), STATE),
                own,
                record_at(trial, STEP),
            )
            force, slope = float(found[0]), float(found[1])
        except Exception:  # the general method meets it again, and reports it
            force = slope = math.nan
        if math.isfinite(force + slope):
            floats_at(stress_in(trial, 1), 1)[0], floats_at(tangent_in(trial, 1), 1)[0] = force, slope
            point.trials, point.failed = point.trials + 1, 0
            if law.factors:
                factors = floats_at(law.factors, 2)
                force, slope = force / factors[1], slope * factors[0] / factors[1]
            floats_at(stress, 1)[0], floats_at(tangent, 1)[0] = force, slope
            return 0
    status: int = GENERAL(this, strain, stress, tangent, rate)
    return status


def _commit(this: int) -> int:
    trial = this + OBJECT_BYTES
    if not definition_of(this).inlined or record_at(this, OBJECT).failed or record_at(trial, STEP).predicting:
        status: int = GENERAL(this)
        return status
    keep_trial(this, trial, BLOCK_SIZE)
    return 0


def _in_place_of(role: str, method: Callable[..., int], **bound: Any) -> tuple[str, int]:
    symbol, signature = f"rheoshear_general_{role}", METHODS[role][1]
    llvmlite.binding.add_symbol(symbol, compiled_method(role))
    return role, native(method, signature, {**bound, "GENERAL": types.ExternalFunction(symbol, signature)})


def _compile(update: Callable[..., Any], parameters: Any, state: Any) -> Methods:
    sizes = {"STATE_SIZE": width(state), "BLOCK_SIZE": STEP_SIZE + 3 + width(state)}
    law = {"UPDATE": compiled(update), "PARAMETERS": parameters, "STATE": state}
    set_and_get = _in_place_of("set_and_get_scalar", _set_and_get, **law, **sizes)
    return set_and_get, _in_place_of("commit", _commit, **sizes)


def fibre_methods(law: Law, kernel: int) -> Methods:
    """Each role with its address. There are none for a law of varying size, or one that runs as plain Python."""
    if kernel not in _of_kernel:
        _of_kernel[kernel] = ()
        if isinstance(law, UniaxialLaw) and (layouts := law.record_types()):
            # numba's refusals have no common base, and `kernel_for` has warned.
            with contextlib.suppress(Exception):
                _of_kernel[kernel] = _compile(type(law).update, *layouts)
    return _of_kernel[kernel]
