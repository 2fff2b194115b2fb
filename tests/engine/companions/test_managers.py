"""Barrero's economy, against QuantEcon's solver and the appendix's tables."""

import numpy as np
import pytest
import quantecon
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, sparse, stats

from engine import InvalidInput, run
from engine.companions.managers.firms import Grids, hire
from engine.companions.managers.gains import gains
from engine.companions.managers.labour_market import Aggregates, baseline, beliefs_of, welfare_gain
from engine.companions.managers.parameters import ManagersParameters
from engine.companions.managers.published import TABLE_C3, TABLE_C5
from engine.solver.kernels.threads import one_thread


@pytest.fixture(scope="module")
def result():
    return run("managers")["result"]


def chain(log_z, mu, rho, sigma):
    below = stats.norm.cdf((log_z[1:] + log_z[:-1]) / 2, mu + rho * log_z[:, None], sigma)
    return np.diff(below, prepend=0, append=1)


def programme(p, grids, wage, transitions):
    """Every (z, n, n′), straight from the equations."""
    z, n, n_next = np.ix_(np.exp(grids.log_z), grids.n, grids.n)
    hiring = (n_next - (1 - p.quits) * n) / n
    reward = z * n**p.alpha - wage * n - p.adjustment * n * hiring**2
    states, actions = np.divmod(np.arange(reward.size), p.nodes)
    moves = sparse.kron(transitions, sparse.eye(p.nodes)).tocsr()
    moves = moves[states // p.nodes * p.nodes + actions]
    return quantecon.markov.DiscreteDP(reward.ravel(), moves, p.beta, states, actions)


@pytest.mark.parametrize(
    "changes",
    [{}, {"rho": 0.6, "adjustment": 20}, {"adjustment": 5, "mu_belief": 0.01, "nodes": 63}],
)
def test_hiring_values_and_the_distribution_are_quantecons(changes):
    p = ManagersParameters(**{"nodes": 64, "adjustment": 15} | changes)
    grids = Grids(p)
    firms = hire(grids, beliefs_of(p), wage=0.9)
    believed = programme(p, grids, 0.9, chain(grids.log_z, *beliefs_of(p))).solve()
    assert_array_equal(firms.policy.ravel(), believed.sigma)
    assert_allclose(firms.perceived_value.ravel(), believed.v, rtol=0, atol=1e-6)
    true = programme(p, grids, 0.9, chain(grids.log_z, 0, p.rho, p.sigma))
    assert_allclose(firms.true_value.ravel(), true.evaluate_policy(believed.sigma), atol=1e-6)
    (stationary,) = true.controlled_mc(believed.sigma).stationary_distributions
    assert_allclose(firms.distribution.ravel(), stationary, atol=1e-6)
    assert firms.is_unique


def test_the_headline_gains_are_near_table_c3(result):
    assert result["value_gain"] == pytest.approx(2.13, abs=0.1)
    assert result["welfare_gain"] == pytest.approx(0.50, abs=0.03)
    assert result["equilibrium"]["labour"] == pytest.approx(1 / 3, abs=0.002)


@pytest.mark.parametrize("name", [name for name in TABLE_C3 if name != "high_cost"])
def test_the_robustness_columns_are_near_table_c3(result, name):
    ours = result["at_default_parameters"]["robustness"][name]
    assert list(ours["value"].values()) == pytest.approx(TABLE_C3[name].value, abs=0.17)
    assert list(ours["welfare"].values()) == pytest.approx(TABLE_C3[name].welfare, abs=0.03)


def test_the_high_cost_column_matches_only_with_its_panels_swapped(result):
    ours, column = result["at_default_parameters"]["robustness"]["high_cost"], TABLE_C3["high_cost"]
    assert list(ours["value"].values()) == pytest.approx(column.welfare, abs=0.02)
    assert list(ours["welfare"].values()) == pytest.approx(column.value, abs=0.35)
    assert "not unique" in ours["problems"][0]


def test_a_fixed_wage_is_near_table_c5(result):
    ours = result["changes"]["fixed_wage"]
    assert {name: ours[name] for name in TABLE_C5} == pytest.approx(TABLE_C5, rel=0.06)


def test_finer_grids_lower_the_gains(result):
    grids = result["at_default_parameters"]["grids"]
    found = [grids[nodes][kind]["all"] for nodes in ("200", "400") for kind in ("value", "welfare")]
    assert found == pytest.approx([1.65, 0.40, 1.60, 0.39], abs=0.01)  # an independent solver's


@pytest.mark.parametrize("gamma", [0.5, 1, 2])
def test_the_welfare_formula_solves_the_households_indifference(gamma):
    p, before, after = (
        ManagersParameters(gamma=gamma),
        Aggregates(0.7, 0.33, 0.1),
        Aggregates(0.75, 0.35, 0.09),
    )
    c, c_after = (x.wage * x.labour + 0.95 * x.profit for x in (before, after))
    chi = before.wage / (c**gamma * before.labour**p.eta)

    def utility(c, n):
        return (np.log(c) if gamma == 1 else c ** (1 - gamma) / (1 - gamma)) - chi * n**3 / 3

    gain = optimize.brentq(lambda x: utility(c * (1 + x), 0.33) - utility(c_after, 0.35), -0.5, 1)
    assert welfare_gain(p, before, after) == pytest.approx(100 * gain)


def test_each_counterfactual_clears_the_market_whatever_the_threads():
    p = ManagersParameters()
    biased = baseline(p)
    found, chi = gains(biased), np.exp(Aggregates.of(biased).log_chi(p))
    with one_thread():
        assert [g.welfare for g in gains(biased).values()] == [g.welfare for g in found.values()]
    for gain in found.values():
        x = gain.aggregates
        assert x.wage == pytest.approx(chi * x.consumption(p) ** p.gamma * x.labour**p.eta)
        assert (x.wage, x.labour) == pytest.approx(
            (gain.at_new_wage.wage, gain.at_new_wage.labour), rel=0.005
        )
    assert (found["all"].at_old_wage.true_value > biased.true_value - 1e-6).all()


def test_with_no_bias_there_is_nothing_to_gain():
    beliefs = {
        "managers_mu_belief": 0,
        "managers_rho_belief": 0.856,
        "managers_sigma_belief": 0.114,
    }
    found = run("managers", **beliefs)["result"]
    assert (found["value_gain"], found["welfare_gain"]) == (0, 0)


def test_hiring_that_costs_more_than_it_yields_is_refused():
    with pytest.raises(InvalidInput, match="No wage clears the labour market"):
        run("managers", managers_adjustment=100, managers_quits=0.12, managers_alpha=0.5)


def test_larger_stakes_give_table_c5s_other_rows(result):
    ours = list(result["fixed_wage_welfare_by_stake"].values())
    assert ours == pytest.approx([-6.81, -7.89], rel=0.06)


def test_taxes_and_biases_make_each_other_dearer_as_the_appendix_says(result):
    gains = np.array([[*row.values()] for row in result["welfare_gain_by_taxes"].values()])
    assert gains[0, 0] == result["welfare_gain"]
    assert min(np.diff(gains, axis=0).min(), np.diff(gains, axis=1).min()) > 0
    costs = result["at_default_parameters"]["cost_of_income_tax"]
    assert costs["biased"]["0.3"] > costs["rational"]["0.3"] > costs["rational"]["0.15"] > 0
