"""What a firm produces, invests, earns and pays, in the states that firms can reach.

Every outcome is an array that broadcasts to [A₋₁, A, point, z]. On a fine grid those are large, so
each is worked out only when it is asked for, and kept only as long as its `Outcomes` is.
"""

import math
from functools import partial

import numpy as np
from numpy.typing import DTypeLike

from engine.base.arrays import Floats, Reals
from engine.base.on_demand import OnDemand
from engine.model.economics import Economics
from engine.model.grids import Grid
from engine.solver.kernels.threads import for_each, run_in_threads
from engine.solver.kernels.transport import average_over_z
from engine.solver.macro_states import by_macro_state
from engine.solver.motion import Motion, with_defaulters

SPREAD_CAP = 0.5
"""The authors' cap on a firm's spread, as a fraction: 50 percentage points."""

_WORTHLESS = 1e-6  # a price at which a loan raises nothing
_OnDemand = OnDemand[Floats]


class Outcomes:
    """What firms do in each state: `outcomes[name]` is their mean, by [A₋₁, A, point, z].

    On a fine grid, some firms in a state may default while the rest carry on. `carrying_on` has
    every outcome for the firms that repay, and `defaulting` has the outcomes that default changes.

        output                  y, which is 0 in default
        capital, debt           k and b, with which the firm starts the year
        new_capital, new_debt   k′ and b′, which are 0 in default
        investment              k′ − (1 − δ)k
        loan_price              q of the new loan that the firm takes if it carries on
        lent, raised            q·b′, and what is left of it for the firm after any levy
        dividend                d, before any cost of raising equity, and 0 in default
        profit, surplus         as `Economics` defines them
        forecast                the profit that the firm expects next year
        default                 the share of firms that default
        repaid                  what each unit of old debt pays: 1, or the recovery in default
        issue_spread            1/q − (1 + r) on the new loan; 0 in default, or if nobody would lend
        rollover_spread         the same on the firm's present k and b, up to `SPREAD_CAP`

    Amounts are in units of output, and shares and spreads are fractions.
    """

    def __init__(
        self, economy: Motion, next_profit: Floats | None = None, precision: DTypeLike = float
    ) -> None:
        """`next_profit` is the `expected_profit` of `economy`, if that is already known."""
        self.economy, self._precision = economy, precision
        model, points, rules = economy.model, economy.points, economy.model.economics
        real = partial(np.asarray, dtype=precision)
        chosen = partial(economy.chosen, precision=precision)
        k, b = real(model.k[points.k, None]), real(model.b[points.b, None])
        k_after, b_after = (real([[amount]]) for amount in rules.after_default)
        nothing = real([[0]])
        spread = partial(credit_spread, rules=rules)

        def output(_: _OnDemand) -> Floats:
            lags = 1 if (model.output == model.output[:1]).all() else None
            return real(model.output[:lags].swapaxes(2, 3), order="C").take(points.k, axis=2)

        def rollover(price: Reals) -> Floats:
            return np.minimum(spread(price), SPREAD_CAP)

        def issue(price: Reals) -> Floats:
            return np.where(price > _WORTHLESS, spread(price), 0)

        def in_default(table: Floats) -> Floats:
            """A table by [A, z, k, b], as one by [A, point, z]."""
            return real(table)[:, :, points.k, points.b].swapaxes(1, 2)

        def surplus(firm: _OnDemand) -> Floats:
            def rule(y: Floats, k: Floats, k_next: Floats, dividend: Floats) -> Floats:
                return rules.surplus(y, k, k_next, as_chosen(dividend, model.grid))

            return by_macro_state(rule, firm["output"], k, firm["new_capital"], firm["dividend"])

        firm = self.carrying_on = _OnDemand(
            output=output,
            capital=lambda _: k,
            debt=lambda _: b,
            new_capital=lambda _: chosen(k.T),
            new_debt=lambda _: chosen(b.T),
            investment=lambda firm: by_macro_state(rules.investment, k, firm["new_capital"]),
            lent=lambda _: chosen(economy.loan_price * b.T),
            raised=lambda firm: real(model.share_raised[..., None, None]) * firm["lent"],
            loan_price=lambda _: chosen(economy.loan_price),
            dividend=lambda firm: by_macro_state(
                rules.dividend, firm["output"], k, b, firm["new_capital"], firm["raised"]
            ),
            profit=lambda firm: by_macro_state(
                rules.profit, firm["output"], k, b, firm["new_capital"]
            ),
            surplus=surplus,
            expected_profit=lambda _: (
                expected_profit(economy, economy, precision) if next_profit is None else next_profit
            ),
            forecast=lambda firm: chosen(firm["expected_profit"]),
            default=lambda _: nothing,
            repaid=lambda _: nothing + 1,
            rollover_spread=lambda _: by_macro_state(
                rollover, real(economy.at_points(economy.price, economy.balance_sheet))
            ),
            issue_spread=lambda _: chosen(by_macro_state(issue, real(economy.loan_price))),
        )

        def forecast_of_a_new_firm(_: _OnDemand) -> Floats:
            restart = firm["expected_profit"][..., economy.moves.restart_point]
            return restart.take(np.minimum(points.z_prev, model.shape[2] - 1), axis=2)

        none = ("output", "lent", "raised", "dividend", "issue_spread")
        self.defaulting = _OnDemand(
            **dict.fromkeys(none, lambda _: nothing),
            new_capital=lambda _: k_after,
            new_debt=lambda _: b_after,
            investment=lambda _: rules.investment(k, k_after),
            profit=lambda _: rules.profit(firm["output"], k, b, k_after),
            surplus=lambda _: in_default(
                model.by_productivity(lambda rules, k, b: rules.surplus_in_default(k, b))
            ),
            forecast=forecast_of_a_new_firm,
            default=lambda _: nothing + 1,
            repaid=lambda _: in_default(model.recovery),
        )

    def __getitem__(self, name: str) -> Floats:
        found = self.carrying_on[name]
        if name in self.defaulting:
            found = by_macro_state(
                with_defaulters, found, self.defaulting[name], self.economy.moves.default
            )
        return np.broadcast_to(found, self.economy.shape)

    def over_z(self, name: str) -> Floats:
        """The outcome `name`, averaged over this year's z, by [A₋₁, A, point]."""
        both = self.carrying_on[name], self.defaulting.get(name, self.carrying_on[name])
        moves, out = self.economy.moves, np.empty(self.economy.moves.default.shape[:3])
        tables = (np.require(x[(None,) * (4 - x.ndim)], self._precision, ["C", "W"]) for x in both)
        pairs = math.prod(out.shape[:2])
        run_in_threads(average_over_z, pairs, moves.default.size, *tables, moves, out)
        return np.broadcast_to(out, self.economy.shape[:3])


