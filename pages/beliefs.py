"""Section 3: what it means to overreact."""

from components.charts import beliefs as charts
from components.charts import beliefs_effects as effects
from components.page import Blocks, Page
from engine.experiments.beliefs import BeliefOptions, Illustrations, run
from engine.experiments.study import Setup


def draw(setup: Setup, found: Illustrations) -> Blocks:
    p, surprise = setup.parameters, setup.options(BeliefOptions).surprise
    return [
        charts.density_chart(found.densities, p, surprise),
        charts.equation(p),
        *charts.path_charts(found.path),
        *effects.bond_charts(found.bond, surprise),
        effects.persistence_chart(p, found.equivalent_persistence),
        effects.EXTRAPOLATION,
        effects.METHOD,
        effects.wedge_chart(p),
    ]


PAGE = Page(
    path="/beliefs",
    name="Beliefs",
    summary="What does it mean to overreact to news?",
    experiment=run,
    draw=draw,
    charts=("densities", "path", "errors", "bond-spread", "bond-return", "persistence", "wedge"),
    options=(BeliefOptions,),
    instant=True,
)
