"""What a reader of an estimate must know."""

from collections.abc import Iterator, Sequence

from engine.estimation.bounds import ESTIMABLE
from engine.estimation.evaluation import Evaluation
from engine.estimation.problem import Problem
from engine.estimation.result import Estimated, Result
from engine.holders import explosive, provisos

OF_SOLUTIONS = _AT_ESTIMATE, _AT_START = "At the estimate", "At the starting point"
"""How the warnings about a solution's quality begin."""

_NEAR_BOUND = 0.01  # of the distance between the bounds
_UNSTABLE = 1.5  # the ratio of the standard errors at two sizes of step


def caveats(
    problem: Problem,
    result: Result,
    best: Evaluation,
    first: Evaluation,
    around: Sequence[Evaluation],
) -> Iterator[str]:
    """`first` is the starting point, and `around` the points behind the standard errors."""
    estimate = problem.at(best.point)
    yield from provisos(estimate) + explosive(estimate)
    if not result.converged:
        yield (
            f"The search had not converged after {result.history[-1][0]:,} points. This is the "
            "best of them, and the standard errors treat it as the minimum."
        )
    for warning in best.warnings:
        yield f"{_AT_ESTIMATE}: {warning}."
    for warning in first.warnings if first is not best else ():
        yield f"{_AT_START}: {warning}."
    if flawed := sum(bool(entry.warnings) for entry in around):
        yield (
            f"The standard errors rest on {len(around)} solutions, of which {flawed} "
            f"{'is' if flawed == 1 else 'are'} approximate or limited by the grid."
        )
    for applies, sentence in (
        (_at_bound, "At a bound, where the standard error does not hold"),
        (_unidentified, "Not identified by these moments here, so without a standard error"),
        (_unstable, "The standard error changes by over half when the step is doubled"),
    ):
        if names := [
            ESTIMABLE[n].label for n, found in result.parameters.items() if applies(found)
        ]:
            yield f"{sentence}: {'; '.join(names)}."
    ours, theirs = result.objective.fresh_mean, result.objective_at_start.fresh_mean
    if ours is None:
        yield "On some fresh draws, a moment is undefined at the estimate."
    elif theirs is not None and ours > theirs:
        yield "On fresh draws the estimate fits worse, on average, than the starting point."
    if problem.targets.is_diagonal and len(problem.targets.data) > 1:
        yield "The weights are diagonal, so the standard errors take the moments as uncorrelated."


def _at_bound(found: Estimated) -> bool:
    margin = _NEAR_BOUND * (found.high - found.low)
    return not found.low + margin < found.estimate < found.high - margin


def _unidentified(found: Estimated) -> bool:
    return found.standard_error is None


def _unstable(found: Estimated) -> bool:
    one, two = found.standard_error, found.standard_error_double_step
    return one is not None and (two is None or max(one, two) > _UNSTABLE * min(one, two))
