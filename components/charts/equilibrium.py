"""General equilibrium: the nonlinearity, expected wage growth, and the wage rule's accuracy."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from components.charts.nonlinearity import (
    SHOCKS,
    Curve,
    curves_chart,
    curves_table,
    ends,
    plain_title,
)
from components.drawing.blocks import Amount, Chart, Prose, Series, Table
from components.drawing.theme import Role
from components.drawing.wording import amount, moves, number, signed, solved_live
from engine.analysis.history import YEARS
from engine.analysis.labour_market import AIM, TOLERANCE
from engine.analysis.wage_rule import LAGS
from engine.experiments.equilibrium import Curves, Equilibrium
from engine.experiments.nonlinearity import PRIORS

_FIGURE_7 = "2021, Figure 7; 2025, Figure A.6"
_VISIBLE_JITTER = 0.05


class Case(NamedTuple):
    """An economy. Its equilibrium is None while that is being sought."""

    name: str
    role: Role
    fixed_wage: Curves
    found: Equilibrium | None = None


def _solved(cases: Sequence[Case]) -> list[tuple[Case, Equilibrium]]:
    return [(case, case.found) for case in cases if case.found]


def _curves(cases: Sequence[Case], reading: str) -> tuple[list[Curve], list[Curve]]:
    """With market wages, and with the fixed wage."""
    return (
        [Curve(case.name, case.role, found.response[reading]) for case, found in _solved(cases)],
        [Curve(f"{case.name}, fixed wage", case.role, case.fixed_wage[reading]) for case in cases],
    )


def response_chart(cases: Sequence[Case], reading: str) -> Chart:
    """`cases` are the current economy and, once it is solved, its benchmark."""
    market, fixed = _curves(cases, reading)
    title, caption = plain_title(reading), SHOCKS[reading].brief
    if not market:
        title += ": clearing the labour market…"
    elif not any(math.isnan(curve.fragility) for curve in market + fixed):
        title = f"At market wages, when {SHOCKS[reading].event}, investment "
        title += ends(market[0], reading)
        caption += (
            f" The gap between the ends is {number(market[0].fragility, 1)} points, against "
            f"{number(fixed[0].fragility, 1)} at a fixed wage"
        )
        caption += "".join(f" and {number(c.fragility, 1)} in the benchmark" for c in market[1:])
        caption += "."
    jitter, name = max(((e.jitter, case.name) for case, e in _solved(cases)), default=(0, ""))
    if jitter >= _VISIBLE_JITTER:
        caption += f" Discrete choices blur the {name} line by {number(jitter, 1)} points."
    chart = curves_chart(
        f"equilibrium-{reading}", market, reading, title, caption, _FIGURE_7, "half"
    )
    lines = [series.model_copy(update={"form": "line"}) for series in chart.series]
    dots = [Series(name=c.name, role=c.role, x=PRIORS, y=c.points, form="dots") for c in fixed]
    return chart.model_copy(update={"series": [*lines, *dots]})


def response_table(cases: Sequence[Case]) -> Table:
    curves = [
        curve._replace(name=f"{reading.capitalize()}: {curve.name}")
        for reading in SHOCKS
        for group in _curves(cases, reading)
        for curve in group
    ]
    return curves_table(curves).model_copy(update={"folded": True})


def wage_growth_chart(cases: Sequence[Case]) -> Chart:
    solved = [(case, found.wage_growth) for case, found in _solved(cases)]
    current, growth = solved[0]
    series = [
        Series(name=case.name, role=case.role, x=g.tfp_growth, y=g.expected) for case, g in solved
    ]
    name = f"{current.name}, what follows"
    series.append(
        Series(name=name, role=current.role, x=growth.tfp_growth, y=growth.actual, form="dots")
    )
    caption = f"On average the wage then {moves(growth.actual[-1], 2)}."
    for _, rational in solved[1:]:
        caption += (
            f" In the benchmark, firms expect {signed(rational.expected[-1], 2, '%')} after a "
            f"rise of {number(rational.tfp_growth[-1], 1, '%')}."
        )
    return Chart(
        id="wage-growth",
        title=f"After TFP {moves(growth.tfp_growth[-1])}, firms expect wage growth of "
        f"{signed(growth.expected[-1], 2, '%')}",
        caption=caption,
        source=solved_live("2021, Figure 6"),
        x_label="TFP growth this year, %",
        y_label="Expected wage growth, %",
        series=series,
        width="half",
    )


def accuracy_chart(cases: Sequence[Case]) -> Chart:
    solved = _solved(cases)
    fit = [number(100 * share, 1, "%") for share in solved[0][1].r_squared]
    title = f"This year's and last year's TFP explain {fit[1]} of the wage's variance"
    caption = (
        f"This year's alone explains {fit[0]}, and {LAGS[-1]} lags {fit[-1]}. Log wages that "
        f"clear the market in {YEARS:,} simulated years are regressed on a dummy for each history."
    )
    if math.isnan(solved[0][1].r_squared[0]):
        title, caption = "The wage never moves in the simulation", "There is nothing to explain."
    lags = [str(lag) for lag in LAGS]
    return Chart(
        id="wage-rule-fit",
        title=title,
        caption=caption,
        source=solved_live("2021, Figure A1; 2025, Figure A.5"),
        x_label="Lags of TFP, years",
        y_label="R² of the log wage",
        series=[
            Series(name=case.name, role=case.role, x=lags, y=found.r_squared, form="dotted line")
            for case, found in solved
        ],
        zero_line=False,
        width="half",
    )


_RESIDUALS: dict[str, Callable[[Equilibrium], Amount | str]] = {
    "Wage rule": lambda e: "within tolerance" if e.converged else "not converged",
    "Rounds": lambda e: amount(e.rounds, 0),
    "Fixed-point gap, % of the wage": lambda e: amount(e.residual.gap, 3),
    "Largest gap in any state, %": lambda e: amount(e.residual.largest_gap, 3),
    "Year-by-year error, % of the wage": lambda e: amount(e.residual.yearly, 3),
    "Largest error in any year, %": lambda e: amount(e.residual.largest_yearly, 3),
    "Year-by-year excess demand, % of hours": lambda e: amount(e.residual.excess_demand, 3),
    "Sensitivity to the wage rule, points": lambda e: amount(e.jitter),
    "Mean wage": lambda e: amount(e.mean_wage, 3),
    "Disutility of work, ω": lambda e: Amount(value=e.omega, text=f"{e.omega:.4g}"),
}


def residual_table(cases: Sequence[Case]) -> Table:
    solved = _solved(cases)
    return Table(
        id="market-clearing",
        title="In a typical year, the rule misses the market-clearing wage by "
        + number(solved[0][1].residual.yearly, 2, "%"),
        columns=["Measure", *(case.name for case, _ in solved)],
        rows=[[name, *(cell(found) for _, found in solved)] for name, cell in _RESIDUALS.items()],
        caption="The gap is the rule's miss at the mean demand of each state: the search aims for "
        f"{AIM:.2%} and accepts {TOLERANCE:.2%}. The yearly error adds what two years of TFP "
        "cannot tell about firms' capital. Both, and excess demand, are root mean squares. "
        "The sensitivity is how far a response moved under almost the same rule.",
        width="half",
    )


def method_note(frisch: float, wage: float) -> Prose:
    return Prose(
        id="labour-market",
        title="How wages are set",
        paragraphs=[
            f"Households supply labour with elasticity λ = {frisch:g}, and ω is set in each "
            f"economy so that the mean wage is {wage:g}. The interest rate stays fixed.",
            "Firms and lenders foresee the wage from this year's and last year's TFP. The model "
            "is solved again until that rule clears the market, on average, in each such state.",
            "Boom and slump are shocks of ±1.5 sd in the year before. Three charts measure this "
            "year's shock in three ways.",
        ],
        equation="(W/ω)^λ = ∫ n(s, k, b | W) dμ",
    )
