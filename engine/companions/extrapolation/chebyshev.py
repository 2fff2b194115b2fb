"""Value iteration on v = log(V/A), as a Chebyshev polynomial in (k, m): appendix, section 1.

Each round improves the investment rate x, and then values it by a Newton step (Howard's method).
Plain iteration would take thousands of rounds, since β is so near 1.
"""

import contextlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, hermite_e

from engine.base.arrays import Floats
from engine.companions.extrapolation.linear import Linear
from engine.companions.extrapolation.parameters import ExtrapolationParameters

SHOCKS, _WEIGHTS = hermite_e.hermegauss(5)
CHANCES = _WEIGHTS / _WEIGHTS.sum()

REACH = 4.0
"""The polynomials' box, in true standard deviations of each state. The appendix gives none."""

_LEAST_REACH = (0.05, 0.001)  # below which rounding swamps the derivatives

SCALES = (0.02, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1.0)

_TOLERANCE, _ROUNDING, _MOST_ROUNDS = 1e-6, 1e-11, 25


@dataclass(frozen=True, eq=False)
class Box:
    """Products of Chebyshev polynomials, around (`centre`, 0)."""

    order: int
    centre: float
    reach: Floats

    @cached_property
    def nodes(self) -> tuple[Floats, Floats]:
        k, m = np.meshgrid(*[chebyshev.chebpts1(self.order + 1)] * 2, indexing="ij")
        return self.centre + self.reach[0] * k.ravel(), self.reach[1] * m.ravel()

    def basis(self, k: Floats, m: Floats) -> Floats:
        k, m = np.broadcast_arrays((k - self.centre) / self.reach[0], m / self.reach[1])
        return np.asarray(chebyshev.chebvander2d(k, m, [self.order] * 2), float)

    @cached_property
    def fit(self) -> Floats:
        """The matrix from values at the nodes to coefficients."""
        return np.asarray(np.linalg.inv(self.basis(*self.nodes)), float)

    @cached_property
    def slope(self) -> Floats:
        """The matrix from coefficients to those of the derivative in k."""
        one = np.eye(self.order + 1)
        return np.kron(np.vstack([chebyshev.chebder(one), 0 * one[0]]), one) / self.reach[0]

    def holds(self, k: Floats, m: Floats) -> Floats:
        return (np.abs(k - self.centre) <= self.reach[0]) & (np.abs(m) <= self.reach[1])


def power_mean(logs: Floats, weights: Floats, power: float) -> tuple[Floats, Floats]:
    """log (Σ weight · X^power)^(1/power) along the last axis, and its derivative in each log X."""
    middle = logs @ weights
    spread = np.expm1(power * (logs - middle[..., None]))
    mean = spread @ weights
    tilted = weights * (1 + spread) / (1 + mean[..., None])
    return middle + (np.log1p(mean) / power if power else 0), tilted


class Quarter(NamedTuple):
    """What follows from investing at the rate x."""

    consumption: Floats
    """log(C/A)."""
    installed: Floats
    """φ′(x) = 1/Q."""
    kept: Floats
    """K′/K = 1 − δ + φ(x)."""
    product: Floats
    """Y/K."""


def quarter(linear: Linear, k: Floats, x: Floats) -> Quarter:
    p, log_capital = linear.p, linear.steady.log_capital + k
    product = np.exp((p.alpha - 1) * log_capital)
    kept = 1 - p.delta + x - p.xi / 2 * x**2
    return Quarter(log_capital + np.log(product - x), 1 - p.xi * x, kept, product)


def advance(
    p: ExtrapolationParameters, k: Floats, m: Floats, kept: Floats, surprise: Floats
) -> tuple[Floats, Floats]:
    """Next quarter's state, when growth is μ + `surprise`. Investors expect a surprise of m."""
    return k + np.log(kept) - p.mu - surprise, p.rho * m + p.bias * surprise


