"""Section 7.2: Figures 6, 7 and A1."""

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from components.charts import fragility
from components.charts.fragility import Curve
from components.charts.shapes import aside, method, plotted
from components.drawing.blocks import Amount, Chart, Prose, Table
from components.drawing.claims import Direction, against, direction
from components.drawing.layout import in_halves, under_method, with_reason
from components.drawing.naming import current_label, in_the_benchmark, rational_label
from components.drawing.reasons import Premise, because, held_to_the_paper
from components.drawing.theme import Role
from components.drawing.wording import amount, moves, number, opening, signed, solved_live
from components.page import Blocks, Page
from engine.analysis.history import YEARS
from engine.analysis.labour_market import AIM, TOLERANCE
from engine.analysis.wage_rule import LAGS
from engine.experiments import market_wages
from engine.experiments.girf import READING
from engine.experiments.market_wages import Curves, Equilibria, Equilibrium, EquilibriumOptions
from engine.experiments.nonlinearity import PRIORS, NonlinearityOptions
from engine.experiments.study import Setup

_FIGURE_7 = solved_live("2021, Figure 7; 2025, Figure A.6")
_ADDED_IN_THE_PAPER = 40  # percent
_VISIBLE_JITTER = 0.05
_FLAT_WAGE = 0.02  # percent a year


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


def _change(cases: Sequence[Case], reading: str) -> Direction | Literal["none", "reversed"]:
    """Of the size of the gap between slump and boom, from a fixed wage to market wages."""
    market, fixed = (curves[0].fragility for curves in _curves(cases, reading))
    signs = {direction(gap, fragility.SAME_GAP) for gap in (market, fixed)}
    if signs == {"same"}:
        return "none"
    if signs == {"up", "down"}:
        return "reversed"
    return against(abs(market), abs(fixed), fragility.SAME_GAP)


def _finding(cases: Sequence[Case], reading: str) -> str:
    market, fixed = (curves[0].fragility for curves in _curves(cases, reading))
    span = f"from {number(fixed, 1)} to {number(market, 1)} points"
    return {
        "none": "There is hardly a gap between slump and boom, with market wages or without",
        "reversed": f"Market wages reverse the gap between slump and boom, {span}",
        "down": f"Market wages narrow the gap between slump and boom {span}",
        "up": f"Market wages widen the gap between slump and boom {span}",
        "same": f"Market wages hardly change the gap between slump and boom: it goes {span}",
        "undefined": fragility.plain_title(reading),
    }[_change(cases, reading)]


def _beside_figure_7(chart: Chart, curve: Curve) -> Chart:
    """The paper reports what a boom of one standard deviation adds to a normal year's fall."""
    normal, boom = (curve.points[PRIORS.index(prior)] for prior in (0, 1))
    if curve.name != "Overreaction" or not normal < 0 or math.isnan(boom):
        return chart
    added = 100 * (boom / normal - 1)
    finding = (
        f"a boom of one standard deviation adds about {_ADDED_IN_THE_PAPER}% to the fall, and not "
        f"{number(added, 0, '%')}"
    )
    agrees = against(added, _ADDED_IN_THE_PAPER, 0, 0.25) == "same"
    return held_to_the_paper(chart, finding, agrees=agrees)


def response_chart(cases: Sequence[Case], reading: str, *, chosen: bool) -> Chart:
    """`cases` are the current economy and, once it is solved, its benchmark.

    The `chosen` reading opens the page, and the others belong to its notes on method.
    """
    market, fixed = _curves(cases, reading)
    title, caption = f"{fragility.plain_title(reading)}: clearing the labour market…", fragility.GAP
    if market:
        title, event = _finding(cases, reading), fragility.SHOCKS[reading].event
        caption = (
            f"With market wages, when {event}, investment "
            f"{fragility.after_boom_and_slump(market[0], reading)}. The dots hold the wage fixed. "
            f"{fragility.GAP if chosen else fragility.SHOCKS[reading].brief}"
        )
        if math.isnan(market[0].fragility):
            caption = fragility.OFF_THE_GRID
    jitter = max((found.jitter for _, found in _solved(cases)), default=0)
    if direction(jitter, _VISIBLE_JITTER) == "up":
        caption += (
            f" Firms' choices move in steps, which can shift a line by {number(jitter, 1)} points."
        )
    name = f"equilibrium-{reading}"
    chart = fragility.curves_chart(
        market, reading, id=name, title=title, caption=caption, source=_FIGURE_7
    )
    dots = [plotted(name, role, PRIORS, points, "dots") for name, role, points in fixed]
    chart = chart.but(series=[*chart.series, *dots])
    return _beside_figure_7(chart, market[0]) if market and reading == "change" else chart


