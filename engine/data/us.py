"""The US corporate bond spread, and the growth of output and business investment.

The spread is that of Gilchrist and Zakrajšek (2012), as updated by the Federal Reserve Board. Real
GDP and real business investment are the Bureau of Economic Analysis's. Both are works of the US
government, and were read from public copies. Both are revised, and the dates of the releases that
were copied are not known. So all that can be said of a vintage is where its series ends.
"""

import csv
import functools
from dataclasses import dataclass
from importlib.resources import files

import numpy as np

from engine.base.arrays import Floats

SPREAD_CREDIT = "Gilchrist and Zakrajšek, updated by the Federal Reserve Board"
SPREAD_VINTAGE = "March 2025"
SPREAD_SOURCE = f"{SPREAD_CREDIT}, to {SPREAD_VINTAGE}"
ACCOUNTS_CREDIT = "Bureau of Economic Analysis"


def _rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((files("engine.data") / name).read_text("utf-8").splitlines()))


@functools.cache
def _months() -> Floats:
    rows = _rows("us-spread-monthly.csv")
    return np.array([[*row["month"].split("-"), row["spread"]] for row in rows], float)


def monthly_spread(first_year: int, last_year: int) -> tuple[Floats, Floats]:
    """The middle of each month, in years, and the spread in percent."""
    year, month, spread = _months().T
    within = (first_year <= year) & (year <= last_year)
    return (year + (month - 0.5) / 12)[within], spread[within]


@dataclass(frozen=True)
class Annual:
    """By calendar year, in percent: the mean spread, and 100 times the change in each logarithm."""

    years: range
    spread: tuple[float, ...]
    gdp_growth: tuple[float, ...]
    investment_growth: tuple[float, ...]

    def window_means(
        self, series: tuple[float, ...], windows: tuple[range, ...]
    ) -> tuple[float, ...]:
        """The mean of one of these series over each window of years, to two decimals."""
        by_year = dict(zip(self.years, series, strict=True))
        return tuple(round(sum(map(by_year.__getitem__, w)) / len(w), 2) for w in windows)


@functools.cache
def annual() -> Annual:
    """The US series for each whole year that has all three."""
    rows = _rows("us-annual.csv")
    series = {name: tuple(float(row[name]) for row in rows) for name in rows[0] if name != "year"}
    return Annual(range(int(rows[0]["year"]), int(rows[-1]["year"]) + 1), **series)


def accounts_source() -> str:
    return f"{ACCOUNTS_CREDIT}, to {annual().years[-1]}"
