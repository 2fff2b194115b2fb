"""What a firm is really worth: its choices at lenders' prices, under the true probabilities.

Arrays are by [A₋₁, A, point, z].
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
    """Of a new firm, with no capital or debt, on average over productivity and news.

    Every economy is valued from this same start, which its beliefs have not yet shaped.
    """

    perceived: float
    """The shares, as the firm values them."""
    equity: float
    """The true present value of what shareholders will get."""
    credit: float
    """The same for its lenders, net of what they lend: 0 if they are rational."""

    @property
    def total(self) -> float:
        return self.equity + self.credit

    def cost(self, rational: "TrueValue") -> float:
        """The percentage by which the true value falls short of a rational economy's."""
        return 100 * (1 - self.total / rational.total) if rational.total > 1e-9 else math.nan


def payout(economy: Economy) -> Floats:
    """The dividend, less the cost of raising equity; nothing in default."""
    dividend, model = economy.outcomes.carrying_on["dividend"], economy.model
    return model.economics.payout(as_chosen(dividend, model.grid)) * (1 - economy.moves.default)


def discounted_years(economy: Economy) -> Floats:
    """Σ μₜ/(1 + r)ᵗ over the life of new firms. A flow's mean under it is its present value."""
    entrants, discount = economy.entrants, economy.model.discount

    def one_more_year(years: Floats) -> Floats:
        return entrants + discount * economy.push(years, economy.truth)

    start = economy.ergodic / (1 - discount)
    return fixed_point(one_more_year, start, economy.tolerance / (1 - discount), 5000)[0]


def worth(solution: Solution) -> TrueValue:
    economy, firm = solution.economy, solution.economy.outcomes
    years = discounted_years(economy)
    return TrueValue(
        perceived=economy.mean(economy.entrants, solution.value_at_points),
        equity=economy.mean(years, payout(economy)),
        credit=economy.mean(years, firm["repaid"] * firm["debt"] - firm["lent"]),
    )
