"""What the saved evaluations of an unfinished search have found so far."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass

from engine.base.arrays import Floats
from engine.estimation.evaluation import Evaluation, concentrate
from engine.estimation.problem import NOISE, Problem


@dataclass(frozen=True)
class Progress:
    """The best point of a search so far, with the model's moments there."""

    history: list[tuple[int, float]]
    """After each point: the points tried so far, and the least objective among them."""
    best: dict[str, float]
    """The estimated parameters, at the best point."""
    moments: Floats


def progress(problem: Problem, saved: Iterable[Evaluation]) -> Progress | None:
    """The progress that the `saved` evaluations show, or None if no usable point is among them."""
    bounds = [problem.bounds[name] for name in problem.searched]
    tried = [
        (*concentrate(problem, entry), entry)
        for entry in saved
        if not entry.fresh
        and all(a <= x <= b for x, (a, b) in zip(entry.point, bounds, strict=True))
    ]
    if not any(math.isfinite(objective) for objective, _, _ in tried):
        return None
    _, noise, best = min(tried, key=lambda found: found[0])
    values = dict(zip(problem.searched, best.point, strict=True)) | {NOISE: noise}
    least = itertools.accumulate((objective for objective, _, _ in tried), min)
    return Progress([*enumerate(least, 1)], {n: values[n] for n in problem.bounds}, best.at(noise))
