"""Firms' forecast errors, and one firm's life."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from components.drawing.blocks import Chart, Series
from components.drawing.theme import Role
from components.drawing.wording import moves, number, solved_live
from engine.analysis.firms.life import BOOM, Life
from engine.analysis.firms.sample import Estimate
from engine.base.arrays import Floats
from engine.experiments.moments import Evidence
from engine.solver.outcomes import SPREAD_CAP

_LINES: tuple[Role, ...] = ("current", "good")


class Simulated(NamedTuple):
    name: str
    role: Role
    found: Evidence


def panel_source(found: Evidence, reference: str) -> str:
    return f"{found.firms:,} firms over {found.years} years. {solved_live(reference)}"


def _verdict(slope: Estimate) -> str:
    if math.isnan(slope.t):
        return "there is no slope to measure"
    size = f"the slope is {number(slope.coefficient)}"
    return size if slope.is_clear else f"{size}, within sampling error of zero"


def errors_chart(economies: Sequence[Simulated]) -> Chart:
    """The current economy comes first."""
    current = economies[0].found
    slope = current.two_stage.first_stage
    title = "Investment does not predict firms' forecast errors"
    if slope.is_clear:
        fate = "disappointed" if slope.coefficient < 0 else "pleasantly surprised"
        title = f"Firms that invest more are predictably {fate}"
    caption = f"The error is next year's profit less the firm's forecast. Here {_verdict(slope)}."
    for other in economies[1:]:
        caption += f" In the benchmark {_verdict(other.found.two_stage.first_stage)}."
    series = []
    for name, role, found in economies:
        rates, errors = found.errors_by_investment
        series.append(
            Series(name=name, role=role, x=100 * rates, y=100 * errors, form="dotted line")
        )
    return Chart(
        id="errors",
        title=title,
        caption=caption,
        source=panel_source(current, "2021, Table 1"),
        x_label="Investment this year, % of capital",
        y_label="Mean error, % of capital",
        series=series,
        width="half",
    )


def _life_chart(
    life: Life, name: str, title: str, caption: str, unit: str, lines: dict[str, Floats]
) -> Chart:
    years = np.arange(life.tfp.size) - (life.tfp.size - 1 if life.defaulted else 0)
    return Chart(
        id=f"life-{name}",
        title=title,
        caption=caption,
        source="One firm of the panel, in the current economy.",
        x_label="Years from the default" if life.defaulted else "Year",
        y_label=unit,
        series=[
            Series(name=label, role=role, x=years, y=y, form="dotted line")
            for (label, y), role in zip(lines.items(), _LINES, strict=False)
        ],
        width="half",
    )


def balance_sheet_chart(life: Life, defaults: int) -> Chart:
    title, caption = "No firm defaults", "This is the first firm in the panel."
    if life.defaulted:
        before, after = (number(life.debt[year], 1) for year in (-1 - BOOM, -1))
        title = f"One firm's debt goes from {before} to {after}, and it defaults"
        caption = (
            f"Of the panel's {defaults:,} defaults, this one follows the largest {BOOM}-year "
            "rise in debt, leaving aside new firms where possible."
        )
    lines = {"Debt": life.debt, "Capital": life.capital}
    return _life_chart(life, "debt", title, caption, "Start of year, model units", lines)


def expectations_chart(life: Life) -> Chart:
    surprise = 100 * (life.tfp[-1] - life.expected_tfp[-1])
    gap = f"{number(abs(surprise), 0)} points {'below' if surprise < 0 else 'above'}"
    when = "In the year of default" if life.defaulted else "In its last year"
    return _life_chart(
        life,
        "tfp",
        f"{when}, its TFP is {gap if round(surprise) else 'just'} what it expected",
        f"The firm's own productivity {moves(100 * (life.tfp[-1] - life.tfp[-2]), 0, ' points')} "
        "in that year. Each expectation was formed a year earlier.",
        "Firm TFP, log points",
        {"Actual": 100 * life.tfp, "Expected": 100 * life.expected_tfp},
    )


def spread_chart(life: Life, spread: str) -> Chart:
    before, after = (number(100 * life.spread[year], 1, "%") for year in (-2, -1))
    title = f"Its {spread.lower()} ends at {after}"
    caption = f"Spreads are capped at {SPREAD_CAP:.0%}."
    if life.defaulted:
        title = f"A year before the default, its {spread.lower()} is {before}"
        caption = f"In the year of default it is {after}. {caption}"
        if (life.spread[:-2] >= SPREAD_CAP).any():
            caption += " It had also reached the cap in an earlier year."
        if spread.startswith("Issue"):
            caption += " A firm in default issues nothing, which counts as no spread."
    return _life_chart(life, "spread", title, caption, f"{spread}, %", {spread: 100 * life.spread})
