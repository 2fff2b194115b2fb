"""Firms' forecast errors, and one firm's life."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from components.charts.evidence import beside, opening, stance
from components.drawing.blocks import Chart, Prose, Series
from components.drawing.claims import Direction, against, direction
from components.drawing.reasons import Premise, because, held_to_the_paper
from components.drawing.theme import Role
from components.drawing.wording import moves, number, solved_live
from engine.analysis.firms import published
from engine.analysis.firms.life import BOOM, Life
from engine.analysis.firms.sample import WEAK, Estimate
from engine.base.arrays import Floats
from engine.experiments.moments import Statistics
from engine.model.parameters import FIRM_BELIEFS, Parameters
from engine.solver.outcomes import SPREAD_CAP

_LINES: tuple[Role, ...] = ("current", "good")
_BEND = 0.05  # of capital
_FATES: dict[Direction, str] = {
    "down": "Firms that invest more are predictably disappointed",
    "up": "Firms that invest more tend to be pleasantly surprised",
    "same": "Investment does not predict firms' forecast errors",
    "undefined": "Investment and forecast errors vary too little to be compared",
}
_EXPECTED = {"overreact": "down", "rational": "same"}
_REASONS = {
    "overreact": "A firm that overreacts takes good news for more than it is, so it invests "
    "heavily just when it is most likely to be disappointed.",
    "rational": "A rational firm makes mistakes too, but nothing that it knows today can predict "
    "them. That includes its own investment.",
    "other": "These firms' forecasts are biased. Investment reveals the bias as far as the two "
    "move together, because the same forecast guides both.",
}


class Simulated(NamedTuple):
    name: str
    role: Role
    found: Statistics


def panel_source(firms: int, years: int, reference: str) -> str:
    return f"{firms:,} simulated firms over {years} years. {solved_live(reference)}"


def sign_of(slope: Estimate) -> Direction:
    """A slope within sampling error of zero has none."""
    return direction(slope.t, math.sqrt(WEAK))


def _slope(slope: Estimate) -> str:
    if (sign := sign_of(slope)) == "undefined":
        return "there is no slope to measure"
    chance = ", which is within sampling error of zero" * (sign == "same")
    return f"the slope is {number(slope.coefficient)}{chance}"


def _bends(errors: Floats) -> bool:
    """Whether the first of these mean errors is negative, and well below the highest."""
    return errors.size > 0 and against(errors[0], min(errors.max(), 0), _BEND) == "down"


def errors_chart(p: Parameters, economies: Sequence[Simulated], benchmark: str) -> Chart:
    """The current economy comes first. `benchmark` says where the other's slope is found."""
    current = economies[0].found
    slope = current.two_stage.first_stage
    caption = (
        "A forecast error is the profit that a firm earns next year less the profit that it "
        f"expected. Each point is a group of firms that invest alike. Here {_slope(slope)}."
    )
    if sign_of(slope) == "down" and _bends(current.errors_by_investment[1]):
        caption += " The line bends, for the firms that invest least fall short too."
    for other in economies[1:]:
        caption += f" {opening(benchmark)} {_slope(other.found.two_stage.first_stage)}."
    series = []
    for name, role, found in economies:
        rates, errors = found.errors_by_investment
        series.append(
            Series(name=name, role=role, x=100 * rates, y=100 * errors, form="dotted line")
        )
    chart = Chart(
        id="errors",
        title=_FATES[sign_of(slope)],
        caption=caption,
        source=panel_source(current.firms, current.years, "2021, Table 1"),
        x_label="Investment this year, % of capital",
        y_label="Next year's forecast error, % of capital",
        series=series,
        width="two-thirds",
    )
    agrees = stance(p, FIRM_BELIEFS) == "rational" or sign_of(slope) == "down"
    return held_to_the_paper(chart, "firms that invest more are disappointed", agrees=agrees)


