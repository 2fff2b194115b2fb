"""A companion economy: Hirshleifer, Li and Yu (2015)."""

from components.charts import extrapolation as charts
from components.charts import extrapolation_prices as prices
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.base import caveats
from engine.companions.extrapolation.parameters import ExtrapolationParameters
from engine.experiments.extrapolation import Extrapolation, ExtrapolationOptions, stages
from engine.experiments.study import Setup


def draw(setup: Setup, found: Extrapolation) -> Blocks:
    p = setup.options(ExtrapolationParameters)
    yield charts.response_chart(p, found, "consumption", "two-thirds")
    yield charts.idea(p)
    for name in ("productivity", "expected_growth", "consumption_growth"):
        yield charts.response_chart(p, found, name, "third")
    yield prices.predictability_chart(p, found)
    yield prices.yield_chart(p, found)
    yield charts.LIMITS
    yield prices.prices_table(p, found)
    yield prices.risk_table(p, found)
    if found.shrinking_shocks:
        yield prices.methods_chart(found.shrinking_shocks)
    yield provenance_table(p)


PAGE = Page(
    path="/extrapolation",
    name="Extrapolating investors",
    summary="What follows when investors expect a spell of growth to last?",
    experiment=stages,
    draw=draw,
    explains=(caveats.UNVERIFIED,),
    companion=ExtrapolationParameters,
    options=(ExtrapolationOptions,),
)
