"""Carry firms along one history of macro TFP: a whole cross-section, or each by its own luck."""

import numpy as np

from engine.base.arrays import Flags, Floats, Integers
from engine.solver.kernels.compiling import kernel
from engine.solver.kernels.transport import WHOLE, Moves, push


@kernel
def sums_along(path: Integers, mass: Floats, moves: Moves, averages: Floats) -> Floats:
    """μ-weighted sums of `averages[A₋₁, A, point, series]`, by [year, series].

    `path[0]` is the first year's A₋₁, and `mass` its cross-section by point.
    """
    sums = np.zeros((path.size - 1, averages.shape[3]))
    for year in range(path.size - 1):
        a_prev, a = path[year], path[year + 1]
        values, total = averages[a_prev, a], sums[year]
        for point in range(mass.size):
            for series in range(total.size):
                total[series] += mass[point] * values[point, series]
        before, mass = mass, np.zeros_like(mass)
        push(before, 1.0, moves, a_prev, a, mass)
    return sums


@kernel
def follow_firms(
    path: Integers,
    restart_point: int,
    moves: Moves,
    cumulative: Floats,
    for_z: Floats,
    lottery: Floats,
    cells: Integers,
    defaults: Flags,
) -> None:
    """By [year, firm], fill the flat index into [A₋₁, A, point, z], and whether it defaults.

    `cumulative[point]` is the distribution function of z.
    """
    lags, n_a, n_points, n_z, branches = moves.share.shape
    points = np.full(cells.shape[1], restart_point)
    for year in range(len(cells)):
        a_prev, a = path[year], path[year + 1]
        for firm, point in enumerate(points):
            z = 0
            for node in range(n_z - 1):
                z += for_z[year, firm] > cumulative[point, node]
            cells[year, firm] = ((a_prev * n_a + a) * n_points + point) * n_z + z
            state, luck = (min(a_prev, lags - 1), a, point, z), lottery[year, firm]
            defaults[year, firm] = luck < moves.default[state]
            if defaults[year, firm]:
                points[firm] = moves.restart_point[z]
                continue
            luck = WHOLE * (luck - moves.default[state]) / (1.0 - moves.default[state])
            branch = 0
            while branch < branches - 1 and luck >= moves.share[state][branch]:
                luck -= moves.share[state][branch]
                branch += 1
            points[firm] = moves.destination[state][branch]


@kernel
def markov_path(cumulative: Floats, start: int, uniforms: Floats) -> Integers:
    """The nodes visited from `start` on, given each row's cumulative transition probabilities."""
    path = np.full(uniforms.size + 1, start)
    for year in range(uniforms.size):
        path[year + 1] = np.searchsorted(cumulative[path[year], :-1], uniforms[year], side="right")
    return path
