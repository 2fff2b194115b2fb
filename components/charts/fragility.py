"""Beliefs against balance sheets."""

import math
from collections.abc import Sequence

from components.charts.nonlinearity import Curve, curves_chart
from components.drawing.blocks import Chart, Prose, Series
from components.drawing.theme import Role
from components.drawing.wording import current_label, moves, number, rational_label, solved_live
from engine.experiments.fragility import Channels
from engine.experiments.study import Study


def channel_curves(study: Study, current: Channels, *benchmark: Channels) -> list[Curve]:
    """The benchmark is left out until it is solved."""
    return [
        Curve(current_label(study), "current", current.both),
        Curve("Beliefs and TFP only", "good", current.beliefs),
        Curve("Balance sheets only", "bad", current.balance_sheets),
        *(Curve(rational_label(study), "rational", one.both) for one in benchmark),
    ]


def channels_chart(curves: Sequence[Curve], reading: str) -> Chart:
    both, beliefs, sheets, *rational = (number(curve.fragility, 1) for curve in curves)
    title = f"Without the boom's balance sheets, the gap goes from {both} to {beliefs} points"
    caption = (
        f"The gap is how much further investment falls after a boom than after a slump. Balance "
        f"sheets alone give {', and the rational benchmark '.join([sheets, *rational])}."
    )
    if any(math.isnan(curve.fragility) for curve in curves):
        title, caption = "Investment's response, by channel", "The largest shocks leave the grid."
    return curves_chart("channels", curves, reading, title, caption, "2025, A.6", "half")


def balance_sheet_chart(study: Study, current: Channels, rational: Channels) -> Chart:
    lines: list[tuple[str, Role, list[float]]] = [
        ("Debt", "current", current.debt),
        ("Capital", "good", current.capital),
        (f"Debt: {rational_label(study)}", "rational", rational.debt),
    ]
    return Chart(
        id="balance-sheets",
        title=f"In a boom, debt {moves(current.debt[-1])} and capital {moves(current.capital[-1])}",
        caption="This is what firms bring into the year of the second shock. In the rational "
        f"benchmark, debt {moves(rational.debt[-1])} and capital {moves(rational.capital[-1])}.",
        source=solved_live("2025, A.6"),
        x_label="Last year's TFP shock, sd",
        y_label="Gap to the usual level, %",
        series=[
            Series(name=name, role=role, x=current.prior, y=y, form="dotted line")
            for name, role, y in lines
        ],
        width="half",
    )


CHANNELS_NOTE = Prose(
    id="method",
    title="How the channels are separated",
    paragraphs=[
        "Last year's shock sets the TFP against which this year's news is judged, and it changes "
        "the capital and debt that firms bring along. “Beliefs and TFP only” keeps the first, with "
        "the balance sheets of the same economy without that shock. “Balance sheets only”, which "
        "the appendix does not draw, does the reverse. The two interact, so they need not add up."
    ],
)
