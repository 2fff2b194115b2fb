"""A lesson's reasons and an exercise's answer hold in the economy that the dashboard shows."""

import functools
import re

import pytest

from components.drawing.render import render
from components.drawing.theme import STYLES
from components.teaching.course import LESSONS, NO_GUESS
from components.teaching.exercises import EXERCISES
from engine.experiments.booms import boom_and_bust
from engine.experiments.summaries import SUMMARIES
from pages.lessons import COURSE
from pages.server.requests import PageRequest
from tests.engine.cases import study_of
from tests.pages.cases import SMALL, words

STEPS = [
    (name, at)
    for name, lesson in LESSONS.items()
    for at, step in enumerate(lesson.steps, 1)
    if step.question
]


@pytest.mark.parametrize(("name", "number"), STEPS)
def test_the_model_bears_out_each_explanation(solved, name, number):
    step = COURSE.checked(LESSONS[name]).step(number)
    assert [choice.explained for choice in step.choices].count(True) == 1
    assert step.outcome(study_of(solved, **{"grid": "fine"} | step.settings)).explained


def test_the_comparisons_that_the_explanations_make_in_words(solved):
    @functools.cache
    def at(name, **values):
        return SUMMARIES[name].measure(study_of(solved, **{"grid": "fine"} | values))

    firms_only = {"theta_lender_macro": 0, "theta_lender_micro": 0}
    lenders_only = {"theta_firm_macro": 0, "theta_firm_micro": 0}
    assert at("after_boom") < 2 * at("after_boom", theta=0)
    assert at("fragility") / 2 < at("belief_fragility") < at("fragility")
    for one_side in (firms_only, lenders_only):
        assert at("fragility") / 2 < at("fragility", **one_side) < at("fragility")
    assert at("fragility", **firms_only) > 0.7 * at("fragility")
    assert at("forward_spread", **firms_only) < at("forward_spread") / 4
    assert at("forward_spread", theta_lender_micro=0) < at("forward_spread") / 4
    assert at("forward_spread", sigma_z=0.25) < at("forward_spread") / 2
    assert at("default_rate", preset="aer2026") < 0.3 / 2
    assert 1.05 < at("default_rate", gamma=0.5) / at("default_rate") < 1.5
    rational, mild, whole = (at("after_boom", theta=theta) for theta in (0, 0.5, 1.069))
    assert (mild - rational) / (whole - rational) == pytest.approx(2 / 5, abs=0.05)
    assert at("fragility", theta=0.5) / at("fragility") == pytest.approx(2 / 5, abs=0.05)
    assert at("forward_spread", theta=0.5) / at("forward_spread") == pytest.approx(1 / 4, abs=0.05)
    assert 0.7 < at("after_boom", grid="paper") / at("after_boom") < 0.95
    assert 0.8 < at("crisis_investment", episode="2020") / -4.7 < 1
    assert abs(at("crisis_tfp", episode="2020")) < 0.3
    assert at("leverage") > 90
    assert at("defaults_after_boom") > at("default_rate") / 3
    assert at("default_rate", theta=0) + abs(at("defaults_after_boom", theta=0)) < 0.02
    hopeful, sober = (
        boom_and_bust(study := study_of(solved, grid="fine", **values), study.current())
        for values in (lenders_only, {"theta": 0})
    )
    assert hopeful.boom.credit > sober.boom.credit > 0 > sober.bust.credit > hopeful.bust.credit
    assert hopeful.boom.investment > sober.boom.investment
    assert at("default_rate", leverage_cap=0.7) < at("default_rate") / 10
    for lever in ({"leverage_cap": 0.7}, {"lean": 0.005}):
        assert at("rational_surplus_gain", **lever) < 0 < at("surplus_gain", **lever)


def test_the_reasons_are_withheld_where_they_were_not_written_to_hold(shown):
    place = {"lesson": "the-paper", "step": 5, "guess": NO_GUESS}
    usual, moved, crude = (
        words(shown("/lessons", **place, **values)[0]["verdict"])
        for values in ({"n_a": None}, {"theta": 0, "n_a": None}, {"n_a": 3})
    )
    assert "because lenders" in usual
    assert "because lenders" not in moved
    assert "Answer" not in moved
    assert re.search(r"on good news: −?0\.0\d points", moved)
    assert ("because lenders" in crude) == ("Answer: Fall" in crude)