@dataclass(frozen=True, eq=False)
class Global:
    """`value` and `rate` hold the coefficients of v and of x."""

    linear: Linear
    box: Box
    value: Floats
    rate: Floats
    rounds: int
    residual: float

    @property
    def converged(self) -> bool:
        return self.residual < _TOLERANCE

    def rate_at(self, k: Floats, m: Floats) -> Floats:
        return self.box.basis(k, m) @ self.rate

    @cached_property
    def rest(self) -> float:
        """The k at which the economy stays while growth is μ; the box's edge if it lies beyond."""
        k = self.box.centre + self.box.reach[0] * np.linspace(-1, 1, 801)
        kept = quarter(self.linear, k, self.rate_at(k, 0 * k)).kept
        return float(np.interp(0, np.maximum.accumulate(self.linear.p.mu - np.log(kept)), k))


def _iterate(linear: Linear, box: Box, v: Floats, x: Floats) -> Global:
    """From guesses of v and x at the nodes."""
    p, (k, m) = linear.p, box.nodes
    patience, power = np.array([1 - p.beta, p.beta]), 1 - 1 / p.psi
    surprise = m[:, None] + p.sigma * SHOCKS
    most = np.minimum(1 / p.xi, quarter(linear, k, 0 * k).product)
    x, residual, rounds = np.minimum(x, 0.9 * most), np.inf, 0
    before = np.inf
    # Within the tolerance, go on for as long as rounding allows. NaN ends it too.
    while (residual >= _TOLERANCE or _ROUNDING < residual < before / 2) and rounds < _MOST_ROUNDS:
        now, value = quarter(linear, k, x), box.fit @ v
        basis = box.basis(*advance(p, k[:, None], m[:, None], now.kept[:, None], surprise))
        ahead, probabilities = power_mean(basis @ value + p.mu + surprise, CHANCES, 1 - p.gamma)
        best, shares = power_mean(np.stack([now.consumption, ahead], axis=-1), patience, power)
        expected = np.einsum("ns,nsc->nc", probabilities, basis)

        # The first-order condition: the log of a unit of investment's benefit over its cost.
        v_k, v_kk = expected @ box.slope @ value, expected @ box.slope @ box.slope @ value
        growth, cost = now.installed / now.kept, 1 / (now.product - x)
        gap = np.log(shares[:, 1] * v_k * growth / (shares[:, 0] * cost))
        falls = p.xi / now.installed + cost / p.psi + growth * (1 - v_kk / v_k - power * v_k)
        x = x + np.minimum(gap / falls, (most - x) / 2)

        before, residual, rounds = residual, float(np.abs([best - v, gap]).max()), rounds + 1
        v = v + np.linalg.solve(np.eye(k.size) - shares[:, 1:] * expected @ box.fit, best - v)
    return Global(linear, box, box.fit @ v, box.fit @ x, rounds, residual)


def _box(linear: Linear, centre: float) -> Box:
    reach = REACH * np.sqrt(np.diag(linear.covariance))
    return Box(linear.p.order, centre, np.maximum(reach, _LEAST_REACH))


def _from_linear(linear: Linear) -> Global:
    p, steady, box = linear.p, linear.steady, _box(linear, 0.0)
    states, power = np.stack(box.nodes, axis=-1), 1 - 1 / p.psi
    odds = p.beta / (1 - p.beta)  # without risk, log V/C is odds·μ at ψ = 1
    utility = -np.log1p(-odds * np.expm1(power * p.mu)) / power if power else odds * p.mu
    level = utility + steady.log_capital + np.log(steady.product / p.alpha - steady.rate)
    v = level + states @ (linear.consumption + linear.utility)
    return _iterate(linear, box, v, steady.rate * (1 + states @ linear.investment_rate))


def _from(near: Global, linear: Linear) -> Global:
    box = _box(linear, near.rest)
    basis = near.box.basis(*box.nodes)
    return _iterate(linear, box, basis @ near.value, basis @ near.rate)


def solve_global(linear: Linear) -> dict[float, Global]:
    """The solutions as σ rises through `SCALES`; those that converge.

    Starting at full risk can end at a spurious polynomial, so each starts from the one before,
    with its box centred where that one rests.
    """
    found: dict[float, Global] = {}
    near = None
    with np.errstate(all="ignore"):
        for scale in SCALES:
            scaled = replace(linear, p=linear.p.with_risk(scale))
            with contextlib.suppress(np.linalg.LinAlgError):
                attempt = _from(near, scaled) if near else _from_linear(scaled)
                if attempt.converged:
                    near = found[scale] = attempt
    return found
