"""An impulse response with what explains it: the shock's own effect, and whose beliefs make it."""

from dataclasses import replace
from typing import Any

from engine.analysis.origins import origin_of
from engine.experiments.girf import GirfOptions, both_shocks, response_of
from engine.experiments.mechanism import Effect, by_side, effect, over_likely_theta
from engine.experiments.study import Study
from engine.solver.solution import Solution

Responses = dict[str, list[float]]


def own_effect(study: Study, solution: Solution) -> Effect:
    """The effect of the shock alone: year 0 with it, against the same year without it."""
    options = study.options(GirfOptions)
    origin = origin_of(solution.economy, options.origin)
    _, pair = both_shocks(origin, options, study.parameters.sigma_a)
    against = replace(pair, baseline=origin.unshocked(pair.shocked.distribution))
    return effect(solution.economy, against, study.shared.spread_name)


def responses(study: Study, solution: Solution, *, shocked: bool = True) -> Responses:
    """The impulse responses that the dashboard draws, from year −1 if that year had a shock.

    The keys and units are those of `girf.response`.
    """
    names = ("investment", study.shared.spread_name, "new_debt", "output", "default", "forecast")
    lead_in = study.options(GirfOptions).prior != 0
    return response_of(study, solution, lead_in=lead_in, names=names, shocked=shocked)


def without_the_shock(study: Study, solution: Solution) -> Responses:
    """The responses if only the shock of year −1 happened.

    The result is empty if there is no such shock, or if the reading already takes its effect out.
    """
    options = study.options(GirfOptions)
    fades = options.prior != 0 and options.reading != "innovation"
    return responses(study, solution, shocked=False) if fades else {}


def investment_over_theta(study: Study) -> list[list[float]]:
    """Investment's response in percent, by [end of θ's 95% range, year]."""
    lead_in = study.options(GirfOptions).prior != 0
    return over_likely_theta(
        study,
        lambda one: response_of(study, one, lead_in=lead_in, names=["investment"])["investment"],
    )


def run(study: Study) -> dict[str, Any]:
    """Both economies' responses, and the shock's own effect under each side's beliefs."""
    economies = {"current": study.current(), "rational": study.benchmark()}
    return {
        **{name: responses(study, solution) for name, solution in economies.items()},
        "without": {name: without_the_shock(study, one) for name, one in economies.items()},
        "sides": by_side(study, lambda solution: own_effect(study, solution)),
        "likely_theta": investment_over_theta(study),
    }
