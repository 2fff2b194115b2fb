"""What last year's credit market says about this year: Table 9, returns and forecast errors."""

import math
from dataclasses import dataclass

import numpy as np

from engine.analysis.history import NEGLIGIBLE, History, is_defined, logarithm, varies
from engine.base.arrays import Floats

SURPRISES = ("bond_return", "forecast_error")

CRITICAL = 2.576  # two-sided, at 1%
WEAK_F = 10  # the usual rule of thumb for a first stage


@dataclass(frozen=True)
class Slope:
    """A coefficient and its Newey-West standard error."""

    coefficient: float = math.nan
    standard_error: float = math.nan

    @property
    def significant(self) -> bool:
        """Whether the coefficient differs from zero at the 1% level, on a two-sided test."""
        return abs(self.coefficient) > CRITICAL * self.standard_error

    @property
    def weak(self) -> bool:
        """Whether, as a first stage, the slope has an F statistic (t²) below `WEAK_F`."""
        return self.coefficient**2 < WEAK_F * self.standard_error**2


def newey_west(outcome: Floats, regressor: Floats, *controls: Floats) -> Slope:
    """The least-squares slope of `outcome` on `regressor`, with a constant and `controls`.

    The standard error allows for 4(T/100)^(2/9) lags, as in Newey and West (1994). A constant
    outcome has a slope of exactly 0. The slope is NaN if a series is undefined, or if the regressor
    has no variation of its own.
    """
    from statsmodels.regression.linear_model import OLS

    if not (varies(regressor) and all(map(is_defined, (outcome, *controls)))):
        return Slope()
    if not varies(outcome):
        return Slope(0.0, 0.0)
    # Standardised, because spreads can vary a million times less than output does.
    columns = [(x - x.mean()) / x.std() for x in (regressor, *filter(varies, controls))]
    design = np.column_stack([*columns, np.ones(outcome.size)])
    if np.linalg.matrix_rank(design.T @ design, rtol=NEGLIGIBLE) < design.shape[1]:
        return Slope()
    lags = int(4 * (outcome.size / 100) ** (2 / 9))
    fit = OLS(outcome, design, hasconst=True).fit(cov_type="HAC", cov_kwds={"maxlags": lags})
    return Slope(float(fit.params[0] / regressor.std()), float(fit.bse[0] / regressor.std()))


def spread_regressions(history: History) -> dict[str, Slope]:
    """The slopes of Table 9, by the name of the outcome.

    "spread" is the first stage: the change in the spread, on last year's spread. The others are the
    growth of output and of investment, the bond return and the forecast error. Each is regressed on
    the fitted change in the spread, controlling for last year's output growth.
    """
    output, investment = (np.diff(logarithm(x)) for x in (history.output, history.investment))
    lagged = history.spread[1:-1]
    first = newey_west(history.spread[2:] - lagged, lagged)
    outcomes = {"output": output[1:], "investment": investment[1:]}
    outcomes |= {name: getattr(history, name)[2:] for name in SURPRISES}
    predicted = first.coefficient * lagged  # less a constant, which no slope depends on
    second = {name: newey_west(y, predicted, output[:-1]) for name, y in outcomes.items()}
    return {"spread": first} | second


def credit_regressions(history: History) -> dict[str, Slope]:
    """The slopes of bond returns and of forecast errors on last year's growth of credit."""
    growth = np.diff(logarithm(history.debt))[:-1]
    return {name: newey_west(getattr(history, name)[2:], growth) for name in SURPRISES}


def predictable_share(history: History, name: str) -> float:
    """The fraction of the variance of one of `SURPRISES` that could be known a year ahead.

    The forecast is the true expectation, and not a fitted one, so the share is exactly 0 under
    rational beliefs.
    """
    realised, expected = getattr(history, name), history.expected[name]
    if not varies(expected):
        return 0.0 if is_defined(expected) else math.nan
    return float(expected.var() / (expected.var() + (realised - expected).var()))
