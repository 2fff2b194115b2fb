"""What a firm produces, invests, earns and pays, in the states that firms can reach."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from engine.base.arrays import Floats

if TYPE_CHECKING:
    from engine.solver.economy import Economy

SPREAD_CAP = 0.5
"""The authors' cap on a firm's spread."""

_WORTHLESS = 1e-12


@dataclass(frozen=True, eq=False)
class Outcomes:
    """`outcomes[name]` is by [A₋₁, A, point, z]: the mean over the firms in each state.

    On the fine grid, some of them may default while the rest carry on.
    """

    economy: "Economy"
    carrying_on: dict[str, Floats]
    defaulting: dict[str, Floats]
    """Only the outcomes that default changes."""

    def _mean(self, name: str) -> Floats:
        if name not in self.defaulting:
            return self.carrying_on[name]
        default = self.economy.moves.default
        return (1 - default) * self.carrying_on[name] + default * self.defaulting[name]

    def __getitem__(self, name: str) -> Floats:
        return np.broadcast_to(self._mean(name), self.economy.shape)

    def over_z(self, name: str) -> Floats:
        return self.economy.over_z(self._mean(name))


def firm_outcomes(economy: "Economy") -> Outcomes:
    model, points, p = economy.model, economy.points, economy.model.parameters
    k, b = model.k[points.k, None], model.b[points.b, None]
    y = model.output.swapaxes(2, 3)[:, :, points.k]

    def profit(k_next: Floats) -> Floats:
        operating = (1 - p.nu) * y - model.adjustment_cost(k, k_next) - p.phi
        return (1 - p.tau) * operating + p.tau * (p.r * b + p.delta * k) - p.delta * k

    loan_price = economy.loan_price
    rollover_price = economy.at_points(economy.price, economy.sheet).astype(float)
    k_next, nothing = economy.chosen(k.T), np.zeros((1, 1))
    carrying_on = {
        "output": y,
        "investment": model.investment(k, k_next),
        "capital": k,
        "debt": b,
        "new_debt": economy.chosen(b.T),
        "raised": economy.chosen(loan_price * b.T),
        "default": nothing,
        "profit": profit(k_next),
        "rollover_spread": np.minimum(credit_spread(rollover_price, p.r), SPREAD_CAP),
        "issue_spread": economy.chosen(credit_spread(loan_price, p.r)),
        "repaid": nothing + 1,
    }
    defaulting = {
        "output": nothing,
        "investment": model.investment(k, nothing),
        "new_debt": nothing,
        "raised": nothing,
        "default": nothing + 1,
        "profit": profit(nothing),
        "issue_spread": nothing,
        "repaid": model.recovery[points.k, points.b, None],
    }
    found = Outcomes(economy, carrying_on, defaulting)
    carrying_on["forecast"], defaulting["forecast"] = firm_forecast(economy, found._mean("profit"))
    return found


def credit_spread(price: Floats, r: float) -> Floats:
    """1/q − (1 + r). A price of zero, possible at γ = 0, counts as rounding error above it."""
    return np.maximum(1 / np.maximum(price, _WORTHLESS) - (1 + r), 0)


def firm_forecast(economy: "Economy", outcome: Floats) -> tuple[Floats, Floats]:
    """The firm's expectation of next year's `outcome`, if it carries on and if it defaults."""
    (macro, micro), z_prev = economy.model.firm, economy.points.z_prev
    by_shock = np.einsum("abpy,xpy->abxp", outcome, micro[:, z_prev])
    expected = np.einsum(
        "cab,abxp->caxp", macro, np.broadcast_to(by_shock, (macro.shape[1], *by_shock.shape[1:]))
    )
    restart = expected[..., economy.moves.restart_point]
    return economy.chosen(expected), restart[:, :, np.minimum(z_prev, len(micro) - 1)]
