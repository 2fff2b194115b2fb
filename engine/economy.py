"""The distribution of firms, its law of motion under the true probabilities, and aggregates.

A firm enters a year at a *point* (z₋₁, k, b), and then draws z. Only points that firms can reach
are kept. A *law* is a joint distribution by [A₋₁, point] before A is drawn; with a matrix of
macro transitions it gives μ over the whole state.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Integers
from engine.kernels.transport import push_joint, reachable, settle
from engine.model import Model
from engine.outcomes import Points, at_points, firm_outcomes

AGGREGATES = (
    "output",
    "investment",
    "capital",
    "debt",
    "new_debt",
    "default",
    "profit",
    "forecast",
    "rollover_spread",
    "issue_spread",
)

_STATIONARY = 1e-12  # the mass that may still move in a year
_MAX_YEARS = 3000  # after which the limit is solved for
_AVERAGING = 1e-9


@dataclass(frozen=True, eq=False)
class Economy:
    """`destination[A₋₁, A, point, z]` is the point at which that firm starts next year."""

    model: Model
    price: Floats
    points: Points
    destination: Integers

    @classmethod
    def build(cls, model: Model, policy: Integers, price: Floats) -> "Economy":
        n_z, n_b = model.micro.size, model.b.size
        seen = reachable(policy.reshape(*model.shape[:4], -1), model.macro.size, n_z)
        z_prev, sheet = np.nonzero(seen)
        points = (z_prev, sheet // n_b, sheet % n_b)
        number = np.cumsum(seen).reshape(seen.shape) - 1
        destination = number[np.arange(n_z), at_points(model, points, policy)]
        return cls(model, price, points, np.ascontiguousarray(destination, np.uint32))

    @cached_property
    def chance(self) -> Floats:
        """The true probability of each z, by [point, z]."""
        return self.model.micro.truth[self.points[0]]

    @cached_property
    def truth(self) -> Floats:
        """The true macro transitions, by [A₋₁, A]."""
        return self.model.macro.truth

    @property
    def _moves(self) -> Integers:
        """`destination`, without the A₋₁ axis where it is idle."""
        return self.destination[: self.model.shape[0]]

    def at_points(self, array: NDArray[Any]) -> NDArray[Any]:
        return at_points(self.model, self.points, array)

    def push(self, law: Floats, macro: Floats) -> Floats:
        """Next year's law, when this year's A is drawn by `macro[A₋₁, A]`."""
        return push_joint(law, np.ascontiguousarray(macro), self.chance, self._moves)

    @property
    def newborn(self) -> Floats:
        """The law of firms that start with nothing."""
        _, k, _ = self.points
        law = np.zeros((self.model.macro.size, k.size))
        law[:, k == 0] = np.outer(self.model.macro.stationary, self.model.micro.stationary)
        return law

    @cached_property
    def ergodic(self) -> Floats:
        """The long-run law that `newborn` tends to."""
        start, moves = self.newborn, self._moves
        law, settled = settle(start, self.truth, self.chance, moves, _STATIONARY, _MAX_YEARS)
        if not settled:
            law = self._limit(law)
        return law / law.sum()

    def moves_matrix(self) -> Any:
        """The true law of motion as a sparse matrix, [to, from] over the cells of a law."""
        from scipy.sparse import csc_array

        n_a, _, n_points, _ = self.destination.shape
        a_prev, a, point, z = np.indices(self.destination.shape).reshape(4, -1)
        source, target = a_prev * n_points + point, a * n_points + self.destination.ravel()
        chances = self.truth[a_prev, a] * self.chance[point, z]
        return csc_array((chances, (target, source)), (n_a * n_points,) * 2)

    def _limit(self, law: Floats) -> Floats:
        """Where `law` tends on average, for firms that mix very slowly or go round a cycle.

        ε((1 + ε)I − P)⁻¹ averages a law over about 1/ε years.
        """
        from scipy.sparse import eye_array
        from scipy.sparse.linalg import splu

        moves = self.moves_matrix()
        resolvent = splu((1 + _AVERAGING) * eye_array(law.size, format="csc") - moves)
        for _ in range(4):
            law = np.maximum(resolvent.solve(law.ravel()), 0).reshape(law.shape)
            law /= law.sum()
        return law

    @property
    def is_stationary(self) -> bool:
        moved = np.abs(self.push(self.ergodic, self.truth) - self.ergodic).sum()
        return bool(moved < 1000 * _STATIONARY)

    @cached_property
    def outcomes(self) -> dict[str, Floats]:
        """Firm-level outcomes, each by [A₋₁, A, point, z]."""
        return firm_outcomes(self.model, self.points, self.destination, self.price)

    @cached_property
    def averages(self) -> Floats:
        """`AGGREGATES` averaged over z, by [A₋₁, A, aggregate, point]."""
        return np.stack([self.over_z(self.outcomes[name]) for name in AGGREGATES], axis=2)

    def over_z(self, outcome: NDArray[Any]) -> Floats:
        averaged: Floats = np.einsum("abpz,pz->abp", outcome, self.chance)
        return averaged

    def true_forecast(self, outcome: Floats) -> Floats:
        """The true expectation of next year's `outcome`, at the balance sheet that is chosen."""
        expected = np.einsum("ab,abp->ap", self.truth, self.over_z(outcome))
        return expected[np.arange(len(expected))[:, None, None], self.destination]

    def aggregates(self, law: Floats, macro: Floats) -> dict[str, float]:
        """This year's μ-weighted sums, and mean log A, when A is drawn by `macro[A₋₁, A]`."""
        sums = np.einsum("ab,abv->v", macro, np.einsum("abvp,ap->abv", self.averages, law))
        log_a = law.sum(axis=1) @ macro @ self.model.macro.nodes
        return dict(zip(AGGREGATES, sums.tolist(), strict=True)) | {"log_a": float(log_a)}

    def mean(self, law: Floats, outcome: NDArray[Any]) -> float:
        """The mean of an array by [A₋₁, A, point, z]."""
        return float(np.einsum("ap,ab,abp->", law, self.truth, self.over_z(outcome)))

    def long_run_mean(self, outcome: NDArray[Any]) -> float:
        return self.mean(self.ergodic, outcome)
