"""One simulated firm, in the years that lead to its default."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.firms.panel import Panel
from engine.base.arrays import Floats

SHOWN, BOOM = 8, 3
"""The years shown before the default, and those over which a rise in debt is measured."""


@dataclass(frozen=True, kw_only=True)
class Life:
    """One firm's history, by [year]. If it `defaulted`, it did so in the last year."""

    defaulted: bool
    tfp: Floats
    """The log of the firm's own productivity, z."""
    expected_tfp: Floats
    """The log z that the firm had expected a year before."""
    capital: Floats
    debt: Floats
    spread: Floats


def life(panel: Panel, spread: Floats) -> Life:
    """The history of the firm whose default followed the largest rise in debt.

    A firm that has just started again borrows a lot at once, so it is taken only as a last resort.
    If no firm defaults, the first firm's early years are returned. `spread` is the series to
    report, by the panel's [year, firm].
    """
    economy, micro = panel.economy, panel.economy.model.micro
    years, firms = np.nonzero(panel.defaults[SHOWN + 1 :])
    defaulted = years.size > 0
    if not defaulted:
        years = firms = np.zeros(1, np.intp)
    spans = years[:, None] + np.arange(SHOWN + 2), firms[:, None]
    lives = Panel(economy, panel.macro_path, panel.cells[spans], panel.defaults[spans], panel.noise)
    capital, debt = lives["capital"], lives["debt"]
    rise = debt[:, -1] - debt[:, -1 - BOOM]
    chosen = np.lexsort((rise, capital.all(axis=1)))[-1]

    beliefs = np.broadcast_to(economy.model.firm.micro, (micro.size,) * 3) @ micro.nodes
    return Life(
        defaulted=defaulted,
        tfp=lives.of(micro.nodes)[chosen, 1:],
        expected_tfp=lives.of(beliefs[economy.points[0]])[chosen, :-1],
        capital=capital[chosen, 1:],
        debt=debt[chosen, 1:],
        spread=spread[spans][chosen, 1:],
    )
