"""What each version of each format wrote still opens. The files here are never edited."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from components.formats.defaults import with_nodes
from components.formats.lessons import Lesson
from components.formats.scenarios import load, write_query
from components.teaching.course import LESSONS
from engine.experiments.study import parameters_of
from pages.lessons import COURSE
from pages.server.requests import PageRequest
from pages.server.site import OPTIONS
from pages.server.views import compose
from tests.engine.cases import study_of

FOLDER = Path(__file__).parent
IMPLIED = ("grid", "reading", "spread_noise")
OLD, NEW = ("paper", "level", 0), ("fine", "change", 0.25)


def links(version):
    return json.loads((FOLDER / f"links-{version}.json").read_bytes())


def shown(solved, path, query):
    asked = PageRequest.read(path, query)
    return asked.view(
        [compose(asked.page, study_of(solved, **case)) for case in asked.cases]
    ).blocks


@pytest.mark.parametrize("stored", links(1), ids=lambda stored: stored["link"][:14])
@pytest.mark.parametrize("version", ["&v=1", ""])
def test_a_version_1_link_has_its_numbers_and_offers_the_fine_grid(solved, stored, version):
    notice, *blocks = shown(solved, *stored["link"].replace("&v=1", version).split("?"))
    charts = {block.id: block for block in blocks if block.kind == "chart"}
    chart = charts.get("fragility") or next(iter(charts.values()))
    later = ("before", "context", "unshocked", *["observed"] * (chart.id != "spread"))
    drawn = [s.y for s in chart.series if s.is_line and s.role not in later]
    if chart.id == "spread":  # version 1 drew the changes, where there are now steps
        drawn = np.diff(np.array(drawn)[:, ::2])
    assert_allclose(drawn, stored["first_chart"], atol=1e-7)
    assert "paper's grid" in notice.text
    assert notice.button.changes == {"grid": "fine"}


@pytest.mark.parametrize("stored", links(2), ids=lambda stored: stored["link"][:14])
def test_a_version_2_link_is_on_the_fine_grid_with_its_pins(stored):
    asked = PageRequest.read(*stored["link"].split("?"))
    assert {(case["grid"], case["n_a"]) for case in asked.cases} == {("fine", 3)}


@pytest.mark.parametrize("stored", links(3), ids=lambda stored: stored["link"][:14])
def test_a_version_3_link_has_nine_macro_nodes_with_its_pins(stored):
    asked = PageRequest.read(*stored["link"].split("?"))
    assert {(case["grid"], case["n_a"]) for case in asked.cases} == {("fine", 9)}


@pytest.mark.parametrize(
    ("query", "expected"),
    [("", NEW), ("?", NEW), ("v=2", NEW), ("v=1", OLD), ("theta=1", OLD), ("theta=1&v=3", NEW)],
)
def test_what_a_link_leaves_out(query, expected):
    values = PageRequest.read("/lessons", query).values
    assert tuple(values[name] for name in IMPLIED) == expected


@pytest.mark.parametrize(("version", "expected"), [(1, OLD), (2, NEW), (3, NEW)])
def test_a_scenario_file(version, expected):
    path, query = load((FOLDER / f"scenarios-{version}.json").read_bytes(), OPTIONS)
    asked = PageRequest.read("/lessons", query)
    assert (path, asked.values["gamma"], asked.pins[0].name) == ("/nonlinearity", 0.2, "Mild & θ")
    assert [tuple(case[name] for name in IMPLIED) for case in asked.cases] == [expected] * 2


@pytest.mark.parametrize(("version", "expected"), [(1, OLD), (2, NEW), (3, NEW)])
def test_every_step_of_a_lesson_file(solved, version, expected):
    lesson = COURSE.checked(Lesson.read((FOLDER / f"lesson-{version}.json").read_bytes()))
    for number, chart in enumerate(["fragility", "outcomes"], 1):
        step = lesson.step(number)
        assert tuple(step.settings[name] for name in IMPLIED) == expected
        assert parameters_of(with_nodes(step.settings)).n_a == {1: 5, 2: 3, 3: 9}[version]
        assert COURSE.asking("own", number, step)["grid"] == expected[0]
        place = {"lesson": "own", "own_lesson": lesson.packed(), "step": number, "guess": 1}
        blocks = {b.id: b for b in shown(solved, "/lessons", write_query(step.settings | place))}
        assert chart in blocks
        assert "moved the controls" not in blocks["verdict"].paragraphs[-1]


# The chart of each step of the long lesson in version 2.
LONG_LESSON = ["densities", "errors", "story-spread", "story-investment", "fragility", "channels"]
LONG_LESSON += ["forward", "forward", "forward", "fragility"]


@pytest.mark.parametrize("version", [1, 2])
def test_a_link_or_a_file_keeps_its_question_in_the_long_lesson(version):
    def chart(query):
        return LESSONS["the-paper"].step(PageRequest.read("/lessons", query).values["step"]).chart

    assert [chart(f"lesson=the-paper&step={n}&v={version}") for n in range(1, 11)] == LONG_LESSON
    assert chart(f"lesson=the-paper&guess=1&v={version}") == LONG_LESSON[0]
    saved = {"format": "credit-cycles-scenarios", "version": version}
    saved["settings"] = {"lesson": "the-paper", "step": 6}
    assert chart(load(json.dumps(saved).encode(), OPTIONS)[1]) == LONG_LESSON[5]
