"""A result as one HTML page.

Each kind of model has a template `templates/<kind>.html` and a module `plots/<kind>.py`, whose
`figures(result)` gives its figures by name, and whose `page_data(result)`, if any, gives what else the page shows.
"""

import base64
import dataclasses
import functools
import html
import importlib
import io
from typing import Any

import jinja2

from ..analysis.result import Result
from ..core.validation import checked
from ..files.saved import AnyResult
from ..structures.title_block import TitleBlock
from ..studies.result import StudyResult
from .given import tables
from .svg import as_svg
from .us_units import figure_in_us_units, page_in_us_units


def _plots(result: Result | StudyResult) -> Any:
    return importlib.import_module(f"..plots.{result.kind}", __name__)


class _Figures(dict[str, Any]):
    def _repr_html_(self) -> str:
        return "".join(f'<img src="{data_address(self[name])}" alt="{html.escape(name)}">' for name in self)


def _png(figure: Any) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="png")
    return image.getvalue()


def figures(result: Result | StudyResult) -> dict[str, Any]:
    """The result's matplotlib figures, by name. A notebook shows them, singly or all together.

    Args:
        result: The result of an analysis or a study.
    """
    made = _Figures(_plots(result).figures(result))
    for figure in made.values():  # a notebook draws other figures only once pyplot has been used
        figure._repr_png_ = functools.partial(_png, figure)
    return made


def data_address(figure: Any) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(as_svg(figure)).decode()


def template(name: str) -> jinja2.Template:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__.rpartition(".")[0]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    templates.filters["tables"] = tables
    return templates.get_template(f"{name}.html")


def titled(result: AnyResult, title_block: TitleBlock | None) -> AnyResult:
    """The result with this title block, if one is given."""
    whole: Any = result
    block = checked("title_block", title_block, TitleBlock | None)
    return dataclasses.replace(whole, title_block=block) if block else result


def report_html(result: Result | StudyResult) -> str:
    block, drawn = result.title_block or TitleBlock(), figures(result)
    if block.units == "US":
        for figure in drawn.values():
            figure_in_us_units(figure)
    images = {name: data_address(figure) for name, figure in drawn.items()}
    more: dict[str, Any] = getattr(_plots(result), "page_data", lambda _: {})(result)
    page = template(result.kind).render(result=result, images=images, title_block=block, **more)
    return page_in_us_units(page) if block.units == "US" else page


@dataclasses.dataclass(frozen=True, repr=False)
class _Shown:
    result: Result | StudyResult

    def _repr_html_(self) -> str:
        page = html.escape(report_html(self.result))  # in a frame, so that its styles stay its own
        return f'<iframe sandbox srcdoc="{page}" style="width:100%;height:48rem;border:0;background:#fff"></iframe>'

    def __repr__(self) -> str:
        return repr(self.result)


def show(result: Result | StudyResult) -> object:
    """The whole report, for the last line of a notebook's cell.

    Args:
        result: The result of an analysis or a study.
    """
    return _Shown(result)
