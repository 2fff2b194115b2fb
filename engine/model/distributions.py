"""Distributions for next year's log productivity. A forecast is one of these (section 3.1)."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import ndtr

from engine.base.arrays import Floats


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


@dataclass(frozen=True)
class Narrowed:
    """A distribution, pulled toward its mean until its sd is `factor` of what it was."""

    original: Distribution
    factor: Floats

    def cdf(self, x: Floats) -> Floats:
        return self.original.cdf(self.mean() + (x - self.mean()) / self.factor)

    def pdf(self, x: Floats) -> Floats:
        return self.original.pdf(self.mean() + (x - self.mean()) / self.factor) / self.factor

    def mean(self) -> Floats:
        return self.original.mean()


def variance(forecast: Distribution, scale: float) -> Floats:
    """By the trapezoid rule, for a forecast whose sd is within a few times of `scale`."""
    gaps = scale * np.linspace(-12, 12, 241)
    density = np.stack([forecast.pdf(forecast.mean() + gap) for gap in gaps], axis=-1)
    return density @ gaps**2 / density.sum(axis=-1)
