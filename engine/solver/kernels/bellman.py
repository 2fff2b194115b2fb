"""The firm's best choice on the paper's grid, equations (14) to (16), without trying them all.

An *action* is a choice (k′, b′), and its *continuation* is the discounted value that it leads to.
Call *cash* what an action leaves before old debt is repaid, so that d = cash − repayment(b).
Inherited debt only shifts d, and by `model/forms.py` the payout is d if d ≥ 0, and
(1 + η_d)d − η_f if not. Hence:

- The action with the most cash + continuation is best for every b that it can repay.
- The action with the most (1 + η_d)cash + continuation is best for every b that none can repay.
- Only the few b in between need a search, and those two scores bound what each k′ can reach.

An action is stored as k′·n_b + b′. Firms that carry on need k′ > 0, so none of theirs is
`DEFAULT`.
"""

import numpy as np

from engine.base.arrays import Flags, Floats, Integers
from engine.model.forms import DEFAULT
from engine.solver.kernels.compiling import inlined, kernel

TIE = 1e-11
"""A later action must win by more than this, so that ties go to the smallest k′ and b′."""

_MARGIN = 1e-8  # keeps a bound safe from ties and rounding
_FORBIDDEN = -1e30  # the continuation of a capital at which no loan is allowed


@kernel
def _shortlist(
    expected: Floats,
    price: Floats,
    debt: Floats,
    allowed: Flags,
    discount: float,
    eta_d: float,
    loans: Integers,
    raised: Floats,
    future: Floats,
    length: Integers,
    poor_below: Integers,
    rich_from: Integers,
) -> None:
    """For each k′, list the loans that could be best, with what each raises and its continuation.

    The first is the best for a firm with cash to spare. Any other must raise more than the one
    before it. A loan raises its `price` times its `debt`.

    By [k′, j], `poor_below` is the best of the first j loans for a firm that issues equity, and
    `rich_from` the best of the others for one that does not. Where there is none, another is given.
    """
    n_k, n_b = price.shape
    for k_next in range(1, n_k):
        best, first = -np.inf, 0
        for b_next in range(n_b):
            score = price[k_next, b_next] * debt[b_next] + discount * expected[k_next, b_next]
            if score > best + TIE and allowed[k_next, b_next]:
                best, first = score, b_next
        raised[k_next, 0], future[k_next, 0], poor_below[k_next, 1] = 0.0, _FORBIDDEN, 0
        count, dearest, best, most = np.uint64(0), np.uint64(0), -np.inf, -np.inf
        for b_next in range(np.uint64(first), np.uint64(n_b)):
            proceeds = price[k_next, b_next] * debt[b_next]
            if (1 + eta_d) * (proceeds - most) > TIE and allowed[k_next, b_next]:
                most, latest = proceeds, discount * expected[k_next, b_next]
                loans[k_next, count] = b_next
                raised[k_next, count] = proceeds
                future[k_next, count] = latest
                score = (1 + eta_d) * proceeds + latest
                if score > best + TIE:
                    best, dearest = score, count
                count += np.uint64(1)
                poor_below[k_next, count] = dearest
        length[k_next] = max(count, np.uint64(1))

        best, cheapest = -np.inf, length[k_next] - 1
        rich_from[k_next, length[k_next]] = cheapest
        for loan in range(length[k_next] - 1, -1, -1):
            score = raised[k_next, loan] + future[k_next, loan]
            cheapest = loan if score >= best - TIE else cheapest
            best, rich_from[k_next, loan] = max(best, score), cheapest


@inlined
def _first_enough(raised: Floats, k_next: int, length: int, own: float) -> int:
    """How many of the listed loans leave a firm with `own` cash short. They come first."""
    short = 0
    for loan in range(length):
        short += own + raised[k_next, loan] < 0
    return short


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
def _contenders(
    outlay: Floats, weight: float, worth: Floats, least: Floats, first: Integers, last: Integers
) -> None:
    """For every k at once, the span of k′ whose score, as in `_best_capital`, reaches `least`."""
    n_k = outlay.shape[0]
    for k in range(n_k):
        first[k], last[k] = n_k, 0
    for k_next in range(1, n_k):
        gain = worth[k_next]
        for k in range(n_k):
            reaches = gain - weight * outlay[k_next, k] >= least[k]
            first[k] = min(first[k], k_next if reaches else n_k)
            last[k] = k_next if reaches else last[k]


