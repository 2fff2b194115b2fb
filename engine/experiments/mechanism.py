"""Why a result comes about: what people forecast, whose beliefs matter, and how much θ does."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from engine.experiments.girf import Pair, percent_gap, response
from engine.experiments.study import CURRENT, Study
from engine.model.holders import made_rational, solution_key
from engine.model.parameters import (
    AUTHORS_PROGRAM,
    BELIEFS,
    DEFAULT_PRESET,
    FIRM_BELIEFS,
    GRID_SIZES,
    LENDER_BELIEFS,
    Parameters,
    likely_range,
)
from engine.solver.economy import Economy
from engine.solver.motion import Year
from engine.solver.solution import Solution

Found = TypeVar("Found")

SIDES = {
    "both": ("", ()),
    "firms": ("Rational lenders", LENDER_BELIEFS),
    "lenders": ("Rational firms", FIRM_BELIEFS),
    "neither": ("Rational (same parameters)", BELIEFS),
}
"""The label of each economy and the beliefs made rational in it, by who keeps their beliefs."""


@dataclass(frozen=True)
class Forecasts:
    """The mean forecasts of next year's productivity, in log percent from its long-run mean."""

    firms: float = math.nan
    lenders: float = math.nan
    rational: float = math.nan


def forecasts(economy: Economy, year: Year) -> Forecasts:
    """What people forecast of next year's A, on average over the economies in `year`."""
    model, shares = economy.model, year.distribution.sum(axis=1)[:, None] * year.macro
    beliefs = model.firm.macro, model.lender.macro, economy.truth
    return Forecasts(*(100 * float(np.sum(shares * (b @ model.macro.nodes))) for b in beliefs))


def turnover(economy: Economy, year: Year) -> float:
    """The investment of firms that restart, less the capital that those who default give up."""
    (firms, macro), given_up = year, economy.outcomes.defaulting["investment"][:, 0]
    restarts = economy.aggregate("investment", Year(firms * economy.restarting, macro))
    return restarts + economy.aggregate("default", Year(firms * given_up, macro))


@dataclass(frozen=True)
class Effect:
    """One year against another: quantities in percent, and the spread in points.

    `credit` is new debt. Everything is NaN if the grid cannot take the shock.
    """

    tfp: float = math.nan
    investment: float = math.nan
    credit: float = math.nan
    spread: float = math.nan
    forecasts: Forecasts = Forecasts()
    """What people forecast of next year's A, in the shocked year."""
    forecasts_otherwise: Forecasts = Forecasts()
    """What they forecast in the year with which it is compared."""
    turnover: float = math.nan
    """The part of `investment` that comes from firms that default or restart."""
    default_rate: float = math.nan
    """The percentage of firms that default in the shocked year."""
    default_rate_otherwise: float = math.nan
    """The percentage that default in the year with which it is compared."""


def effect(economy: Economy, pair: Pair, spread: str) -> Effect:
    """The shocked year of `pair` against its baseline, with the spread that `spread` names."""
    gaps = response(economy, pair, ("investment", "new_debt", spread))
    now, otherwise = pair.shocked, pair.baseline
    return Effect(
        tfp=gaps["tfp"],
        investment=gaps["investment"],
        credit=gaps["new_debt"],
        spread=gaps[f"{spread}_pp"],
        forecasts=forecasts(economy, now),
        forecasts_otherwise=forecasts(economy, otherwise),
        turnover=percent_gap(
            turnover(economy, now),
            turnover(economy, otherwise),
            economy.aggregate("investment", pair.scale),
        ),
        default_rate=100 * economy.aggregate("default", now),
        default_rate_otherwise=100 * economy.aggregate("default", otherwise),
    )


def by_side(study: Study, measure: Callable[[Solution], Found]) -> dict[str, Found]:
    """The result of `measure` when "both" sides, "firms", "lenders" or "neither" keep their bias.

    The others are made rational. `measure` should return numbers, and not hold on to the solution,
    so that its memory is freed.
    """
    found: dict[str, Found] = {}
    by_key: dict[tuple[object, ...], Found] = {}
    for side, (label, beliefs) in SIDES.items():
        parameters = made_rational(study.parameters, *beliefs)
        key = tuple(solution_key(parameters).values())
        if key not in by_key:
            by_key[key] = measure(study.solve(parameters, label or CURRENT, keep=not label))
        found[side] = by_key[key]
    return found


def is_the_estimate(parameters: Parameters, preset: str = DEFAULT_PRESET) -> bool:
    """Whether this is the economy of `preset`, on any grid. By default, of the 2021 estimates.

    The authors' own limits on restarts and loans count as a part of the grid.
    """
    limits = AUTHORS_PROGRAM if parameters.replace(grid="fine", n_a=None).has_authors_ends else ()
    grid = {name: getattr(parameters, name) for name in ("grid", *GRID_SIZES, *limits)}
    estimate = Parameters.preset(preset).replace(**grid)
    return solution_key(parameters) == solution_key(estimate)


def likely_theta_bounds(parameters: Parameters) -> list[Parameters]:
    """The parameters at both ends of θ's 95% range. Empty, unless these are the 2021 estimates."""
    thetas = likely_range("theta") if is_the_estimate(parameters) else ()
    return [parameters.replace(theta=theta, **dict.fromkeys(BELIEFS)) for theta in thetas]


def over_likely_theta(study: Study, measure: Callable[[Solution], Found]) -> list[Found]:
    """The result of `measure` at the low and the high end of θ's 95% range, if there is one."""
    extremes = likely_theta_bounds(study.parameters)
    return [measure(study.solve(end, f"θ = {end.theta:.2f}", keep=False)) for end in extremes]
