"""The scorecard. It takes many solves, so `credit-cycles replicate` stores it beside this file."""

import json
from pathlib import Path

from pydantic import TypeAdapter

from components.charts.replication import scorecard_blocks
from engine.replication.grids import headlines
from engine.replication.scorecard import Scorecard
from engine.study import Study
from pages.page import Blocks, Page

STORED = Path(__file__).with_name("scorecard.json")


def stored() -> Scorecard:
    return TypeAdapter(Scorecard).validate_python(json.loads(STORED.read_bytes()))


def blocks(study: Study) -> Blocks:
    return scorecard_blocks(stored(), headlines(study, "Your settings, live"))


PAGE = Page(
    path="/replication",
    name="Replication",
    summary="Which of the published numbers reproduce?",
    blocks=blocks,
    compares=False,
)
