"""Hirshleifer, Li and Yu's extrapolating investors."""

import math

import numpy as np

from components.charts.companions import explainer
from components.drawing.blocks import Chart, Prose, Series, Table, Width
from components.drawing.theme import Role
from components.drawing.wording import amount, number, signed
from engine.companions.extrapolation.parameters import ExtrapolationParameters
from engine.companions.extrapolation.prices import HORIZON
from engine.experiments.extrapolation import (
    METHODS,
    SCALES,
    AssetMarket,
    Comparison,
    shrinking_shocks,
    yield_curves,
)

_SOURCE = "Solved live, after Hirshleifer, Li and Yu (2015), online appendix"
_CASES: dict[str, tuple[str, Role]] = {
    "perceived": ("As investors expect", "current"),
    "true": ("As it turns out", "good"),
    "rational": ("No bias", "rational"),
}
_PRICES = {
    "premium": "Equity premium, as perceived, %",
    "true_premium": "Equity premium, as earned, %",
    "risk_free": "Risk-free rate, %",
    "return_sd": "Volatility of returns, %",
    "consumption_sd": "Volatility of consumption, %",
    "price_of_risk": "Price of risk",
}


def idea(p: ExtrapolationParameters) -> Prose:
    return explainer(
        p,
        "Growth that is thought to last",
        "m′ = (p − ρb) m + ρb (g′ − μ)",
        "Productivity growth g is pure chance. Investors expect it to beat its mean μ by m. At "
        "ρb = 0, m stays at 0 and they are rational.",
        "Above 0, they raise m after a good quarter, so a shock looks like news about the distant "
        "future. That changes the premium that they ask, and lets prices predict returns.",
        more={},
    )


def response_chart(found: Comparison, name: str, width: Width) -> Chart:
    subject, label, quarter, digits = {
        "consumption": ("Consumption", "Consumption, %", -1, 1),
        "productivity": ("Productivity", "Productivity, %", -1, 1),
        "consumption_growth": ("Consumption growth", "Growth, % a quarter", 0, 3),
        "expected_growth": ("The growth forecast", "Forecast, % a quarter", -1, 3),
    }[name]
    paths = {case: getattr(response, name) for case, response in found.responses.items()}
    expected, true, rational = (signed(path[quarter], digits, "%") for path in paths.values())
    x = np.arange(paths["true"].size)
    when = "next quarter" if quarter == 0 else f"{x.size // 4} years on"
    return Chart(
        id=name.replace("_", "-"),
        title=f"{subject} {when}: {expected} expected, {true} in fact",
        caption=f"That is after one good shock of one sd, and no more. With no bias "
        f"it is {rational}. The solution drawn is {METHODS[found.method]}.",
        source=f"{_SOURCE}, Figure 1.",
        x_label="Quarters after the shock",
        y_label=label,
        series=[Series(name=n, role=role, x=x, y=paths[c]) for c, (n, role) in _CASES.items()],
        width=width,
    )


def prices_table(found: Comparison) -> Table:
    economies = {"Biased": found.biased, "No bias": found.rational}
    columns = {
        f"{name}, {label}": economy.prices.get(method)
        for name, economy in economies.items()
        for method, label in METHODS.items()
    }
    biased, rational = (number(e.prices[found.method].premium, 2, "%") for e in economies.values())
    return Table(
        id="prices",
        title=f"The equity premium is {biased} a year, against {rational} with no bias",
        columns=["Yearly", *columns],
        rows=[
            [label, *(amount(getattr(prices, name, math.nan)) for prices in columns.values())]
            for name, label in _PRICES.items()
        ],
        caption="Equity is the claim to capital, with no leverage. The log-linear solution is "
        "taken around a world with no risk: its interest rate has no precautionary saving, and "
        "its premium can be far off. The appendix reports none of these numbers.",
        source=f"{_SOURCE}, sections 1 and 2.",
    )


def predictability_chart(found: Comparison) -> Chart:
    biased, rational = (e.prices[found.method] for e in (found.biased, found.rational))
    x = np.arange(1, HORIZON + 1) / 4
    return Chart(
        id="predictability",
        title=f"Each 1% on the price of capital predicts {signed(biased.slope[-1], 2, '%')} in "
        f"excess returns over {x[-1]:g} years",
        caption=f"The regression on log Tobin's Q has an R² of {number(biased.r_squared[-1], 3)}. "
        f"With no bias the slope is {signed(rational.slope[-1])}, and only a changing premium for "
        f"risk can move it from 0. The solution drawn is {METHODS[found.method]}.",
        source=f"{_SOURCE}, section 2.2.",
        x_label="Horizon, years",
        y_label="Slope of returns on Q",
        series=[
            Series(name="Biased", role="current", x=x, y=biased.slope),
            Series(name="No bias", role="rational", x=x, y=rational.slope),
        ],
        width="half",
    )


def yield_chart(found: Comparison) -> Chart:
    x, (biased, rational) = np.arange(1, HORIZON + 1) / 4, yield_curves(found).values()
    return Chart(
        id="yields",
        title=f"A real bond of {x[-1]:g} years yields {signed(biased[-1])} points against one of "
        "a quarter",
        caption=f"With no bias it is {signed(rational[-1])}. A bond that gains in bad times is "
        f"insurance, and yields less. The solution drawn is {METHODS[found.method]}.",
        source=f"{_SOURCE}, section 1.",
        x_label="Maturity, years",
        y_label="Term spread, points a year",
        series=[
            Series(name="Biased", role="current", x=x, y=biased),
            Series(name="No bias", role="rational", x=x, y=rational),
        ],
        width="half",
    )


def risk_table(found: Comparison) -> Table:
    both = found.biased.linear, found.rational.linear
    parts = {"short_run": "Price of short-run risk", "long_run": "Price of long-run risk"}
    return Table(
        id="risk",
        title=f"Expected consumption growth seems {number(both[0].volatility_ratio)} times as "
        "volatile as it is",
        columns=["Yearly, log-linear", "Biased", "No bias"],
        rows=[
            [label, *(amount(linear.risk_split[part]) for linear in both)]
            for part, label in parts.items()
        ],
        caption="That is in the log-linear solution; the appendix finds about 2. Short-run risk is "
        "next quarter's consumption, and long-run risk is news about all that follows.",
        source=f"{_SOURCE}, section 2.",
        width="half",
    )


def methods_chart(economy: AssetMarket) -> Chart:
    scale, exact, linear = shrinking_shocks(economy, SCALES[::2]).values()
    title = "The iteration found no solution to compare"
    if scale:
        small, large = (signed(exact[at] - linear[at]) for at in (0, -1))
        title = f"The methods differ by {small} points at the left, and {large} at the right"
    return Chart(
        id="methods",
        title=title,
        caption="A premium grows with the variance of shocks, so it is divided by the square of "
        "their scale. As they vanish, the log-linear solution becomes exact, so the two meet.",
        source=f"{_SOURCE}, sections 1 and 2.",
        x_label="Size of shocks, as a share of the slider's",
        y_label="Scaled premium, %",
        series=[
            Series(name="Chebyshev", role="current", x=scale, y=exact, form="dotted line"),
            Series(name="Log-linear", role="data", x=scale, y=linear),
        ],
        width="half",
    )
