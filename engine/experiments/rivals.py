"""Would another bias do the same? Each rule of belief is held against four facts.

High investment is followed by disappointing profits, and by low bond returns. A bad year hurts more
after a boom, and spreads jumped in 2008-09. A rule delivers a fact if it gives at least half of
that fact's size in `YARDSTICKS`.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.analysis.firms.published import TABLE_1, TABLE_2
from engine.analysis.forecast_range import cut_off_along
from engine.analysis.history import NEGLIGIBLE
from engine.analysis.true_value import TrueValue, worth
from engine.base.arrays import Floats
from engine.base.settings import Settings, choice, declare
from engine.experiments.crisis_matching import match_spreads
from engine.experiments.crisis_targets import SPREAD_NOISE, USUAL_NOISE, CrisisOptions
from engine.experiments.nonlinearity import PRIORS, curve_of
from engine.experiments.study import CURRENT, Study
from engine.model.holders import holding, made_rational, solution_key
from engine.model.parameters import BELIEFS, FIRM_BELIEFS, LENDER_BELIEFS, Parameters
from engine.model.rules import RULE_LABELS
from engine.solver.economy import Economy
from engine.solver.solution import Solution

HOLDERS = {"both": BELIEFS, "firms": FIRM_BELIEFS, "lenders": LENDER_BELIEFS}

YARDSTICKS = {
    "forecast_errors": TABLE_1["investment"].coefficient,
    "bond_returns": TABLE_2.first_stage.coefficient * TABLE_2.second["return"].coefficient,
    "fragility": 4.0,  # points. It has no counterpart in the data, so this is our choice.
    "crisis": 100.0,
}
YES, PARTLY = 0.5, 0.1  # shares of a yardstick


@dataclass(frozen=True, kw_only=True)
class RivalOptions(Settings):
    """Who holds each rival belief, and the noise allowed when the crisis is matched."""

    holders: str = choice(
        "both",
        "Who holds each belief",
        "Firms, lenders or both take each belief in turn. A side that does not take "
        "it is rational.",
        {name: name.capitalize() for name in HOLDERS},
    )
    spread_noise: float = declare(USUAL_NOISE, SPREAD_NOISE)


@dataclass(frozen=True)
class Rival:
    """How the economy under one rule of belief does against the facts."""

    label: str
    facts: dict[str, float]
    """The size of each fact in this economy, by the names in `YARDSTICKS`.

    "forecast_errors" and "bond_returns" are the slopes of `predictability`. "fragility" is how many
    points further investment falls after a boom than after a slump, less the same in the rational
    economy. "crisis" is the percentage of the 2008-09 rise in the spread that is explained.
    """
    delivers: dict[str, str]
    """The `verdict` on each fact."""
    curve: list[float]
    worth: TrueValue
    cost: float
    """The percentage by which a new firm's true value falls short of the rational economy's."""


def _moments(weight: Floats, x: Floats, y: Floats) -> list[Floats]:
    weighted = weight * x
    return [weight, weighted, weighted * x, weight * y, weighted * y]


def _slope(total: float, x: float, xx: float, y: float, xy: float) -> float:
    """Weighted least squares, from the means of `_moments`. NaN if the regressor never varies."""
    if total < NEGLIGIBLE or (variation := xx - x**2 / total) < NEGLIGIBLE * total:
        return math.nan
    return (xy - x * y / total) / variation


def predictability(economy: Economy) -> dict[str, float]:
    """The slopes of next year's forecast error and bond return on this year's investment rate.

    Both slopes are exact, over all firm-years in the long run. The error is in profit, over this
    year's capital. Returns are fractions, weighted by the sum lent. Firms that default today, or
    have no capital, are left out.
    """

    def true_forecast(outcome: Floats) -> Floats:
        return economy.chosen(economy.before_shocks(outcome)[:, None])

    def rate_and_weight(k: Floats, investment: Floats, default: Floats) -> tuple[Floats, Floats]:
        return investment / np.where(k > 0, k, 1), (k > 0) * (1 - default)

    def errors(expected: Floats, forecast: Floats, k: Floats, *rest: Floats) -> list[Floats]:
        rate, active = rate_and_weight(k, *rest)
        return _moments(active, rate, (expected - forecast) / np.where(k > 0, k, 1))

    def returns(repaid: Floats, lent: Floats, k: Floats, *rest: Floats) -> list[Floats]:
        rate, active = rate_and_weight(k, *rest)
        return _moments(active * lent, rate, repaid / np.maximum(lent, NEGLIGIBLE))

    every = economy.outcomes
    firm = every.carrying_on
    today = firm["capital"], firm["investment"], economy.moves.default
    of_errors = economy.long_run_means(
        errors, true_forecast(every["profit"]), firm["forecast"], *today
    )
    every = economy.outcomes  # which lets go of the large arrays behind the forecasts
    firm = every.carrying_on
    of_returns = economy.long_run_means(
        returns, true_forecast(every["repaid"] * every["debt"]), firm["lent"], *today
    )
    return {"forecast_errors": _slope(*of_errors), "bond_returns": _slope(*of_returns)}


def verdict(share: float) -> str:
    """Whether a rule that gives this `share` of a fact delivers it: "yes", "partly" or "no".

    A share that is NaN is "undefined".
    """
    if math.isnan(share):
        return "undefined"
    return "yes" if share >= YES else "partly" if share >= PARTLY else "no"


def _assess(
    study: Study, solution: Solution, label: str, flat: list[float], unbiased: TrueValue
) -> Rival:
    """Hold `solution` against the facts. `flat` and `unbiased` are the rational economy's."""
    curve = curve_of(study, solution)
    targets = CrisisOptions(spread_noise=study.options(RivalOptions).spread_noise)
    boom, bust = match_spreads(solution.economy, targets, study.shared.spread_name)
    study.warn(*cut_off_along(solution.model, [boom.log_a, bust.log_a]))
    facts = predictability(solution.economy) | {
        "fragility": (curve[0] - curve[-1]) - (flat[0] - flat[-1]),
        "crisis": 100 * bust.share_explained,
    }
    delivers = {name: verdict(value / YARDSTICKS[name]) for name, value in facts.items()}
    value = worth(solution)
    return Rival(label, facts, delivers, curve, value, value.cost(unbiased))


