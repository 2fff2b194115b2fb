"""The scorecard. It takes many solves, so `credit-cycles replicate` stores it."""

import json
from importlib.resources import files

from pydantic import TypeAdapter

from components.charts.replication import scorecard_blocks
from components.drawing.blocks import Link
from components.formats.links import SHARED
from components.page import Blocks, Page
from engine.experiments.study import Study
from engine.replication.row import Row
from engine.replication.scorecard import Scorecard
from pages import beliefs, crisis, cycles, firms, market_wages, nonlinearity

STORED = files("components.charts") / "scorecard.json"

_SHOWN_ON = {  # by experiment
    "moments": firms.PAGE,
    "cycle": cycles.PAGE,
    "lenders": nonlinearity.PAGE,
    "crisis": crisis.PAGE,
    "equilibrium": market_wages.PAGE,
    "beliefs": beliefs.PAGE,
}


def stored() -> Scorecard:
    return TypeAdapter(Scorecard).validate_python(json.loads(STORED.read_bytes()))


def link(row: Row) -> Link:
    """It restores every other setting of its page, since any of them could move the number."""
    page = _SHOWN_ON[row.experiment]
    defaults = {name: None for group in (*SHARED, *page.settings) for name in group.declared()}
    settings = {**defaults, **row.settings, "grid": "paper"}
    return Link(text=row.quantity, path=page.path, settings=settings)


def blocks(study: Study) -> Blocks:
    return scorecard_blocks(stored(), link)


PAGE = Page(
    path="/replication",
    name="Replication",
    summary="Which of the paper's numbers do we get when we solve its model again?",
    blocks=blocks,
    charts=("verdicts",),
    instant=True,
    compares=False,
)
