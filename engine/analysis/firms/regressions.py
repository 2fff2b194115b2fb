"""Are firms' errors predictable, and do credit cycles follow? Tables 1 and 10, and B.5."""

import math
from dataclasses import dataclass

import numpy as np

from engine.analysis.firms.accounts import Accounts
from engine.analysis.firms.moments import differences
from engine.analysis.firms.panel import Panel, dated
from engine.analysis.firms.sample import CONSTANT, Estimate, Sample
from engine.base.arrays import Floats

PREDICTORS = ("forecast", "profit", "investment", "debt")
OUTCOMES = {
    "return": "Bond return",
    "spread": "Change in spread",
    "investment": "Change in investment",
}
_CONTROLS = {"return": (), "spread": ("last_spread",), "investment": ("profit",)}

_RARE = 0.005  # the share of firm-years below which a rate of investment is not drawn


def error_regressions(accounts: Accounts) -> dict[str, Estimate]:
    """Table 1: the slope of next year's error on each predictor, with firm and year effects.

    The sample is chosen on what is known when the forecast is made. Dropping the firms that go on
    to default would make even rational errors predictable.
    """
    series = {name: dated(getattr(accounts, name)) for name in PREDICTORS}
    series["error"] = dated(accounts.error, 1)
    sample = Sample.of(series, accounts.with_capital(0, 1), firm_effects=True)
    return {name: sample.regress("error", name) for name in PREDICTORS}


def errors_by_investment(accounts: Accounts) -> tuple[Floats, Floats]:
    """Common rates of investment i/k, and the mean forecast error in the year after each.

    Firm-years are grouped in bins one percentage point wide, and rare bins are dropped. Both arrays
    are by [bin], in fractions of capital.
    """
    keep = accounts.with_capital(0, 1)
    rate, error = dated(accounts.investment)[keep], dated(accounts.error, 1)[keep]
    group = np.rint(100 * rate + 100).astype(np.intp)  # one point wide
    count = np.bincount(group)
    common = count > _RARE * rate.size
    rates, errors = (np.bincount(group, x)[common] / count[common] for x in (rate, error))
    return rates.round(6), errors  # so that one rate is one point, in any economy


def difference_estimate(accounts: Accounts) -> Estimate:
    """The slope of errors on investment, if every series has noise and a fixed effect (B.5.3).

    β = −cov(growth of errors, earlier growth of debt) / cov(investment, debt). The standard error
    is by the delta method, from each firm's part in the two sums.
    """
    keep = accounts.with_capital()
    both = {"investment": dated(accounts.investment), "debt": dated(accounts.debt)}
    levels = Sample.of(both, keep, firm_effects=True)
    if not abs(levels.covariance("investment", "debt")) > CONSTANT**2:
        return Estimate()
    above = differences(accounts, keep, "debt").by_firm("error", "debt")
    below = levels.by_firm("investment", "debt")
    beta = -above.sum() / below.sum()
    return Estimate(float(beta), float(np.linalg.norm(above + beta * below) / abs(below.sum())))


@dataclass(frozen=True)
class Reversal:
    """Three estimates of how one outcome of Table 10 follows from last year's investment."""

    reduced_form: Estimate
    """The slope on last year's investment, which means something however weak the first stage."""
    two_step: Estimate
    """The slope on the fitted error, with controls in the second stage only, as in the paper."""
    instrumented: Estimate
    """Two-stage least squares: controls in both stages, and errors that allow for the first."""


@dataclass(frozen=True)
class TwoStage:
    """Table 10: the error's slope on last year's investment, and the second stages by outcome.

    `weak` says that the first stage's F statistic is below 10, or is undefined.
    """

    first_stage: Estimate
    f_statistic: float
    weak: bool
    outcomes: dict[str, Reversal]


def bond_return(panel: Panel) -> Floats:
    """The net return on each firm's bond of last year, by [year of the sample, firm].

    The return is what the bond paid over its price, less one. A bond that cost nothing returns r.
    """
    economy = panel.economy
    paid, price = dated(panel["repaid"]), dated(panel["loan_price"], -1)
    gross = np.full(price.shape, economy.model.economics.safe_return)
    return np.divide(paid, price, out=gross, where=price > CONSTANT) - 1


def two_stage(accounts: Accounts, panel: Panel, spread: Floats) -> TwoStage:
    """Table 10: this year's error, instrumented by last year's investment, with year effects.

    The outcomes are the realised return on last year's bond, and the changes in `spread` and in
    the rate of investment. This year's defaults stay in the sample.
    """
    series = {
        "error": dated(accounts.error),
        "last_investment": dated(accounts.investment, -1),
        "return": bond_return(panel),
        "spread": dated(spread) - dated(spread, -1),
        "last_spread": dated(spread, -1),
        "investment": dated(accounts.investment) - dated(accounts.investment, -1),
        "profit": dated(accounts.profit),
    }
    sample = Sample.of(series, accounts.with_capital(-1, 0), firm_effects=False)
    first = sample.regress("error", "last_investment")
    slope = first.coefficient or math.nan
    outcomes = {}
    for name, controls in _CONTROLS.items():
        reduced = sample.regress(name, "last_investment", controls)
        outcomes[name] = Reversal(
            reduced,
            Estimate(reduced.coefficient / slope, reduced.standard_error / abs(slope)),
            sample.regress(name, "error", controls, instrument="last_investment"),
        )
    return TwoStage(first, first.t**2, not first.is_clear, outcomes)
