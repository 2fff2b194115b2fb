"""Figure 1, and the choices and prices behind it."""

from components.charts.finer import on_the_finer_grid
from components.charts.values import NEWS, StateCharts
from components.charts.values_why import why
from components.page import Blocks, Page, provisional
from engine.experiments.finer import CheckOptions
from engine.experiments.study import Setup
from engine.experiments.values import (
    Slices,
    StateOptions,
    stages,
)

_CHECKED = {news: f"Value after {words}" for news, words in NEWS.items()}


def draw(setup: Setup, found: Slices) -> Blocks:
    charts = StateCharts(setup, found)
    lead, *others = provisional(*charts.all(), until=found.rational)
    yield lead
    yield why(setup, charts, found.sides)
    yield from others
    yield charts.method()
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


PAGE = Page(
    path="/values",
    name="Value functions",
    summary="How does news change a firm's value, its choices and the price of its debt?",
    experiment=stages,
    draw=draw,
    charts=("value", "price", "default", "investment_rate", "new_debt"),
    leads=True,
    options=(StateOptions,),
    hidden=(CheckOptions,),
)
