"""A what-if is a before and an after, each named for what it is."""

import pytest

from components.controls.panel import WHAT_IFS
from components.downloads.exhibits import source_line
from components.drawing.blocks import View
from components.drawing.changes import as_name, changes
from components.drawing.render import render
from components.formats.scenarios import Pin, write_query
from engine import run
from pages.server.requests import PageRequest
from pages.server.views import compose
from tests.engine.cases import SMALL_GRIDS, study_of

SMALL = SMALL_GRIDS | {"grid": "paper"}


def shown(solved, path, values, pins=()):
    asked = PageRequest.read(path, write_query(SMALL | values, pins))
    view = asked.view([compose(asked.page, study_of(solved, **case)) for case in asked.cases])
    return {block.id: block for block in view.blocks}


@pytest.mark.parametrize(
    ("values", "name"),
    [
        ({}, ""),
        ({"gamma": 0.087, "optimism": 0.5}, ""),
        (
            WHAT_IFS["lenders were rational?"] | WHAT_IFS["lenders recovered 40%?"],
            "Rational lenders, recovery 40%",
        ),
        ({"firm_belief": "rational"}, "Rational firms"),
        (WHAT_IFS["investing cost more?"], "Adjustment cost 5"),
        ({"preset": "aer2026", "theta": 0.5}, "2026 estimates, θ = 0.5"),
        ({"theta": 0}, "Rational firms and lenders"),
        ({"theta": 0.5} | WHAT_IFS["firms were rational?"], "θ = 0.5, rational firms"),
        ({"theta_lender_micro": 0.2}, "Lenders' θ = 0.2 on firm news"),
        ({"lender_belief": "optimistic"}, "Optimistic lenders (0.1)"),
        ({"theta": 1, "gamma": 0, "phi": 0, "r": 0.1}, "θ = 1, recovery 0%, 2 more changes"),
    ],
)
def test_a_line_is_named_for_what_changed(values, name):
    assert as_name(changes(values, {})) == name


@pytest.mark.parametrize("label", WHAT_IFS)
def test_each_usual_question_keeps_the_preset_on_the_chart_and_in_the_tiles(solved, label):
    blocks = shown(solved, "/", WHAT_IFS[label] | {"baseline": "nber2021"})
    after, *_, before = blocks["fragility"].series
    assert (before.name, before.role) == ("Overreaction (before)", "before")
    assert before.y == run("nonlinearity", **SMALL)["result"]["change"] != after.y
    assert after.name == as_name(changes(WHAT_IFS[label], {}))
    tile = blocks["averages"].numbers[0]
    assert tile.before == pytest.approx(100 * run("steady", **SMALL)["result"]["default"])
    assert "Before: " in str(render(blocks["averages"]))


def test_there_is_no_before_without_a_change_or_beside_a_pin_of_the_preset(solved):
    assert len(shown(solved, "/", {"preset": "aer2026"})["fragility"].series) == 2
    pinned = shown(solved, "/", {"gamma": 0.3}, [Pin("Mine", SMALL)])["fragility"].series
    assert [series.name for series in pinned[::2]] == ["Recovery 30%", "Mine"]


def test_tables_use_the_lines_name(solved):
    table = shown(solved, "/nonlinearity", {"gamma": 0.3})["responses-by-prior"]
    assert (table.rows[0][0], table.columns[1]) == ("Recovery 30%", "Gap, points")


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("", "2021 estimates"),
        ("preset=aer2026&v=4", "2026 estimates"),
        ("preset=aer2026&gamma=0.4&v=4", "2026 estimates, recovery 40%"),
        ("preset=nber2021-rational&v=4", "2021 rational model"),
        ("grid=paper&v=4", "Paper's grid"),
        ("v=3", "The earlier rule for restarts"),
    ],
)
def test_an_unnamed_pin_is_called_after_all_that_sets_it_apart(query, name):
    assert PageRequest.read("/", query).name == name


def test_a_slide_credits_each_line_that_it_draws_to_its_own_estimates(solved):
    pins = [Pin("The preset", SMALL | {"preset": "aer2026"})]
    values = SMALL | {"preset": "aer2026-rational", "baseline": "nber2021"}
    asked = PageRequest.read("/responses", write_query(values, pins))
    view = asked.view([compose(asked.page, study_of(solved, **case)) for case in asked.cases])
    chart = next(block for block in view.blocks if block.id == "investment")
    line = source_line(chart, asked.record(view))
    assert line.startswith("Source: Credit Cycles; 2026 article, rational model")
    assert "(before)”: Estimates of the 2021 paper" in line
    assert "“The preset”: Estimates of the 2026 article" in line
    alone = chart.model_copy(update={"series": chart.series[:1]})
    assert "Estimates" not in source_line(alone, asked.record(view))


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("episode=2020", "the US spreads of 2020"),
        ("spreads=3.08,1.6,4.5", "the 2021 paper's spreads"),
        ("episode=2020&spreads=1,2", "own spreads"),
    ],
)
def test_a_slide_calls_spreads_the_users_own_only_if_they_are(query, said):
    words = PageRequest.read("/crisis", f"{query}&v=4").record(View(blocks=[], warnings=[])).economy
    assert said in words
    assert ("own" in words.split()) == (said == "own spreads")
