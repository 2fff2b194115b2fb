"""How the aggregates of a history move together: Table 8, and the path around credit booms."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.analysis.history import History, is_defined, logarithm, varies
from engine.base.arrays import Floats

TOTALS = ("output", "debt", "investment")
RATES = ("spread", "bond_return", "forecast_error")
SMOOTHING = 100

BOOM_SHARE = 0.1
AROUND_BOOM = range(-3, 6)


def hp_cycle(total: Floats) -> Floats:
    """The log of a yearly `total`, less its Hodrick-Prescott trend with smoothing 100.

    The result is NaN throughout if the total is ever zero or negative.
    """
    from statsmodels.tsa.filters.hp_filter import hpfilter

    logs = logarithm(total)
    return hpfilter(logs, SMOOTHING)[0] if is_defined(logs) else logs


def cycles(history: History) -> dict[str, Floats]:
    """The series of Table 8, by name: the totals' filtered logs, and the spread as a fraction."""
    return {name: hp_cycle(getattr(history, name)) for name in TOTALS} | {"spread": history.spread}


def volatility(series: Mapping[str, Floats]) -> dict[str, float]:
    """The standard deviation of each series, in the series' own unit."""
    return {name: float(values.std()) for name, values in series.items()}


def correlations(series: Mapping[str, Floats]) -> dict[str, dict[str, float]]:
    """The correlation of every pair of series. It is NaN if either is constant or undefined."""

    def correlation(x: Floats, y: Floats) -> float:
        if not (varies(x) and varies(y)):
            return math.nan
        return 1.0 if x is y else float(np.corrcoef(x, y)[0, 1])

    return {a: {b: correlation(x, y) for b, y in series.items()} for a, x in series.items()}


@dataclass(frozen=True)
class Booms:
    """The average path of the economy around the `count` credit booms of a history."""

    count: int
    path: dict[str, dict[int, float]]
    """Each series, by its name and then by the year, where the boom is year 0.

    Totals are in log percent from their mean over the years before the boom. Rates are in
    percentage points from their mean over the whole history.
    """


def around_booms(history: History) -> Booms:
    """The average path of each series, from three years before a credit boom to five after.

    A boom is a year in which credit grows, and is among the `BOOM_SHARE` of years in which it grows
    fastest. Booms too near an end of the history are left out.
    """
    growth = np.diff(logarithm(history.debt))
    if not varies(growth):
        return Booms(0, {})
    dates = 1 + np.argsort(-growth, kind="stable")[: round(BOOM_SHARE * growth.size)]
    dates = dates[growth[dates - 1] > 0]
    dates = dates[(dates + AROUND_BOOM[0] >= 0) & (dates + AROUND_BOOM[-1] < history.debt.size)]
    if not dates.size:
        return Booms(0, {})
    years, path = np.array(AROUND_BOOM), {}
    for name, gaps in gaps_to_mean(history).items():
        mean = gaps[dates[:, None] + years].mean(axis=0)
        base = mean[years < 0].mean() if name in TOTALS else 0.0
        path[name] = dict(zip(AROUND_BOOM, (mean - base).tolist(), strict=True))
    return Booms(dates.size, path)


def gaps_to_mean(history: History) -> dict[str, Floats]:
    """Each series' distance from its mean, by [year]: in log percent, or in points for rates.

    Nothing is filtered, since a two-sided filter would let later years leak into earlier ones.
    """
    series = {name: logarithm(getattr(history, name)) for name in TOTALS}
    series |= {name: getattr(history, name) for name in RATES}
    # A constant series is left with no rounding error for a chart to magnify.
    return {name: 100 * (x - x.mean()) * varies(x) for name, x in series.items()}
