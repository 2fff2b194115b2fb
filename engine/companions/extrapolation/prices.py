"""Asset prices, by each method. Investors price under their belief; histories follow the truth.

Equity is the unlevered claim to capital. Rates are percentages a year.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.companions.extrapolation.chebyshev import Global
from engine.companions.extrapolation.linear import Linear
from engine.companions.extrapolation.model import CHANCES, SHOCKS, advance, power_mean, quarter

HORIZON = 20
"""The longest horizon of a forecast of returns, and the longest bond, in quarters."""

_HISTORIES, _BURN_IN, _SEED = 2000, 80, 0


@dataclass(frozen=True)
class Prices:
    """Mean asset prices and their risks, in percent a year unless a field says otherwise."""

    risk_free: float
    premium: float
    """The log of the expected gross return on equity over the safe one, as investors see it."""
    true_premium: float
    return_sd: float
    """This and the next two are conditional on the state, and scaled to a year."""
    consumption_sd: float
    price_of_risk: float
    """The standard deviation of the log discount factor; not a percentage."""
    slope: Floats
    """The slope on log Q of the log excess return over the next 1 to `HORIZON` quarters."""
    r_squared: Floats


def linear_prices(linear: Linear) -> Prices:
    """Asset prices in the log-linear solution.

    An excess return is a constant plus `return_risk`·(σε − m), so optimism forecasts losses.
    """
    p, covariance, risk = linear.p, linear.covariance, linear.return_risk
    lasting = np.cumsum(p.rho ** np.arange(HORIZON))  # of m, over each horizon
    q_variance = linear.log_q @ covariance @ linear.log_q
    slope = -risk * lasting * (covariance[1] @ linear.log_q) / q_variance
    of_shocks = np.cumsum((1 - p.bias * np.append(0, lasting[:-1])) ** 2)
    variance = risk**2 * (covariance[1, 1] * lasting**2 + p.sigma**2 * of_shocks)
    return Prices(
        risk_free=400 * np.log(linear.steady.interest),
        premium=400 * linear.premium,
        true_premium=400 * linear.premium,
        return_sd=200 * abs(risk) * p.sigma,
        consumption_sd=200 * abs(linear.consumption_risk) * p.sigma,
        price_of_risk=2 * abs(linear.price_of_risk) * p.sigma,
        slope=slope,
        r_squared=slope**2 * q_variance / variance,
    )


class Outlook(NamedTuple):
    """Logs of next quarter's outcomes, by [state, shock]."""

    equity: Floats
    consumption_growth: Floats
    discount: Floats
    """M′, which means something only where the shocks are those that investors expect."""

    @property
    def risk_free(self) -> Floats:
        """The log of the gross safe return over the next quarter, by [state]."""
        return -log_mean(self.discount)

    @property
    def premium(self) -> Floats:
        """The log of the expected return on equity over the safe one, for a quarter, by [state].

        The premium is found as a covariance with M′, so that Euler errors cancel. Small risks would
        drown in them.
        """
        return log_mean(self.equity) - self.risk_free - self.euler_error

    @property
    def euler_error(self) -> Floats:
        """The error log Ê[M′R′] in the pricing of equity, by [state], which should be zero."""
        return log_mean(self.discount + self.equity)


def log_mean(logs: Floats) -> Floats:
    """The log of the expectation of exp(`logs`) over the shocks, which are the last axis."""
    return np.log(np.exp(logs) @ CHANCES)


def _sd(logs: Floats) -> float:
    return float(np.sqrt((logs - (logs @ CHANCES)[:, None]) ** 2 @ CHANCES).mean())


def _equity(found: Global, installed: Floats, k: Floats, x: Floats) -> Floats:
    """The log return, to next quarter's k and x from today's φ′."""
    then = quarter(found.linear, k, x)
    return np.log(
        installed * (found.linear.p.alpha * then.product + then.kept / then.installed - x)
    )


