"""Single numbers that sum up an economy, by name: for lessons, exercises and sweeps."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.analysis.comovement import hp_cycle
from engine.analysis.history import simulate
from engine.base.settings import Settings
from engine.experiments import beliefs, booms, crisis, fragility, policy, rivals, story, surprises
from engine.experiments.crisis_targets import CrisisOptions
from engine.experiments.cycle import CycleOptions
from engine.experiments.nonlinearity import NonlinearityOptions, curve_of
from engine.experiments.steady import steady_state, surplus
from engine.experiments.study import Study

Measure = Callable[[Study], float]

SUMMARY_OPTIONS: tuple[type[Settings], ...] = (
    NonlinearityOptions,
    CrisisOptions,
    beliefs.BeliefOptions,
    CycleOptions,
    surprises.TabOptions,
)
"""The options on which the numbers depend, beside the parameters and `SharedOptions`."""


@dataclass(frozen=True)
class Summary:
    """One number that sums up a study: its label, how it is printed, and how it is measured.

    `unit` is the text that follows the number, and `digits` is how many decimals are shown.
    """

    label: str
    unit: str
    digits: int
    measure: Measure


def _curve(study: Study, *, rational: bool = False) -> list[float]:
    solution = study.benchmark() if rational else study.current()
    return curve_of(study, solution)


def _gap(curve: list[float]) -> float:
    return curve[0] - curve[-1]


def _gap_from_beliefs(study: Study) -> float:
    return _gap(fragility.channels_of(study, study.current()).beliefs)


def _defaults_after_boom(study: Study) -> float:
    found = booms.boom_and_bust(study, study.current())
    return found.bust.default_rate - found.boom.default_rate


def _mean(study: Study, name: str) -> float:
    return 100 * steady_state(study.current().economy)[name]


def _share_explained(study: Study) -> float:
    return 100 * crisis.current_episode(study).matches[-1].share_explained


def _last_change(name: str, *, rational: bool = False) -> Measure:
    def measure(study: Study) -> float:
        found = crisis.current_episode(study)
        path = crisis.with_benchmark(study, found).rational if rational else found.current
        return crisis.changes(path, name or study.shared.spread_name)[-1]

    return measure


def _forward_rise(*, rational: bool = False) -> Measure:
    def measure(study: Study) -> float:
        path = crisis.observed_path(study, study.benchmark() if rational else study.current())
        return crisis.changes(path, study.shared.spread_name)[-1]

    return measure


def _forecast(who: str) -> Measure:
    def measure(study: Study) -> float:
        surprise = study.options(beliefs.BeliefOptions).surprise
        return 100 * beliefs.densities(study.parameters, surprise).mean[who]

    return measure


def _bond(study: Study) -> beliefs.Bond:
    options = study.options(beliefs.BeliefOptions)
    return beliefs.bond(study.parameters, options.surprise, options.bond_risk / 100)


def _in_the_story(name: str, year: int) -> Measure:
    def measure(study: Study) -> float:
        return float(np.diff(getattr(story.boom_of(study, study.current()), name))[year - 1])

    return measure


def _leverage(study: Study) -> float:
    capital = _mean(study, "capital")
    return 100 * _mean(study, "debt") / capital if capital else math.nan


def _volatility(name: str) -> Measure:
    """The standard deviation of a total's filtered log, in a long history (Table 8)."""

    def measure(study: Study) -> float:
        options = study.options(CycleOptions)
        history = simulate(study.current().economy, options.history_years, options.history_seed)
        return 100 * float(hp_cycle(history.series[name]).std())

    return measure


