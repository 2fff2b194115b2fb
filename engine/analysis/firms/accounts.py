"""What an econometrician sees of simulated firms (appendix B.1)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.analysis.firms.panel import LAGS, LEADS, Panel, dated
from engine.base.arrays import Flags, Floats
from engine.solver.outcomes import SPREAD_CAP


@dataclass(frozen=True, eq=False, kw_only=True)
class Accounts:
    """Firms' accounts as ratios to capital, each by the panel's [year, firm].

    A ratio divides by that year's k unless it says otherwise, and is 0 where that k is 0.
    """

    has_capital: Flags
    profit: Floats
    """Measured profit over k, which includes the noise of measurement."""
    forecast: Floats
    """The firm's forecast of next year's profit, over k."""
    error: Floats
    """The forecast error: measured profit less last year's forecast of it, over last year's k."""
    investment: Floats
    debt: Floats
    """New debt over capital, b′/k."""
    spread: Floats
    """The spread on the firm's new loan, as a fraction, up to `SPREAD_CAP`."""

    def with_capital(self, first: int = -LAGS, last: int = LEADS) -> Flags:
        """Whether a firm has capital in every year from t + `first` to t + `last`.

        The result is by [year t of the sample, firm].
        """
        years = [dated(self.has_capital, shift) for shift in range(first, last + 1)]
        return np.logical_and.reduce(years)


_COLUMNS = (
    *("capital", "debt", "output", "investment", "new_capital", "new_debt", "dividend"),
    *("profit", "forecast", "issue_spread", "rollover_spread"),
)


def by_firm_and_year(panel: Panel, sigma_pi: float) -> dict[str, NDArray[Any]]:
    """The sample as columns, in levels, with one firm's years after another's."""
    model, found = panel.economy.model, dict(zip(_COLUMNS, panel.read(*_COLUMNS), strict=True))
    year, firm = np.meshgrid(*map(np.arange, panel.cells.shape), indexing="ij")
    columns: dict[str, NDArray[Any]] = {
        "firm": firm,
        "year": year - LAGS,
        "log_a": panel.of(model.macro.nodes[:, None, None]),
        "log_z": panel.of(model.micro.nodes),
        "default": panel.defaults,
        **found,
        "measured_profit": found["profit"] + sigma_pi * panel.noise,
    }
    return {name: dated(column).T.ravel() for name, column in columns.items()}


def measure(panel: Panel, sigma_pi: float) -> Accounts:
    """The accounts of `panel`, with noise of standard deviation `sigma_pi` added to profit."""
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
