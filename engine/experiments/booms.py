"""The last point of the nonlinearity curve, taken apart: a boom, and then a bad year."""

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
    curve: list[float]
    """Investment's response at each of `PRIORS`."""
    boom: Effect
    """The best of those years, against a usual one."""
    bust: Effect
    """The bad year that follows it, under the chosen reading."""


def boom_and_bust(study: Study, solution: Solution, *, with_curve: bool = True) -> BoomAndBust:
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
    reading = study.options(NonlinearityOptions).reading
    return over_likely_theta(study, lambda solution: curve_of(study, solution, reading))


def run(study: Study) -> dict[str, Any]:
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
