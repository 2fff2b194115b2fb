"""Investment's response against the previous year's shock."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from components.charts.origins import IN_FULL
from components.drawing.blocks import Chart, Prose, Series, Table, Width
from components.drawing.theme import Role
from components.drawing.wording import amount, moves, number, signed, solved_live
from engine.experiments.nonlinearity import PRIORS
from engine.model.parameters import GRID, Parameters


class Shock(NamedTuple):
    """A reading of the shock, in words that are true at every point of a curve."""

    event: str
    """It follows "when"."""
    axis: str
    brief: str
    in_full: str


SHOCKS = {
    "change": Shock(
        "TFP falls by 1 sd",
        "Change in investment, %",
        "The fall in TFP is the same at every point, and investment is compared with the year "
        "before.",
        "After each kind of year, TFP falls by 1 sd. The curve is the change in investment from "
        "that year, in percent of its usual level. This gives the shape of the paper's Figure 3, "
        "whose own method is not published, so that it is the same method is our inference.",
    ),
    "level": Shock(
        "TFP is set 1 sd below its mean",
        "Investment, % from usual",
        "The shock differs at each point: TFP falls by 2.5 sd after the boom, and rises by 0.5 sd "
        "after the slump.",
        "TFP is set 1 sd below its mean, wherever it was, and investment is compared with its "
        "usual level. That is a large fall after a boom and a rise after a deep slump, so part "
        "of any slope is the size of the shock. The change reading holds the fall fixed.",
    ),
    "innovation": Shock(
        "TFP comes in 1 sd below its forecast",
        "Effect on investment, %",
        "The surprise is the same at every point, and investment is compared with the same "
        "history without it.",
        "TFP lands 1 sd below where it was heading, and investment is compared with the same "
        "history without that shock. So this leaves out the fall that comes after a boom even "
        "with no news, as optimism fades.",
    ),
}
_BOOM_AND_SLUMP = "Boom and slump are shocks of ±1.5 sd a year before."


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
    name: str,
    curves: Sequence[Curve],
    reading: str,
    title: str,
    caption: str,
    source: str,
    width: Width,
) -> Chart:
    return Chart(
        id=name,
        title=title,
        caption=caption,
        source=solved_live(source),
        x_label="Last year's TFP shock, sd",
        y_label=SHOCKS[reading].axis,
        series=[
            Series(name=curve.name, role=curve.role, x=PRIORS, y=curve.points, form="dotted line")
            for curve in curves
        ],
        width=width,
    )


def ends(curve: Curve, reading: str) -> str:
    """A predicate. Only the change reading compares with the year before."""
    boom, slump = curve.points[-1], curve.points[0]
    if reading == "change":
        return f"{moves(boom)} after a boom, and {moves(slump)} after a slump"
    lower, higher = ("below usual", "above usual") if reading == "level" else ("lower", "higher")
    first, second = (
        f"{number(abs(y), 1, '%')} {higher if y > 0 else lower}" for y in (boom, slump)
    )
    return f"is {first} after a boom, and {second} after a slump"


def plain_title(reading: str) -> str:
    """For curves whose ends are missing."""
    return f"Investment when {SHOCKS[reading].event}"


def headline(curves: Sequence[Curve], reading: str, width: Width) -> Chart:
    """`curves` are the current economy's and, once it is solved, the benchmark's."""
    title = f"When {SHOCKS[reading].event}, investment {ends(curves[0], reading)}"
    caption = "".join(f"In the rational benchmark it {ends(c, reading)}. " for c in curves[1:])
    if any(math.isnan(curve.fragility) for curve in curves):
        title, caption = plain_title(reading), "The largest shocks leave the grid. "
    caption += f"{_BOOM_AND_SLUMP} {SHOCKS[reading].brief}"
    return curves_chart("fragility", curves, reading, title, caption, "2021, Figure 3", width)


def whose_beliefs(curves: Sequence[Curve], reading: str) -> Chart:
    """`curves`: current, rational, rational lenders, and lenders rational about firm news."""
    current, _, lenders, partly = (number(curve.fragility, 1) for curve in curves)
    title = f"With rational lenders, the gap between slump and boom is {lenders} points"
    caption = (
        f"It is {current} points in the current economy, and {partly} if lenders are rational "
        "about firm-level news only. Firms keep their beliefs throughout."
    )
    if any(math.isnan(curve.fragility) for curve in curves):
        title, caption = "The same response, with other lenders", "Firms keep their beliefs."
    source = "2021, Figure 5; 2025, A.2"
    return curves_chart("lenders", curves, reading, title, caption, source, "half")


def both_grids(
    economies: Sequence[Parameters],
    by_grid: Mapping[str, Sequence[float]],
    in_use: str,
    reading: str,
) -> Chart:
    """`economies` are the current one on a fine grid, and then on the paper's."""
    curves = [
        Curve(f"{GRID.options[grid]} grid", "current" if grid == in_use else "data", points)
        for grid, points in by_grid.items()
    ]
    errors = [abs(a - b) for a, b in zip(*by_grid.values(), strict=True) if math.isfinite(a - b)]
    fine, paper = (
        f"{number(by_grid[p.grid][-1], 1, '%', sign=True)} with {p.n_a} nodes of macro TFP"
        for p in economies
    )
    name = GRID.options[economies[0].grid].lower()
    return curves_chart(
        "grids",
        curves,
        reading,
        f"The paper's grid moves this curve by up to {number(max(errors), 1)} points"
        if errors
        else "The shocks leave the grid of TFP",
        f"After a boom it gives {paper}, and the {name} grid {fine}. The economy is the same. On "
        "the paper's grid, much depends on which firms happen to jump from one node to the next.",
        "2021, Figure 3",
        "half",
    )


def curves_table(curves: Sequence[Curve]) -> Table:
    return Table(
        id="responses-by-prior",
        title="Investment's response, %, by last year's shock",
        columns=["Economy", "Gap, points", *(signed(prior, 1, " sd") for prior in PRIORS)],
        rows=[
            [
                curve.name,
                amount(curve.fragility, 1),
                *(amount(y, 1, sign=True) for y in curve.points),
            ]
            for curve in curves
        ],
        caption="The gap is the response after the slump less that after the boom.",
    )


def reading_note(reading: str, origin: str, width: Width = "full") -> Prose:
    return Prose(
        id="reading",
        title="How the shock is measured",
        paragraphs=[SHOCKS[reading].in_full, IN_FULL[origin]],
        width=width,
    )
