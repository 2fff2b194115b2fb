"""Value iteration on v = log(V/A): the appendix's (1) to (4).

Each round chooses the investment rate x, and then values it by a Newton step (Howard's method).
Plain iteration would take thousands of rounds, since β is so near 1.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.companions.extrapolation.grid import Grid
from engine.companions.extrapolation.linear import Linear
from engine.companions.extrapolation.model import CHANCES, SHOCKS, advance, power_mean, quarter

TOLERANCE, _ROUNDING, _MOST_ROUNDS = 1e-6, 1e-11, 30
_NEAR, _MOST_STEPS, _LONGEST_STEP, _LOWEST_RATE = 0.01, 6, 0.02, -0.2  # in choosing x
_FIRST_IMPATIENCE = 0.2
"""A further discount, which shortens the first rounds' steps and soon fades."""


def _guess(linear: Linear, k: Floats) -> Floats:
    """The log-linear v at m = 0. Its slope in m can be far too steep to start from."""
    p, steady, power = linear.p, linear.steady, 1 - 1 / linear.p.psi
    odds = p.beta / (1 - p.beta)  # without risk, log V/C is odds·μ at ψ = 1
    utility = -np.log1p(-odds * np.expm1(power * p.mu)) / power if power else odds * p.mu
    level = utility + steady.log_capital + np.log(steady.product / p.alpha - steady.rate)
    return level + k * (linear.consumption + linear.utility)[0]


class Choice(NamedTuple):
    """The right-hand side of the appendix's (1), at each node."""

    value: Floats
    weights: Floats
    """Its derivative in next quarter's v at each node."""
    rate: Floats
    gap: float
    """What is left of the first-order condition."""


def _choose(linear: Linear, grid: Grid, value: Floats, x: Floats) -> Choice:
    """Newton's method, from the rates x."""
    p, (k, m) = linear.p, (state[:, None] for state in grid.nodes)
    patience, power = np.array([1 - p.beta, p.beta]), 1 - 1 / p.psi
    surprise = m + p.sigma * SHOCKS
    in_m = grid.m.basis(advance(p, k, m, np.ones(1), surprise)[1])[0]  # m′ ignores investment
    by_k = in_m @ value.reshape(grid.k.nodes.size, -1).T
    for _ in range(_MOST_STEPS):
        now = quarter(linear, k[:, 0], x)
        in_k = grid.k.basis(advance(p, k, m, now.kept[:, None], surprise)[0])
        v, v_k, v_kk = np.einsum("dnsi,nsi->dns", in_k, by_k)
        ahead, chances = power_mean(v + p.mu + surprise, CHANCES, 1 - p.gamma)
        best, shares = power_mean(np.stack([now.consumption, ahead], axis=-1), patience, power)

        # The first-order condition: the log of a unit of investment's benefit over its cost.
        v_k, v_kk = np.maximum((chances * v_k).sum(-1), TOLERANCE), (chances * v_kk).sum(-1)
        growth, cost = now.installed / now.kept, 1 / (now.product - x)
        gap = np.log(shares[:, 1] * v_k * growth / (shares[:, 0] * cost))
        curvature = np.maximum(1 - v_kk / v_k - power * v_k, 0)
        step = gap / (p.xi / now.installed + cost / p.psi + growth * curvature)
        room = np.minimum(np.minimum(1 / p.xi, now.product) - x, 2 * _LONGEST_STEP) / 2
        x = np.maximum(x + np.clip(step, -_LONGEST_STEP, room), _LOWEST_RATE)
        if np.abs(gap).max() < _NEAR:
            break
    weights = (in_k[0] * (shares[:, 1:] * chances)[..., None]).transpose(0, 2, 1) @ in_m
    return Choice(best, weights.reshape(x.size, -1), x, float(np.abs(gap).max()))


@np.errstate(all="ignore")
def iterate(linear: Linear, grid: Grid) -> tuple[Floats, Floats, float]:
    """The value v and the investment rate x at each node, and the largest error that is left."""
    k, _ = grid.nodes
    v, x = _guess(linear, k), np.minimum(linear.steady.rate, quarter(linear, k, 0 * k).product / 2)
    before, residual, rounds = np.inf, np.inf, 0
    # Within the tolerance, go on for as long as rounding allows. NaN ends it too.
    while (residual >= TOLERANCE or _ROUNDING < residual < before / 2) and rounds < _MOST_ROUNDS:
        best, weights, x, gap = _choose(linear, grid, v, x)
        before, residual = residual, float(np.abs(best - v).max(initial=gap))
        damped = (1 + _FIRST_IMPATIENCE / 4**rounds) * np.eye(k.size)
        v, rounds = v + np.linalg.solve(damped - weights, best - v), rounds + 1
    return v, x, residual
