import itertools
import json

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

from engine import Parameters
from engine.analysis import labour_market
from engine.analysis.history import SEED, macro_path
from engine.analysis.labour_market import TOLERANCE, Market, search
from engine.analysis.wage_rule import LAGS, wage_growth, wage_history
from engine.base.errors import InvalidInput
from engine.experiments import market_wages
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.nonlinearity import investment_curve
from engine.experiments.study import Study
from engine.model.primitives import Model
from engine.solver.methods import solve_model
from tests.engine.cases import printed

SMALL = {"grid": "paper", "n_k": 12, "n_b": 12, "n_z": 3}
EXPERIMENT = EXPERIMENTS["equilibrium"]


def settle(fixed, frisch):
    guesses = search(fixed, frisch, lambda model, number: solve_model(model))
    return min(guesses, key=lambda guess: guess[1].gap)


@pytest.fixture(scope="module")
def settled(solved):
    """ν is not ½, where ν and 1 − ν could be swapped unnoticed."""
    return settle(solved(Parameters(grid="paper", n_k=20, n_b=12, nu=0.52, wage=0.55)), frisch=0.7)


@pytest.fixture(scope="module")
def paper():
    return EXPERIMENT.report(Study({"grid": "paper"}))


def hours(solution, firms, a_prev, a, wage):
    """Labour demand from each firm's first-order condition, for `firms[z₋₁, k, b]`."""
    model, p = solution.model, solution.parameters
    mass = firms[:, None] * model.micro.truth[:, :, None, None]
    tfp = np.exp(model.macro.nodes[a] + model.micro.nodes)[:, None, None]
    each = (p.nu * tfp * model.k[:, None] ** p.alpha / wage) ** (1 / (1 - p.nu))
    return np.sum(mass * each * ~solution.default[a_prev, a])


def firms_after(solution, a_prev):
    firms = np.zeros(solution.model.full_shape[3:])
    firms[solution.economy.points] = solution.economy.ergodic[a_prev]
    return firms / firms.sum()


def test_supply_meets_demand_in_every_state(settled):
    solution, market = settled
    assert solution.economy.long_run_mean(solution.economy.outcomes["default"]) > 1e-4
    excess = np.empty((5, 5))
    for (a_prev, a), wage in np.ndenumerate(solution.model.wage):
        demand = hours(solution, firms_after(solution, a_prev), a_prev, a, wage)
        excess[a_prev, a] = np.log(demand / (wage / market.omega) ** 0.7)
    assert excess == pytest.approx(market.miss * market.elasticity, abs=1e-10)
    assert np.sqrt(np.sum(market.probability * excess**2)) < 1e-3


def test_each_simulated_wage_is_the_root_of_excess_demand(settled):
    solution, market = settled
    history = wage_history(market, years=40)
    assert len(set(history.path)) > 1
    firms, wages = firms_after(solution, 2), []
    for a_prev, a in itertools.pairwise(macro_path(solution.economy, 40, SEED)):

        def excess(wage, firms=firms, a_prev=a_prev, a=a):
            return hours(solution, firms, a_prev, a, wage) - (wage / market.omega) ** 0.7

        wages.append(brentq(excess, 0.1, 2))
        mass = firms[:, None] * solution.model.micro.truth[:, :, None, None]
        firms = np.zeros_like(firms)
        z = np.arange(5)[:, None, None]
        np.add.at(firms.reshape(5, -1), (z, solution.policy[a_prev, a]), mass)
    assert history.clearing == pytest.approx(wages[-40:], abs=1e-7)
    assert list(history.rule) == list(market.rule[history.path[-41:-1], history.path[-40:]])


def test_the_mean_wage_is_the_parameter(settled):
    solution, market = settled
    macro = solution.model.macro
    assert macro.stationary @ (macro.truth * solution.model.wage).sum(1) == pytest.approx(0.55)
    assert wage_history(market, 100_000).clearing.mean() == pytest.approx(0.55, rel=1e-3)


def test_r_squared_is_that_of_a_regression_on_dummies(settled):
    history = wage_history(settled[1], 600)
    y, path = np.log(history.clearing), pd.Series(history.path).astype(str)
    names = path
    for lags in LAGS:
        dummies = pd.get_dummies(names[-600:]).to_numpy(float)
        residual = y - dummies @ np.linalg.lstsq(dummies, y)[0]
        assert history.r_squared(lags) == pytest.approx(1 - residual.var() / y.var())
        names = names + path.shift(lags + 1)


