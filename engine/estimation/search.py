"""Minimise the objective by SciPy's differential evolution.

The search is seeded, and sees nothing but objectives. So a second run asks for the same points in
the same order, and a larger budget carries on where a smaller one stopped.
"""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.estimation.ledger import Ledger
from engine.estimation.problem import Point, Problem

_AGREEMENT, _RELATIVE_AGREEMENT = 0.1, 0.001
"""Converged: across the population, T × objective has an sd under 0.1 plus 0.1% of its mean."""

_UNDEFINED = 1e100  # for infinity, which would make SciPy start its population again


@dataclass(frozen=True)
class Search:
    """The best point that a search found, and whether its population came to agree."""

    best: Point
    converged: bool
    history: list[tuple[int, float]]
    """After each generation: the points tried so far, and the least objective among them."""


def population(problem: Problem) -> int:
    """The number of points in each generation of the search."""
    return max(8, 4 * len(problem.searched)) if problem.searched else 1


def check_budget(problem: Problem, budget: int) -> None:
    """Refuse a budget that is too small for two generations."""
    if problem.searched and budget < (least := 2 * population(problem)):
        raise InvalidInput(
            f"A budget of {budget} solves is too small for these parameters: two generations of "
            f"the search take {least}. Allow more points, or estimate fewer parameters."
        )


def search(ledger: Ledger, budget: int) -> Search:
    """The best of at most `budget` points. The first is the start, moved within the bounds."""
    from scipy.optimize import differential_evolution
    from scipy.stats import qmc

    problem = ledger.problem
    check_budget(problem, budget)
    if not problem.searched:
        return Search((), True, [(1, ledger.objectives([()])[0])])
    low, high = np.array([problem.bounds[name] for name in problem.searched]).T
    size, rng = population(problem), np.random.default_rng(problem.seed)
    first = qmc.scale(qmc.LatinHypercube(low.size, rng=rng).random(size), low, high)
    first[0] = np.clip(problem.starting_point, low, high)
    tried: dict[Point, float] = {}
    history: list[tuple[int, float]] = []

    def generation(columns: Floats) -> Floats:
        # The first is taken as it was given: SciPy's rescaling would move the start by rounding.
        rows = np.clip(columns.T, low, high) if history else first
        points = [tuple(row) for row in rows.tolist()]
        objectives = ledger.objectives(points)
        tried.update(zip(points, objectives, strict=True))
        history.append((size * (len(history) + 1), min(tried.values())))
        return np.minimum(objectives, _UNDEFINED)

    found = differential_evolution(
        generation,
        list(zip(low, high, strict=True)),
        strategy="best1bin",
        mutation=(0.4, 0.9),
        recombination=0.9,
        init=first,
        maxiter=budget // size - 1,
        atol=_AGREEMENT / problem.targets.sample_size,
        tol=_RELATIVE_AGREEMENT,
        rng=rng,
        polish=False,  # the objective is a step function
        vectorized=True,
        updating="deferred",
    )
    return Search(min(tried, key=tried.__getitem__), bool(found.success), history)
