"""`remove`, after which OpenSees would read freed memory through whatever still names the node or the element.

A script may take a model apart in any order. So nothing is refused until the model is next used, and a node
stays until its last user has gone. As in `fatal`, all this holds only while the model has one of our laws.
"""

import dataclasses
import itertools
from collections.abc import Callable, Container, Iterator, Sequence
from typing import Any

from ...core.errors import InputError
from ..abi.host import stock
from ..commands.script_analysis import imposed
from ..objects import definitions

_FLAGS = {"element": ("-ele", "-eleRange"), "node": ("-node", "-nodeRange")}
_ANY = range(-(2**31), 2**31)


@dataclasses.dataclass
class _Holder:
    """A recorder or a parameter."""

    named: list[tuple[str, Container[int]]]
    is_attached: bool = False
    """A recorder looks its nodes or elements up when it first records."""
    lost: int | None = None
    """An element of its own that was removed."""

    def holds(self, kind: str, tag: int) -> bool:
        return self.is_attached and any(kind == own and tag in tags for own, tags in self.named)


@dataclasses.dataclass
class _Model:
    recorders: dict[int, _Holder] = dataclasses.field(default_factory=dict)
    parameters: dict[int, _Holder] = dataclasses.field(default_factory=dict)
    regions: dict[Any, Sequence[Any]] = dataclasses.field(default_factory=dict)
    loaded: dict[int, set[int]] = dataclasses.field(default_factory=dict)
    """By the pattern, the removed elements that it loads."""
    waiting: set[int] = dataclasses.field(default_factory=set)
    """Nodes that were removed while in use."""
    elements_at: dict[int, set[int]] | None = None
    """By the node. It is kept from one removal to the next, of which a script may make thousands."""
    element_count: int = 0


_model = _Model()


def _after(flag: str, arguments: Sequence[Any]) -> list[int]:
    following = arguments[arguments.index(flag) + 1 :] if flag in arguments else ()
    return [int(each) for each in itertools.takewhile(lambda each: not isinstance(each, str), following)]


def _named(kind: str, arguments: Sequence[Any]) -> Container[int]:
    listed, ends = (_after(flag, arguments) for flag in _FLAGS[kind])
    if listed or ends:
        return set(listed) or range(min(ends), max(ends) + 1)
    region = _after("-region", arguments)
    return _named(kind, _model.regions.get(region[0], ())) if region else _ANY


def _elements_at(node: int) -> set[int]:
    if _model.elements_at is None or stock.getNumElements() != [_model.element_count]:
        tags = stock.getEleTags()
        _model.elements_at, _model.element_count = {}, len(tags)
        for tag in tags:
            for own in stock.eleNodes(tag):
                _model.elements_at.setdefault(own, set()).add(tag)
    return _model.elements_at.get(node, set())


def _users(node: int) -> Iterator[str]:
    yield from (f"element {tag}" for tag in _elements_at(node))
    imposing = [pattern for (own, _), pattern in imposed.items() if own == node]
    for tag in stock.getPatterns():
        if tag in imposing or node in stock.getNodeLoadTags(tag):
            yield f"loadPattern {tag}"
    yield from (f"the constraint (mp) of node {tag}" for tag in stock.getConstrainedNodes(node))
    for name, holders in (("recorder", _model.recorders), ("parameter", _model.parameters)):
        yield from (f"{name} {tag}" for tag, holder in holders.items() if holder.holds("node", node))


def _release_nodes() -> None:
    """Remove those that nothing uses any more, with their own constraints."""
    while free := [node for node in _model.waiting if not any(_users(node))]:
        for node in free:
            for dof in stock.getFixedDOFs(node):
                stock.remove("sp", node, dof)
            stock.remove("mp", node)
            stock.remove("node", node)
        _model.waiting.difference_update(free)


def _lose_element(tag: int) -> None:
    if _model.elements_at is not None:
        _model.element_count -= 1
        for node in stock.eleNodes(tag):
            _model.elements_at.get(node, set()).discard(tag)
    for pattern in stock.getPatterns():
        if tag in stock.getEleLoadTags(pattern):
            _model.loaded.setdefault(pattern, set()).add(tag)
    for holder in (*_model.recorders.values(), *_model.parameters.values()):
        if holder.holds("element", tag):
            holder.lost = tag


def remove(*arguments: Any) -> Any:
    """The stock command, which keeps a node for as long as something uses it."""
    words: tuple[Any, ...] = (*arguments, None, None)
    kind, tag = words[:2]
    is_guarded = isinstance(tag, int) and definitions.any_in_use()
    if is_guarded and kind == "node" and tag in stock.getNodeTags():
        _model.waiting.add(tag)
        return _release_nodes()
    if is_guarded and kind in ("element", "ele") and tag in stock.getEleTags():
        _lose_element(tag)
    is_pattern = is_guarded and kind in ("loadPattern", "pattern") and tag in stock.getPatterns()
    had_member_loads = is_pattern and stock.getEleLoadTags(tag)
    result = stock.remove(*arguments)
    if kind == "recorders":
        _model.recorders.clear()
    elif kind in ("recorder", "parameter"):
        (_model.recorders if kind == "recorder" else _model.parameters).pop(tag, None)
    elif had_member_loads:
        _model.loaded.pop(tag, None)
        if not _model.loaded:
            stock.reactions()  # the elements let go of its loads
    _release_nodes()
    return result


def check() -> None:
    """Refuse a model in which something names a node or an element that was removed."""
    for pattern, elements in _model.loaded.items():
        raise InputError(
            f"element {min(elements)} was removed, but its eleLoad was not: remove loadPattern {pattern} too"
        )
    for tag, recorder in _model.recorders.items():
        if recorder.lost is not None:
            raise InputError(
                f"element {recorder.lost} was removed, but recorder {tag} records it: call "
                f"ops.remove('recorder', {tag}), and define a new one for any other elements"
            )
    for node in _model.waiting:
        raise InputError(f"node {node} was removed, but {next(_users(node))} uses it: remove that too")


def _before_recording(*arguments: Any) -> None:
    check()
    for recorder in _model.recorders.values():
        recorder.is_attached = True


def _update_parameter(*arguments: Any) -> None:
    if arguments and (parameter := _model.parameters.get(arguments[0])) and parameter.lost is not None:
        raise InputError(
            f"element {parameter.lost} was removed, but parameter {arguments[0]} names it: remove that too"
        )


def _parameter(*arguments: Any) -> None:
    if len(arguments) > 2 and arguments[1] in _FLAGS:
        holder = _model.parameters.setdefault(arguments[0], _Holder([], is_attached=True))
        holder.named.append((arguments[1], {arguments[2]}))


def _region(*arguments: Any) -> None:
    if arguments:
        _model.regions[arguments[0]] = arguments[1:]


def note_recorder(tag: int, arguments: Sequence[Any]) -> None:
    """After the stock `recorder` has returned this tag."""
    for kind in _FLAGS:
        if kind in arguments[0].lower():
            _model.recorders[tag] = _Holder([(kind, _named(kind, arguments))])


def _wipe(*arguments: Any) -> None:
    global _model
    _model = _Model()


BEFORE: dict[str, Callable[..., None]] = {
    **dict.fromkeys(("analyze", "record", "initialize", "reset"), _before_recording),
    **dict.fromkeys(("eigen", "reactions", "printA", "printB"), lambda *arguments: check()),
    **dict.fromkeys(("parameter", "addToParameter"), _parameter),
    "updateParameter": _update_parameter,
    "region": _region,
    "wipe": _wipe,
}
"""What is called with a command's arguments, before the command."""
