"""The distribution of firms, and its law of motion under the true probabilities.

A firm enters a year at a *point* (z₋₁, k, b), and then draws z. Only points that firms can reach
are kept. A `distribution` is the share of firms by [A₋₁, point], before this year's A is drawn. The
share in a whole state, the paper's μ, is then

    μ[A₋₁, A, point, z] = distribution[A₋₁, point] × macro[A₋₁, A] × P(z | z₋₁).

`macro` holds the probabilities of this year's A. They are the true ones in an ordinary year, and an
experiment gives the economy a shock by passing others.
"""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray

from engine.base.acceleration import Step, fixed_point
from engine.base.arrays import Flags, Floats, Integers, Reals
from engine.model.forms import DEFAULT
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

_MOST_STEPS = 300  # years of iteration, after which the long run is solved for directly
_AVERAGING = 1e-9


class Points(NamedTuple):
    """The situations in which a firm can start a year, as nodes of z₋₁, k and b, by [point]."""

    z_prev: Integers
    k: Integers
    b: Integers


class Inherited(NamedTuple):
    """What a year takes over from years that had other parameters."""

    firms: Sequence[tuple["Motion", Floats]]
    """Distributions with which the year may start, each beside the economy whose points it has."""
    drawn_by: Floats
    """The probabilities by which this year's z is drawn, by [z₋₁, z]."""

    def held(self, model: Model) -> Flags:
        """Whether any of the firms is at each [z₋₁, k, b] of `model`."""
        held = np.zeros(model.full_shape[3:], bool)
        for source, distribution in self.firms:
            np.logical_or.at(held, source.points_in(model), distribution.any(axis=0))
        return held


class Year(NamedTuple):
    """One year of the economy, which is enough to give the share of firms in every state."""

    distribution: Floats
    """The share of firms with which the year starts, by [A₋₁, point]."""
    macro: Floats
    """The probability of this year's A given last year's, by [A₋₁, A]."""


def with_defaulters(carrying_on: Floats, defaulting: Floats, default: Floats) -> Floats:
    """The mean outcome of firms of which a share `default` defaults and the rest carry on."""
    return (1 - default) * carrying_on + default * defaulting


