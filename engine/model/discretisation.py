"""Put a productivity process on nodes, and turn a forecast into a probability for each node."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats
from engine.model.distributions import Distribution, Narrowed, Normal, variance

_LEAST_KEPT = 0.25  # of a variance; a forecast that is narrower than the bins cannot be mended
_NEVER = 1e-8  # a move this rare would only add states to follow


def tauchen(nodes: Floats, forecast: Distribution) -> Floats:
    """Bin `forecast` on `nodes`, the end bins taking the tails (Tauchen 1986).

    The result has the shape of `forecast`, and one more axis for the nodes.
    """
    below = [forecast.cdf(edge) for edge in (nodes[1:] + nodes[:-1]) / 2]
    ends = np.zeros_like(forecast.mean()), np.ones_like(forecast.mean())
    return np.diff(np.stack(np.broadcast_arrays(ends[0], *below, ends[1]), axis=-1))


@dataclass(frozen=True)
class Process:
    """x′ = ρx + σε, on `size` equally spaced nodes within ±`width` unconditional sd."""

    rho: float
    sigma: float
    size: int
    width: float
    keeps_variance: bool = False
    """Whether `binned` makes up for the variance that binning adds."""

    @property
    def nodes(self) -> Floats:
        reach = self.width * self.sigma / np.sqrt(1 - self.rho**2)
        return reach * np.linspace(-1, 1, self.size)

    @property
    def step(self) -> float:
        return float(self.nodes[1] - self.nodes[0])

    def binned(self, forecast: Distribution) -> Floats:
        """The probability of each node under `forecast`.

        Bins of width h add h²/12 to a variance (Sheppard's correction), which makes a few nodes
        look like a riskier world. `keeps_variance` takes that much off beforehand.
        """
        if not self.keeps_variance:
            return tauchen(self.nodes, forecast)
        kept = 1 - self.step**2 / 12 / variance(forecast, self.sigma)
        binned = tauchen(self.nodes, Narrowed(forecast, np.sqrt(np.maximum(kept, _LEAST_KEPT))))
        binned[binned < _NEVER] = 0
        return binned / binned.sum(axis=-1, keepdims=True)

    @property
    def news(self) -> Floats:
        """ε = x − ρx₋₁, by [previous, current]."""
        return self.nodes[None, :] - self.rho * self.nodes[:, None]

    @cached_property
    def truth(self) -> Floats:
        """The true transition probabilities, by [current, next]."""
        return self.binned(Normal(self.rho * self.nodes, self.sigma))

    @property
    def stationary(self) -> Floats:
        """The long-run probability of each node."""
        # Squaring reaches 2⁶⁰ years, and stays accurate when the chain barely moves.
        power = self.truth
        for _ in range(60):
            power = power @ power
            power /= power.sum(axis=1, keepdims=True)
        return power.mean(axis=0)
