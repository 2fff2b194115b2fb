import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components.formats.lessons import Lesson
from components.teaching.course import LESSONS, NO_GUESS
from engine import InvalidInput
from engine.experiments.study import Study
from engine.experiments.summaries import SUMMARIES
from pages.lessons import COURSE, PAGE, lesson_links
from pages.server.requests import PageRequest
from pages.server.views import compose
from tests.browser.driver import ROOT
from tests.components.formats.test_scenarios import anything
from tests.pages.cases import words

DOC = (ROOT / "docs/reference/formats.md").read_text("utf-8")
EXAMPLE = json.loads(re.findall(r"```json(.*?)```", DOC, re.S)[1])
SMALL = {"grid": "paper", "n_k": 12, "n_b": 12, "n_z": 3, "n_a": 5}


def read(data):
    return COURSE.checked(Lesson.read(json.dumps(data).encode()))


def with_step(**changes):
    return EXAMPLE | {"steps": [EXAMPLE["steps"][0] | changes]}


def test_every_question_has_a_picture_one_next_and_the_axes_of_its_question(solved):
    axes = {}
    for path, query in lesson_links():
        values = PageRequest.read(path, query).values
        steps = LESSONS[values["lesson"]].steps[values["step"] - 1 :]
        if steps and steps[0].question and values["guess"] in (0, NO_GUESS):
            _, chart, verdict, *_ = compose(PAGE, on_small_grids(solved, values)).blocks
            assert [button.key for button in verdict.buttons].count("next") == 1
            assert not re.search("[{}]|moved the controls", words(verdict))
            ranges = (chart.x_range, chart.y_range)
            assert axes.setdefault((values["lesson"], values["step"]), ranges) == ranges
            assert chart.y_range
            assert chart.region == "results"
            assert "band" not in {series.form for series in chart.series}


def on_small_grids(solved, values):
    return Study(values, lambda parameters, _: solved(parameters.replace(**SMALL)))


def test_the_documented_lesson_runs_from_a_link_and_notices_moved_controls(solved):
    values = {"own_lesson": read(EXAMPLE).packed(), "lesson": "own", "guess": 1}
    for gamma, moved in ((0.5, False), (0.4, True)):
        verdict = compose(PAGE, on_small_grids(solved, values | {"gamma": gamma})).blocks[2]
        assert ("moved the controls" in verdict.title) == moved
        assert ("The default rate is" in words(verdict)) != moved


def test_the_doc_lists_every_number():
    assert [name for name in SUMMARIES if f"`{name}`" not in DOC] == []


def test_the_doc_lists_every_chart():
    others = {"spread": "issue", "spreads": (1.0, 2.0, 1.0, 3.0)}
    for path, page in COURSE.pages.items():
        *_, row = (line for line in DOC.splitlines() if line.startswith(f"| `{path}` |"))
        assert set(row.split("`")[3::2]) == {*page.charts(Study({})), *page.charts(Study(others))}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"page": "/pairs"}, "Step 1 of this lesson: The page is one of"),
        ({"explanation": "{__class__}"}, "not “__class__”"),
        ({"settings": {"theta": 7}}, "from 0 to 2"),
        ({"choices": [{"text": "a"}, {"text": "b"}]}, "rising order"),
        ({"questoin": "x"}, "Step 1 of this lesson, “questoin”"),
    ],
)
def test_a_bad_lesson_is_refused_with_its_cause(changes, words):
    with pytest.raises(InvalidInput, match=words):
        read(with_step(**changes))


@settings(max_examples=100)
@given(st.sampled_from(list(EXAMPLE["steps"][0])), anything | st.just("\ud800"))
def test_any_lesson_is_refused_or_survives_a_link(field, value):
    try:
        lesson = read(with_step(**{field: value}))
    except InvalidInput as refusal:
        assert str(refusal).isprintable()
    else:
        assert Lesson.unpacked(lesson.packed()) == lesson


@given(st.integers(0, 150), st.text(max_size=5))
def test_a_link_cut_short_is_refused(length, tail):
    with pytest.raises(InvalidInput):
        Lesson.unpacked(read(EXAMPLE).packed()[:length] + tail)
