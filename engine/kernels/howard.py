"""Howard steps: value a fixed policy, on just the balance sheets that some firm chooses.

Those are a small part of the grid, and no firm ever leaves them. Each is a *column*: one
(A, z, k′, b′). A step gathers next year's values for every column and takes their expectation.
"""

import numpy as np

from engine.arrays import Floats, Integers
from engine.kernels.expectation import block_rows, contract
from engine.kernels.runtime import kernel, spread
from engine.model import Model


def evaluate(
    model: Model,
    policy: Integers,
    payout: Floats,
    expected: Floats,
    value: Floats,
    *,
    steps: int,
    tolerance: float,
) -> None:
    """Move `value` toward the value of following `policy` for ever, starting from `expected`.

    Stops after `steps` steps, or once a step changes all values alike to within `tolerance`.
    """
    members, successors = block_rows(model.shape)
    by_row = (members.size, -1)
    actions, payouts = policy.reshape(by_row), payout.reshape(by_row)
    address, edges = _number_columns(actions, members)
    continuation = _iterate(
        actions,
        payouts,
        expected.reshape(by_row),
        address,
        edges,
        members,
        successors,
        *model.firm,
        model.discount,
        steps,
        tolerance,
    )
    arrays = (actions, payouts, address, members, continuation, value.reshape(by_row))
    spread(_fill, len(members), value.size, model.discount, *arrays)


@kernel
def _number_columns(policy: Integers, members: Integers) -> tuple[Integers, Integers]:
    """Each [block, action]'s column (−1 if never chosen), and where each block's columns start."""
    n_blocks, n_actions = members.shape[0], policy.shape[1]
    address = np.full((n_blocks, n_actions), -1, np.int64)
    edges = np.zeros(n_blocks + 1, np.int64)
    count = 0
    for block in range(n_blocks):
        for row in members[block].ravel():
            for state in range(n_actions):
                address[block, policy[row, state]] = 0
        for action in range(n_actions):
            if address[block, action] == 0:
                address[block, action] = count
                count += 1
        edges[block + 1] = count
    return address, edges


@kernel
def _iterate(
    policy: Integers,
    payout: Floats,
    expected: Floats,
    address: Integers,
    edges: Integers,
    members: Integers,
    successors: Integers,
    macro: Floats,
    micro: Floats,
    discount: float,
    steps: int,
    tolerance: float,
) -> Floats:
    """E_firm V under the policy, by [lags, column]."""
    n_blocks, lags_a, lags_z = members.shape
    _, n_a, n_z = successors.shape
    n_lags, n_columns = lags_a * lags_z, edges[-1]
    lag_of_row = np.empty(policy.shape[0], np.int64)
    for block in range(n_blocks):
        for lag, row in enumerate(members[block].ravel()):
            lag_of_row[row] = lag

    # For each column and each (A′, z′), which is next year's block: the payout, and where it leads.
    current = np.empty((n_lags, n_columns))
    flow = np.empty((n_blocks, n_columns))
    leads_to = np.empty((n_blocks, n_columns), np.uint32)
    for block in range(n_blocks):
        chosen = np.flatnonzero(address[block] >= 0)
        for lag, row in enumerate(members[block].ravel()):
            for column, action in enumerate(chosen, edges[block]):
                current[lag, column] = expected[row, action]
        for after, row in enumerate(successors[block].ravel()):
            for column, action in enumerate(chosen, edges[block]):
                flow[after, column] = payout[row, action]
                target = address[after, policy[row, action]]
                leads_to[after, column] = lag_of_row[row] * n_columns + target

    following, updated = np.empty_like(flow), np.empty_like(current)
    scratch = np.empty((n_a, policy.shape[1]))
    shocks = np.arange(n_blocks).reshape(n_a, n_z)
    lags = np.arange(n_lags).reshape(lags_a, lags_z)
    low = high = 0.0
    for step in range(1, steps + 1):
        _gather(flow.ravel(), discount, current.ravel(), leads_to.ravel(), following.ravel())
        for block in range(n_blocks):
            first, last = edges[block], edges[block + 1]
            contract(block, following, shocks, macro, micro, updated, lags, first, last, scratch)
        current, updated = updated, current
        if step % 5 == 0 or step == steps:
            low, high = change_range(updated.ravel(), current.ravel())
            if high - low < tolerance:
                break
    # The part of the change that all states share decays at the discount rate, so the rest of it
    # can be added at once (MacQueen 1966; Porteus 1971).
    shift = discount / (1 - discount) * (low + high) / 2
    for lag in range(n_lags):
        for column in range(n_columns):
            current[lag, column] += shift
    return current


@kernel
def _gather(flow: Floats, discount: float, source: Floats, index: Integers, out: Floats) -> None:
    for cell in range(out.size):
        out[cell] = flow[cell] + discount * source[index[cell]]


@kernel
def change_range(before: Floats, after: Floats) -> tuple[float, float]:
    """The least and the greatest of `after − before`."""
    low, high = np.inf, -np.inf
    for cell in range(before.size):
        change = after[cell] - before[cell]
        if change < low:
            low = change
        if change > high:
            high = change
    return low, high


@kernel
def _fill(
    start: int,
    stop: int,
    discount: float,
    policy: Integers,
    payout: Floats,
    address: Integers,
    members: Integers,
    continuation: Floats,
    value: Floats,
) -> None:
    for block in range(start, stop):
        for lag, row in enumerate(members[block].ravel()):
            for state in range(policy.shape[1]):
                column = np.uint64(address[block, policy[row, state]])
                value[row, state] = payout[row, state] + discount * continuation[lag, column]
