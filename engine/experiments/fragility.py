"""Is a boom fragile because of beliefs, or of the balance sheets that it leaves? (Appendix A.6)

Last year's shock does two things. It sets the A₋₁ against which this year's news is measured, and
it changes the capital and debt that firms bring along. Each is switched off in turn.
"""

import math
from dataclasses import dataclass

import numpy as np

from engine.analysis.steering import OutOfReach, steer
from engine.base.arrays import Floats
from engine.experiments.girf import percent_gap
from engine.experiments.nonlinearity import (
    PRIORS,
    NonlinearityOptions,
    impact_on_investment,
    note_gaps,
)
from engine.experiments.study import Study
from engine.solver.economy import Economy, Year
from engine.solver.kernels.transport import push


@dataclass(frozen=True)
class Channels:
    """Each list is by `prior`, and in percent."""

    prior: list[float]
    both: list[float]
    """Investment's response to the bad shock."""
    beliefs: list[float]
    """The same, with balance sheets as they would have been without last year's shock."""
    balance_sheets: list[float]
    """The same, with A₋₁ as it would have been without last year's shock."""
    capital: list[float]
    """What firms bring into the year, against the long run. So is `debt`."""
    debt: list[float]


def same_draw(first: Floats, second: Floats) -> Floats:
    """The probability [row, i, j] of drawing i by `first` and j by `second` from one uniform."""
    top_i, top_j = first.cumsum(axis=1)[:, :, None], second.cumsum(axis=1)[:, None, :]
    bottom_i, bottom_j = top_i - first[:, :, None], top_j - second[:, None, :]
    return np.maximum(np.minimum(top_i, top_j) - np.maximum(bottom_i, bottom_j), 0)


def mixed_history(economy: Economy, chosen_in: Floats, remembered: Floats) -> Floats:
    """Next year's distribution, if firms choose under one macro draw and remember another."""
    joint, distribution = same_draw(chosen_in, remembered), np.zeros_like(economy.ergodic)
    for before, chosen, a in zip(*np.nonzero(joint), strict=True):
        weight = joint[before, chosen, a]
        push(economy.ergodic[before], weight, economy.moves, before, chosen, distribution[a])
    return distribution


def channels(economy: Economy, sigma: float, reading: str) -> Channels:
    truth, rows = economy.truth, []
    usual = economy.aggregates(economy.ergodic, truth)
    for prior in PRIORS:
        try:
            shocked = steer(economy, economy.ergodic, prior * sigma)
        except OutOfReach:
            rows.append([math.nan] * 5)
            continue
        histories = ((shocked, shocked), (truth, shocked), (shocked, truth))
        distributions = [mixed_history(economy, *history) for history in histories]
        brought = economy.aggregates(distributions[0], truth)
        impacts = [
            impact_on_investment(
                economy, Year(economy.ergodic, remembered), distribution, sigma, reading
            )
            for (_, remembered), distribution in zip(histories, distributions, strict=True)
        ]
        rows.append(impacts + [percent_gap(brought[x], usual[x]) for x in ("capital", "debt")])
    return Channels(list(PRIORS), *map(list, zip(*rows, strict=True)))


def run(study: Study) -> dict[str, Channels]:
    reading, sigma = study.options(NonlinearityOptions).reading, study.parameters.sigma_a
    solutions = {"current": study.current(), "rational": study.benchmark()}
    found = {name: channels(s.economy, sigma, reading) for name, s in solutions.items()}
    for each in found.values():
        note_gaps(study, [*each.both, *each.beliefs, *each.balance_sheets])
    return found
