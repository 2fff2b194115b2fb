"""What the Booms page says about which firms cut back is what its bars show."""

import math
import re

import numpy as np
import pytest

from engine.experiments.catalogue import plain
from engine.experiments.study import Study
from engine.experiments.thirds import Split, Thirds, thirds_of
from pages.booms.thirds import section
from tests.engine.cases import SMALL_GRIDS, printed, study_of
from tests.pages.cases import CASES, UNBIASED, each_case, words
from tests.pages.reading import numbers

SMALL = SMALL_GRIDS | {"grid": "paper", "n_a": 5}
PLACES = {"least indebted": 0, "smallest": 0, "worst": 0, "middle": 1}
EVEN, NONE = [-1.0] * 3, [0.0] * 3


def place(text):
    return next((at for name, at in PLACES.items() if name in text), 2)


def told(investment, default=NONE, spread=NONE, boom=NONE):
    split = Split(investment, default, spread, boom)
    thirds = Thirds(split, split, split)
    return {block.id: block for block in section(Study({}), "change", thirds, thirds)}


@each_case
def test_titles_are_held_against_the_bars(solved, case):
    study = study_of(solved, **SMALL, **CASES[case])
    splits = (thirds_of(study, solution) for solution in (study.current(), study.benchmark()))
    blocks = {block.id: block for block in section(study, "change", *splits)}
    for name in ("leverage", "size", "news"):
        title, bars = blocks[f"thirds-{name}"].title, np.array(blocks[f"thirds-{name}"].series[0].y)
        if "hardly changes" in title:
            assert abs(bars.sum()) <= 0.1
            continue
        shares = 100 * bars / bars.sum()
        assert ("fall" in title) == (bars.sum() < 0)
        if "evenly" in title:
            assert shares.min() > 25 and shares.max() < 42
            continue
        odd = shares.argmin() if "only" in title or "no part" in title else shares.argmax()
        assert place(title) == odd
        assert numbers(title) == ([round(shares[odd])] if 0.5 < shares[odd] < 100.5 else [])
    for name in ("default", "rollover_spread"):
        chart = blocks[f"thirds-{name}"]
        low, _, high = bars = chart.series[0].y
        if "rise most" in chart.title and " and " not in chart.title:
            assert place(chart.title) == np.argmax(bars) and max(bars) > 0
        quoted = [
            float(x or 0) for x in re.findall(r"s ([\d.]+) points for|moves for", chart.caption)
        ]
        assert [quoted[0], quoted[-1]] == pytest.approx([abs(high), abs(low)], abs=0.051)
    assert ("Nobody's beliefs" in words(blocks["thirds-why"])) == (case in UNBIASED)
    assert not re.search(r"\bnan\b|undefined|_", " ".join(map(words, blocks.values())))


@pytest.mark.parametrize(
    ("investment", "finding"),
    [
        ([-1, -2, -5], "the most indebted third accounts for 62% of the fall"),
        ([-0.5, -2.2, -2.3], "the least indebted third accounts for only 10% of the fall"),
        ([-3, 1, -3], "the middle third by debt takes no part in the fall"),
        ([-4, 1, 0], "the least indebted third accounts for more than the whole fall"),
        ([1, 3, 1], "the middle third by debt accounts for 60% of the rise"),
        ([-2, -2.1, -2.2], "the fall is shared about evenly among firms ranked by debt"),
        ([-2, 0, 2], "investment hardly changes in total"),
    ],
)
def test_the_finding(investment, finding):
    assert told(investment)["thirds-leverage"].title == f"After a boom, {finding}"


@pytest.mark.parametrize(
    ("spread", "finding"),
    [
        ([0.01, -0.02, 0], "hardly move in any third"),
        ([-0.3, 0, 0.01], "rise in no third"),
        ([0.5, 0.52, 0.5], "rise about equally in every third"),
        ([0.5, 0.1, 0.2], "rise most for the least indebted third"),
    ],
)
def test_the_finding_on_spreads(spread, finding):
    assert told(EVEN, spread=spread)["thirds-rollover_spread"].title == f"Spreads {finding}"


def test_a_reason_is_given_only_if_it_points_to_the_firms_that_cut():
    def reasons(investment):
        return words(told(investment, spread=[0, 0.2, 1], boom=[0.5, 1, 2])["thirds-why"])

    along, against, even = reasons([-1, -2, -5]), reasons([-5, -2, -1]), reasons(EVEN)
    assert "cut back most" in along and "where the cuts are deep" in along
    assert "cut back most" not in against and "deepest cuts are not" in against
    assert "cut" not in even


def test_with_no_result_the_section_says_why_and_draws_nothing():
    (note,) = told([math.nan] * 3, default=[math.nan] * 3).values()
    assert "out of its range" in words(note) and "extension" in note.title


@pytest.mark.parametrize(("reading", "origin"), [("change", "mean"), ("level", "long_run")])
def test_the_page_draws_what_the_command_prints_under_any_option(
    shown, solved, one_grid, reading, origin
):
    values = SMALL | {"reading": reading, "origin": origin}
    blocks, _ = shown("/nonlinearity", **values)
    thirds, lead = (
        plain(printed("booms", study_of(solved, **values)))["thirds"],
        blocks["thirds-leverage"],
    )
    assert [series.y for series in lead.series] == [
        economy["leverage"]["investment"] for economy in (thirds, thirds["rational"])
    ]
    assert blocks["thirds-default"].series[0].y == thirds["leverage"]["default"]
    adds_up = sum(lead.series[0].y) == pytest.approx(blocks["fragility"].series[0].y[-1])
    assert adds_up == ("That is the last point" in lead.caption) == (reading == "change")
    assert ("at its mean" in lead.source) == (origin == "mean")
    assert blocks["thirds-method"].region == "method" and "extension" in lead.heading
