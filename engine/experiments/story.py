"""The paper's argument on one path: a year of good news, and then no more."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.analysis.forecast_range import cut_off_along
from engine.analysis.paths import follow
from engine.base import caveats
from engine.base.arrays import Floats
from engine.experiments.girf import Pair, percent_gap
from engine.experiments.mechanism import Effect, by_side, effect, forecasts, over_likely_theta
from engine.experiments.study import Study
from engine.solver.economy import Economy
from engine.solver.motion import Year
from engine.solver.solution import Solution

YEARS = 4


@dataclass(frozen=True)
class Boom:
    """By year, in percent. Year 0 is ordinary, and in year 1 TFP rises by a node and stays."""

    tfp: Floats
    forecast: Floats
    """Firms' forecast of next year's TFP."""
    surprise: Floats
    """TFP, less last year's forecast of it."""
    lenders_forecast: Floats
    lenders_surprise: Floats
    spread: Floats
    credit: Floats
    """From year 0. So is `investment`."""
    investment: Floats
    rebuilding: Floats
    """The part of `investment` that comes from firms with no capital, as after a default."""
    good_year: Effect
    """Year 1 against year 0."""
    year_after: Effect
    """Year 2 against year 1."""


def boom(economy: Economy, rise: float, spread: str) -> Boom:
    log_a = np.array([0, 0, *[rise] * YEARS])
    history = follow(economy, "normal", [*log_a[2:]])
    years = [economy.aggregates(*year) for year in history]
    expected = [forecasts(economy, year) for year in history]
    firms, lenders = np.array([[one.firms, one.lenders] for one in expected]).T

    def surprise(forecast: Floats) -> Floats:
        return 100 * log_a[1:] - np.append(forecast[0], forecast[:-1])

    def growth(name: str) -> Floats:
        return np.array([percent_gap(year[name], years[0][name]) for year in years])

    starting = economy.points.k == 0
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
        rebuilding=np.array([percent_gap(x, rebuilt[0], years[0]["investment"]) for x in rebuilt]),
        good_year=effect(economy, Pair(history[1], history[0], history[0]), spread),
        year_after=effect(economy, Pair(history[2], history[1], history[0]), spread),
    )


def boom_of(study: Study, solution: Solution) -> Boom:
    """Every model gets the current economy's rise."""
    rise = study.current().model.macro.step
    if rise > solution.model.macro.nodes[-1] + 1e-12:
        study.warn(caveats.BENCHMARK_CUT_OFF())
    study.warn(*cut_off_along(solution.model, [rise] * YEARS))
    return boom(solution.economy, rise, study.shared.spread_name)


def booms_by_side(study: Study) -> dict[str, Boom]:
    return by_side(study, lambda solution: boom_of(study, solution))


def investment_over_theta(study: Study) -> list[Floats]:
    return over_likely_theta(study, lambda solution: boom_of(study, solution).investment)


def run(study: Study) -> dict[str, Any]:
    return {
        "sides": booms_by_side(study),
        "rational": boom_of(study, study.benchmark()),
        "likely_theta": investment_over_theta(study),
    }