def test_the_wage_growth_that_follows_is_that_of_a_simulation(settled):
    history, growth = wage_history(settled[1], 100_000), wage_growth(settled[1])
    move, following = np.diff(history.path)[-100_000:-1], 100 * np.diff(np.log(history.rule))
    assert growth.actual == pytest.approx(
        [following[move == n].mean() for n in (-1, 0, 1)], abs=0.03
    )


def test_elastic_supply_gives_back_the_fixed_wage_model(solved):
    fixed = solved(Parameters(**SMALL))
    elasticities = (0.5, 5, 50, 2000)
    solutions = [settle(fixed, frisch)[0] for frisch in elasticities]
    assert all(solution is not fixed for solution in solutions[:-1])
    for distances in (
        [np.abs(s.model.wage - 0.5).max() for s in solutions],
        [np.abs(s.value - fixed.value).mean() for s in solutions],
    ):
        assert (np.diff(distances) < 0).all()
        assert distances[2] < distances[0] / 10

    # The search accepts the fixed wage at the last elasticity, so solve at its clearing wages.
    market = Market(fixed.economy, elasticities[-1])
    limit = solve_model(Model.build(fixed.parameters, market.clearing_wage(market.demand)))
    curves = [investment_curve(s.economy, 0.007, "level") for s in (fixed, limit, solutions[0])]
    assert curves[1] == pytest.approx(curves[0], abs=0.02)
    assert curves[2] != pytest.approx(curves[0], abs=0.5)


def test_the_papers_claims(paper):
    current, rational = (paper["result"][name] for name in ("current", "rational"))
    assert current["converged"] and rational["converged"]
    assert all("follow good news" in warning for warning in paper["diagnostics"]["warnings"])
    assert current["r_squared"][1] > 0.98
    market, fixed = (current[key]["innovation"] for key in ("response", "fixed_wage_response"))
    assert all(f < m < 0 for f, m in zip(fixed, market, strict=True))
    assert market[5] < 1.3 * market[3]
    assert current["wage_growth"]["expected"][-1] > 2 * rational["wage_growth"]["expected"][-1] > 0
    assert rational["wage_growth"]["expected"] == pytest.approx(rational["wage_growth"]["actual"])


def test_a_rule_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(labour_market, "MAX_ROUNDS", 1)
    report = EXPERIMENT.report(Study(SMALL))
    current = report["result"]["current"]
    assert not current["converged"]
    assert current["residual"]["gap"] > 100 * TOLERANCE
    said = f"misses the clearing wage by {current['residual']['gap']:.3f}%"
    assert any(said in warning for warning in report["diagnostics"]["warnings"])


def test_a_response_that_hangs_on_the_grid_says_so(monkeypatch):
    monkeypatch.setattr(market_wages, "SHAKY", 0.1)
    report = EXPERIMENT.report(Study({"grid": "paper", "theta": 0}))
    said = f"by up to {report['result']['current']['jitter']:.2f} points"
    assert any(said in warning for warning in report["diagnostics"]["warnings"])


def test_the_final_solution_brings_its_own_warnings():
    warnings = EXPERIMENT.report(Study(SMALL | {"wage": 0.25}))["diagnostics"]["warnings"]
    assert any("market wages: the result is limited by the grid" in warning for warning in warnings)


def test_the_result_does_not_depend_on_what_came_before():
    first = json.dumps(EXPERIMENT.report(Study(SMALL)), allow_nan=False)
    other = json.dumps(EXPERIMENT.report(Study(SMALL | {"frisch": 2})))
    assert json.dumps(EXPERIMENT.report(Study(SMALL))) == first != other


def test_the_search_stops_when_progress_raises():
    tasks = []

    def report(task, share):
        tasks.append(task)
        if "wage round 2" in task:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        printed("equilibrium", Study(SMALL, report=report))
    assert "wage round 1" in tasks[-2]


@pytest.mark.parametrize("frisch", [0, -1, "nan", 1e9])
def test_a_bad_elasticity_is_refused(frisch):
    with pytest.raises(InvalidInput, match="labour to the wage"):
        EXPERIMENT.report(Study({"frisch": frisch}))


def test_a_market_without_demand_is_refused(settled):
    with pytest.raises(InvalidInput, match="no firm produces"):
        settled[1].clearing_wage(np.zeros(3))
