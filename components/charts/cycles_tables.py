"""Business cycle moments and predictive regressions, beside the published ones."""

import math

from components.charts.cycles_booms import UNPREDICTABLE
from components.charts.evidence import in_the_benchmark, opening, stance
from components.drawing.blocks import Amount, Table
from components.drawing.claims import direction
from components.drawing.wording import (
    amount,
    current_label,
    number,
    rational_label,
    signed,
    spread_label,
)
from engine.analysis.predictability import CRITICAL, SURPRISES, Slope
from engine.experiments.cycle import Cycle
from engine.experiments.study import Setup
from engine.model.parameters import FIRM_BELIEFS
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
    "diagnostic": "Paper: overreaction",
    "estimated": "Paper: rational, re-estimated",
    "same": "Paper: rational",
}
_STEEPEST = 100  # a slope beyond this says only that its regressor hardly moves
_CONVEXITY = (
    " Firms fall short of their forecasts on average, because profit gains more from good news "
    "than it loses from bad, so too much hope outweighs too much gloom."
)
_STAR = "A star marks a slope that chance would give less than 1% of the time."
_UNCORRELATED = 0.1


def _live(setup: Setup) -> list[str]:
    return [current_label(setup), rational_label(setup)]


def moments_table(setup: Setup, current: Cycle, rational: Cycle) -> Table:
    columns = [in_table_order(cycle.correlation, cycle.sd) for cycle in (current, rational)]
    columns += [PUBLISHED_MOMENTS[source] for source in _PUBLISHED]
    spread, pair = spread_label(setup).lower(), ("investment", "spread")
    ours, data = columns[0][pair], PUBLISHED_MOMENTS["data"][pair]
    sizes = f"the correlation is {signed(ours)}, against {signed(data)} in US data"
    return Table(
        id="moments",
        title={
            "down": f"The {spread} is low when investment is high: {sizes}",
            "up": f"The {spread} is high when investment is high: {sizes}",
            "same": f"The {spread} hardly moves with investment: {sizes}",
            "undefined": "How output, debt, investment and the spread move together",
        }[direction(ours, _UNCORRELATED)],
        columns=["Statistic", *_live(setup), *_PUBLISHED.values()],
        rows=[[moment_label(m), *(amount(column[m], 3) for column in columns)] for m in MOMENTS],
        caption=f"The first two columns are solved here, with the {spread}. The paper's columns "
        "are at its 2021 estimates and use the spread on new debt, which depends on how a firm "
        "chooses among loans that raise the same sum.",
        source="Solved live, beside Bordalo et al. 2021, Tables 8 and A2. Their data: 2003-18.",
        folded=True,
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
        mark = ", too steep to mean much" if abs(value) > _STEEPEST else "*" * slope.significant
        coefficients.append(Amount(value=value, text=number(value, 3) + mark))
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
    rise = f"A predicted rise in the {spread}"
    return {
        "down": f"{rise} comes with slower growth of investment",
        "up": f"{rise} comes with faster growth of investment",
        "same": f"{rise} says little about investment",
        "undefined": f"What last year's {spread} says about this year",
    }[direction(investment.coefficient, CRITICAL * investment.standard_error)]


def spread_table(setup: Setup, current: Cycle, rational: Cycle) -> Table:
    columns = [
        one.on_spread | {"bond_return": one.mean_return_on_spread or one.on_spread["bond_return"]}
        for one in (current, rational)
    ]
    columns += PUBLISHED_SLOPES.values()
    paper = (
        "As in the paper, the spread is that on new debt, and the bond return weights all firms "
        "equally."
        if current.mean_return_on_spread
        else "The paper uses the spread on new debt instead."
    )
    return Table(
        id="regressions",
        title=_spread_title(spread_label(setup).lower(), current.on_spread),
        columns=["Regression", *_live(setup), *(_PUBLISHED[name] for name in PUBLISHED_SLOPES)],
        rows=[
            row
            for name, label in REGRESSIONS.items()
            for row in _rows(label, [column.get(name) for column in columns])
        ],
        caption="The first regression predicts this year's change in the spread from last year's "
        "level, and the others ask what comes with that predicted change. "
        f"{paper} A spread that hardly moves gives very steep slopes. {_STAR}",
        source="Solved live, beside Bordalo et al. 2021, Table 9. Their data: López-Salido, Stein "
        "and Zakrajšek 2017, for 1929-2015.",
        folded=True,
    )


def _predictable(cycle: Cycle) -> str:
    names = {"bond_return": "bond returns", "forecast_error": "forecast errors"}
    shares = {label: cycle.predictable_share[name] for name, label in names.items()}
    words = {"up": "predictable", "same": "unpredictable", "undefined": "undefined"}
    verdicts = {label: words[direction(share, UNPREDICTABLE)] for label, share in shares.items()}
    if len(set(verdicts.values())) == 1:
        return f"{' and '.join(verdicts)} are {verdicts['bond returns']}"
    return ", and ".join(f"{label} are {verdict}" for label, verdict in verdicts.items())


def surprises_table(setup: Setup, current: Cycle, rational: Cycle) -> Table:
    both = (current, rational)
    overreact = stance(setup.parameters, FIRM_BELIEFS) == "overreact"
    falls_short = direction(current.history.forecast_error.mean(), 1e-3) == "down"
    rows: list[list[Amount | str]] = []
    for name in SURPRISES:
        label = name.replace("_", " ").capitalize()
        shares = (amount(100 * cycle.predictable_share[name], 1) for cycle in both)
        means = (amount(100 * float(c.history.series[name].mean()), 2) for c in both)
        rows += [
            [f"{label}: share known a year ahead, %", *shares],
            [f"{label}: average, %", *means],
            *_rows(
                f"{label}, on last year's credit growth", [c.on_credit_growth[name] for c in both]
            ),
        ]
    return Table(
        id="surprises",
        title=_predictable(current).capitalize(),
        columns=["Statistic", *_live(setup)],
        rows=rows,
        caption=f"We call a return or an error predictable if more than {UNPREDICTABLE:.1%} of its "
        f"variance is known a year ahead. {opening(in_the_benchmark(setup))}, "
        f"{_predictable(rational)}."
        f"{_CONVEXITY * (overreact and falls_short)} {_STAR}",
        source="Solved live.",
    )
