"""The Policy page's sentences are true of its numbers, and other pages name a policy."""

import math

import pytest

from components.drawing.blocks import Notice
from components.formats.scenarios import write_query
from engine.experiments.policy import STOPS, Laboratory, Outcome, Trial
from pages.policy import PAGE, achievement, rise_under_a_levy
from pages.server.requests import PageRequest
from pages.server.views import compose
from tests.engine.cases import SMALL_GRIDS, study_of
from tests.pages.cases import CASES, UNBIASED, each_case, words

QUICK = {**SMALL_GRIDS, "grid": "paper", "n_a": 5, "n_k": 16, "n_b": 14}


def column(table, at):
    return [row[at].value for row in table.rows]


def test_at_the_estimates_it_tells_the_surprise(solved):
    study = study_of(solved, grid="fine")
    drafts = ({block.id: block for block in blocks} for blocks in PAGE.drafts(study))
    blocks = next(blocks for blocks in drafts if "pays" in blocks)  # before any lever is followed
    assert blocks["policy"].title == (
        "A cap on leverage ends the defaults but not the bust; "
        "leaning against good news softens the bust and cuts defaults"
    )
    assert blocks["pays"].title == "At these two settings, both pay only when people overreact"
    assert study.warnings == []


def test_surplus_is_highest_with_no_interest_deduction(solved):
    laboratory = Laboratory(study_of(solved, grid="fine", n_a=3))
    shares = STOPS["interest_deduction"]
    assert max(shares, key=lambda x: laboratory.outcome({"interest_deduction": x}).surplus) == 0


@each_case
def test_every_verdict_agrees_with_the_numbers_beside_it(shown, case):
    blocks, _ = shown("/policy", **QUICK | CASES[case])
    none, cap, levy = (column(blocks["ledger"], at) for at in (1, 2, 3))
    curves = [series.y[-1] for series in blocks["policy"].series]
    assert curves[:3] == [none[0], cap[0], levy[0]]
    bust = none[1] - none[0]
    for title, ours in ((blocks["cap"].title, cap), (blocks["levy"].title, levy)):
        assert ("ends the bust" in title) == (bust >= 1 and ours[0] - none[0] >= 0.8 * bust)
        assert ("ends the defaults" in title) == (none[2] >= 0.02 and ours[2] <= 0.1 * none[2])
        assert title.lower() in blocks["policy"].title.lower()
    only_then = min(cap[6], levy[6]) > 100.05 >= max(cap[7], levy[7])
    assert ("pay only" in blocks["pays"].title) == only_then

    surplus = blocks["lever"].series[0]
    best = [series.x[0] for series in blocks["lever"].series if series.name == "Best"]
    top = max(surplus.y)
    assert best == [surplus.x[surplus.y.index(top)]] * (top > 0.05)
    assert blocks["lever"].title.startswith("None") == (not best)
    if case in UNBIASED:
        said = " ".join(words(blocks[name]) for name in ("cap", "levy", "pays", "lever"))
        assert "overreact" not in said and "own forecasts" not in said


def test_a_warning_that_holds_under_every_policy_is_given_once(shown):
    _, warnings = shown("/policy", **QUICK)
    (restarts,) = (warning for warning in warnings if "follow good news" in warning)
    assert "Current economy" in restarts and "Leverage cap 1.5" in restarts


def test_a_policy_that_is_set_is_drawn_against_none(shown, one_grid):
    blocks, _ = shown("/policy", **QUICK, lean=0.01, leverage_cap=0.9)
    under, without, _ = blocks["policy"].series
    assert (under.name, without.name) == ("Leverage cap 0.9, levy 1% on good news", "No policy")
    assert blocks["policy"].title.startswith("This mix of policies")
    assert (
        under.y
        == shown("/nonlinearity", **QUICK, lean=0.01, leverage_cap=0.9)[0]["fragility"].series[0].y
    )
    assert without.y == shown("/policy", **QUICK)[0]["policy"].series[0].y


@pytest.mark.parametrize(
    ("after_boom", "default", "surplus", "said"),
    [
        (-7, 0.0001, 1, "ends the defaults but not the bust"),
        (-2, 0.002, 1, "ends the bust"),
        (-5, 0.001, 1, "softens the bust and cuts defaults"),
        (-9, 0.0001, 1, "deepens the bust but ends the defaults"),
        (-7, 0.002, 1, "does little about the bust or defaults"),
        (math.nan, 0.002, 1, "does little about defaults"),
    ],
)
def test_what_a_policy_is_said_to_achieve(after_boom, default, surplus, said):
    rational = Outcome([-2], 0, 1, 1)
    without = Trial({}, Outcome([-7], 0.002, 1, 1), rational)
    trial = Trial({"lean": 0.01}, Outcome([after_boom], default, 1, surplus), rational)
    assert achievement(without, trial) == said


@pytest.mark.parametrize(
    ("policy", "after_boom", "is_said"),
    [({"lean": 0.02}, 2, True), ({"lean": 0.005}, -2, False), ({"leverage_cap": 0.3}, 2, False)],
)
def test_a_rise_in_a_bad_year_is_put_down_to_a_levy_only_if_there_is_one(
    policy, after_boom, is_said
):
    usual = Outcome([-7], 0, 1, 1)
    trial = Trial(policy, Outcome([after_boom], 0, 1, 1), usual)
    assert ("lapses" in rise_under_a_levy(Trial({}, usual, usual), trial)) == is_said


@pytest.mark.parametrize("path", ["/values", "/sandbox"])
def test_a_policy_is_named_wherever_it_applies(solved, path):
    def notices(**levers):
        asked = PageRequest.read(path, write_query(QUICK | levers))
        view = asked.view([compose(asked.page, study_of(solved, **case)) for case in asked.cases])
        return [b.text for b in view.blocks if isinstance(b, Notice) and "policy" in b.id]

    assert notices(leverage_cap=None) == []
    (notice,) = notices(leverage_cap=0.7, interest_deduction=0)
    assert notice.endswith(": leverage cap 0.7, no interest deduction.")


def test_the_equations_show_the_levers_that_are_set(shown):
    def levers(**values):
        lines = shown("/model", **values)[0]["firm"].lines.values()
        return {getattr(part, "name", "") for line in lines for part in line}

    set_all = {"leverage_cap": 0.7, "interest_deduction": 0.5, "lean": 0.01}
    assert levers(**set_all) - levers() == {*set_all, "sigma_a"}
