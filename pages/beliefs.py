"""Section 3: what it means to overreact."""

from components.charts import beliefs as charts
from components.charts import beliefs_effects as effects
from components.page import Blocks, Page
from engine.experiments.beliefs import BeliefOptions, bond, densities, path
from engine.experiments.study import Study
from engine.model.holders import belief_caveats


def blocks(study: Study) -> Blocks:
    p, options = study.parameters, study.options(BeliefOptions)
    study.warn(*belief_caveats(p))
    return [
        charts.density_chart(densities(p, options.surprise), p, options.surprise),
        charts.equation(p),
        *charts.path_charts(path(p, options.path_seed)),
        *effects.bond_charts(bond(p, options.surprise, options.bond_risk / 100), options.surprise),
        effects.persistence_chart(p),
        effects.EXTRAPOLATION,
        effects.METHOD,
        effects.wedge_chart(p),
    ]


PAGE = Page(
    path="/beliefs",
    name="Beliefs",
    summary="What does it mean to overreact to news?",
    blocks=blocks,
    charts=("densities", "path", "errors", "bond-spread", "bond-return", "persistence", "wedge"),
    experiment="beliefs",
    options=(BeliefOptions,),
    instant=True,
)
