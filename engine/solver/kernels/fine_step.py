"""One round on the fine grid: from next year's capacities and debt limits to this year's.

States that face the same possible states next year form a *block*. For each block, a round values
every balance sheet in each of those states, takes firms' and lenders' expectations, prices the
loans (equation 17), and finds the best plans (equations 14 to 16). `shadow.py` defines capacities,
plans, multipliers and debt limits.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Integers, Singles
from engine.model.forms import DEFAULT
from engine.solver.kernels import choices, shadow
from engine.solver.kernels.choices import Capital
from engine.solver.kernels.compiling import finite_kernel, inner_kernel
from engine.solver.kernels.lanes import (
    LANES,
    all_equal_to,
    greatest,
    if_greater,
    larger,
    load,
    store,
)
from engine.solver.kernels.shadow import BalanceSheets, CashPrices, DefaultBand

_CERTAIN = 1 - 2e-6  # loans that are sure to default must tie, however their chances were rounded


class Chain(NamedTuple):
    """The states of macro or of firm productivity, in *groups* that share their successors."""

    members: Integers
    """The number of each state, by [group, member]."""
    successors: Integers
    """The state that follows a group's states, by [group, next node]."""
    firm: Singles
    """The probabilities that firms believe, by [group, member, next node]."""
    lender: Singles
    """The probabilities that lenders believe, by [group, member, next node]."""


class Terms(NamedTuple):
    """The firm's problem as these kernels take it. A block is a macro group and a micro group."""

    macro: Chain
    micro: Chain
    capital: Capital
    balance_sheets: BalanceSheets
    cash_prices: CashPrices
    next_cash_prices: CashPrices
    """With `next_repayment`, what holds next year. Only in a surprise does that differ."""
    next_repayment: Singles
    band: DefaultBand
    earnings: Singles
    """Operating profit after tax, by [row, k]."""
    share_raised: Singles
    """The share of what lenders pay for a loan that reaches the firm, by [row]."""
    severity: Singles
    """Lenders' loss in default as a share of their worst, by [macro state, z, balance sheet].

    It has no rows unless recovery depends on productivity.
    """
    barred: Singles
    """A vast penalty on each loan that is not allowed, by the same axes, or no rows if all are."""
    discount: np.float32


class Guess(NamedTuple):
    """What the iteration keeps of the firm's value, which is enough to give it at any debt."""

    capacities: Singles
    """The most of cash + future/λ that a firm can reach, by [row, multiplier, k]."""
    limit: Singles
    """The repayment beyond which a firm defaults, by [row, k]."""


class Plans(NamedTuple):
    """Each firm's best capital and debt at every shadow price of cash, by [row, k, multiplier]."""

    cash: Singles
    """What the plan leaves of this year's cash, before old debt is repaid."""
    lower: Integers
    """The balance sheet at the node below the chosen capital; `upper` is that at the node above."""
    upper: Integers
    weight: Singles
    """The weight on `upper`, which is the share of the way from the node below to that above."""
    price: Singles
    """The bond price q, by [row, balance sheet]."""


@inner_kernel
def _expect(chances: Singles, source: Singles, out: Singles) -> None:
    """`out` is the sum of the rows of `source`, weighted by `chances`."""
    first, stop = 0, chances.size
    while chances[first] == 0:
        first += 1
    while chances[stop - 1] == 0:
        stop -= 1
    for at in range(0, out.size, 4 * LANES):
        sum0 = sum1 = sum2 = sum3 = all_equal_to(0)
        for node in range(first, stop):
            chance = chances[node]
            sum0 = sum0 + chance * load(source, (node, at))
            sum1 = sum1 + chance * load(source, (node, at + LANES))
            sum2 = sum2 + chance * load(source, (node, at + 2 * LANES))
            sum3 = sum3 + chance * load(source, (node, at + 3 * LANES))
        store(out, (at,), sum0)
        store(out, (at + LANES,), sum1)
        store(out, (at + 2 * LANES,), sum2)
        store(out, (at + 3 * LANES,), sum3)


