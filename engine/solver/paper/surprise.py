"""Firms' choices during a surprise, on the paper's grid: one round for each year, backwards."""

from functools import partial

import numpy as np

from engine.base.arrays import Floats, Integers
from engine.model.primitives import Model
from engine.solver.economy import Choices, Economy
from engine.solver.paper.iteration import Iteration


def choices_by_year(
    long_run: tuple[Model, Integers, Floats], value: Floats, during: Model, years: int
) -> list[Choices]:
    """The choices of each year in which the model is `during`, and then those of the long run.

    `long_run` is the usual model with its policy and prices, and `value` is its V.
    """
    usual, policy, price = long_run
    usual = usual.under(usual.parameters, lags_of=during)
    policy = np.broadcast_to(policy, usual.shape).copy()
    price = np.broadcast_to(price, usual.shape).copy()
    found: list[Choices] = [partial(Economy.on_nodes, usual, policy, price)]
    iteration = Iteration(during, lambda rounds, residual: None)
    iteration.start_from(value, policy)
    for _ in range(years):
        iteration.reprice()
        iteration.choose()
        policy, price = iteration.policy.copy(), iteration.price.copy()
        found.insert(0, partial(Economy.on_nodes, during, policy, price))
    return found
