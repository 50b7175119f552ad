"""What a checker reads: the input as tables, and US units."""

import io

import matplotlib
import pytest
from matplotlib.figure import Figure

from rheoshear.materials import Bars, Concrete, Jacket, Rectangle, Stirrups
from rheoshear.models import Beam, Options, PointLoad, Stage
from rheoshear.output import TitleBlock, write_report
from rheoshear.output.given import beam_rows, tables
from rheoshear.output.plots.elevation import _legs
from rheoshear.output.svg import as_svg
from rheoshear.output.us_units import figure_in_us_units, page_in_us_units

BEAM = Beam(
    title="A 300 mm slab",
    spans=[3048],
    shape=Rectangle(width=254, height=508),
    concrete=Concrete(fc=27.579),
    bars=[Bars(area=1935.48, depth=457.2, fy=413.685)],
    self_weight=False,
)


def test_inputs_are_tables_with_units():
    jacket = Jacket(concrete=Concrete(fc=40), joint="perfect", soffit=80, name="new")
    stages = [Stage(name="mend", add=[jacket], loads=[PointLoad(at=1000, force=25e3)])]
    found = {table.title: table.rows for table in tables(beam_rows(BEAM, stages))}
    assert found["Point load"] == [["Stage", "At, mm", "Force, kN"], ["mend", "1000", "25"]]
    concrete = dict(zip(*found["Concrete"][::2], strict=True))
    assert (concrete["fc, MPa"], concrete["Stage"], concrete["Of"]) == ("40", "mend", "new")


def test_the_elevation_draws_bent_up_bars_where_they_are_and_as_they_lean():
    bent = Stirrups(area=400, spacing=500, fy=240, angle=45, top_toward="left", end=1000, top=50, bottom=450)
    corners = [x for leg in _legs(BEAM, bent) for point in leg for x in point]
    assert corners == pytest.approx([50, 50, 450, 450, 550, 50, 950, 450])


@pytest.mark.parametrize(
    ("si", "us"),
    [
        ("<p>It fails at 444.8 kN, 3048 mm from it.</p>", "<p>It fails at 100 kip, 10 ft from it.</p>"),
        ("<li>From 25.4 to 50.8 mm</li>", "<li>From 25.4 to 50.8 mm [1 to 2 in]</li>"),
        ("<p>Stage &#39;40 kN&#39; has 14.594 kN/m</p>", "<p>Stage &#39;40 kN&#39; has 1 kip/ft</p>"),
        ("<p>135.58 kNm and 413.7 MPa at 5 mm/s</p>", "<p>100 kip-ft and 60 ksi at 5 mm/s</p>"),
        ("<li>Self-weight, at 23.563 kN/m3, counts</li>", "<li>Self-weight, at 150 pcf, counts</li>"),
    ],
)
def test_sentences_in_us_units(si, us):
    assert page_in_us_units(si) == us


def test_the_quick_svg_is_that_of_savefig():
    quick, stock = (Figure(layout="constrained") for _ in range(2))
    for figure in (quick, stock):
        narrow = figure.subplots(1, 5, sharey=True)  # so the layout changes the ticks
        for scale, axes in enumerate(narrow):
            axes.plot([0, 3 * 10**scale], [0, 500])
    expected = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "the same names"}):
        stock.savefig(expected, format="svg", metadata={"Date": None})
        assert as_svg(quick) == expected.getvalue()


def test_an_axis_in_us_units():
    axes = Figure().add_subplot(xlabel="Position, mm", xlim=(0, 3048))
    figure_in_us_units(axes.figure)
    ticks = {label.get_text(): label.get_position()[0] for label in axes.get_xticklabels()}
    assert (axes.get_xlabel(), ticks["10"]) == ("Position, ft", pytest.approx(3048))


def test_a_report_in_us_units(tmp_path):
    stage = Stage(name="test", loads=[PointLoad(at=1524, force=4448.22)], to_failure=True)
    result = BEAM.analyse([stage], Options(layers=8, step=4, element_length=500))
    write_report(result, tmp_path / "us.html", title_block=TitleBlock(checker="<b>", units="US"))
    page = (tmp_path / "us.html").read_text(encoding="utf-8")
    assert f"a total load of {result.failure_load_factor:.3g}"[:-1] in page  # the load is 1 kip
    assert "<td>10</td><td>20</td>" in page
    assert "<h1>A 300 mm slab</h1>" in page
    assert "&lt;b&gt;" in page
    assert ", kN</th>" not in page
    assert "<th>Load factor</th><th>Over the analysis</th>" in page
