"""The two solutions of Hirshleifer, Li and Yu's economy test each other."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar

from engine import InvalidInput, run
from engine.companions.extrapolation import grid, iteration
from engine.companions.extrapolation.bonds import global_curve, linear_curve
from engine.companions.extrapolation.chebyshev import solve_global
from engine.companions.extrapolation.linear import solve_linear
from engine.companions.extrapolation.parameters import ExtrapolationParameters as Parameters
from engine.companions.extrapolation.prices import global_prices, linear_prices
from engine.companions.extrapolation.responses import global_response, linear_response


@pytest.mark.usefixtures("extrapolation_remembered")
def test_the_coefficients_are_those_derived_independently():
    found = run("extrapolation")["result"]
    expected = {"B1": 0.4795, "B2": -1.354, "D1": 0.9798, "A2": 33.79}
    assert {n: found["coefficients"][n] for n in expected} == pytest.approx(expected, rel=2e-4)
    assert found["volatility_ratio"] == pytest.approx(1.90, abs=0.005)
    assert sum(found["price_of_risk"].values()) == pytest.approx(1.04, abs=0.005)
    premiums = [found[name]["linear"]["premium"] for name in ("prices", "rational_prices")]
    assert premiums == pytest.approx([3.87, 1.16], abs=0.005)
    premiums = [found[name]["chebyshev"]["premium"] for name in ("prices", "rational_prices")]
    assert premiums == pytest.approx([2.23, 1.12], abs=0.01)


@pytest.mark.parametrize("method", ["linear", "chebyshev"])
@pytest.mark.usefixtures("extrapolation_remembered")
def test_the_appendixs_qualitative_claims_hold(method):
    found = run("extrapolation", extrapolation_method=method)["result"]
    perceived, true = (
        found["responses"][c]["consumption_growth"][0] for c in ("perceived", "true")
    )
    assert perceived / true == pytest.approx(2, abs=0.15)
    biased, rational = found["prices"][method], found["rational_prices"][method]
    assert biased["consumption_sd"] < rational["consumption_sd"]
    assert biased["premium"] > 1.5 * rational["premium"]
    assert max(biased["slope"]) < 0 <= min(rational["slope"])


@pytest.mark.parametrize(
    "changes", [{}, {"bias": 0}, {"psi": 1, "gamma": 1}, {"psi": 0.6, "persistence": 0.95, "xi": 3}]
)
def test_the_methods_meet_as_shocks_get_small(changes):
    linear = solve_linear(Parameters(sigma=0.001, **changes))
    found = solve_global(linear)
    for perceived in (True, False):
        ours = dataclasses.astuple(global_response(found, perceived=perceived))
        theirs = dataclasses.astuple(linear_response(linear, perceived=perceived))
        for one, other in zip(ours, theirs, strict=True):
            assert_allclose(one, other, rtol=0.005, atol=1e-6)
    # Linear yields omit the curvature of the short rate, which is also of the order of σ².
    assert_allclose(global_curve(found), linear_curve(linear), rtol=0.2)
    (simulated, _), exact = global_prices(found), linear_prices(linear)
    for name in ("risk_free", "premium", "return_sd", "consumption_sd", "price_of_risk"):
        assert getattr(simulated, name) == pytest.approx(getattr(exact, name), rel=0.01), name
    assert_allclose(simulated.slope, exact.slope, rtol=0.1, atol=0.005)
    assert_allclose(simulated.r_squared, exact.r_squared, rtol=0.2, atol=0.001)


@pytest.mark.usefixtures("extrapolation_remembered")
def test_the_gap_between_them_shrinks_with_the_variance():
    scale, exact, linear = run("extrapolation")["result"]["shrinking_shocks"].values()
    gaps = np.abs(np.subtract(exact, linear))
    assert (np.diff(gaps) > 0).all()
    assert gaps[0] / gaps[1] == pytest.approx((scale[0] / scale[1]) ** 2, rel=0.1)


@pytest.mark.parametrize("changes", [{}, {"psi": 1}, {"psi": 1, "gamma": 10}])
def test_at_full_risk_prices_depend_on_neither_order_nor_grid(monkeypatch, changes):
    def solved(order):
        return global_prices(solve_global(solve_linear(Parameters(order=order, **changes))))

    usual, accuracy = solved(5)
    monkeypatch.setattr(grid, "NODES", (35, 21))
    monkeypatch.setattr(grid, "FURTHEST", 2 * grid.FURTHEST)
    finer, _ = solved(7)
    for name in ("risk_free", "premium", "price_of_risk"):
        assert getattr(usual, name) == pytest.approx(getattr(finer, name), rel=0.005), name
    assert accuracy.euler_error < 1e-5


def test_at_a_unit_elasticity_the_logarithmic_recursion_holds():
    """Written out in levels, with a finer quadrature, and maximised by search."""
    p = Parameters(psi=1)
    found = solve_global(solve_linear(p))
    shocks, weights = np.polynomial.hermite_e.hermegauss(15)

    def utility(x, k, m):
        capital, growth = np.exp(found.linear.steady.log_capital + k), p.mu + m + p.sigma * shocks
        k_next = k + np.log(1 - p.delta + x - p.xi * x**2 / 2) - growth
        m_next = p.persistence * m + p.bias * p.sigma * shocks
        ahead = np.exp(found.box.basis(k_next, m_next) @ found.value + growth)
        certain = np.average(ahead ** (1 - p.gamma), weights=weights) ** (1 / (1 - p.gamma))
        return np.log((capital**p.alpha - x * capital) ** (1 - p.beta) * certain**p.beta)

    for state in [(0.4, 0), (0.1, 0.005), (0.8, -0.008)]:
        best = minimize_scalar(lambda x, *at: -utility(x, *at), bounds=(0, 0.05), args=state)
        basis = found.box.basis(*np.array(state)[:, None])[0]
        assert -best.fun == pytest.approx(basis @ found.value, abs=1e-5)
        assert best.x == pytest.approx(basis @ found.rate, abs=5e-5)


def test_a_unit_elasticity_is_the_limit_of_its_neighbours():
    report = run("extrapolation", extrapolation_psi=1)
    near, _ = global_prices(solve_global(solve_linear(Parameters(psi=1.0001))))
    assert report["result"]["prices"]["chebyshev"]["premium"] == pytest.approx(near.premium, 1e-3)
    assert report["result"]["responses"]["method"] == "chebyshev"
    assert len(report["diagnostics"]["warnings"]) == 1  # that the values are unverified


def test_the_perceived_level_of_productivity_is_equation_75():
    p = Parameters()
    response = linear_response(solve_linear(p), perceived=True)
    quarters = np.arange(response.productivity.size)
    level = 1 + p.bias * (1 - p.persistence**quarters) / (1 - p.persistence)
    assert_allclose(response.productivity, 100 * p.sigma * level)


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [
        ("xi", 20, "no rate of investment keeps up.*under 20"),
        ("beta", 0.999, "wealth is infinite.*under 0.9987"),
        ("psi", 0.5, "utility does not exist"),
        ("gamma", 0.5, "utility does not exist"),
    ],
)
def test_parameters_with_no_solution_are_told_why(name, value, reason):
    with pytest.raises(InvalidInput, match=reason) as refusal:
        run("extrapolation", **{f"extrapolation_{name}": value})
    assert f"extrapolation_{name}" in refusal.value.names


def test_a_failed_iteration_is_said_and_leaves_the_linear_solution(monkeypatch):
    monkeypatch.setattr(iteration, "_MOST_ROUNDS", 1)
    report = run("extrapolation")
    assert list(report["result"]["prices"]) == ["linear"]
    assert report["result"]["responses"]["method"] == "linear"
    assert "found no usable solution" in report["diagnostics"]["warnings"][1]
