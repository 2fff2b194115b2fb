"""The distribution of firms, and its law of motion under the true probabilities.

A firm enters a year at a *point* (z₋₁, k, b), and then draws z. Only points that firms can reach
are kept. A `distribution` is by [A₋₁, point], before A is drawn; with a matrix of macro transitions
it gives μ over the whole state.
"""

import functools
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from engine.base.acceleration import fixed_point
from engine.base.arrays import Floats, Integers, Reals
from engine.model.primitives import Model
from engine.solver.kernels.threads import run_in_threads
from engine.solver.kernels.transport import (
    WHOLE,
    Moves,
    at_destinations,
    point_type,
    pull_joint,
    push_joint,
    reachable,
)
from engine.solver.macro_states import by_macro_state

_MOST_STEPS = 300  # after which the limit is solved for
_AVERAGING = 1e-9


class Points(NamedTuple):
    """Grid indices of the reachable situations in which a firm can start a year."""

    z_prev: Integers
    k: Integers
    b: Integers


class Year(NamedTuple):
    """One year's μ: the distribution with which it starts, and how its A is drawn, by [A₋₁, A]."""

    distribution: Floats
    macro: Floats


def with_defaulters(carrying_on: Floats, defaulting: Floats, default: Floats) -> Floats:
    return (1 - default) * carrying_on + default * defaulting


