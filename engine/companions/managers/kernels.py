"""The loops of the hiring problem. Arrays are by [z, n], and chains by [z, z′]."""

import numpy as np

from engine.base.arrays import Floats, Integers
from engine.solver.kernels.compiling import kernel

_CHECK = 8  # steps between tests of convergence


@kernel
def improve(cost: Floats, ahead: Floats, policy: Integers) -> bool:
    """Maximise ahead[z, n′] − cost[n, n′] in place, and say whether a choice changed.

    The cost is submodular, so n′ never falls with n: each choice lies between two already made.
    """
    last, changed = cost.shape[0] - 1, False
    top = 1
    while 2 * top <= last + 1:
        top *= 2
    for z in range(ahead.shape[0]):
        stride = top
        while stride:
            for n in range(stride - 1, last + 1, 2 * stride):
                low = policy[z, n - stride] if n >= stride else 0
                high = policy[z, n + stride] if n + stride <= last else last
                best, choice = -np.inf, low
                for candidate in range(low, high + 1):
                    value = ahead[z, candidate] - cost[n, candidate]
                    if value > best:
                        best, choice = value, candidate
                changed |= choice != policy[z, n]
                policy[z, n] = choice
            stride //= 2
    return changed


@kernel
def evaluate(
    flow: Floats,
    chain: Floats,
    beta: float,
    policy: Integers,
    value: Floats,
    steps: int,
    tol: float,
) -> float:
    """Move `value` toward that of following `policy`. Returns a bound on the error that is left."""
    low, high = -np.inf, np.inf
    for step in range(1, steps + 1):
        ahead = chain @ value
        checking = step % _CHECK == 0 or step == steps
        before = value.copy() if checking else value
        for z in range(value.shape[0]):
            for n in range(value.shape[1]):
                value[z, n] = flow[z, n] + beta * ahead[z, np.uint64(policy[z, n])]
        if checking:
            change = value - before
            low, high = beta / (1 - beta) * change.min(), beta / (1 - beta) * change.max()
            if high - low < tol:
                break
    value += (low + high) / 2  # MacQueen's and Porteus's bounds
    return high - low


@kernel
def settle(chain: Floats, policy: Integers, firms: Floats, steps: int, tol: float) -> bool:
    """Push `firms` forward in place, until less than `tol` of them move in a quarter."""
    arrival, hired = np.ascontiguousarray(chain.T), np.empty_like(firms)
    for step in range(1, steps + 1):
        hired[:] = 0
        for z in range(firms.shape[0]):
            for n in range(firms.shape[1]):
                hired[z, np.uint64(policy[z, n])] += firms[z, n]
        if step % _CHECK:
            np.dot(arrival, hired, firms)
            continue
        moved = arrival @ hired - firms
        firms += moved / 2  # half a step, so that a distribution that goes round a cycle settles
        if np.abs(moved).sum() < tol:
            return True
    return False
