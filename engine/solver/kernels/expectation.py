"""Expectations over next year's (A′, z′).

Next year's lags are this year's (A, z), and the two shocks are independent. So the states that
share an (A, z) form a *block* with the same successors, and an expectation is a contraction over
z′ followed by one over A′.
"""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Floats, Integers, Reals
from engine.model.primitives import Belief
from engine.solver.kernels.compiling import inlined, kernel
from engine.solver.kernels.threads import run_in_threads


def expect(belief: Belief, values: NDArray[Any], out: Floats | None = None) -> Floats:
    """The expectation of next year's `values` under `belief`, by [A₋₁, A, z₋₁, z, ...].

    `values` has the same shape, read as [A, A′, z, z′, ...]. Any further axes are carried along.
    """
    result = np.empty(values.shape) if out is None else out
    members, successors = block_rows(values.shape)
    rows = int(np.prod(values.shape[:4]))
    source, target = np.ascontiguousarray(values).reshape(rows, -1), result.reshape(rows, -1)
    run_in_threads(_expect, len(members), values.size, source, successors, *belief, target, members)
    return result


@functools.lru_cache(maxsize=16)
def block_rows(shape: tuple[int, ...]) -> tuple[Integers, Integers]:
    """The rows in each block, and the rows that can follow them next year.

    `shape` starts with the lengths of [A₋₁, A, z₋₁, z]. The members are by [block, A₋₁, z₋₁] and
    the successors by [block, A′, z′].
    """
    lags_a, n_a, lags_z, n_z = shape[:4]
    rows = np.arange(lags_a * n_a * lags_z * n_z).reshape(shape[:4])
    members = rows.transpose(1, 3, 0, 2).reshape(n_a * n_z, lags_a, lags_z)
    successors = np.broadcast_to(rows, (n_a, n_a, n_z, n_z)).transpose(0, 2, 1, 3)
    return members.copy(), successors.reshape(n_a * n_z, n_a, n_z).copy()


@kernel
def _expect(
    start: int,
    stop: int,
    source: NDArray[Any],
    successors: Integers,
    macro: Floats,
    micro: Floats,
    target: Floats,
    members: Integers,
) -> None:
    width = source.shape[1]
    scratch = np.empty((macro.shape[2], width))
    for block in range(start, stop):
        contract(
            block,
            source,
            successors[block],
            macro,
            micro,
            target,
            members[block],
            0,
            width,
            scratch,
        )


@kernel
def contract(
    block: int,
    source: NDArray[Any],
    source_rows: Integers,
    macro: Reals,
    micro: Reals,
    target: Reals,
    target_rows: Integers,
    first: int,
    last: int,
    scratch: Reals,
) -> None:
    """Take one block's expectations of `source`, and write them to `target`.

    Both arrays are by [row, column], and only the columns from `first` up to `last` are done.
    `source_rows`, by [A′, z′], are the block's successors, and `target_rows`, by [A₋₁, z₋₁], are
    its members. `macro` and `micro` are beliefs by [previous, current, next].
    """
    n_a, n_z = source_rows.shape
    a, z = divmod(block, n_z)
    # Unsigned indices spare Numba's test for negative ones, which would stop vectorisation.
    offset, width, zero = np.uint64(first), np.uint64(last - first), np.uint64(0)
    stages = np.arange(n_a)
    for z_prev in range(micro.shape[0]):
        for a_next in range(n_a):
            _mix(
                micro[z_prev, z], source, source_rows[a_next], offset, scratch, a_next, zero, width
            )
        for a_prev in range(macro.shape[0]):
            row = target_rows[a_prev, z_prev]
            _mix(macro[a_prev, a], scratch, stages, zero, target, row, offset, width)


@inlined
def _mix(
    probabilities: Reals,
    source: NDArray[Any],
    rows: Integers,
    start: np.uint64,
    target: Reals,
    row: int,
    offset: np.uint64,
    width: np.uint64,
) -> None:
    """Write a weighted sum of `rows` to `target[row]`, several terms at a time for speed."""
    done = 5 if rows.size >= 5 else 0
    if done:
        c0, c1, c2, c3, c4 = (
            probabilities[0],
            probabilities[1],
            probabilities[2],
            probabilities[3],
            probabilities[4],
        )
        r0, r1, r2, r3, r4 = rows[0], rows[1], rows[2], rows[3], rows[4]
        for column in range(width):
            at = start + column
            total = c0 * source[r0, at] + c1 * source[r1, at] + c2 * source[r2, at]
            target[row, offset + column] = total + c3 * source[r3, at] + c4 * source[r4, at]
    else:
        for column in range(width):
            target[row, offset + column] = 0.0
    while done + 4 <= rows.size:
        c0, c1, c2, c3 = (
            probabilities[done],
            probabilities[done + 1],
            probabilities[done + 2],
            probabilities[done + 3],
        )
        r0, r1, r2, r3 = rows[done], rows[done + 1], rows[done + 2], rows[done + 3]
        for column in range(width):
            at = start + column
            total = target[row, offset + column] + c0 * source[r0, at] + c1 * source[r1, at]
            target[row, offset + column] = total + c2 * source[r2, at] + c3 * source[r3, at]
        done += 4
    for term in range(done, rows.size):
        probability, other = probabilities[term], rows[term]
        for column in range(width):
            target[row, offset + column] += probability * source[other, start + column]
