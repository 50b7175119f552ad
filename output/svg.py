"""A finished figure as SVG. The picture is that of `savefig`, which takes half as long again."""

import contextlib
import functools
import io
from collections.abc import Callable, Iterator
from typing import Any

from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure

_POINTS_PER_INCH = 72


class _Canvas(FigureCanvasSVG):
    """matplotlib keeps the sizes of texts for each renderer, so all figures are laid out with the same one."""

    @staticmethod
    @functools.cache
    def get_renderer() -> RendererSVG:
        return RendererSVG(1, 1, io.StringIO())  # type: ignore[no-untyped-call]


def _while_unchanged(axis: Any) -> Callable[[], Any]:
    """matplotlib finds an axis's ticks again whenever it measures or draws a part of it: about ten times."""
    find, scaled = axis._update_ticks, getattr(axis.get_major_locator(), "axis", None) or axis
    ticks = functools.lru_cache(maxsize=1)(lambda *_: find())
    return lambda: ticks(*axis.get_view_interval(), scaled.get_tick_space())


@contextlib.contextmanager
def _laid_out(figure: Figure) -> Iterator[None]:
    """`savefig` would draw the whole figure once more, only to run the layout."""
    engine, canvas, dpi = figure.get_layout_engine(), figure.canvas, figure.dpi
    axes = [
        axis for each in figure.axes for axis in (each.xaxis, each.yaxis) if hasattr(axis, "_update_ticks")
    ]
    try:
        for axis in axes:
            vars(axis)["_update_ticks"] = _while_unchanged(axis)
        if engine:
            _Canvas(figure)
            figure.dpi = _POINTS_PER_INCH
            engine.execute(figure)
            figure.dpi = dpi
            figure.set_layout_engine(None)
        yield
    finally:
        figure.dpi = dpi
        figure.set_canvas(canvas)
        figure.set_layout_engine(engine)
        for axis in axes:
            vars(axis).pop("_update_ticks", None)


def as_svg(figure: Figure) -> bytes:
    image = io.BytesIO()
    with _laid_out(figure):
        figure.savefig(image, format="svg", metadata={"Date": None})
    return image.getvalue()
