"""Move the distribution of firms along their choices, without sampling (Young 2010).

These are the loops behind `engine.solver.motion`. They read a solution's choices from `Moves`,
which has the same form on every grid.
"""

from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Flags, Floats, Integers, Singles
from engine.model.forms import DEFAULT
from engine.solver.kernels.compiling import inner_kernel, kernel

WHOLE = 2**15
"""The denominator of a branch's share. Whole numbers are compact, and add up exactly."""


def point_type(points: int) -> type[np.unsignedinteger[Any]]:
    """The integer type for numbering so many points: 16 bits if they suffice, or else 32.

    Tables of points are most of a solution's size.
    """
    return np.uint16 if points <= 2**16 else np.uint32


@kernel
def reachable(policy: Integers, start: Flags) -> Flags:
    """Whether a firm can reach each [z₋₁, balance sheet], under some history of shocks.

    Firms begin in default, or where `start` marks. `policy` is the balance sheet that they choose,
    by [A₋₁, A, z₋₁, z, balance sheet].
    """
    lags_a, n_a, lags_z, n_z, _ = policy.shape
    seen = start.copy()
    seen[:, DEFAULT] = True
    frontier = [(place[0], place[1]) for place in np.argwhere(seen)]
    while frontier:
        z_prev, sheet = frontier.pop()
        for a_prev in range(lags_a):
            for a in range(n_a):
                for z in range(n_z):
                    action = np.int64(policy[a_prev, a, min(z_prev, lags_z - 1), z, sheet])
                    if not seen[z, action]:
                        seen[z, action] = True
                        frontier.append((z, action))
    return seen


class Moves(NamedTuple):
    """Where firms go next year, by [A₋₁, A, point, z].

    The first axis has length one if no choice depends on A₋₁.
    """

    default: Singles
    """The share that defaults, and so starts next year at `restart_point[z]`."""
    destination: Integers
    """The next points of the firms that carry on, with a last axis for the *branches*.

    There is one branch on the paper's grid, and there are four on a fine grid.
    """
    share: Integers
    """The share of those firms that takes each branch, out of `WHOLE`."""
    probability: Floats
    """The true probability of each z, by [point, z]."""
    restart_point: Integers
    """The point with no capital and no debt, by this year's [z]."""
    negligible: float
    """A mass up to this stays where it is, which saves time on points that firms hardly reach."""


@kernel
def push(mass: Floats, weight: float, moves: Moves, a_prev: int, a: int, out: Floats) -> None:
    """Move the firms `mass` on by a year in the macro state (`a_prev`, `a`).

    `weight` times the result is added to `out`. Both `mass` and `out` are by [point].
    """
    lag, probability = min(a_prev, len(moves.default) - 1), moves.probability
    default, destination, share = (
        moves.default[lag, a],
        moves.destination[lag, a],
        moves.share[lag, a],
    )
    defaulted, branches = np.zeros(probability.shape[1]), share.shape[2]
    for point in range(mass.size):
        moving = weight * mass[point]
        if abs(moving) > moves.negligible:
            for z in range(probability.shape[1]):
                firms = moving * probability[point, z]
                defaulted[z] += firms * default[point, z]
                firms *= (1.0 - default[point, z]) / WHOLE
                out[destination[point, z, 0]] += firms * share[point, z, 0]
                if branches > 1:
                    out[destination[point, z, 1]] += firms * share[point, z, 1]
                    if share[point, z, 2] + share[point, z, 3]:  # most firms follow one plan
                        out[destination[point, z, 2]] += firms * share[point, z, 2]
                        out[destination[point, z, 3]] += firms * share[point, z, 3]
        else:
            out[point] += moving
    for z in range(defaulted.size):
        out[moves.restart_point[z]] += defaulted[z]


@kernel
def push_joint(
    start: int, stop: int, mass: Floats, macro: Floats, moves: Moves, out: Floats
) -> None:
    """Add next year's distribution to `out`, by [A, next point], for a slice of the nodes of A.

    `mass` is this year's, by [A₋₁, point], and `macro` the probabilities of A, by [A₋₁, A].
    """
    for a in range(start, stop):
        if len(moves.default) == 1:  # choices do not depend on A₋₁, so sum over it first
            arriving = np.zeros(mass.shape[1])
            for a_prev in range(len(macro)):
                for point in range(arriving.size):
                    arriving[point] += macro[a_prev, a] * mass[a_prev, point]
            push(arriving, 1.0, moves, 0, a, out[a])
        else:
            for a_prev in range(len(macro)):
                if macro[a_prev, a] != 0:
                    push(mass[a_prev], macro[a_prev, a], moves, a_prev, a, out[a])


