"""A pinned economy joins a page's tables, and stays off a lesson until the answer is given."""

from urllib.parse import quote

import pytest

from engine.experiments.study import Study
from pages.server.requests import PageRequest
from pages.server.views import compose
from tests.engine.cases import study_of


@pytest.mark.parametrize(("place", "drawn"), [("theta=0", False), ("theta=1&guess=1", True)])
def test_a_pin_is_drawn_only_once_the_answer_is(place, drawn):
    query = f"lesson=overreaction&{place}&pin1=name%3DMine%26theta%3D0.9&v=4"
    asked = PageRequest.read("/lessons", query)
    view = asked.view([compose(asked.page, Study(case)) for case in asked.cases])
    assert ("pin 1" in {series.role for series in view.blocks[1].series}) == drawn
    assert ("Mine" in view.model_dump_json()) == drawn


def tables(solved, path, query):
    asked = PageRequest.read(
        path, f"grid=paper&n_k=12&n_b=12&n_z=3&n_a=5&spread_noise=0&{query}&v=4"
    )
    view = asked.view([compose(asked.page, study_of(solved, **case)) for case in asked.cases])
    return {block.id: block for block in view.blocks if block.kind == "table"}


PIN = "pin1=" + quote("name=Mine&theta=0.5&grid=paper&n_k=12&n_b=12&n_z=3&n_a=5")


@pytest.mark.parametrize(
    ("path", "name", "own"), [("/policy", "ledger", 1), ("/crisis", "growth", 2)]
)
def test_a_pins_column_is_the_one_that_it_has_as_the_current_economy(solved, path, name, own):
    pinned, alone = (tables(solved, path, query)[name] for query in (PIN, "theta=0.5"))
    assert pinned.columns[-1] == "Mine"
    mine, current = ([row[at] for row in pinned.rows] for at in (-1, own))
    assert mine == [row[own] for row in alone.rows] != current


def test_a_table_with_a_row_for_each_economy_gets_the_pins_row(solved):
    pinned, alone = (tables(solved, "/history", q)["correlations"] for q in (PIN, "theta=0.5"))
    assert pinned.rows[2:] == [["Mine: Overreaction", *alone.rows[0][1:]]]
