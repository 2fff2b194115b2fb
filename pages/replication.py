"""The scorecard. It takes many solves, so `credit-cycles replicate` stores it."""

import json
from importlib.resources import files

from pydantic import TypeAdapter

from components.charts.replication import scorecard_blocks
from components.page import Blocks, Page
from engine.experiments.study import Study
from engine.replication.scorecard import Scorecard

STORED = files("components.charts") / "scorecard.json"


def stored() -> Scorecard:
    return TypeAdapter(Scorecard).validate_python(json.loads(STORED.read_bytes()))


def blocks(study: Study) -> Blocks:
    return scorecard_blocks(stored())


PAGE = Page(
    path="/replication",
    name="Replication",
    summary="Which of the published numbers reproduce?",
    blocks=blocks,
    instant=True,
    compares=False,
)
