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
    """Year 0 with the shock, against the same year without it, whatever came before."""
    options = study.options(GirfOptions)
    origin = origin_of(solution.economy, options.origin)
    _, pair = both_shocks(origin, options, study.parameters.sigma_a)
    against = replace(pair, baseline=origin.unshocked(pair.shocked.distribution))
    return effect(solution.economy, against, study.shared.spread_name)


def responses(study: Study, solution: Solution, *, shocked: bool = True) -> Responses:
    """Those that the dashboard draws. They start in year −1 if that year had a shock."""
    names = ("investment", study.shared.spread_name, "new_debt", "output", "default", "forecast")
    lead_in = study.options(GirfOptions).prior != 0
    return response_of(study, solution, lead_in=lead_in, names=names, shocked=shocked)


def without_the_shock(study: Study, solution: Solution) -> Responses:
    """What an earlier shock would do by itself. It is empty where the responses leave that out."""
    options = study.options(GirfOptions)
    fades = options.prior != 0 and options.reading != "innovation"
    return responses(study, solution, shocked=False) if fades else {}


def investment_over_theta(study: Study) -> list[list[float]]:
    lead_in = study.options(GirfOptions).prior != 0
    return over_likely_theta(
        study,
        lambda one: response_of(study, one, lead_in=lead_in, names=["investment"])["investment"],
    )


def run(study: Study) -> dict[str, Any]:
    economies = {"current": study.current(), "rational": study.benchmark()}
    return {
        **{name: responses(study, solution) for name, solution in economies.items()},
        "without": {name: without_the_shock(study, one) for name, one in economies.items()},
        "sides": by_side(study, lambda solution: own_effect(study, solution)),
        "likely_theta": investment_over_theta(study),
    }
