"""The functional forms that the solvers' compiled kernels assume, and the checks of them.

A kernel cannot call `Economics`, so it is given tables, and the few coefficients below. Each
coefficient is read off the rule itself, and the rule is then tried at other points. A rule of
another shape raises `InvalidInput`, so that it is never solved as something that it is not.

    bond_price    linear in the chance of default
    raised        a share of q·b′, which may depend on macro news
    repayment     rising with debt
    dividend      earnings − outlay + raised − repayment
    payout        d if d ≥ 0, and otherwise d less a fixed cost and a cost per unit
    outlay        on the fine grids only: a convex quadratic in k′, no steeper for a larger firm

Output, earnings, recovery and which choices are allowed can have any shape.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Floats
from engine.base.errors import InvalidInput
from engine.model.economics import Economics

_ROUNDING = 1e-9


def _require(holds: Flags | bool, rule: str, shape: str) -> None:
    if not np.all(holds):
        raise InvalidInput(f"The solver needs the rule “{rule}” to be {shape}.", "economics")


def _same(one: Floats, other: Floats) -> Flags:
    return np.isclose(one, other, rtol=_ROUNDING, atol=_ROUNDING)


class BondPrice(NamedTuple):
    """The price of a loan as a line in its risk: q = safe + chance of default × loss.

    Both arrays are by [k′, b′]. `loss` is negative where lenders would not recover everything.
    """

    safe: Floats
    loss: Floats


def bond_price(rules: Economics, k: Floats, b: Floats) -> BondPrice:
    """The line that gives q on the nodes `k` and `b`. A rule that is not linear is refused."""
    safe, between, doomed = (
        np.broadcast_to(rules.bond_price(chance, k[:, None], b), (k.size, b.size))
        for chance in (0.0, 0.3, 1.0)
    )
    _require(np.isfinite(doomed), "recovery", "a number at any capital and debt, zero included")
    _require(
        _same(between, safe + 0.3 * (doomed - safe)),
        "bond_price",
        "linear in the chance of default",
    )
    return BondPrice(safe.copy(), doomed - safe)


def share_raised(rules: Economics, b: Floats, macro_news: Floats) -> Floats:
    """The share of q·b′ that reaches the firm, by [A₋₁, A] as `macro_news` is.

    The share is 1 unless a levy takes part of each loan.
    """
    share = np.broadcast_to(rules.raised(1.0, np.ones(1), macro_news), macro_news.shape)
    for price in (0.1, 0.9):
        raised = rules.raised(price, b, macro_news[..., None])
        _require(_same(raised, share[..., None] * price * b), "raised", "a share of price × debt")
    _require(share > 0, "raised", "positive")
    return share


def repayment(rules: Economics, b: Floats) -> Floats:
    """What it costs to repay each node of debt `b`. A cost that does not rise is refused."""
    owed = rules.repayment(b)
    _require(np.diff(owed) > 0, "repayment", "rising with debt")
    return owed


class EquityCost(NamedTuple):
    """Raising x from shareholders costs them fixed + per_unit·x, on top of x."""

    fixed: float
    per_unit: float


def equity_cost(rules: Economics) -> EquityCost:
    """The fixed cost η_f and the cost per unit η_d that the rule for the payout implies."""
    least, one = (-d - rules.payout(np.array(-d)) for d in (1e-300, 1.0))
    cost = EquityCost(round(float(least), 14), round(float(one - least), 14))
    d = np.outer([-1, 1], np.geomspace(1e-6, 1e3, 40))
    _require(
        _same(rules.payout(d), np.where(d < 0, d - cost.fixed + cost.per_unit * d, d))
        & (min(cost) >= 0),
        "equity_cost",
        "nothing if the dividend is positive, and otherwise a fixed cost plus a cost per unit",
    )
    return cost


def require_additive_dividend(rules: Economics, y: Floats, k: Floats, b: Floats) -> None:
    """Refuse a dividend that is not earnings − outlay + raised − repayment.

    The rule is tried on the nodes `k` and `b`, with the output `y` at each node of capital.
    """
    y, k, b, k_next, raised = y[:, None], k[:, None], b, k.mean(keepdims=True), b[::-1]
    parts = rules.earnings(y, k) - rules.outlay(k, k_next) + raised - rules.repayment(b)
    _require(np.isfinite(parts), "dividend", "a number at any capital and debt, zero included")
    _require(
        _same(rules.dividend(y, k, b, k_next, raised), parts),
        "dividend",
        "earnings − outlay + raised − repayment. Change one of those four instead",
    )


class Outlay(NamedTuple):
    """The cost of investing, as a quadratic whose three coefficients are each by [k].

    Adding x = k′ − k to capital takes level + slope·x + curve·x² in cash.
    """

    level: Floats
    slope: Floats
    curve: Floats


def outlay(rules: Economics, k: Floats) -> Outlay:
    """The quadratic cost of investing at each node `k`, which the fine grids need.

    A cost is refused if it is not a convex quadratic, or if it is steeper for a larger firm.
    """
    step = np.where(k > 0, k, k[-1])  # in proportion to the firm, or rounding would hide the curve
    level, one, two = (rules.outlay(k, k + x * step) for x in (0, 1, 2))
    curve = (two - 2 * one + level) / 2 / step**2
    slope = (one - level) / step - curve * step
    x = k[1:, None] - k  # by [k′, k]
    margin = slope + 2 * curve * x
    _require(
        np.allclose(
            rules.outlay(k, k[1:, None]), level + (slope + curve * x) * x, 1e-6, 1e-6 * step
        )
        and bool((curve * step > -_ROUNDING).all() and (np.diff(margin[:, 1:]) < 1e-6).all()),
        "outlay",
        "a convex quadratic in next year's capital, no steeper for a larger firm, on the fine "
        "grids. The paper's grid takes any cost of adjustment",
    )
    return Outlay(level, slope, np.maximum(curve, 0))
