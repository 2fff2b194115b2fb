"""The published numbers on business cycles: Tables 8, 9 and A2."""

from dataclasses import dataclass, replace

from engine.analysis.comovement import correlations, cycles, volatility
from engine.analysis.history import History, simulate
from engine.analysis.predictability import Slope, spread_regressions
from engine.replication.cycle_tables import (
    MOMENT_YEARS,
    PUBLISHED_MOMENTS,
    PUBLISHED_SLOPES,
    REGRESSIONS,
    SLOPE_YEARS,
    in_table_order,
    moment_label,
)
from engine.replication.cycle_ties import tied_histories
from engine.replication.row import Row, Studies
from engine.solver.economy import Economy

DRAWS = 60

Numbers = dict[str, float]
"""By the quantity's name on the scorecard."""
Ranges = dict[str, tuple[float, float]]

_ROLLOVER = (
    "The rollover spread is ours, and is not the series behind the published number: it reprices "
    "old debt on this year's news, where the paper's prices the debt that firms go on to choose."
)
_TIES = (
    "Almost all of the mean issue spread comes from a few firms whose loans tie, so the tie rule "
    f"decides this number; the published one lies within the range of {DRAWS} random tie-breaks."
)
_UNTIED = (
    "Not established. No loans tie at θ = 0 and the signs agree, but this spread hardly moves, and "
    "its correlations depend on the sample and on the grid, which the paper does not state."
)
_DIGITS = {
    ("diagnostic", REGRESSIONS["investment"]): 2,
    ("estimated", f"{REGRESSIONS['bond_return']}: standard error"): 6,
}


@dataclass(frozen=True)
class _Case:
    model: str
    preset: str
    economy: Economy


def rows(studies: Studies) -> list[Row]:
    diagnostic, rational = studies(preset="nber2021"), studies(preset="nber2021-rational")
    found = []
    for case in (
        _Case("diagnostic", "nber2021", diagnostic.current().economy),
        _Case("estimated", "nber2021-rational", rational.current().economy),
    ):
        ranges = tie_ranges(case.economy)
        found += _moment_rows(case, "2021, Table 8", ranges) + _slope_rows(case, ranges)
    same = _Case("same", "nber2021", studies(preset="nber2021", theta=0).current().economy)
    at_zero = _moment_rows(same, "2021, Table A2", {})
    return found + [replace(row, quantity=f"{row.quantity}, at θ = 0") for row in at_zero]


def _moments(history: History) -> Numbers:
    series = cycles(history)
    found = in_table_order(correlations(series), volatility(series))
    return {moment_label(moment): value for moment, value in found.items()}


def _slopes(slopes: dict[str, Slope]) -> Numbers:
    found = {}
    for name, slope in slopes.items():
        found[REGRESSIONS[name]] = slope.coefficient
        found[f"{REGRESSIONS[name]}: standard error"] = slope.standard_error
    return found


def tie_ranges(economy: Economy) -> Ranges:
    """The least and greatest of each number over `DRAWS` tie-breaks, in the paper's sample sizes.

    Each draw takes the moments of Table 8 from the next stretch of 250 years.
    """
    history, length, draws = simulate(economy, SLOPE_YEARS), MOMENT_YEARS, []
    for draw, spread in enumerate(tied_histories(economy, SLOPE_YEARS, DRAWS)):
        drawn, start = replace(history, spread=spread), draw * length % SLOPE_YEARS
        stretch = drawn.during(slice(start, start + length))
        draws.append(_moments(stretch) | _slopes(spread_regressions(drawn)))
    return {name: (min(x[name] for x in draws), max(x[name] for x in draws)) for name in draws[0]}


def _tie_cause(paper: float, bounds: tuple[float, float] | None, digits: int) -> str:
    if bounds is None:
        return _UNTIED
    (low, high), rounding = bounds, 0.5 * 10**-digits
    if low - rounding <= paper <= high + rounding:
        return _TIES
    return (
        f"Not fully explained: {DRAWS} random tie-breaks give {low:.{digits}f} to "
        f"{high:.{digits}f}, which leaves out the published {paper:.{digits}f}."
    ).replace(" -", " −")


def _spread_rows(
    case: _Case,
    source: str,
    published: Numbers,
    ours: dict[str, Numbers],
    ranges: Ranges,
) -> list[Row]:
    """A row for each published number under each spread in `ours`."""
    found = []
    for name, paper in published.items():
        digits = _DIGITS.get((case.model, name), 3)
        causes = {"issue": _tie_cause(paper, ranges.get(name), digits), "rollover": _ROLLOVER}
        found += [
            Row(
                source=source,
                quantity=f"{name} ({kind} spread)",
                preset=case.preset,
                paper=paper,
                ours=ours[kind][name],
                digits=digits,
                cause=cause,
            )
            for kind, cause in causes.items()
        ]
    return found


def _moment_rows(case: _Case, source: str, ranges: Ranges) -> list[Row]:
    ours = {
        kind: _moments(simulate(case.economy, spread_name=f"{kind}_spread"))
        for kind in ("issue", "rollover")
    }
    real, financial = [], {}
    for moment, paper in PUBLISHED_MOMENTS[case.model].items():
        name = moment_label(moment)
        if "spread" in moment:
            financial[name] = paper
        else:
            value = ours["issue"][name]
            real.append(
                Row(source=source, quantity=name, preset=case.preset, paper=paper, ours=value)
            )
    return real + _spread_rows(case, source, financial, ours, ranges)


def _slope_rows(case: _Case, ranges: Ranges) -> list[Row]:
    ours = {
        kind: _slopes(
            spread_regressions(simulate(case.economy, SLOPE_YEARS, spread_name=f"{kind}_spread"))
        )
        for kind in ("issue", "rollover")
    }
    return _spread_rows(case, "2021, Table 9", _slopes(PUBLISHED_SLOPES[case.model]), ours, ranges)
