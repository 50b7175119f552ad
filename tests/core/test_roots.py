import math

import pytest
from scipy.optimize import brentq

from rheoshear.core.roots import root

FUNCTIONS = {
    "cubic": (lambda x: x**3 - 2, 0, 5, 2 ** (1 / 3)),
    "falling": (math.cos, 0, 3, math.pi / 2),
    "reversed bounds": (math.log, 40, 1e-9, 1),
    "steep": (lambda x: math.exp(x) - 1e6, -50, 50, math.log(1e6)),
    "kinked": (lambda x: min(x, 100 * x - 99) - 0.5, 0, 9, 0.995),
    "jump": (lambda x: math.copysign(1, x - 0.3), 0, 1, 0.3),
    "at the lower bound": (lambda x: x, 0, 1, 0),
    "at the upper bound": (lambda x: x - 1, 0, 1, 1),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_it_finds_the_root_in_as_few_calls_as_scipy(name):
    function, low, high, known = FUNCTIONS[name]
    calls = []
    assert root(lambda x: calls.append(x) or function(x), low, high) == pytest.approx(known, abs=3e-12)
    assert len(calls) <= brentq(function, low, high, full_output=True)[1].function_calls + 1


@pytest.mark.parametrize("function", [math.exp, lambda x: math.nan, lambda x: x if abs(x) == 1 else math.nan])
def test_a_function_without_a_root_is_refused(function):
    with pytest.raises(ValueError, match="the function is"):
        root(function, -1, 1)
