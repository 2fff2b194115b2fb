"""The yield curve of real bonds, from the recursion P(n) = Ê[M′P′(n − 1)] for their prices.

A curve holds the yield at rest less the one-quarter rate, in percent a year, by [term in quarters].
"""

import numpy as np

from engine.base.arrays import Floats
from engine.companions.extrapolation.chebyshev import Global
from engine.companions.extrapolation.linear import Linear
from engine.companions.extrapolation.model import SHOCKS, advance, quarter
from engine.companions.extrapolation.prices import HORIZON, log_mean, outlook


def _term_spreads(log_prices: list[float]) -> Floats:
    yields = -400 * np.array(log_prices) / np.arange(1, HORIZON + 1)
    return yields - yields[0]


def linear_curve(linear: Linear) -> Floats:
    """The yield curve of the log-linear solution, in which log prices are linear in (k, m).

    The steady rate is common to all terms, and drops out.
    """
    p, loading, log_prices = linear.p, np.zeros(2), [0.0]
    for _ in range(HORIZON):
        risk = float(loading @ linear.impact)
        log_prices.append(log_prices[-1] + p.sigma**2 * risk * (risk / 2 - linear.price_of_risk))
        loading = loading @ linear.transition(perceived=True) - linear.expected_growth / p.psi
    return _term_spreads(log_prices[1:])


def global_curve(found: Global) -> Floats:
    """The yield curve of the nonlinear solution."""
    p, box, (k, m) = found.linear.p, found.box, found.box.nodes
    kept = quarter(found.linear, k, found.rate_at(k, m)).kept[:, None]
    ahead = box.basis(*advance(p, k[:, None], m[:, None], kept, m[:, None] + p.sigma * SHOCKS))
    discount, rest = outlook(found, k, m).discount, box.basis(np.array([found.rest]), np.zeros(1))
    coefficients, log_prices = np.zeros(k.size), []
    with np.errstate(all="ignore"):
        for _ in range(HORIZON):
            coefficients = box.fit @ log_mean(discount + ahead @ coefficients)
            log_prices.append(float(rest[0] @ coefficients))
        return _term_spreads(log_prices)
