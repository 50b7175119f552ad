"""A warning when a script strains cold steel faster than its calibration holds."""

import functools
from collections.abc import Callable, Mapping
from typing import Any

from ...core.errors import warn
from ...materials.steel.maxwell.steel import RheonomicMaxwell
from ...materials.steel.maxwell.tables import FASTEST_RATE, RATE_FITTED_FROM, TOO_FAST
from .. import clock
from ..abi.host import stock
from ..objects.instances import live_points
from .creep import steels_in_use

Command = Callable[..., Any]

_SHORT_STEP = 0.25  # s: longer steps are for creep and fire, and are not slowed by a look at the points
_ELEMENTS_PER_STEP = 3

_waiting: list[int] = []  # the elements take turns
_warned: list[bool] = []


def _is_real_steel(law: object) -> bool:
    return isinstance(law, RheonomicMaxwell) and law.calibration != "kholodar"


def _look(count: int) -> None:
    if not _waiting:
        _waiting.extend(stock.getEleTags())
    for _ in range(min(count, len(_waiting))):
        element = _waiting.pop()
        for point in (point for point in live_points(element) if _is_real_steel(point.law)):
            rate = abs(point.response("creep_rate")[0])
            if rate > FASTEST_RATE and point.response("temperature")[0] < RATE_FITTED_FROM:
                _warned.append(True)
                warn(f"RheonomicMaxwell flows at {rate:.2g}/s in element {element}. {TOO_FAST}")
                return


def watching(commands: Mapping[str, Command]) -> dict[str, Command]:
    """The commands that take part, each wrapped."""
    given = dict(commands)

    @functools.wraps(given["analyze"])
    def analyze(*arguments: Any) -> Any:
        if _warned or not arguments or not any(map(_is_real_steel, steels_in_use())):
            return given["analyze"](*arguments)
        start, status = stock.getTime(), given["analyze"](*arguments)
        if status >= 0 and arguments[0] > 0:
            step = clock.get_step() or abs(stock.getTime() - start) / arguments[0]
            if 0 < step < _SHORT_STEP:
                _look(_ELEMENTS_PER_STEP * arguments[0])
        return status

    def forgetting(name: str) -> Command:
        @functools.wraps(given[name])
        def run(*arguments: Any) -> Any:
            _waiting.clear()
            if name == "wipe":
                _warned.clear()
            return given[name](*arguments)

        return run

    return {"analyze": analyze, "wipe": forgetting("wipe"), "remove": forgetting("remove")}
