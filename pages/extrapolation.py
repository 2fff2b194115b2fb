"""A companion economy: Hirshleifer, Li and Yu (2015)."""

import math
from typing import TypeVar

import numpy as np

from components.charts import companions
from components.charts.shapes import note, plotted
from components.drawing.blocks import Chart, Prose, Series, Table
from components.drawing.claims import against, direction
from components.drawing.layout import folded, in_halves, in_thirds, under_method, with_reason
from components.drawing.wording import amount, number, signed, size
from components.page import Blocks, Page
from engine.base import caveats
from engine.base.arrays import Floats
from engine.companions.extrapolation.parameters import ExtrapolationParameters
from engine.companions.extrapolation.prices import HORIZON
from engine.experiments.extrapolation import METHODS, Extrapolation, ExtrapolationOptions, stages
from engine.experiments.study import Setup

SOURCE = (
    "Solved live, at illustrative values, so not the authors' own results. After Hirshleifer, Li "
    "and Yu (2015), appendix"
)

_AS_LARGE = 0.02  # the share within which an expectation counts as right
_RESPONSES = {  # each one's subject, its axis, the quarter that is quoted, and its digits
    "consumption": ("consumption", "Consumption, % above its old path", -1, 1),
    "productivity": ("productivity", "Productivity, % above its old path", -1, 1),
    "consumption_growth": ("growth of consumption", "Extra growth, % a quarter", 0, 3),
    "expected_growth": ("optimism", "Extra growth that is forecast, % a quarter", -1, 3),
}
_OPTIMISM = {
    "up": "Optimism fades faster than investors expect",
    "down": "Optimism fades more slowly than investors expect",
}

LIMITS = note(
    "limits",
    "These are not the authors' own results",
    "This is a quarterly economy of its own, which ignores the settings of the credit model. "
    "We built it from the online appendix to Hirshleifer, Li and Yu (2015), which prints few "
    "of their parameters. We chose the others, or took them from the model that they build "
    "on, so the sizes are illustrations.",
)


def both_lines(p: ExtrapolationParameters, x: Floats, *heights: Floats) -> list[Series]:
    """This economy's line, and the unbiased one if they differ."""
    return companions.against_no_bias("Extrapolation" * bool(p.bias), x, *heights)


def idea(p: ExtrapolationParameters) -> Prose:
    """The note beside the first chart: the investors' rule of belief, and its switch."""
    return companions.explainer(
        p,
        "What investors believe",
        "m′ = (p − ρb) m + ρb (g′ − μ)",
        "The growth of productivity, g, is pure chance, so a good quarter says nothing about the "
        "next. Investors expect growth to beat its average μ by m, which we call their optimism.",
        "These investors extrapolate: they raise m after each good quarter. A single shock then "
        "looks like news about the distant future, and the growth that they wait for never comes."
        if p.bias
        else "These investors do not extrapolate. Their optimism stays at zero, so they are right.",
        button=companions.switch(p, "the bias"),
    )


def expectation_chart(p: ExtrapolationParameters, found: Extrapolation, name: str) -> Chart:
    subject, label, quarter, digits = _RESPONSES[name]
    paths = {case: getattr(response, name) for case, response in found.responses.items()}
    expected, true, rational = (path[quarter] for path in paths.values())
    x = np.arange(paths["true"].size)
    when = "In the next quarter" if quarter == 0 else f"After {x.size // 4} years"
    shock = size(100 * p.sigma, "%")
    caption = f"Productivity rises by {shock} in one quarter. " * (name == "consumption")
    if p.bias:
        side = against(expected, true, 10**-digits, _AS_LARGE)
        title = {
            "up": f"After a good quarter, investors expect more {subject} than follows",
            "down": f"After a good quarter, investors expect less {subject} than follows",
            "same": f"After a good quarter, investors expect about the {subject} that follows",
            "undefined": f"What investors expect of {subject}",
        }[side]
        if name == "expected_growth":
            title = _OPTIMISM.get(side, "Optimism fades about as fast as investors expect")
        caption += (
            f"{when} the effect is expected to be {signed(expected, digits, '%')}, and it turns "
            f"out to be {signed(true, digits, '%')}."
        )
        series = [
            plotted("Expected", "current", x, paths["perceived"]),
            plotted("Actual", "good", x, paths["true"]),
            plotted("No bias", "rational", x, paths["rational"]),
        ]
    else:
        title = f"With no bias, investors expect just the {subject} that follows"
        if name == "expected_growth":
            title = "With no bias, a good quarter brings no optimism"
        caption += f"{when} the effect is {signed(rational, digits, '%')}."
        series = both_lines(p, x, paths["perceived"], paths["rational"])
    return companions.response_chart(
        id=name.replace("_", "-"),
        title=title,
        caption=caption,
        source=f"{SOURCE}, Figure 1.",
        y_label=label,
        series=series,
    )