SUMMARIES = {
    "fragility": Summary(
        "Extra fall in investment after a boom", " points", 1, lambda s: _gap(_curve(s))
    ),
    "after_boom": Summary(
        "Investment's response to a bad year after a boom", "%", 1, lambda s: _curve(s)[-1]
    ),
    "after_slump": Summary(
        "Investment's response to a bad year after a slump", "%", 1, lambda s: _curve(s)[0]
    ),
    "rational_fragility": Summary(
        "Extra fall after a boom, with rational beliefs",
        " points",
        1,
        lambda s: _gap(_curve(s, rational=True)),
    ),
    "belief_fragility": Summary(
        "Extra fall after a boom, with ordinary balance sheets", " points", 1, _gap_from_beliefs
    ),
    "defaults_after_boom": Summary(
        "Change in the default rate in a bad year after a boom", " points", 2, _defaults_after_boom
    ),
    "spread_on_good_news": Summary(
        "Change in the spread on good news", " points", 2, _in_the_story("spread", 1)
    ),
    "spread_after_good_news": Summary(
        "Change in the spread when good news stops", " points", 2, _in_the_story("spread", 2)
    ),
    "investment_after_good_news": Summary(
        "Change in investment when good news stops", "%", 1, _in_the_story("investment", 2)
    ),
    "error_slope": Summary(
        "Slope of forecast errors on investment",
        "",
        2,
        lambda s: rivals.predictability(s.current().economy)["forecast_errors"],
    ),
    "default_rate": Summary("Default rate", "%", 2, lambda s: _mean(s, "default")),
    "mean_spread": Summary("Mean spread", "%", 2, lambda s: _mean(s, s.shared.spread_name)),
    "leverage": Summary("Debt as a share of capital", "%", 1, _leverage),
    "surplus": Summary("Surplus", "", 3, lambda s: surplus(s.current().economy)),
    "surplus_gain": Summary(
        "The policy's effect on surplus", "%", 1, lambda s: policy.gain(s, "surplus")
    ),
    "rational_surplus_gain": Summary(
        "The policy's effect on surplus, with rational beliefs",
        "%",
        1,
        lambda s: policy.gain(s, "surplus", rational=True),
    ),
    "output_gain": Summary(
        "The policy's effect on output", "%", 1, lambda s: policy.gain(s, "output")
    ),
    "surprise_effect": Summary(
        "Investment's response to a surprise, in its first year", "%", 1, surprises.first_effect
    ),
    "surprise_fragility": Summary(
        "Extra fall in investment if a surprise comes in a boom", " points", 1, surprises.fragility
    ),
    "surprise_bust": Summary(
        "Change in investment from boom to bad year, with a surprise in the boom",
        "%",
        1,
        surprises.bust,
    ),
    "output_volatility": Summary("Volatility of output", "%", 2, _volatility("output")),
    "investment_volatility": Summary("Volatility of investment", "%", 2, _volatility("investment")),
    "share_explained": Summary(
        "Share of the crisis's rise in spreads explained", "%", 0, _share_explained
    ),
    "crisis_tfp": Summary("Productivity growth in the crisis", "%", 2, _last_change("log_a")),
    "crisis_investment": Summary(
        "Investment growth in the crisis", "%", 1, _last_change("investment")
    ),
    "rational_crisis_spread": Summary(
        "Change in the spread in the crisis, with rational beliefs",
        " points",
        2,
        _last_change("", rational=True),
    ),
    "forward_spread": Summary(
        "Change in the spread in 2008-09, with actual productivity", " points", 2, _forward_rise()
    ),
    "rational_forward_spread": Summary(
        "Change in the spread in 2008-09, with actual productivity and rational beliefs",
        " points",
        2,
        _forward_rise(rational=True),
    ),
    "forecast": Summary("A firm's forecast of its productivity", "%", 1, _forecast("firms")),
    "true_mean": Summary(
        "Rational forecast of a firm's productivity", "%", 1, _forecast("rational")
    ),
    "forecast_bias": Summary(
        "Bias in a firm's forecast",
        " points",
        1,
        lambda s: _forecast("firms")(s) - _forecast("rational")(s),
    ),
    "equivalent_persistence": Summary(
        "Persistence that would give the same mistakes",
        "",
        3,
        lambda s: beliefs.firms_persistence(s.parameters)["micro"],
    ),
    "bond_spread": Summary(
        "Spread on a simple bond after news", "%", 2, lambda s: 100 * _bond(s).spread["lenders"][1]
    ),
    "bond_return": Summary(
        "Mean excess return on a simple bond after news",
        "%",
        2,
        lambda s: 100 * _bond(s).excess_return["lenders"][1],
    ),
}