@inner_kernel
def _expect_over_z(
    t: Terms, macro: int, micro: int, old: Guess, next_year: Singles, out: Singles
) -> None:
    """Take one block's expectations over z′, by [micro member, A′, balance sheet].

    `out[0]` gets the V − V_D that firms expect, and `out[1]` the default that lenders expect,
    weighted by its severity.
    """
    value, default, repayment = next_year[0], next_year[1], t.next_repayment
    n_z, micro_states = len(value), t.micro.members.size
    for a_next, after in enumerate(t.macro.successors[macro]):
        for z_next in range(n_z):
            row = after * micro_states + t.micro.successors[micro, z_next]
            shadow.fill_values(t.next_cash_prices, repayment, old.capacities, row, value, z_next)
        for member in range(out.shape[1]):
            _expect(t.micro.firm[micro, member], value, out[0, member, a_next])
        for z_next in range(n_z):
            row = after * micro_states + t.micro.successors[micro, z_next]
            shadow.fill_defaults(t.band, repayment, old.limit, row, n_z, default, z_next)
            if len(t.severity):
                for balance_sheet in range(default.shape[1]):
                    default[z_next, balance_sheet] *= t.severity[after, z_next, balance_sheet]
        for member in range(out.shape[1]):
            _expect(t.micro.lender[micro, member], default, out[1, member, a_next])


@inner_kernel
def _price_loans(
    balance_sheets: BalanceSheets,
    share: np.float32,
    discount: np.float32,
    price: Singles,
    raised: Singles,
    future: Singles,
) -> None:
    """Price every loan of one row, in place. The arrays are by [loan, k′].

    `price` comes in as the chance of default, and leaves as q. `future` comes in as the expected
    value, and leaves discounted and measured from that of defaulting. `raised` gets the loan's
    cash.
    """
    restart = future[divmod(DEFAULT, future.shape[1])]
    for loan in range(len(price)):
        for k in range(0, price.shape[1], LANES):
            at = (loan, k)
            chance = load(price, at)
            repaid = if_greater(chance, _CERTAIN, 0, 1 - larger(chance, 0))
            q = load(balance_sheets.doomed_price, at) + repaid * load(balance_sheets.premium, at)
            store(price, at, q)
            store(raised, at, share * q * load(balance_sheets.debt, at))
            store(future, at, discount * (load(future, at) - restart))


@inner_kernel
def _record_plans(
    t: Terms, row: int, position: Singles, first_lane: int, loans: Singles, plans: Plans
) -> None:
    """Write one row's best choices to `plans`.

    `position` comes from `best_capital`, by [batch, k, lane], and `loans` from `name_best_loans`.
    """
    k, outlay, nodes, _, _ = t.capital
    cash, lower, upper, weight, _ = plans
    last = np.uint32(nodes.size - 1)  # unsigned indices spare Numba a test for negative ones
    for multiplier in range(loans.shape[1]):
        batch, lane = divmod(first_lane + multiplier, LANES)
        chosen = position[batch, :, lane]
        number, amount = loans[0, multiplier], loans[1, multiplier]
        for own in range(k.size):
            at = np.uint32(np.int32(chosen[own]))
            w, cost = chosen[own] - np.float32(at), outlay[own, at]
            below, above = np.uint32(nodes[at]), np.uint32(nodes[np.uint32(at + (at < last))])
            raised = amount[below] + w * (amount[above] - amount[below])
            spent = cost[0] + (cost[1] + cost[2] * w) * w
            plan = np.uint64(row), own, multiplier
            lower[plan] = np.int32(number[below]) * k.size + below
            upper[plan] = np.int32(number[above]) * k.size + above
            cash[plan], weight[plan] = t.earnings[plan[:2]] - spent + raised, w


@inner_kernel
def _largest_change(before: Singles, after: Singles, row: int) -> float:
    change = all_equal_to(0)
    for multiplier in range(min(before.shape[1], after.shape[1])):  # which a surprise may change
        for k in range(0, before.shape[2], LANES):
            step = load(after, (row, multiplier, k)) - load(before, (row, multiplier, k))
            change = larger(change, larger(step, 0 - step))
    return greatest(change)


