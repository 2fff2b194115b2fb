"""The Bellman round that tries every action at every state.

It is the yardstick for speed, and an independent check on the structured round.
"""

import numpy as np

from engine.base.arrays import Floats, Integers
from engine.model.primitives import Model
from engine.solver.kernels.bellman import TIE, two_piece_payout
from engine.solver.kernels.compiling import kernel
from engine.solver.kernels.threads import run_in_threads


def exhaustive_round(
    model: Model, expected: Floats, price: Floats, tie: float = TIE
) -> tuple[Floats, Integers]:
    """The value and policy, given E_firm V(s′, k′, b′) and q(s, k′, b′)."""
    by_row, earnings = (-1, model.k.size, model.b.size), model.by_row(model.earnings)
    value, policy = np.empty(model.shape), np.empty(model.shape, np.uint16)
    future = np.where(model.allowed[:, None], model.discount * expected, -np.inf)
    future[..., 0, 0] = model.discount * expected[..., 0, 0]
    raised = model.share_raised[..., None, None, None, None] * price * model.b
    arrays = (future, raised, value, policy)
    run_in_threads(
        _try_every_action,
        len(earnings),
        value.size * model.k.size,
        earnings,
        model.outlay,
        model.repayment,
        (*model.equity_cost, tie),
        *(array.reshape(by_row) for array in arrays),
    )
    return value, policy


@kernel
def _try_every_action(
    start: int,
    stop: int,
    earnings: Floats,
    outlay: Floats,
    repayment: Floats,
    constants: tuple[float, float, float],
    future: Floats,
    raised: Floats,
    value: Floats,
    policy: Integers,
) -> None:
    eta_f, eta_d, tie = constants
    _, n_k, n_b = value.shape
    for s in range(start, stop):
        for k in range(n_k):
            for b in range(n_b):
                best, action = -np.inf, 0
                for k_next in range(1, n_k):
                    own = earnings[s, k] - outlay[k, k_next] - repayment[b]
                    for b_next in range(n_b):
                        dividend = own + raised[s, k_next, b_next]
                        trial = two_piece_payout(dividend, eta_f, eta_d) + future[s, k_next, b_next]
                        if trial > best + tie:
                            best, action = trial, k_next * n_b + b_next
                if b > 0 and best < future[s, 0, 0]:
                    best, action = future[s, 0, 0], 0
                value[s, k, b], policy[s, k, b] = best, action
