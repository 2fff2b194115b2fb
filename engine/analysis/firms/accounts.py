"""What an econometrician sees of simulated firms (appendix B.1)."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.firms.panel import LAGS, LEADS, Panel, dated
from engine.base.arrays import Flags, Floats
from engine.solver.outcomes import SPREAD_CAP


@dataclass(frozen=True, eq=False, kw_only=True)
class Accounts:
    """By the panel's [year, firm]. Ratios divide by that year's k, and are 0 where it is."""

    has_capital: Flags
    profit: Floats
    """Measured, so with noise."""
    forecast: Floats
    """Of next year's profit."""
    error: Floats
    """The one realised this year: measured profit less last year's forecast, over last year's k."""
    investment: Floats
    debt: Floats
    """b′/k."""
    spread: Floats
    """The issue spread, capped."""

    def with_capital(self, first: int = -LAGS, last: int = LEADS) -> Flags:
        """The sample's firm-years with k > 0 from t + `first` to t + `last`."""
        years = [dated(self.has_capital, shift) for shift in range(first, last + 1)]
        return np.logical_and.reduce(years)


def measure(panel: Panel, sigma_pi: float) -> Accounts:
    k, forecast, profit, investment = panel.read("capital", "forecast", "profit", "investment")
    per_capital = np.divide(1, k, out=np.zeros(k.shape), where=k > 0)
    forecast = forecast * per_capital
    profit = profit + sigma_pi * panel.noise
    error = np.zeros_like(profit)
    error[1:] = profit[1:] * per_capital[:-1] - forecast[:-1]
    return Accounts(
        has_capital=per_capital > 0,
        profit=profit * per_capital,
        forecast=forecast,
        error=error,
        investment=investment * per_capital,
        debt=panel["new_debt"] * per_capital,
        spread=np.minimum(panel["issue_spread"], SPREAD_CAP),
    )
