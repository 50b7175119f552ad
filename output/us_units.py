"""A finished report and its figures in US customary units. Every number there stands with its unit."""

import math
import re
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter, ScalarFormatter

_KIP, _INCH, _FOOT = 4.4482216152605, 25.4, 304.8
# The US unit, and its size.
_UNITS = {
    "kN/m³": ("pcf", _KIP / 1e3 / (_FOOT / 1e3) ** 3),
    "kN/m": ("kip/ft", _KIP / (_FOOT / 1e3)),
    "kNm": ("kip-ft", _KIP * _FOOT / 1e3),
    "kN": ("kip", _KIP),
    "MPa": ("ksi", 1e3 * _KIP / _INCH**2),
    "mm²": ("in²", _INCH**2),
    "cm⁴": ("in⁴", (_INCH / 10) ** 4),
    "mm": ("in", _INCH),
}
_UNITS |= {"kN/m3": _UNITS["kN/m³"], "mm^2": _UNITS["mm²"]}  # as sentences spell them
_ALONG = ("Position", "Spans", "Start", "End", "At", "First axle", "Gaps", "Lane load on", "Fails at")
_UNIT = "|".join(_UNITS)
_NUMBER = r"(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_QUANTITY = re.compile(
    rf"&#39;[^&]{{0,80}}&#39;(?!\w)|(?P<numbers>{_NUMBER}(?:(?:, y = |, | to | and | x ){_NUMBER})*)"
    rf"(?P<close>\)?) (?P<unit>{_UNIT})(?![\w/^])"
)
_HEADING = re.compile(rf"(.*), ({_UNIT})( \(.*\))?", re.DOTALL)
_CELL = re.compile(r"(<t([hd])\b[^>]*>)(.*?)(</t[hd]>)", re.DOTALL)
_PROSE = re.compile(r"(<(p|li|small)\b[^>]*>)(.*?)(</\2>)", re.DOTALL)


def _heading(text: str) -> tuple[str, float] | None:
    """The heading in US units, and the size of its unit."""
    if not (match := _HEADING.fullmatch(text)):
        return None
    unit, size = ("ft", _FOOT) if match[2] == "mm" and match[1] in _ALONG else _UNITS[match[2]]
    return f"{match[1]}, {unit}{match[3] or ''}", size


def _numbers(text: str, size: float) -> str:
    def converted(match: re.Match[str]) -> str:
        value = float(match[0]) / size
        digits = 4 if abs(value) >= 1 else 3
        return f"{round(value, digits - 1 - math.floor(math.log10(abs(value)))):.12g}" if value else "0"

    return re.sub(_NUMBER, converted, text)


def _prose(text: str) -> str:
    def converted(match: re.Match[str]) -> str:
        if not (numbers := match["numbers"]):
            return match[0]  # a name in quotes
        unit, size = _UNITS[match["unit"]]
        if not re.fullmatch(_NUMBER, numbers):  # the unit may not belong to them all, so both are shown
            return f"{match[0]} [{_numbers(numbers, size)} {unit}]"
        if unit == "in" and abs(float(numbers)) >= 6 * _FOOT:
            unit, size = "ft", _FOOT
        return f"{_numbers(numbers, size)}{match['close']} {unit}"

    return _QUANTITY.sub(converted, text)


def _table(table: re.Match[str]) -> str:
    sizes: dict[int, float] = {}

    def row(match: re.Match[str]) -> str:
        columns = iter(range(len(match[0])))

        def cell(found: re.Match[str]) -> str:
            start, tag, text, end = found.groups()
            column = next(columns)
            if tag == "h" and (heading := _heading(text)):
                text, sizes[column] = heading
            elif tag == "d" and column in sizes:
                text = _numbers(text, sizes[column])
            return f"{start}{text}{end}"

        return _CELL.sub(cell, match[0])

    return re.sub(r"<tr>.*?</tr>", row, table[0], flags=re.DOTALL)


def page_in_us_units(page: str) -> str:
    """Columns follow their headings. In sentences, each number follows its own unit. Names stay as they are."""
    page = re.sub(r"<table\b.*?</table>", _table, page, flags=re.DOTALL)
    return _PROSE.sub(lambda match: match[1] + _prose(match[3]) + match[4], page)


class _RoundValues(MaxNLocator):
    """Ticks that are round in another unit."""

    def __init__(self, size: float) -> None:
        super().__init__("auto", steps=[1, 2, 5, 10])
        self._size = size

    def tick_values(self, vmin: float, vmax: float) -> Any:
        return [self._size * value for value in super().tick_values(vmin / self._size, vmax / self._size)]


def _relabel(axis: Any, label: str, size: float) -> None:
    old = axis.get_major_formatter()
    shown = (lambda value, _: f"{value + 0:.6g}") if isinstance(old, ScalarFormatter) else old
    axis.set_label_text(label)
    if axis.get_scale() == "linear":
        axis.set_major_locator(_RoundValues(size))
        axis.set_major_formatter(FuncFormatter(lambda value, at: shown(round(value / size, 9), at)))
    else:
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value / size:.3g}"))
        axis.set_minor_formatter(NullFormatter())


def figure_in_us_units(figure: Figure) -> None:
    """Change the scales of its axes, its titles and its legends, in place."""
    legends, done = [*figure.legends], set()
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if heading := _heading(axis.get_label_text()):
                if id(axis.major) in done:  # shared with other axes
                    axis.set_label_text(heading[0])
                else:
                    _relabel(axis, *heading)
                done.add(id(axis.major))
        if title := axes.get_title("left"):
            axes.set_title(_prose(title), loc="left", fontsize="medium")
        legends += filter(None, [axes.get_legend()])
    for text in (text for legend in legends for text in legend.get_texts()):
        text.set_text(_prose(text.get_text()))
