"""Productivity processes, and what agents believe about them (section 3.1)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from engine.arrays import Floats


def tauchen(nodes: Floats, mean: Floats, sd: float) -> Floats:
    """Bin Normal(mean, sd²) on `nodes`, the end bins taking the tails (Tauchen 1986).

    The result has the shape of `mean`, and one more axis for the nodes.
    """
    edges = np.concatenate([[-np.inf], (nodes[1:] + nodes[:-1]) / 2, [np.inf]])
    return np.diff(ndtr((edges - mean[..., None]) / sd), axis=-1)


@dataclass(frozen=True)
class Process:
    """x′ = ρx + σε, on `size` equally spaced nodes within ±`width` unconditional sd."""

    rho: float
    sigma: float
    size: int
    width: float

    @property
    def nodes(self) -> Floats:
        reach = self.width * self.sigma / np.sqrt(1 - self.rho**2)
        return reach * np.linspace(-1, 1, self.size)

    @property
    def news(self) -> Floats:
        """ε = x − ρx₋₁, by [previous, current]."""
        return self.nodes[None, :] - self.rho * self.nodes[:, None]

    @property
    def truth(self) -> Floats:
        """The true transition probabilities, by [current, next]."""
        return tauchen(self.nodes, self.rho * self.nodes, self.sigma)

    @property
    def stationary(self) -> Floats:
        """The long-run probability of each node."""
        # Squaring reaches 2⁶⁰ years, and stays accurate when the chain barely moves.
        power = self.truth
        for _ in range(60):
            power = power @ power
            power /= power.sum(axis=1, keepdims=True)
        return power.mean(axis=0)

    def diagnostic(self, theta: float) -> Floats:
        """x′ ~ Normal(ρ(x + θε), σ²), by [previous, current, next]. Equation (4)."""
        return tauchen(self.nodes, self.rho * (self.nodes + theta * self.news), self.sigma)