def why(cases: Sequence[Case], reading: str) -> Prose:
    """The note beside the first chart, on why market wages change the gap."""
    paragraphs = [
        "In the main model, firms can hire all the workers they want at a fixed wage. Here the "
        "wage moves until households are willing to work the hours that firms ask for."
    ]
    for _, found in _solved(cases[:1]):
        expected = found.wage_growth.expected[-1]
        if (change := _change(cases, reading)) in ("none", "undefined"):
            continue
        flat = f"After a good year, firms expect wages to change by {signed(expected, 2, '%')}."
        paragraphs.append(
            because(
                "When firms expect good times, they expect higher wages too. Those wages take back "
                "part of the profit that they hope for, and so part of the reason to invest. That "
                "dampens the swings in investment, and the gap narrows.",
                Premise(direction(expected, _FLAT_WAGE) == "up", flat),
                Premise(change == "down", f"{_finding(cases, reading)}."),
            )
        )
    return aside("Why wages matter", *paragraphs)


def response_table(cases: Sequence[Case]) -> Table:
    curves = [
        curve._replace(name=f"{reading.capitalize()}: {curve.name}")
        for reading in fragility.SHOCKS
        for group in _curves(cases, reading)
        for curve in group
    ]
    return fragility.curves_table(curves)


def wage_growth_chart(cases: Sequence[Case], benchmark: str) -> Chart:
    solved = [(case, found.wage_growth) for case, found in _solved(cases)]
    current, growth = solved[0]
    series = [plotted(case.name, case.role, g.tfp_growth, g.expected) for case, g in solved]
    name = f"{current.name}, actual"
    series.append(plotted(name, current.role, growth.tfp_growth, growth.actual, "dots"))
    caption = (
        f"When productivity {moves(growth.tfp_growth[-1])}, firms expect next year's wage to "
        f"change by {signed(growth.expected[-1], 2, '%')}. On average it then changes by "
        f"{signed(growth.actual[-1], 2, '%')}, which the dots show."
    )
    for _, rational in solved[1:]:
        caption += f" {opening(benchmark)} they expect {signed(rational.expected[-1], 2, '%')}."
    way = against(growth.expected[-1], growth.actual[-1], _FLAT_WAGE)
    chart = Chart(
        id="wage-growth",
        title={
            "up": "After a good year, firms expect more wage growth than follows",
            "down": "After a good year, firms expect less wage growth than follows",
            "same": "After a good year, firms expect about the wage growth that follows",
            "undefined": "The wage growth that firms expect",
        }[way],
        caption=caption,
        source=solved_live("2021, Figure 6"),
        x_label="Growth of productivity this year, %",
        y_label="Expected growth of next year's wage, %",
        series=series,
    )
    agrees = way == "up" or current.name != "Overreaction"
    return held_to_the_paper(chart, "firms that overreact expect too much of it", agrees=agrees)


def accuracy_chart(cases: Sequence[Case]) -> Chart:
    solved = _solved(cases)
    fit = [number(100 * share, 1, "%") for share in solved[0][1].r_squared]
    title = f"This year's and last year's productivity explain {fit[1]} of the wage's variance"
    caption = (
        "Firms foresee the wage from those two numbers alone, so this share should be high. This "
        f"year's productivity by itself explains {fit[0]}. The wages are those that clear the "
        f"market in {YEARS:,} simulated years."
    )
    if math.isnan(solved[0][1].r_squared[0]):
        title, caption = "The wage never moves in the simulation", "There is nothing to explain."
    lags = [str(lag) for lag in LAGS]
    return Chart(
        id="wage-rule-fit",
        title=title,
        caption=caption,
        source=solved_live("2021, Figure A1; 2025, Figure A.5"),
        x_label="Earlier years of productivity that are used",
        y_label="Share of the log wage's variance explained",
        series=[
            plotted(case.name, case.role, lags, found.r_squared, "dotted line")
            for case, found in solved
        ],
        zero_line=False,
    )


