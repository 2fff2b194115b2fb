"""Figure 1, and the choices and prices behind it."""

from dataclasses import replace

from components.charts.values import NEWS, StateCharts
from components.charts.values_why import why
from components.drawing.wording import rational_label
from components.page import Blocks, Page, provisional
from engine.experiments.study import Study
from engine.experiments.values import (
    State,
    StateOptions,
    current_slices,
    news_gaps,
    rational_slices,
)
from pages.measured import CheckOptions, finer_check


def _findings(study: Study) -> dict[str, float]:
    at = State.nearest(study.current().model, study.options(StateOptions)).k
    slices = current_slices(study).items()
    return {f"Value after {NEWS[news]}": float(found.value[at]) for news, found in slices}


def blocks(study: Study) -> Blocks:
    options, model = study.options(StateOptions), study.current().model
    charts = StateCharts(model, options, current_slices(study), {}, rational_label(study))
    lead, *others = provisional(*charts.all())
    yield lead
    yield why(study, charts, {})
    yield from others
    yield from replace(charts, rational=rational_slices(study)).all()
    yield why(study, charts, news_gaps(study))
    yield charts.method()
    yield from finer_check(study, _findings)


PAGE = Page(
    path="/values",
    name="Value functions",
    summary="How does news change a firm's value, its choices and the price of its debt?",
    blocks=blocks,
    charts=("value", "price", "default", "investment_rate", "new_debt"),
    leads=True,
    experiment="values",
    options=(StateOptions,),
    hidden=(CheckOptions,),
)
