"""What a firm is really worth: its choices at lenders' prices, under the true probabilities.

A biased firm misjudges its own value, and biased lenders gain or lose on their loans. Adding the
true values of both claims gives a measure by which economies with different beliefs compare.
"""

import math
from dataclasses import dataclass

from engine.base.acceleration import fixed_point
from engine.base.arrays import Floats
from engine.solver.economy import Economy
from engine.solver.outcomes import as_chosen
from engine.solver.solution import Solution


@dataclass(frozen=True)
class TrueValue:
    """The value of a new firm, with no capital or debt, on average over productivity and news.

    Every economy is valued from this same start, which its beliefs have not yet shaped. Values are
    in units of output.
    """

    perceived: float
    """The value of the shares under the firm's own beliefs."""
    equity: float
    """The true present value of what shareholders will get."""
    credit: float
    """The true present value of repayments less loans, which is 0 if lenders are rational."""

    @property
    def total(self) -> float:
        """The true value of the firm to its shareholders and its lenders together."""
        return self.equity + self.credit

    def cost(self, rational: "TrueValue") -> float:
        """The percentage by which the true value falls short of a rational economy's."""
        return 100 * (1 - self.total / rational.total) if rational.total > 1e-9 else math.nan


def payout(economy: Economy) -> Floats:
    """The dividend less the cost of raising equity, or 0 in default, by [A₋₁, A, point, z]."""
    dividend, model = economy.outcomes.carrying_on["dividend"], economy.model
    return model.economics.payout(as_chosen(dividend, model.grid)) * (1 - economy.moves.default)


def discounted_years(economy: Economy) -> Floats:
    """The discounted sum Σ μₜ/(1 + r)ᵗ of the distributions of new firms as they age.

    The result is by [A₋₁, point]. A yearly flow, summed with these weights, is its present value.
    """
    entrants, discount = economy.entrants, economy.model.discount

    def one_more_year(years: Floats) -> Floats:
        return entrants + discount * economy.push(years, economy.truth)

    start = economy.ergodic / (1 - discount)
    return fixed_point(one_more_year, start, economy.tolerance / (1 - discount), 5000)[0]


def worth(solution: Solution) -> TrueValue:
    """The perceived and the true value of a new firm in `solution`."""
    economy, firm = solution.economy, solution.economy.outcomes
    years = discounted_years(economy)
    return TrueValue(
        perceived=economy.mean(economy.entrants, solution.value_at_points),
        equity=economy.mean(years, payout(economy)),
        credit=economy.mean(years, firm["repaid"] * firm["debt"] - firm["lent"]),
    )
