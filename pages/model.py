"""Section 4: the argument, the timing, and the problems of firms and lenders."""

from components.charts import model
from components.page import Blocks, Page
from engine.experiments.study import Setup


def draw(setup: Setup, _: None) -> Blocks:
    p = setup.parameters
    return [model.chain(p), model.TIMING, model.beliefs(p), model.firm(p), model.lender(p)]


PAGE = Page(
    path="/model",
    name="The model",
    summary="What do firms and lenders know, and what do they choose?",
    draw=draw,
    instant=True,
)
