"""The load at which an action meets a resistance that itself depends on the load."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

from ..core.errors import InputError
from ..core.roots import root
from ..core.validation import Bounds
from .calculation import Calculation, NotApplicable, ShearResistance, hand_method
from .section import ShearSection

_TOLERANCE = 1e-10
LEAST_SHARE = 1e-9  # of a load: not zero, where neither M / V nor the sign of M is known


class Balance(NamedTuple):
    """An action and the resistance under it, in the same unit."""

    action: float
    resistance: float
    calculation: Calculation


Trial = Callable[[float], Balance]
"""The balance at a load factor."""


def reserve(trial: Trial, factor: float) -> float:
    """From 1 under no action, through 0 at the resistance. A load beyond a method's range is not carried."""
    try:
        action, resistance, _ = trial(factor)
    except NotApplicable:
        return -1.0
    return (resistance - action) / (resistance + action) if action else 1.0


def exhausting_factor(trial: Trial, upper: float) -> float:
    """The factor at which the reserve runs out, given an `upper` one at which it has."""
    lower = LEAST_SHARE * upper
    if reserve(trial, lower) <= 0:
        return lower
    return root(lambda f: reserve(trial, f), lower, upper, xtol=1e-30, rtol=_TOLERANCE)


def balance_at(trial: Trial, factor: float) -> Balance:
    """The balance at an exhausting factor. If the method's range ended there instead, it says so."""
    balance = trial(factor * (1 - 10 * _TOLERANCE))
    if balance.resistance > balance.action * (1 + 1e-6):
        try:
            balance = trial(factor * 1.001)
        except NotApplicable as error:
            raise NotApplicable(f"before the resistance is reached, {error}") from None
        if balance.resistance > balance.action:
            raise NotApplicable("its resistance jumps to and fro with the load: use another method")
    return balance


@hand_method
def shear_capacity(
    method: Callable[..., ShearResistance],
    section: ShearSection,
    *,
    moment_to_shear: Annotated[float, Bounds("mm", at_least=0, at_most=1e6)],
    **options: Any,
) -> ShearResistance:
    """The calculation at which the applied shear equals the resistance, for a constant ratio of moment to shear.

    Args:
        method: A method that takes a shear and a moment, such as `csa_shear`.
        section: The cross-section, its materials and its reinforcement.
        moment_to_shear: M / V, mm.
        options: Further keywords for the method.
    """
    if "moment" not in inspect.signature(method).parameters:
        raise InputError(
            f"method = {method.__name__} takes no shear and moment: call it directly for its capacity"
        )

    def calculate(shear: float) -> ShearResistance:
        return method(section, shear=shear, moment=shear * moment_to_shear, **options)

    def trial(shear: float) -> Balance:
        found = calculate(shear)
        return Balance(shear, 1e3 * found.resistance_kN, found)

    upper = 0.01 * section.fc * section.width * section.d
    while reserve(trial, upper) > 0:
        upper *= 2
    return calculate(balance_at(trial, exhausting_factor(trial, upper)).action)
