"""The paper's argument on one path: a year of good news, and then no more."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.forecast_range import cut_off_along
from engine.analysis.paths import aggregates_along
from engine.analysis.steering import between_nodes
from engine.base import caveats
from engine.base.arrays import Floats
from engine.experiments.girf import percent_gap
from engine.experiments.study import Study
from engine.solver.economy import Economy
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
    spread: Floats
    credit: Floats
    """From year 0. So is `investment`."""
    investment: Floats


def boom(economy: Economy, rise: float, spread: str) -> Boom:
    model, log_a = economy.model, np.array([0, 0, *[rise] * YEARS])
    years = aggregates_along(economy, "normal", [*log_a[2:]])
    weights = between_nodes(model.macro.nodes, log_a)
    by_state = np.broadcast_to(model.firm.macro @ model.macro.nodes, economy.truth.shape)
    forecast = np.einsum("ti,ij,tj->t", weights[:-1], by_state, weights[1:])

    def growth(name: str) -> Floats:
        return np.array([percent_gap(year[name], years[0][name]) for year in years])

    return Boom(
        tfp=100 * log_a[1:],
        forecast=100 * forecast,
        surprise=100 * (log_a[1:] - np.append(forecast[0], forecast[:-1])),
        spread=100 * np.array([year[spread] for year in years]),
        credit=growth("new_debt"),
        investment=growth("investment"),
    )


def boom_of(study: Study, solution: Solution) -> Boom:
    """Every model gets the current economy's rise."""
    rise = study.current().model.macro.step
    if rise > solution.model.macro.nodes[-1] + 1e-12:
        study.warn(caveats.BENCHMARK_CUT_OFF())
    study.warn(*cut_off_along(solution.model, [rise] * YEARS))
    return boom(solution.economy, rise, study.shared.spread_name)
