"""One quarter of the economy, in k = log(K/A) from its steady state and m = μ̂ − μ."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import hermite_e

from engine.base.arrays import Floats
from engine.companions.extrapolation.linear import Linear
from engine.companions.extrapolation.parameters import ExtrapolationParameters

SHOCKS, _WEIGHTS = hermite_e.hermegauss(5)
CHANCES = _WEIGHTS / _WEIGHTS.sum()


def power_mean(logs: Floats, weights: Floats, power: float) -> tuple[Floats, Floats]:
    """log (Σ weight · X^power)^(1/power) along the last axis, and its derivative in each log X.

    At a power of 0 it is the geometric mean: the logarithmic limit, for ψ = 1 and for γ = 1.
    """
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
    """This quarter's consumption and capital, at the state k and the investment rate x."""
    p, log_capital = linear.p, linear.steady.log_capital + k
    product = np.exp((p.alpha - 1) * log_capital)
    kept = 1 - p.delta + x - p.xi / 2 * x**2
    return Quarter(log_capital + np.log(product - x), 1 - p.xi * x, kept, product)


def advance(
    p: ExtrapolationParameters, k: Floats, m: Floats, kept: Floats, surprise: Floats
) -> tuple[Floats, Floats]:
    """Next quarter's state, when growth is μ + `surprise`. Investors expect a surprise of m."""
    return k + np.log(kept) - p.mu - surprise, p.rho * m + p.bias * surprise
