"""Responses to one shock of +σ to growth, in percent: the appendix's Figure 1.

The *perceived* path is what investors then expect; the *true* one is what happens on average, as
growth keeps falling short of it.
"""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats
from engine.companions.extrapolation.chebyshev import Global
from engine.companions.extrapolation.linear import Linear
from engine.companions.extrapolation.model import advance, quarter

QUARTERS = 80


@dataclass(frozen=True)
class Response:
    """The response to a shock to growth, in percent, by [quarter] from that of the shock."""

    productivity: Floats
    expected_growth: Floats
    """The growth of productivity that investors expect, μ̂."""
    consumption: Floats
    consumption_growth: Floats
    """From each quarter to the next."""


def _response(sigma: float, m: Floats, c: Floats, perceived: bool) -> Response:
    """From the paths of m and of log(C/A), which are one quarter longer."""
    level = sigma + perceived * np.append(0, np.cumsum(m[:-1]))
    paths = (level[:-1], m[:-1], (level + c)[:-1], np.diff(level + c))
    return Response(*(100 * path for path in paths))


def linear_response(linear: Linear, *, perceived: bool) -> Response:
    """The perceived or the true response in the log-linear solution."""
    transition, states = linear.transition(perceived=perceived), [linear.p.sigma * linear.impact]
    for _ in range(QUARTERS):
        states.append(transition @ states[-1])
    path = np.array(states)
    return _response(linear.p.sigma, path[:, 1], path @ linear.consumption, perceived)


def global_response(found: Global, *, perceived: bool) -> Response:
    """The perceived or the true response in the nonlinear solution.

    The response is the path from rest with one shock and no later ones, less the path with none.
    """
    p, k, m = found.linear.p, np.full(2, found.rest), np.zeros(2)
    surprise, path = np.array([p.sigma, 0]), []
    now = quarter(found.linear, k, found.rate_at(k, m))
    for _ in range(QUARTERS + 1):
        k, m = advance(p, k, m, now.kept, surprise)
        now, surprise = quarter(found.linear, k, found.rate_at(k, m)), perceived * m
        path.append((m[0], now.consumption[0] - now.consumption[1]))
    m, c = np.array(path).T
    return _response(p.sigma, m, c, perceived)
