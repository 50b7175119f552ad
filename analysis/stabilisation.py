"""Carry a structure through a sudden loss of stiffness, by damping its sections for a while."""

from collections.abc import Callable

import numpy as np

from ..materials.section.tables import SMALL_SHEAR_STRAIN
from .gauges import SHEAR, Gauges, SectionGauge

STRAIN_GROWTH = 0.12  # of each strain, in a usual step
REACH = 3.0  # how far any strain may move in a step, over what is planned

# Damping is the share of a section's elastic stiffness that resists a step's change of strain.
_FIRST_DAMPING, _LEAST_DAMPING, _MOST_DAMPING = 0.01, 3e-3, 30.0
_MOST_STEPS = 150
_CREEP = 0.02  # later steps move on by this share of the first: the elements skip a step of nothing
_FLAT = 0.15  # a tangent over the secant
_LEAST_SLIDE, _MOST_SLIDE = 0.2, 0.8  # of the shear strain, in a step


def _slide(sections: SectionGauge, step: Callable[[], bool], has_failed: Callable[[], bool]) -> bool:
    """Prescribe the shear strain of sections that soften in shear, for as long as they are overloaded.

    Damping alone would have to match their falling slope: with less no step converges, and with more they creep.
    Tells whether the structure has failed.
    """
    strains, forces = sections.strains_and_forces()
    sliding, first, lost = sections.shear_slopes() < _FLAT, forces[:, 2], 0.0
    sense, cut = np.sign(strains[:, SHEAR]), 1.0
    try:
        while sliding.any() and cut > 0.1:
            # Near its first shear a section may yet recover, and a long step could pass over that.
            before, growth = strains[:, SHEAR], cut * min(_LEAST_SLIDE + 3 * lost, _MOST_SLIDE)
            changes = sliding * sense * growth * (np.abs(before) + SMALL_SHEAR_STRAIN)
            sections.impose_shear(changes)
            if not step():
                cut /= 3
                continue
            strains, forces = sections.strains_and_forces()
            overload = sections.shear_stiffness * (strains[:, SHEAR] - before - changes)
            pulled = sliding & (overload * sense <= 0)
            if not pulled.any() and has_failed():  # a fall of the load that we caused would prove nothing
                return True
            sliding &= ~pulled
            lost = max(1 - ((forces[:, 2] - overload)[sliding] / first[sliding]).max(initial=0.0), 0.0)
            cut = min(2 * cut, 1.0)
    finally:
        sections.impose_shear(0 * sense)
    return False


def settle(
    gauges: Gauges,
    growth: float,
    step: Callable[[float], bool],
    has_failed: Callable[[], bool] = lambda: False,
) -> bool:
    """Take damped steps until one converges without damping, or until the structure `has_failed` even with it.

    `step` takes a share of the wanted step. Tells whether either end was reached.
    """
    damping, share, easing = _FIRST_DAMPING, 1.0, 4.0
    step_limit = REACH * max(growth, STRAIN_GROWTH)
    gauges.touch()  # the first iteration must not use the tangent that led to the snap
    for _ in range(_MOST_STEPS):
        gauges.stabilise(step_limit, damping)
        if not step(share):
            damping, easing = 5 * damping, 1.5  # not straight back to what has just failed
            if damping > _MOST_DAMPING:
                break
            continue
        share = _CREEP
        if has_failed() or (gauges.sections and _slide(gauges.sections, lambda: step(_CREEP), has_failed)):
            return True
        if damping <= _LEAST_DAMPING:
            gauges.stabilise(step_limit)
            if step(share):
                return True
        damping, easing = damping / easing, min(2 * easing, 6.0)
    return False
