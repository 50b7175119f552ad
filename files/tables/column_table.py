"""A table of tested columns, rectangular or circular, one to a row."""

import itertools
from pathlib import Path
from typing import Any, NamedTuple

from ...core.errors import InputError
from ...models.column.specimen import CircularColumn, RectangularColumn, TestedColumn
from ..cases.schema import fields_of
from .columns import heading_key, names_in
from .numerals import Cell, decimal_marks, is_blank, number
from .spreadsheet import Row, readings

_HEADER_WITHIN_ROWS = 50
_WORDS = ("setup", "mode_test")
_NAMES = ("id", *fields_of(RectangularColumn), *fields_of(CircularColumn))
_BY_KEY = {heading_key(name): name for name in _NAMES}


class ColumnRow(NamedTuple):
    name: str
    tested: TestedColumn


def _names(cells: list[Cell]) -> list[str]:
    # d_mm and D_mm differ only in their case, and only a rectangle has h_mm.
    names = [_BY_KEY.get(heading_key(cell), "") for cell in cells]
    depth = "d_mm" if "h_mm" in names else "D_mm"
    return [depth if name.lower() == "d_mm" else name for name in names]


def _is_header(cells: list[Cell]) -> bool:
    """One of the two headings will do where `a_mm` stands for a beam's `a_d`, so that the other is asked for."""
    names = set(_names(cells))
    found = len({"axial_kN", "setup"} & names)
    return found == 2 or (found == 1 and "a_mm" in names and "a_d" not in names_in(cells))


def _find(path: Path) -> tuple[int, list[str], list[Row]] | None:
    for _, rows in readings(path):
        for line, cells in itertools.islice(rows, _HEADER_WITHIN_ROWS):
            if _is_header(cells):
                return line, _names(cells), list(rows)
    return None


def _value(name: str, cell: Cell, marks: set[str]) -> Any:
    if name in _WORDS:
        return str(cell).lower()
    return number(name, cell, unit if (unit := name.rpartition("_")[2]) in ("mm", "MPa", "kN") else "", marks)


def read_column_table(path: Path) -> list[ColumnRow] | None:
    """None for a table of something else: one without the headings `axial_kN` and `setup`."""
    if (found := _find(path)) is None:
        return None
    header, names, body = found
    kind = RectangularColumn if "h_mm" in names else CircularColumn
    fields = fields_of(kind)
    required = [name for name, (_, default) in fields.items() if default is ...]
    problems = [
        f"row {header}: the column {name} is missing: add it" for name in required if name not in names
    ]
    problems += [
        f"row {header}: there are two columns {name}: keep one" for name in fields if names.count(name) > 1
    ]
    marks = decimal_marks(
        cell for _, cells in body for name, cell in zip(names, cells, strict=False) if name in fields
    )
    rows = []
    for line, cells in [] if problems else body:
        if _names(cells) == names:
            continue  # tables pasted together repeat their header
        given = {name: cell for name, cell in zip(names, cells, strict=False) if not is_blank(cell)}
        try:
            if any(cell != "" for cell in cells[len(names) :]):
                raise InputError(
                    "it has more cells than headings: put quotes round any that holds the separator"
                )
            if empty := [name for name in required if name not in given]:
                raise InputError(f"{empty[0]} is empty: give it, or remove the row")
            tested = kind(**{name: _value(name, given[name], marks) for name in fields if name in given})
            rows.append(ColumnRow(str(given.get("id", f"row {line}")), tested))
        except InputError as error:
            problems.append(f"row {line}: {error}")
    if problems:
        raise InputError("\n".join(f"{path}, {problem}" for problem in problems[:10]))
    if not rows:
        raise InputError(f"{path} has no columns under its header: add a row for each")
    return rows
