"""An estimation that a link describes, as a result in stages. It searches only once started."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from engine.base.arrays import Floats
from engine.base.caveats import IN_WORDS
from engine.estimation.checkpoint import Checkpoint, saving
from engine.estimation.checks import OF_SOLUTIONS
from engine.estimation.estimator import estimate, most_solves
from engine.estimation.evaluation import Evaluation, observe
from engine.estimation.ledger import Ledger
from engine.estimation.options import (
    EstimationOptions,
    EstimationState,
    obstacle,
    problem_of,
    ticket,
)
from engine.estimation.problem import Problem
from engine.estimation.progress import Progress, progress
from engine.estimation.result import Result
from engine.estimation.search import population, search
from engine.experiments.study import Study
from engine.model.holders import IdleStrength
from engine.model.parameters import Parameters
from engine.solver.diagnostics import OnRound
from engine.solver.kernels.threads import one_thread

_DIGITS = 4  # significant, as in the panel's boxes


class Checkpoints(NamedTuple):
    """Where a search keeps its points, so that another attempt can go on from them."""

    checked: Callable[[Problem, OnRound], list[Evaluation]]
    """The stored points, which may take a solve to check."""
    sure: Callable[[Problem], list[Evaluation]]
    """Those of them that need no check."""
    store: Callable[[Checkpoint], None]


@dataclass(frozen=True)
class Attempt:
    """An estimation problem, and how far its search has come."""

    problem: Problem
    budget: int
    at_start: Floats
    """The model's moments at the starting point."""
    obstacle: str
    """Why the search may not be started, if it may not."""
    started: bool = False
    saved: Progress | None = None
    """What an earlier search has found, if this one has not been started."""
    history: Sequence[tuple[int, float | None]] = ()
    """The points tried so far and the least objective among them, after each generation."""
    result: Result | None = None


def rounded(result: Result) -> dict[str, float]:
    """The estimates, with no more digits than a control shows."""
    return {name: float(f"{p.estimate:.{_DIGITS}g}") for name, p in result.parameters.items()}


def stages(checkpoints: Checkpoints, study: Study) -> Iterator[Attempt | IdleStrength]:
    """The fit at the starting point and, if it has been started, each generation of the search."""
    try:
        problem = problem_of(study.values)
    except IdleStrength as idle:
        yield idle
        return
    budget = study.options(EstimationOptions).solve_budget
    here = observe(problem, problem.starting_point, study.current())
    refusal = obstacle(problem, budget, problem.start.grid_size)
    found = Attempt(problem, budget, here.at(study.parameters.sigma_pi), refusal)
    if refusal:
        yield found
    elif study.options(EstimationState).started == ticket(problem, budget):
        yield from _search(checkpoints, study, replace(found, started=True), here)
    else:
        saved = progress(problem, checkpoints.sure(problem)) if problem.searched else None
        yield replace(found, saved=saved)


def _search(
    checkpoints: Checkpoints, study: Study, found: Attempt, here: Evaluation
) -> Iterator[Attempt]:
    """On one thread, from whatever an earlier attempt has left."""
    yield found
    problem, budget = found.problem, found.budget
    stored = checkpoints.checked(problem, study.follow("a stored point, as a check"))
    ledger = Ledger(problem, [*stored, here])
    total, size = most_solves(problem, budget), population(problem)

    def report(rounds: int, residual: float) -> None:
        done = min(len(ledger), total)
        study.report(f"Estimating: {done:,} of at most {total:,} solves", done / total)

    with one_thread(), saving(ledger, budget, checkpoints.store) as keep:
        ledger.on_entry, ledger.on_round = keep, report
        # Each pass replays the earlier generations from the ledger, and adds one.
        for so_far in range(2 * size, budget + 1, size) if problem.searched else ():
            searched = search(ledger, so_far)
            yield replace(found, history=searched.history)
            if searched.converged:
                break
        result = estimate(ledger, budget)
        # The study now speaks for this solution's quality, and the scenario opens at once.
        study.solve(Parameters().replace(**result.economy | rounded(result)), "Estimate")
    study.warn(*(IN_WORDS(text=w) for w in result.warnings if not w.startswith(OF_SOLUTIONS)))
    yield replace(found, history=result.history if problem.searched else (), result=result)
