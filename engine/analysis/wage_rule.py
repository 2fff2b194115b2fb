"""What a wage rule leads firms to expect (Figure 6), and how well it predicts (Figure A1)."""

import math
from dataclasses import dataclass

import numpy as np

from engine.analysis.history import SEED, YEARS, macro_path, totals, varies
from engine.analysis.labour_market import Market
from engine.base.arrays import Floats, Integers

LAGS = (0, 1, 2, 3)

_WIDEST_MOVE = 3  # in sd of the shock


@dataclass(frozen=True)
class WageGrowth:
    """Mean log changes in percent: TFP's this year, and the wage's next year."""

    tfp_growth: Floats
    expected: Floats
    """As firms believe."""
    actual: Floats


def wage_growth(market: Market) -> WageGrowth:
    """Long-run means over the years in which TFP moves by a given number of nodes."""
    model, log_wage = market.economy.model, np.log(market.rule)
    size, step = model.macro.size, model.macro.nodes[1] - model.macro.nodes[0]
    widest = int(np.clip(_WIDEST_MOVE * model.macro.sigma / step, 1, size - 1))
    moves = np.arange(-widest, widest + 1)

    def by_move(belief: Floats) -> Floats:
        growth = np.sum(belief * log_wage, axis=-1) - log_wage
        weighted = [
            np.trace(market.probability * growth, n) / np.trace(market.probability, n)
            for n in moves
        ]
        return 100 * np.array(weighted)

    return WageGrowth(100 * step * moves, by_move(model.firm.macro), by_move(model.macro.truth))


@dataclass(frozen=True)
class WageHistory:
    """Simulated years. `path` holds the nodes of TFP, and starts `max(LAGS)` years earlier."""

    path: Integers
    clearing: Floats
    rule: Floats

    @property
    def error(self) -> Floats:
        """The log of each year's clearing wage over the rule's."""
        return np.log(self.clearing / self.rule)

    def r_squared(self, lags: int) -> float:
        """Of log wages on a dummy for each history (A₋lags, …, A). NaN if the wage never moves."""
        log_wage = np.log(self.clearing)
        if not varies(log_wage):
            return math.nan
        histories = np.lib.stride_tricks.sliding_window_view(self.path, lags + 1)[-log_wage.size :]
        codes = histories @ (self.path.max() + 1) ** np.arange(lags + 1)
        means = np.bincount(codes, log_wage)[codes] / np.bincount(codes)[codes]
        return float(1 - np.var(log_wage - means) / log_wage.var())


def wage_history(market: Market, years: int = YEARS) -> WageHistory:
    """Clear the market in each year of one history. Firms invest and default by the rule."""
    path = macro_path(market.economy, years, SEED)
    demand = totals(market.economy, path, [market.firm_demand])[0, -years:]
    rule = market.rule[path[:-1], path[1:]][-years:]
    return WageHistory(path[-years - max(LAGS) :], market.clearing_wage(demand), rule)