Found = TypeVar("Found")

_YEARS = np.arange(1, HORIZON + 1) / 4
_UNSEEN = 0.01  # points, or a slope
_PRICES = {
    "premium": "Equity premium that investors expect, %",
    "true_premium": "Equity premium that they earn, %",
    "risk_free": "Safe interest rate, %",
    "return_sd": "Volatility of returns, %",
    "consumption_sd": "Volatility of consumption, %",
    "price_of_risk": "Price of risk",
}


def _economies(p: ExtrapolationParameters, ours: Found, rational: Found) -> dict[str, Found]:
    return {"Extrapolation": ours, "No bias": rational} if p.bias else {"No bias": rational}


def prices_table(p: ExtrapolationParameters, found: Extrapolation) -> Table:
    columns = {
        f"{name}, {label.lower()}": prices.get(method)
        for name, prices in _economies(p, found.prices, found.rational_prices).items()
        for method, label in METHODS.items()
    }
    ours, rational = (one[found.method].premium for one in (found.prices, found.rational_prices))
    span = f"from {number(rational, 2, '%')} to {number(ours, 2, '%')} a year"
    title = {
        "up": f"Extrapolation raises the equity premium {span}",
        "down": f"Extrapolation lowers the equity premium {span}",
    }.get(against(ours, rational, _UNSEEN), f"The equity premium is {number(ours, 2, '%')} a year")
    return Table(
        id="prices",
        title=title,
        columns=["At a yearly rate", *columns],
        compared=next(name for name in columns if name.endswith(METHODS[found.method].lower())),
        rows=[
            [label, *(amount(getattr(prices, name, math.nan)) for prices in columns.values())]
            for name, label in _PRICES.items()
        ],
        caption="The equity premium is the return on shares beyond the safe rate, and shares here "
        "carry no debt. The log-linear solution starts from a world with no risk, so it misses the "
        "saving that risk prompts, and its premium can be far off. The appendix reports none of "
        "these numbers.",
        source=f"{SOURCE}, sections 1 and 2.",
    )


def predictability_chart(p: ExtrapolationParameters, found: Extrapolation) -> Chart:
    ours, rational = (one[found.method] for one in (found.prices, found.rational_prices))
    caption = (
        f"When the price of capital, Tobin's Q, is 1% higher, shares' return over the next "
        f"{_YEARS[-1]:g} years changes by {signed(ours.slope[-1])} points against the safe rate."
    )
    if p.bias:
        caption += f" With no bias it changes by {signed(rational.slope[-1])}."
    if direction(rational.slope[-1], _UNSEEN) in ("up", "down"):
        caption += " Rational returns are predictable only because the reward for risk varies."
    return Chart(
        id="predictability",
        title={
            "down": "High share prices predict low returns",
            "up": "High share prices predict high returns",
            "same": "Share prices hardly predict returns",
            "undefined": "Share prices vary too little to predict returns",
        }[direction(ours.slope[-1], _UNSEEN)],
        caption=caption,
        source=f"{SOURCE}, section 2.2.",
        x_label="Years ahead",
        y_label="Extra return after a 1% higher price, points",
        series=both_lines(p, _YEARS, ours.slope, rational.slope),
    )


