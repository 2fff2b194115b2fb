"""Expectations over next year's (A′, z′).

Next year's lags are this year's (A, z), and the two shocks are independent. So the states that
share an (A, z) form a *block* with the same successors, and an expectation is a contraction over
z′ followed by one over A′.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Integers
from engine.kernels.runtime import kernel, spread
from engine.model import Belief


def expect(belief: Belief, values: NDArray[Any], out: Floats | None = None) -> Floats:
    """E[values(A, A′, z, z′, ·) | A₋₁, A, z₋₁, z]. The trailing axes are carried along."""
    result = np.empty(values.shape) if out is None else out
    members, successors = block_rows(values.shape)
    rows = int(np.prod(values.shape[:4]))
    source, target = np.ascontiguousarray(values).reshape(rows, -1), result.reshape(rows, -1)
    spread(_expect, len(members), values.size, source, successors, *belief, target, members)
    return result


def block_rows(shape: tuple[int, ...]) -> tuple[Integers, Integers]:
    """Flat exogenous indices of each block's members [A₋₁, z₋₁] and successors [A′, z′]."""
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
    macro: Floats,
    micro: Floats,
    target: Floats,
    target_rows: Integers,
    first: int,
    last: int,
    scratch: Floats,
) -> None:
    """Take one block's expectations, in columns `first` to `last`."""
    n_a, n_z = source_rows.shape
    a, z = divmod(block, n_z)
    # Unsigned indices spare Numba's test for negative ones, which would stop vectorisation.
    offset, width = np.uint64(first), np.uint64(last - first)
    for z_prev in range(micro.shape[0]):
        for a_next in range(n_a):
            for column in range(width):
                scratch[a_next, column] = 0.0
            for z_next in range(n_z):
                chance, row = micro[z_prev, z, z_next], source_rows[a_next, z_next]
                for column in range(width):
                    scratch[a_next, column] += chance * source[row, offset + column]
        for a_prev in range(macro.shape[0]):
            row = target_rows[a_prev, z_prev]
            for column in range(width):
                target[row, offset + column] = 0.0
            for a_next in range(n_a):
                chance = macro[a_prev, a, a_next]
                for column in range(width):
                    target[row, offset + column] += chance * scratch[a_next, column]
