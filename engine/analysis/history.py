"""One long simulated history of the aggregate economy (appendix A.2).

Only the economy's productivity is drawn at random. The distribution of firms follows it without
sampling, under the true probabilities.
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
    """The economy's aggregates, each by [year].

    Rates are fractions, and a ratio with nothing to divide by is NaN.
    """

    log_a: Floats
    output: Floats
    debt: Floats
    """The new debt b′ that firms take on for next year."""
    investment: Floats
    spread: Floats
    bond_return: Floats
    """The excess return on last year's bonds: what they pay over what they cost, less 1 + r."""
    forecast_error: Floats
    """Profit less last year's forecast of it, over last year's output."""
    expected: dict[str, Floats]
    """The true expectations of `bond_return` and `forecast_error`, as of a year earlier."""

    @property
    def years(self) -> list[int]:
        """The numbers of the years, from 1."""
        return list(range(1, self.log_a.size + 1))

    @property
    def series(self) -> dict[str, Floats]:
        """Every series by its name, without the expectations."""
        return {name: values for name, values in vars(self).items() if name != "expected"}

    def during(self, years: slice) -> "History":
        """The part of this history that the slice `years` picks out."""
        expected = {name: values[years] for name, values in self.expected.items()}
        return History(**{name: x[years] for name, x in self.series.items()}, expected=expected)


def macro_path(economy: Economy, years: int, seed: int) -> Integers:
    """A random path of the nodes of A: the middle node, `BURN_IN` years, and `years` more.

    With the same seed, a longer path begins with a shorter one.
    """
    uniforms = np.random.default_rng(seed).random(BURN_IN + years)
    return markov_path(economy.truth.cumsum(axis=1), economy.model.macro.size // 2, uniforms)


def totals(economy: Economy, path: Integers, outcomes: Iterable[Floats]) -> Floats:
    """The mean over all firms of each outcome along a `macro_path`, by [outcome, year].

    Each outcome is by [A₋₁, A, point, z]. The first year is the last of the burn-in, so that every
    later year has one before it.
    """
    return _totals(economy, path, map(economy.over_z, outcomes))


def _totals(economy: Economy, path: Integers, averages: Iterable[Floats]) -> Floats:
    """The same as `totals`, from outcomes that are already averaged over z."""
    stacked = np.ascontiguousarray(np.stack(list(averages), axis=-1))
    return sums_along(path, economy.ergodic.sum(axis=0), economy.moves, stacked)[BURN_IN - 1 :].T


def _ratio(amount: Floats, base: Floats) -> Floats:
    return amount / np.where(base > NEGLIGIBLE, base, np.nan)


def simulate(
    economy: Economy, years: int = YEARS, seed: int = SEED, spread_name: str = "rollover_spread"
) -> History:
    """A history of `years` years, after a burn-in. A `seed` gives any economy the same draws."""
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
        return _ratio(repaid, before["lent"]) - economy.model.economics.safe_return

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
    """The log of a yearly total, or NaN throughout unless the total is positive in every year."""
    return np.log(total) if (total > NEGLIGIBLE).all() else np.full(total.shape, np.nan)


def is_defined(series: Floats) -> bool:
    """Whether every value of `series` is finite."""
    return bool(np.isfinite(series).all())


def varies(series: Floats) -> bool:
    """Whether `series` is defined, and moves by more than rounding error."""
    return is_defined(series) and bool(series.std() > NEGLIGIBLE)