def yield_chart(p: ExtrapolationParameters, found: Extrapolation) -> Chart:
    ours, rational = found.term_spreads.values()
    slope = direction(ours[-1], _UNSEEN)
    caption = (
        f"The yield of a real bond of {_YEARS[-1]:g} years, less that of one of a quarter, is "
        f"{signed(ours[-1])} points."
    )
    if p.bias:
        caption += f" With no bias it is {signed(rational[-1])}."
    if slope == "down":
        caption += " A long bond gains in bad times, so investors hold it as insurance."
    return Chart(
        id="yields",
        title={
            "down": "Long bonds yield less than short ones",
            "up": "Long bonds yield more than short ones",
            "same": "Long bonds yield about as much as short ones",
            "undefined": "The yields of long bonds are undefined",
        }[slope],
        caption=caption,
        source=f"{SOURCE}, section 1.",
        x_label="Years to maturity",
        y_label="Yield above that of a one-quarter bond, points a year",
        series=both_lines(p, _YEARS, ours, rational),
    )


def risk_table(p: ExtrapolationParameters, found: Extrapolation) -> Table:
    economies = _economies(p, found.price_of_risk, found.rational_price_of_risk)
    ratio = found.volatility_ratio
    parts = {"short_run": "Price of short-run risk", "long_run": "Price of long-run risk"}
    subject = "the outlook for consumption growth"
    return Table(
        id="risk",
        title={
            "same": f"Investors see {subject} as about as volatile as it is",
            "undefined": "The price of risk, in the short run and the long",
        }.get(
            against(ratio, 1, 0.05),
            f"Investors see {subject} as {number(ratio, 1)} times as volatile as it is",
        ),
        columns=["At a yearly rate", *economies],
        compared=next(iter(economies)),
        rows=[
            [label, *(amount(one[part]) for one in economies.values())]
            for part, label in parts.items()
        ],
        caption="The price of risk is the extra return that investors ask for each unit of it. "
        "Short-run risk is in next quarter's consumption, and long-run risk is in news about all "
        "that follows. These numbers come from the log-linear solution. The appendix's investors "
        "see about twice the true volatility.",
        source=f"{SOURCE}, sections 1 and 2.",
    )


def methods_chart(shrinking: dict[str, list[float]]) -> Chart:
    scale, exact, linear = shrinking.values()
    title = "There is no nonlinear solution to compare with the log-linear one"
    if scale:
        small, large = (number(abs(exact[at] - linear[at])) for at in (0, -1))
        title = (
            f"The two solutions' premiums differ by {small} points for the smallest shocks, and by "
            f"{large} for the largest"
        )
    return Chart(
        id="methods",
        title=title,
        caption="The log-linear solution becomes exact as shocks vanish, so the two lines should "
        "meet on the left. A premium grows with the variance of shocks, so we divide it by the "
        "square of their size.",
        source=f"{SOURCE}, sections 1 and 2.",
        x_label="Size of shocks, as a share of the slider's",
        y_label="Equity premium, scaled to full-size shocks, %",
        series=[
            plotted(METHODS["chebyshev"], "current", scale, exact, "dotted line"),
            plotted(METHODS["linear"], "data", scale, linear),
        ],
    )


def draw(setup: Setup, found: Extrapolation) -> Blocks:
    p = setup.options(ExtrapolationParameters)
    yield from with_reason(expectation_chart(p, found, "consumption"), idea(p))
    others = "productivity", "expected_growth", "consumption_growth"
    yield from in_thirds(*(expectation_chart(p, found, name) for name in others))
    yield from in_halves(predictability_chart(p, found), yield_chart(p, found))
    yield LIMITS
    yield from folded(prices_table(p, found), risk_table(p, found))
    if found.shrinking_shocks:
        yield from under_method(methods_chart(found.shrinking_shocks))
    yield companions.provenance_table(p)


PAGE = Page(
    path="/extrapolation",
    name="Extrapolating investors",
    summary="What follows when investors expect a spell of growth to last?",
    experiment=stages,
    draw=draw,
    explains=(caveats.UNVERIFIED,),
    options=(ExtrapolationOptions,),
)
