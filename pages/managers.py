"""A companion economy: Barrero (2022)."""

from components.charts import managers as charts
from components.charts import managers_checks as checks
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.base import caveats
from engine.companions.managers.parameters import ManagersParameters
from engine.experiments.managers import by_grid, robustness, solve, tax_costs_at_defaults
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    study.explain(caveats.UNVERIFIED)
    p, economy = study.options(ManagersParameters), solve(study)
    yield charts.hiring_chart(economy)
    yield charts.idea(p)
    yield from charts.gain_charts(economy)
    yield charts.LIMITS
    yield charts.aggregates_table(economy)
    yield checks.tax_table(economy, tax_costs_at_defaults())
    yield checks.grid_chart(by_grid(study))
    yield checks.robustness_table(robustness(study))
    yield provenance_table(p)


PAGE = Page(
    path="/managers",
    name="Managers' beliefs",
    summary="What does it cost when managers are too sure of their forecasts?",
    blocks=blocks,
    experiment="managers",
    companion=ManagersParameters,
)
