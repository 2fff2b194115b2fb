"""A boom and then a bad year: the last point of the nonlinearity curve, taken apart.

`nonlinearity.py` draws the curve. This experiment shows what people forecast in those two years,
and whose beliefs make investment fall.
"""

from dataclasses import dataclass
from typing import Any

from engine.analysis.origins import origin_of
from engine.analysis.steering import OutOfReach
from engine.experiments import fragility, thirds
from engine.experiments.girf import shocked_pair
from engine.experiments.mechanism import Effect, by_side, effect, over_likely_theta
from engine.experiments.nonlinearity import (
    PRIORS,
    NonlinearityOptions,
    curve_of,
    with_other_lenders,
)
from engine.experiments.study import Study
from engine.solver.solution import Solution


@dataclass(frozen=True)
class BoomAndBust:
    """One economy's nonlinearity curve, and the two years behind its last point."""

    curve: list[float]
    """Investment's response to a bad year, in percent, after each of `PRIORS`."""
    boom: Effect
    """The boom, which is a shock of the largest of `PRIORS`, against a usual year."""
    bust: Effect
    """The bad year that follows it, under the chosen reading."""


def boom_and_bust(study: Study, solution: Solution, *, with_curve: bool = True) -> BoomAndBust:
    """The effects of the boom and of the bad year in `solution`, or NaN if A cannot go so far.

    Without `with_curve`, the curve is left empty, which saves most of the work.
    """
    options, sigma = study.options(NonlinearityOptions), study.parameters.sigma_a
    economy = solution.economy
    curve = curve_of(study, solution, options.reading) if with_curve else []
    origin = origin_of(economy, options.origin)
    try:
        boom = shocked_pair(origin, origin.usual, origin.first, PRIORS[-1] * sigma, "level")
        after = economy.push(*boom.shocked)
        bust = shocked_pair(origin, boom.shocked, after, -sigma, options.reading)
    except OutOfReach:
        return BoomAndBust(curve, Effect(), Effect())
    return BoomAndBust(curve, *(effect(economy, p, study.shared.spread_name) for p in (boom, bust)))


def curves_over_theta(study: Study) -> list[list[float]]:
    """The nonlinearity curve at each end of θ's 95% range, if the parameters have such a range."""
    reading = study.options(NonlinearityOptions).reading
    return over_likely_theta(study, lambda solution: curve_of(study, solution, reading))


def run(study: Study) -> dict[str, Any]:
    """The boom and the bad year under each side's beliefs, with the channels and the thirds."""
    partly = with_other_lenders(study, "micro_rational_lenders")
    return {
        "prior": PRIORS,
        "sides": by_side(study, lambda solution: boom_and_bust(study, solution)),
        "rational": boom_and_bust(study, study.benchmark()),
        "likely_theta": curves_over_theta(study),
        "partly_rational_lenders": curve_of(
            study, partly, study.options(NonlinearityOptions).reading
        ),
        "channels": fragility.run(study),
        "thirds": thirds.run(study),
    }
