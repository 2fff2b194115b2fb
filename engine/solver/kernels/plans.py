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


@inlined
def _rounded(grains: np.float32) -> np.int32:
    return np.int32(grains + np.float32(0.5))


@inlined
def _first_with_enough(cash: Singles, row: int, k: int, owed: float, multiplier: int) -> int:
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
    row: int,
    k: int,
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
    k: Integers,
    owed: Singles,
    names: Integers,
    destination: Integers,
    share: Integers,
) -> None:
    """Find where firms go if they carry on, in each of the exogenous states `rows`.

    Each firm has the node of capital `k[firm]` and the repayment `owed[firm]`. They are in order of
    capital and then of debt, so most follow the same plan as the firm before. The kernel fills
    `destination` and `share`, by [firm, one of `rows`, branch]. A destination is the number that
    `names`, by [one of `rows`, balance sheet], gives to it, and a share is out of `WHOLE`.
    """
    (prices, issuing, fee), (cash, lower, upper, weight, _) = cash_prices, plans
    # Indices that are plainly not negative spare Numba a test at each use.
    for at in range(np.uint64(rows.size)):
        row, enough, plan_before = max(rows[at], 0), 0, -1
        for firm in range(np.uint64(k.size)):
            own, before = max(k[firm], 0), np.uint64(firm - 1)
            if firm and k[before] != k[firm]:
                enough, plan_before = 0, -1
            enough = _first_with_enough(cash, row, own, owed[firm], enough)
            first, second, mix = _mix_of_plans(
                prices, issuing, fee, capacities, cash, row, own, owed[firm], enough
            )
            if first == second == plan_before:
                for branch in range(BRANCHES):
                    share[firm, at, branch] = share[before, at, branch]
                    destination[firm, at, branch] = destination[before, at, branch]
                continue
            plan_before = first if first == second else -1
            on_second = _rounded(np.float32(WHOLE) * mix)
            on_first = np.int32(WHOLE) - on_second
            up_first = _rounded(np.float32(on_first) * weight[row, own, first])
            up_second = _rounded(np.float32(on_second) * weight[row, own, second])
            share[firm, at, 0], share[firm, at, 1] = on_first - up_first, up_first
            share[firm, at, 2], share[firm, at, 3] = on_second - up_second, up_second
            destination[firm, at, 0] = names[at, lower[row, own, first]]
            destination[firm, at, 1] = names[at, upper[row, own, first]]
            destination[firm, at, 2] = names[at, lower[row, own, second]]
            destination[firm, at, 3] = names[at, upper[row, own, second]]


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
def reachable(plans: Plans, rows: Integers, probability: Floats, start: Flags) -> Flags:
    """Whether the plans at any multiplier can ever lead a firm to each [z₋₁, balance sheet].

    Firms begin in default, or where `start` marks. `rows` numbers the exogenous states by
    [pair (A₋₁, A), z₋₁, z], and `probability` is positive for each move of z, by [z₋₁, z].
    """
    (_, n_k, multipliers), n_z = plans.cash.shape, len(probability)
    _, lower, upper, weight, _ = plans
    seen, done = start.copy(), np.zeros((n_z, n_k), np.bool_)
    seen[:, DEFAULT], found = True, True
    while found:
        found = False
        for z_prev in range(n_z):
            new = [k for k in range(n_k) if not done[z_prev, k] and seen[z_prev, k::n_k].any()]
            for k in new:
                done[z_prev, k] = found = True
            for z in np.flatnonzero(probability[z_prev]):
                for row in rows[:, z_prev, z]:
                    for k in new:
                        for multiplier in range(multipliers):
                            seen[z, lower[row, k, multiplier]] = True
                            seen[z, upper[row, k, multiplier]] |= weight[row, k, multiplier] > 0
    return seen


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
    balance sheet. The points with a given z₋₁ run from `edges[z₋₁]` up to `edges[z₋₁ + 1]`.
    """
    repayment, n_z = t.balance_sheets.repayment, rows.shape[2]
    k, owed = balance_sheet % repayment.shape[1], repayment.reshape(-1)[balance_sheet]
    default = np.empty((n_z, repayment.size), np.float32)
    for history in range(start, stop):
        pair = divmod(history, moves.default.shape[1])
        defaults, destination, share = (
            moves.default[pair],
            moves.destination[pair],
            moves.share[pair],
        )
        for z_prev in range(n_z):
            own, here = rows[history, z_prev], slice(edges[z_prev], edges[z_prev + 1])
            follow(
                t.cash_prices,
                guess.capacities,
                plans,
                own,
                k[here],
                owed[here],
                number,
                destination[here],
                share[here],
            )
            for z in range(n_z):
                shadow.fill_defaults(t.band, repayment, guess.limit, own[z], n_z, default, z)
            for point in range(here.start, here.stop):
                for z in range(n_z):
                    defaults[point, z] = default[z, balance_sheet[point]]