def why(p: Parameters, slope: Estimate) -> Prose:
    belief = stance(p, FIRM_BELIEFS)
    follows = belief == "other" or sign_of(slope) == _EXPECTED[belief]
    data = published.TABLE_1["investment"].coefficient
    return Prose(
        id="why",
        title="What investment reveals",
        paragraphs=[
            "A firm invests according to the profit that it expects, so its investment shows how "
            "hopeful it is.",
            because(_REASONS[belief], Premise(follows, f"In this sample {_slope(slope)}.")),
            f"In the forecasts of US managers the slope is {number(data)}: a firm that invests one "
            f"more dollar goes on to miss its forecast by {-100 * data:.0f} cents more. The paper "
            "estimates overreaction from facts like this one.",
        ],
        width="third",
    )


def life_heading(life: Life, defaults: int) -> Prose:
    if not life.defaulted:
        text = "We found no default with enough years before it, so we follow the first firm."
        return Prose(id="life", title="The life of one firm", paragraphs=[text])
    text = (
        f"The simulated firms default {defaults:,} times in all. We follow the one whose debt rose "
        f"most in the {BOOM} years before, and pass over new firms where we can. It is an extreme "
        "case, and not a typical one."
    )
    return Prose(id="life", title="One firm's road to default", paragraphs=[text])


def _life_chart(
    life: Life, name: str, title: str, caption: str, unit: str, lines: dict[str, Floats]
) -> Chart:
    years = np.arange(life.tfp.size) - (life.tfp.size - 1 if life.defaulted else 0)
    return Chart(
        id=f"life-{name}",
        title=title,
        caption=caption,
        source="Solved live. One simulated firm of the current economy.",
        x_label="Years from the default" if life.defaulted else "Year",
        y_label=unit,
        series=[
            Series(name=label, role=role, x=years, y=y, form="dotted line")
            for (label, y), role in zip(lines.items(), _LINES, strict=False)
        ],
        width="third",
    )


def balance_sheet_chart(life: Life) -> Chart:
    before, after = life.debt[-1 - BOOM], life.debt[-1]
    span = f"from {number(before, 1)} to {number(after, 1)}"
    change = {"up": f"rises {span}", "down": f"falls {span}"}.get(
        against(after, before, 0.1), f"stays near {number(after, 1)}"
    )
    title = f"In its last {BOOM} years, the firm's debt {change}"
    caption = "Capital is the plant that the firm owns. Both are measured at the start of the year."
    lines = {"Debt": life.debt, "Capital": life.capital}
    return _life_chart(
        life, "debt", title, caption, "Debt and capital, in the model's units", lines
    )


def expectations_chart(life: Life) -> Chart:
    surprise = beside(
        100 * (life.tfp[-1] - life.expected_tfp[-1]), " log points", "its forecast", 0.5
    )
    change = moves(100 * (life.tfp[-1] - life.tfp[-2]), 0, " log points")
    when = "In the year of default" if life.defaulted else "In the last year"
    return _life_chart(
        life,
        "tfp",
        f"{when}, its productivity is {surprise}",
        f"The firm's own productivity {change} in that year. It made each forecast a year earlier.",
        "Productivity, log points from average",
        {"Actual": 100 * life.tfp, "Forecast": 100 * life.expected_tfp},
    )


def spread_chart(life: Life, spread: str, meaning: str) -> Chart:
    before, after = (number(100 * life.spread[year], 1, "%") for year in (-2, -1))
    title = f"Its {spread.lower()} ends at {after}"
    caption = f"This spread is {meaning}, and we cap it at {SPREAD_CAP:.0%}."
    if life.defaulted:
        title = f"A year before the default, its {spread.lower()} is {before}"
        caption += f" In the year of default it is {after}."
        if (life.spread[:-2] >= SPREAD_CAP).any():
            caption += " It had reached the cap in an earlier year."
        if spread.startswith("Issue"):
            caption += " A firm in default borrows nothing, which counts as no spread."
    return _life_chart(life, "spread", title, caption, f"{spread}, %", {spread: 100 * life.spread})
