"""The estimators, on made-up panels and against other software."""

import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from engine.analysis.firms.accounts import Accounts
from engine.analysis.firms.panel import dated
from engine.analysis.firms.regressions import difference_estimate
from engine.analysis.firms.sample import Sample

YEARS, FIRMS = 12, 60


@pytest.fixture(scope="module")
def series():
    rng = np.random.default_rng(0)
    z, control, hidden, noise = rng.normal(size=(4, YEARS, FIRMS))
    by_firm, by_year = rng.normal(size=FIRMS), rng.normal(size=(YEARS, 1))
    x = z + 0.5 * control + hidden + by_firm + by_year
    y = 2 * x - control + 3 * hidden + noise * abs(z) + by_firm - by_year
    return {"y": y, "x": x, "z": z + control, "control": 1e-4 * control}


def long_form(series, keep):
    year, firm = np.nonzero(keep)
    return pd.DataFrame({name: x[keep] for name, x in series.items()}).assign(year=year, firm=firm)


@pytest.mark.parametrize(("firm_effects", "kept"), [(True, 1), (False, 0.7)])
def test_least_squares_equals_a_regression_on_dummies(series, firm_effects, kept):
    keep = np.random.default_rng(1).random((YEARS, FIRMS)) < kept
    data = long_form(series, keep)
    fit = smf.ols("y ~ x + control + C(year)" + firm_effects * " + C(firm)", data).fit(
        cov_type="cluster", cov_kwds={"groups": data.firm, "use_correction": False}
    )
    found = Sample.of(series, keep, firm_effects=firm_effects).regress("y", "x", ["control"])
    assert found.coefficient == pytest.approx(fit.params["x"])
    assert found.standard_error**2 == pytest.approx(fit.cov_params().loc["x", "x"])


def test_two_stage_least_squares_equals_the_textbook_formula(series):
    keep = np.random.default_rng(1).random((YEARS, FIRMS)) < 0.8
    data = long_form(series, keep)
    years = pd.get_dummies(data.year, dtype=float)
    x, z = (np.column_stack([data[name], data.control, years]) for name in "xz")
    bread = np.linalg.inv(z.T @ x)
    beta = bread @ z.T @ data.y
    scores = pd.DataFrame(z * (data.y.to_numpy() - x @ beta)[:, None]).groupby(data.firm).sum()
    found = Sample.of(series, keep, firm_effects=False).regress("y", "x", ["control"], "z")
    assert found.coefficient == pytest.approx(beta[0])
    assert found.standard_error == pytest.approx(np.linalg.norm(scores @ bread[0]))


def test_what_does_not_vary_has_no_estimate_and_controls_for_nothing(series):
    keep = np.ones((YEARS, FIRMS), bool)
    more = {"flat": np.full(keep.shape, 0.1), "twin": 3 * series["x"]}
    sample = Sample.of(series | more, keep, firm_effects=True)
    empty = Sample.of(series, ~keep, firm_effects=True)
    for estimate in (
        sample.regress("y", "flat"),
        sample.regress("flat", "x"),
        sample.regress("y", "x", instrument="flat"),
        sample.regress("y", "x", ["twin"]),
        empty.regress("y", "x"),
    ):
        assert math.isnan(estimate.coefficient)
        assert not estimate.is_clear
    assert sample.regress("y", "x", ["flat"]) == sample.regress("y", "x")


RHO, LOADING = 0.6, 0.5


def linear_firms(theta, seed, years, firms):
    """The process of appendix B.5.1: fixed effects and MA(1) noise in every series."""
    rng = np.random.default_rng(seed)
    news = rng.normal(size=(years, firms))
    x = news / math.sqrt(1 - RHO**2)
    for year in range(1, years):
        x[year] = RHO * x[year - 1] + news[year]

    def observed(true):
        noise = rng.normal(scale=0.6, size=(years + 1, firms))
        return true + rng.normal(size=firms) + noise[1:] + 0.5 * noise[:-1]

    profit, forecast = observed(x), observed(RHO * (x + theta * news))
    return Accounts(
        has_capital=np.ones(x.shape, bool),
        profit=profit,
        forecast=forecast,
        error=profit - np.roll(forecast, 1, axis=0),
        investment=observed(LOADING * x),
        debt=observed(0.8 * x),
        spread=np.zeros(x.shape),
    )


@pytest.mark.parametrize("theta", [0, 1])
def test_the_difference_estimator_recovers_a_known_coefficient_under_noise(theta):
    accounts = linear_firms(theta, 0, years=400, firms=1000)
    truth = -RHO * theta * (1 - RHO**2) / LOADING
    found = difference_estimate(accounts)
    assert found.standard_error < 0.01
    assert found.coefficient == pytest.approx(truth, abs=3 * found.standard_error)
    series = {"y": dated(accounts.error, 1), "x": dated(accounts.investment)}
    naive = Sample.of(series, accounts.with_capital(), firm_effects=True).regress("y", "x")
    assert abs(naive.coefficient) < 0.6 * abs(truth) or not theta


def test_its_standard_error_is_its_spread_over_samples():
    found = [difference_estimate(linear_firms(1, seed, 30, 200)) for seed in range(200)]
    reported = np.mean([estimate.standard_error for estimate in found])
    assert np.std([estimate.coefficient for estimate in found]) == pytest.approx(reported, rel=0.15)
