"""The firm's problem and its lenders' (section 4): every rule once, in the code that runs.

Both solvers, every result and the plain equations read these methods. To change the model, edit
one of them, or override it in a subclass and pass that as `economics`. `forms.py` says which
shapes the solvers can take.
"""

import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Self

import numpy as np

from engine.base.arrays import Flags, Floats
from engine.model.grids import PAPER, PAPERS_CAPITAL

if TYPE_CHECKING:
    from engine.model.parameters import Parameters

Amount = Floats | float


@dataclass(frozen=True)
class Economics:
    """The rules of the model, at the parameters `p`.

    Arguments are NumPy arrays that broadcast against each other. A firm starts the year with
    capital `k` and debt `b`, and chooses `k_next` and `b_next`. Any of them can be zero.

    The rules on what a firm may borrow and on what lenders get back can also read productivity,
    from `macro_tfp` and `firm_tfp`. In `allows` it is this year's. In `recovery` and `bond_price`
    it is that of the year in which the debt falls due.
    """

    p: "Parameters"
    macro_tfp: Amount = field(default=1.0, init=False, repr=False, compare=False)
    """The level A of the economy's productivity, which is 1 in normal times."""
    firm_tfp: Amount = field(default=1.0, init=False, repr=False, compare=False)
    """The level z of the firm's own productivity, which is 1 for an average firm."""

    def at(self, macro_tfp: Amount, firm_tfp: Amount) -> Self:
        """The same rules, where productivity has these levels."""
        rules = copy.copy(self)
        vars(rules).update(macro_tfp=macro_tfp, firm_tfp=firm_tfp)
        return rules

    # Production and investment

    def output(self, tfp: Amount, k: Floats, wage: Amount) -> Floats:
        """Output y = A z k^α n^ν, where `tfp` is the level of productivity, A·z.

        The firm hires labour n until its marginal product is the wage.
        """
        p = self.p
        return ((p.nu / wage) ** p.nu * tfp * k**p.alpha) ** (1 / (1 - p.nu))

    def wage_bill(self, y: Floats) -> Floats:
        """What the firm pays for the labour that makes y, which is Wn = νy."""
        return self.p.nu * y

    def operating_profit(self, y: Floats) -> Floats:
        """Output less wages and the fixed operating cost: (1 − ν)y − φ."""
        return y - self.wage_bill(y) - self.p.phi

    def earnings(self, y: Floats, k: Floats) -> Floats:
        """Operating profit after tax, plus the tax that depreciation saves, τδk."""
        p = self.p
        return (1 - p.tau) * self.operating_profit(y) + p.tau * p.delta * k

    def investment(self, k: Floats, k_next: Floats) -> Floats:
        """Gross investment, i = k′ − (1 − δ)k, which is negative if the firm sells capital."""
        return k_next - (1 - self.p.delta) * k

    def adjustment_cost(self, k: Floats, k_next: Floats) -> Floats:
        """The cost of adjusting capital, AC = ηₖ/2 (i/k)² k. A firm with no capital pays none."""
        return self.p.eta_k / 2 * self.investment(k, k_next) ** 2 / np.where(k > 0, k, np.inf)

    def outlay(self, k: Floats, k_next: Floats) -> Floats:
        """The cash that investing takes, i + (1 − τ)AC. The adjustment cost is tax-deductible."""
        return self.investment(k, k_next) + (1 - self.p.tau) * self.adjustment_cost(k, k_next)

    @property
    def frictionless_capital(self) -> float:
        """The capital k* that a firm of mean productivity would hold if it had no frictions.

        At k*, one more unit of capital earns its cost before tax, αy/k = δ + r/(1 − τ).
        """
        p = self.p
        earned = p.alpha * float(self.output(1.0, np.ones(()), p.wage))
        return (earned / (p.delta + p.r / (1 - p.tau))) ** ((1 - p.nu) / (1 - p.alpha - p.nu))

    @property
    def largest_start(self) -> float:
        """The most capital that a firm with none may buy. Unless it is set, it is k*.

        Such a firm pays no adjustment cost. With a high limit, a small firm that has good news
        would therefore default in order to grow, as it does in the authors' program.
        """
        return self.p.in_force("largest_start")

    @property
    def smallest_start(self) -> float:
        """The least capital that a firm with none may buy: the authors' 0.75, in proportion to k*.

        Without it, a firm could restart with next to nothing and default again, year after year,
        to escape the operating cost while it waited for good news.
        """
        scale = 1 if self.p.has_authors_ends else self.frictionless_capital / PAPERS_CAPITAL
        return min(scale * PAPER.smallest, self.largest_start / 2)

    # Debt

    def allows(self, k_next: Floats, b_next: Floats) -> Flags:
        """Whether a firm that carries on, and does not default, may choose this capital and debt.

        The firm must keep some capital. Under a leverage cap it must also keep b′ ≤ cap·k′.
        """
        cap = self.p.leverage_cap
        return k_next > 0 if cap is None else (k_next > 0) & (b_next <= cap * k_next)

    def repayment(self, b: Floats) -> Floats:
        """What old debt costs the firm: b, less the tax rebate on its deductible interest."""
        p = self.p
        return (1 - p.interest_deduction * p.tau * p.r) * b

    def recovery(self, k: Floats, b: Floats) -> Floats:
        """What each unit of debt pays in default: min(1, γ(1 − τ)(1 − δ)k / b).

        Lenders seize a share γ of the firm's capital, after depreciation and tax. With a
        `recovery_cycle` c, which the paper does not have, the share is γA^c, up to the whole.
        """
        p, cycle = self.p, self.p.recovery_cycle
        share = np.minimum(p.gamma * self.macro_tfp**cycle, 1) if cycle else p.gamma
        seized = share * (1 - p.tau) * (1 - p.delta) * k
        return np.where(b > seized, seized / np.where(b > 0, b, 1), 1.0)

    def bond_price(self, default: Amount, k_next: Floats, b_next: Floats) -> Floats:
        """The price q of a promise to pay one unit next year, at which lenders break even.

        `default` is the probability that lenders put on default. By equation (17),
        q = (1 − default × (1 − recovery)) / (1 + r), and lenders may ask a premium on top of r.
        """
        expected = 1 - default * (1 - self.recovery(k_next, b_next))
        return expected / (self.safe_return + self.p.lender_premium)

    @property
    def safe_return(self) -> float:
        """The gross risk-free return, 1 + r, over which every spread and excess return is taken."""
        return 1 / self.discount

    @property
    def after_default(self) -> tuple[float, float]:
        """The capital and the debt with which a firm that defaults starts the next year."""
        return 0.0, 0.0

    def raised(self, price: Amount, b_next: Floats, macro_news: Amount) -> Floats:
        """What the firm gets for a new loan: q·b′, less any levy that leans against good news.

        `macro_news` is this year's shock to log A. Lenders pay q·b′ in full.
        """
        levy = self.p.lean * np.maximum(macro_news / self.p.sigma_a, 0)
        return (1 - levy) * price * b_next

    # Shareholders

    @property
    def discount(self) -> float:
        """What a sure unit next year is worth today, 1/(1 + r)."""
        return 1 / (1 + self.p.r)

    def dividend(self, y: Floats, k: Floats, b: Floats, k_next: Floats, raised: Floats) -> Floats:
        """The dividend d: earnings and the new loan, less the outlay and the repayment.

        `raised` is the cash from the new loan. Where d is negative, shareholders put money in.
        """
        return self.earnings(y, k) - self.outlay(k, k_next) + raised - self.repayment(b)

    def equity_cost(self, dividend: Floats) -> Floats:
        """What shareholders lose on top of the money that they put in: η_f + η_d|d|, if d < 0."""
        return np.where(dividend < 0, self.p.eta_f - self.p.eta_d * dividend, 0.0)

    def payout(self, dividend: Floats) -> Floats:
        """What shareholders get this year: the dividend, less any cost of raising equity."""
        return dividend - self.equity_cost(dividend)

    def profit(self, y: Floats, k: Floats, b: Floats, k_next: Floats) -> Floats:
        """Profit after tax and depreciation, which firms forecast. No decision depends on it.

        Profit is the dividend before new loans, with the principal and net investment added back:

            (1 − τ)((1 − ν)y − AC − φ) + τ(rb + δk) − δk,  if all interest is deductible.
        """
        return self.dividend(y, k, b, k_next, raised=b) + k_next - k

    # Surplus, by which policies are compared. Taxes, the levy and debt service are transfers.

    def surplus(self, y: Floats, k: Floats, k_next: Floats, dividend: Floats) -> Floats:
        """What a firm that carries on adds to the economy in a year.

        Surplus is operating profit, less investment, the costs of adjusting capital and of raising
        equity, and the return r that the firm's capital could have earned elsewhere.
        """
        invested = self.investment(k, k_next) + self.adjustment_cost(k, k_next)
        forgone = (self.safe_return - 1) * k
        return self.operating_profit(y) - invested - self.equity_cost(dividend) - forgone

    def surplus_in_default(self, k: Floats, b: Floats) -> Floats:
        """The surplus of a firm that defaults: what lenders salvage, less r on its capital.

        The firm produces nothing, and the rest of its capital is lost.
        """
        return self.recovery(k, b) * b - (self.safe_return - 1) * k
