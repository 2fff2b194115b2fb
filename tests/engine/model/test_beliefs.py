"""What agents expect, and what follows from it."""

import numpy as np
import pytest
import quantecon
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.stats import norm

from engine.model.discretisation import Process
from engine.model.distributions import Normal, variance
from engine.model.holders import Held, made_rational
from engine.model.parameters import BELIEFS, LENDER_BELIEFS
from tests.engine.cases import SMALL
from tests.engine.plain import PlainModel

MACRO_LAG, MICRO_LAG = 0, 2


@given(st.floats(0, 0.98), st.floats(0.001, 0.4), st.integers(2, 15), st.sampled_from([1.25, 2.5]))
def test_tauchen_agrees_with_quantecon(rho, sigma, size, width):
    ours, theirs = Process(rho, sigma, size, width), quantecon.tauchen(size, rho, sigma, 0, width)
    assert_allclose(ours.nodes, theirs.state_values, atol=1e-12)
    assert_allclose(ours.truth, theirs.P, atol=1e-12)


def test_the_stationary_law_agrees_with_quantecon():
    theirs = quantecon.tauchen(5, 0.95, 0.007, 0, 1.25).stationary_distributions[0]
    assert_allclose(Process(0.95, 0.007, 5, 1.25).stationary, theirs)


def test_diagnostic_forecasts_overshoot_by_rho_theta_news():
    process = Process(rho=0.5, sigma=0.1, size=201, width=10)
    before, now = process.nodes[95], process.nodes[110]
    forecast = Held("diagnostic", 0.8).probabilities(process)[95, 110] @ process.nodes
    assert forecast == pytest.approx(0.5 * now + 0.5 * 0.8 * (now - 0.5 * before))


def moves_with(array, lag):
    return np.ptp(array, axis=lag).max() > 1e-7


def test_news_does_not_matter_at_theta_zero(solved):
    """The engine drops idle lags at exactly 0, so compare with a θ that makes it keep them."""
    rational, almost = solved(SMALL.replace(theta=0)), solved(SMALL.replace(theta=1e-12))
    assert almost.solved_value.shape == almost.value.shape != rational.solved_value.shape
    for lag in (MACRO_LAG, MICRO_LAG):
        assert not moves_with(almost.value, lag)
        assert not moves_with(almost.price, lag)
    assert_allclose(rational.value, almost.value, rtol=0, atol=1e-7)
    assert_allclose(rational.price, almost.price, rtol=0, atol=1e-9)


@pytest.mark.parametrize("belief", BELIEFS)
def test_each_belief_makes_only_its_own_kind_of_news_matter(solved, belief):
    solution = solved(SMALL.replace(theta=1e-12, **{belief: 1}))
    affected = solution.price if belief in LENDER_BELIEFS else solution.value
    assert moves_with(affected, MACRO_LAG) == belief.endswith("macro")
    assert moves_with(affected, MICRO_LAG) == belief.endswith("micro")


def lenders_returns(solution, beliefs):
    """The gross return that `beliefs` expect on each loan."""
    p, plain = solution.parameters, PlainModel(solution.parameters)
    seized = p.gamma * (1 - p.tau) * (1 - p.delta) * plain.k[1:, None]
    owed, default = plain.b[1:], plain.flat(solution.default)[:, 1:, 1:]
    received = np.where(default, np.minimum(owed, seized), owed)
    lent = plain.flat(solution.price)[:, 1:, 1:] * owed
    return np.tensordot(getattr(plain, beliefs), received, 1) / lent


def test_lenders_break_even_under_their_own_beliefs_and_no_others(solved):
    solution = solved(SMALL.replace(theta_lender_macro=1.5, theta_lender_micro=0.4))
    assert_allclose(lenders_returns(solution, "lender"), 1 + SMALL.r)
    for beliefs in ("firm", "truth"):
        assert np.abs(lenders_returns(solution, beliefs) - (1 + SMALL.r)).max() > 0.01


def test_rational_lenders_break_even_in_truth(solved):
    solution = solved(made_rational(SMALL, *LENDER_BELIEFS))
    assert_allclose(lenders_returns(solution, "truth"), 1 + SMALL.r)


def test_a_normal_forecasts_variance_is_what_the_integral_gives_for_any_other():
    means = np.array([[-0.2, 0.0], [0.1, 0.4]])
    integrated = variance(norm(means, 0.15), 0.1)
    assert variance(Normal(means, 0.15), 0.1) == pytest.approx(integrated, rel=1e-9)
