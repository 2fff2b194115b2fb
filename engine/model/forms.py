"""The functional forms that the solvers' compiled kernels assume, and the checks of them.

A kernel cannot call `Economics`, so it is given tables, and the few coefficients below. Each
coefficient is read off the rule itself, and the rule is then tried at other points. A rule of
another shape raises `InvalidInput`, so that it is never solved as something that it is not.

    bond_price    linear in the chance of default
    after_default no capital and no debt
    raised        a share of q·b′, which may depend on macro news
    repayment     rising with debt
    dividend      earnings − outlay + raised − repayment
    payout        d if d ≥ 0, and otherwise d less a fixed cost and a cost per unit
    outlay        smooth in k′; on the fine grids, a convex quadratic, no steeper for a larger firm

Output, earnings, recovery and which choices are allowed can have any shape. Only the last two can
depend on productivity other than through output.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Floats
from engine.base.errors import InvalidInput
from engine.model.economics import Economics
from engine.model.overrides import changed_behind

DEFAULT = 0
"""The number of the balance sheet to which default leads, `Economics.after_default`.

A policy names each choice (k′, b′) by its flat index, and the nodes of both start at zero.
"""

_ROUNDING = 1e-9
_A_NUMBER = "a number at any capital and debt, zero included"


def require(rules: Economics, holds: Flags | bool, rule: str, shape: str) -> None:
    """Refuse `rule` unless its `shape` `holds`, and name any changed rule that it is built from."""
    if not np.all(holds):
        changed = changed_behind(type(rules), rule)
        names = " and ".join(f"“{name}”" for name in changed)
        cause = "" if changed in ([], [rule]) else f"Your change to {names} cannot be solved. "
        raise InvalidInput(f"{cause}The solver needs the rule “{rule}” to be {shape}.", "economics")


def _same(one: Floats, other: Floats) -> Flags:
    return np.isclose(one, other, rtol=_ROUNDING, atol=_ROUNDING)


class BondPrice(NamedTuple):
    """The price of a loan as a line in its risk: q = safe + chance of default × loss.

    `safe` is by [k′, b′]. `loss` is by [A′, z′, k′, b′], with length one for a productivity on
    which it does not depend. It is negative where lenders would not recover everything.
    """

    safe: Floats
    loss: Floats


def bond_price(rules: Economics, price_at: Callable[[float], Floats]) -> BondPrice:
    """The line through `price_at(chance)`, which is by [A′, z′, k′, b′]. Any other is refused."""
    safe, between, doomed = map(price_at, (0.0, 0.3, 1.0))
    require(rules, np.isfinite(doomed), "bond_price", _A_NUMBER)
    loss = doomed - safe
    require(
        rules, _same(between, safe + 0.3 * loss), "bond_price", "linear in the chance of default"
    )
    require(rules, safe.shape[:2] == (1, 1), "bond_price", "the same at any productivity if safe")
    if loss.shape[:2] != (1, 1):
        require(rules, loss < _ROUNDING, "recovery", "at most 1, if it depends on productivity")
    return BondPrice(safe[0, 0], loss)


def share_raised(rules: Economics, b: Floats, macro_news: Floats) -> Floats:
    """The share of q·b′ that reaches the firm, by [A₋₁, A] as `macro_news` is.

    The share is 1 unless a levy takes part of each loan.
    """
    share = np.broadcast_to(rules.raised(1.0, np.ones(1), macro_news), macro_news.shape)
    for price in (0.1, 0.9):
        raised = rules.raised(price, b, macro_news[..., None])
        in_proportion = _same(raised, share[..., None] * price * b)
        require(rules, in_proportion, "raised", "a share of price × debt")
    require(rules, share > 0, "raised", "positive")
    return share


def repayment(rules: Economics, b: Floats) -> Floats:
    """What it costs to repay each node of debt `b`. A cost that does not rise is refused."""
    owed = rules.repayment(b)
    require(rules, np.diff(owed) > 0, "repayment", "rising with debt")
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
    require(
        rules,
        _same(rules.payout(d), np.where(d < 0, d - cost.fixed + cost.per_unit * d, d))
        & (min(cost) >= 0),
        "payout",
        "the dividend if that is positive, and otherwise the dividend less a fixed cost and a cost "
        "per unit",
    )
    return cost


def _parts_of_the_budget(rules: Economics, k: Floats, b: Floats) -> dict[str, Floats]:
    """The rules that must not read productivity, each tried on the nodes `k` and `b`."""
    k, k_next = k[:, None], k.mean(keepdims=True)
    y = rules.output(1.0, k, rules.p.wage)
    return {
        "output": y,
        "earnings": rules.earnings(y, k),
        "outlay": rules.outlay(k, k_next),
        "repayment": rules.repayment(b),
        "raised": rules.raised(0.9, b, 0.0),
        "dividend": rules.dividend(y, k, b, k_next, rules.raised(0.9, b, 0.0)),
        "payout": rules.payout(-b),
        "discount": np.array(rules.discount),
        "safe_return": np.array(rules.safe_return),
        "largest_start": np.array(rules.largest_start),
        "smallest_start": np.array(rules.smallest_start),
    }


def require_solvable(rules: Economics, k: Floats, b: Floats) -> None:
    """Refuse any rule of a shape that neither solver can take. It is tried at `k` and `b`."""
    part, *elsewhere = (_parts_of_the_budget(rules.at(x, x), k, b) for x in (1.0, 0.5, 2.0))
    for rule, usual in part.items():
        require(rules, not np.isnan(usual).any(), rule, _A_NUMBER)
        require(
            rules,
            all(np.array_equal(usual, other[rule]) for other in elsewhere),
            rule,
            "free of macro_tfp and firm_tfp, which only “allows” and “recovery” may read",
        )
    total = part["earnings"] - part["outlay"] + part["raised"] - part["repayment"]
    require(rules, np.isfinite(total), "dividend", _A_NUMBER)
    require(
        rules,
        _same(part["dividend"], total),
        "dividend",
        "earnings − outlay + raised − repayment. Change one of those four instead",
    )
    require(rules, 0 < rules.discount < 1, "discount", "between 0 and 1")
    require(rules, tuple(rules.after_default) == (0, 0), "after_default", "no capital and no debt")
    _require_smooth_outlay(rules, k[[1, k.size // 2, -1], None])


def _require_smooth_outlay(rules: Economics, k: Floats) -> None:
    """Refuse a jump or a kink in the cost of investing, at any of the amounts of capital `k`.

    Either shows as a spike in the change of slope along next year's capital. The steps start from
    investing nothing, and from keeping k, so that a cost which is waived only there is seen too.
    """
    rates, step = np.linspace(-0.75, 1.25, 4097, retstep=True)
    for start in (1 - rules.p.delta) * k, k:
        bend = np.abs(np.diff(rules.outlay(k, start + rates * k), 2)) / (step * k)
        require(
            rules,
            bend[:, 3:-3] < 5 * np.maximum(bend[:, :-6], bend[:, 6:]) + 1e-6,
            "outlay",
            "smooth in next year's capital. With a fixed cost, a band of inaction or a loss on "
            "resale, many firms would want to stand still, and no grid here has a node for that. "
            "The result would show the spacing of the nodes, and not the rule",
        )


def labour_elasticity(rules: Economics, k: Floats) -> float:
    """The percentage by which firms of capital `k` hire less, for each percent on the wage.

    The market for labour clears in closed form only if that is one number, so any other is refused.
    """
    wage, tfp = rules.p.wage * np.exp([-0.1, 0, 0.1])[:, None, None], np.array([[0.7], [1.4]])
    hours = rules.wage_bill(rules.output(tfp, k, wage)) / wage
    elasticity = -np.diff(np.log(hours), axis=0) / 0.1
    shape = "such that demand for labour has one elasticity to the wage, if wages clear the market"
    rule = "wage_bill" if changed_behind(type(rules), "wage_bill") else "output"
    require(rules, _same(elasticity, elasticity.mean()), rule, shape)
    return round(float(elasticity.mean()), 12)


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
    require(
        rules,
        np.allclose(
            rules.outlay(k, k[1:, None]), level + (slope + curve * x) * x, 1e-6, 1e-6 * step
        )
        and bool((curve * step > -_ROUNDING).all() and (np.diff(margin[:, 1:]) < 1e-6).all()),
        "outlay",
        "a convex quadratic in next year's capital, no steeper for a larger firm, on the fine "
        "grids. The paper's grid takes any smooth cost",
    )
    return Outlay(level, slope, np.maximum(curve, 0))
