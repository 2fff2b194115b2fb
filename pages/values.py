"""Figure 1, and the choices and prices behind it."""

from components.charts.values import StateCharts
from engine.experiments.values import State, StateOptions, slices_by_news
from engine.study import Study
from pages.page import Blocks, Page


def blocks(study: Study) -> Blocks:
    options, current, benchmark = study.options(StateOptions), study.current(), study.benchmark()
    state = State.nearest(current.model, options)
    charts = StateCharts(
        current.model,
        state,
        slices_by_news(current, options),
        slices_by_news(benchmark, options),
        study.frame.benchmark_label,
    )
    return [charts.value(), charts.price(), *charts.policies(), charts.default_region(options.news)]


PAGE = Page(
    path="/values",
    name="Value functions",
    summary="How does news change a firm's value, its choices and the price of its debt?",
    blocks=blocks,
    experiment="values",
    options=(StateOptions,),
)
