"""Productivity processes, and distributions for their next value (section 3.1)."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import ndtr

from engine.arrays import Floats


class Distribution(Protocol):
    """An array of distributions for log productivity. Those of `scipy.stats` will do."""

    def cdf(self, x: Floats, /) -> Floats: ...
    def pdf(self, x: Floats, /) -> Floats: ...
    def mean(self) -> Floats: ...


@dataclass(frozen=True)
class Normal:
    """As `scipy.stats.norm`, which is slow to import and to build."""

    loc: Floats
    scale: float

    def cdf(self, x: Floats) -> Floats:
        return ndtr((x - self.loc) / self.scale)

    def pdf(self, x: Floats) -> Floats:
        return np.exp(-(((x - self.loc) / self.scale) ** 2) / 2) / (self.scale * np.sqrt(2 * np.pi))

    def mean(self) -> Floats:
        return self.loc


def tauchen(nodes: Floats, law: Distribution) -> Floats:
    """Bin `law` on `nodes`, the end bins taking the tails (Tauchen 1986).

    The result has the shape of `law`, and one more axis for the nodes.
    """
    below = np.stack([law.cdf(edge) for edge in (nodes[1:] + nodes[:-1]) / 2], axis=-1)
    return np.diff(below, axis=-1, prepend=0, append=1)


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
        return tauchen(self.nodes, Normal(self.rho * self.nodes, self.sigma))

    @property
    def stationary(self) -> Floats:
        """The long-run probability of each node."""
        # Squaring reaches 2⁶⁰ years, and stays accurate when the chain barely moves.
        power = self.truth
        for _ in range(60):
            power = power @ power
            power /= power.sum(axis=1, keepdims=True)
        return power.mean(axis=0)
