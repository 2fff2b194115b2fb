"""One long history of the aggregate economy (appendix A.2).

Only macro TFP is drawn. The cross-section follows it without sampling, under the true process.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Integers
from engine.solver.economy import Economy
from engine.solver.kernels.history import markov_path, sums_along

YEARS, SEED, BURN_IN = 5000, 0, 200

NEGLIGIBLE = 1e-9
"""A total below this is nothing, and a series whose sd is below it is constant."""


@dataclass(frozen=True)
class History:
    """Series by year. Rates are fractions, and a ratio with nothing to divide by is NaN."""

    log_a: Floats
    output: Floats
    debt: Floats
    """b′: the credit taken on for next year."""
    investment: Floats
    spread: Floats
    bond_return: Floats
    """What last year's bonds pay, over what they cost, less 1 + r."""
    forecast_error: Floats
    """Profit less last year's forecast of it, over last year's output."""
    expected: dict[str, Floats]
    """The true expectation of the last two, a year earlier."""

    @property
    def years(self) -> list[int]:
        return list(range(1, self.log_a.size + 1))

    @property
    def series(self) -> dict[str, Floats]:
        return {name: values for name, values in vars(self).items() if name != "expected"}

    def during(self, years: slice) -> "History":
        expected = {name: values[years] for name, values in self.expected.items()}
        return History(**{name: x[years] for name, x in self.series.items()}, expected=expected)


def macro_path(economy: Economy, years: int, seed: int) -> Integers:
    """Nodes of A: the middle one, the burn-in, and `years` more. A longer path extends it."""
    uniforms = np.random.default_rng(seed).random(BURN_IN + years)
    return markov_path(economy.truth.cumsum(axis=1), economy.model.macro.size // 2, uniforms)


def totals(economy: Economy, path: Integers, outcomes: Iterable[Floats]) -> Floats:
    """μ-weighted sums by [outcome, year], from the last year of the burn-in on."""
    return _totals(economy, path, map(economy.over_z, outcomes))


def _totals(economy: Economy, path: Integers, averages: Iterable[Floats]) -> Floats:
    """The same, from each outcome's mean over z."""
    stacked = np.ascontiguousarray(np.stack(list(averages), axis=-1))
    return sums_along(path, economy.ergodic.sum(axis=0), economy.moves, stacked)[BURN_IN - 1 :].T


def _ratio(amount: Floats, base: Floats) -> Floats:
    return amount / np.where(base > NEGLIGIBLE, base, np.nan)


def simulate(
    economy: Economy, years: int = YEARS, seed: int = SEED, spread_name: str = "rollover_spread"
) -> History:
    """Economies with the same `seed` get the same draws."""
    path, average = macro_path(economy, years, seed), economy.average

    def expected(outcome: Floats) -> Floats:
        """The true forecast of next year's `outcome`. Both are means over z."""
        return economy.over_z(economy.next_year(np.einsum("ab,abp->ap", economy.truth, outcome)))

    repayment = average("repaid") * economy.model.b[economy.points.b]
    outcomes = {
        "output": average("output"),
        "debt": average("new_debt"),
        "investment": average("investment"),
        "spread": average(spread_name),
        "repayment": repayment,
        "profit": average("profit"),
        "lent": average("lent"),
        "forecast": average("forecast"),
        "true_repayment": expected(repayment),
        "true_profit": expected(average("profit")),
    }
    sums = dict(zip(outcomes, _totals(economy, path, outcomes.values()), strict=True))
    now = {name: series[1:] for name, series in sums.items()}
    before = {name: series[:-1] for name, series in sums.items()}

    def excess_return(repaid: Floats) -> Floats:
        return _ratio(repaid, before["lent"]) - (1 + economy.model.parameters.r)

    def error(profit: Floats) -> Floats:
        return _ratio(profit - before["forecast"], before["output"])

    return History(
        log_a=economy.model.macro.nodes[path[-years:]],
        output=now["output"],
        debt=now["debt"],
        investment=now["investment"],
        spread=now["spread"],
        bond_return=excess_return(now["repayment"]),
        forecast_error=error(now["profit"]),
        expected={
            "bond_return": excess_return(before["true_repayment"]),
            "forecast_error": error(before["true_profit"]),
        },
    )


def logarithm(total: Floats) -> Floats:
    """NaN throughout, unless the total is positive in every year."""
    return np.log(total) if (total > NEGLIGIBLE).all() else np.full(total.shape, np.nan)


def is_defined(series: Floats) -> bool:
    return bool(np.isfinite(series).all())


def varies(series: Floats) -> bool:
    return is_defined(series) and bool(series.std() > NEGLIGIBLE)
