"""What firms do on the fine grid, once their values are known.

Next year's capital lies between two nodes, each with its own best loan, and a firm that pays
exactly nothing is between two plans as well. So it goes to one of four balance sheets, with the
probabilities that keep its capital and debt right on average (Young 2010).
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Floats, Integers, Singles
from engine.solver.kernels import shadow
from engine.solver.kernels.fine_step import Environment, default_shares, look_ahead, room
from engine.solver.kernels.runtime import finite_kernel, inlined
from engine.solver.kernels.shadow import ISSUING, ONE, RUNGS, Firm

BRANCHES = 4

TIE = np.float32(1e-5)
"""Loans this close to the best count as tied, and the smallest is taken."""

_GRAIN = 2.0**22  # shares are whole numbers of grains, so that they add up to exactly 1


class Plans(NamedTuple):
    """By [row, k, rung]."""

    cash: Singles
    future: Singles
    lower: Integers
    """The balance sheet at the node below the chosen capital; `upper` is that at the node above."""
    upper: Integers
    weight: Singles
    """On the upper one."""


@finite_kernel
def make_plans(
    start: int,
    stop: int,
    m: Environment,
    firm: Firm,
    value: Singles,
    limit: Singles,
    plans: Plans,
    bond_price: Singles,
) -> None:
    """As `fine_step.step`, but keeps the choices, and q by [row, balance sheet]."""
    ahead, work = room(m), np.zeros((RUNGS + 3, *m.earnings.shape[1:]), np.float32)
    worths, bulge, position, best = work[:RUNGS], work[-3], work[-2], work[-1]
    raised, future, n_k = ahead.raised, ahead.future, firm.k.size
    loan = np.zeros(best.shape, np.int32)
    for block in range(start, stop):
        look_ahead(block, m, firm, value, limit, ahead)
        rows = m.members[block].ravel()
        for lag, row in enumerate(rows):
            for sheet in range(m.debt.size):
                bond_price[row, sheet] = ahead.price[lag, sheet]
        shadow.best_loans(firm, raised, future, worths)
        for rung in range(RUNGS):
            price, worth = firm.shadow_prices[rung], worths[rung]
            shadow.bulges(firm.k, worth, bulge)
            shadow.best_capital(firm, price, worth, bulge, best, position)
            _smallest_best_loans(firm, price, raised, future, worth, loan)
            for lag, row in enumerate(rows):
                for k in range(n_k):
                    node = min(int(position[k, lag]), n_k - 2)
                    w = position[k, lag] - np.float32(node)
                    lower, upper = loan[node, lag], loan[node + 1, lag]
                    i = (ONE - w) * firm.k[node] + w * firm.k[node + 1] - firm.undepreciated[k]
                    net = (ONE - w) * raised[lower, lag] + w * raised[upper, lag]
                    net -= i + firm.convexity[k] * i * i
                    plans.cash[row, k, rung] = m.earnings[block, k, lag] + net
                    plans.future[row, k, rung] = best[k, lag] - price * net
                    plans.lower[row, k, rung], plans.upper[row, k, rung] = lower, upper
                    plans.weight[row, k, rung] = w


@finite_kernel
def _smallest_best_loans(
    firm: Firm, price: np.float32, raised: Singles, future: Singles, worth: Singles, loan: Integers
) -> None:
    for k in range(1, firm.k.size):
        for sheet in range(firm.edges[k + 1] - 1, firm.edges[k] - 1, -1):
            number = np.int32(sheet)
            for lag in range(worth.shape[1]):
                least = worth[k, lag] - TIE * max(ONE, abs(worth[k, lag]) * np.float32(0.1))
                tied = price * raised[sheet, lag] + future[sheet, lag] >= least
                loan[k, lag] = number if tied else loan[k, lag]


@inlined
def _on_the_ladder(
    cash: Singles, future: Singles, row: int, k: int, owed: float, issuing: float, eta_f: np.float32
) -> tuple[int, int, float]:
    """The two rungs that a firm is between, and its weight on the second."""
    first, second, mix = ISSUING, ISSUING, 0.0
    if cash[row, k, 0] >= owed:
        first, second = 0, 0
    else:
        rung = 1
        while rung < RUNGS and cash[row, k, rung] < owed:
            rung += 1
        if rung < RUNGS:
            short = (owed - cash[row, k, rung - 1]) / (cash[row, k, rung] - cash[row, k, rung - 1])
            frugal = (1 - short) * future[row, k, rung - 1] + short * future[row, k, rung]
            issued = future[row, k, ISSUING] + issuing * (cash[row, k, ISSUING] - owed) - eta_f
            if rung <= ISSUING or frugal >= issued:
                first, second, mix = rung - 1, rung, short
    return first, second, mix


@finite_kernel
def follow(
    firm: Firm,
    plans: Plans,
    rows: Integers,
    k: Integers,
    owed: Singles,
    sheets: Integers,
    shares: Singles,
) -> None:
    """Where firms with `k[firm]` and `owed[firm]` go in each of `rows`, by [firm, row, branch]."""
    cash, future, lower, upper, weight = plans
    issuing, eta_f = firm.shadow_prices[ISSUING], firm.eta_f
    for index in range(rows.size):
        row = rows[index]
        for one in range(k.size):
            own = k[one]
            first, second, mix = _on_the_ladder(cash, future, row, own, owed[one], issuing, eta_f)
            on_second = np.floor(_GRAIN * mix)
            up_first = np.floor((_GRAIN - on_second) * weight[row, own, first])
            up_second = np.floor(on_second * weight[row, own, second])
            shares[one, index, 0] = (_GRAIN - on_second - up_first) / _GRAIN
            shares[one, index, 1] = up_first / _GRAIN
            shares[one, index, 2] = (on_second - up_second) / _GRAIN
            shares[one, index, 3] = up_second / _GRAIN
            sheets[one, index, 0] = lower[row, own, first]
            sheets[one, index, 1] = upper[row, own, first]
            sheets[one, index, 2] = lower[row, own, second]
            sheets[one, index, 3] = upper[row, own, second]


@finite_kernel
def defaults_in(firm: Firm, blur: np.float32, limit: Singles, rows: Integers) -> Singles:
    """`default_shares` for rows by [group, z], as an array by [group, z, balance sheet]."""
    out = np.empty((*rows.shape, firm.repayment.size), np.float32)
    for group in range(len(rows)):
        default_shares(firm, blur, limit, rows[group], out[group])
    return out


@finite_kernel
def reachable(
    firm: Firm,
    plans: Plans,
    rows: Integers,
    capital: Integers,
    default: Singles,
    probability: Floats,
) -> Flags:
    """Which [z₋₁, balance sheet] a firm that starts with nothing can reach.

    `rows` is by [macro history, z₋₁, z], and `default` by [row, balance sheet].
    """
    n_z = rows.shape[2]
    seen, done = np.zeros((n_z, capital.size), np.bool_), np.zeros((n_z, capital.size), np.bool_)
    seen[:, 0] = True
    while (seen != done).any():
        for z_prev in range(n_z):
            new = np.flatnonzero(seen[z_prev] & ~done[z_prev])
            done[z_prev][new] = True
            sheets = np.empty((new.size, n_z, BRANCHES), np.uint32)
            shares = np.empty(sheets.shape, np.float32)
            k, owed = capital[new], firm.repayment[new]
            for history in range(len(rows)):
                follow(firm, plans, rows[history, z_prev], k, owed, sheets, shares)
                for one in range(new.size):
                    for z in range(n_z):
                        if (
                            probability[z_prev, z]
                            and default[rows[history, z_prev, z], new[one]] < 1
                        ):
                            for branch in range(BRANCHES):
                                seen[z, sheets[one, z, branch]] |= shares[one, z, branch] > 0
    return seen


@finite_kernel
def fill_moves(
    start: int,
    stop: int,
    firm: Firm,
    plans: Plans,
    rows: Integers,
    edges: Integers,
    k: Integers,
    owed: Singles,
    number: Integers,
    destination: Integers,
    share: Singles,
) -> None:
    """`follow` for every point, in points by `number[z, balance sheet]`.

    The points with a given z₋₁ are `edges[z₋₁]` to `edges[z₋₁ + 1]`.
    """
    for history in range(start, stop):
        for z_prev in range(edges.size - 1):
            here = slice(edges[z_prev], edges[z_prev + 1])
            sheets, shares = destination[history, here], share[history, here]
            follow(firm, plans, rows[history, z_prev], k[here], owed[here], sheets, shares)
            for point in range(len(sheets)):
                for z in range(sheets.shape[1]):
                    for branch in range(BRANCHES):
                        sheets[point, z, branch] = number[z, sheets[point, z, branch]]
