"""The `ops` commands that differ from the stock ones: they know our types and raise our errors."""

import functools
import re
from collections.abc import Callable
from typing import Any

from ...core.errors import InputError, suggestion, warn
from ...core.law import Law
from ...core.units import N_MM
from ..abi.host import stock
from ..guards import removal, unserved
from ..objects import callbacks, definitions, faults
from ..objects.growth import undo_stages
from ..objects.instances import live_points
from ..objects.memory import shared
from ..recorder.recorder import add_recorder
from .registry import reader_for
from .script_analysis import kept
from .units import add_to_script, get_units

Command = Callable[..., Any]


def raising(command: Command) -> Command:
    """The stock command, followed by any error that our objects met while it ran."""

    @functools.wraps(command)
    def run(*arguments: Any) -> Any:
        faults.take()
        try:
            return command(*arguments)
        finally:
            if error := faults.take():
                raise error

    return run


def defining(name: str) -> Command:
    """A command that defines a material or a section, of a stock type or of ours."""
    stock_command = raising(getattr(stock, name))

    @functools.wraps(stock_command)
    def run(*arguments: Any) -> Any:
        reader = reader_for(name, arguments[0]) if arguments else None
        if reader is None:
            return stock_command(*arguments)
        if len(arguments) < 2:
            raise InputError(f"{name} {arguments[0]} has no tag: give one after the type")
        try:
            law = reader(arguments[2:])
        except InputError as error:
            raise InputError(
                f"{name} {arguments[0]} {arguments[1]}: {error}{_note_on_units(error)}"
            ) from None
        return add_to_script(arguments[1], law)

    return run


def _note_on_units(error: InputError) -> str:
    if not re.search(r"\b(mm|MPa)\b", str(error)):
        return ""
    if get_units() == N_MM:
        return ". For other units than N and mm, call rheoshear.plugin.set_units first"
    return f". These figures are in N and mm, converted from the script's {get_units()}"


def preceded(command: Command, check: Callable[..., None]) -> Command:
    """The command, after a check that is given the same arguments."""

    @functools.wraps(command)
    def run(*arguments: Any) -> Any:
        check(*arguments)
        return command(*arguments)

    return run


def reset() -> Any:
    """The stock command, which also takes each section back to how it was defined."""
    if any(each.unstaged for each in definitions.in_use()):
        undo_stages(point for tag in stock.getEleTags() for point in live_points(tag))
    kept.clear()
    return stock.reset()


def recorder(*arguments: Any) -> Any:
    """The stock command, with the type "ParaView" added."""
    if arguments and arguments[0] == "ParaView":
        return add_recorder(arguments[1:])
    tag = stock.recorder(*arguments)
    removal.note_recorder(tag, arguments)
    return tag


def naming_parameters(command: Command) -> Command:
    """A command that names a parameter. The host passes over a misspelt name in silence."""
    checked_command = raising(command)

    @functools.wraps(command)
    def run(*arguments: Any) -> Any:
        callbacks.unclaimed.clear()
        callbacks.claimed.clear()
        result = checked_command(*arguments)
        if callbacks.claimed and command is not stock.setParameter:
            unserved.our_parameters.add(arguments[0])
        if callbacks.unclaimed and not callbacks.claimed:
            name, known = callbacks.unclaimed.popitem()
            warn(f"no rheoshear law there has a parameter {name!r}: {suggestion(name, known)}")
        return result

    return run


def analyze(*arguments: Any) -> int:
    """The stock command. If one of our laws failed the step, a warning says which and why."""
    failures, committed = shared["failures"], shared["failures_committed"]
    status: int = _analyze(*arguments)
    if shared["failures_committed"] != committed:  # an element and the algorithm both ignored it
        status = min(status, -1)
    if status < 0 and shared["failures"] != failures:
        warn(_last_failure())
    unserved.findings()
    return status


def _last_failure() -> str:
    definition = definitions.at_address(int(shared["failed_definition"]))
    kind = type(definition.law) if definition else Law
    name, cause = kind.type_name(), kind.failure_hint
    if shared["failed_by_stalling"]:
        cause = "its force-based element does not converge: take shorter steps, or use dispBeamColumn"
    elif shared["failed_by_raising"]:
        error = faults.take_law_error()
        cause = f"it raised {error!r}" if error else "it raised the exception printed above"
    return f"{name} {shared['failed_tag']} failed the step: {cause}"


_analyze = raising(stock.analyze)
