"""Is a boom fragile through its beliefs, or through the balance sheets that it leaves?"""

import math
from collections.abc import Sequence

from components.charts.curves import SAME_GAP, Curve, curves_chart
from components.charts.mechanism import biased_sides, with_the_benchmark
from components.drawing.blocks import Chart, Prose, Series
from components.drawing.claims import against, direction
from components.drawing.reasons import held_to_the_paper
from components.drawing.theme import Role
from components.drawing.wording import current_label, moves, number, rational_label, solved_live
from engine.experiments.fragility import Channels
from engine.experiments.study import Setup


def channel_curves(setup: Setup, current: Channels, *benchmark: Channels) -> list[Curve]:
    """The benchmark is left out until it is solved."""
    return [
        Curve(current_label(setup), "current", current.both),
        Curve(f"{_first_channel(setup).capitalize()} only", "good", current.beliefs),
        Curve("Balance sheets only", "bad", current.balance_sheets),
        *(Curve(rational_label(setup), "rational", one.both) for one in benchmark),
    ]


def _channel(both: float, beliefs: float, sheets: float, first: str) -> str:
    if max(map(abs, (both, beliefs, sheets))) <= SAME_GAP:
        return f"Neither {first} nor balance sheets open much of a gap"
    return {
        "up": f"The gap comes more from {first} than from balance sheets",
        "down": f"The gap comes more from balance sheets than from {first}",
    }.get(
        against(math.copysign(1, both) * beliefs, math.copysign(1, both) * sheets, SAME_GAP),
        f"{first.capitalize()} and balance sheets open about the same gap",
    )


def _first_channel(setup: Setup) -> str:
    """A levy follows the news as beliefs do, so the two cannot be told apart here."""
    return "beliefs with the levy" if setup.parameters.lean else "beliefs"


def channels_chart(setup: Setup, curves: Sequence[Curve], reading: str) -> Chart:
    gaps = [curve.fragility for curve in curves[:3]]
    both, beliefs, sheets = (number(gap, 1) for gap in gaps)
    title = _channel(gaps[0], gaps[1], gaps[2], _first_channel(setup))
    levy = ", the levy" if setup.parameters.lean else ""
    caption = (
        f"The gap between slump and boom is {both} points. If last year changed only productivity"
        f"{levy} and beliefs, the gap would be {beliefs}. If it changed only firms' capital and "
        f"debt, it would be {sheets}."
    )
    if any(map(math.isnan, gaps)):
        title = "Investment's response, by channel"
        caption = "The largest shocks would take productivity out of its range."
    chart = curves_chart("channels", curves, reading, title, caption, "2025, A.6", "half")
    agrees = not biased_sides(setup) or direction(gaps[1], SAME_GAP) in ("up", "undefined")
    return held_to_the_paper(chart, "beliefs alone make a boom fragile", agrees=agrees)


def balance_sheet_chart(setup: Setup, current: Channels, rational: Channels) -> Chart:
    lines: list[tuple[str, Role, list[float]]] = [
        ("Debt", "current", current.debt),
        ("Capital", "good", current.capital),
        ("Debt, if rational", "rational", rational.debt),
    ]
    return Chart(
        id="balance-sheets",
        title=f"In a boom, debt {moves(current.debt[-1])} and capital {moves(current.capital[-1])}",
        caption=f"This is what firms bring into the bad year. {with_the_benchmark(setup)}, debt "
        f"{moves(rational.debt[-1])} and capital {moves(rational.capital[-1])}.",
        source=solved_live("2025, A.6"),
        x_label="Last year's productivity shock, in standard deviations",
        y_label="Gap to the usual level, %",
        series=[Series(name=name, role=role, x=current.prior, y=y) for name, role, y in lines],
        width="half",
    )


CHANNELS_NOTE = Prose(
    id="method",
    title="How the two channels are separated",
    paragraphs=[
        "Last year's shock does two things. It sets the productivity against which this year's "
        "news is judged, and it changes the capital and debt that firms bring along.",
        "“Beliefs only” keeps the first, and gives firms the balance sheets that they would have "
        "had without that shock. “Balance sheets only”, which the paper's appendix does not draw, "
        "does the reverse. The two interact, so they need not add up.",
    ],
    region="method",
)
