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
    """Next year's wage growth against this year's productivity growth, each in log percent."""

    tfp_growth: Floats
    expected: Floats
    """The growth of the wage that firms expect."""
    actual: Floats
    """The growth of the wage under the true probabilities."""


def wage_growth(market: Market) -> WageGrowth:
    """Mean wage growth, expected and true, after A has moved by each whole number of nodes.

    The means are over the long run. The moves reach about three standard deviations of a shock each
    way, and at least one node.
    """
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
    """The wage that clears the market and the wage of the rule, each by simulated [year].

    `path` holds the nodes of A, and starts `max(LAGS)` years earlier than the wages.
    """

    path: Integers
    clearing: Floats
    rule: Floats

    @property
    def error(self) -> Floats:
        """The log of each year's clearing wage over the rule's."""
        return np.log(self.clearing / self.rule)

    def r_squared(self, lags: int) -> float:
        """The share of the variance of log clearing wages that A and `lags` of its lags explain.

        The regression has a dummy for each such history of nodes. NaN if the wage never moves.
        """
        log_wage = np.log(self.clearing)
        if not varies(log_wage):
            return math.nan
        histories = np.lib.stride_tricks.sliding_window_view(self.path, lags + 1)[-log_wage.size :]
        codes = histories @ (self.path.max() + 1) ** np.arange(lags + 1)
        means = np.bincount(codes, log_wage)[codes] / np.bincount(codes)[codes]
        return float(1 - np.var(log_wage - means) / log_wage.var())


def wage_history(market: Market, years: int = YEARS) -> WageHistory:
    """The wages of one simulated history, in which firms invest and default by the rule."""
    path = macro_path(market.economy, years, SEED)
    demand = totals(market.economy, path, [market.firm_demand])[0, -years:]
    rule = market.rule[path[:-1], path[1:]][-years:]
    return WageHistory(path[-years - max(LAGS) :], market.clearing_wage(demand), rule)
