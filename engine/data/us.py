"""The US corporate bond spread of Gilchrist and Zakrajšek (2012).

It is the Federal Reserve Board's update of that series, to March 2025: a work of the US government.
"""

import csv
import functools
from importlib.resources import files

import numpy as np

from engine.base.arrays import Floats

SPREAD_CREDIT = "Gilchrist and Zakrajšek, updated by the Federal Reserve Board"


@functools.cache
def _months() -> Floats:
    text = (files("engine.data") / "us-spread-monthly.csv").read_text("utf-8")
    rows = csv.DictReader(text.splitlines())
    return np.array([[*row["month"].split("-"), row["spread"]] for row in rows], float)


def monthly_spread(first_year: int, last_year: int) -> tuple[Floats, Floats]:
    """The middle of each month, in years, and the spread in percent."""
    year, month, spread = _months().T
    within = (first_year <= year) & (year <= last_year)
    return (year + (month - 0.5) / 12)[within], spread[within]
