"""Investment's response against the previous year's shock."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from components.blocks import Chart, Prose, Series, Table, Width
from components.theme import Role
from components.wording import amount, moves, number, signed, solved_live
from engine.experiments.nonlinearity import PRIORS

_READINGS = {
    "level": "TFP is set one sd below its mean, wherever it was, and investment is compared with "
    "its long-run mean. Part of any slope arises because TFP has further to fall after a boom. "
    "The innovation reading holds the fall fixed.",
    "innovation": "TFP lands one sd below where it was heading, and investment is compared with "
    "the same history without that shock. The fall is the same at every point, so any slope "
    "comes from the state of the economy. The level reading gives the shape in the paper.",
}


class Curve(NamedTuple):
    """Responses in percent, at each of `PRIORS`."""

    name: str
    role: Role
    points: Sequence[float]

    @property
    def fragility(self) -> float:
        """How many points lower investment ends after the best year than after the worst."""
        return self.points[0] - self.points[-1]


def curves_chart(
    name: str, curves: Sequence[Curve], title: str, caption: str, source: str, width: Width
) -> Chart:
    return Chart(
        id=name,
        title=title,
        caption=caption,
        source=solved_live(source),
        x_label="Last year's TFP shock, sd",
        y_label="Investment response, %",
        series=[
            Series(name=curve.name, role=curve.role, x=PRIORS, y=curve.points, form="dotted line")
            for curve in curves
        ],
        width=width,
    )


def _ends(curve: Curve) -> str:
    return f"{moves(curve.points[-1])} after a boom, and {moves(curve.points[0])} after a slump"


def headline(current: Curve, rational: Curve, reading: str, width: Width) -> Chart:
    title = f"On bad news, investment {_ends(current)}"
    caption = f"In the rational benchmark it {_ends(rational)}."
    if math.isnan(current.fragility + rational.fragility):
        title, caption = "Investment's response to bad news", "The largest shocks leave the grid."
    caption += " Boom and slump are shocks of ±1.5 sd a year before"
    caption += ", so TFP has further to fall after the boom." if reading == "level" else "."
    return curves_chart("fragility", [current, rational], title, caption, "2021, Figure 3", width)


def whose_beliefs(curves: Sequence[Curve]) -> Chart:
    """`curves`: current, rational, rational lenders, and lenders rational about firm news."""
    current, _, lenders, partly = (number(curve.fragility, 1) for curve in curves)
    title = f"With rational lenders, the gap between slump and boom is {lenders} points"
    caption = (
        f"It is {current} points in the current economy, and {partly} if lenders are rational "
        "about firm-level news only. Firms keep their beliefs throughout."
    )
    if any(math.isnan(curve.fragility) for curve in curves):
        title, caption = "The same response, with other lenders", "Firms keep their beliefs."
    return curves_chart("lenders", curves, title, caption, "2021, Figure 5; 2025, A.2", "half")


def curves_table(curves: Sequence[Curve]) -> Table:
    return Table(
        id="responses-by-prior",
        title="Investment's response, %, by last year's shock",
        columns=["Economy", *(signed(prior, 1, " sd") for prior in PRIORS), "Gap, points"],
        rows=[
            [curve.name, *(amount(y, sign=True) for y in curve.points), amount(curve.fragility)]
            for curve in curves
        ],
        caption="The gap is the first column less the last: how much more fragile a boom is.",
    )


def reading_note(reading: str) -> Prose:
    return Prose(id="reading", title=f"The {reading} reading", paragraphs=[_READINGS[reading]])
