"""Histories of the issue spread when tied loans are chosen at random, as rounding error does.

A firm that borrows into certain default raises the same sum with any larger promise. It defaults
next year whichever it makes, so the choice moves its spread, and nothing real.
"""

from collections.abc import Iterator

import numpy as np

from engine.analysis.history import SEED, macro_path, totals
from engine.base.arrays import Floats
from engine.solver.economy import Economy
from engine.solver.kernels.sweep import TIE
from engine.solver.outcomes import credit_spread


def tied_spreads(economy: Economy, draws: int) -> Iterator[Floats]:
    """Firms' issue spreads under each draw. Rounding is fixed by (s, k′, b′), and so is a draw."""
    model, firm = economy.model, economy.outcomes
    destination = np.broadcast_to(economy.moves.destination[..., 0], economy.shape)
    k_next, b_next = (index[destination] for index in economy.points[1:])
    price = economy.price.reshape(model.shape)
    a_prev, a, point, z = np.indices(k_next.shape)
    menu = np.stack([a_prev, a, economy.points[0][point], z, k_next])
    prices = np.broadcast_to(price, model.full_shape)[tuple(menu)]

    equal = np.abs(prices * model.b - firm["raised"][..., None]) < TIE
    equal &= np.arange(model.b.size) >= b_next[..., None]
    tied = (equal.sum(axis=-1) > 1) & (k_next > 0)
    menu, prices, equal = menu[:, tied], prices[tied], equal[tied]

    generator = np.random.default_rng(SEED)
    for _ in range(draws):
        luck = np.broadcast_to(generator.random(price.shape), model.full_shape)
        chosen = (luck[tuple(menu)] * equal).argmax(axis=1)
        spreads = firm["issue_spread"].copy()
        spreads[tied] = credit_spread(prices[np.arange(chosen.size), chosen], model.parameters.r)
        yield spreads


def tied_histories(economy: Economy, years: int, draws: int) -> Floats:
    """The mean issue spread by [draw, year], all on the default macro shocks."""
    return totals(economy, macro_path(economy, years, SEED), tied_spreads(economy, draws))[:, 1:]
