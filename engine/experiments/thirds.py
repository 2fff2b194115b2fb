"""Which firms account for the fall in investment after a boom? The paper does not ask.

This experiment splits the last point of the nonlinearity curve, under the `change` reading, among
thirds of firms by leverage, by size and by their own news.
"""

import math
from dataclasses import dataclass, fields

from engine.analysis.forecast_range import cut_off
from engine.analysis.origins import Origin, origin_of
from engine.analysis.steering import OutOfReach
from engine.analysis.thirds import Followed, follow_thirds
from engine.base import caveats
from engine.base.arrays import Floats
from engine.experiments.girf import percent_gap, shocked_pair
from engine.experiments.nonlinearity import PRIORS, OriginOptions
from engine.experiments.study import Study
from engine.solver.motion import Year
from engine.solver.solution import Solution

READING = "change"
"""The only reading that compares the same firms in two successive years."""


@dataclass(frozen=True)
class Split:
    """Each third's change from the boom to the bad year, beyond that over two calm years.

    The lists run from the low third to the high. They hold NaN if the two shocks cannot happen.
    """

    investment: list[float]
    """The change in investment, in percent of all firms' usual investment.

    The three thirds add up to the last point of the nonlinearity curve.
    """
    default: list[float]
    """The change in the share of the third's own firms that default, in percentage points."""
    rollover_spread: list[float]
    """The change in the mean spread of the third's own firms, in percentage points."""
    boom_investment: list[float]
    """How much more the third invests in the boom than in a calm year, in `investment`'s unit."""


@dataclass(frozen=True)
class Thirds:
    """Three ways to split firms in the boom year: by the b′/k′ and k′ chosen, and by news of z."""

    leverage: Split
    size: Split
    news: Split


def _boom_and_fall(origin: Origin, sigma: float) -> tuple[Year, Year]:
    boom = origin.shocked(origin.first, PRIORS[-1] * sigma)
    return boom, shocked_pair(origin, boom, origin.economy.push(*boom), -sigma, READING).shocked


def _beyond_calm_years(origin: Origin, years: tuple[Year, Year]) -> Followed:
    """What each third does in `years`, net of the shifts among thirds that calm years bring too.

    Firms' own luck fades in any year, which moves outcomes from one third to another. Only that is
    taken out. Calm years leave the aggregates still in the long run, but not quite from mean
    productivity, and their drift is a part of the curve.
    """
    calm = origin.unshocked(origin.first)
    shocked, usual = follow_thirds(origin.economy, years, (calm, origin.after(calm)))
    fading = usual.changes - usual.changes.mean(axis=1, keepdims=True)
    return Followed(shocked.investment - usual.investment, shocked.changes - fading)


def thirds_of(study: Study, solution: Solution) -> Thirds:
    """Each third's part in the fall after a boom, for shocks of the current economy's σ."""
    origin = origin_of(solution.economy, study.options(OriginOptions).origin)
    try:
        years = _boom_and_fall(origin, study.parameters.sigma_a)
    except OutOfReach:
        study.warn(caveats.SHOCKS_OFF_GRID())
        missing = Split(*([math.nan] * 3 for _ in fields(Split)))
        return Thirds(missing, missing, missing)
    study.warn(*cut_off(solution.model, years))
    usual = solution.economy.aggregate("investment", origin.usual)

    def of_usual(investment: Floats) -> list[float]:
        return [percent_gap(amount, 0, usual) for amount in investment.tolist()]

    def split(boom: Floats, changes: Floats) -> Split:
        investment, *rates = changes.T
        default, spread = ((3 * 100 * rate).tolist() for rate in rates)  # a third of all firms
        return Split(of_usual(investment), default, spread, of_usual(boom))

    return Thirds(*map(split, *_beyond_calm_years(origin, years)))


@dataclass(frozen=True)
class ComparedThirds(Thirds):
    """The thirds of the current economy, with those of its benchmark."""

    rational: Thirds


def run(study: Study) -> ComparedThirds:
    """The thirds of the current economy and of its benchmark."""
    current = thirds_of(study, study.current())
    return ComparedThirds(**vars(current), rational=thirds_of(study, study.benchmark()))
