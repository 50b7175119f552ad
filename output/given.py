"""A model's input as tables with units, so that a report can be checked without its case file."""

import dataclasses
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, get_args, get_origin

from ..core.validation import Bounds, Validated, field_hints
from ..materials.steel.reinforcement import Reinforcement
from ..structures.beam.description import Beam
from ..structures.beam.stages import Stage

_SHOWN_UNITS = {
    "N": ("kN", 1e-3),
    "N/mm": ("kN/m", 1.0),
    "N/mm^3": ("kN/m³", 1e6),
    "mm^2": ("mm²", 1.0),
    "s": ("days", 1 / 86400),
}
_SYMBOLS = ("fc", "fy", "fu", "fpy", "fpu")
_TITLES = {"TShape": "T-section", "IShape": "I-section", "FRP": "FRP", "MCFTMembrane": "Material"}
_TIME = ("age", "humidity", "cement")
_MOST_COLUMNS = 11
# Steel is read as on a drawing: how much and where, before what it is made of.
_STEEL_FIRST = (
    "count",
    "legs",
    "diameter",
    "area",
    "spacing",
    "depth",
    "start",
    "end",
    "angle",
    "top_toward",
)


class Row(NamedTuple):
    """One item of the input: the table that it goes in, and its values by their headings."""

    table: str
    cells: dict[str, str]


class Table(NamedTuple):
    """`rows` starts with the headings."""

    title: str
    rows: list[list[str]]


def _unit(hint: Any) -> str:
    if isinstance(hint, Bounds):
        return hint.unit
    if get_origin(hint) is tuple and len({_unit(one) for one in get_args(hint) if one is not Ellipsis}) > 1:
        return ""
    return next(filter(None, map(_unit, get_args(hint))), "")


def _text(value: Any, scale: float = 1.0) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ", ".join(
            f"({_text(one, scale)})" if isinstance(one, list | tuple) else _text(one, scale) for one in value
        )
    if isinstance(value, float):
        return f"{float(f'{value * scale:.6g}') + 0:.12g}"
    return str(value).replace("_", " ")


def _title(item: Any) -> str:
    name = type(item).__name__
    return _TITLES.get(name) or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).capitalize()


def _fields(item: Any) -> list[dataclasses.Field[Any]]:
    own = {field.name: field for field in dataclasses.fields(item)}
    first = [name for name in _STEEL_FIRST if name in own and isinstance(item, Reinforcement)]
    return [own[name] for name in dict.fromkeys([*first, *own])]


def _order(items: Sequence[dict[str, str]]) -> list[str]:
    """All headings, each after the one that it follows in its own row."""
    names: list[str] = []
    for cells in items:
        place = len(names)
        for name in cells:
            if name not in names:
                names.insert(place, name)
            place = names.index(name) + 1
    return names


def _rows(item: Any, lead: dict[str, str], without: Sequence[str] = ()) -> Iterator[Row]:
    """The item's row, and then those of the items within it. What is off, zero or not given is left out."""
    cells, within, hints = dict(lead), [], field_hints(type(item))
    for field in _fields(item):
        name, value = field.name, getattr(item, field.name)
        listed = list(value) if isinstance(value, list | tuple) else [value]
        if name in ("title", "kind", *without) or not listed or value is None:
            continue
        if value == field.default and (
            not field.repr or not value or name == "load_factor" or (value is True and name != "self_weight")
        ):
            continue
        if not field.repr:  # many constants, of which few differ
            usual = [key for key, own in vars(field.default).items() if getattr(value, key) == own]
            yield from _rows(value, lead, usual)
        elif isinstance(listed[0], Validated):
            within += listed
        elif name == "name":
            cells["Name"] = value
        elif not dataclasses.is_dataclass(value):
            unit, scale = _SHOWN_UNITS.get(own := _unit(hints[name]), (own, 1.0))
            words = name if name in _SYMBOLS else name.replace("_", " ").capitalize()
            cells[", ".join(filter(None, (words, unit)))] = _text(value, scale)
    if len(cells) > len(lead):
        yield Row(_title(item), cells)
    if isinstance(item, Stage):
        lead = {"Stage": item.name}
    elif lead:
        lead = {**lead, "Of": getattr(item, "name", None) or _title(item).lower()}
    for one in within:
        yield from _rows(one, lead)


def item_rows(*items: Any) -> Iterator[Row]:
    """Any descriptions."""
    for item in items:
        yield from _rows(item, {})


def beam_rows(beam: Beam, stages: Sequence[Stage]) -> Iterator[Row]:
    """Bars and stirrups get the marks that they have on the elevation."""
    timed = any(stage.duration for stage in stages)
    own = _rows(beam, {}, ("supports", "bars", "stirrups", *(() if timed else _TIME)))
    yield next(own)
    for x, kind in beam.supported.items():
        yield Row("Supports", {"Kind": kind, "Position, mm": _text(x)})
    yield from own
    for letter, group in (("B", beam.bars), ("S", beam.stirrups)):
        for number, steel in enumerate(group, 1):
            yield from _rows(steel, {"Mark": f"{letter}{number}"})
    yield from item_rows(*stages)


def tables(rows: Iterable[Row]) -> Iterator[Table]:
    """A table that would be too wide for the page is cut in parts, which repeat its first column."""
    grouped: dict[str, list[dict[str, str]]] = {}
    for table, cells in rows:
        grouped.setdefault(table, []).append(cells)
    for title, items in grouped.items():
        first, *others = _order(items)
        parts = len(others) // _MOST_COLUMNS + 1
        size = max(-(-len(others) // parts), 1)
        for start in range(0, max(len(others), 1), size):
            names = [first, *others[start : start + size]]
            body = [[cells.get(name, "") for name in names] for cells in items]
            yield Table("" if start else title, [names, *body])
