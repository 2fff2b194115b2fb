"""What each version of each format wrote still opens. The files here are never edited."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from components.formats.lessons import Lesson
from components.formats.links import in_full, read_link, upgraded
from components.formats.scenarios import load, write_query
from components.teaching.course import LESSONS, LessonOptions
from engine import InvalidInput
from engine.experiments.study import parameters_of
from engine.experiments.summaries import SUMMARIES
from pages.lessons import COURSE
from pages.server.earlier_rule import earlier_rule
from pages.server.publishing.links import Link
from pages.server.requests import PageRequest
from pages.server.site import OPTIONS
from pages.server.views import compose
from tests.engine.cases import study_of

FOLDER = Path(__file__).parent
IMPLIED = ("grid", "reading", "spread_noise", "largest_start", "smallest_loan")
MEANT = {
    1: ("paper", "level", 0, 7.5, 0.75),
    2: ("fine", "change", 0.25, 7.5, 0.75),
    3: ("fine", "change", 0.25, 7.5, 0.75),
    4: ("fine", "change", 0.25, None, None),
}


def meant(values):
    full = in_full(values, COURSE.options)
    return tuple(full[name] for name in IMPLIED)


def links(version):
    return json.loads((FOLDER / f"links-{version}.json").read_bytes())


def shown(solved, path, query):
    asked = PageRequest.read(path, query)
    return asked.view(
        [compose(asked.page, study_of(solved, **{"grid": "fine"} | case)) for case in asked.cases]
    ).blocks


@pytest.mark.parametrize("stored", links(1), ids=lambda stored: stored["link"][:14])
def test_a_version_1_link_has_its_numbers_and_offers_the_fine_grid(solved, stored):
    notice, *blocks = shown(solved, *stored["link"].split("?"))
    charts = {block.id: block for block in blocks if block.kind == "chart"}
    chart = charts.get("fragility") or next(iter(charts.values()))
    later = ("before", "context", "unshocked", *["observed"] * (chart.id != "spread"))
    drawn = [s.y for s in chart.series if s.is_line and s.role not in later]
    if chart.id == "spread":  # version 1 drew the changes, where there are now steps
        drawn = np.diff(np.array(drawn)[:, ::2])
    assert_allclose(drawn, stored["first_chart"], atol=1e-7)
    assert "paper's grid" in notice.text
    assert notice.button.changes == {"grid": "fine"}


@pytest.mark.parametrize(("version", "nodes"), [(2, 3), (3, 9), (4, 9)])
def test_every_economy_of_a_stored_link_has_its_versions_rules(version, nodes):
    for stored in links(version):
        path, query = stored["link"].split("?")
        asked = PageRequest.read(path, query)
        assert {meant(case) for case in asked.cases} == {MEANT[version]}
        assert {parameters_of(case).macro_nodes for case in asked.cases} == {nodes}
        today = upgraded(path, query) or stored["link"]
        assert (PageRequest.read(*today.split("?")), upgraded(*today.split("?"))) == (asked, "")


def test_a_version_3_link_has_the_fall_after_a_boom_that_its_release_gave(solved):
    study = study_of(solved, grid="fine", **PageRequest.read("/nonlinearity", "v=3").values)
    assert SUMMARIES["after_boom"].measure(study) == pytest.approx(-7.1, abs=0.15)
    assert SUMMARIES["default_rate"].measure(study) == pytest.approx(0.17, abs=0.02)


@pytest.mark.parametrize(
    ("query", "version"), [("", 4), ("?", 4), ("theta=1", 1), *((f"v={v}", v) for v in MEANT)]
)
def test_what_a_link_leaves_out(query, version):
    assert meant(read_link("/", query)[1]) == MEANT[version]
    for path, more in (("/lessons", "&lesson=pricing"), ("/exercises", "")):
        assert meant(PageRequest.read(path, query + more).values) == MEANT[4]


def test_the_before_of_a_what_if_shares_the_earlier_rule_but_not_a_limit_that_was_moved():
    asked = PageRequest.read("/", "preset=aer2026&baseline=nber2021&v=3")
    assert [meant(case) for case in asked.cases] == [MEANT[3]] * 2
    assert len(PageRequest.read("/", "v=3").cases) == 1
    moved = PageRequest.read("/", "largest_start=7.5&v=4")
    assert [parameters_of(case).largest_start for case in moved.cases] == [7.5, None]


def test_a_name_with_two_values_is_still_refused_once_its_link_is_upgraded():
    query = upgraded("/", "theta=1&theta=0&v=3").partition("?")[2]
    assert "largest_start=7.5" in query
    with pytest.raises(InvalidInput, match="two different values"):
        PageRequest.read("/", query)


def after_the_notice(link):
    asked = link.request
    (notice,) = earlier_rule(asked.values, asked.pins)
    return link.after(notice.button.changes).request


@pytest.mark.parametrize("version", [2, 3])
def test_one_click_takes_todays_rule_in_the_pins_too(version):
    today = after_the_notice(Link.read("/", f"gamma=0.2&pin3=name%3DA%26theta%3D0.5&v={version}"))
    assert today == PageRequest.read("/", "gamma=0.2&pin3=name%3DA%26theta%3D0.5&v=4")
    assert earlier_rule(today.values, today.pins) == []


@pytest.mark.parametrize("version", [2, 3])
def test_one_click_takes_todays_rule_in_every_step_of_a_lesson(version):
    lesson = Lesson.read((FOLDER / f"lesson-{version}.json").read_bytes())
    opening = COURSE.asking("own", 1, lesson.step(1)) | {"own_lesson": lesson.packed()}
    values = after_the_notice(Link("/lessons", {}).after(opening)).values
    changed = COURSE.checked(Lesson.unpacked(values["own_lesson"]))
    assert COURSE.is_at(values, changed.step(1, values).start)
    assert {
        meant(s) for n in (1, 2) for s in (changed.step(n).start, changed.step(n).settings)
    } == {MEANT[4]}


@pytest.mark.parametrize("version", MEANT)
def test_a_scenario_file(version):
    path, query = load((FOLDER / f"scenarios-{version}.json").read_bytes(), OPTIONS)
    asked = PageRequest.read("/lessons", query)
    assert (path, asked.values["gamma"], asked.pins[0].name) == ("/nonlinearity", 0.2, "Mild & θ")
    assert [meant(case) for case in asked.cases] == [MEANT[version]] * 2
    assert ("n_a" in asked.values) == (version < 3)


@pytest.mark.parametrize("version", MEANT)
def test_every_step_of_a_lesson_file(solved, version):
    lesson = COURSE.checked(Lesson.read((FOLDER / f"lesson-{version}.json").read_bytes()))
    for number, chart in enumerate(["fragility", "outcomes"], 1):
        step = lesson.step(number)
        assert meant(step.settings) == meant(step.start) == MEANT[version]
        assert parameters_of(step.settings).macro_nodes == {1: 5, 2: 3, 3: 9, 4: 9}[version]
        place = {"lesson": "own", "own_lesson": lesson.packed(), "step": number, "guess": 1}
        blocks = {b.id: b for b in shown(solved, "/lessons", write_query(step.settings | place))}
        assert chart in blocks
        assert "moved the controls" not in blocks["verdict"].paragraphs[-1]


LONG = {"spreads": [1, 2, 1, 3]}


@pytest.mark.parametrize(
    ("written", "today"),
    [
        ({"page": "/fragility", "chart": "balance-sheets"}, ("/nonlinearity", "balance-sheets")),
        ({"page": "/crisis", "chart": "investment"}, ("/crisis", "outcomes")),
        ({"page": "/crisis", "chart": "investment", "settings": LONG}, ("/crisis", "investment")),
        ({"page": "/crisis", "chart": "split-issue_spread"}, ("/crisis", "split")),
        ({"page": "/crisis", "chart": "split-output"}, ("/crisis", "split-investment")),
        ({"page": "/responses", "chart": "investment"}, ("/responses", "investment")),
    ],
)
def test_a_lesson_that_names_a_chart_which_has_moved(written, today):
    content = {"format": "credit-cycles-lesson", "version": 3, "title": "A", "steps": [written]}
    step = COURSE.checked(Lesson.read(json.dumps(content).encode())).step(1)
    assert (step.page, step.chart) == today


def test_a_link_or_a_file_that_names_a_page_which_has_moved():
    assert PageRequest.read("/fragility", "v=2") == PageRequest.read("/nonlinearity", "v=2")
    saved = {"format": "credit-cycles-scenarios", "version": 3, "page": "/fragility"}
    assert load(json.dumps(saved).encode(), OPTIONS)[0] == "/nonlinearity"


# The chart and the measure of each question, as the releases had them.
_IN_VERSION_2 = [
    ("densities", "forecast_bias"),
    ("errors", "error_slope"),
    ("story-spread", "spread_on_good_news"),
    ("story-investment", "investment_after_good_news"),
    ("fragility", "after_boom"),
    ("channels", "belief_fragility"),
    *[("forward", "forward_spread")] * 3,
    ("fragility", "after_boom"),
]
_POLICY = [("fragility", "after_boom"), ("policy", "after_boom")]


@pytest.mark.parametrize(
    ("version", "lesson", "questions"),
    [
        (1, "the-paper", _IN_VERSION_2),
        (2, "the-paper", _IN_VERSION_2),
        (3, "the-paper", [("us-spread", ""), ("", ""), *_IN_VERSION_2, *_POLICY]),
        (3, "fragile-booms", [*_IN_VERSION_2[4:6], ("fragility", "fragility")]),
        (2, "crisis", [*_IN_VERSION_2[6:8], ("curve", "crisis_tfp")]),
    ],
)
def test_a_link_or_a_file_keeps_its_question(version, lesson, questions):
    def question(query):
        place = LessonOptions.pick(PageRequest.read("/lessons", query).values)
        step = LESSONS[place.lesson].step(place.step)
        return step.chart, step.measure

    start = f"lesson={lesson}&v={version}"
    assert [question(f"{start}&step={n + 1}") for n in range(len(questions))] == questions
    assert question(f"{start}&guess=1") == questions[0]
    saved = {"format": "credit-cycles-scenarios", "version": version}
    saved["settings"] = {"lesson": lesson, "step": 3}
    assert question(load(json.dumps(saved).encode(), OPTIONS)[1]) == questions[2]
