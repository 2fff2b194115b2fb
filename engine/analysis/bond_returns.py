"""The return on bonds as the paper averages it."""

import numpy as np

from engine.analysis.history import macro_path, totals
from engine.base.arrays import Floats
from engine.solver.economy import Economy


def mean_bond_return(economy: Economy, years: int, seed: int) -> Floats:
    """By year, over firms with equal weights, as the authors' program has it; in excess of r."""
    path, gross = macro_path(economy, years, seed), 1 + economy.model.parameters.r
    repaid, price = economy.over_z(economy.outcomes["repaid"]), economy.loan_price
    borrowing = 1 - economy.moves.default
    by_next_a = (
        borrowing * (economy.chosen(repaid[None, :, None, a_next] / price) - gross)
        for a_next in range(len(repaid))
    )
    return totals(economy, path, by_next_a)[path[-years:], np.arange(years)]
