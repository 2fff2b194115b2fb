"""Figures published by Bordalo, Gennaioli, Shleifer and Terry, for comparison only.

2021: NBER Working Paper 28416. 2025: the supplemental appendix. 2026: the replication package.
"""

import functools
import json
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from engine.analysis.firms.sample import Estimate
from engine.base.arrays import Floats


class Targets(NamedTuple):
    """The data's moments by name, and the weighting matrix W with its axes in that order."""

    data: dict[str, float]
    weights: Floats


@functools.cache
def targets_2026() -> Targets:
    """The moments and weights with which the 2026 article estimates the model."""
    found = json.loads(
        files("engine.analysis.firms").joinpath("aer2026.json").read_text(encoding="utf-8")
    )
    data = dict(zip(found["names"], found["data"], strict=True))
    return Targets(data, np.array(found["weights"]))


OBJECTIVE_2026 = 0.1533
"""The value of the objective that the authors' program gives at the `aer2026` estimates."""


class Fit(NamedTuple):
    """A line of Table 7, which is a standard deviation, a correlation or a mean."""

    data: float
    diagnostic: float
    rational: float


TABLE_7 = {
    "var_error": Fit(0.3687, 0.2687, 0.3387),
    "cov_error_profit": Fit(-0.0512, -0.0319, -0.0031),
    "cov_error_investment": Fit(-0.097, -0.119, -0.002),
    "cov_error_debt": Fit(-0.134, -0.111, -0.002),
    "cov_error_spread": Fit(-0.009, 0.008, -0.001),
    "var_profit": Fit(0.304, 0.271, 0.361),
    "cov_profit_investment": Fit(0.239, 0.264, 0.343),
    "cov_profit_debt": Fit(0.094, 0.295, 0.369),
    "cov_profit_spread": Fit(-0.163, 0.006, 0.007),
    "var_investment": Fit(0.073, 0.076, 0.071),
    "cov_investment_debt": Fit(0.176, 0.474, 0.357),
    "cov_investment_spread": Fit(-0.073, -0.064, -0.043),
    "var_debt": Fit(0.858, 0.810, 1.197),
    "cov_debt_spread": Fit(-0.032, -0.025, -0.027),
    "var_spread": Fit(0.012, 0.009, 0.015),
    "mean_spread": Fit(0.029, 0.018, 0.019),
    "mean_default": Fit(0.004, 0.003, 0.001),
    "var_output_growth": Fit(0.014, 0.014, 0.013),
}

# Regressions on the data: 2021, Tables 1 and 2; 2025, Table B.2.
TABLE_1 = {
    "forecast": Estimate(-0.242, 0.030),
    "profit": Estimate(-0.043, 0.021),
    "investment": Estimate(-0.455, 0.065),
    "debt": Estimate(-0.040, 0.007),
}
DIFFERENCE_ESTIMATE = Estimate(-3.647, 2.080)


class Stages(NamedTuple):
    """A published two-stage regression: its first stage, and its second stages by outcome."""

    first_stage: Estimate
    f_statistic: float
    second: dict[str, Estimate]


def _stages(f_statistic: float, *columns: tuple[float, float]) -> Stages:
    first, *second = (Estimate(*column) for column in columns)
    outcomes = ("return", "spread", "investment")
    return Stages(first, f_statistic, dict(zip(outcomes, second, strict=True)))


TABLE_2 = _stages(28.94, (-0.562, 0.105), (0.007, 0.004), (-0.011, 0.004), (0.485, 0.061))

TABLE_10 = {
    "nber2021": _stages(9635, (-0.703, 0.007), (0.121, 0.004), (-1.891, 0.205), (1.436, 0.005)),
    "nber2021-rational": _stages(
        0.268, (0.004, 0.007), (0.209, 0.407), (108.362, 10.778), (-137.182, 0.502)
    ),
}
