"""A companion economy: Hirshleifer, Li and Yu (2015)."""

from components.charts import extrapolation as charts
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.companions.extrapolation.parameters import ExtrapolationParameters
from engine.experiments.extrapolation import ExtrapolationOptions, compare
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    p, found = study.options(ExtrapolationParameters), compare(study)
    others = ("productivity", "expected_growth", "consumption_growth")
    return [
        charts.response_chart(found, "consumption", "two-thirds"),
        charts.idea(p),
        charts.prices_table(found),
        charts.predictability_chart(found),
        charts.yield_chart(found),
        charts.risk_table(found),
        charts.methods_chart(found.biased),
        *(charts.response_chart(found, name, "half") for name in others),
        provenance_table(p),
    ]


PAGE = Page(
    path="/extrapolation",
    name="Extrapolating investors",
    summary="What if growth is thought to last?",
    blocks=blocks,
    experiment="extrapolation",
    companion=ExtrapolationParameters,
    options=(ExtrapolationOptions,),
)
