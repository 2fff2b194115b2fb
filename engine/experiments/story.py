"""The paper's argument on one path: a year of good news, and then no more."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from engine.analysis.forecast_range import cut_off_along
from engine.analysis.paths import follow
from engine.base import caveats
from engine.base.arrays import Floats
from engine.experiments.crisis import Path, measured, observed_path
from engine.experiments.finer import Check, Numbers, finer_check
from engine.experiments.girf import Pair, percent_gap
from engine.experiments.mechanism import (
    Effect,
    by_side,
    effect,
    forecasts,
    over_likely_theta,
    turnover,
)
from engine.experiments.nonlinearity import PRIORS, curve_of
from engine.experiments.study import Study
from engine.solver.economy import Economy
from engine.solver.motion import Year
from engine.solver.solution import Solution

YEARS = 4


@dataclass(frozen=True)
class Boom:
    """One economy's path through the story, by [year], in percent.

    Year 0 is ordinary. In year 1 productivity rises, and it then stays at that level. Productivity
    and its forecasts are in log percent from the mean.
    """

    tfp: Floats
    forecast: Floats
    """Firms' forecast of next year's productivity."""
    surprise: Floats
    """Productivity, less firms' forecast of it a year before."""
    lenders_forecast: Floats
    lenders_surprise: Floats
    spread: Floats
    """The level of the chosen spread."""
    credit: Floats
    """The change in new debt since year 0."""
    investment: Floats
    """The change in investment since year 0."""
    rebuilding: Floats
    """The part of `investment` that comes from firms with no capital, as after a default."""
    turnover: Floats
    """That part, with the capital that firms give up when they default."""
    default: Floats
    """The percentage of firms that default."""
    good_year: Effect
    """The effect of the good news: year 1 against year 0."""
    year_after: Effect
    """The effect of the good news ending: year 2 against year 1."""


def boom(economy: Economy, rise: float, spread: str) -> Boom:
    """The story in `economy`, if log A goes up by `rise` in year 1. `spread` names the spread."""
    log_a = np.array([0, 0, *[rise] * YEARS])
    history = follow(economy, "normal", [*log_a[2:]])
    years = [economy.aggregates(*year) for year in history]
    expected = [forecasts(economy, year) for year in history]
    firms, lenders = np.array([[one.firms, one.lenders] for one in expected]).T

    def surprise(forecast: Floats) -> Floats:
        return 100 * log_a[1:] - np.append(forecast[0], forecast[:-1])

    def growth(name: str) -> Floats:
        return np.array([percent_gap(year[name], years[0][name]) for year in years])

    def part_of_investment(amounts: list[float]) -> Floats:
        return np.array([percent_gap(x, amounts[0], years[0]["investment"]) for x in amounts])

    starting = economy.restarting
    rebuilt = [economy.aggregate("investment", Year(mu * starting, macro)) for mu, macro in history]

    return Boom(
        tfp=100 * log_a[1:],
        forecast=firms,
        surprise=surprise(firms),
        lenders_forecast=lenders,
        lenders_surprise=surprise(lenders),
        spread=100 * np.array([year[spread] for year in years]),
        credit=growth("new_debt"),
        investment=growth("investment"),
        rebuilding=part_of_investment(rebuilt),
        turnover=part_of_investment([turnover(economy, year) for year in history]),
        default=100 * np.array([year["default"] for year in years]),
        good_year=effect(economy, Pair(history[1], history[0], history[0]), spread),
        year_after=effect(economy, Pair(history[2], history[1], history[0]), spread),
    )


def boom_of(study: Study, solution: Solution) -> Boom:
    """The story in `solution`. Every economy gets the same rise: a node of the current one's A."""
    rise = study.current().model.macro.step
    if rise > solution.model.macro.nodes[-1] + 1e-12:
        study.warn(caveats.BENCHMARK_CUT_OFF())
    study.warn(*cut_off_along(solution.model, [rise] * YEARS))
    return boom(solution.economy, rise, study.shared.spread_name)


@dataclass(frozen=True)
class Story:
    """The story, and where it leads.

    `curves`, `observed_tfp` and `averages` each have the "current" and the "rational" economy.
    """

    current: Boom
    curves: dict[str, list[float]]
    """Investment's response to a bad year, in percent, after each shock of `prior`."""
    observed_tfp: dict[str, Path]
    """The spread in 2001-09, with productivity as it was."""
    rational: Boom | None = None
    averages: dict[str, dict[str, float]] = field(default_factory=dict)
    """The long-run means of some aggregates. Rates are fractions."""
    sides: dict[str, Boom] = field(default_factory=dict)
    averages_by_side: dict[str, dict[str, float]] = field(default_factory=dict)
    likely_theta: list[Floats] = field(default_factory=list)
    """The change in investment since year 0, in percent, by [end of θ's 95% range, year]."""
    finer: Check | None = None
    prior: tuple[float, ...] = PRIORS


def _averages(economy: Economy) -> dict[str, float]:
    names = ("default", "rollover_spread", "issue_spread", "debt", "capital", "profit")
    return {name: economy.aggregate(name, economy.usual_year) for name in names}


def _main_numbers(study: Study) -> Numbers:
    ours = boom_of(study, study.current())
    after, (*_, third, fourth) = ours.year_after, np.diff(ours.investment).tolist()
    return {
        "investment": after.investment,
        "spread": after.spread,
        "investment_in_year_3": third,
        "investment_in_year_4": fourth,
    }


def stages(study: Study) -> Iterator[Story]:
    """The story in the current economy, in its benchmark, by side, and over θ's likely range."""
    spread = study.shared.spread_name

    def told(solution: Solution) -> tuple[Boom, list[float], Path]:
        story, curve = boom_of(study, solution), curve_of(study, solution)
        return story, curve, measured(observed_path(study, solution), [spread])

    ours, curve, observed = told(study.current())
    yield (found := Story(ours, {"current": curve}, {"current": observed}))
    rational, rational_curve, rational_observed = told(study.benchmark())
    found = replace(
        found,
        rational=rational,
        curves={"current": curve, "rational": rational_curve},
        observed_tfp={"current": observed, "rational": rational_observed},
        averages={
            "current": _averages(study.current().economy),
            "rational": _averages(study.benchmark().economy),
        },
    )
    yield found
    sides = by_side(study, lambda one: (boom_of(study, one), _averages(one.economy)))
    found = replace(
        found,
        sides={side: story for side, (story, _) in sides.items()},
        averages_by_side={side: averages for side, (_, averages) in sides.items()},
    )
    yield found
    extremes = over_likely_theta(study, lambda one: boom_of(study, one).investment)
    yield (found := replace(found, likely_theta=extremes))
    if check := finer_check(study, _main_numbers):
        yield replace(found, finer=check)
