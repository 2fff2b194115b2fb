"""What a firm is really worth: its choices at lenders' prices, under the true probabilities.

Arrays are by [A₋₁, A, point, z].
"""

import math
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.economy import Economy
from engine.solution import Solution


@dataclass(frozen=True)
class Worth:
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

    def cost(self, rational: "Worth") -> float:
        """The percentage by which the true value falls short of a rational economy's."""
        return 100 * (1 - self.total / rational.total) if rational.total > 1e-9 else math.nan


def payout(economy: Economy) -> Floats:
    """The dividend, less the cost of raising equity; nothing in default."""
    firm, p = economy.outcomes, economy.model.parameters
    retained = firm["investment"] - p.delta * firm["capital"]
    borrowed = firm["issue_price"] * firm["new_debt"] - firm["debt"]
    d = firm["profit"] - retained + borrowed
    paid = np.where(d < 0, (1 + p.eta_d) * d - p.eta_f, d)
    return np.where(firm["default"] > 0, 0.0, paid)


def present_values(economy: Economy, *flows: Floats) -> list[Floats]:
    """W = flow + E W′/(1 + r), for each of `flows`."""
    from scipy.sparse import eye_array
    from scipy.sparse.linalg import splu

    discount, moves = economy.model.discount, economy.moves_matrix().T
    solver = splu(eye_array(moves.shape[0], format="csc") - discount * moves.tocsc())
    a = np.arange(len(economy.truth))[:, None, None]
    values = []
    for flow in flows:
        expected = np.einsum("ab,abp->ap", economy.truth, economy.over_z(flow))
        ahead = solver.solve(expected.ravel()).reshape(expected.shape)
        values.append(flow + discount * ahead[a, economy.destination])
    return values


def worth(solution: Solution) -> Worth:
    economy, firm = solution.economy, solution.economy.outcomes
    to_lenders = firm["repaid"] * firm["debt"] - firm["issue_price"] * firm["new_debt"]
    perceived = economy.at_points(solution.value)
    values = (perceived, *present_values(economy, payout(economy), to_lenders))
    return Worth(*(economy.mean(economy.newborn, value) for value in values))
