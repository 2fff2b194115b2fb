"""Cut firms into thirds in one year, and follow each third into the next.

Nothing is sampled. One pass over the law of motion adds up how firms' outcomes change, by the
balance sheet that they choose and by the news that they get. Any ranking is then a sort of those
two short lists.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Integers
from engine.model.grids import FineGrid
from engine.solver.economy import Economy
from engine.solver.kernels.compiling import kernel
from engine.solver.kernels.threads import run_in_threads
from engine.solver.kernels.transport import WHOLE, Moves
from engine.solver.motion import Year

OUTCOMES = ("investment", "default", "rollover_spread")

_DIGITS = 9  # values that agree to so many decimals are equal
_ACROSS_A_STEP = np.arange(-4, 5) / 9


def in_thirds(values: Floats, mass: Floats) -> Floats:
    """The share of the firms at each of `values` that falls in each third, by [third, value].

    Firms with equal values are split in proportion, so each third has exactly a third of `mass`.
    """
    _, group = np.unique(values.round(_DIGITS), return_inverse=True)
    edges = np.append(0, np.bincount(group, mass).cumsum())
    bottom, top = edges[:-1], edges[1:]
    cuts = np.array([[1 / 3], [2 / 3]]) * edges[-1]
    below = np.clip(cuts - bottom, 0, top - bottom) / np.where(top > bottom, top - bottom, 1)
    return np.diff(below, axis=0, prepend=0, append=1)[:, group]


def _by_leverage(economy: Economy, mass: Floats) -> Floats:
    """The share of the firms that choose each point that is in each third of b′/k′.

    The result is by [third, point]. On a fine grid, a node of debt stands for every loan within
    half a step of it. Leverage differs so little among firms that a cut between whole nodes would
    jump as the nodes move.
    """
    model, points = economy.model, economy.points
    k, b = model.k[points.k], model.b[points.b]
    leverage = np.divide(b, k, out=np.where(b > 0, np.inf, 0), where=k > 0)
    if not isinstance(model.grid, FineGrid):
        return in_thirds(leverage, mass)
    values, group = np.unique(leverage, return_inverse=True)
    nearby = np.outer(values, np.exp(model.grid.debt_step * _ACROSS_A_STEP))
    firms = np.bincount(group, mass) / _ACROSS_A_STEP.size
    shares = in_thirds(nearby.ravel(), firms.repeat(_ACROSS_A_STEP.size))
    return shares.reshape(3, *nearby.shape).mean(axis=-1)[:, group]


class Followed(NamedTuple):
    """Sums over each third's firms, so that the three add up to the aggregate.

    The three rankings are by the leverage b′/k′ and the size k′ that firms choose in the first
    year, and by their own news in it. Thirds run from low to high.
    """

    investment: Floats
    """Investment in the first year, by [ranking, third]."""
    changes: Floats
    """The change in each of `OUTCOMES` from the first year to the second.

    The array is by [ranking, third, outcome].
    """


class _Outcomes(NamedTuple):
    """What the kernel needs to know of two years."""

    investment: Floats
    """Investment in the first year, by the nodes [k, k′]."""
    spread: Floats
    """The rollover spread in the first year, by [A₋₁, A, point, z]."""
    later: Floats
    """The mean of each of `OUTCOMES` in the second year, by [A, next point, outcome]."""


@kernel
def _tally(
    start: int,
    stop: int,
    mass: Floats,
    macro: Floats,
    moves: Moves,
    z_prev: Integers,
    k: Integers,
    outcomes: _Outcomes,
    by_choice: Floats,
    by_news: Floats,
) -> None:
    """Add up firms, their investment, and their change in each of `OUTCOMES`.

    Those five columns are filled twice: by [A, next point], and by [A, z₋₁, z].
    """
    branches = moves.share.shape[-1]
    for a in range(start, stop):
        later, chosen, heard = outcomes.later[a], by_choice[a], by_news[a]
        for a_prev in range(len(macro)):
            lag = min(a_prev, len(moves.default) - 1)
            default, share = moves.default[lag, a], moves.share[lag, a]
            destination = moves.destination[lag, a]
            spread = outcomes.spread[min(a_prev, len(outcomes.spread) - 1), a]
            for point in range(k.size):
                here = macro[a_prev, a] * mass[a_prev, point]
                if here <= moves.negligible:
                    continue
                for z in range(share.shape[1]):
                    failing, everyone = float(default[point, z]), here * moves.probability[point, z]
                    for branch in range(branches + 1):  # the last is default
                        if branch < branches:
                            firms = everyone * (1 - failing) * share[point, z, branch] / WHOLE
                            to, failed = destination[point, z, branch], 0.0
                        else:
                            firms, to, failed = everyone * failing, moves.restart_point[z], 1.0
                        if firms > 0:
                            invested = outcomes.investment[k[point], k[to]]
                            row = (
                                firms,
                                firms * invested,
                                firms * (later[to, 0] - invested),
                                firms * (later[to, 1] - failed),
                                firms * (later[to, 2] - spread[point, z]),
                            )
                            for column in range(len(row)):
                                chosen[to, column] += row[column]
                                heard[z_prev[point], z, column] += row[column]


def follow_thirds(economy: Economy, *histories: tuple[Year, Year]) -> Iterator[Followed]:
    """Yield what each third of firms does, for each pair of successive years in `histories`.

    Firms are ranked in the first year of a pair, with all macro states pooled.
    """
    model, points, moves = economy.model, economy.points, economy.moves
    n_a, n_z, columns = model.macro.size, model.micro.size, 2 + len(OUTCOMES)
    investment = model.economics.investment(model.k[:, None], model.k)
    spread = economy.outcomes.carrying_on["rollover_spread"]
    z_prev, k = (np.array(index, np.int64) for index in (points.z_prev, points.k))

    for first, second in histories:
        later = [np.einsum("ab,abp->ap", second.macro, economy.average(x)) for x in OUTCOMES]
        outcomes = _Outcomes(investment, spread, np.ascontiguousarray(np.stack(later, axis=-1)))
        by_choice, by_news = np.zeros((n_a, k.size, columns)), np.zeros((n_a, n_z, n_z, columns))
        year = (np.array(part, order="C") for part in first)
        run_in_threads(
            _tally, n_a, moves.default.size, *year, moves, z_prev, k, outcomes, by_choice, by_news
        )
        chosen, heard = by_choice.sum(axis=0), by_news.sum(axis=0).reshape(-1, columns)
        sums = np.array(
            [
                _by_leverage(economy, chosen[:, 0]) @ chosen,
                in_thirds(model.k[k], chosen[:, 0]) @ chosen,
                in_thirds(model.micro.news.ravel(), heard[:, 0]) @ heard,
            ]
        )
        yield Followed(sums[..., 1], sums[..., 2:])
