"""How the mean issue spread depends on which of several equally good loans a firm takes.

When default next year is certain, lenders pay the same q·b′ for any larger promise b′. The firm
does not care which it makes, but its spread, 1/q − (1 + r), rises with the promise.
"""

from dataclasses import dataclass

import numpy as np

from engine.solver.economy import Economy
from engine.solver.kernels.exhaustive import exhaustive_sweep
from engine.solver.kernels.expectation import expect
from engine.solver.kernels.sweep import TIE
from engine.solver.outcomes import SPREAD_CAP
from engine.solver.paper.solution import PaperSolution
from engine.solver.solution import Solution

RULES = {"Smallest debt (ours)": TIE, "Rounding decides": 0.0, "Largest debt": -TIE}

_DOOMED = 0.999  # the chance of default, in lenders' eyes, that counts as certain


@dataclass(frozen=True)
class TieRule:
    """Long-run means, as fractions."""

    rule: str
    issue_spread: float
    capped_spread: float
    default: float
    doomed_firms: float
    """The share of firms that borrow into certain default."""
    doomed_share: float
    """Their share of the mean issue spread."""


def tie_rules(solution: Solution) -> list[TieRule]:
    """Choose again under each rule, at the solution's values and prices, which no rule changes."""
    assert isinstance(solution, PaperSolution)
    model, price = solution.model, solution.solved_price
    expected = expect(model.firm, solution.solved_value)
    found = []
    for rule, tie in RULES.items():
        economy = Economy.on_nodes(model, exhaustive_sweep(model, expected, price, tie)[1], price)
        outcomes, mean = economy.outcomes, economy.long_run_mean
        loss = economy.chosen(1 - model.recovery[economy.points[1:]])
        discount = 1 - economy.chosen(economy.loan_price) / model.discount
        doomed = (loss > 0) & (discount >= _DOOMED * loss)
        spread = outcomes["issue_spread"]
        found.append(
            TieRule(
                rule,
                mean(spread),
                mean(np.minimum(spread, SPREAD_CAP)),
                mean(outcomes["default"]),
                mean(doomed),
                mean(spread * doomed) / mean(spread),
            )
        )
    return found
