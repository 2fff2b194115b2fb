"""Are booms fragile, and why? Figures 3 and 5, and appendix A.6; and then, which firms cut back."""

from components.charts import thirds
from components.charts.booms import defaults_chart, why
from components.charts.finer import on_the_finer_grid
from components.charts.fragility import (
    CHANNELS_NOTE,
    balance_sheet_chart,
    channel_curves,
    channels_chart,
)
from components.charts.nonlinearity import (
    beside_the_benchmark,
    both_grids,
    curves_table,
    headline,
    lenders_curves,
    main_curves,
    other_lenders,
    reading_note,
)
from components.charts.origins import origin_name
from components.page import Blocks, Page, provisional
from engine.experiments.booms import (
    Booms,
    on_both_grids,
    stages,
)
from engine.experiments.finer import CheckOptions
from engine.experiments.nonlinearity import (
    NonlinearityOptions,
)
from engine.experiments.study import Setup

_CHECKED = {
    "after_boom": "Investment after a boom, %",
    "after_slump": "Investment after a slump, %",
    "spread": "The spread after a boom, points",
    "default_rate": "Firms that default in the bad year, %",
}


def draw(setup: Setup, found: Booms) -> Blocks:
    reading = setup.options(NonlinearityOptions).reading
    curves = main_curves(setup, found.current.curve, found.rational.curve if found.rational else [])
    lead = headline(setup, curves, reading, found.likely_theta)
    yield from provisional(lead.model_copy(update={"region": "lead"}), until=found.rational)
    yield why(setup, reading, found.current, found.sides)
    if found.rational:
        yield defaults_chart(setup, found.current, found.rational)
    if found.channels:
        yield channels_chart(setup, channel_curves(setup, *found.channels.values()), reading)
        yield balance_sheet_chart(setup, *found.channels.values())
    if partly := found.partly_rational_lenders:
        curves += lenders_curves(setup, found.sides["firms"].curve, partly)
        yield other_lenders(setup, curves, reading)
        yield curves_table(curves, beside_the_benchmark(*curves[:2]))
    yield reading_note(reading, origin_name(setup), "half")
    if found.by_grid:
        economies = on_both_grids(setup.parameters)
        yield both_grids(economies, found.by_grid, setup.parameters.grid, reading)
    yield CHANNELS_NOTE
    if found.thirds:
        yield from thirds.section(setup, reading, found.thirds, found.thirds.rational)
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


PAGE = Page(
    path="/nonlinearity",
    name="Booms",
    summary="Does a fall in productivity hurt more after a good year, and why?",
    experiment=stages,
    draw=draw,
    charts=(
        "fragility",
        "defaults",
        "channels",
        "balance-sheets",
        "lenders",
        "grids",
        "thirds-leverage",
        "thirds-rollover_spread",
        "thirds-default",
        "thirds-size",
        "thirds-news",
    ),
    lacks=lambda setup: () if on_both_grids(setup.parameters) else ("grids",),
    leads=True,
    options=(NonlinearityOptions,),
    hidden=(CheckOptions,),
)
