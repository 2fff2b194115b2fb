"""Section 4: the timing, the argument, and the problems of firms and lenders."""

from components.charts import model
from components.page import Blocks, Page
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    p = study.parameters
    return [model.TIMING, model.CHAIN, model.beliefs(p), model.firm(p), model.lender(p)]


PAGE = Page(
    path="/model",
    name="The model",
    summary="Each symbol shows its value, and leads to its control.",
    blocks=blocks,
    instant=True,
)
