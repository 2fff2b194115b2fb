"""Section 4: the argument, the timing, and the problems of firms and lenders."""

from components.charts import model
from components.page import Blocks, Page
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    p = study.parameters
    return [model.chain(p), model.TIMING, model.beliefs(p), model.firm(p), model.lender(p)]


PAGE = Page(
    path="/model",
    name="The model",
    summary="What do firms and lenders know, and what do they choose?",
    blocks=blocks,
    instant=True,
)
