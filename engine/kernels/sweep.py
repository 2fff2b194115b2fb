"""The structured Bellman sweep: equations (14) to (16), without trying every action.

Call *cash* what an action leaves before old debt is repaid, so that d = cash − repayment(b).
Inherited debt only shifts d, and the payout is d if d ≥ 0 and (1 + η_d)d − η_f if not. Hence:

- The action with the most cash + continuation is best for every b that it can repay.
- The action with the most (1 + η_d)cash + continuation is best for every b that none can repay.
- Only the few b in between need a search, and those two scores bound what each k′ can reach.

An action is stored as k′·n_b + b′. Firms that carry on need k′ > 0, so 0 stands for default.
"""

import numpy as np

from engine.arrays import Floats, Integers
from engine.kernels.runtime import kernel, spread
from engine.model import Model

TIE = 1e-11
"""A later action must win by more than this, so that ties go to the smallest k′ and b′."""


def sweep(
    model: Model, expected: Floats, price: Floats, value: Floats, payout: Floats, policy: Integers
) -> None:
    """Fill `value`, `payout` and `policy`, given E_firm V(s′, k′, b′) and q(s, k′, b′)."""
    p, by_row = model.parameters, (-1, model.k.size, model.b.size)
    earnings = np.broadcast_to(model.earnings[:, :, None], model.shape[:5])
    earnings = earnings.reshape(-1, model.k.size).copy()
    spread(
        _sweep,
        len(earnings),
        value.size,
        earnings,
        np.ascontiguousarray(model.outlay.T),
        model.repayment,
        model.b,
        (model.discount, p.eta_f, p.eta_d),
        *(array.reshape(by_row) for array in (expected, price, value, payout, policy)),
    )


@kernel
def _shortlist(
    expected: Floats,
    price: Floats,
    debt: Floats,
    discount: float,
    eta_d: float,
    loans: Integers,
    raised: Floats,
    future: Floats,
    length: Integers,
    dearest: Integers,
) -> None:
    """For each k′, list the loans worth a look, with what each raises and its continuation.

    The first is the best for a firm with cash to spare. Any other must raise more than the one
    before it. `dearest` points at the best for a firm that issues equity.
    """
    n_k, n_b = price.shape
    for k_next in range(1, n_k):
        best, first = -np.inf, 0
        for b_next in range(n_b):
            score = price[k_next, b_next] * debt[b_next] + discount * expected[k_next, b_next]
            if score > best + TIE:
                best, first = score, b_next
        count, best, most = 0, -np.inf, -np.inf
        for b_next in range(first, n_b):
            proceeds = price[k_next, b_next] * debt[b_next]
            if (1 + eta_d) * (proceeds - most) > TIE:
                most, latest = proceeds, discount * expected[k_next, b_next]
                loans[k_next, count] = b_next
                raised[k_next, count] = proceeds
                future[k_next, count] = latest
                score = (1 + eta_d) * proceeds + latest
                if score > best + TIE:
                    best, dearest[k_next] = score, count
                count += 1
        length[k_next] = count


@kernel
def _best_capital(
    outlay: Floats, weight: float, worth: Floats, best: Floats, choice: Integers
) -> None:
    """For every k at once, the k′ with the most `worth[k′] − weight·outlay[k′, k]`."""
    n_k = outlay.shape[0]
    for k in range(n_k):
        best[k] = -np.inf
    for k_next in range(1, n_k):
        gain = worth[k_next]
        for k in range(n_k):
            score = gain - weight * outlay[k_next, k]
            wins = score > best[k] + TIE
            best[k] = score if wins else best[k]
            choice[k] = k_next if wins else choice[k]


@kernel
def _sweep(
    start: int,
    stop: int,
    earnings: Floats,
    outlay: Floats,
    repayment: Floats,
    debt: Floats,
    constants: tuple[float, float, float],
    expected: Floats,
    price: Floats,
    value: Floats,
    payout: Floats,
    policy: Integers,
) -> None:
    discount, eta_f, eta_d = constants
    _, n_k, n_b = price.shape
    loans = np.zeros((n_k, n_b), np.int64)
    raised, future = np.zeros((n_k, n_b)), np.zeros((n_k, n_b))
    length, dearest = np.zeros(n_k, np.int64), np.zeros(n_k, np.int64)
    # By k′: the best score with cash to spare, the best with equity, and the most it can raise.
    worth_rich, worth_poor, most_raised = np.zeros(n_k), np.zeros(n_k), np.zeros(n_k)
    # By k: the k′ that wins each of those three contests.
    k_rich, k_poor = np.zeros(n_k, np.int64), np.zeros(n_k, np.int64)
    k_cash, scores = np.zeros(n_k, np.int64), np.zeros(n_k)

    for s in range(start, stop):
        _shortlist(
            expected[s], price[s], debt, discount, eta_d, loans, raised, future, length, dearest
        )
        for k_next in range(1, n_k):
            j = dearest[k_next]
            worth_rich[k_next] = raised[k_next, 0] + future[k_next, 0]
            worth_poor[k_next] = (1 + eta_d) * raised[k_next, j] + future[k_next, j]
            most_raised[k_next] = raised[k_next, length[k_next] - 1]
        _best_capital(outlay, 1.0, worth_rich, scores, k_rich)
        _best_capital(outlay, 1 + eta_d, worth_poor, scores, k_poor)
        _best_capital(outlay, 1.0, most_raised, scores, k_cash)
        default_value = discount * expected[s, 0, 0]

        for k in range(n_k):
            rich, poor, j_poor = k_rich[k], k_poor[k], dearest[k_poor[k]]
            cash_rich = earnings[s, k] - outlay[rich, k] + raised[rich, 0]
            cash_poor = earnings[s, k] - outlay[poor, k] + raised[poor, j_poor]
            cash_most = earnings[s, k] + scores[k] + TIE
            solvent = n_b
            for b in range(n_b):
                if cash_rich >= repayment[b]:
                    pay, choice, j = cash_rich - repayment[b], rich, 0
                else:
                    pay, choice, j = _payout(cash_poor - repayment[b], eta_f, eta_d), poor, j_poor
                    if cash_most >= repayment[b]:
                        floor, best = pay + future[poor, j_poor], -np.inf
                        for k_next in range(1, n_k):
                            own = earnings[s, k] - outlay[k_next, k] - repayment[b]
                            fee = eta_f if own + most_raised[k_next] < 0 else 0.0
                            ceiling = min(
                                own + worth_rich[k_next],
                                (1 + eta_d) * own + worth_poor[k_next] - fee,
                            )
                            if ceiling < floor - 2 * TIE:
                                continue
                            for loan in range(length[k_next]):
                                trial = _payout(own + raised[k_next, loan], eta_f, eta_d)
                                if trial + future[k_next, loan] > best + TIE:
                                    best = trial + future[k_next, loan]
                                    pay, choice, j = trial, k_next, loan
                            floor = max(floor, best)
                if b > 0 and pay + future[choice, j] < default_value:
                    solvent = b  # more debt is never better, so the rest default too
                    break
                value[s, k, b] = pay + future[choice, j]
                payout[s, k, b] = pay
                policy[s, k, b] = choice * n_b + loans[choice, j]
            for b in range(solvent, n_b):
                value[s, k, b], payout[s, k, b], policy[s, k, b] = default_value, 0.0, 0


@kernel
def _payout(dividend: float, eta_f: float, eta_d: float) -> float:
    return dividend if dividend >= 0 else (1 + eta_d) * dividend - eta_f
