"""The caveats that a reader of an estimate must know of."""

from collections.abc import Iterator, Sequence

from engine.base import caveats
from engine.base.caveats import Caveat
from engine.estimation.bounds import ESTIMABLE
from engine.estimation.evaluation import Evaluation
from engine.estimation.problem import Problem
from engine.estimation.result import Estimated, Result
from engine.model.holders import belief_caveats, explosive

OF_SOLUTIONS = _AT_ESTIMATE, _AT_START = "At the estimate", "At the starting point"
"""How the warnings about a solution's quality begin."""

_NEAR_BOUND = 0.01  # of the distance between the bounds
_UNSTABLE = 1.5  # the ratio of the standard errors at two sizes of step


def shortcomings(
    problem: Problem,
    result: Result,
    best: Evaluation,
    first: Evaluation,
    around: Sequence[Evaluation],
) -> Iterator[Caveat]:
    """Yield each caveat of `result`, about its search, its solutions and its standard errors.

    `best` is the evaluation at the estimate, `first` that at the starting point, and `around` those
    behind the standard errors.
    """
    estimate = problem.at(best.point)
    yield from belief_caveats(estimate) + explosive(estimate)
    if not result.converged:
        yield caveats.SEARCH_UNFINISHED(points=result.history[-1][0])
    for warning in best.warnings:
        yield caveats.IN_WORDS(text=warning).about(_AT_ESTIMATE)
    for warning in first.warnings if first is not best else ():
        yield caveats.IN_WORDS(text=warning).about(_AT_START)
    if flawed := sum(any(map(caveats.is_flaw, entry.warnings)) for entry in around):
        yield caveats.FLAWED_NEIGHBOURS(solutions=len(around), flawed=flawed)
    for applies, kind in (
        (_at_bound, caveats.AT_BOUND),
        (_unidentified, caveats.UNIDENTIFIED),
        (_unstable, caveats.STEP_MATTERS),
    ):
        if names := [ESTIMABLE[n].label for n, one in result.parameters.items() if applies(one)]:
            yield kind(names="; ".join(names))
    ours, theirs = result.objective.fresh_mean, result.objective_at_start.fresh_mean
    if ours is None:
        yield caveats.UNDEFINED_ON_FRESH_DRAWS()
    elif theirs is not None and ours > theirs:
        yield caveats.WORSE_ON_FRESH_DRAWS()
    if problem.targets.is_diagonal and len(problem.targets.data) > 1:
        yield caveats.DIAGONAL_WEIGHTS()


def _at_bound(found: Estimated) -> bool:
    margin = _NEAR_BOUND * (found.high - found.low)
    return not found.low + margin < found.estimate < found.high - margin


def _unidentified(found: Estimated) -> bool:
    return found.standard_error is None


def _unstable(found: Estimated) -> bool:
    one, two = found.standard_error, found.standard_error_double_step
    return one is not None and (two is None or max(one, two) > _UNSTABLE * min(one, two))
