"""The return on bonds with every firm weighted equally, as the paper averages it.

`History.bond_return` weights each bond by the amount lent.
"""

import numpy as np

from engine.analysis.history import macro_path, totals
from engine.base.arrays import Floats
from engine.solver.economy import Economy


def mean_bond_return(economy: Economy, years: int, seed: int) -> Floats:
    """The mean return on last year's bonds in excess of r, as a fraction, by [year].

    Firms have equal weights, as in the authors' program, and one that defaulted last year counts as
    zero. The years are those of `history.simulate` with the same `seed`.
    """
    path, gross = macro_path(economy, years, seed), economy.model.economics.safe_return
    repaid, price = economy.over_z(economy.outcomes["repaid"]), economy.loan_price
    borrowing = 1 - economy.moves.default
    by_next_a = (
        borrowing * (economy.chosen(repaid[None, :, None, a_next] / price) - gross)
        for a_next in range(len(repaid))
    )
    return totals(economy, path, by_next_a)[path[-years:], np.arange(years)]