def as_chosen(dividend: Floats, grid: Grid) -> Floats:
    """The dividend, set to exactly zero where only rounding error keeps it from zero.

    Many firms choose to pay nothing, and must not be charged the fixed cost of raising equity.
    """
    return np.where(np.abs(dividend) < grid.no_dividend, 0, dividend)


def credit_spread(price: Reals, rules: Economics) -> Floats:
    """The yield above the risk-free rate, 1/q − (1 + r), as a fraction and never negative.

    A price of zero, which is possible at γ = 0, is taken as a millionth, so that it is finite.
    """
    return np.maximum(1 / np.maximum(price, _WORTHLESS) - rules.safe_return, 0)


def expected_profit(economy: Motion, next_year: Motion, precision: DTypeLike) -> Floats:
    """The profit that a firm expects next year, by [A₋₁, A, z₋₁, next point].

    The expectation is under the firm's own beliefs, and it will act as firms do in `next_year`.
    """
    macro, micro = (belief.astype(precision) for belief in economy.model.firm)
    z_prev = economy.points.z_prev
    edges = np.searchsorted(z_prev, np.arange(micro.shape[1] + 1))
    out = np.empty((*macro.shape[:2], len(micro), z_prev.size), precision)

    def profit_after(a: int) -> Floats:
        outcomes = Outcomes(next_year.after(a), precision=precision)
        return economy.carried_over(outcomes["profit"][0], next_year)

    after_any = profit_after(0) if len(next_year.price) == 1 else None

    def fill(a: int) -> None:
        profit = profit_after(a) if after_any is None else after_any
        for z in range(micro.shape[1]):
            points = slice(edges[z], edges[z + 1])
            over_z = micro[:, z] @ profit[:, points].swapaxes(1, 2)
            out[:, a, :, points] = (macro[:, a] @ over_z.swapaxes(0, 1)).swapaxes(0, 1)

    for_each(fill, macro.shape[1], next_year.moves.default.size // 20)
    return out
