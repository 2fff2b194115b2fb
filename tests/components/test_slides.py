"""A slide shows all that its chart does, on any machine."""

from xml.etree import ElementTree

import matplotlib
import pytest

from components.downloads import fonts
from components.downloads.exhibits import Record, as_csv
from components.downloads.latex import as_latex
from components.downloads.slides import as_slide
from components.drawing.blocks import Chart, Exhibit, Series
from components.drawing.figures import figure
from components.teaching.us_spread import US_SPREAD
from engine.base.errors import InvalidInput
from pages.server.site import PAGES

RECORD = Record("gamma=0.3", [], [], "2021 estimates, with recovery 30%")


def chart_of(*names, x=(0, 1, 2), form="line"):
    series = [Series(name=n, role="current", x=x, y=[10] * len(x), form=form) for n in names]
    return Chart(id="c", title="A title", x_label="Year", y_label="Spread", series=series)


def texts(chart, within=""):
    drawing = ElementTree.fromstring(as_slide(chart, RECORD, "svg"))
    part = drawing.find(f".//*[@id='{within}']") if within else drawing
    return [text.text.strip() for text in part.iterfind(".//{*}text")]


@pytest.mark.parametrize("form", ["line", "columns", "dots"])
def test_long_names_are_given_in_full(form):
    names = [f"Lenders are rational, and recovery is {share}%: investment" for share in (30, 60)]
    shown = " ".join(texts(chart_of(*names, form=form)))
    assert all(name in shown for name in names)


@pytest.mark.parametrize("count", [3, 9, 20])
def test_every_bar_is_named(count):
    names = [f"Table{number}" for number in range(count)]
    assert texts(chart_of("A", x=names, form="bars"), "matplotlib.axis_1") == [*names, "Year"]


@pytest.mark.parametrize("years", [(0, 1), (0, 1, 2), (2007, 2008, 2009), tuple(range(2001, 2020))])
def test_years_are_whole(years):
    *ticks, _ = texts(chart_of("A", x=years), "matplotlib.axis_1")
    assert ticks
    assert all(tick.isdigit() and years[0] - 1 <= int(tick) <= years[-1] + 1 for tick in ticks)
    assert figure(chart_of("A", x=years))["layout"]["xaxis"].get("dtick") == (
        len(years) < 9 or None
    )


def test_the_hosts_settings_change_nothing():
    usual = as_slide(chart_of("A"), RECORD, "png")
    hosts = {"text.usetex": True, "savefig.bbox": "tight", "axes.facecolor": "black"}
    with matplotlib.rc_context(hosts):
        assert as_slide(chart_of("A"), RECORD, "png") == usual


@pytest.mark.parametrize("form", ["png", "pdf"])
def test_a_letter_that_no_font_has_is_refused_but_an_svg_keeps_it(form, monkeypatch):
    ours = [face for face in fonts._installed() if face.name.startswith(("DejaVu", "STIX"))]
    monkeypatch.setattr(fonts, "_installed", lambda: ours)
    with pytest.raises(InvalidInput, match=r"no font with “危”.*SVG"):
        as_slide(chart_of("危机"), RECORD, form)
    assert "危机" in texts(chart_of("危机"))


@pytest.mark.filterwarnings("error:Glyph")
def test_another_font_is_used_for_a_letter_that_the_usual_one_lacks():
    assert fonts.families_for("Кризис Κρίση") == [fonts.USUAL]
    assert len(fonts.families_for("⟀ ⨌ ⦀ 𝒜")) > 1  # Matplotlib's own STIX fonts have these
    assert as_slide(chart_of("𝒜", form="dots"), RECORD, "png").startswith(b"\x89PNG")


@pytest.mark.parametrize("page", [PAGES["/replication"], US_SPREAD], ids=["scorecard", "data"])
def test_what_no_setting_changes_is_credited_to_none(page):
    for block in (block for block in page.blocks(None) if isinstance(block, Exhibit)):
        if isinstance(block, Chart):
            others = [as_slide(block, RECORD, "svg").decode()]
        else:
            others = [as_latex(block, RECORD)]
        for text in (as_csv(block, RECORD), *others):
            assert "gamma=0.3" not in text
            assert "recovery 30%" not in text
    assert "recovery 30%" in " ".join(texts(chart_of("A")))
