"""Section 3: what it means to overreact."""

from components.charts import beliefs as charts
from engine.experiments.beliefs import BeliefOptions, bond, densities, path
from engine.holders import provisos
from engine.study import Study
from pages.page import Blocks, Page


def blocks(study: Study) -> Blocks:
    p, options = study.parameters, study.options(BeliefOptions)
    study.caveats += provisos(p)
    return [
        charts.density_chart(densities(p, options.surprise), p, options.surprise),
        charts.equation(p),
        *charts.path_charts(path(p, options.path_seed)),
        *charts.bond_charts(bond(p, options.surprise, options.bond_risk / 100)),
        charts.wedge_chart(p),
        charts.persistence_chart(p),
    ]


PAGE = Page(
    path="/beliefs",
    name="Beliefs",
    summary="What does it mean to overreact to news?",
    blocks=blocks,
    experiment="beliefs",
    options=(BeliefOptions,),
    instant=True,
)