def economies(study: Study) -> dict[str, Parameters]:
    """The parameters under each rule, by its name. A side that does not hold the rule is rational.

    The current economy comes first, as "current", if it is none of them.
    """
    holders = HOLDERS[study.options(RivalOptions).holders]
    unbiased = made_rational(study.parameters, *BELIEFS)
    found = {rule: holding(unbiased, rule, *holders) for rule in RULE_LABELS}
    listed = solution_key(study.parameters) in map(solution_key, found.values())
    return found if listed else {"current": study.parameters} | found


def rivals(study: Study) -> Iterator[tuple[str, Rival]]:
    """Yield the name and the assessment of each of the `economies`, as each is solved."""
    candidates = economies(study)
    rational = study.solve(candidates["rational"], RULE_LABELS["rational"])
    flat = curve_of(study, rational)
    unbiased = worth(rational)
    for name, parameters in candidates.items():
        label = RULE_LABELS.get(name, CURRENT)
        yield (
            name,
            _assess(study, study.solve(parameters, label, keep=False), label, flat, unbiased),
        )


def _described(rival: Rival) -> dict[str, Any]:
    curve = dict(zip(PRIORS, rival.curve, strict=True))
    return vars(rival) | {"curve": curve, "worth": vars(rival.worth) | {"total": rival.worth.total}}


@dataclass(frozen=True)
class Contest:
    """The current economy's curve and, once all are solved, how each rule of belief does."""

    curve: list[float]
    rivals: dict[str, Rival] = field(default_factory=dict)


def stages(study: Study) -> Iterator[Contest]:
    """The current economy's curve, and then every rule's assessment."""
    curve = curve_of(study, study.current())
    yield Contest(curve)
    yield Contest(curve, dict(rivals(study)))


def printed(found: Contest) -> dict[str, Any]:
    """Each rule's facts, verdicts, nonlinearity curve and true value."""
    return {name: _described(rival) for name, rival in found.rivals.items()}
