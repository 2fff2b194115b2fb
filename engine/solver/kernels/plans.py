"""Where firms go on the fine grid, once their plans are known.

Next year's capital lies between two nodes, each with its own best loan, and a firm that pays
a dividend of exactly zero is between two plans as well. So a firm goes to one of four balance
sheets, its *branches*, with the probabilities that keep its capital and debt right on average
(Young 2010).
"""

import numpy as np

from engine.base.arrays import Flags, Floats, Integers, Singles
from engine.model.forms import DEFAULT
from engine.solver.kernels import shadow
from engine.solver.kernels.compiling import finite_kernel, inlined, inner_kernel
from engine.solver.kernels.fine_step import Guess, Plans, Terms
from engine.solver.kernels.shadow import CashPrices
from engine.solver.kernels.transport import WHOLE, Moves

BRANCHES = 4

Index = int | np.uint64


@inlined
def _rounded(grains: np.float32) -> np.int32:
    return np.int32(grains + np.float32(0.5))


@inlined
def _first_with_enough(cash: Singles, row: Index, k: Index, owed: float, multiplier: int) -> int:
    """The first multiplier, from `multiplier` on, whose plan leaves enough cash to pay `owed`."""
    while multiplier < cash.shape[2] and cash[row, k, np.uint64(multiplier)] < owed:
        multiplier += 1
    return multiplier


@inlined
def _mix_of_plans(
    prices: Singles,
    issuing: int,
    fee: np.float32,
    capacities: Singles,
    cash: Singles,
    row: Index,
    k: Index,
    owed: float,
    multiplier: int,
) -> tuple[int, int, np.float32]:
    """The two multipliers whose plans a firm that owes `owed` mixes, and the second's weight.

    `multiplier` is its `_first_with_enough` cash.
    """
    first, second, mix = 0, 0, np.float32(0)
    if multiplier:
        first, second = issuing, issuing
        if multiplier < prices.size:
            less, more = cash[row, k, multiplier - 1], cash[row, k, multiplier]
            short = (owed - less) / (more - less)
            # The firm's value lies above the chord between the plans, and below both their lines.
            before, after = capacities[row, multiplier - 1, k], capacities[row, multiplier, k]
            chord = (1 - short) * prices[multiplier - 1] * (before - less) + short * prices[
                multiplier
            ] * (after - more)
            lines = min(
                prices[multiplier - 1] * (before - owed), prices[multiplier] * (after - owed)
            )
            issued = prices[issuing] * (capacities[row, issuing, k] - owed) - fee
            if multiplier <= issuing or (chord + lines) / 2 >= issued:
                first, second, mix = multiplier - 1, multiplier, short
    return first, second, mix


@inner_kernel
def follow(
    cash_prices: CashPrices,
    capacities: Singles,
    plans: Plans,
    rows: Integers,
    k: Index,
    owed: Singles,
    names: Integers,
    destination: Integers,
    share: Integers,
) -> None:
    """Find where firms at the node of capital `k` go if they carry on, in each of the `rows`.

    `owed` has each firm's repayment, in rising order. The kernel fills `destination` and `share`,
    by [firm, one of `rows`, branch]. A destination is the number that `names`, by [one of `rows`,
    balance sheet], gives to it, and a share is out of `WHOLE`.
    """
    (prices, issuing, fee), (cash, lower, upper, weight, _) = cash_prices, plans
    # Unsigned indices spare Numba a test for negative ones at each use.
    for at in range(rows.size):
        row, name, enough, firm = np.uint64(rows[at]), names[at], 0, 0
        while firm < owed.size:
            x = owed[np.uint64(firm)]
            enough = _first_with_enough(cash, row, k, x, enough)
            first, second, mix = _mix_of_plans(
                prices, issuing, fee, capacities, cash, row, k, x, enough
            )
            one, other = (row, k, np.uint64(first)), (row, k, np.uint64(second))
            on_second = _rounded(np.float32(WHOLE) * mix)
            on_first = np.int32(WHOLE) - on_second
            up_first = _rounded(np.float32(on_first) * weight[one])
            up_second = _rounded(np.float32(on_second) * weight[other])
            places = name[lower[one]], name[upper[one]], name[lower[other]], name[upper[other]]
            # Firms with cash to spare all do the same, and so do those that no plan can pay for.
            alike_up_to = max(x, cash[row, k, 0] if enough < prices.size else owed[-1])
            while firm < owed.size and not owed[np.uint64(firm)] > alike_up_to:
                part, to = share[np.uint64(firm), at], destination[np.uint64(firm), at]
                part[0], part[1] = on_first - up_first, up_first
                part[2], part[3] = on_second - up_second, up_second
                to[0], to[1], to[2], to[3] = places
                firm += 1


