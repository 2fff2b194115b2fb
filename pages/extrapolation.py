"""A companion economy: Hirshleifer, Li and Yu (2015)."""

from components.charts import extrapolation as charts
from components.charts import extrapolation_prices as prices
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.base import caveats
from engine.companions.extrapolation.parameters import ExtrapolationParameters
from engine.experiments.extrapolation import ExtrapolationOptions, compare
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    study.explain(caveats.UNVERIFIED)
    p, found = study.options(ExtrapolationParameters), compare(study)
    yield charts.response_chart(found, "consumption", "two-thirds")
    yield charts.idea(p)
    for name in ("productivity", "expected_growth", "consumption_growth"):
        yield charts.response_chart(found, name, "third")
    yield prices.predictability_chart(found)
    yield prices.yield_chart(found)
    yield charts.LIMITS
    yield prices.prices_table(found)
    yield prices.risk_table(found)
    yield prices.methods_chart(found.biased)
    yield provenance_table(p)


PAGE = Page(
    path="/extrapolation",
    name="Extrapolating investors",
    summary="What follows when investors expect a spell of growth to last?",
    blocks=blocks,
    experiment="extrapolation",
    companion=ExtrapolationParameters,
    options=(ExtrapolationOptions,),
)
