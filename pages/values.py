"""Figure 1, and the choices and prices behind it."""

from components.charts.values import StateCharts
from components.page import Blocks, Page
from engine.experiments.study import Study
from engine.experiments.values import State, StateOptions, slices_by_news


def blocks(study: Study) -> Blocks:
    options, current, benchmark = study.options(StateOptions), study.current(), study.benchmark()
    state = State.nearest(current.model, options)
    charts = StateCharts(
        current.model,
        state,
        slices_by_news(current, options),
        slices_by_news(benchmark, options),
        study.shared.benchmark_label,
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
