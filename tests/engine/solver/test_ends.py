"""The ends and the steps of the fine grid follow the economy, or else the result says so."""

import numpy as np
import pytest

from benchmarks.survey import SAMPLES, draws
from engine import InvalidInput, Parameters, run, solve
from engine.base import caveats
from engine.experiments.steady import steady_state, surplus
from engine.model.equations import Equations
from tests.engine.solver.test_restarts import kinds

RATIONAL = Parameters(theta=0, n_a=3)


def limits(solution):
    """What limits the result, apart from the few macro nodes that make these tests quick."""
    return [k for k in kinds(solution) if k.mark == "grid_limited" and k != caveats.COARSE_MACRO]


@pytest.mark.parametrize("size", [1 / 4, 3.5])
def test_an_economy_that_differs_only_in_scale_has_the_same_solution(size):
    """Capital goes with the wage to the power −2, if the two fixed costs go with it."""
    p = RATIONAL.replace(theta=1)
    scaled = p.replace(wage=p.wage / size**0.5, phi=p.phi * size, eta_f=p.eta_f * size)
    usual, ours = (steady_state(solve(one).economy) for one in (p, scaled))
    for name in ("capital", "debt", "output"):
        assert ours[name] == pytest.approx(size * usual[name], rel=3e-3)
    assert ours["default"] == pytest.approx(usual["default"], rel=0.05)


@pytest.mark.parametrize(
    "changes",
    [
        {"rho_z": 0.92, "sigma_z": 0.2},
        {"theta": 2, "eta_k": 0, "gamma": 1},
        {"alpha": 0.4, "wage": 0.25},
        {"eta_k": 10, "delta": 0.25, "phi": 0.01},
        {"theta": 0.6, "tau": 0, "eta_f": 0.2, "eta_d": 0.5},
    ],
    ids=str,
)
def test_firms_of_any_size_find_room_and_loans(changes):
    solution = solve(RATIONAL.replace(**changes))
    assert limits(solution) == []
    assert solution.diagnostics.top_capital_mass < 0.02


def test_few_settings_across_all_the_sliders_are_limited_by_the_grid():
    settings = draws(SAMPLES["Every parameter"], 10, seed=3)
    assert sum(bool(limits(solve(p.replace(n_a=3)))) for p in settings) <= 1


def test_the_top_moves_out_without_a_jump():
    solutions = [solve(RATIONAL.replace(rho_z=0.9, sigma_z=x)) for x in np.linspace(0.08, 0.14, 13)]
    tops = np.log([solution.grids.k[-1] for solution in solutions])
    assert tops[0] == pytest.approx(np.log(7.5))
    assert tops[-1] > tops[0] + 0.3
    assert ((np.diff(tops) >= 0) & (np.diff(tops) < 0.15)).all()


def test_a_tight_cap_shuts_no_firm_out_unless_loans_have_a_least_size():
    def leverage(**changes):
        means = steady_state(solve(RATIONAL.replace(leverage_cap=0.3, **changes)).economy)
        return means["debt"] / means["capital"]

    assert leverage() == pytest.approx(0.3, abs=0.002)
    assert leverage(smallest_loan=0.75) < 0.25


@pytest.mark.parametrize(
    ("changes", "nodes"),
    [({}, 9), ({"rho_a": 0.98}, 13), ({"rho_a": 0.8}, 5), ({"width_a": 1.6}, 11)],
    ids=str,
)
def test_unset_macro_nodes_are_about_one_shock_apart(changes, nodes):
    s = solve(RATIONAL.replace(n_a=None, **changes))
    p, log_a = s.parameters, s.grids.log_a
    assert log_a.size == nodes
    assert log_a[-1] == pytest.approx(p.width_a * p.sigma_a / np.sqrt(1 - p.rho_a**2))
    assert np.diff(log_a) / p.sigma_a == pytest.approx(1, abs=0.1)
    assert s.diagnostics.warnings == []


@pytest.mark.parametrize("changes", [{"n_a": 5}, {"n_a": None, "rho_a": 0.98, "width_a": 2}])
def test_wider_macro_steps_bring_a_warning_that_names_the_sliders(changes):
    found = solve(RATIONAL.replace(**changes)).diagnostics
    (warning,) = found.warnings
    assert found.accuracy == "limited"
    assert all(f"({name})" in warning for name in ("n_a", "rho_a", "width_a"))


@pytest.mark.parametrize(
    ("changes", "named"),
    [({"theta": 1, "sigma_z": 0.4, "rho_z": 0.95}, "(sigma_z)"), ({"phi": 0.5}, "(phi)")],
    ids=str,
)
def test_firms_that_use_up_more_than_they_produce_are_reported(changes, named):
    solution = solve(RATIONAL.replace(**changes))
    assert solution.diagnostics.loss == -surplus(solution.economy) > 0
    assert any("use up more" in one and named in one for one in solution.diagnostics.warnings)


def test_returns_that_hardly_diminish_are_refused_by_the_sliders_names():
    with pytest.raises(InvalidInput, match=r"add up to 0\.99") as refusal:
        solve(Parameters(alpha=0.4, nu=0.59))
    assert refusal.value.names == ("alpha", "nu")


def test_a_loan_that_raises_nothing_has_no_issue_spread():
    assert 0 < run("steady", gamma=0, grid="paper")["result"]["issue_spread"] < 0.01


def test_an_absurd_issue_spread_is_flagged_whichever_spread_is_chosen():
    found = run(
        "steady", n_a=3, theta=0, eta_k=0, delta=0.25, r=0.1, wage=1, smallest_loan=0.01, gamma=0.01
    )
    assert found["result"]["issue_spread"] > 1
    assert any("(gamma)" in warning for warning in found["diagnostics"]["warnings"])


def test_the_plain_equations_refuse_a_fine_grid_before_they_fill_the_memory():
    s = solve(RATIONAL)
    with pytest.raises(InvalidInput, match="grid=paper"):
        Equations.of(s.model).payout(s.price.reshape(-1, *s.price.shape[4:]))
