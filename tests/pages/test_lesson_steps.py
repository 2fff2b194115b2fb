"""Slides, maths and the end of a lesson, and what is refused before a class meets it."""

import json
import re
from dataclasses import replace
from statistics import pstdev
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.drawing.blocks import Chart, Prose
from components.drawing.maths import Formula, marked, mathml, pieces
from components.drawing.render import render
from components.formats.lessons import Lesson
from components.formats.scenarios import write_query
from components.teaching.course import LESSONS, NO_GUESS
from components.teaching.sitting import states
from engine import InvalidInput
from engine.experiments.study import Study
from pages.lessons import COURSE, PAGE, lesson_links
from pages.server.requests import PageRequest
from pages.server.views import compose
from tests.engine.cases import study_of
from tests.pages.cases import words

SMALL = {"grid": "paper", "n_k": 12, "n_b": 12, "n_z": 3, "n_a": 5}
QUESTION = {
    "question": "What will the firm expect?",
    "measure": "forecast_bias",
    "choices": [{"text": "Keynes is right", "below": 0}, {"text": "Minsky is right."}],
    "page": "/beliefs",
    "chart": "densities",
    "explanation": "It expects {forecast}.",
}


def read(*steps, version=4, **more):
    data = {"format": "credit-cycles-lesson", "version": version, "title": "Mine", "steps": steps}
    return COURSE.checked(Lesson.read(json.dumps(data | more).encode()))


def shown(lesson, **values):
    study = Study({"lesson": "own", "own_lesson": lesson.packed()} | values)
    return {block.id: block for block in compose(PAGE, study).blocks}


def formulas(block):
    return re.findall(r"data-mathml='(.*?)'", str(render(block)))


@pytest.mark.parametrize(
    ("path", "values"),
    [
        *((path, {}) for path in COURSE.pages),
        ("/responses", {"spread": "issue"}),
        ("/crisis", {"spreads": (1.0, 2.0, 1.0, 3.0)}),
    ],
)
def test_a_page_declares_the_charts_that_it_draws(solved, path, values):
    values = SMALL | {"history_years": 300, "panel_firms": 200, "spread_noise": 0} | values
    study = Study(values, lambda parameters, _: solved(parameters.replace(**SMALL)))
    page = COURSE.pages[path]
    drawn = {block.id for block in compose(page, study).blocks if isinstance(block, Chart)}
    assert set(page.charts(study)) == drawn


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (QUESTION | {"chart": "density"}, "the charts of /beliefs are densities, path.*“density”"),
        (
            QUESTION | {"page": "/crisis", "chart": "forward", "before": {"spreads": [1, 3]}},
            "At this step's settings, the charts of /crisis are spread, curve.* not “forward”",
        ),
        (QUESTION | {"choices": [{"text": "a"}]}, "at least two choices"),
        (QUESTION | {"choices": [{"text": "a"}] * 7}, "“choices”: It may have at most 6"),
        (QUESTION | {"choices": [{"below": 1}]}, "“choices.1.text”: It is missing"),
        (QUESTION | {"question": "x" * 2001}, "at most 2,000 characters"),
        (QUESTION | {"question": 3}, "It must be a text"),
        (QUESTION | {"measure": ""}, "also needs its “measure”"),
        (QUESTION | {"text": "a"}, "and not both"),
        ("words", "a set of fields in braces"),
        ({}, "needs a “question”, a “text” or a “chart”"),
        ({"txet": "a"}, "“txet”: There is no such field"),
        ({"text": "a", "explanation": "b"}, "also needs its “question”"),
        ({"chart": "densities"}, "both a “page” and a “chart”"),
        ({"text": "{forcast}"}, "not “forcast”"),
        ({"text": "a", "settings": {"theta": 7}}, "from 0 to 2"),
        ({"text": r"$\thta$"}, r"Unknown command.*thta"),
        ({"text": r"$\frac{a}$"}, "cannot be typeset"),
        ({"text": "$\theta$"}, "each backslash twice"),
        ({"text": "$\nu$"}, "each backslash twice"),
        ({"title": r"$\theta"}, "a dollar sign at each end"),
        ({"text": r"$\href{https://example.org}{a}$"}, "cannot be typeset"),
        ({"text": r"$\eqref{a}$"}, "no link"),
        ({"text": r"$\newcommand{\a}{\a\a}\a$"}, "cannot be typeset"),
    ],
)
def test_a_fault_is_refused_at_loading_and_its_step_is_named(step, cause):
    with pytest.raises(InvalidInput, match=f"^Step 2 of this lesson.*{cause}"):
        read(QUESTION, step)


def test_faults_of_the_whole_lesson_are_refused_in_our_words():
    with pytest.raises(
        InvalidInput, match="“steps”: It may have at most 30 entries, and it has 31"
    ):
        read(*[QUESTION] * 31)
    with pytest.raises(InvalidInput, match=r"“closing”: The formula"):
        read(QUESTION, closing="$x^$")
    with pytest.raises(InvalidInput, match="needs version 3"):
        read({"text": "a"}, version=2)
    with pytest.raises(InvalidInput, match="each backslash twice"):
        Lesson.read(rb'{"title": "$\sigma$"}')


def test_a_chart_that_only_a_solve_finds_missing_leaves_the_way_on(monkeypatch):
    page = replace(COURSE.pages["/beliefs"], blocks=lambda study: [])
    monkeypatch.setitem(COURSE.pages, "/beliefs", page)
    verdict = shown(read(QUESTION))["verdict"]
    assert "no chart called “densities”" in words(verdict)
    assert [button.key for button in verdict.buttons] == ["next"]


