"""A companion economy: Barrero (2022)."""

from components.charts import managers as charts
from components.charts import managers_checks as checks
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.base import caveats
from engine.companions.managers.parameters import ManagersParameters
from engine.experiments.managers import (
    Managers,
    stages,
)
from engine.experiments.study import Setup


def draw(setup: Setup, found: Managers) -> Blocks:
    p = setup.options(ManagersParameters)
    yield charts.hiring_chart(p, found)
    yield charts.idea(p)
    yield from charts.gain_charts(p, found)
    yield charts.LIMITS
    yield charts.aggregates_table(p, found)
    if at_defaults := found.at_default_parameters:
        yield checks.tax_table(p, found.welfare_gain_by_taxes, at_defaults["cost_of_income_tax"])
        yield checks.grid_chart(at_defaults["grids"])
        yield checks.robustness_table(at_defaults["robustness"])
    yield provenance_table(p)


PAGE = Page(
    path="/managers",
    name="Managers' beliefs",
    summary="What does it cost when managers are too sure of their forecasts?",
    experiment=stages,
    draw=draw,
    explains=(caveats.UNVERIFIED,),
    companion=ManagersParameters,
)
