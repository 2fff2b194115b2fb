"""A what-if is a before and an after, each named for what it is."""

import pytest

from components.controls.panel import WHAT_IFS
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
    after, _, before = blocks["fragility"].series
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
