"""A companion economy: Hirshleifer, Li and Yu (2015)."""

from components.charts import extrapolation as charts
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.companions.extrapolation.parameters import ExtrapolationParameters
from engine.experiments.extrapolation import ExtrapolationOptions, compare
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    p, found = study.options(ExtrapolationParameters), compare(study)
    yield charts.response_chart(found, "consumption", "two-thirds")
    yield charts.idea(p)
    yield charts.prices_table(found)
    yield charts.predictability_chart(found)
    yield charts.yield_chart(found)
    yield charts.risk_table(found)
    for name in ("productivity", "expected_growth", "consumption_growth"):
        yield charts.response_chart(found, name, "half")
    yield charts.methods_chart(found.biased)
    yield provenance_table(p)


PAGE = Page(
    path="/extrapolation",
    name="Extrapolating investors",
    summary="What if growth is thought to last?",
    blocks=blocks,
    experiment="extrapolation",
    companion=ExtrapolationParameters,
    options=(ExtrapolationOptions,),
)
