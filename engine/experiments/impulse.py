"""An impulse response with what explains it: the shock's own effect, and whose beliefs make it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from engine.analysis.origins import origin_of
from engine.experiments.finer import Check, Numbers, finer_check
from engine.experiments.girf import GirfOptions, Responses, both_shocks, response_of
from engine.experiments.mechanism import Effect, by_side, effect, over_likely_theta
from engine.experiments.study import Study
from engine.solver.solution import Solution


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


@dataclass(frozen=True)
class Impulse:
    """Both economies' responses, and the shock's own effect under each side's beliefs."""

    current: Responses
    effect: Effect
    """The shock's own effect in the current economy."""
    without: dict[str, Responses]
    """`without_the_shock`, in the "current" and the "rational" economy."""
    rational: Responses = field(default_factory=dict)
    sides: dict[str, Effect] = field(default_factory=dict)
    likely_theta: list[list[float]] = field(default_factory=list)
    finer: Check | None = None


def _main_numbers(study: Study) -> Numbers:
    own = own_effect(study, study.current())
    return {"investment": own.investment, "spread": own.spread}


def stages(study: Study) -> Iterator[Impulse]:
    """The responses of the current economy, of its benchmark, by side, and over θ's range."""
    current = study.current()
    ours, without = responses(study, current), {"current": without_the_shock(study, current)}
    yield (found := Impulse(ours, own_effect(study, current), without))
    rational = study.benchmark()
    without = without | {"rational": without_the_shock(study, rational)}
    yield (found := replace(found, rational=responses(study, rational), without=without))
    yield (found := replace(found, sides=by_side(study, lambda one: own_effect(study, one))))
    yield (found := replace(found, likely_theta=investment_over_theta(study)))
    if check := finer_check(study, _main_numbers):
        yield replace(found, finer=check)