def test_a_step_has_the_warnings_of_its_own_chart_and_no_others(shown):
    missed = {"theta": 0, "spread_noise": 0, "n_a": None}
    assert any("out of reach" in warning for warning in shown("/crisis", **missed)[1])
    for guess in (0, NO_GUESS):
        _, unfitted = shown("/lessons", lesson="busts", step=2, guess=guess, **missed)
        _, fitted = shown("/lessons", lesson="busts", step=4, guess=guess, **missed)
        assert unfitted == []
        assert sum("out of reach" in warning for warning in fitted) == 1


def test_a_step_leaves_out_what_its_page_said_of_an_earlier_chart(shown):
    """In so narrow a range of productivity, two of the story's charts are cut off."""
    crude = {"grid": "paper", "n_k": 12, "n_b": 12, "n_a": 3, "rho_a": 0.2, "sigma_a": 0.003}
    page = " ".join(shown("/", **crude)[1])
    assert "Some points are missing" in page
    assert "Productivity in the data" in page
    step = " ".join(shown("/lessons", lesson="the-paper", step=10, **crude)[1])
    assert "Some points are missing" not in step
    assert "Productivity in the data" in step


def test_a_warning_about_the_solution_is_given_once_with_any_chart(shown):
    edge = {"preset": "aer2026-rational", "grid": "paper", "n_a": None}
    _, warnings = shown("/lessons", lesson="pricing", step=3, guess=1, **edge)
    assert warnings == shown("/values", **edge)[1] != []


def test_a_question_is_veiled_if_the_controls_are_already_at_its_answer(shown):
    blocks, _ = shown("/lessons", lesson="the-paper", step=3)
    assert not any(blocks["densities"].series[0].y)
    assert "moved the controls" in words(blocks["verdict"])


def test_a_rational_question_leaves_no_second_rational_line(shown):
    chart = shown("/lessons", lesson="the-paper", step=3, guess=1)[0]["densities"]
    assert [series.role for series in chart.series] == ["current", "rational"]


def test_the_questions_line_repeats_neither_a_name_nor_the_benchmark(shown):
    faster = shown("/lessons", lesson="overreaction", step=3, guess=1, theta=1, rho_z=0.3)[0]
    assert [one.name for one in faster["densities"].series if one.role == "before"] == ["Before"]
    roles = [
        one.role for one in shown("/lessons", lesson="pricing", step=3, guess=1)[0]["price"].series
    ]
    assert ("rational" in roles, "before" in roles) == (True, False)


def test_an_empty_axis_does_not_give_the_sign_away(shown):
    low, high = shown("/lessons", lesson="pricing", step=2)[0]["bond-return"].y_range
    assert low == -high < 0


def test_an_earlier_link_to_a_lesson_opens_at_its_answer(shown):
    for query in ("lesson=crisis&step=3&guess=3&v=2", "lesson=pricing&step=2&guess=1&v=2"):
        blocks, _ = shown("/lessons", **PageRequest.read("/lessons", query).values)
        assert blocks["verdict"].title.endswith("as you predicted")


@pytest.mark.parametrize("exercise", EXERCISES, ids=lambda exercise: exercise.title)
def test_each_exercises_answer_can_be_read_where_its_button_leads(solved, exercise):
    summary, study = (
        SUMMARIES[exercise.measure],
        study_of(solved, **{"grid": "fine"} | exercise.settings),
    )
    assert round(summary.measure(study), summary.digits) == exercise.answer
    size = exercise.size.removesuffix(" points")
    drafts = COURSE.pages[exercise.page].drafts(study)
    assert any(size in str(render(block)) for blocks in drafts for block in blocks)


def test_the_questions_line_differs_in_colour_from_a_pages_own_before(shown):
    last = len(LESSONS["the-paper"].steps)
    blocks, _ = shown("/lessons", lesson="the-paper", step=last, guess=1, lean=0.005, **SMALL)
    colours = [STYLES[line.role].colour for line in blocks["policy"].series]
    assert len(set(colours)) == len(colours) == 4
