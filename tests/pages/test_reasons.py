"""On each main tab, a reason is shown only where the lines beside it have the signs that it needs.

The checks read a page as a student does: they take the numbers from its lines and bars, and the
claims from its words. They share no code with the sentences.
"""

import itertools
import random
import re
from dataclasses import replace

import numpy as np
import pytest

from components.drawing.blocks import Chart, Reason, Why
from components.drawing.reasons import Premise, because, held_to_the_paper, reasoned
from engine import InvalidInput
from engine.experiments.policy import STOPS
from engine.model.parameters import BELIEFS
from pages.server.site import PAGES
from tests.engine.cases import NUMBERS, study_of
from tests.pages.cases import SMALL, words

UNUSUAL = "The usual reason does not apply here."
SLIDERS = {name: slider for name, slider in NUMBERS.items() if not name.startswith("n_")}


def seeded_settings():
    """Every slider is at its two ends and somewhere between, each time with two others moved."""
    draws, moves = random.Random(0), []
    for name, slider in SLIDERS.items():
        low = max(slider.low, 0.75) if name == "largest_start" else slider.low  # the least capital
        moves += [(name, x) for x in (low, round(draws.uniform(low, slider.high), 4), slider.high)]
    draws.shuffle(moves)
    return [dict(moves[at : at + 3]) for at in range(0, len(moves), 3)]


KNOWN = [
    {},
    {"theta": 0},
    {"theta": 0.1},
    {"eta_k": 0},
    {"gamma": 0.8, "largest_start": 7.5},
    {"firm_belief": "optimistic", "lender_belief": "optimistic"},
    {"firm_belief": "extrapolative", "lender_belief": "rational"},
    dict.fromkeys(BELIEFS[:2], 0),
]
SETTINGS = [*KNOWN, *seeded_settings()]


def line(chart, role="current"):
    return next((np.array(s.y, float) for s in chart.series if s.role == role), None)


def neither(why):
    """Investment's response with nobody biased, from the bars."""
    return why.bars[0].bars[-1].value


def is_usual(why):
    unusual = any(reason.point == UNUSUAL for reason in why.reasons)
    assert why.title.startswith("Why") != unusual
    return not unusual


def rate_agrees(text, before, after):
    verb, *rates = re.search(
        r"default rate (\w+) (?:from|at) ([\d.]+)%(?: to ([\d.]+))?", text
    ).groups()
    assert [float(rates[0]), float(rates[1] or rates[0])] == pytest.approx(
        [before, after], abs=0.051
    )
    assert {"rises": after > before, "falls": after < before}.get(verb, abs(after - before) < 0.11)


def story(blocks):
    why, investment = blocks["why"], np.diff(line(blocks["story-investment"]))
    spread, default = np.diff(line(blocks["story-spread"])), line(blocks["story-default"])
    if "Nobody is disappointed" in words(why):
        assert line(blocks["story-surprise"])[2] > -0.01
        assert is_usual(why) == (abs(investment[1]) < 0.25 and spread[1] <= 0.05)
    else:
        assert is_usual(why) == (investment[1] <= -0.25 and investment[1] < neither(why))
    assert ("gets cheaper" in words(why)) == (spread[0] < -0.05)
    rate_agrees(words(why), *default[1:3])
    if "more firms now give up" in blocks["story-default"].caption:
        assert default[2] > default[1]
    for year in (3, 4):
        turn = re.search(f"year {year}'s (rise|fall)", blocks["story-investment"].caption)
        change = investment[year - 1]
        assert (turn and turn[1]) == (
            "rise" if change > 0.25 else "fall" if change < -0.25 else None
        )
    rate, mean_spread, *_ = (tile.value for tile in blocks["averages"].numbers)
    if mean_spread > 2 * rate + 0.05:
        assert "well above the default rate" in words(blocks["averages-why"])
    return is_usual(why)


def booms(blocks):
    why, lead = blocks["why"], blocks["fragility"]
    curve = line(lead)
    if not why.reasons or np.isnan(gap := curve[0] - curve[-1]):
        return None
    if "expect too much" not in words(why):
        assert is_usual(why) == (abs(gap) <= 0.5)
    else:
        rational = line(lead, "rational")
        fragile = gap > 0.5 and curve[-1] < -0.1 and gap > rational[0] - rational[-1]
        assert is_usual(why) == fragile
    assert ("differs from" in lead.source) == (bool(why.bars) and gap <= 0.5)
    _, boom, bust = line(blocks["defaults"])
    rate_agrees(words(why), boom, bust)
    assert "more of them give up" not in blocks["defaults"].caption or bust > boom
    lenders = blocks["lenders"]
    assert len({series.name for series in lenders.series}) == len(lenders.series)
    if left := re.search(r"([−\d,]+)% is left", lenders.caption):
        now, rational, without = (s.y[0] - s.y[-1] for s in lenders.series[:3])
        share = (without - rational) / (now - rational)
        assert float(left[1].replace("−", "-").replace(",", "")) == round(100 * share)
        assert ("about half is left" in lenders.caption) == (abs(share - 0.5) > 0.125)
    return is_usual(why)