def outlook(found: Global, k: Floats, m: Floats, *, perceived: bool = True) -> Outlook:
    """Next quarter's outcomes from each state (k, m), under the perceived or the true shocks."""
    p, k, m = found.linear.p, k[:, None], m[:, None]
    now, surprise = quarter(found.linear, k, found.rate_at(k, m)), perceived * m + p.sigma * SHOCKS
    k_next, m_next = advance(p, k, m, now.kept, surprise)
    basis = found.box.basis(k_next, m_next)
    x, utility = basis @ found.rate, basis @ found.value + p.mu + surprise
    growth = quarter(found.linear, k_next, x).consumption - now.consumption + p.mu + surprise
    certain, _ = power_mean(utility, CHANCES, 1 - p.gamma)
    discount = (
        np.log(p.beta) - growth / p.psi + (1 / p.psi - p.gamma) * (utility - certain[:, None])
    )
    return Outlook(_equity(found, now.installed, k_next, x), growth, discount)


class Accuracy(NamedTuple):
    """How well the nonlinear solution holds in simulated histories."""

    euler_error: float
    """The mean of |log Ê[M′R′]| over the simulated states, which the solution never saw."""
    outside: float
    """The share of them that lie outside the polynomials' box."""


def global_prices(found: Global) -> tuple[Prices, Accuracy]:
    """Asset prices in the nonlinear solution, and its accuracy.

    Both are means over many histories, which are drawn in mirrored pairs.
    """
    linear, p, box = found.linear, found.linear.p, found.box
    half = np.random.default_rng(_SEED).standard_normal((2 + _BURN_IN + HORIZON, _HISTORIES // 2))
    shocks = np.hstack([half, -half])
    scales, axes = np.linalg.eigh(linear.covariance)
    k, m = axes * np.sqrt(np.maximum(scales, 0)) @ shocks[:2] + [[found.rest], [0]]
    for shock in shocks[2:-HORIZON]:
        k, m = advance(p, k, m, quarter(linear, k, found.rate_at(k, m)).kept, p.sigma * shock)
    perceived, true = outlook(found, k, m), outlook(found, k, m, perceived=False)
    slope, r_squared = _predictability(found, k, m, shocks[-HORIZON:])
    disappointment = log_mean(true.equity) - log_mean(perceived.equity)
    prices = Prices(
        risk_free=400 * perceived.risk_free.mean(),
        premium=400 * perceived.premium.mean(),
        true_premium=400 * (perceived.premium + disappointment).mean(),
        return_sd=200 * _sd(true.equity),
        consumption_sd=200 * _sd(true.consumption_growth),
        price_of_risk=2 * _sd(perceived.discount),
        slope=slope,
        r_squared=r_squared,
    )
    return prices, Accuracy(np.abs(perceived.euler_error).mean(), 1 - box.holds(k, m).mean())


def _predictability(found: Global, k: Floats, m: Floats, shocks: Floats) -> tuple[Floats, Floats]:
    """The slopes use each quarter's true expected return, which spares them most sampling error."""
    linear, box = found.linear, found.box
    safe = outlook(found, *box.nodes).risk_free
    excess = outlook(found, *box.nodes, perceived=False).equity @ CHANCES - safe
    polynomials = np.column_stack([found.rate, box.fit @ safe, box.fit @ excess])
    x, safe, excess = (box.basis(k, m) @ polynomials).T
    log_q, expected, realised = -np.log(quarter(linear, k, x).installed), [], []
    for shock in shocks:
        now, forgone = quarter(linear, k, x), safe
        expected.append(excess)
        k, m = advance(linear.p, k, m, now.kept, linear.p.sigma * shock)
        x, safe, excess = (box.basis(k, m) @ polynomials).T
        realised.append(_equity(found, now.installed, k, x) - forgone)
    slope = np.cumsum(expected, axis=0) @ (log_q - log_q.mean()) / log_q.size / log_q.var()
    return slope, slope**2 * log_q.var() / np.cumsum(realised, axis=0).var(axis=1)
