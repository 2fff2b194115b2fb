"""The Surprises page's sentences are true of its numbers."""

import pytest

from components.drawing.reasons import UNUSUAL
from engine.experiments.surprises import USUAL
from pages.surprises.questions import NO_BOOM, Cycle, boom_and_bust
from pages.surprises.words import Named
from tests.pages.cases import CASES, SMALL, UNBIASED, each_case, words
from tests.pages.reading import line, numbers, row


def test_at_the_estimates_it_answers_both_questions_and_explains_uncertainty(shown):
    blocks, warnings = shown("/surprises", n_a=None, surprise_what=USUAL["uncertainty"])
    assert blocks["investment"].title.startswith("In a boom, a rise in uncertainty raises")
    points = [reason.point for reason in blocks["why"].reasons]
    assert points[::2] == ["Risk adds value here.", "A bust follows."]
    assert blocks["fragile"].title.startswith("A boom is fragile to disappointment, and not")
    assert warnings == []

    blocks, _ = shown("/surprises", n_a=None)
    assert blocks["cycle"].title.endswith("softens the fall, but mostly by giving up the boom")
    assert blocks["bargain"].paragraphs[0].startswith("Not if the aim")


@each_case
@pytest.mark.parametrize("what", ["rates", "optimism", "cap"])
def test_its_words_agree_with_its_lines(shown, case, what):
    blocks, warnings = shown("/surprises", **SMALL | CASES[case], surprise_what=USUAL[what])
    effect, title = blocks["investment"].series[0].y[0], blocks["investment"].title
    assert ("cuts" in title, "raises" in title) == (effect < -0.05, effect > 0.05)
    assert ("changes nothing" in title) == (what == "optimism" and case in UNBIASED)
    assert not any("changes nothing" in warning for warning in warnings)
    if "counts for less" in words(blocks["why"]) or "paid down" in words(blocks["why"]):
        assert effect < 0

    surprised, without = (line(blocks["cycle"], name) for name in ("With the", "Without"))
    assert surprised[1] - without[1] == pytest.approx(effect)
    falls = [abs(path[2] - path[1]) for path in (surprised, without)]
    assert numbers(blocks["cycle"].caption)[-1] == pytest.approx(falls[1], abs=0.06)
    assert row(blocks["with-and-without"], "Effect")[0] == pytest.approx(effect)

    calm, boom = (line(blocks["fragile"], name) for name in ("In calm", "In a boom"))
    if "fragile to disappointment" in blocks["fragile"].title:
        assert boom[-1] < calm[-1] - 0.3
        assert all(b > c - max(0.3, 0.1 * abs(b)) for b, c in zip(boom[:-1], calm, strict=False))
    if case in UNBIASED:
        assert "rests on hope" not in words(blocks["why-fragile"])


@pytest.mark.parametrize(
    ("without", "gap", "said"),
    [
        ([5, -4], [-4, 0.5], "mostly by giving up the boom"),
        ([5, -4], [-8, -5], "only by giving up the boom"),
        ([5, -4], [-1, 3], "mostly by lifting the bad year"),
        ([3, 1], [-4, 0], "removes the fall, but only by giving up the boom"),
        ([4, -2], [0, 10], "removes the bust, mostly by lifting the bad year"),
        ([5, -4], [3, 0], "deepens the fall"),
        ([5, -4], [-1, -1], "hardly alters the fall"),
        ([1, 2], [-4, 0], "no bust to soften"),
    ],
)
def test_what_a_surprise_is_said_to_do_to_the_bust(without, gap, said):
    chart = boom_and_bust(Named("this surprise", ""), Cycle([*without, 0, 0], [*gap, 0, 0]))
    assert said in chart.title


def test_a_reason_is_withheld_where_investment_goes_the_other_way(shown):
    blocks, _ = shown("/surprises", **SMALL, surprise_what="σz: +0.0001", surprise_when="calm")
    assert abs(blocks["investment"].series[0].y[0]) < 0.05
    assert UNUSUAL in words(blocks["why"]) and "Risk adds value" not in words(blocks["why"])


def test_with_rational_firms_the_end_of_optimism_works_through_lenders_and_defaults(shown):
    blocks, _ = shown("/surprises", **CASES["lenders only"], surprise_what=USUAL["optimism"])
    said = words(blocks["why"])
    assert "Firms had no hope to lose" in said and "takes away the hope" not in said
    assert "selling all its capital" in said


def test_a_boom_that_is_out_of_range_is_said_to_be(shown):
    blocks, warnings = shown("/surprises", **SMALL, rho_a=0, width_a=1)
    assert {blocks[name].title for name in ("investment", "cycle", "fragile")} == {NO_BOOM}
    assert any("beyond the range" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("what", "said"),
    [
        ("Risk-free rate: +0.01", "“Risk-free rate” goes from 4% to 5%"),
        ("Lenders' premium: +0.01", "“Lenders' premium” goes from 0% to 1%"),
        ("Equity cost, per unit: +0.3", "goes from 0.021 to 0.321"),
        ("σz: x1.5", "goes from 0.127 to 0.191"),
        ("Overreaction: 0", "goes from 1.07 to 0"),
        ("Leverage cap: 0.7", "goes from none to 0.7"),
        ("Lenders' beliefs: rational, Wage: x1.02", "to rational and “Wage” goes from 0.5 to 0.51"),
    ],
)
def test_what_the_buttons_have_written_into_links_keeps_its_meaning(shown, what, said):
    assert said in shown("/surprises", **SMALL, surprise_what=what)[0]["investment"].caption
