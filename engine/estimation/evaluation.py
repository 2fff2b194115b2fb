"""The model's moments at one point, for every σπ at once.

Measured profit is linear in σπ, so each covariance is a quadratic in it, and the objective a
quartic. Three measurements of one panel give the quadratics exactly.
"""

from typing import Annotated

import numpy as np
from numpy.polynomial import polynomial
from pydantic import Field

from engine.analysis.firms import moments
from engine.analysis.firms.accounts import measure
from engine.analysis.firms.panel import Panel, draw, simulate
from engine.base.arrays import Floats
from engine.estimation.problem import NOISE, Point, Problem
from engine.estimation.record import Defined, Record
from engine.estimation.targets import YEARS, Targets
from engine.model.primitives import Model
from engine.solver.diagnostics import OnRound
from engine.solver.methods import solve_model
from engine.solver.solution import Solution

FRESH_SETS = 20
"""The sets of draws, after the problem's own, on which an estimate is checked."""

Quadratics = Annotated[list[list[Defined]], Field(min_length=3, max_length=3)]
"""The coefficients of each moment as a quadratic in σπ, by [power of σπ, moment]."""


class Evaluation(Record):
    """The model's moments at one point, on the problem's own draws or on `fresh` ones."""

    point: Point
    fresh: bool = False
    moments: list[Quadratics] = Field(min_length=1)
    """The moments' quadratics, for each set of draws."""
    warnings: list[str]

    def at(self, sigma_pi: float, draws: int = 0) -> Floats:
        """The moments at the noise `sigma_pi`, by [moment], in the set of draws `draws`."""
        return np.asarray(polynomial.polyval(sigma_pi, np.array(self.moments[draws], float)))

    def slope(self, sigma_pi: float) -> Floats:
        """The exact derivative of each moment with respect to σπ, in the first set of draws."""
        _, linear, square = np.array(self.moments[0], float)
        return linear + 2 * sigma_pi * square


def evaluate(
    problem: Problem, point: Point, *, fresh: bool = False, on_round: OnRound | None = None
) -> Evaluation:
    """Solve the model at `point`, and measure its moments."""
    return observe(problem, point, solve_model(Model.build(problem.at(point)), on_round), fresh)


def observe(problem: Problem, point: Point, solution: Solution, fresh: bool = False) -> Evaluation:
    """The evaluation of a point that is already solved."""
    years = YEARS[problem.targets.measured_as]
    seeds = range(problem.seed + 1, problem.seed + 1 + FRESH_SETS) if fresh else [problem.seed]
    panels = (simulate(solution.economy, draw(problem.firms, years, seed)) for seed in seeds)
    found = [_quadratics(panel, problem.targets).tolist() for panel in panels]
    warnings = solution.diagnostics.warnings
    return Evaluation(point=point, fresh=fresh, moments=found, warnings=warnings)


def _quadratics(panel: Panel, targets: Targets) -> Floats:
    macro = moments.macro_moments(panel)

    def measured(sigma_pi: float) -> Floats:
        accounts = measure(panel, sigma_pi)
        if targets.measured_as == "aer2026":
            micro = moments.micro_2026(accounts)
        else:
            micro = moments.micro_2021_inferred(accounts, panel)
        return np.array([(micro | macro)[name] for name in targets.data])

    below, middle, above = map(measured, (-1.0, 0.0, 1.0))
    return np.array([middle, (above - below) / 2, (above + below) / 2 - middle])


def concentrate(problem: Problem, evaluation: Evaluation) -> tuple[float, float]:
    """The least objective at this point, and the σπ that gives it (or the fixed one)."""
    targets, candidates = problem.targets, [problem.start.sigma_pi]
    gap = np.array(evaluation.moments[0], float)
    if NOISE in problem.bounds and np.isfinite(gap).all():
        gap[0] -= targets.values
        products = gap @ np.array(targets.weights) @ gap.T
        quartic = [np.fliplr(products).trace(2 - power) for power in range(5)]
        turns = polynomial.polyroots(polynomial.polyder(quartic)).real
        low, high = problem.bounds[NOISE]
        candidates = np.clip([*candidates, low, high, *turns], low, high).tolist()
    return min(((targets.objective(evaluation.at(x)), x) for x in candidates), key=lambda c: c[0])