@finite_kernel
def fill_choices(
    start: int,
    stop: int,
    cash_prices: CashPrices,
    guess: Guess,
    plans: Plans,
    rows: Integers,
    owed: Singles,
    amounts: Floats,
    out: Floats,
) -> None:
    """Fill `out`, by [one of `rows`, k, b], with the mean of an amount over each firm's branches.

    `amounts` is by balance sheet, and `owed` is the repayment at each node of debt. A firm that
    defaults gets zero.
    """
    (prices, issuing, fee), (cash, lower, upper, weight, _) = cash_prices, plans
    by_multiplier = np.empty(prices.size)
    for at in range(start, stop):
        row = rows[at]
        for k in range(out.shape[1]):
            for multiplier in range(prices.size):
                below, above = (
                    amounts[lower[row, k, multiplier]],
                    amounts[upper[row, k, multiplier]],
                )
                by_multiplier[multiplier] = below + weight[row, k, multiplier] * (above - below)
            for b in range(owed.size):
                if b > 0 and owed[b] > guess.limit[row, k]:
                    out[at, k, b:] = 0
                    break
                enough = _first_with_enough(cash, row, k, owed[b], 0)
                first, second, mix = _mix_of_plans(
                    prices, issuing, fee, guess.capacities, cash, row, k, owed[b], enough
                )
                out[at, k, b] = by_multiplier[first] + mix * (
                    by_multiplier[second] - by_multiplier[first]
                )


@finite_kernel
def mark_reachable(
    plans: Plans, rows: Integers, probability: Floats, repayment: Singles, seen: Flags
) -> None:
    """Mark in `seen` each [z₋₁, balance sheet] to which the plans can ever lead a firm.

    Firms begin in default, or where `seen` marks already. `rows` numbers the exogenous states by
    [pair (A₋₁, A), z₋₁, z], and `probability` is positive for each move of z, by [z₋₁, z]. A firm
    that owes more may need a dearer plan, so each [z₋₁, k] is visited whenever its debts grow.
    """
    (_, n_k, multipliers), n_z = plans.cash.shape, len(probability)
    cash, lower, upper, weight, _ = plans
    largest_loan = np.full((n_z, n_k), -1)
    seen[:, DEFAULT], found = True, True
    while found:
        found = False
        for z_prev in range(n_z):
            before = largest_loan[z_prev].copy()
            for balance_sheet in np.flatnonzero(seen[z_prev]):
                largest_loan[z_prev, balance_sheet % n_k] = balance_sheet // n_k
            new = np.flatnonzero(largest_loan[z_prev] > before).astype(np.uint64)
            found |= new.size > 0
            for z in np.flatnonzero(probability[z_prev]):
                reached = seen[z]
                for row in rows[:, z_prev, z].astype(np.uint64):
                    for k in new:
                        owed = repayment[largest_loan[z_prev, k], k]
                        last = _first_with_enough(cash, row, k, owed, 0)
                        for multiplier in range(min(last + 1, multipliers)):
                            reached[lower[row, k, multiplier]] = True
                            if weight[row, k, multiplier] > 0:
                                reached[upper[row, k, multiplier]] = True


@finite_kernel
def fill_moves(
    start: int,
    stop: int,
    t: Terms,
    guess: Guess,
    plans: Plans,
    rows: Integers,
    edges: Integers,
    balance_sheet: Integers,
    number: Integers,
    moves: Moves,
) -> None:
    """Fill `moves` with who defaults and where the rest go, for a slice of the pairs (A₋₁, A).

    `number`, by [z₋₁, balance sheet], numbers the points, and `balance_sheet` is each point's
    balance sheet. The points with a given z₋₁ and k run from `edges[z₋₁, k]` up to the next edge.
    """
    repayment, n_z = t.balance_sheets.repayment, rows.shape[2]
    owed = repayment.reshape(-1)[balance_sheet]
    default = np.empty((n_z, repayment.size), np.float32)
    for history in range(start, stop):
        pair = divmod(history, moves.default.shape[1])
        defaults, destination, share = (
            moves.default[pair],
            moves.destination[pair],
            moves.share[pair],
        )
        for z_prev in range(n_z):
            own = rows[history, z_prev]
            for k in range(repayment.shape[1]):
                here = slice(edges[z_prev, k], edges[z_prev, k + 1])
                follow(
                    t.cash_prices,
                    guess.capacities,
                    plans,
                    own,
                    np.uint64(k),
                    owed[here],
                    number,
                    destination[here],
                    share[here],
                )
            for z in range(n_z):
                shadow.fill_defaults(t.band, repayment, guess.limit, own[z], n_z, default, z)
            for point in range(np.uint64(edges[z_prev, 0]), np.uint64(edges[z_prev, -1])):
                for z in range(n_z):
                    defaults[point, z] = default[z, np.uint64(balance_sheet[point])]
