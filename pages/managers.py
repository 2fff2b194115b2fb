"""A companion economy: Barrero (2022)."""

from components.charts import managers as charts
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.companions.managers.parameters import ManagersParameters
from engine.experiments.managers import by_grid, robustness, solve, tax_costs_at_defaults
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    p, economy = study.options(ManagersParameters), solve(study)
    yield charts.hiring_chart(economy)
    yield charts.idea(p)
    yield from charts.gain_charts(economy)
    yield charts.aggregates_table(economy)
    yield charts.grid_chart(by_grid(study))
    yield charts.robustness_table(robustness(study))
    yield charts.tax_table(economy, tax_costs_at_defaults())
    yield provenance_table(p)


PAGE = Page(
    path="/managers",
    name="Biased managers",
    summary="What does it cost when managers are too sure of their forecasts?",
    blocks=blocks,
    experiment="managers",
    companion=ManagersParameters,
)
