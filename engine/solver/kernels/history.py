"""Carry firms along one history of macro productivity, as a distribution or one by one."""

import numpy as np

from engine.base.arrays import Flags, Floats, Integers
from engine.solver.kernels.compiling import kernel
from engine.solver.kernels.transport import WHOLE, Moves, push


@kernel
def sums_along(path: Integers, mass: Floats, moves: Moves, averages: Floats) -> Floats:
    """Each series' mean over all firms in each year of a history, by [year, series].

    `averages` holds the series by [A₋₁, A, point, series]. `path` holds the nodes of A, starting
    with the year before the first, and `mass` is the first year's share of firms by [point].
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
    """Simulate single firms, which all start at `restart_point`, along the nodes of A in `path`.

    `cells` gets each firm's flat index in [A₋₁, A, point, z], and `defaults` whether it defaults.
    Both are by [year, firm], as are the uniform draws: `for_z` picks z, and `lottery` decides
    default and the next point. `cumulative`, by [point, z], is the distribution function of z.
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
    """The nodes that a Markov chain visits: `start`, and one more for each of `uniforms`.

    `cumulative` holds the cumulative transition probabilities, by [current, next].
    """
    path = np.full(uniforms.size + 1, start)
    for year in range(uniforms.size):
        path[year + 1] = np.searchsorted(cumulative[path[year], :-1], uniforms[year], side="right")
    return path