@finite_kernel
def bellman_round(
    start: int, stop: int, t: Terms, old: Guess, new: Guess, change: Singles, plans: Plans
) -> None:
    """Find this year's capacities and debt limits, `new`, from next year's, `old`.

    The kernel does the blocks from `start` up to `stop`. Lenders price the debt limits in `old`.
    `change`, by [row], gets the most by which a row's capacities have moved. `plans` are filled
    too, unless they have no rows.
    """
    (loans, n_k), multipliers = t.balance_sheets.debt.shape, t.cash_prices.prices.size
    (_, macro_members, n_a), (groups, micro_members, n_z) = t.macro.firm.shape, t.micro.firm.shape
    members, planning = macro_members * micro_members, len(plans.cash) > 0
    weights, rows = np.float32(1) / t.cash_prices.prices, np.empty(members, np.int64)

    next_year = np.empty((2, n_z, loans * n_k), np.float32)
    over_z = np.empty((2, micro_members, n_a, loans * n_k), np.float32)
    by_balance_sheet = np.empty((3, loans, n_k), np.float32)
    price, raised, future = by_balance_sheet[0], by_balance_sheet[1], by_balance_sheet[2]
    chance, expected = price.reshape(-1), future.reshape(-1)
    by_multiplier, named = (
        np.empty((multipliers, n_k), np.float32),
        np.empty((members, 2, multipliers, n_k), np.float32),
    )
    # Each multiplier of each member is one lane of the choice of capital, a batch at a time.
    by_lane = np.empty((3, -(-members * multipliers // LANES), n_k, LANES), np.float32)
    worth, best, position = by_lane[0], by_lane[1], by_lane[2]
    scratch, earnings, capacities = (
        np.empty((3, n_k, LANES), np.float32),
        t.earnings,
        new.capacities,
    )

    for block in range(start, stop):
        macro, micro = divmod(block, groups)
        _expect_over_z(t, macro, micro, old, next_year, over_z)
        for member in range(members):
            own_z, own_a = divmod(member, macro_members)
            macro_state, micro_state = t.macro.members[macro, own_a], t.micro.members[micro, own_z]
            row = rows[member] = macro_state * t.micro.members.size + micro_state
            _expect(t.macro.firm[macro, own_a], over_z[0, own_z], expected)
            _expect(t.macro.lender[macro, own_a], over_z[1, own_z], chance)
            _price_loans(t.balance_sheets, t.share_raised[row], t.discount, price, raised, future)
            if len(t.barred):
                for balance_sheet, penalty in enumerate(t.barred[macro_state, micro_state % n_z]):
                    expected[balance_sheet] += penalty
            choices.best_loans(weights, raised, future, by_multiplier)
            if planning:
                choices.name_best_loans(weights, raised, future, by_multiplier, named[member])
                for balance_sheet in range(0, chance.size, LANES):
                    store(plans.price, (row, balance_sheet), load(chance, (balance_sheet,)))
            # The last member also fills the lanes that are left over.
            lanes = (
                multipliers if member < members - 1 else len(worth) * LANES - member * multipliers
            )
            for multiplier in range(lanes):
                batch, lane = divmod(member * multipliers + multiplier, LANES)
                for k in range(n_k):
                    worth[batch, k, lane] = by_multiplier[min(multiplier, multipliers - 1), k]

        for batch in range(len(worth)):
            choices.best_capital(t.capital, worth[batch], scratch, best[batch], position[batch])

        for member, row in enumerate(rows):
            for multiplier in range(multipliers):
                batch, lane = divmod(member * multipliers + multiplier, LANES)
                for k in range(n_k):
                    capacities[row, multiplier, k] = earnings[row, k] + best[batch, k, lane]
            shadow.fill_debt_limits(t.cash_prices, capacities, row, new.limit)
            change[row] = _largest_change(old.capacities, capacities, row)
            if planning:
                _record_plans(t, row, position, member * multipliers, named[member], plans)


@finite_kernel
def values_in(t: Terms, capacities: Singles, rows: Integers) -> Singles:
    """A firm's value above that of defaulting, V − V_D, by [one of `rows`, balance sheet]."""
    out = np.empty((rows.size, t.balance_sheets.debt.size), np.float32)
    for at, row in enumerate(rows):
        shadow.fill_values(t.cash_prices, t.balance_sheets.repayment, capacities, row, out, at)
    return out


@finite_kernel
def defaults_in(t: Terms, limit: Singles, rows: Integers) -> Singles:
    """The share of firms that default, by [one of `rows`, balance sheet]."""
    out, n_z = np.empty((rows.size, t.balance_sheets.debt.size), np.float32), t.micro.firm.shape[2]
    for at, row in enumerate(rows):
        shadow.fill_defaults(t.band, t.balance_sheets.repayment, limit, row, n_z, out, at)
    return out
