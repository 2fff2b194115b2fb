"""The cross-section of firms, and its aggregates."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

from engine import Parameters, solve
from engine.experiments.steady import steady_state
from engine.model.holders import made_rational
from engine.model.parameters import FIRM_BELIEFS
from tests.engine.cases import SMALL, small_economies
from tests.engine.plain import PlainModel


@given(small_economies)
def test_mass_is_conserved_from_any_start_under_any_shock(parameters):
    economy, generator = solve(parameters).economy, np.random.default_rng(0)
    distribution = generator.random(economy.ergodic.shape)
    macro = generator.dirichlet(np.ones(parameters.n_a), parameters.n_a)
    pushed = economy.push(distribution, macro)
    assert pushed.min() >= 0
    assert_allclose(pushed.sum(axis=1), distribution.sum(axis=1) @ macro, rtol=1e-12)


def test_the_long_run_law_is_stationary_and_replaces_worn_capital(solved):
    economy = solved(Parameters(grid="paper")).economy
    assert_allclose(economy.push(economy.ergodic, economy.truth), economy.ergodic, atol=1e-12)
    steady = steady_state(economy)
    assert steady["investment"] == pytest.approx(Parameters(grid="paper").delta * steady["capital"])
    assert steady["new_debt"] == pytest.approx(steady["debt"])


@pytest.mark.parametrize(
    "changes", [{}, {"theta": 0}, {"theta_firm_macro": 0, "theta_lender_micro": 2}], ids=str
)
def test_aggregates_and_edge_masses_agree_with_a_dense_distribution(solved, changes):
    solution = solved(SMALL.replace(**changes))
    plain = PlainModel(solution.parameters)
    policy = plain.flat(solution.policy)
    mu, outcomes = plain.ergodic(policy), plain.outcomes(policy, plain.flat(solution.price))
    expected = {name: (mu * values).sum() for name, values in outcomes.items()}
    assert steady_state(solution.economy) == pytest.approx(expected, rel=1e-7, abs=1e-10)

    found = solution.diagnostics
    assert (found.top_capital_mass, found.top_debt_mass, found.bottom_capital_mass) == (
        pytest.approx((mu[:, -1].sum(), mu[:, :, -1].sum(), mu[:, 1].sum()), abs=1e-9)
    )


def test_only_rational_firms_forecast_profit_correctly_on_average(solved):
    rational = steady_state(solved(made_rational(SMALL, *FIRM_BELIEFS)).economy)
    diagnostic = steady_state(solved(SMALL).economy)
    assert rational["forecast"] == pytest.approx(rational["profit"])
    assert diagnostic["forecast"] != pytest.approx(diagnostic["profit"], rel=0.01)
