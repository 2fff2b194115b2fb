"""The nonlinear solution where the economy spends its time, as the appendix's polynomials."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev

from engine.base.arrays import Floats
from engine.companions.extrapolation.grid import Grid
from engine.companions.extrapolation.iteration import TOLERANCE, iterate
from engine.companions.extrapolation.linear import Linear
from engine.companions.extrapolation.model import quarter


@dataclass(frozen=True, eq=False)
class Box:
    """Products of Chebyshev polynomials, around (`centre`, 0)."""

    order: int
    centre: float
    half_width: Floats

    @cached_property
    def nodes(self) -> tuple[Floats, Floats]:
        """The k and the m of each Chebyshev node, as two flat arrays."""
        k, m = np.meshgrid(*[chebyshev.chebpts1(self.order + 1)] * 2, indexing="ij")
        return self.centre + self.half_width[0] * k.ravel(), self.half_width[1] * m.ravel()

    def basis(self, k: Floats, m: Floats) -> Floats:
        """The value of each polynomial at the states (k, m), on a new last axis."""
        k, m = np.broadcast_arrays((k - self.centre) / self.half_width[0], m / self.half_width[1])
        return np.asarray(chebyshev.chebvander2d(k, m, [self.order] * 2), float)

    @cached_property
    def fit(self) -> Floats:
        """The matrix from values at the nodes to coefficients."""
        return np.asarray(np.linalg.inv(self.basis(*self.nodes)), float)

    def holds(self, k: Floats, m: Floats) -> Floats:
        """Whether each state (k, m) lies inside the box."""
        return (np.abs(k - self.centre) <= self.half_width[0]) & (np.abs(m) <= self.half_width[1])


@dataclass(frozen=True, eq=False)
class Global:
    """The nonlinear solution, as polynomials in the state (k, m).

    `value` holds the coefficients of v = log(V/A), and `rate` those of the investment rate x.
    """

    linear: Linear
    box: Box
    value: Floats
    rate: Floats
    residual: float

    @property
    def rest(self) -> float:
        """The k at which the economy stays while growth is μ."""
        return self.box.centre

    def rate_at(self, k: Floats, m: Floats) -> Floats:
        """The investment rate x = I/K at the states (k, m)."""
        return self.box.basis(k, m) @ self.rate


def _rest(linear: Linear, grid: Grid, x: Floats) -> float:
    """The k at which the economy stays while growth is μ, or the grid's edge if it is beyond."""
    k = np.interp(np.arange(0, grid.k.nodes.size, 0.02), range(grid.k.nodes.size), grid.k.nodes)
    kept = quarter(linear, k, grid.at(x, k, 0 * k)).kept
    return float(np.interp(0, np.maximum.accumulate(linear.p.mu - np.log(kept)), k))


@np.errstate(all="ignore")
def solve_global(linear: Linear) -> Global | None:
    """The nonlinear solution, or None if the iteration does not converge."""
    grid = Grid.of(linear)
    try:
        v, x, residual = iterate(linear, grid)
    except np.linalg.LinAlgError:
        return None
    if not residual < TOLERANCE:
        return None
    box = Box(linear.p.order, _rest(linear, grid, x), linear.half_width)
    value, rate = (box.fit @ grid.at(values, *box.nodes) for values in (v, x))
    return Global(linear, box, value, rate, residual)