@kernel
def pull_joint(
    start: int, stop: int, table: Floats, macro: Floats, moves: Moves, out: Floats
) -> None:
    """Add the expectation of `table`, by [A, next point], to `out`, by [A₋₁, point].

    `macro` holds the probabilities of A, by [A₋₁, A]. The kernel does a slice of the nodes of A₋₁.
    """
    for a_prev in range(start, stop):
        lag, probability = min(a_prev, len(moves.default) - 1), moves.probability
        for a in np.flatnonzero(macro[a_prev]):
            default, destination = moves.default[lag, a], moves.destination[lag, a]
            share, values = moves.share[lag, a], table[a]
            for point in range(len(probability)):
                total = 0.0
                for z in range(probability.shape[1]):
                    mean, restart = 0.0, values[moves.restart_point[z]]
                    for branch in range(share.shape[2]):
                        mean += share[point, z, branch] * values[destination[point, z, branch]]
                    mean /= WHOLE
                    total += probability[point, z] * (mean + default[point, z] * (restart - mean))
                out[a_prev, point] += macro[a_prev, a] * total


@kernel
def count_defaults(
    start: int, stop: int, mass: Floats, macro: Floats, moves: Moves, out: Floats
) -> None:
    """Add the firms that default to `out`, by [point, z], for a slice of the points.

    `mass` is by [A₋₁, point], and `macro` holds the probabilities of A, by [A₋₁, A].
    """
    for a_prev, a in np.ndindex(macro.shape):
        default = moves.default[min(a_prev, len(moves.default) - 1), a]
        for point in range(np.uint64(start), np.uint64(stop)):
            firms = macro[a_prev, a] * mass[a_prev, point]
            for z in range(out.shape[1]):
                out[point, z] += firms * moves.probability[point, z] * default[point, z]


@kernel
def at_destinations(
    start: int, stop: int, table: Floats, z_prev: Integers, moves: Moves, out: Floats
) -> None:
    """Fill `out`, by [A₋₁, A, point, z], with the mean of `table` where firms go if they carry on.

    `table` is by [A₋₁, A, z₋₁, next point]. The kernel does a slice of the pairs (A₋₁, A).
    """
    for pair in range(start, stop):
        a_prev, a = divmod(pair, out.shape[1])
        destination, share = moves.destination[a_prev, a], moves.share[a_prev, a]
        values, result = (
            table[min(a_prev, len(table) - 1), min(a, table.shape[1] - 1)],
            out[a_prev, a],
        )
        for point in range(z_prev.size):
            lag = np.uint64(min(z_prev[point], len(values) - 1))
            for z in range(share.shape[1]):
                total = share[point, z, 0] * values[lag, destination[point, z, 0]]
                if share.shape[2] > 1:
                    total += share[point, z, 1] * values[lag, destination[point, z, 1]]
                    if share[point, z, 2] + share[point, z, 3]:
                        total += share[point, z, 2] * values[lag, destination[point, z, 2]]
                        total += share[point, z, 3] * values[lag, destination[point, z, 3]]
                result[point, z] = total * (1 / WHOLE)


@inner_kernel
def average_over_z(
    start: int, stop: int, carrying_on: Floats, defaulting: Floats, moves: Moves, out: Floats
) -> None:
    """Fill `out`, by [A₋₁, A, point], with an outcome's mean over z and over who defaults.

    `carrying_on` and `defaulting` are the outcome for the two kinds of firm, by [A₋₁, A, point, z].
    Any of their axes may have length one.
    """
    probability = moves.probability
    for pair in range(start, stop):
        a_prev, a = divmod(pair, out.shape[1])
        on = carrying_on[a_prev % len(carrying_on), a % carrying_on.shape[1]]
        off = defaulting[a_prev % len(defaulting), a % defaulting.shape[1]]
        default = moves.default[a_prev, a]
        for point in range(len(probability)):
            repaying, failing = on[min(point, len(on) - 1)], off[min(point, len(off) - 1)]
            total, on_step, off_step = 0.0, repaying.size > 1, failing.size > 1
            for z in range(probability.shape[1]):
                share = np.float64(default[point, z])
                mean = (1 - share) * repaying[z * on_step] + share * failing[z * off_step]
                total += probability[point, z] * mean
            out[a_prev, a, point] = total
