"""Howard steps: value a fixed policy, on just the balance sheets that some firm chooses.

The chosen balance sheets are a small part of the grid, and no firm ever leaves them. Each is a
*column*: one (A, z, k′, b′). A step gathers next year's values for every column, as
payout + discounted continuation, and takes the firm's expectation of them.
"""

import numpy as np

from engine.base.arrays import Flags, Floats, Integers
from engine.solver.kernels.compiling import kernel
from engine.solver.kernels.expectation import contract
from engine.solver.kernels.step import Guess, Primitives, Workings
from engine.solver.kernels.threads import run_in_threads


def evaluate(m: Primitives, guess: Guess, w: Workings, *, steps: int, tolerance: float) -> None:
    """Move `guess.value`, in place, toward the value of following `guess.policy` for ever.

    The steps start from the expectations in `w.expected`. They stop after `steps` steps, or once a
    step changes all values alike to within `tolerance`.
    """
    n_blocks, cells = len(m.members), guess.value.size
    address, edges = _number_columns(w.chosen)
    current = np.empty((m.members[0].size, edges[-1]))
    flow, leads_to = np.empty((n_blocks, edges[-1])), np.empty((n_blocks, edges[-1]), np.uint32)
    run_in_threads(_link, n_blocks, cells, m, guess, w, address, edges, current, flow, leads_to)
    continuation = _iterate(m, edges, current, flow, leads_to, steps, tolerance)
    run_in_threads(_fill, n_blocks, cells, m, guess, w.payout, address, continuation)


@kernel
def _number_columns(chosen: Flags) -> tuple[Integers, Integers]:
    """The column of each chosen action, by [block, action], and each block's first column."""
    address, edges = np.empty(chosen.shape, np.uint32), np.zeros(len(chosen) + 1, np.int64)
    count = 0
    for block in range(len(chosen)):
        for action in range(chosen.shape[1]):
            address[block, action] = count
            count += chosen[block, action]
        edges[block + 1] = count
    return address, edges


@kernel
def _link(
    start: int,
    stop: int,
    m: Primitives,
    guess: Guess,
    w: Workings,
    address: Integers,
    edges: Integers,
    current: Floats,
    flow: Floats,
    leads_to: Integers,
) -> None:
    """Fill the tables on which the steps run.

    `current` gets the value that firms expect, by [lags, column]. `flow` gets next year's payout
    and `leads_to` the cell of `current` that follows it, both by [next year's block, column].
    """
    _, lags_a, lags_z = m.members.shape
    n_z = m.successors.shape[2]
    for block in range(start, stop):
        chosen, first = np.flatnonzero(w.chosen[block]), edges[block]
        for lag, row in enumerate(m.members[block].ravel()):
            for index in range(chosen.size):
                current[lag, first + index] = w.expected[row, chosen[index]]
        a, z = divmod(block, n_z)
        base = (min(a, lags_a - 1) * lags_z + min(z, lags_z - 1)) * edges[-1]  # next year's lags
        for after, row in enumerate(m.successors[block].ravel()):
            for index in range(chosen.size):
                flow[after, first + index] = w.payout[row, chosen[index]]
                target = address[after, guess.policy[row, chosen[index]]]
                leads_to[after, first + index] = base + target


@kernel
def _iterate(
    m: Primitives,
    edges: Integers,
    current: Floats,
    flow: Floats,
    leads_to: Integers,
    steps: int,
    tolerance: float,
) -> Floats:
    """The value that firms expect next year under the policy, by [lags, column]."""
    (n_blocks, lags_a, lags_z), (_, n_a, n_z) = m.members.shape, m.successors.shape
    macro, micro, discount = m.firm_macro, m.firm_micro, m.constants[0]
    following, updated = np.empty_like(flow), np.empty_like(current)
    scratch = np.empty((n_a, m.loss.size))
    shocks = np.arange(n_blocks).reshape(n_a, n_z)
    lags = np.arange(lags_a * lags_z).reshape(lags_a, lags_z)
    low = high = 0.0
    for step in range(1, steps + 1):
        _gather(flow.ravel(), discount, current.ravel(), leads_to.ravel(), following.ravel())
        for block in range(n_blocks):
            first, last = edges[block], edges[block + 1]
            contract(block, following, shocks, macro, micro, updated, lags, first, last, scratch)
        current, updated = updated, current
        if step % 5 == 0 or step == steps:
            low, high = _change_range(updated, current)
            if high - low < tolerance:
                break
    # The part of the change that all states share decays at the discount rate, so the rest of it
    # can be added at once (MacQueen 1966; Porteus 1971).
    shift = discount / (1 - discount) * (low + high) / 2
    for lag in range(current.shape[0]):
        for column in range(current.shape[1]):
            current[lag, column] += shift
    return current


@kernel
def _gather(flow: Floats, discount: float, source: Floats, index: Integers, out: Floats) -> None:
    for cell in range(out.size):
        out[cell] = flow[cell] + discount * source[index[cell]]


@kernel
def _change_range(before: Floats, after: Floats) -> tuple[float, float]:
    """The least and the greatest of `after − before`. Going by column lets the loop vectorise."""
    low, high = np.full(before.shape[1], np.inf), np.full(before.shape[1], -np.inf)
    for lag in range(before.shape[0]):
        for column in range(before.shape[1]):
            change = after[lag, column] - before[lag, column]
            low[column] = change if change < low[column] else low[column]
            high[column] = change if change > high[column] else high[column]
    return low.min(), high.max()


@kernel
def _fill(
    start: int,
    stop: int,
    m: Primitives,
    guess: Guess,
    payout: Floats,
    address: Integers,
    continuation: Floats,
) -> None:
    """Set the value in every state to its payout plus its discounted `continuation`."""
    discount, value, policy = m.constants[0], guess.value, guess.policy
    for block in range(start, stop):
        for lag, row in enumerate(m.members[block].ravel()):
            for state in range(policy.shape[1]):
                column = address[block, policy[row, state]]
                value[row, state] = payout[row, state] + discount * continuation[lag, column]
