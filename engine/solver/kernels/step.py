"""One round of the iteration: expectations, prices and the Bellman equation.

A block's states share their successors, so each block takes all three steps while it is still in
the processor's cache, and the threads meet only once a round.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Floats, Integers
from engine.model.primitives import Model
from engine.solver.kernels.bellman import bellman_round
from engine.solver.kernels.compiling import kernel
from engine.solver.kernels.expectation import block_rows, contract


class Primitives(NamedTuple):
    """The model as kernels take it. A *row* is one exogenous state."""

    members: Integers
    successors: Integers
    firm_macro: Floats
    firm_micro: Floats
    lender_macro: Floats
    lender_micro: Floats
    earnings: Floats
    """By [row, k]."""
    outlay: Floats
    """By [k′, k]."""
    repayment: Floats
    debt: Floats
    allowed: Flags
    """By [k′, b′]."""
    safe_price: Floats
    """By action. So is `loss`: what certain default adds to q."""
    loss: Floats
    share_raised: Floats
    """By row."""
    constants: tuple[float, float, float]
    """The discount factor, and the fixed cost and the cost per unit of raising equity."""


def primitives(model: Model) -> Primitives:
    return Primitives(
        *block_rows(model.shape),
        *model.firm,
        *model.lender,
        model.by_row(model.earnings),
        np.ascontiguousarray(model.outlay.T),
        model.repayment,
        model.b,
        model.allowed,
        model.bond_price.safe.ravel(),
        model.bond_price.loss.ravel(),
        model.by_row(model.share_raised[..., None]),
        (model.discount, *model.equity_cost),
    )


class Guess(NamedTuple):
    """Arrays by [row, (k, b)]."""

    value: Floats
    policy: Integers
    default: Flags


class Workings(NamedTuple):
    expected: Floats
    """By [row, action]. So is `price`; `payout` is by [row, (k, b)]."""
    price: Floats
    payout: Floats
    priced_default: Flags
    """By [row, (k, b)]: where lenders take the firm to default."""
    chosen: Flags
    """By [block, action]: whether any of the block's states takes it."""
    residual: Floats
    """By block. So is `moved`, which says that a policy changed."""
    moved: Flags


@kernel
def step(start: int, stop: int, m: Primitives, old: Guess, new: Guess, w: Workings) -> None:
    """Lenders price the defaults in `w.priced_default`, and firms then choose again."""
    width = old.value.shape[1]
    by_sheet = (-1, m.outlay.shape[0], m.debt.size)
    scratch = np.empty((m.successors.shape[1], width))
    for block in range(start, stop):
        after, members = m.successors[block], m.members[block]
        rows = members.ravel()
        contract(
            block,
            old.value,
            after,
            m.firm_macro,
            m.firm_micro,
            w.expected,
            members,
            0,
            width,
            scratch,
        )
        contract(
            block,
            w.priced_default,
            after,
            m.lender_macro,
            m.lender_micro,
            w.price,
            members,
            0,
            width,
            scratch,
        )
        for row in rows:
            for action in range(width):  # from the chance of default to q: equation (17)
                w.price[row, action] = w.price[row, action] * m.loss[action] + m.safe_price[action]
        bellman_round(
            rows,
            m.earnings,
            m.outlay,
            m.repayment,
            m.debt,
            m.allowed,
            m.share_raised,
            m.constants,
            w.expected.reshape(by_sheet),
            w.price.reshape(by_sheet),
            new.value.reshape(by_sheet),
            w.payout.reshape(by_sheet),
            new.policy.reshape(by_sheet),
        )
        w.residual[block], w.moved[block] = _compare(rows, old, new, w.chosen[block])


@kernel
def _compare(rows: Integers, old: Guess, new: Guess, chosen: Flags) -> tuple[float, bool]:
    """The largest change in value, and whether a policy changed. Fills in defaults and `chosen`."""
    width = chosen.size
    largest, changes = np.zeros(width), 0
    chosen[:] = False
    for row in rows:
        for state in range(width):
            change = abs(new.value[row, state] - old.value[row, state])
            largest[state] = change if change > largest[state] else largest[state]
        for state in range(width):
            changes += new.policy[row, state] != old.policy[row, state]
            new.default[row, state] = new.policy[row, state] == 0
        for state in range(width):
            chosen[new.policy[row, state]] = True
    return largest.max(), changes > 0
