"""The published numbers on business cycles: Tables 8, 9 and A2, with the issue spread."""

from collections.abc import Iterator
from dataclasses import replace

from engine.analysis.bond_returns import mean_bond_return
from engine.analysis.comovement import correlations, cycles, volatility
from engine.analysis.history import SEED, History, macro_path, simulate, totals
from engine.analysis.predictability import Slope, spread_regressions
from engine.replication import claims
from engine.replication.cycle_tables import (
    MOMENT_YEARS,
    PUBLISHED_MOMENTS,
    PUBLISHED_SLOPES,
    REGRESSIONS,
    SLOPE_YEARS,
    in_table_order,
    moment_label,
)
from engine.replication.rounding import DRAWS, band, rounded_spreads
from engine.replication.row import Asked, Row, Studies
from engine.solver.economy import Economy
from engine.solver.solution import Solution

Numbers = dict[str, float]
"""By the quantity's name on the scorecard."""

_MODELS: dict[str, tuple[str, Asked]] = {  # each one's table of moments, and its settings
    "diagnostic": ("2021, Table 8", {"preset": "nber2021"}),
    "estimated": ("2021, Table 8", {"preset": "nber2021-rational"}),
    "same": ("2021, Table A2", {"preset": "nber2021", "theta": 0}),
}
_UNTIED = "We have not found the cause. At θ = 0 no loans tie, and this spread hardly moves."
_DIGITS = {
    ("diagnostic", REGRESSIONS["investment"]): 2,
    ("estimated", f"{REGRESSIONS['bond_return']}: standard error"): 6,
}


def rows(studies: Studies, draws: int = DRAWS) -> Iterator[Row]:
    for model, (table, settings) in _MODELS.items():
        solution = studies(**settings).current()
        history = _history(solution.economy)
        ours, rounded = _numbers(history, history), _under_rounding(solution, history, draws)
        moments = {moment_label(m): paper for m, paper in PUBLISHED_MOMENTS[model].items()}
        for name, paper in (moments | _slopes(PUBLISHED_SLOPES.get(model, {}))).items():
            real = name in moments and "spread" not in name
            of_spreads = claims.SPREADS if name in moments else claims.PREDICTION
            yield Row(
                claim=claims.REAL_CYCLE if real else of_spreads,
                source=table if name in moments else "2021, Table 9",
                quantity=name + ", at θ = 0" * (model == "same"),
                experiment="cycle",
                settings=settings | {"spread": "issue", "history_years": SLOPE_YEARS},
                paper=paper,
                ours=ours[name],
                band=None if real else band([numbers[name] for numbers in rounded]),
                digits=_DIGITS.get((model, name), 3),
                cause=_UNTIED * (model == "same" and not real),
            )


def _history(economy: Economy) -> History:
    history = simulate(economy, SLOPE_YEARS, spread_name="issue_spread")
    return replace(history, bond_return=mean_bond_return(economy, SLOPE_YEARS, SEED))


def _numbers(for_moments: History, for_slopes: History) -> Numbers:
    series = cycles(for_moments)
    moments = in_table_order(correlations(series), volatility(series))
    found = {moment_label(moment): value for moment, value in moments.items()}
    return found | _slopes(spread_regressions(for_slopes))


def _slopes(slopes: dict[str, Slope]) -> Numbers:
    found = {}
    for name, slope in slopes.items():
        found[REGRESSIONS[name]] = slope.coefficient
        found[f"{REGRESSIONS[name]}: standard error"] = slope.standard_error
    return found


def _under_rounding(solution: Solution, history: History, draws: int) -> list[Numbers]:
    """In the paper's sample sizes: each draw takes Table 8 from the next stretch of 250 years."""
    if not (spreads := list(rounded_spreads(solution, draws))):
        return []
    path, found = macro_path(solution.economy, SLOPE_YEARS, SEED), []
    for draw, spread in enumerate(totals(solution.economy, path, spreads)[:, 1:]):
        drawn, start = replace(history, spread=spread), draw * MOMENT_YEARS % SLOPE_YEARS
        found.append(_numbers(drawn.during(slice(start, start + MOMENT_YEARS)), drawn))
    return found
