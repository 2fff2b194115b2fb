"""Is a boom fragile through its beliefs, or through the balance sheets that it leaves?"""

import math
from collections.abc import Sequence

from components.charts import fragility
from components.charts.fragility import Curve
from components.charts.shapes import method, plotted
from components.drawing.blocks import Chart
from components.drawing.claims import against
from components.drawing.naming import current_label, rational_label, with_the_benchmark
from components.drawing.wording import moves, number, solved_live
from engine.experiments.fragility import Channels
from engine.experiments.study import Setup

_SOURCE = solved_live("2025, A.6")


def channel_curves(setup: Setup, current: Channels, *benchmark: Channels) -> list[Curve]:
    """The benchmark is left out until it is solved."""
    return [
        Curve(current_label(setup), "current", current.both),
        Curve(f"{_first_channel(setup).capitalize()} only", "good", current.beliefs),
        Curve("Balance sheets only", "bad", current.balance_sheets),
        *(Curve(rational_label(setup), "rational", one.both) for one in benchmark),
    ]


def _channel(both: float, beliefs: float, balance_sheets: float, first: str) -> str:
    if max(map(abs, (both, beliefs, balance_sheets))) <= fragility.SAME_GAP:
        return f"Neither {first} nor balance sheets open much of a gap"
    sign = math.copysign(1, both)
    return {
        "up": f"The gap comes more from {first} than from balance sheets",
        "down": f"The gap comes more from balance sheets than from {first}",
    }.get(
        against(sign * beliefs, sign * balance_sheets, fragility.SAME_GAP),
        f"{first.capitalize()} and balance sheets open about the same gap",
    )


def _first_channel(setup: Setup) -> str:
    """A levy follows the news as beliefs do, so the two cannot be told apart here."""
    return "beliefs with the levy" if setup.parameters.lean else "beliefs"


def channels_chart(setup: Setup, curves: Sequence[Curve], reading: str) -> Chart:
    gaps = [curve.fragility for curve in curves[:3]]
    both, beliefs, balance_sheets = (number(gap, 1) for gap in gaps)
    title = _channel(gaps[0], gaps[1], gaps[2], _first_channel(setup))
    levy = ", the levy" if setup.parameters.lean else ""
    caption = (
        f"The gap between slump and boom is {both} points. If last year changed only productivity"
        f"{levy} and beliefs, the gap would be {beliefs}. If it changed only firms' capital and "
        f"debt, it would be {balance_sheets}."
    )
    if any(map(math.isnan, gaps)):
        title = "Investment's response, by channel"
        caption = "The largest shocks would take productivity out of its range."
    chart = fragility.curves_chart(
        curves, reading, id="channels", title=title, caption=caption, source=_SOURCE
    )
    finding = "beliefs alone make a boom fragile"
    return fragility.fragile_as_in_the_paper(setup, chart, finding, gaps[1])


def balance_sheet_chart(setup: Setup, current: Channels, rational: Channels) -> Chart:
    def grow(found: Channels) -> str:
        return f"debt {moves(found.debt[-1])} and capital {moves(found.capital[-1])}"

    return Chart(
        id="balance-sheets",
        title=f"In a boom, {grow(current)}",
        caption="This is what firms bring into the bad year. "
        + with_the_benchmark(setup, grow(rational)),
        source=_SOURCE,
        x_label=fragility.PRIOR_AXIS,
        y_label="Gap to the usual level, %",
        series=[
            plotted("Debt", "current", current.prior, current.debt),
            plotted("Capital", "good", current.prior, current.capital),
            plotted("Debt, if rational", "rational", current.prior, rational.debt),
        ],
    )


CHANNELS_NOTE = method(
    "How the two channels are separated",
    "Last year's shock does two things. It sets the productivity against which this year's "
    "news is judged, and it changes the capital and debt that firms bring along.",
    "“Beliefs only” keeps the first, and gives firms the balance sheets that they would have "
    "had without that shock. “Balance sheets only”, which the paper's appendix does not draw, "
    "does the reverse. The two interact, so they need not add up.",
)
