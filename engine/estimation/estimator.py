"""One estimation: the search, the standard errors, and a check on draws that it never saw."""

import math

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.estimation import inference
from engine.estimation.checks import shortcomings
from engine.estimation.evaluation import Evaluation, concentrate
from engine.estimation.ledger import Ledger
from engine.estimation.problem import NOISE, Point, Problem
from engine.estimation.result import Estimated, Matched, Objective, Result
from engine.estimation.search import population, search


def most_solves(problem: Problem, budget: int) -> int:
    """The most solves that an estimation can take.

    They are the search's, four for each parameter's standard error, and two for the fresh draws.
    """
    if not problem.searched:
        return 2
    return budget - budget % population(problem) + 4 * len(problem.searched) + 2


def estimate(ledger: Ledger, budget: int) -> Result:
    """Estimate the ledger's problem, with a search that tries at most `budget` points."""
    problem, found = ledger.problem, search(ledger, budget)
    targets, start = problem.targets, problem.start
    best, first = ledger.evaluations([found.best, problem.starting_point])
    least, sigma_pi = concentrate(problem, best)
    if math.isinf(least):
        raise InvalidInput(
            "Some moment is undefined at every point that was tried, because too few firms "
            "survive. Change the bounds, or the parameters that are held fixed."
        )
    parameters = _parameters(ledger, found.best, sigma_pi)
    fresh, fresh_first = ledger.evaluations([best.point, first.point], fresh=True)
    columns = targets.values, targets.standard_errors, best.at(sigma_pi), first.at(start.sigma_pi)
    result = Result(
        parameters=parameters,
        objective=_objective(problem, best, fresh, sigma_pi),
        objective_at_start=_objective(problem, first, fresh_first, start.sigma_pi),
        moments={
            name: Matched(data=data, standard_error=error, estimate=ours, start=theirs)
            for name, data, error, ours, theirs in zip(targets.data, *columns, strict=True)
        },
        converged=found.converged,
        budget=budget,
        history=list(found.history),
        sample_size=targets.sample_size,
        simulated_size=problem.simulated_size,
        economy=problem.settings | {name: entry.estimate for name, entry in parameters.items()},
        warnings=[],
    )
    around = ledger.evaluations(inference.neighbours(ledger, found.best, 1))
    warnings = [*map(str, shortcomings(problem, result, best, first, around))]
    return result.model_copy(update={"warnings": warnings})


def _parameters(ledger: Ledger, point: Point, sigma_pi: float) -> dict[str, Estimated]:
    problem = ledger.problem
    values = dict(zip(problem.searched, point, strict=True)) | {NOISE: sigma_pi}
    slopes, wider = (inference.jacobian(ledger, point, sigma_pi, stretch) for stretch in (1, 2))
    usual, doubled = (
        inference.precision(each, problem.targets, problem.simulated_size)
        for each in (slopes, wider)
    )

    def by_moment(row: Floats) -> dict[str, float | None]:
        return dict(zip(problem.targets.data, row.tolist(), strict=True))

    return {
        name: Estimated(
            estimate=values[name],
            standard_error=usual.standard_errors[at],
            start=getattr(problem.start, name),
            low=low,
            high=high,
            step=None if name == NOISE else inference.step(name, values[name]),
            standard_error_double_step=doubled.standard_errors[at],
            sensitivity=by_moment(usual.sensitivity[at]),
            slopes=by_moment(slopes[:, at]),
        )
        for at, (name, (low, high)) in enumerate(problem.bounds.items())
    }


def _objective(problem: Problem, same: Evaluation, fresh: Evaluation, noise: float) -> Objective:
    objective = problem.targets.objective
    others = [objective(fresh.at(noise, draws)) for draws in range(len(fresh.moments))]
    return Objective(
        same_draws=objective(same.at(noise)),
        fresh_draws=list(others),
        fresh_mean=float(np.mean(others)),
    )