def test_a_fraction_has_its_scripts_and_greek():
    root = ElementTree.fromstring(mathml(Formula(r"\frac{\theta_t}{x^2} < 5% a", displayed=True)))
    assert [[part.tag, *part.itertext()] for part in root.find("mfrac")] == [
        ["msub", "θ", "t"],
        ["msup", "x", "2"],
    ]
    assert "".join(root.itertext()).endswith("<5%a")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("From $5 to $10, or $2x$.", ["From $5 to $10, or ", Formula("2x", False), "."]),
        (r"$5 or $ x $, US\$", ["$5 or ", Formula(" x ", False), ", US$"]),
        (r"$$a$$\[b\]\(c\)", [Formula("a", True), Formula("b", True), Formula("c", False)]),
    ],
)
def test_maths_is_told_from_money(typed, expected):
    assert [piece for piece in pieces(marked(typed)) if piece] == expected


_TOKENS = [
    *("{", "}", "^", "_", "&", "x", '"', "<script>", r"\\", r"\text{<img src=x>}", r"\frac"),
    *(r"\color{red}", r"\begin{align}a\label{main}\end{align}", r"\hspace{1em}", r"\Large "),
    r'\operatorname{"onclick=a}',
]


@given(st.lists(st.sampled_from(_TOKENS), max_size=6).map("".join))
def test_a_formula_is_refused_or_is_maths_alone(latex):
    try:
        root = ElementTree.fromstring(mathml(Formula(latex, displayed=True)))
    except InvalidInput as refusal:
        assert str(refusal).isprintable()
    else:
        assert all(element.tag.startswith("m") for element in root.iter())
        named = str([element.attrib for element in root.iter()])
        assert not re.search("color|font|href|src|onclick|'id'|'class'", named)


def test_a_slide_has_live_numbers_beside_latexs_braces():
    slide = {"text": [r"It expects {forecast}: $\frac{a}{b}$.", "<b>"], "settings": {"theta": 0}}
    top = shown(read(slide), theta=1.5)["question"]
    rational = shown(read(QUESTION | {"settings": {"theta": 0}}), theta=0, guess=1)["verdict"]
    assert top.paragraphs == [rational.paragraphs[0][:-1] + r": \(\frac{a}{b}\).", "<b>"]
    assert ["<mfrac>" in markup for markup in formulas(top)] == [True]


@pytest.mark.parametrize("version", [1, 2])
def test_an_older_lesson_has_no_maths(version):
    question = r"Is $x$ worth 5$, or \(this\)?"
    top = shown(read(QUESTION | {"question": question}, version=version))["question"]
    assert (formulas(top), top.paragraphs[0].replace("\u2060", "")) == ([], question)


def test_an_authors_capitals_are_kept():
    title = shown(read(QUESTION), guess=1)["verdict"].title
    assert title == "Answer: Minsky is right. You predicted “Keynes is right”"


def test_the_buttons_reach_every_state_and_no_key_leaves_the_lesson():
    lesson = read({"text": "a"}, QUESTION, {"page": "/beliefs", "chart": "path"}, closing="Bye")
    views = {(n, guess): shown(lesson, step=n, guess=guess) for n, guess, _ in states(lesson)}
    leads = {
        (place, button.key): (button.changes["step"], button.changes["guess"] or 0)
        for place, blocks in views.items()
        for button in blocks["verdict"].buttons
        if button.key
    }
    order = [(1, 0), (2, 0), (2, NO_GUESS), (3, 0), (4, 0)]
    assert [leads.get((place, "next")) for place in order] == [*order[1:], None]
    assert [leads.get((place, "back")) for place in order] == [None, *order[:-1]]
    assert {*leads.values(), (2, 1)} == set(views)
    assert ["path" in views[place] for place in order] == [False, False, False, True, False]
    assert views[4, 0]["question"].paragraphs == ["Bye"]


def test_the_long_lesson_opens_with_the_spread_and_the_formula_and_solves_nothing():
    def unsolved(path, query):
        return compose(PAGE, Study(PageRequest.read(path, query).values, None)).blocks

    history, beliefs = (unsolved(*link) for link in lesson_links()[:2])
    (spread,) = history[1].series
    assert int(spread.x[spread.y.index(max(spread.y))]) == 2008

    def during(first, last):
        return [y for x, y in zip(spread.x, spread.y, strict=True) if first <= x < last + 1]

    for calm, later in ((during(1994, 1996), (2000, 2002)), (during(2004, 2006), (2008, 2009))):
        assert pstdev(calm) < pstdev(spread.y) / 4
        assert max(during(*later)) > 2 * max(calm)
    assert {type(block) for block in beliefs} == {Prose}
    assert any("𝔼" in markup for markup in formulas(beliefs[0]))
    end = {"lesson": "the-paper", "step": len(LESSONS["the-paper"].steps) + 1, "guess": 0}
    assert ("/lessons", write_query(end)) in lesson_links()


@pytest.mark.parametrize(("page", "chart"), [("/policy", "policy"), ("/history", "spread")])
def test_the_newer_pages_lend_their_charts(solved, page, chart):
    quick = SMALL | {"spread_noise": 0}
    lesson = read(QUESTION | {"page": page, "chart": chart, "settings": quick})
    place = {"lesson": "own", "own_lesson": lesson.packed()}
    asked, answered = (
        compose(PAGE, study_of(solved, **quick | place | {"guess": guess})).blocks[1]
        for guess in (0, 1)
    )
    assert (asked.id, answered.id) == (chart, chart)
    assert not any(asked.series[0].y)
    assert any(answered.series[0].y)