_RESIDUALS: dict[str, Callable[[Equilibrium], Amount | str]] = {
    "Search for the wage rule": lambda e: "converged" if e.converged else "not converged",
    "Rounds of that search": lambda e: amount(e.rounds, 0),
    "Typical miss in a state, % of the wage": lambda e: amount(e.residual.gap, 3),
    "Largest miss in any state, %": lambda e: amount(e.residual.largest_gap, 3),
    "Typical miss in a year, % of the wage": lambda e: amount(e.residual.yearly, 3),
    "Largest miss in any year, %": lambda e: amount(e.residual.largest_yearly, 3),
    "Typical excess demand, % of hours": lambda e: amount(e.residual.excess_demand, 3),
    "Sensitivity to the wage rule, points": lambda e: amount(e.jitter),
    "Average wage": lambda e: amount(e.mean_wage, 3),
    "Weight of work in utility, ω": lambda e: Amount(value=e.omega, text=f"{e.omega:.4g}"),
}


def residual_table(cases: Sequence[Case]) -> Table:
    solved = _solved(cases)
    return Table(
        id="market-clearing",
        title="In a typical year, the wage rule misses the market-clearing wage by "
        + number(solved[0][1].residual.yearly, 2, "%"),
        columns=["Measure", *(case.name for case, _ in solved)],
        rows=[[name, *(cell(found) for _, found in solved)] for name, cell in _RESIDUALS.items()],
        caption="A state is a pair of this year's and last year's productivity. The search aims to "
        f"miss by {AIM:.2%} in a typical state, and accepts {TOLERANCE:.2%}. A single year also "
        "depends on firms' capital, which the rule leaves out. The sensitivity is how far "
        "investment's response moved under an almost identical rule.",
    )


def method_note(frisch: float, wage: float) -> Prose:
    return method(
        "How wages are set",
        f"Households work {frisch:g}% more when the wage W rises by 1%, which is the "
        "elasticity λ. The equation says that they offer just the hours n that firms want. We "
        f"choose the weight of work ω so that the average wage is {wage:g}, and the interest "
        "rate stays fixed.",
        "Firms and lenders foresee the wage by a rule, which depends on this year's and last "
        "year's productivity. We solve the model again and again, until that rule clears the "
        "market on average in each such state.",
        "A boom and a slump are shocks to productivity of 1.5 standard deviations, up and "
        "down, in the year before. This year's shock can be read in three ways, and each has "
        "a chart of its own.",
        id="labour-market",
        equation="(W/ω)^λ = ∫ n(s, k, b | W) dμ",
    )


def draw(setup: Setup, found: Equilibria) -> Blocks:
    labels: dict[Role, str] = {"current": current_label(setup), "rational": rational_label(setup)}
    cases = [
        Case(label, name, found.fixed_wage[name], found.market_wages.get(name))
        for name, label in labels.items()
        if name in found.fixed_wage
    ]
    chosen = setup.options(NonlinearityOptions).reading
    first = fragility.with_origin(setup, response_chart(cases, chosen, chosen=True))
    yield from with_reason(first, why(cases, chosen))
    if found.market_wages:
        yield wage_growth_chart(cases, in_the_benchmark(setup))
        yield method_note(setup.options(EquilibriumOptions).frisch, setup.parameters.wage)
        others = (response_chart(cases, r, chosen=False) for r in READING.options if r != chosen)
        checks = in_halves(*others, accuracy_chart(cases), residual_table(cases))
        yield from under_method(*checks, response_table(cases))


PAGE = Page(
    path="/equilibrium",
    name="Market wages",
    summary="Are booms still fragile in general equilibrium, when wages clear the labour market?",
    experiment=market_wages.stages,
    draw=draw,
    options=(EquilibriumOptions,),
    slow=True,
)
