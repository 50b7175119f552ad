"""The commands that make elements. Each fits the copies of our laws to the element that took them."""

import contextlib
import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ...materials.concrete.mcft_membrane import MCFTMembrane
from ...materials.steel.maxwell.steel import RheonomicMaxwell
from ..abi.host import stock
from ..guards import fatal, fitting, unserved
from ..objects import definitions, faults, placing
from . import creep
from .units import get_units

_FORCE_BASED = ("forceBeamColumn", "forceBeamColumnThermal", "nonlinearBeamColumn", "beamWithHinges")
_ELASTIC_DRILLING = ("ShellMITC", "ASDShell")
# The element's own tolerance, 1e-12, is an energy, and in N mm it lies below the round-off of flowing steel.
_ITERATIONS, _TOLERANCE = 30, 1e-6  # N mm
# A force-based element that cannot converge halves its step without end.
_MOST_TRIALS = 4000


def _creeps(copies: Sequence[int]) -> bool:
    return any(isinstance(each.law, RheonomicMaxwell) for each in placing.definitions_of(copies))


def _settle(kind: str, tag: int, copies: Sequence[int], arguments: Sequence[Any] = ()) -> None:
    taken = placing.definitions_of(copies)
    fitting.check_laws(kind, tag, taken)
    in_plane = [each.law for each in taken if isinstance(each.law, MCFTMembrane)]
    size = fitting.plane_size(kind, tag) if in_plane else None
    if size is None and any(law.size is None for law in in_plane):
        text = f"{kind} does not tell MCFT its size, so softening depends on the mesh: give -size"
        unserved.warn_once(f"size {kind}", text)
    if in_plane and kind.startswith(_ELASTIC_DRILLING):
        unserved.warn_once(
            "drilling",
            f"{kind} has a drilling stiffness that stays elastic as MCFT cracks. On a coarse mesh, the strength "
            "in its plane can be far too high: use ShellDKGQ for a wall, or show that a finer mesh agrees",
        )
    if doubt := fitting.doubt_on_units(kind, tag, taken, get_units(), arguments):
        unserved.warn_once("units", doubt)

    has_moved = any(any(stock.nodeDisp(node)) for node in stock.eleNodes(tag))
    if has_moved:
        stock.eleForce(tag)  # some elements give their materials a strain only when asked for forces
    for this in copies if has_moved or size else ():
        law = definitions.of_object(this).law
        if size and isinstance(law, MCFTMembrane):
            placing.begin_in_plane(this, law, size)
        elif has_moved:
            placing.begin(this)
    if kind.endswith("Thermal") and placing.were_heated():
        unserved.thermal_elements.add(tag)
    if kind in _FORCE_BASED and _creeps(copies):
        placing.limit_trials(copies, _MOST_TRIALS)
        creep.note_force_based(tag, thermal=kind.endswith("Thermal"))


def _settle_all(kind: str, tags: Sequence[int], copies: Sequence[int], arguments: Sequence[Any] = ()) -> None:
    """Elements of one command are alike and are made in order, so each took an equal run of the copies."""
    try:
        if error := faults.take():
            raise error
        each = len(copies) // len(tags) if tags else 0
        for i, tag in enumerate(tags if each else ()):
            _settle(kind, tag, copies[i * each : (i + 1) * each], arguments)
    except Exception:
        for tag in tags:
            stock.remove("element", tag)
        raise


def element(*arguments: Any) -> Any:
    """The stock command, which refuses an element that would misuse one of our laws."""
    if not definitions.any_in_use():
        return stock.element(*arguments)
    faults.take()
    fatal.check_element(arguments)
    with placing.listing_copies() as copies:
        result = stock.element(*arguments)
    kind, tag = arguments[:2]
    if kind in _FORCE_BASED and "-iter" not in arguments and _creeps(copies):
        stock.remove("element", tag)
        return element(*arguments, "-iter", _ITERATIONS, _TOLERANCE / get_units().factor("N mm"))
    _settle_all(kind, [tag], copies, arguments)
    return result


@contextlib.contextmanager
def _one_thread() -> Iterator[None]:
    """`mesh` makes elements on several threads, which would wait for ever for the interpreter's lock."""
    threads = stock.getNumThreads()
    stock.setNumThreads(1)
    try:
        yield
    finally:
        stock.setNumThreads(threads)


def making_many(name: str) -> Callable[..., Any]:
    """`block2D`, `block3D` or `mesh`, with the same care for each element that it makes."""
    command = getattr(stock, name)

    @functools.wraps(command)
    def run(*arguments: Any) -> Any:
        words = [each for each in arguments[1:] if isinstance(each, str)]
        is_fluid = name == "mesh" and arguments[:1] in (
            ("part",),
            ("bg",),
        )  # its words name no element of ours
        if is_fluid or not (words and definitions.any_in_use()):
            return command(*arguments)
        faults.take()
        fatal.check_block(name, words[0], arguments)
        before = set(stock.getEleTags())
        with _one_thread(), placing.listing_copies() as copies:
            result = command(*arguments)
        _settle_all(words[0], sorted(set(stock.getEleTags()) - before), copies)
        return result

    return run
