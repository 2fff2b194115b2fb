"""One round of the iteration on the fine grid: expectations, prices and the firm's problem.

The unknowns are the *lines* L_λ(0) of `shadow.py`, by [block, rung, k, lag]. `tabulate` turns them
into values and debt limits, and `step` takes those to the lines of a year earlier. All of it is in
single precision, which halves the work and is far finer than the grid.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Integers, Singles
from engine.solver.kernels import shadow
from engine.solver.kernels.expectation import contract
from engine.solver.kernels.runtime import finite_kernel
from engine.solver.kernels.shadow import HALF, ONE, RUNGS, ZERO, Firm

_REACH = np.float32(0.25)
"""How far a node's debt limit is blended toward each neighbour's, as a share of the way."""


class Environment(NamedTuple):
    """The model as these kernels take it. A *row* is one exogenous state."""

    members: Integers
    successors: Integers
    firm_macro: Singles
    firm_micro: Singles
    lender_macro: Singles
    lender_micro: Singles
    earnings: Singles
    """By [block, k, lag]."""
    debt: Singles
    """By balance sheet. So is `loss`: what certain default adds to q."""
    loss: Singles
    discount: np.float32
    blur: np.float32
    """The least width over which default sets in, as a share of the debt limit."""


@finite_kernel
def tabulate(
    start: int,
    stop: int,
    m: Environment,
    firm: Firm,
    lines: Singles,
    value: Singles,
    limit: Singles,
) -> None:
    """Fill V − V_D by [row, balance sheet], and the debt limits by [row, k]."""
    by_sheet = np.empty((value.shape[1], lines.shape[3]), np.float32)
    by_k = np.empty(lines.shape[2:], np.float32)
    for block in range(start, stop):
        shadow.fill_values(firm, lines[block], by_sheet)
        shadow.debt_limits(firm, lines[block], by_k)
        for lag, row in enumerate(m.members[block].ravel()):
            for sheet in range(len(by_sheet)):
                value[row, sheet] = by_sheet[sheet, lag]
            for k in range(len(by_k)):
                limit[row, k] = by_k[k, lag]


@finite_kernel
def default_shares(
    firm: Firm, blur: np.float32, limit: Singles, rows: Integers, out: Singles
) -> None:
    """The share of firms that default, by [z, balance sheet]. `rows` differ only in z.

    A node stands for the firms around it, whose debt limits lie toward those of its neighbours.
    So default sets in over a short range of debt, and prices move smoothly with the parameters.
    """
    edges, repayment = firm.edges, firm.repayment
    for z in range(rows.size):
        own, lower, higher = rows[z], rows[max(z - 1, 0)], rows[min(z + 1, rows.size - 1)]
        for k in range(edges.size - 1):
            centre = limit[own, k]
            down, up = _REACH * (limit[lower, k] - centre), _REACH * (limit[higher, k] - centre)
            least = blur * max(centre, firm.k[1])
            per_down, per_up = ONE / np.sqrt(down**2 + least**2), ONE / np.sqrt(up**2 + least**2)
            at_down = HALF - (centre + HALF * down) * per_down
            at_up = HALF - (centre + HALF * up) * per_up
            for sheet in range(np.uint64(edges[k]), np.uint64(edges[k + 1])):
                below = min(max(at_down + per_down * repayment[sheet], ZERO), ONE)
                above = min(max(at_up + per_up * repayment[sheet], ZERO), ONE)
                out[z, sheet] = HALF * (below + above)
            out[z, edges[k]] = ZERO  # a firm with no debt cannot default


class Prospects(NamedTuple):
    """One block's room to work in. `price`, `raised` and `future` are the results."""

    default: Singles
    """By [A′, z′, balance sheet]."""
    scratch: Singles
    price: Singles
    """By [lag, balance sheet]."""
    expected: Singles
    raised: Singles
    """By [balance sheet, lag]. So is `future`, which is measured from V_D."""
    future: Singles


@finite_kernel
def room(m: Environment) -> Prospects:
    (_, n_a, n_z), lags, sheets = m.successors.shape, m.members[0].size, m.debt.size
    by_lag = np.empty((2, lags, sheets), np.float32)
    by_sheet = np.zeros((2, sheets, m.earnings.shape[2]), np.float32)
    default, scratch = np.empty((n_a, n_z, sheets), np.float32), np.empty((n_a, sheets), np.float32)
    return Prospects(default, scratch, by_lag[0], by_lag[1], by_sheet[0], by_sheet[1])


@finite_kernel
def look_ahead(
    block: int, m: Environment, firm: Firm, value: Singles, limit: Singles, out: Prospects
) -> None:
    """What each balance sheet for next year raises (equation 17), and is worth to the firm."""
    after, (lags, sheets) = m.successors[block], out.price.shape
    for a_next in range(len(after)):
        default_shares(firm, m.blur, limit, after[a_next], out.default[a_next])
    own = np.arange(lags).reshape(m.members.shape[1:])
    shocks, default = np.arange(after.size).reshape(after.shape), out.default.reshape(-1, sheets)
    price, expected, scratch = out.price, out.expected, out.scratch
    contract(block, value, after, m.firm_macro, m.firm_micro, expected, own, 0, sheets, scratch)
    contract(block, default, shocks, m.lender_macro, m.lender_micro, price, own, 0, sheets, scratch)
    for lag in range(lags):
        restart = expected[lag, 0]
        for sheet in range(sheets):
            price[lag, sheet] = m.discount + min(price[lag, sheet], ONE) * m.loss[sheet]
        for sheet in range(sheets):
            expected[lag, sheet] = m.discount * (expected[lag, sheet] - restart)
    raised, future = out.raised, out.future
    for sheet in range(sheets):
        debt = m.debt[sheet]
        for lag in range(lags):
            raised[sheet, lag], future[sheet, lag] = debt * price[lag, sheet], expected[lag, sheet]


@finite_kernel
def step(
    start: int,
    stop: int,
    m: Environment,
    firm: Firm,
    value: Singles,
    limit: Singles,
    lines: Singles,
) -> None:
    """Lenders price the debt limits in `limit`, and firms then plan again."""
    ahead, worth, bulge = room(m), np.zeros_like(lines[0]), np.zeros_like(lines[0, 0])
    for block in range(start, stop):
        look_ahead(block, m, firm, value, limit, ahead)
        shadow.best_loans(firm, ahead.raised, ahead.future, worth)
        for rung in range(RUNGS):
            price, line = firm.shadow_prices[rung], lines[block, rung]
            shadow.bulges(firm.k, worth[rung], bulge)
            shadow.best_capital(firm, price, worth[rung], bulge, line, None)
            for k in range(len(line)):
                for lag in range(line.shape[1]):
                    line[k, lag] += price * m.earnings[block, k, lag]
