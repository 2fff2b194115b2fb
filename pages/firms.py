"""Tables 1, 7 and 10, on simulated firms."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from components.charts.shapes import aside, method, note, plotted
from components.drawing import naming
from components.drawing.blocks import Amount, Chart, Prose, Row, Table
from components.drawing.claims import Direction, against, direction, leaders
from components.drawing.layout import folded, in_thirds, with_reason
from components.drawing.reasons import Premise, because, held_to_the_paper
from components.drawing.theme import Role
from components.drawing.wording import amount, beside, moves, number, opening, size, solved_live
from components.page import Blocks, Page
from engine.analysis.firms import published
from engine.analysis.firms.life import BOOM, Life
from engine.analysis.firms.moments import (
    YEARS_2021,
    YEARS_2026,
    YEARS_OF_TABLE_10,
    Moments,
    describe,
    objective,
    scaled,
)
from engine.analysis.firms.regressions import OUTCOMES, TwoStage
from engine.analysis.firms.sample import WEAK, Estimate
from engine.base import caveats
from engine.base.arrays import Floats
from engine.experiments import moments
from engine.experiments.moments import Statistics
from engine.experiments.study import Setup
from engine.model.parameters import Parameters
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
    """The source line of an exhibit on simulated firms."""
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
        series.append(plotted(name, role, 100 * rates, 100 * errors, "dotted line"))
    chart = Chart(
        id="errors",
        title=_FATES[sign_of(slope)],
        caption=caption,
        source=panel_source(current.firms, current.years, "2021, Table 1"),
        x_label="Investment this year, % of capital",
        y_label="Next year's forecast error, % of capital",
        series=series,
    )
    agrees = naming.stance(p, "firms") == "rational" or sign_of(slope) == "down"
    return held_to_the_paper(chart, "firms that invest more are disappointed", agrees=agrees)


def why(p: Parameters, slope: Estimate) -> Prose:
    """The note beside the first chart, on why investment predicts errors, if it does."""
    belief = naming.stance(p, "firms")
    follows = belief == "other" or sign_of(slope) == _EXPECTED[belief]
    data = published.TABLE_1["investment"].coefficient
    return aside(
        "What investment reveals",
        "A firm invests according to the profit that it expects, so its investment shows how "
        "hopeful it is.",
        because(_REASONS[belief], Premise(follows, f"In this sample {_slope(slope)}.")),
        f"In the forecasts of US managers the slope is {number(data)}: a firm that invests one "
        f"more dollar goes on to miss its forecast by {-100 * data:.0f} cents more. The paper "
        "estimates overreaction from facts like this one.",
    )


def life_heading(life: Life, defaults: int) -> Prose:
    """The note that says which firm the next three charts follow."""
    if not life.defaulted:
        text = "We found no default with enough years before it, so we follow the first firm."
        return note("life", "The life of one firm", text)
    text = (
        f"The simulated firms default {defaults:,} times in all. We follow the one whose debt rose "
        f"most in the {BOOM} years before, and pass over new firms where we can. It is an extreme "
        "case, and not a typical one."
    )
    return note("life", "One firm's road to default", text)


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
            plotted(label, role, years, y, "dotted line")
            for (label, y), role in zip(lines.items(), _LINES, strict=False)
        ],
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
    title = f"{when}, its productivity is {surprise}"
    caption = (
        f"The firm's own productivity {change} in that year. It made each forecast a year earlier."
    )
    lines = {"Actual": 100 * life.tfp, "Forecast": 100 * life.expected_tfp}
    return _life_chart(life, "tfp", title, caption, "Productivity, log points from average", lines)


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


_ERRORS = "Standard errors are in brackets."
_PAPER = "Paper: overreaction"
_SLIGHT = 0.05  # a slope that removing each firm's average can give to rational errors
_AS_CLOSE = 0.05  # the share within which two distances from the data count as the same

METHOD = method(
    "How the firms are measured",
    f"We follow the paper in simulating {YEARS_2021} years for the moments, and "
    f"{YEARS_OF_TABLE_10} for the two-stage regressions. Profit, investment, debt and errors "
    "are all divided by the firm's capital. Standard errors are clustered by firm.",
    "The regressions of errors remove each firm's average and each year's. Removing a firm's "
    "average gives even rational errors a slight slope, which shrinks as the history grows. "
    "The regression by differences is not misled by noise in the measured series.",
    "The two-stage regressions remove each year's average. They control for last year's spread "
    "when they explain spreads, and for this year's profit when they explain investment. The "
    "paper adds these controls in the second stage only, and two-stage least squares (2SLS) "
    f"adds them in both. A first stage is weak if its F statistic is below {WEAK:.0f}.",
    "The tables of moments use the spread on new debt, which firms choose to keep safe. It is "
    "usually far smaller than the spread on debt that they already owe. As in the text of the "
    "2021 paper, firms that default stay in the sample for that paper's moments.",
)


def _cell(estimate: Estimate, *, weak: bool = False) -> Amount | str:
    if math.isnan(estimate.coefficient):
        return "no variation"
    doubt = "weak first stage" if weak else number(estimate.standard_error, 3)
    return Amount(value=estimate.coefficient, text=f"{number(estimate.coefficient, 3)} ({doubt})")


def errors_table(economies: Sequence[Simulated]) -> Table:
    panels = [economy.found for economy in economies]
    slope, data = panels[0].error_regressions["forecast"], published.TABLE_1["forecast"]
    sizes = f"{number(slope.coefficient)}, against {number(data.coefficient)} in US data"
    title = {
        "down": f"High forecasts tend to be too high: the slope is {sizes}",
        "up": f"High forecasts tend to be too low: the slope is {sizes}",
        "same": f"A firm's own forecast hardly predicts its error: the slope is {sizes}",
        "undefined": "Firms' forecasts do not vary, so they predict nothing",
    }[direction(slope.coefficient, max(_SLIGHT, math.sqrt(WEAK) * slope.standard_error))]
    rows: list[Row] = [
        [name.capitalize(), *(_cell(p.error_regressions[name]) for p in panels), _cell(data)]
        for name, data in published.TABLE_1.items()
    ]
    by_differences = [*(p.difference_estimate for p in panels), published.DIFFERENCE_ESTIMATE]
    rows.append(["Investment, by differences", *map(_cell, by_differences)])
    return Table(
        id="error-regressions",
        title=title,
        caption="Each row gives the slope of next year's forecast error on something that the "
        "firm knows this year. A negative slope means that high values end in disappointment. "
        f"The slopes of a rational firm are close to zero. {_ERRORS}",
        source=panel_source(panels[0].firms, panels[0].years, "2021, Table 1; 2025, Table B.2"),
        columns=["Known this year", *(economy.name for economy in economies), "US data"],
        rows=rows,
    )


def _two_stage_title(found: TwoStage) -> str:
    if found.weak:
        return "Investment is too weak a predictor of errors to trace their effect on bonds"
    bonds = found.outcomes["return"].instrumented
    if not (verb := {"up": "cuts", "down": "raises"}.get(sign_of(bonds))):
        return "Predictable errors have no clear effect on the return on a firm's bonds"
    return (
        f"A predictable disappointment of 10% of a firm's capital {verb} the return on its bonds "
        f"by {size(abs(10 * bonds.coefficient))} points"
    )


def two_stage_table(economies: Sequence[Simulated], spread: str) -> Table:
    ours = [economy.found.table_10 for economy in economies]
    theirs = published.TABLE_10["nber2021"], published.TABLE_2
    labels = OUTCOMES | {"spread": f"Change in {spread.lower()}"}

    columns: list[TwoStage | published.Stages] = [*ours, *theirs]

    def second_stage(name: str, method: str) -> Row:
        return [_cell(getattr(s.outcomes[name], method), weak=s.weak) for s in ours]

    rows: list[Row] = [
        ["First stage: error on last year's investment", *(_cell(s.first_stage) for s in columns)],
        ["First-stage F", *(amount(stages.f_statistic, 1) for stages in columns)],
    ]
    for name, label in labels.items():
        printed = (_cell(stages.second[name]) for stages in theirs)
        rows.append([f"{label}, on the predicted error", *second_stage(name, "two_step"), *printed])
    for name, label in labels.items():
        rows.append([f"{label}, by 2SLS", *second_stage(name, "instrumented"), "", ""])
    direct = (_cell(stages.outcomes["return"].reduced_form) for stages in ours)
    rows.append(["Bond return, on last year's investment", *direct, "", ""])
    return Table(
        id="two-stage",
        title=_two_stage_title(ours[0]),
        caption="The first stage predicts a firm's error from its investment a year earlier. The "
        "second asks how the firm's bonds, spread and investment move with that predicted error. "
        f"{_ERRORS}",
        source=panel_source(economies[0].found.firms, YEARS_OF_TABLE_10, "2021, Tables 2 and 10"),
        columns=["Regression", *(e.name for e in economies), _PAPER, "US data"],
        rows=rows,
    )


def table_2021(economies: Sequence[Simulated]) -> Table:
    """The simulated moments beside those that the 2021 paper matches."""
    current = economies[0]
    columns = {economy.name: scaled(economy.found.moments_2021_text) for economy in economies}
    ours, data = columns[current.name]["cov_error_investment"], published.TABLE_7
    title = "The simulated firms beside those of the 2021 paper"
    if not math.isnan(ours):
        title = (
            f"Investment's correlation with next year's error is {number(ours)}, against "
            f"{number(data['cov_error_investment'].data)} in US data"
        )

    def row(name: str) -> list[float]:
        simulated = (column[name] for column in columns.values())
        return [*simulated, data[name].diagnostic, data[name].data]

    return Table(
        id="moments-2021",
        title=title,
        caption="These are the moments, or summary statistics, that the 2021 paper chose its "
        "parameters to match. The error is next year's forecast error.",
        source=panel_source(current.found.firms, current.found.years, "2021, Table 7"),
        columns=["Moment", *columns, _PAPER, "US data"],
        rows=[[describe(name, scaled=True), *(amount(x, 3) for x in row(name))] for name in data],
    )


def _heaviest_miss(ours: Moments) -> str:
    data = published.targets_2026().data
    left = {name: objective(ours | {name: data[name]}) for name in data}
    worst, *tied = leaders({name: -distance for name, distance in left.items()}, 5e-4)
    which = "One of this economy's heaviest misses" if tied else "This economy's heaviest miss"
    return (
        f" {which} is the {describe(worst).lower()}. With that one right, the distance would be "
        f"{number(left[worst], 3)}."
    )


def table_2026(economies: Sequence[Simulated], benchmark: str) -> Table:
    """The simulated moments beside the 2026 article's data, with the distance between them."""
    columns = [economy.found.moments_2026 for economy in economies]
    distances = [objective(column) for column in columns]
    data = published.targets_2026().data
    rows: list[Row] = [
        [describe(name), *(amount(100 * column[name], 4) for column in (*columns, data))]
        for name in data
    ]
    fit = against(distances[0], distances[-1], 1e-3, _AS_CLOSE)
    ours, theirs = (number(distance, 3) for distance in distances)
    return Table(
        id="moments-2026",
        title={
            "down": f"Firms are closer to the 2026 article's data here than {benchmark}",
            "up": f"Firms are further from the 2026 article's data here than {benchmark}",
            "same": f"Firms are about as close to the 2026 article's data here as {benchmark}",
            "undefined": "The simulated firms beside the 2026 article's data",
        }[fit],
        caption=f"The distance adds up the misses in these moments with the article's weights. It "
        f"is {ours} here, and {theirs} {benchmark}. The sample is short, so the distance changes "
        f"with firms' luck.{_heaviest_miss(columns[0]) if fit == 'up' else ''}",
        source=f"{economies[0].found.firms:,} simulated firms over {YEARS_2026} years. "
        + solved_live("2026, replication package (doi:10.3886/E237827V1)"),
        columns=["Moment, times 100", *(economy.name for economy in economies), "US data"],
        rows=[*rows, ["Distance (not times 100)", *(amount(d, 4) for d in distances), ""]],
    )


