"""Carry one cross-section of firms along one history of macro TFP."""

import numpy as np

from engine.arrays import Floats, Integers
from engine.kernels.runtime import kernel

_EXTINCT = 1e-100  # mass that only decays would end as subnormal numbers, which are slow


@kernel
def sums_along(
    path: Integers, mass: Floats, chance: Floats, destination: Integers, averages: Floats
) -> Floats:
    """μ-weighted sums of `averages[A₋₁, A, point, series]`, by [year, series].

    `path[0]` is the first year's A₋₁, and `mass` its cross-section by point.
    """
    sums = np.zeros((path.size - 1, averages.shape[3]))
    mass, following = mass.copy(), np.empty_like(mass)
    for year in range(path.size - 1):
        a_prev, a = path[year], path[year + 1]
        values, moves, total = averages[a_prev, a], destination[a_prev, a], sums[year]
        following[:] = 0.0
        for point in range(mass.size):
            firms = mass[point]
            if firms > _EXTINCT:
                for series in range(total.size):
                    total[series] += firms * values[point, series]
                for z in range(chance.shape[1]):
                    following[moves[point, z]] += firms * chance[point, z]
        mass, following = following, mass
    return sums


@kernel
def markov_path(cumulative: Floats, start: int, uniforms: Floats) -> Integers:
    """The nodes visited from `start` on, given each row's cumulative transition probabilities."""
    path = np.full(uniforms.size + 1, start)
    for year in range(uniforms.size):
        path[year + 1] = np.searchsorted(cumulative[path[year], :-1], uniforms[year], side="right")
    return path
