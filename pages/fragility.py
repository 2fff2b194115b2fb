"""Appendix A.6: beliefs against balance sheets."""

from components.charts.fragility import (
    CHANNELS_NOTE,
    balance_sheet_chart,
    channel_curves,
    channels_chart,
)
from components.charts.nonlinearity import curves_table, reading_note
from components.page import Blocks, Page
from engine.experiments import fragility
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    current, rational = fragility.run(study).values()
    reading = study.options(NonlinearityOptions).reading
    curves = channel_curves(study, current, rational)
    return [
        channels_chart(curves, reading),
        balance_sheet_chart(study, current, rational),
        CHANNELS_NOTE,
        reading_note(reading),
        curves_table(curves),
    ]


PAGE = Page(
    path="/fragility",
    name="Why booms are fragile",
    summary="Is it the reversal of beliefs, or the debt that a boom leaves?",
    blocks=blocks,
    experiment="fragility",
    options=(NonlinearityOptions,),
)
