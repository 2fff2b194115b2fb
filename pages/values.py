"""Figure 1, and the choices and prices behind it."""

from dataclasses import replace

from components.charts.values import StateCharts
from components.drawing.wording import rational_label
from components.page import Blocks, Page, provisional
from engine.experiments.study import Study
from engine.experiments.values import Axes, State, StateOptions, current_slices, rational_slices


def blocks(study: Study) -> Blocks:
    options, model = study.options(StateOptions), study.current().model
    state, label = State.nearest(model, options), rational_label(study)
    charts = StateCharts(model, Axes.of(model, options), state, current_slices(study), {}, label)
    yield from provisional(*charts.all(options.news))
    yield from replace(charts, rational=rational_slices(study)).all(options.news)


PAGE = Page(
    path="/values",
    name="Value functions",
    summary="How does news change a firm's value, its choices and the price of its debt?",
    blocks=blocks,
    experiment="values",
    options=(StateOptions,),
)
