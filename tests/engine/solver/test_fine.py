"""The fine grid, against the node-by-node solver on many nodes, and against its own equations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from benchmarks.smoothness import LIMIT, roughness
from cache.solutions import SOLUTIONS
from engine import InvalidInput, Parameters, solve
from engine.analysis.firms.panel import draw, simulate
from engine.analysis.true_value import worth
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.girf import GirfOptions, impulse_response
from engine.experiments.nonlinearity import investment_curve
from engine.experiments.steady import steady_state
from engine.model import parameters
from engine.model.holders import made_rational, solution_key
from engine.model.parameters import LENDER_BELIEFS, PAPER_GRID_SIZES
from engine.solver.kernels.runtime import one_thread
from tests.engine.cases import study_of

FINE = Parameters(grid="fine", n_a=3)
RATIONAL = FINE.replace(theta=0)

TOLERANCES = {  # absolute and relative; the larger counts
    "output": (0, 0.02),
    "investment": (0, 0.025),
    "capital": (0, 0.025),
    "debt": (0, 0.025),
    "default": (0.0005, 0.2),
    "rollover_spread": (0.002, 0.12),
    "impact_output": (0.05, 0),
    "impact_new_debt": (0.25, 0),
    "impact_investment": (0.25, 0.07),
    "impact_rollover_spread_pp": (0.07, 0.25),
    "after_slump": (0.5, 0.15),
    "after_boom": (0.6, 0.1),
}
SLACK = 1.25  # a plain solve that is quick enough for a test has errors of its own


def measured(solution):
    economy, sigma = solution.economy, solution.parameters.sigma_a
    impact = impulse_response(economy, GirfOptions(years=2), sigma)
    ends = investment_curve(economy, sigma, "change", (-1.5, 1.5))
    found = steady_state(economy) | {f"impact_{name}": gaps[0] for name, gaps in impact.items()}
    return found | dict(zip(("after_slump", "after_boom"), ends, strict=True))


def misses(ours, theirs):
    return {
        name: (ours[name], theirs[name])
        for name, (absolute, relative) in TOLERANCES.items()
        if ours[name] != pytest.approx(theirs[name], abs=SLACK * absolute, rel=SLACK * relative)
    }


@pytest.mark.parametrize(
    ("theta", "nodes"), [(1.069, (13, 60, 60)), (0, (15, 100, 110))], ids=["diagnostic", "rational"]
)
def test_it_agrees_with_a_plain_solve_on_many_nodes_and_the_papers_grid_does_not(
    solved, monkeypatch, theta, nodes
):
    monkeypatch.setattr(parameters, "MAX_STATES", 10**8)
    economy = Parameters(theta=theta)
    many = measured(solve(economy.replace(**dict(zip(PAPER_GRID_SIZES, nodes, strict=True)))))
    assert misses(measured(solved(economy.replace(grid="fine"))), many) == {}
    assert misses(measured(solved(economy)), many)


def test_a_slider_moves_it_steadily_and_the_papers_grid_in_jumps():
    def along(base):
        economies = (solve(base.replace(eta_k=x)).economy for x in np.linspace(3, 3.5, 5))
        return [investment_curve(e, base.sigma_a, "change", [1.5])[0] for e in economies]

    fine, paper = along(Parameters(grid="fine")), along(Parameters())
    assert (np.diff(fine) > 0).all()
    assert roughness(fine) < LIMIT < roughness(paper)


def test_rational_lenders_break_even_and_rational_firms_know_their_worth(solved):
    assert worth(solved(made_rational(FINE, *LENDER_BELIEFS))).credit == pytest.approx(0, abs=1e-3)
    rational = worth(solved(RATIONAL))
    assert rational.equity == pytest.approx(rational.perceived, rel=0.01)


def test_in_the_long_run_firms_choose_the_capital_and_debt_that_they_have(solved):
    means = steady_state(solved(FINE).economy)
    assert means["investment"] == pytest.approx(FINE.delta * means["capital"], rel=1e-5)
    assert means["new_debt"] == pytest.approx(means["debt"], rel=1e-5)


def test_pull_is_the_transpose_of_push(solved):
    economy = solved(FINE).economy
    distribution, table = np.random.default_rng(0).random((2, *economy.ergodic.shape))
    pushed, pulled = economy.push(distribution, economy.truth), economy.pull(table, economy.truth)
    assert np.sum(pushed * table) == pytest.approx(np.sum(distribution * pulled))


def test_simulated_firms_follow_the_distribution(solved):
    panel = simulate(solved(FINE.replace(theta=1.4)).economy, draw(3000, 100, 0))
    for name, tolerance in (("capital", 0.01), ("investment", 0.02), ("default", 0.06)):
        assert panel[name].mean() == pytest.approx(panel.aggregates(name).mean(), rel=tolerance)


def test_one_state_is_a_slice_of_the_public_arrays(solved):
    solution, state = solved(FINE), (0, 1, 7, 4)
    chosen = solution.decisions(*state)
    assert_allclose(chosen.value, solution.value[state], atol=1e-5)
    assert_allclose(chosen.price, solution.price[state], atol=1e-5)
    assert_array_equal(chosen.default, solution.default[state])
    assert (np.diff(chosen.value[:, 1:], axis=1) < 1e-5).all()
    assert (chosen.next_capital > 0).tolist() == (~chosen.default).tolist()
    assert not chosen.default[:, 0].any()


def test_neither_threads_nor_the_cache_change_a_bit(solved):
    with one_thread():
        alone = solve(FINE)
    restored = SOLUTIONS.load(SOLUTIONS.dump(solved(FINE)))
    assert measured(alone) == measured(solved(FINE)) == measured(restored)


def test_it_places_its_own_nodes_but_for_macro_tfp():
    assert solution_key(FINE.replace(n_z=15, n_k=120, n_b=120)) == solution_key(FINE)
    assert solution_key(FINE.replace(n_a=5)) != solution_key(FINE)
    with pytest.raises(InvalidInput, match="at most 9"):
        FINE.replace(n_a=11)


def test_convergence_and_accuracy_are_told_apart(solved):
    economies = (RATIONAL, RATIONAL.replace(grid="paper"), RATIONAL.replace(wage=0.25))
    found = [solved(economy).diagnostics for economy in economies]
    assert [one.convergence for one in found] == ["converged"] * 3
    assert [one.accuracy for one in found] == ["fine", "coarse", "limited"]


@pytest.mark.parametrize("name", [name for name, e in EXPERIMENTS.items() if not e.companion])
def test_every_experiment_runs_on_it(solved, name):
    settings = {"grid": "fine", "n_a": 3, "theta_firm_micro": 0, "theta_lender_micro": 0}
    if "reading" in EXPERIMENTS[name].setting_names:
        settings["reading"] = "change"
    found = EXPERIMENTS[name].report(study_of(solved, **settings))
    assert found["result"]
    assert found["diagnostics"].get("grid") == (None if name == "beliefs" else "fine")
