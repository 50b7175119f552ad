"""Cut a step that does not converge, until it is so short that what stops it must be a snap."""

import math
from collections.abc import Callable

RESOLUTION = 0.004  # of the displacement: how closely a snap is approached
_LOAD_RESOLUTION = 0.002  # of the load factor: the most that a longer step into a snap may hide of a peak
_LONGEST = 5.0  # that step, over the resolution


class Approach:
    """On a plateau one section after another yields with a small snap. To find each closely would gain nothing."""

    def __init__(self, factor: Callable[[], float], fineness: float = 1.0) -> None:
        self._factor, self._fineness = factor, fineness
        self.restart()

    def restart(self) -> None:
        """Forget the path so far, as when it turns round."""
        self._slope, self._highest = math.inf, 0.0

    def step(
        self, size: float, reached: float, move: Callable[[float], bool], snap: Callable[[float], bool]
    ) -> bool:
        """`move` by `size` or less, or else `snap`. `reached` is the displacement that the resolution is of."""
        start, least = self._factor(), RESOLUTION * self._fineness * reached
        self._highest = max(self._highest, abs(start))
        spare = (1 + _LOAD_RESOLUTION * self._fineness) * self._highest - abs(start)
        least = max(least, min(spare / self._slope, _LONGEST * least, size))
        while not move(size):
            if size <= 1.5 * least:
                self._slope = math.inf
                return snap(least)
            size = max(0.3 * size, least)
        self._slope = max((abs(self._factor()) - abs(start)) / size, 1e-300)
        return True
