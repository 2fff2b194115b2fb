"""Cubic splines in (k, m), over every state on which today's prices rest.

That is far more than the states that occur. Prices weigh most the future in which growth keeps
disappointing, so that m sinks and capital piles up against productivity. A polynomial that is
fitted to the usual states must guess at that future, and near ψ = 1 it guesses badly.
"""

from dataclasses import dataclass
from functools import cached_property
from math import asinh
from typing import Self

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from engine.base.arrays import Floats
from engine.companions.extrapolation.linear import Linear

NODES = (23, 15)
FURTHEST = np.array([12.0, 0.15])
"""The k and m beyond which the feared path is not followed."""

_MARGIN = 1.5  # around that path, in half-widths of the usual states
_LONGEST_PATH = 4000  # quarters


@dataclass(frozen=True, eq=False)
class Axis:
    """One state's splines, each 1 at its own node. Beyond the ends they go on as straight lines."""

    nodes: Floats

    @classmethod
    def stretched(cls, low: float, high: float, near: float, count: int) -> Self:
        """An axis whose nodes lie evenly within `near` of zero, and ever further apart beyond."""
        return cls(near * np.sinh(np.linspace(asinh(low / near), asinh(high / near), count)))

    @cached_property
    def _splines(self) -> BSpline:
        return make_interp_spline(self.nodes, np.eye(self.nodes.size), bc_type="natural")

    def basis(self, x: Floats) -> Floats:
        """Each spline and its first two derivatives at `x`, by [derivative, ..., node]."""
        inside = np.clip(x, self.nodes[0], self.nodes[-1])
        found = np.array([self._splines(inside, derivative) for derivative in range(3)])
        found[0] += (x - inside)[..., None] * found[1]
        return found


@dataclass(frozen=True, eq=False)
class Grid:
    """The splines in k and in m on which the value is iterated."""

    k: Axis
    m: Axis

    @classmethod
    def of(cls, linear: Linear) -> Self:
        """A grid around the path that prices expect, for as long as discounting gives it weight."""
        p, steady, transition = linear.p, linear.steady, linear.transition(perceived=True)
        feared, path = -linear.price_of_risk * p.sigma**2 * linear.impact, [np.zeros(2)]
        while len(path) < min(4 / (1 - steady.growth / steady.interest), _LONGEST_PATH):
            path.append(transition @ path[-1] + feared)
        followed, margin = np.clip(path, -FURTHEST, FURTHEST), _MARGIN * linear.half_width
        limits = followed.min(axis=0) - margin, followed.max(axis=0) + margin
        return cls(*map(Axis.stretched, *limits, margin, NODES))

    @cached_property
    def nodes(self) -> tuple[Floats, Floats]:
        """The k and the m of each node, as two flat arrays."""
        k, m = np.meshgrid(self.k.nodes, self.m.nodes, indexing="ij")
        return k.ravel(), m.ravel()

    def at(self, values: Floats, k: Floats, m: Floats) -> Floats:
        """The function that has `values` at the nodes, interpolated to the states (k, m)."""
        by_k = self.m.basis(m)[0] @ values.reshape(self.k.nodes.size, -1).T
        return (self.k.basis(k)[0] * by_k).sum(axis=-1)
