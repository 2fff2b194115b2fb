"""Regressions and moments on simulated firms, beside the published ones."""

import math
from collections.abc import Sequence

from components.charts.evidence import size
from components.charts.firms import Simulated, panel_source, sign_of
from components.drawing.blocks import Amount, Prose, Table
from components.drawing.claims import against, direction, leaders
from components.drawing.wording import amount, number, solved_live
from engine.analysis.firms import published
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

Cell = Amount | str

_ERRORS = "Standard errors are in brackets."
_PAPER = "Paper: overreaction"
_SLIGHT = 0.05  # a slope that removing each firm's average can give to rational errors
_AS_CLOSE = 0.05  # the share within which two distances from the data count as the same

METHOD = Prose(
    id="method",
    title="How the firms are measured",
    paragraphs=[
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
    ],
    region="method",
)


def _cell(estimate: Estimate, *, weak: bool = False) -> Cell:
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
    rows: list[list[Cell]] = [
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

    def second_stage(name: str, method: str) -> list[Cell]:
        return [_cell(getattr(s.outcomes[name], method), weak=s.weak) for s in ours]

    rows: list[list[Cell]] = [
        [
            "First stage: error on last year's investment",
            *(_cell(stages.first_stage) for stages in columns),
        ],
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
        folded=True,
        rows=rows,
    )


def table_2021(economies: Sequence[Simulated]) -> Table:
    current = economies[0]
    columns = {economy.name: scaled(economy.found.moments_2021_text) for economy in economies}
    ours, data = columns[current.name]["cov_error_investment"], published.TABLE_7
    title = "The simulated firms beside those of the 2021 paper"
    if not math.isnan(ours):
        title = (
            f"Investment's correlation with next year's error is {number(ours)}, against "
            f"{number(data['cov_error_investment'].data)} in US data"
        )
    return Table(
        id="moments-2021",
        title=title,
        caption="These are the moments, or summary statistics, that the 2021 paper chose its "
        "parameters to match. The error is next year's forecast error.",
        source=panel_source(current.found.firms, current.found.years, "2021, Table 7"),
        columns=["Moment", *columns, _PAPER, "US data"],
        folded=True,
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
    columns = [economy.found.moments_2026 for economy in economies]
    distances = [objective(column) for column in columns]
    data = published.targets_2026().data
    rows: list[list[Cell]] = [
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
        folded=True,
        source=f"{economies[0].found.firms:,} simulated firms over {YEARS_2026} years. "
        + solved_live("2026, replication package (doi:10.3886/E237827V1)"),
        columns=["Moment, times 100", *(economy.name for economy in economies), "US data"],
        rows=[*rows, ["Distance (not times 100)", *(amount(d, 4) for d in distances), ""]],
    )
