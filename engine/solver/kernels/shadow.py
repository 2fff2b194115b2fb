"""A firm's value at any debt, from its best plans at a few shadow prices of cash.

Call *cash* what a choice leaves before old debt is repaid, and *future* its continuation value,
measured from that of defaulting. At a shadow price of cash λ, the best *plan* has the most cash +
future/λ, whatever the firm owes. That most is its debt *capacity* m_λ. For a repayment x, the line
λ(m_λ − x) touches the firm's value, and with the two-piece cost of equity of `model/forms.py`

    V_ND(x) − V_D = min( lowest line with 1 ≤ λ ≤ 1 + η_d,
                         max( lowest line with λ > 1 + η_d,  the line of 1 + η_d, less η_f ) ).

A firm with cash to spare has λ = 1, and one that issues equity has λ = 1 + η_d. Any other pays
a dividend of exactly zero, and one with λ > 1 + η_d does so to avoid the fixed cost of issuing. A
short list of prices, the *multipliers*, stands in for every λ. V_ND is the value of carrying on and
V_D that of defaulting, and the *debt limit* is the x at which the two are equal.

A *row* is one exogenous state, and `capacities` are by [row, multiplier, k]. All of it is in single
precision, which halves the work and is far finer than the grid.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Singles
from engine.solver.kernels.compiling import inlined, inner_kernel
from engine.solver.kernels.lanes import (
    LANES,
    Lanes,
    if_greater,
    larger,
    load,
    root,
    smaller,
    store,
)


class CashPrices(NamedTuple):
    """The shadow prices of cash at which plans are found, and the cost of issuing equity."""

    prices: Singles
    """λ by [multiplier], rising from 1."""
    issuing: int
    """The multiplier at which λ is the marginal cost of equity."""
    fixed_cost: np.float32
    """The fixed cost of issuing equity, η_f."""


class BalanceSheets(NamedTuple):
    """The menu's balance sheets, by [loan, k]. Flat indices number them, and 0 is (0, 0)."""

    debt: Singles
    repayment: Singles
    doomed_price: Singles
    """The bond price q if default is certain. Certain repayment adds `premium` to it."""
    premium: Singles


class DefaultBand(NamedTuple):
    """How gradually default sets in around a debt limit.

    `toward_neighbour` and `share` are `FineGrid`'s, where the second is `default_band`. The share
    is taken of the debt limit, or of `least_limit` if that is more.
    """

    toward_neighbour: np.float32
    share: np.float32
    least_limit: np.float32


@inlined
def _lowest_lines(
    prices: Singles,
    first: int,
    stop: int,
    capacities: Singles,
    row: int,
    k: int,
    x: Lanes,
    y: Lanes,
    at_x: Lanes,
    at_y: Lanes,
) -> tuple[Lanes, Lanes]:
    """Lower `at_x` and `at_y` to the lines of these multipliers, at the repayments `x` and `y`."""
    for multiplier in range(np.uint64(first), np.uint64(stop)):
        height = prices[multiplier] * load(capacities, (row, multiplier, k))
        at_x, at_y = (
            smaller(at_x, height - prices[multiplier] * x),
            smaller(at_y, height - prices[multiplier] * y),
        )
    return at_x, at_y


@inlined
def _or_default(owed: Lanes, cheap: Lanes, dear: Lanes, issued: Lanes) -> Lanes:
    """V − V_D, from the lowest cheap line, the lowest dear one, and the value of issuing."""
    value = smaller(cheap, larger(dear, issued))
    return if_greater(owed, 0, larger(value, 0), value)  # a firm that owes nothing cannot default


@inner_kernel
def fill_values(
    cash_prices: CashPrices,
    repayment: Singles,
    capacities: Singles,
    row: int,
    out: Singles,
    at: int,
) -> None:
    """Write the value above default, V − V_D, of the firms in `row` to `out[at]`.

    `repayment` is by [loan, k], and `out[at]` by balance sheet. Two loans are valued at a time, so
    that each line is loaded once for both.
    """
    (prices, issuing, fee), (loans, n_k) = cash_prices, repayment.shape
    for k in range(0, n_k, LANES):
        for loan in range(0, loans, 2):
            x, y = load(repayment, (loan, k)), load(repayment, (loan + 1, k))
            height = prices[issuing] * load(capacities, (row, issuing, k))
            at_x, at_y = height - prices[issuing] * x, height - prices[issuing] * y
            cheap_x, cheap_y = _lowest_lines(
                prices, 0, issuing, capacities, row, k, x, y, at_x, at_y
            )
            dear_x, dear_y = _lowest_lines(
                prices, issuing + 1, prices.size, capacities, row, k, x, y, cheap_x, cheap_y
            )
            store(out, (at, loan * n_k + k), _or_default(x, cheap_x, dear_x, at_x - fee))
            store(out, (at, (loan + 1) * n_k + k), _or_default(y, cheap_y, dear_y, at_y - fee))


@inner_kernel
def fill_debt_limits(cash_prices: CashPrices, capacities: Singles, row: int, out: Singles) -> None:
    """Write the repayment at which the firms in `row` would default to `out[row]`, by [k].

    The line λ(m_λ − x) reaches zero at x = m_λ, so the limits can be read off the capacities.
    """
    prices, issuing, fee = cash_prices
    for k in range(0, out.shape[1], LANES):
        lowest = load(capacities, (row, 0, k))
        for multiplier in range(1, issuing + 1):
            lowest = smaller(lowest, load(capacities, (row, multiplier, k)))
        cheap = lowest
        for multiplier in range(issuing + 1, prices.size):
            lowest = smaller(lowest, load(capacities, (row, multiplier, k)))
        issued = load(capacities, (row, issuing, k)) - fee / prices[issuing]
        store(out, (row, k), smaller(cheap, larger(lowest, issued)))


@inner_kernel
def fill_defaults(
    band: DefaultBand, repayment: Singles, limit: Singles, row: int, n_z: int, out: Singles, at: int
) -> None:
    """Write the share of firms that default to `out[at]`, by balance sheet.

    A node of z stands for the firms around it: half of them toward each neighbour, with debt limits
    spread evenly toward that neighbour's. So default sets in over a range of debt, as it would with
    many nodes, and a firm gains nothing by borrowing to just under one node's limit.
    """
    (loans, n_k), z = repayment.shape, row % n_z
    for k in range(0, n_k, LANES):
        centre = load(limit, (row, k))
        down = band.toward_neighbour * (load(limit, (row - (z > 0), k)) - centre)
        up = band.toward_neighbour * (load(limit, (row + (z < n_z - 1), k)) - centre)
        least = band.share * larger(centre, band.least_limit)
        per_down, per_up = 1 / root(down * down + least * least), 1 / root(up * up + least * least)
        at_down, at_up = 0.5 - (centre + 0.5 * down) * per_down, 0.5 - (centre + 0.5 * up) * per_up
        for loan in range(loans):
            owed = load(repayment, (loan, k))
            below = smaller(larger(at_down + per_down * owed, 0), 1)
            above = smaller(larger(at_up + per_up * owed, 0), 1)
            store(out, (at, loan * n_k + k), if_greater(owed, 0, 0.5 * (below + above), 0))
