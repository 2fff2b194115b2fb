"""Is a boom fragile because of beliefs, or of the balance sheets that it leaves? (Appendix A.6)

Last year's shock does two things. It sets the A₋₁ against which this year's news is measured, and
it changes the capital and debt that firms bring along. Each is switched off in turn.
"""

import math
from dataclasses import dataclass

import numpy as np

from engine.analysis.forecast_range import cut_off
from engine.analysis.origins import Origin, origin_of
from engine.analysis.steering import OutOfReach
from engine.base.arrays import Floats
from engine.experiments.girf import percent_gap
from engine.experiments.nonlinearity import PRIORS, NonlinearityOptions, impact, note_gaps
from engine.experiments.study import Study
from engine.solver.economy import Economy
from engine.solver.kernels.transport import push
from engine.solver.motion import Year
from engine.solver.solution import Solution


@dataclass(frozen=True)
class Channels:
    """The nonlinearity curve, with each of its two channels alone.

    Each list is in percent, by `prior`, which is last year's shock in standard deviations.
    """

    prior: list[float]
    both: list[float]
    """Investment's response to the bad shock, with both channels at work."""
    beliefs: list[float]
    """The same, with balance sheets as they would have been without last year's shock."""
    balance_sheets: list[float]
    """The same, with A₋₁ as it would have been without last year's shock."""
    capital: list[float]
    """The capital that firms bring into the bad year, against its usual level."""
    debt: list[float]
    """The debt that firms bring into the bad year, against its usual level."""


def same_draw(first: Floats, second: Floats) -> Floats:
    """The joint probability of two draws that are made with one uniform number, by [row, i, j].

    `first`, by [row, i], and `second`, by [row, j], are the probabilities of each draw alone.
    """
    top_i, top_j = first.cumsum(axis=1)[:, :, None], second.cumsum(axis=1)[:, None, :]
    bottom_i, bottom_j = top_i - first[:, :, None], top_j - second[:, None, :]
    return np.maximum(np.minimum(top_i, top_j) - np.maximum(bottom_i, bottom_j), 0)


def successors(economy: Economy, start: Floats) -> Floats:
    """Where the firms of `start` are next year, by [A₋₁, A, next point], for each possible A.

    `start` is by [A₋₁, point]. The result is not yet weighted by the probability of A.
    """
    moved = np.zeros(economy.shape[:3])
    for before, chosen in np.ndindex(moved.shape[:2]):
        push(start[before], 1.0, economy.moves, before, chosen, moved[before, chosen])
    return moved


def mixed_history(moved: Floats, chosen_in: Floats, remembered: Floats) -> Floats:
    """Next year's distribution, if firms choose under one draw of A and remember another.

    `moved` comes from `successors`. `chosen_in` and `remembered` are the probabilities of the two
    draws, by [A₋₁, A]. The result is by [remembered A, next point].
    """
    return np.einsum("bca,bcp->ap", same_draw(chosen_in, remembered), moved)


def _channels(origin: Origin, sigma: float, reading: str) -> tuple[Channels, list[Year]]:
    """The channels, and the years with a shock that lie behind them."""
    economy, start = origin.economy, origin.first
    usual, calm = economy.aggregates(*origin.usual), origin.unshocked(start).macro
    moved = successors(economy, start)
    rows: list[list[float]] = []
    years: list[Year] = []
    for prior in PRIORS:
        try:
            shocked = origin.shocked(start, prior * sigma).macro
        except OutOfReach:
            rows.append([math.nan] * 5)
            continue
        histories = ((shocked, shocked), (calm, shocked), (shocked, calm))
        distributions = [mixed_history(moved, *history) for history in histories]
        brought = economy.aggregates(distributions[0], calm)
        impacts = [
            impact(origin, Year(start, remembered), distribution, sigma, reading)
            for (_, remembered), distribution in zip(histories, distributions, strict=True)
        ]
        gaps = [percent_gap(brought[x], usual[x]) for x in ("capital", "debt")]
        rows.append([one.investment for one in impacts] + gaps)
        years += impacts[0].years
    return Channels(list(PRIORS), *map(list, zip(*rows, strict=True))), years


def channels_of(study: Study, solution: Solution) -> Channels:
    """The channels of `solution` under the study's settings and the current economy's σ."""
    options = study.options(NonlinearityOptions)
    origin = origin_of(solution.economy, options.origin)
    found, years = _channels(origin, study.parameters.sigma_a, options.reading)
    note_gaps(study, [*found.both, *found.beliefs, *found.balance_sheets])
    study.warn(*cut_off(solution.model, years))
    return found


def run(study: Study) -> dict[str, Channels]:
    """The channels of the current economy and of its benchmark."""
    solutions = {"current": study.current(), "rational": study.benchmark()}
    return {name: channels_of(study, solution) for name, solution in solutions.items()}
