"""Regressions and moments on simulated firms, beside the published ones."""

import math
from collections.abc import Sequence

from components.charts.firms import Simulated, panel_source
from components.drawing.blocks import Amount, Table
from components.drawing.wording import amount, number, solved_live
from engine.analysis.firms import published
from engine.analysis.firms.moments import YEARS_2026, Moments, describe, objective, scaled
from engine.analysis.firms.regressions import OUTCOMES, TwoStage
from engine.analysis.firms.sample import WEAK, Estimate

Cell = Amount | str

_ISSUE_SPREAD = (
    "The spread here is that on new debt, which firms choose to be safe. The one on debt already "
    "owed, which other pages show, is usually much larger."
)
_ERRORS = "Standard errors, in brackets, are clustered by firm."


def _cell(estimate: Estimate) -> Cell:
    if math.isnan(estimate.coefficient):
        return "no variation"
    text = f"{number(estimate.coefficient, 3)} ({number(estimate.standard_error, 3)})"
    return Amount(value=estimate.coefficient, text=text)


def errors_table(economies: Sequence[Simulated]) -> Table:
    panels = [economy.found for economy in economies]
    slope = panels[0].error_regressions["forecast"].coefficient
    title = "Firms' forecasts do not vary, so they predict nothing"
    if not math.isnan(slope):
        title = (
            f"The slope of errors on firms' own forecasts is {number(slope)}, against "
            f"{number(published.TABLE_1['forecast'].coefficient)} in the data"
        )
    rows: list[list[Cell]] = [
        [name.capitalize(), *(_cell(p.error_regressions[name]) for p in panels), _cell(data)]
        for name, data in published.TABLE_1.items()
    ]
    by_differences = [*(p.difference_estimate for p in panels), published.DIFFERENCE_ESTIMATE]
    rows.append(["Investment, by differences", *map(_cell, by_differences)])
    return Table(
        id="error-regressions",
        title=title,
        caption="Each row regresses next year's error on one series, with firm and year effects. "
        f"Rational errors have slopes of zero, but for a bias of order 1/{panels[0].years} from "
        f"the firm effects. The last row is robust to noise in every series. {_ERRORS}",
        source=panel_source(panels[0], "2021, Table 1; 2025, B.5 and Table B.2"),
        columns=["This year, over capital", *(economy.name for economy in economies), "Data"],
        rows=rows,
    )


def _two_stage_title(found: TwoStage) -> str:
    if found.weak:
        return "The first stage is weak, so there is no predictable error to follow"
    bonds = found.outcomes["return"].instrumented
    if not bonds.is_clear:
        return "Predictable errors have no clear effect on bond returns"
    return (
        f"A predictable disappointment of 10% of capital {'cuts' if bonds.t > 0 else 'raises'} the "
        f"bond's return by {number(abs(10 * bonds.coefficient))} points"
    )


def two_stage_table(economies: Sequence[Simulated], spread: str) -> Table:
    ours = [economy.found.two_stage_text for economy in economies]
    theirs = published.TABLE_10["nber2021"], published.TABLE_2
    labels = OUTCOMES | {"spread": f"Change in {spread.lower()}"}

    columns: list[TwoStage | published.Stages] = [*ours, *theirs]

    def second_stage(name: str, method: str) -> list[Cell]:
        return [
            "weak first stage" if s.weak else _cell(getattr(s.outcomes[name], method)) for s in ours
        ]

    rows: list[list[Cell]] = [
        [
            "First stage: error on last year's investment",
            *(_cell(stages.first_stage) for stages in columns),
        ],
        ["First-stage F", *(amount(stages.f_statistic, 1) for stages in columns)],
    ]
    for name, label in labels.items():
        printed = (_cell(stages.second[name]) for stages in theirs)
        rows.append([f"{label}, on the fitted error", *second_stage(name, "two_step"), *printed])
    for name, label in labels.items():
        rows.append([f"{label}, by 2SLS", *second_stage(name, "instrumented"), "", ""])
    direct = (_cell(stages.outcomes["return"].reduced_form) for stages in ours)
    rows.append(["Bond return, on last year's investment", *direct, "", ""])
    return Table(
        id="two-stage",
        title=_two_stage_title(ours[0]),
        caption="Spreads control for last year's spread, and investment for this year's profit: in "
        "the second stage only, as in the paper, or in both (2SLS). All have year effects, and an "
        f"F below {WEAK:.0f} is weak. {_ERRORS}",
        source=panel_source(economies[0].found, "2021, Tables 2 and 10"),
        columns=["Regression", *(e.name for e in economies), "Paper's diagnostic model", "Data"],
        rows=rows,
    )


def table_2021(economies: Sequence[Simulated]) -> Table:
    current = economies[0]
    columns = {economy.name: scaled(economy.found.moments_2021_text) for economy in economies}
    ours, data = columns[current.name]["cov_error_investment"], published.TABLE_7
    title = "The moments of the 2021 paper"
    if not math.isnan(ours):
        title = (
            f"Investment's correlation with next year's error is {number(ours)}, against "
            f"{number(data['cov_error_investment'].data)} in the data"
        )
    return Table(
        id="moments-2021",
        title=title,
        caption="As in the 2021 text, firms that default stay in the sample. " + _ISSUE_SPREAD,
        source=panel_source(current.found, "2021, Table 7"),
        columns=["Moment", *columns, "Paper's diagnostic model", "Data"],
        rows=[
            [
                describe(name, scaled=True),
                *(amount(column[name], 3) for column in columns.values()),
                amount(fit.diagnostic, 3),
                amount(fit.data, 3),
            ]
            for name, fit in data.items()
        ],
    )


def _why_rational_is_closer(columns: Sequence[Moments]) -> str:
    """`columns` are the current economy's moments, and then the benchmark's."""
    if not objective(columns[-1]) < objective(columns[0]):
        return ""
    data = published.targets_2026().data
    worst = min(data, key=lambda name: objective(columns[0] | {name: data[name]}))
    rest = number(objective(columns[0] | {worst: data[worst]}), 3)
    return (
        f" The rational benchmark is the closer. The heaviest miss is the "
        f"{describe(worst).lower()}: with that right, the distance would be {rest}. The moments "
        "of forecast errors, which rational firms cannot match, carry little weight."
    )


def table_2026(economies: Sequence[Simulated]) -> Table:
    columns = [economy.found.moments_2026 for economy in economies]
    distances = [objective(column) for column in columns]
    data = published.targets_2026().data
    rows: list[list[Cell]] = [
        [describe(name), *(amount(100 * column[name], 4) for column in (*columns, data))]
        for name in data
    ]
    return Table(
        id="moments-2026",
        title=f"The distance from the 2026 article's data is {number(distances[0], 3)}; the "
        f"rational benchmark's is {number(distances[-1], 3)}",
        caption="The distance weighs the gaps in these moments as the article does; lower is "
        f"closer. The authors' program gives {published.OBJECTIVE_2026} at their estimates. The "
        "panel is short, so it moves with the draws. "
        + _ISSUE_SPREAD
        + _why_rational_is_closer(columns),
        source=f"{economies[0].found.firms:,} firms over {YEARS_2026} years. "
        + solved_live("2026, replication package (doi:10.3886/E237827V1)"),
        columns=["Moment, times 100", *(economy.name for economy in economies), "Data"],
        rows=[*rows, ["Distance (not times 100)", *(amount(d, 4) for d in distances), ""]],
    )
