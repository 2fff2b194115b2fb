"""Put a productivity process on nodes, and turn a forecast into a probability for each node.

The solvers work with a few levels of log productivity, the *nodes*. Each node stands for a *bin*,
which reaches halfway to its neighbours. The truth and every belief are binned in the same way.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats
from engine.model.distributions import Distribution, Narrowed, Normal, variance

# Sheppard's correction leaves at least this share of a variance, since it cannot mend a forecast
# that is narrower than the bins.
_LEAST_KEPT = 0.25
_NEVER = 1e-8  # a move this rare would only add states to follow


def tauchen(nodes: Floats, forecast: Distribution) -> Floats:
    """The probability that `forecast` puts on the bin of each node (Tauchen 1986).

    The two end bins take the tails. The result has the shape of `forecast`, and one more axis, for
    the nodes, along which it sums to one.
    """
    below = [forecast.cdf(edge) for edge in (nodes[1:] + nodes[:-1]) / 2]
    ends = np.zeros_like(forecast.mean()), np.ones_like(forecast.mean())
    return np.diff(np.stack(np.broadcast_arrays(ends[0], *below, ends[1]), axis=-1))


@dataclass(frozen=True)
class Process:
    """The true law of log productivity, x′ = ρx + σε′ with ε′ standard normal, and its nodes.

    There are `size` equally spaced nodes, within ±`width` long-run standard deviations of zero.
    """

    rho: float
    sigma: float
    size: int
    width: float
    keeps_variance: bool = False
    """Whether `binned` makes up for the variance that binning adds."""

    def with_law(self, rho: float, sigma: float) -> "Process":
        """A process with another persistence and volatility, on the nodes of this one."""
        spread = self.sigma / sigma * np.sqrt((1 - rho**2) / (1 - self.rho**2))
        return replace(self, rho=rho, sigma=sigma, width=float(self.width * spread))

    @property
    def nodes(self) -> Floats:
        """The levels of log productivity, from the lowest to the highest."""
        edge = self.width * self.sigma / np.sqrt(1 - self.rho**2)
        return edge * np.linspace(-1, 1, self.size)

    @property
    def step(self) -> float:
        """The distance between neighbouring nodes, in logs."""
        return float(self.nodes[1] - self.nodes[0])

    def binned(self, forecast: Distribution) -> Floats:
        """The probability of each node under `forecast`, on a new last axis.

        Bins of width h add h²/12 to a variance (Sheppard's correction), which makes a few nodes
        look like a riskier world. With `keeps_variance`, that much is taken off beforehand.
        """
        if not self.keeps_variance:
            return tauchen(self.nodes, forecast)
        kept = 1 - self.step**2 / 12 / variance(forecast, self.sigma)
        binned = tauchen(self.nodes, Narrowed(forecast, np.sqrt(np.maximum(kept, _LEAST_KEPT))))
        binned[binned < _NEVER] = 0
        return binned / binned.sum(axis=-1, keepdims=True)

    @property
    def news(self) -> Floats:
        """The news x − ρx₋₁ that each pair of nodes implies, in logs, by [previous, current]."""
        return self.nodes[None, :] - self.rho * self.nodes[:, None]

    @cached_property
    def truth(self) -> Floats:
        """The true transition probabilities, by [current, next]."""
        return self.binned(Normal(self.rho * self.nodes, self.sigma))

    @cached_property
    def stationary(self) -> Floats:
        """The long-run probability of each node."""
        # Squaring reaches 2⁶⁰ years, and stays accurate when the chain barely moves.
        power = self.truth
        for _ in range(60):
            power = power @ power
            power /= power.sum(axis=1, keepdims=True)
        return power.mean(axis=0)