def responses(blocks):
    why, lead = blocks["why"], blocks["investment"]

    def own(chart):
        at, without = chart.series[0].x.index(0), line(chart, "unshocked")
        return line(chart)[at] - (0 if without is None else without[at])

    if not why.reasons:
        return None
    tfp, investment = own(blocks["tfp"]), own(lead)
    assert ("news is good" in words(why)) == (tfp > 0)
    enlarged = " overreact." not in words(why) or (investment - neither(why)) * tfp > 0
    assert is_usual(why) == (investment * np.sign(tfp) > 0.005 and enlarged)
    if line(lead, "unshocked") is not None:
        total = re.search(r"In all, investment is ([−+]?[\d.,]+)", lead.caption)[1]
        written = float(total.replace("−", "-").replace(",", ""))
        assert written == pytest.approx(line(lead)[1], rel=0.01, abs=0.051)
    return is_usual(why)


def values(blocks):
    why, price = blocks["why"], blocks["price"]
    best, worst = (series.y[0] for series in blocks["value"].series if series.form == "point")
    if "expects more of the same" in words(why):
        assert is_usual(why) == (best - worst > 0.005)
    elif "ignores the news" in words(why) and "borrow the same" in words(why):
        assert is_usual(why) == (abs(best - worst) <= 0.005)
    loans = [(s.x[0], s.x[0] * s.y[0]) for s in price.series if s.form == "point"]
    for promised, raised in re.findall(r"promises ([\d.]+) to raise ([\d.]+)", price.title):
        assert pytest.approx((float(promised), float(raised)), abs=0.051) in loans
    return is_usual(why)


def crisis(blocks):
    why, lead = blocks["why"], blocks["spread"]
    model, target = (bar.value for bar in why.bars[0].bars[3:])
    if model * target < 0 and abs(model) > 0.06:
        assert not is_usual(why)
    if abs(model) < 0.04:
        assert is_usual(why)
    assert not re.search(r"gives −\d+%", lead.caption.partition("as it was")[0])
    assert "most 0.00" not in blocks["curve"].title
    if "forward" in blocks:
        share = re.search(r"gives (\S+%)", blocks["forward"].title)[1]
        assert f"nothing fitted, the model gives {share}" in lead.caption
    return is_usual(why)


def policy(blocks):
    ledger, said = blocks["ledger"], " ".join(words(blocks[name]) for name in ("cap", "levy"))
    if len(ledger.columns) == 4:
        (none, cap, levy), (rational, *_) = ([c.value for c in row[1:]] for row in ledger.rows[:2])
        if "not how much they want" in said:
            assert cap - none < 0.8 * (rational - none)
        if "less of a boom to undo" in said:
            assert levy > none
    if "pay only" in blocks["pays"].title and max(line(blocks["lever"], "rational")) > 0.05:
        assert "not so of every policy" in words(blocks["pays"])
    return UNUSUAL not in said


def no_options(draws):
    return {}


TABS = {
    "/": (story, no_options),
    "/nonlinearity": (booms, lambda d: {"reading": d.choice(["change", "level", "innovation"])}),
    "/responses": (
        responses,
        lambda d: {
            "shock": d.choice([-1, -0.5, 1]),
            "prior": d.choice([-1, 0, 0, 1.5]),
            "years": 2,
        },
    ),
    "/values": (
        values,
        lambda d: {"debt": d.uniform(0, 5), "capital": d.uniform(0.75, 7.5), "firm_tfp": 0},
    ),
    "/crisis": (
        crisis,
        lambda d: d.choice([{}, {"spreads": [d.uniform(1, 5) for _ in range(3)]}]),
    ),
    "/policy": (policy, lambda d: {"lever": "interest_deduction"}),
}


def test_a_reason_is_given_just_where_its_signs_hold(shown, one_grid, monkeypatch):
    """The tabs take each setting in turn, so that they share its solutions."""
    monkeypatch.setitem(STOPS, "interest_deduction", (0.0, 1.0))
    draws, verdicts = {path: random.Random(path) for path in TABS}, {path: [] for path in TABS}
    for settings, (path, (check, options)) in itertools.product(SETTINGS, TABS.items()):
        values = SMALL | {"n_k": 12, "n_b": 10} | settings | options(draws[path])
        try:
            blocks, _ = shown(path, **values)
        except InvalidInput:
            continue
        try:
            verdicts[path].append(check(blocks))
            text = " ".join(map(words, blocks.values()))
            assert not re.search(
                r"(falls|falls by|cuts investment by) (\d{3}|[\d,]{5,})%(?! of)|\bnan\b", text
            )
        except AssertionError as failure:
            failure.add_note(f"On {path}, at {values}")
            raise
    for path, found in verdicts.items():
        assert len(found) > 0.75 * len(SETTINGS), path
        assert True in found and (False in found or path == "/values"), path


