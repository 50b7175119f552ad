"""Brent's method for a root. SciPy has it too, but importing that takes longer than analysing a beam."""

import math
from collections.abc import Callable

_MOST_ITERATIONS = 1000


def root(
    function: Callable[[float], float], low: float, high: float, *, xtol: float = 2e-12, rtol: float = 1e-15
) -> float:
    """Where the function changes sign between the two bounds, to within `xtol + rtol * abs(root)`.

    R. P. Brent, Algorithms for Minimization without Derivatives (1973), chapter 4.
    """
    # b is the best estimate, a the one before it, and the root lies between b and c.
    a, b = float(low), float(high)
    fa, fb = float(function(a)), float(function(b))
    if not (fa <= 0 <= fb or fb <= 0 <= fa):
        raise ValueError(f"the function is {fa} at {a} and {fb} at {b}: it must change sign")
    c, fc, step, earlier_step = a, fa, b - a, b - a
    for _ in range(_MOST_ITERATIONS):
        if abs(fc) < abs(fb):
            a, b, c, fa, fb, fc = b, c, b, fb, fc, fb
        tolerance, half = (xtol + rtol * abs(b)) / 2, (c - b) / 2
        if fb == 0 or abs(half) < tolerance:
            return b
        tried = math.nan
        if abs(earlier_step) > tolerance and abs(fb) < abs(fa):
            tried = (a - b) * fb / (fb - fa)  # the secant
            if fa != fc:  # the inverse parabola
                tried = (tried * fc - (c - b) * fb / (fb - fc) * fa) / (fc - fa)
        if tried * half >= 0 and 2 * abs(tried) < min(abs(earlier_step), 3 * abs(half) - tolerance):
            earlier_step, step = step, tried
        else:
            earlier_step = step = half
        a, fa = b, fb
        b += step if abs(step) > tolerance else math.copysign(tolerance, half)
        fb = float(function(b))
        if math.isnan(fb):
            raise ValueError(f"the function is not a number at {b}")
        if (fb > 0) == (fc > 0):
            c, fc, step, earlier_step = a, fa, b - a, b - a
    raise RuntimeError(f"no root was found between {low} and {high}")
