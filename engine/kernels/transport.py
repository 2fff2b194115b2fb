"""Move mass along firms' choices, without sampling (Young 2010)."""

import numpy as np

from engine.arrays import Flags, Floats, Integers
from engine.kernels.runtime import kernel


@kernel
def reachable(policy: Integers, n_a: int, n_z: int) -> Flags:
    """Which [z₋₁, action] a firm that starts with nothing can reach, under any macro history."""
    lags_a, _, lags_z, _, n_actions = policy.shape
    seen = np.zeros((n_z, n_actions), np.bool_)
    seen[:, 0] = True
    frontier = [(z, np.int64(0)) for z in range(n_z)]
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


@kernel
def push(mass: Floats, weight: float, chance: Floats, destination: Integers, out: Floats) -> None:
    """Add `weight` of one cross-section's successor to `out`, for one (A₋₁, A)."""
    for point in range(mass.size):
        moving = weight * mass[point]
        if moving != 0:
            for z in range(chance.shape[1]):
                out[destination[point, z]] += moving * chance[point, z]


@kernel
def push_joint(mass: Floats, macro: Floats, chance: Floats, destination: Integers) -> Floats:
    """Next year's joint law by [A₋₁, point], if A is drawn by the matrix `macro`."""
    out = np.zeros_like(mass)
    if len(destination) == 1:  # choices do not depend on A₋₁, so sum over it first
        for a in range(macro.shape[1]):
            arriving = np.zeros(mass.shape[1])
            for a_prev in range(macro.shape[0]):
                for point in range(arriving.size):
                    arriving[point] += macro[a_prev, a] * mass[a_prev, point]
            push(arriving, 1.0, chance, destination[0, a], out[a])
        return out
    for a_prev in range(macro.shape[0]):
        for a in range(macro.shape[1]):
            if macro[a_prev, a] != 0:
                push(mass[a_prev], macro[a_prev, a], chance, destination[a_prev, a], out[a])
    return out


@kernel
def settle(
    mass: Floats, macro: Floats, chance: Floats, destination: Integers, tolerance: float, years: int
) -> tuple[Floats, bool]:
    """Push until less than `tolerance` moves in a year, and say whether that came to pass."""
    for _ in range(years):
        before, mass = mass, push_joint(mass, macro, chance, destination)
        moved = 0.0
        for a in range(mass.shape[0]):
            for point in range(mass.shape[1]):
                moved += abs(mass[a, point] - before[a, point])
        if moved < tolerance:
            return mass, True
    return mass, False