def test_a_value_that_goes_against_the_forecast_is_not_explained_by_it(solved):
    """No setting that was tried does this, so the values after good and bad news are swapped."""
    page, study = PAGES["/values"], study_of(solved, **SMALL)
    found = next(page.experiment(study))
    good, bad = found.by_news["good"], found.by_news["bad"]
    swapped = {"good": replace(good, value=bad.value), "bad": replace(bad, value=good.value)}
    blocks = {block.id: block for block in page.draw(study, replace(found, by_news=swapped))}
    assert values(blocks) is False and "differs from" in blocks["value"].source


def test_the_first_premise_that_fails_speaks():
    sound, first, second = Premise(True, "No."), Premise(False, "First."), Premise(False, "Second.")
    assert because("So it is.", sound) == "So it is."
    assert because("So it is.", sound, first, second) == f"{UNUSUAL} First."
    why = Why(id="why", reasons=[Reason(point="A step.", text="")])
    assert reasoned(why, sound) == why
    assert [one.point for one in reasoned(why, first).reasons] == [UNUSUAL, "A step."]


def test_a_chart_that_contradicts_its_figure_says_so_in_the_line_that_a_slide_keeps():
    source = "Solved live. After Bordalo et al. 2021, Figure 5."
    chart = Chart(id="a", title="", x_label="", y_label="", series=[], source=source)
    assert held_to_the_paper(chart, "it is half", agrees=True) == chart
    marked = held_to_the_paper(chart, "it is half", agrees=False)
    assert marked.caption == "In the paper, by contrast, it is half."
    assert marked.source == "Solved live. The result differs from Bordalo et al. 2021, Figure 5."


def test_no_shock_after_a_boom_is_not_called_a_rise(shown):
    blocks, _ = shown("/responses", **SMALL, shock=0, prior=1.5, years=2)
    assert (
        line(blocks["tfp"])[1] == pytest.approx(0, abs=1e-9) and line(blocks["investment"])[1] < 0
    )
    assert blocks["investment"].title.startswith(
        "Productivity stays where it was, and investment falls"
    )


def test_an_impulse_response_after_a_boom_gives_the_number_on_booms(shown, one_grid):
    caption = shown("/responses", **SMALL, prior=1.5, years=2)[0]["investment"].caption
    on_booms = shown("/nonlinearity", **SMALL)[0]["fragility"].series[0].label
    assert f"In all, investment is {on_booms} against the year before the shock, as on" in caption


def test_a_history_of_zeros_says_why_it_drifts(shown):
    assert "can drift" in words(shown("/sandbox", **SMALL, tfp_path="0, 0, 0, 0")[0]["why"])
    assert "drift" not in words(shown("/sandbox", **SMALL)[0]["why"])


def test_a_blend_of_no_loan_and_the_smallest_is_not_quoted_as_a_loan(solved):
    old, torn = {"n_a": 3, "largest_start": 7.5, "smallest_loan": 0.75, "debt": 0}, 0
    for capital in np.arange(0.75, 2, 0.15):
        first = next(PAGES["/values"].drafts(study_of(solved, grid="fine", **old, capital=capital)))
        blocks = {block.id: block for block in first}
        titles = blocks["price"].title + blocks["new_debt"].title
        assert min(map(float, re.findall(r"promises ([\d.]+\d)", titles)), default=1) >= 0.75
        torn += "torn between no loan and the smallest, 0.75" in titles
    assert torn


def test_a_large_fall_is_not_passed_over_for_a_small_one(shown):
    values = {"spreads": "4.49, 2.5, 2.45", "periods": "2008-09,2010-11,2012-14"}
    blocks, _ = shown("/crisis", **SMALL, **values)
    assert blocks["spread"].title.endswith("the fall in spreads in 2010-11")
    assert blocks["why"].bars[0].bars[-1].value == pytest.approx(-1.99)


def test_misses_that_add_up_are_warned_of_as_the_chart_shows_them(shown):
    blocks, warnings = shown("/crisis", **SMALL, spreads="1, 4, 7, 10, 13")
    apart = np.abs(line(blocks["spread"]) - line(blocks["spread"], "observed")).max()
    assert "misses the change in the spread" in warnings[-2]
    assert f"level of the spread is off by {apart:.2f} points" in warnings[-1]
    assert "Misses add up" in blocks["spread"].caption