@dataclass(frozen=True, eq=False)
class Motion:
    """Where firms can be, and where each goes next year. `Economy` adds what they do there."""

    model: Model
    points: Points
    moves: Moves
    price: NDArray[Any]
    """The bond price q, by [A₋₁, A, z₋₁, z, balance sheet]."""
    balance_sheet: Integers
    """The number of each point's balance sheet: its place on the last axis of `price`."""

    @classmethod
    def on_nodes(
        cls, model: Model, policy: Integers, price: Floats, inherited: Inherited | None = None
    ) -> Self:
        """The law of motion on the paper's grid, where each firm goes to a single balance sheet.

        `policy` numbers that balance sheet, by [A₋₁, A, z₋₁, z, k, b], or is `DEFAULT`. `price`
        is q, by [A₋₁, A, z₋₁, z, k′, b′].
        """
        n_z, n_b = model.micro.size, model.b.size
        policy = policy.reshape(*model.shape[:4], -1)
        inherited = inherited or Inherited([], model.micro.truth)
        seen = reachable(policy, inherited.held(model).reshape(n_z, -1))
        z_prev, balance_sheet = np.nonzero(seen)
        number = (np.cumsum(seen).reshape(seen.shape) - 1).astype(point_type(balance_sheet.size))
        chosen = policy.swapaxes(3, 4)[:, :, np.minimum(z_prev, model.shape[2] - 1), balance_sheet]
        moves = Moves(
            default=np.ascontiguousarray(chosen == DEFAULT, np.float32),
            destination=np.ascontiguousarray(number[np.arange(n_z), chosen][..., None]),
            share=np.full((*chosen.shape, 1), WHOLE, np.uint16),
            probability=inherited.drawn_by[z_prev],
            restart_point=number[:, DEFAULT].copy(),
            negligible=model.grid.negligible,
        )
        points = Points(z_prev, balance_sheet // n_b, balance_sheet % n_b)
        return cls(model, points, moves, price.reshape(policy.shape), balance_sheet)

    @property
    def shape(self) -> tuple[int, ...]:
        """The lengths of the axes [A₋₁, A, point, z]."""
        return (self.model.macro.size, *self.moves.default.shape[1:])

    @property
    def truth(self) -> Floats:
        """The true probability of this year's A given last year's, by [A₋₁, A]."""
        return self.model.macro.truth

    @property
    def restarting(self) -> Flags:
        """Whether each point is that of a firm that has just defaulted, and starts again."""
        return self.balance_sheet == DEFAULT

    def after(self, a_prev: int) -> Self:
        """The part of the economy in which last year's A was at the node `a_prev`.

        Its arrays have one node of A₋₁, so that a formula on them needs little memory.
        """
        if len(self.price) == 1:
            return self
        return replace(self._cut(slice(a_prev, a_prev + 1)), model=self.model.after(a_prev))

    def without_choices(self) -> Self:
        """The model and the points alone, which take hardly any memory."""
        return self._cut([])

    def _cut(self, lags: slice | list[int]) -> Self:
        large = {x: getattr(self.moves, x)[lags] for x in ("default", "destination", "share")}
        return replace(self, moves=self.moves._replace(**large), price=self.price[lags])

    def points_in(self, model: Model) -> Points:
        """These points on the nodes of `model`, which may have more nodes of debt."""
        return self.points._replace(b=model.node_of_debt(self.model.b)[self.points.b])

    def carried_over(self, table: Floats, source: "Motion") -> Floats:
        """A `table` whose second axis runs over the points of `source`, at these points instead.

        A point that `source` lacks gets zero.
        """
        if source.points is self.points:
            return table
        place = np.full(self.model.full_shape[3:], -1)
        place[source.points_in(self.model)] = np.arange(source.balance_sheet.size)
        place = place[self.points]
        carried = table.take(place, axis=1)
        carried[:, place < 0] = 0
        return carried

    def at_points(self, array: NDArray[Any], *place: Integers) -> NDArray[Any]:
        """An array by [A₋₁, A, z₋₁, z, k, b], cut down to [A₋₁, A, point, z].

        If the array has other axes than k and b, `place` gives each point's index on each of them.
        """
        z_prev, z = np.minimum(self.points.z_prev, array.shape[2] - 1), np.arange(array.shape[3])
        place = tuple(index[:, None] for index in place or self.points[1:])
        cells = np.ravel_multi_index((z_prev[:, None], z, *place), array.shape[2:])
        return array.reshape(*array.shape[:2], -1).take(cells, axis=-1)

    def chosen(self, table: NDArray[Any], precision: DTypeLike = float) -> Floats:
        """The entry of `table` at the point that each firm chooses, by [A₋₁, A, point, z].

        `table` is by [A₋₁, A, z₋₁, next point], and its leading axes may be left out or have length
        one. The choice is the one that the firm makes if it carries on. Where a fine grid shares
        firms among several points, the result is the mean over them.
        """
        table = np.require(table[(None,) * (4 - table.ndim)], precision, ["C", "W"])
        out = np.empty(self.moves.default.shape, precision)
        pairs = math.prod(out.shape[:2])
        run_in_threads(at_destinations, pairs, out.size, table, self.points.z_prev, self.moves, out)
        return out

    @property
    def loan_price(self) -> Reals:
        """The price q of the loan that leads to each point, by [A₋₁, A, z₋₁, next point].

        This year's z needs no axis, because it is the z₋₁ of the next point.
        """
        cells = self.points.z_prev * self.price.shape[-1] + self.balance_sheet
        return self.price.reshape(*self.price.shape[:3], -1).take(cells, axis=-1)

    def next_year(self, table: Floats) -> Floats:
        """The mean of `table`, by [A, next point], over where each firm starts next year.

        The result is by [A₋₁, A, point, z], and counts the firms that default and start again.
        """
        restart, default = table[:, None, self.moves.restart_point], self.moves.default
        return by_macro_state(with_defaulters, self.chosen(table[:, None]), restart, default)

    def push(self, distribution: Floats, macro: Floats) -> Floats:
        """Next year's distribution, by [A, next point], from this year's, by [A₋₁, point].

        This year's A is drawn by the probabilities `macro`, by [A₋₁, A], and each firm's z by the
        truth. Firms then move to the balance sheets that they choose.
        """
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
        """The expectation of `table`, by [A, next point], from each of this year's [A₋₁, point].

        This year's A is drawn by `macro`, by [A₋₁, A]. As a linear map, `pull` is the transpose of
        `push`.
        """
        out = np.zeros(table.shape)
        arguments = (np.ascontiguousarray(table), np.array(macro, order="C"), self.moves, out)
        run_in_threads(pull_joint, len(table), self.moves.share.size // 8, *arguments)
        return out

    @property
    def entrants(self) -> Floats:
        """The distribution of new firms, which have no capital or debt, by [A₋₁, point].

        Both kinds of productivity have their long-run probabilities.
        """
        macro, micro = self.model.macro.stationary, self.model.micro.stationary
        return np.outer(macro, micro[self.points.z_prev] * self.restarting)

    @cached_property
    def ergodic(self) -> Floats:
        """The long-run distribution of firms, by [A₋₁, point], to which `entrants` tends."""
        return self.long_run(self.tolerance, self.entrants)

    @property
    def usual_year(self) -> Year:
        """A year that starts from the long-run distribution, and draws A by the truth."""
        return Year(self.ergodic, self.truth)

    def long_run(self, tolerance: float, start: Floats, cheap: Step | None = None) -> Floats:
        """The distribution to which `start` tends under the truth. Both are by [A₋₁, point].

        The search ends when a year changes the shares by less than `tolerance` in all. If that
        takes too long, the limit of `entrants` is solved for directly. A `cheap` likeness of a
        year shortens the search.
        """
        year = functools.partial(self.push, macro=self.truth)
        distribution, settled = fixed_point(year, start, tolerance, _MOST_STEPS, cheap)
        distribution = np.maximum(distribution, 0) if settled else self._limit(self.entrants)
        return distribution / distribution.sum()

    @property
    def tolerance(self) -> float:
        """The share of firms that may still move in a year, in a distribution that has settled."""
        return self.model.grid.stationary

    def knowing(self, ergodic: Floats) -> Self:
        """Take `ergodic` as the long-run distribution, to spare the search, and return self."""
        vars(self)["ergodic"] = ergodic
        return self

    def by_balance_sheet(self, distribution: Floats) -> Floats:
        """The share of firms by [k, b], from a `distribution` by [A₋₁, point]."""
        firms = np.zeros((self.model.k.size, self.model.b.size))
        np.add.at(firms, self.points[1:], distribution.sum(axis=0))
        return firms

    def moves_matrix(self) -> Any:
        """The true law of motion as a sparse matrix P, by [to, from].

        Both axes are flat indices of [A₋₁, point], so P times a flat distribution is next year's.
        """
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
        """Whether one more year leaves `ergodic` unchanged, to within 1,000 times `tolerance`."""
        moved = np.abs(self.push(self.ergodic, self.truth) - self.ergodic).sum()
        return bool(moved < 1000 * self.tolerance)
