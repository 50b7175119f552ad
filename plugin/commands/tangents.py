"""Secant stiffness for the membranes of a live model, whatever tangent the script gave them."""

import contextlib
from collections.abc import Iterable, Iterator

from ...materials.concrete.membrane_point import POINT
from ..objects import definitions, memory
from ..objects.instances import LivePoint


@contextlib.contextmanager
def secant_stiffness(points: Iterable[LivePoint]) -> Iterator[None]:
    """Inside the block, the `MCFTMembrane` of these points gives its secant. Its stresses are the same."""
    used = {definitions.of_object(point._this) for point in points}
    constants = [memory.record(int(each.native["parameters"]), POINT) for each in used]
    given = [own["secant"] for own in constants]
    for own in constants:
        own["secant"] = True
    try:
        yield
    finally:
        for own, was in zip(constants, given, strict=True):
            own["secant"] = was
