"""What holds across pages: the start is named, they agree, and numbers are rounded."""

import re

import numpy as np
import pytest

from components.drawing.blocks import Chart, Exhibit
from pages.server.site import PAGES
from pages.server.views import compose
from tests.engine.cases import SMALL_GRIDS, study_of

CASES = {"nber2021": {}, "rational": {"theta": 0}, "aer2026": {"preset": "aer2026"}}
SMALL = SMALL_GRIDS | {"grid": "paper"}

EXACT = ("value", "split-detail")  # their numbers are subtracted, or added up

pytestmark = pytest.mark.usefixtures("one_grid")

each_case = pytest.mark.parametrize("case", CASES)


@pytest.fixture
def page(solved):
    def blocks(path, **values):
        view = compose(PAGES[path], study_of(solved, **{"grid": "fine"} | values))
        return {block.id: block for block in view.blocks}

    return blocks


def test_the_storys_forecast_is_equation_4(page):
    blocks = page("/", theta=0.5, **SMALL | {"n_a": 15, "rho_a": 0.5})
    rise, (ours, rational) = blocks["story-tfp"].series[0].y[1], blocks["story-forecast"].series
    assert rational.y[1] == pytest.approx(0.5 * rise, rel=0.2)  # the grid's ends clip it
    assert ours.y[1] / rational.y[1] == pytest.approx(1.5, rel=0.02)


@each_case
@pytest.mark.parametrize("shock", [-1, 1])
def test_a_spread_that_changes_sign_says_why(page, case, shock):
    chart = page("/responses", shock=shock, n_a=5, years=2, **CASES[case])["rollover_spread_pp"]
    impact, later = chart.series[0].y[:2]
    assert ("follows the news" in chart.caption) == (case != "rational")
    if case != "rational":
        assert impact * shock < 0 < later * shock
        assert ("optimism has gone" in chart.caption) == (shock > 0)


@pytest.mark.parametrize("path", ["/", "/values", "/crisis", "/cycles", "/firms", "/beliefs"])
def test_no_number_has_more_digits_than_a_reader_can_use(page, path):
    blocks = page(path, **SMALL, history_years=300, panel_firms=200).values()
    for block in (block for block in blocks if isinstance(block, Exhibit)):
        cells = [] if isinstance(block, Chart) else np.ravel(block.texts)
        text = " ".join([block.title, block.caption, *cells]) * (block.id not in EXACT)
        assert re.findall(r"\d\d\.\d\d+|[1-9]\.\d{3,}", text) == []


STARTS = {"long_run": "from its long-run distribution", "mean": "with productivity at its mean"}


@pytest.mark.parametrize("origin", STARTS)
@pytest.mark.parametrize(
    "path",
    [
        "/responses",
        "/nonlinearity",
        "/pairs",
        "/rivals",
        "/maps",
        "/equilibrium",
    ],
)
def test_a_page_names_its_start(page, path, origin):
    text = " ".join(
        block.model_dump_json() for block in page(path, origin=origin, **SMALL).values()
    )
    assert [name for name in STARTS if f"The economy starts {STARTS[name]}" in text] == [origin]


@pytest.mark.parametrize("n_a", [5, 9])
def test_three_pages_give_one_fall_after_a_boom_from_the_same_start(page, n_a):
    values = SMALL | {"n_a": n_a, "origin": "mean"}
    drawn = page("/sandbox", tfp_path="1.05, 0.35", **values)
    assert STARTS["mean"] in drawn["tfp"].caption
    _, boom, bust = drawn["investment"].series[0].y
    response = page("/responses", prior=1.5, shock=-1, **values)["investment"].series[0].y[1]
    curve = page("/nonlinearity", **values)["fragility"].series[0].y
    assert [response, curve[-1]] == pytest.approx([bust - boom] * 2)


def test_no_forecast_is_cut_off_on_the_sandboxs_usual_path(solved):
    assert compose(PAGES["/sandbox"], study_of(solved, grid="fine")).warnings == []