@kernel
def bellman_round(
    rows: Integers,
    earnings: Floats,
    outlay: Floats,
    repayment: Floats,
    debt: Floats,
    allowed: Flags,
    share_raised: Floats,
    constants: tuple[float, float, float],
    expected: Floats,
    price: Floats,
    value: Floats,
    payout: Floats,
    policy: Integers,
) -> None:
    """Find the best action of every firm in the exogenous states `rows`.

    `expected` is the value that firms expect next year and `price` is q, both by [row, k′, b′]. The
    kernel fills `value`, `payout` and `policy`, by [row, k, b]. The other arguments are the tables
    of `step.Primitives`.
    """
    discount, eta_f, eta_d = constants
    _, n_k, n_b = price.shape
    loans, kept = np.zeros((n_k, n_b), np.int64), np.zeros(n_b)
    raised, future = np.zeros((n_k, n_b)), np.zeros((n_k, n_b))
    length, dearest = np.zeros(n_k, np.int64), np.zeros(n_k, np.int64)
    poor_below, rich_from = np.zeros((2, n_k, n_b + 1), np.int64)
    # A "rich" firm has cash to spare, and a "poor" one issues equity.
    # By k′: the best score of a rich firm, that of a poor one, and the most that a loan can raise.
    worth_rich, worth_poor, most_raised = np.zeros(n_k), np.zeros(n_k), np.zeros(n_k)
    # By k: the k′ that wins each of those three contests, and its score.
    k_rich, k_poor, k_cash = np.zeros((3, n_k), np.int64)
    top_rich, top_poor, top_cash = np.zeros((3, n_k))
    # By k: the cash that the first two winners leave, and the k′ that could beat them both.
    cash_rich, cash_poor, least = np.zeros((3, n_k))
    first, last = np.zeros((2, n_k), np.int64)

    for s in rows:
        for b_next in range(n_b):
            kept[b_next] = share_raised[s] * debt[b_next]
        _shortlist(
            expected[s],
            price[s],
            kept,
            allowed,
            discount,
            eta_d,
            loans,
            raised,
            future,
            length,
            poor_below,
            rich_from,
        )
        for k_next in range(1, n_k):
            j = dearest[k_next] = poor_below[k_next, length[k_next]]
            worth_rich[k_next] = raised[k_next, 0] + future[k_next, 0]
            worth_poor[k_next] = (1 + eta_d) * raised[k_next, j] + future[k_next, j]
            most_raised[k_next] = raised[k_next, length[k_next] - 1]
        _best_capital(outlay, 1.0, worth_rich, top_rich, k_rich)
        _best_capital(outlay, 1 + eta_d, worth_poor, top_poor, k_poor)
        _best_capital(outlay, 1.0, most_raised, top_cash, k_cash)
        for k in range(n_k):
            rich, poor = k_rich[k], k_poor[k]
            cash_rich[k] = earnings[s, k] - outlay[rich, k] + raised[rich, 0]
            cash_poor[k] = earnings[s, k] - outlay[poor, k] + raised[poor, dearest[poor]]
            # The poor winner falls short of its score by η_f, or by η_d times its dividend.
            least[k] = top_poor[k] - max(eta_f, eta_d * (cash_poor[k] - cash_rich[k])) - _MARGIN
        _contenders(outlay, 1 + eta_d, worth_poor, least, first, last)
        default_value = discount * expected[s].ravel()[DEFAULT]

        for k in range(n_k):
            rich, poor, j_poor = k_rich[k], k_poor[k], dearest[k_poor[k]]
            future_rich, action_rich = future[rich, 0], rich * n_b + loans[rich, 0]
            future_poor, action_poor = future[poor, j_poor], poor * n_b + loans[poor, j_poor]
            own_rich, own_poor = cash_rich[k], cash_poor[k]
            cash_most = earnings[s, k] + top_cash[k] + TIE
            solvent = n_b
            for b in range(n_b):
                owed = repayment[b]
                if own_rich >= owed:
                    pay, later, action = own_rich - owed, future_rich, action_rich
                else:
                    pay = two_piece_payout(own_poor - owed, eta_f, eta_d)
                    later, action = future_poor, action_poor
                    if cash_most >= owed:
                        floor, best = pay + later, -np.inf
                        for k_next in range(np.uint64(first[k]), np.uint64(last[k] + 1)):
                            own = earnings[s, k] - outlay[k_next, k] - owed
                            fee = eta_f if own + most_raised[k_next] < 0 else 0.0
                            ceiling = min(
                                own + worth_rich[k_next],
                                (1 + eta_d) * own + worth_poor[k_next] - fee,
                            )
                            if ceiling < floor - 2 * TIE:
                                continue
                            enough = _first_enough(raised, k_next, length[k_next], own)
                            for loan in (poor_below[k_next, enough], rich_from[k_next, enough]):
                                trial = two_piece_payout(own + raised[k_next, loan], eta_f, eta_d)
                                if trial + future[k_next, loan] > best + TIE:
                                    pay, later = trial, future[k_next, loan]
                                    best = pay + later
                                    action = np.int64(k_next) * n_b + loans[k_next, loan]
                            floor = max(floor, best)
                if b > 0 and pay + later < default_value:
                    solvent = b  # more debt is never better, so the rest default too
                    break
                value[s, k, b], payout[s, k, b], policy[s, k, b] = pay + later, pay, action
            for b in range(np.uint64(solvent), np.uint64(n_b)):
                value[s, k, b], payout[s, k, b], policy[s, k, b] = default_value, 0.0, DEFAULT


@inlined
def two_piece_payout(dividend: float, eta_f: float, eta_d: float) -> float:
    """What shareholders get from a dividend d: d itself, or (1 + η_d)d − η_f if d is negative."""
    return dividend if dividend >= 0 else (1 + eta_d) * dividend - eta_f