def draw(setup: Setup, found: dict[str, moments.Statistics]) -> Blocks:
    ours, rational = found["current"], found.get("rational")
    economies = [Simulated(naming.current_label(setup), "current", ours)]
    if rational:
        economies.append(Simulated(naming.rational_label(setup), "rational", rational))
    benchmark, spread = naming.in_the_benchmark(setup), naming.spread_label(setup)
    errors = errors_chart(setup.parameters, economies, benchmark).but(provisional=not rational)
    yield from with_reason(errors, why(setup.parameters, ours.two_stage.first_stage))
    yield life_heading(ours.life, ours.defaults)
    its_spread = spread_chart(ours.life, spread, naming.spread_meaning(setup))
    yield from in_thirds(balance_sheet_chart(ours.life), expectations_chart(ours.life), its_spread)
    if rational:
        yield errors_table(economies)
        by_paper = table_2021(economies), table_2026(economies, benchmark)
        yield from folded(two_stage_table(economies, spread), *by_paper)
        yield METHOD


PAGE = Page(
    path="/firms",
    name="Firms",
    summary="Do simulated firms make the same forecast errors as real ones?",
    experiment=moments.stages,
    draw=draw,
    explains=(caveats.WEAK_FIRST_STAGE,),
    charts=lambda setup: ("errors", "life-debt", "life-tfp", "life-spread"),
    options=(moments.PanelOptions,),
    slow=True,
)
