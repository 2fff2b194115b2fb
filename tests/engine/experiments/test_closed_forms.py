"""The closed forms of the beliefs page, against simulation and direct calculation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from engine import Parameters
from engine.experiments import beliefs
from engine.model.rules import RULES

P = Parameters(theta=0.913, rho_z=0.670)
DRAWS = 400_000


@pytest.fixture(scope="module")
def long_path():
    return beliefs.path(P, seed=3, years=DRAWS)


def test_the_diagnostic_density_is_the_distorted_one_of_equation_2():
    found = beliefs.densities(P, surprise=1.5)
    x, truth = found.log_tfp, stats.norm(P.rho_z * 1.5 * P.sigma_z, P.sigma_z).pdf(found.log_tfp)
    distorted = truth * (truth / stats.norm(0, P.sigma_z).pdf(x)) ** P.theta
    assert_allclose(found.density["rational"], truth)
    assert_allclose(found.density["firms"], distorted / np.trapezoid(distorted, x), rtol=1e-6)


@pytest.mark.parametrize("who", ["firms", "rational"])
def test_errors_covary_with_last_years_tfp_as_predicted(long_path, who):
    simulated = np.cov(long_path.error[who][1:], long_path.log_tfp[:-1])[0, 1]
    assert simulated == pytest.approx(long_path.error_covariance[who], abs=0.01 * P.sigma_z**2)


def test_the_equivalent_persistence_is_the_published_one():
    found = [beliefs.equivalent_persistence(rho, 0.913) for rho in (0.670, 0.95)]
    assert found == pytest.approx([1.0071, 1.0346], abs=5e-5)


def test_the_equivalent_persistence_errs_as_much(long_path):
    x = long_path.log_tfp
    errors = x[1:] - beliefs.equivalent_persistence(P.rho_z, P.theta) * x[:-1]
    assert np.cov(errors, x[:-1])[0, 1] == pytest.approx(
        long_path.error_covariance["firms"], rel=0.02
    )


@pytest.mark.parametrize("surprise", [-1, 1])
def test_the_toy_bond_earns_what_simulated_lenders_earn(surprise):
    found = beliefs.bond(P, surprise, risk=0.1)
    shocks = np.random.default_rng(0).standard_normal(DRAWS)
    repaid = P.rho_z * surprise + shocks > stats.norm.ppf(0.1)
    for who in ("lenders", "rational"):
        earned = repaid.mean() * (1 + found.spread[who][1]) - 1
        assert earned == pytest.approx(found.excess_return[who][1], abs=0.004)
    assert surprise * found.excess_return["lenders"][1] < -0.02
    assert found.spread["lenders"][0] == pytest.approx(0.1 / 0.9)
    assert_allclose(found.spread["lenders"][2:], found.spread["rational"][2:])


def test_the_wedge_makes_a_rational_firm_choose_the_diagnostic_capital():
    shocks = P.sigma_a * np.random.default_rng(0).standard_normal(10_000)

    def marginal_profit(capital, mean):
        productivity = np.exp((mean + shocks) / (1 - P.nu)).mean()
        return productivity * capital ** (P.alpha / (1 - P.nu) - 1)

    def wedge(news):
        perceived = P.rho_a * news * (1 + P.theta)
        capital = optimize.brentq(lambda k: marginal_profit(k, perceived) - P.r - P.delta, 1, 1e4)
        return np.log(marginal_profit(capital, P.rho_a * news))

    assert wedge(0.01) - wedge(0) == pytest.approx(beliefs.log_wedge(P, 0.01))


@pytest.mark.parametrize("rule", RULES)
def test_each_rules_errors_are_those_of_a_long_path(rule):
    p = P.replace(firm_belief=rule)
    path = beliefs.path(p, seed=3, years=DRAWS)
    errors, x = path.error["firms"][2:], path.log_tfp[1:-1]
    news = x - p.rho_z * path.log_tfp[:-2]
    assert np.polyfit(news, errors, 1)[0] == pytest.approx(path.error_on_news["firms"], abs=0.01)
    perceived = p.rho_z - np.polyfit(x, errors, 1)[0]
    assert beliefs.firms_persistence(p)["micro"] == pytest.approx(perceived, abs=0.01)


def test_the_quadrature_gives_appendix_b6s_formulas():
    assert beliefs.firms_persistence(P) == pytest.approx({"micro": 1.0071, "macro": 1.0346}, 5e-5)
    extrapolating = P.replace(firm_belief="extrapolative", extrapolation=0.5)
    assert beliefs.firms_persistence(extrapolating) == pytest.approx(
        {"micro": 0.835, "macro": 0.975}
    )