@dataclass(frozen=True, eq=False)
class Motion:
    """Where firms can be, and where each goes next year. `Economy` adds what they do there."""

    model: Model
    points: Points
    moves: Moves
    price: NDArray[Any]
    """q by [A₋₁, A, z₋₁, z, balance sheet]. `sheet` gives each point's place on the last axis."""
    sheet: Integers

    @classmethod
    def on_nodes(cls, model: Model, policy: Integers, price: Floats) -> Self:
        """Every firm goes to the one balance sheet that `policy` names."""
        n_z, n_b = model.micro.size, model.b.size
        policy = policy.reshape(*model.shape[:4], -1)
        seen = reachable(policy, model.macro.size, n_z)
        z_prev, sheet = np.nonzero(seen)
        number = (np.cumsum(seen).reshape(seen.shape) - 1).astype(point_type(sheet.size))
        chosen = policy.swapaxes(3, 4)[:, :, np.minimum(z_prev, model.shape[2] - 1), sheet]
        moves = Moves(
            default=np.ascontiguousarray(chosen == 0, np.float32),
            destination=np.ascontiguousarray(number[np.arange(n_z), chosen][..., None]),
            share=np.full((*chosen.shape, 1), WHOLE, np.uint16),
            probability=model.micro.truth[z_prev],
            restart_point=number[:, 0].copy(),
            negligible=model.grid.negligible,
        )
        points = Points(z_prev, sheet // n_b, sheet % n_b)
        return cls(model, points, moves, price.reshape(policy.shape), sheet)

    @property
    def shape(self) -> tuple[int, ...]:
        """Of arrays by [A₋₁, A, point, z]."""
        return (self.model.macro.size, *self.moves.default.shape[1:])

    @property
    def truth(self) -> Floats:
        """The true macro transitions, by [A₋₁, A]."""
        return self.model.macro.truth

    def at_points(self, array: NDArray[Any], *place: Integers) -> NDArray[Any]:
        """An array over states, cut down to [A₋₁, A, point, z]. `place` replaces (k, b)."""
        z_prev, z = np.minimum(self.points.z_prev, array.shape[2] - 1), np.arange(array.shape[3])
        place = tuple(index[:, None] for index in place or self.points[1:])
        cells = np.ravel_multi_index((z_prev[:, None], z, *place), array.shape[2:])
        return array.reshape(*array.shape[:2], -1).take(cells, axis=-1)

    def chosen(self, table: NDArray[Any]) -> Floats:
        """`table[A₋₁, A, z₋₁, point]`, at the point to which a firm moves if it carries on.

        Leading axes may be left out, or have length one.
        """
        table = np.require(table[(None,) * (4 - table.ndim)], float, ["C", "W"])
        out = np.empty(self.moves.default.shape)
        pairs = math.prod(out.shape[:2])
        run_in_threads(at_destinations, pairs, out.size, table, self.points.z_prev, self.moves, out)
        return out

    @property
    def loan_price(self) -> Reals:
        """q by [A₋₁, A, z₋₁, next point]. A point's z₋₁ is the z at which its loan was priced."""
        cells = self.points.z_prev * self.price.shape[-1] + self.sheet
        return self.price.reshape(*self.price.shape[:3], -1).take(cells, axis=-1)

    def next_year(self, table: Floats) -> Floats:
        """The mean of `table[A, point]` at next year's point, by [A₋₁, A, point, z]."""
        restart, default = table[:, None, self.moves.restart_point], self.moves.default
        return by_macro_state(with_defaulters, self.chosen(table[:, None]), restart, default)

    def push(self, distribution: Floats, macro: Floats) -> Floats:
        """Next year's distribution, when this year's A is drawn by `macro[A₋₁, A]`."""
        out = np.zeros(distribution.shape)
        arguments = (
            np.ascontiguousarray(distribution),
            np.array(macro, order="C"),
            self.moves,
            out,
        )
        run_in_threads(push_joint, len(distribution), self.moves.share.size // 8, *arguments)
        return out

    def pull(self, table: Floats, macro: Floats) -> Floats:
        """The mean of next year's `table[A, point]`, by [A₋₁, point]: the transpose of `push`."""
        out = np.zeros(table.shape)
        arguments = (np.ascontiguousarray(table), np.array(macro, order="C"), self.moves, out)
        run_in_threads(pull_joint, len(table), self.moves.share.size // 8, *arguments)
        return out

    @property
    def entrants(self) -> Floats:
        """The distribution of firms that start with nothing."""
        _, k, _ = self.points
        distribution = np.zeros((self.model.macro.size, k.size))
        distribution[:, k == 0] = np.outer(self.model.macro.stationary, self.model.micro.stationary)
        return distribution

    @cached_property
    def ergodic(self) -> Floats:
        """The long-run distribution that `entrants` tends to."""
        return self.long_run(self.tolerance, self.entrants)

    @property
    def usual_year(self) -> Year:
        return Year(self.ergodic, self.truth)

    def long_run(self, tolerance: float, start: Floats) -> Floats:
        """Where `start` leads, once less than `tolerance` of the firms move in a year."""
        year = functools.partial(self.push, macro=self.truth)
        distribution, settled = fixed_point(year, start, tolerance, _MOST_STEPS)
        distribution = np.maximum(distribution, 0) if settled else self._limit(self.entrants)
        return distribution / distribution.sum()

    @property
    def tolerance(self) -> float:
        """The share of firms that may still move in a year, in a distribution that has settled."""
        return self.model.grid.stationary

    def knowing(self, ergodic: Floats) -> Self:
        """This economy, spared the search for its long-run distribution."""
        vars(self)["ergodic"] = ergodic
        return self

    def by_balance_sheet(self, distribution: Floats) -> Floats:
        """The share of firms at each [k, b]."""
        firms = np.zeros((self.model.k.size, self.model.b.size))
        np.add.at(firms, self.points[1:], distribution.sum(axis=0))
        return firms

    def moves_matrix(self) -> Any:
        """The true law of motion as a sparse matrix, [to, from] over a distribution's cells."""
        from scipy.sparse import csc_array

        (n_a, _, n_points, _), moves = self.shape, self.moves
        default = moves.default[..., None].astype(float)
        restart = np.broadcast_to(moves.restart_point[:, None], default.shape)
        target = np.concatenate([moves.destination, restart], axis=-1, dtype=np.int64)
        share = np.concatenate([(1 - default) * moves.share / WHOLE, default], axis=-1)
        probabilities = self.truth[..., None, None, None] * moves.probability[..., None] * share
        a_prev, a, point, _, _ = cells = np.nonzero(probabilities)
        target = a * n_points + np.broadcast_to(target, probabilities.shape)[cells]
        return csc_array(
            (probabilities[cells], (target, a_prev * n_points + point)), (n_a * n_points,) * 2
        )

    def _limit(self, distribution: Floats) -> Floats:
        """Where `distribution` tends on average, if firms mix very slowly or go round a cycle.

        ε((1 + ε)I − P)⁻¹ averages a distribution over about 1/ε years.
        """
        from scipy.sparse import eye_array
        from scipy.sparse.linalg import splu

        moves = self.moves_matrix()
        resolvent = splu((1 + _AVERAGING) * eye_array(distribution.size, format="csc") - moves)
        for _ in range(4):
            distribution = np.maximum(resolvent.solve(distribution.ravel()), 0).reshape(
                distribution.shape
            )
            distribution /= distribution.sum()
        return distribution

    @property
    def is_stationary(self) -> bool:
        moved = np.abs(self.push(self.ergodic, self.truth) - self.ergodic).sum()
        return bool(moved < 1000 * self.tolerance)
