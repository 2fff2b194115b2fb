"""Probability distributions for next year's log productivity (section 3.1).

A rule of belief in `rules.py` returns one of these as its forecast, and `discretisation.py` bins
it. One object holds a whole array of distributions, with one for each state of the forecaster.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import ndtr

from engine.base.arrays import Floats


class Distribution(Protocol):
    """An array of distributions for log productivity. Those of `scipy.stats` will do."""

    def cdf(self, x: Floats, /) -> Floats:
        """The probability of a value no greater than `x`, under each distribution."""

    def pdf(self, x: Floats, /) -> Floats:
        """The density of each distribution at `x`."""

    def mean(self) -> Floats:
        """The mean of each distribution."""


@dataclass(frozen=True)
class Normal:
    """Normal distributions with the means `loc` and the standard deviation `scale`.

    This class stands in for `scipy.stats.norm`, which is slow to import and to build.
    """

    loc: Floats
    scale: float

    def cdf(self, x: Floats) -> Floats:
        """The probability of a value no greater than `x`, which broadcasts against `loc`."""
        return ndtr((x - self.loc) / self.scale)

    def pdf(self, x: Floats) -> Floats:
        """The density at `x`, which broadcasts against `loc`."""
        return np.exp(-(((x - self.loc) / self.scale) ** 2) / 2) / (self.scale * np.sqrt(2 * np.pi))

    def mean(self) -> Floats:
        """The mean of each distribution."""
        return self.loc


@dataclass(frozen=True)
class Narrowed:
    """A distribution pulled toward its mean, so that its standard deviation shrinks by `factor`."""

    original: Distribution
    factor: Floats

    def cdf(self, x: Floats) -> Floats:
        """The probability of a value no greater than `x`, after narrowing."""
        return self.original.cdf(self.mean() + (x - self.mean()) / self.factor)

    def pdf(self, x: Floats) -> Floats:
        """The density at `x`, after narrowing."""
        return self.original.pdf(self.mean() + (x - self.mean()) / self.factor) / self.factor

    def mean(self) -> Floats:
        """The mean of the original distribution, which narrowing leaves alone."""
        return self.original.mean()


def variance(forecast: Distribution, scale: float) -> Floats:
    """The variance of each distribution in `forecast`.

    For any but a `Normal`, it is found by the trapezoid rule. The integral covers 12 times `scale`
    on each side of the mean, so the forecast's standard deviation must be within a few times of
    `scale`.
    """
    if isinstance(forecast, Normal):
        return np.full(np.shape(forecast.loc), forecast.scale**2)
    gaps = scale * np.linspace(-12, 12, 241)
    density = np.stack([forecast.pdf(forecast.mean() + gap) for gap in gaps], axis=-1)
    return density @ gaps**2 / density.sum(axis=-1)
