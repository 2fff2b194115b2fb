"""One round on the paper's grid: expectations, bond prices and the Bellman equation.

A *block* is the exogenous states with one (A, z), which share their successors. Each block takes
all three steps while it is still in the processor's cache, so the threads meet only once a round.
An *action* is a choice (k′, b′), numbered by its flat index.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Flags, Floats, Integers
from engine.model.forms import DEFAULT
from engine.model.primitives import Model
from engine.solver.kernels.bellman import bellman_round
from engine.solver.kernels.compiling import kernel
from engine.solver.kernels.expectation import block_rows, contract


class Primitives(NamedTuple):
    """The tables of a `Model`, as these kernels take them. A *row* is one exogenous state."""

    members: Integers
    """The rows of each block, as `block_rows` gives them with `successors`."""
    successors: Integers
    firm_macro: Floats
    firm_micro: Floats
    lender_macro: Floats
    lender_micro: Floats
    earnings: Floats
    """Operating profit after tax, by [row, k]."""
    outlay: Floats
    """The cash that investing takes, by [k′, k]."""
    repayment: Floats
    debt: Floats
    allowed: Flags
    """Which choices are open to a firm that carries on, by [block, k′, b′]."""
    safe_price: Floats
    """The price q of a loan that is sure to be repaid, by [action]."""
    loss: Floats
    """The change in q when default is certain, by [next year's (A′, z′), action]."""
    share_raised: Floats
    """The share of what lenders pay for a loan that reaches the firm, by [row]."""
    constants: tuple[float, float, float]
    """The discount factor, and the fixed cost and the cost per unit of raising equity."""


def primitives(model: Model) -> Primitives:
    """Pack the tables of `model` for the kernels of the paper's grid."""

    def by_block(table: NDArray[Any]) -> NDArray[Any]:
        return np.broadcast_to(table, (model.macro.size, model.micro.size, *model.shape[4:])).copy()

    return Primitives(
        *block_rows(model.shape),
        *model.firm,
        *model.lender,
        model.by_row(model.earnings),
        np.ascontiguousarray(model.outlay.T),
        model.repayment,
        model.b,
        by_block(model.allowed).reshape(-1, *model.shape[4:]),
        model.bond_price.safe.ravel(),
        by_block(model.bond_price.loss).reshape(-1, model.bond_price.safe.size),
        model.by_row(model.share_raised[..., None]),
        (model.discount, *model.equity_cost),
    )


class Guess(NamedTuple):
    """Each firm's value, its action and whether it defaults, by [row, balance sheet]."""

    value: Floats
    policy: Integers
    default: Flags


class Workings(NamedTuple):
    """The arrays that a round works in, which are made once and reused."""

    expected: Floats
    """The value that firms expect next year, by [row, action]."""
    price: Floats
    """The bond price q, by [row, action]."""
    payout: Floats
    """What shareholders get this year under the policy, by [row, balance sheet]."""
    priced_default: Flags
    """Whether lenders take the firm to default, by [row, balance sheet]."""
    chosen: Flags
    """Whether any state of a block takes an action, by [block, action]."""
    residual: Floats
    """The largest change of a value in the last round, by [block]."""
    moved: Flags
    """Whether the last round changed any choice, by [block]."""


@kernel
def step(start: int, stop: int, m: Primitives, old: Guess, new: Guess, w: Workings) -> None:
    """Take one round from `old` to `new`, in the blocks from `start` up to `stop`.

    Lenders price the defaults in `w.priced_default`, and firms then choose again at those prices.
    """
    width = old.value.shape[1]
    by_sheet = (-1, m.outlay.shape[0], m.debt.size)
    scratch = np.empty((m.successors.shape[1], width))
    lost, in_order = np.empty_like(m.loss), np.arange(len(m.loss)).reshape(m.successors[0].shape)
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
        for state, row in enumerate(after.ravel()):
            for action in range(width):
                lost[state, action] = w.priced_default[row, action] * m.loss[state, action]
        contract(
            block,
            lost,
            in_order,
            m.lender_macro,
            m.lender_micro,
            w.price,
            members,
            0,
            width,
            scratch,
        )
        for row in rows:
            for action in range(width):  # from the expected loss to q: equation (17)
                w.price[row, action] += m.safe_price[action]
        bellman_round(
            rows,
            m.earnings,
            m.outlay,
            m.repayment,
            m.debt,
            m.allowed[block],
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
            new.default[row, state] = new.policy[row, state] == DEFAULT
        for state in range(width):
            chosen[new.policy[row, state]] = True
    return largest.max(), changes > 0
