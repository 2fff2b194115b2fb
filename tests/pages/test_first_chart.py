"""A page draws the current economy before it solves any other."""

import re

import pytest

from components.drawing.blocks import Chart
from components.drawing.render import render
from components.teaching.course import LESSONS, NO_GUESS
from engine.experiments.study import Study
from engine.experiments.summaries import SUMMARIES
from engine.model.holders import solution_key
from pages.server.site import PAGES
from pages.server.views import compose
from tests.engine.cases import SMALL_GRIDS

SMALL = SMALL_GRIDS | {"grid": "paper"}
SHORT = {"history_years": 100, "panel_firms": 200, "spread_noise": 0}
NO_CHART = ("/lessons", "/robustness")
SOLVING = [p for p, page in PAGES.items() if not (page.instant or page.companion or p in NO_CHART)]


def first_chart(solved, path, **values):
    """It, and the other economies that were solved for it."""
    asked = []

    def solver(parameters, on_round):
        asked.append(solution_key(parameters))
        return solved(parameters.replace(**SMALL))

    study = Study(SHORT | values, solver)
    chart = next(b for blocks in PAGES[path].drafts(study) for b in blocks if isinstance(b, Chart))
    return chart, [key for key in asked if key != solution_key(study.parameters)]


@pytest.mark.parametrize("path", SOLVING)
def test_the_first_chart_waits_for_no_other_economy(solved, path):
    chart, others = first_chart(solved, path, **SMALL)
    assert others == []
    assert any(y is not None for series in chart.series for y in series.y)
    assert "rational" not in {series.role for series in chart.series}
    assert not re.search(r"benchmark|\bnan\b|undefined", chart.title + chart.caption)
    render(chart)


@pytest.mark.parametrize("number", [name for name in SUMMARIES if "rational" not in name])
def test_nor_does_that_of_a_map_of_any_number(solved, number):
    assert first_chart(solved, "/maps", map_number=number, **SMALL)[1] == []


@pytest.mark.parametrize("name", LESSONS)
def test_a_lessons_waits_only_for_its_benchmark_and_keeps_its_answer_back(solved, name):
    for number in range(1, len(LESSONS[name].steps) + 1):
        step = LESSONS[name].step(number)
        if not step.question:
            continue
        for guess, settings in ((0, step.start), (NO_GUESS, step.settings)):
            place = {"lesson": name, "step": number, "guess": guess}
            chart, others = first_chart(solved, "/lessons", **settings, **place)
            benchmark = solution_key(Study(settings).rational)
            assert [other for other in others if other != benchmark] == []
            assert (chart.series[0].name == "To come") == (not guess and step.before is None)


def test_a_finished_step_has_no_provisional_chart(solved):
    values = SMALL | {"lesson": "the-paper", "step": 7, "guess": 1}
    view = compose(PAGES["/lessons"], Study(values, lambda p, _: solved(p.replace(**SMALL))))
    assert [b.provisional for b in view.blocks if isinstance(b, Chart)] == [False]
