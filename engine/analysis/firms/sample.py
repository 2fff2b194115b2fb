"""Covariances and regressions in a panel, with fixed effects and errors clustered by firm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Flags, Floats

CONSTANT = 1e-9
"""A series whose sd is below this varies only by rounding."""

WEAK = 10.0
"""The usual rule of thumb for a first stage's F, which is t². Every slope is held to it."""

_COLLINEAR = 1e-6


@dataclass(frozen=True)
class Estimate:
    """A regression coefficient and its standard error. Both are NaN if it cannot be estimated."""

    coefficient: float = math.nan
    standard_error: float = math.nan

    @property
    def t(self) -> float:
        """The t statistic, or NaN if the standard error is zero."""
        return self.coefficient / self.standard_error if self.standard_error else math.nan

    @property
    def is_clear(self) -> bool:
        """Whether t² reaches `WEAK`, so that the slope is clearly not zero."""
        return self.t**2 >= WEAK


@dataclass(frozen=True, eq=False)
class Sample:
    """A panel's series, net of fixed effects, reduced to what covariances and regressions need.

    `products` sums each firm's cross-products over its years, by [firm, series, series]. `names`
    labels the series, and `size` counts the firm-years.
    """

    names: list[str]
    products: Floats
    size: int

    @classmethod
    def of(cls, series: Mapping[str, Floats], keep: Flags, *, firm_effects: bool) -> "Sample":
        """The sample of the firm-years that `keep` marks. All arrays are by [year, firm].

        With `firm_effects`, each firm's mean is removed first. Each year's mean is always removed.
        """
        weight = keep.astype(float)
        per_firm, per_year = (np.maximum(weight.sum(axis), 1) for axis in (0, 1))
        net = np.empty((len(series), *keep.shape))
        for out, values in zip(net, series.values(), strict=True):
            out[:] = values
            if firm_effects:
                out -= np.einsum("tf,tf->f", out, weight) / per_firm
            out -= (np.einsum("tf,tf->t", out, weight) / per_year)[:, None]
            out *= weight
        products = np.empty((keep.shape[1], len(series), len(series)))
        for a, b in zip(*np.triu_indices(len(series)), strict=True):
            products[:, a, b] = products[:, b, a] = np.einsum("tf,tf->f", net[a], net[b])
        return cls(list(series), products, int(keep.sum()))

    def by_firm(self, a: str, b: str) -> Floats:
        """Each firm's sum over its years of the product of the series `a` and `b`, by [firm]."""
        return self.products[:, self.names.index(a), self.names.index(b)]

    def covariance(self, a: str, b: str) -> float:
        """The covariance of two series over all firm-years, or NaN if there are none."""
        return float(self.by_firm(a, b).sum()) / self.size if self.size else math.nan

    def varies(self, name: str) -> bool:
        """Whether a series, net of the fixed effects, moves by more than rounding error."""
        return self.covariance(name, name) > CONSTANT**2

    @cached_property
    def _rows(self) -> dict[str, Floats]:
        """A few rows for each firm, with the same cross-products as all its years.

        Coefficients and clustered errors depend on the data through nothing else.
        """
        scale = np.sqrt(np.einsum("faa->a", self.products)) + CONSTANT
        roots, vectors = np.linalg.eigh(self.products / np.outer(scale, scale))
        rows = vectors * np.sqrt(np.maximum(roots, 0))[:, None] * scale[:, None]
        return {name: rows[:, column].ravel() for column, name in enumerate(self.names)}

    def regress(
        self, y: str, x: str, controls: Sequence[str] = (), instrument: str = ""
    ) -> Estimate:
        """The slope of the series `y` on `x`, with its standard error clustered by firm.

        The method is least squares, in two stages if there is an `instrument`.
        """
        from statsmodels.regression.linear_model import OLS

        instrument = instrument or x
        if not all(map(self.varies, (y, x, instrument))):
            return Estimate()
        rows = self._rows
        others = [rows[name] for name in controls if self.varies(name)]
        outcome, fitted = rows[y], np.column_stack([rows[x], *others])
        if instrument != x:
            actual, instruments = fitted, np.column_stack([rows[instrument], *others])
            fitted = instruments @ np.linalg.lstsq(instruments, actual)[0]
            # The residuals that count are those at the actual x. This outcome has them, and
            # the same coefficients.
            outcome = outcome - (actual - fitted) @ np.linalg.lstsq(fitted, outcome)[0]
        if _collinear(fitted):
            return Estimate()
        firms = np.arange(len(self.products)).repeat(len(self.names))
        clustered = {"groups": firms, "use_correction": False}
        fit = OLS(outcome, fitted, hasconst=False).fit(cov_type="cluster", cov_kwds=clustered)
        return Estimate(float(fit.params[0]), math.sqrt(max(fit.cov_params()[0, 0], 0)))


def _collinear(columns: Floats) -> bool:
    lengths = np.linalg.norm(columns, axis=0)
    return not lengths.all() or np.linalg.cond(columns / lengths) > 1 / _COLLINEAR
