"""Business cycle moments and predictive regressions, beside the published ones."""

import math

from components.drawing.blocks import Amount, Table
from components.drawing.wording import (
    amount,
    current_label,
    number,
    rational_label,
    signed,
    spread_label,
)
from engine.analysis.predictability import SURPRISES, Slope
from engine.experiments.cycle import Cycle, CycleOptions
from engine.experiments.study import Study
from engine.model.holders import held
from engine.replication.cycle_tables import (
    MOMENTS,
    PUBLISHED_MOMENTS,
    PUBLISHED_SLOPES,
    REGRESSIONS,
    in_table_order,
    moment_label,
)

_PUBLISHED = {
    "data": "US data",
    "diagnostic": "Paper: diagnostic",
    "estimated": "Paper: re-estimated",
    "same": "Paper: same parameters",
}
_STEEPEST = 100  # a slope beyond this says only that its regressor hardly moves
_CONVEXITY = (
    " The mean error is negative although forecasts of log TFP are right on average: profit gains "
    "more from good news than it loses from bad, so too much hope outweighs too much gloom."
)
_STAR = "* marks significance at 1%."


def _live(study: Study) -> list[str]:
    return [current_label(study), rational_label(study)]


def moments_table(study: Study, current: Cycle, rational: Cycle) -> Table:
    columns = [in_table_order(cycle.correlation, cycle.sd) for cycle in (current, rational)]
    columns += [PUBLISHED_MOMENTS[source] for source in _PUBLISHED]
    spread, pair = spread_label(study).lower(), ("investment", "spread")
    title = (
        f"The {spread}'s correlation with investment is {signed(columns[0][pair])}, against "
        f"{signed(PUBLISHED_MOMENTS['data'][pair])} in US data"
    )
    return Table(
        id="moments",
        title="Business cycle moments" if math.isnan(columns[0][pair]) else title,
        columns=["Moment", *_live(study), *_PUBLISHED.values()],
        rows=[[moment_label(m), *(amount(column[m], 3) for column in columns)] for m in MOMENTS],
        caption="Output, debt and investment are in logs, HP-filtered with smoothing 100. The "
        f"first two columns use the {spread}, in levels. The paper's columns are at its 2021 "
        "estimates and use the issue spread, whose moments depend on how tied loans are chosen.",
        source="Solved live, beside Bordalo et al. 2021, Tables 8 and A2. Their data: 2003-18.",
    )


def _cells(slopes: list[Slope | None]) -> tuple[list[Amount | str], list[Amount | str]]:
    """A row of coefficients, and a row of their standard errors."""
    coefficients: list[Amount | str] = []
    errors: list[Amount | str] = []
    for slope in slopes:
        if slope is None:
            coefficients.append("")
            errors.append("")
            continue
        value, error = slope.coefficient, slope.standard_error
        if abs(value) > _STEEPEST:
            coefficients.append(Amount(value=value, text="too steep to read"))
            errors.append("")
            continue
        coefficients.append(Amount(value=value, text=number(value, 3) + "*" * slope.significant))
        errors.append("" if math.isnan(error) else Amount(value=error, text=f"({_error(error)})"))
    return coefficients, errors


def _error(error: float) -> str:
    return number(error, 6 if 5e-7 < error < 5e-4 else 3)


def _rows(label: str, slopes: list[Slope | None]) -> list[list[Amount | str]]:
    coefficients, errors = _cells(slopes)
    return [[label, *coefficients], ["(standard error)", *errors]]


def _spread_title(spread: str, slopes: dict[str, Slope]) -> str:
    first, investment = slopes["spread"], slopes["investment"]
    if math.isnan(first.coefficient):
        return f"The {spread} never varies, so it predicts nothing"
    if first.weak:
        return f"The {spread} barely predicts its own change"
    if math.isnan(investment.coefficient):
        return f"Regressions on the {spread}"
    if not investment.significant:
        return f"A predicted rise in the {spread} says little about investment"
    pace = "slower" if investment.coefficient < 0 else "faster"
    return f"A predicted rise in the {spread} comes with {pace} investment growth"


def spread_table(study: Study, current: Cycle, rational: Cycle) -> Table:
    columns = [current.on_spread, rational.on_spread, *PUBLISHED_SLOPES.values()]
    years = study.options(CycleOptions).history_years
    return Table(
        id="regressions",
        title=_spread_title(spread_label(study).lower(), current.on_spread),
        columns=["Regression", *_live(study), *(_PUBLISHED[name] for name in PUBLISHED_SLOPES)],
        rows=[
            row
            for name, label in REGRESSIONS.items()
            for row in _rows(label, [column.get(name) for column in columns])
        ],
        caption="The first regression gives the predicted change in the spread; the others control "
        f"for last year's output growth. Newey-West errors, over {years:,} years; {_STAR} A spread "
        "that hardly moves gives slopes too steep to read. The paper uses the issue spread.",
        source="Solved live, beside Bordalo et al. 2021, Table 9. Their data: López-Salido, Stein "
        "and Zakrajšek 2017, for 1929-2015.",
    )


def _predictable(cycle: Cycle) -> str:
    names = {"bond_return": "bond returns", "forecast_error": "forecast errors"}
    shares = {label: cycle.predictable_share[name] for name, label in names.items()}
    verdicts = {
        label: "undefined" if math.isnan(share) else "predictable" if share else "unpredictable"
        for label, share in shares.items()
    }
    if len(set(verdicts.values())) == 1:
        return f"{' and '.join(verdicts)} are {verdicts['bond returns']}"
    return ", and ".join(f"{label} are {verdict}" for label, verdict in verdicts.items())


def surprises_table(study: Study, current: Cycle, rational: Cycle) -> Table:
    both = (current, rational)
    overreact = held(study.parameters, "theta_firm_micro").rule == "diagnostic"
    rows: list[list[Amount | str]] = []
    for name in SURPRISES:
        label = name.replace("_", " ").capitalize()
        shares = (amount(100 * cycle.predictable_share[name], 1) for cycle in both)
        means = (amount(100 * float(c.history.series[name].mean()), 2) for c in both)
        rows += [
            [f"{label}: variance known a year ahead, %", *shares],
            [f"{label}: mean, %", *means],
            *_rows(
                f"{label}, on last year's credit growth", [c.on_credit_growth[name] for c in both]
            ),
        ]
    return Table(
        id="surprises",
        title=_predictable(current).capitalize(),
        columns=["Statistic", *_live(study)],
        rows=rows,
        caption=f"In the rational benchmark, {_predictable(rational)}. The share of the variance "
        "compares the true expectation with what happens, so chance cannot raise it from zero, as "
        f"it can a slope. Returns are in excess of the risk-free rate; {_STAR}"
        + _CONVEXITY
        * bool(overreact and current.history.forecast_error.mean() < -1e-3),
        source="Solved live.",
    )
