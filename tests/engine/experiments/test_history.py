"""The US series, and the filter over all of their years."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from engine import Parameters
from engine.analysis.paths import aggregates_along, starting_point
from engine.analysis.short_memory import ShortMemory
from engine.analysis.steering import between_nodes
from engine.data.us import annual, monthly_spread
from engine.experiments.crisis_matching import inference
from engine.experiments.crisis_targets import Targets
from engine.solver.motion import Year
from tests.engine.cases import printed, study_of

GRID = {"grid": "paper", "n_k": 16, "n_b": 16}
ECONOMY = Parameters(**GRID)
SPREAD = "rollover_spread"


@pytest.fixture(scope="module")
def result(solved):
    return printed("history", study_of(solved, **GRID))


def objective(path, economy, spreads):
    model = 100 * np.array([year[SPREAD] for year in aggregates_along(economy, "normal", [*path])])
    shocks = path - ECONOMY.rho_a * np.append(0, path[:-1])
    misses = np.diff(model) - np.diff(spreads)
    return np.sum((misses / 0.25) ** 2 + (shocks / ECONOMY.sigma_a) ** 2)


def test_each_years_spread_is_the_mean_of_its_months():
    us = annual()
    assert us.years == range(1973, 2025)
    assert_allclose(monthly_spread(1973, 2024)[1].reshape(-1, 12).mean(1), us.spread, atol=1e-3)


def test_the_stand_in_is_exact_while_it_remembers_the_start(solved):
    economy, path = solved(ECONOMY).economy, [0.011, -0.02]
    memory = ShortMemory(economy)
    year = memory.like(starting_point(economy, "downturn"))
    for weights in between_nodes(economy.model.macro.nodes, np.array(path)):
        year = Year(memory.push(*year), np.tile(weights, (weights.size, 1)))
    exact = aggregates_along(economy, "downturn", path)[-1][SPREAD]
    assert memory.aggregate(SPREAD, year) == pytest.approx(exact, rel=1e-6)

    table, firms = np.random.default_rng(0).random((2, *year.distribution.shape))
    ahead = np.sum(table * memory.push(firms, economy.truth))
    assert np.sum(memory.pull(table, economy.truth) * firms) == pytest.approx(ahead)


def test_no_change_to_one_year_makes_the_path_much_likelier(solved, result):
    economy, path = solved(ECONOMY).economy, np.array(result["log_a"][1:])
    ours, edge = objective(path, economy, annual().spread), economy.model.macro.nodes[-1]
    for unit in np.eye(path.size)[::3]:
        for step in (-0.002, 0.002):
            moved = np.clip(path + step * unit, -edge, edge)
            assert objective(moved, economy, annual().spread) > ours - 0.02


def test_the_quick_search_does_as_well_as_the_thorough_one(solved):
    economy, spreads = solved(ECONOMY).economy, annual().spread[28:39]
    targets = Targets(spreads=spreads, start="normal", spread_noise=0.25)
    search = inference(economy, targets, SPREAD)
    quick, thorough = (
        objective(path, economy, spreads)
        for path in (search.likeliest_of_many(), search.likeliest())
    )
    assert quick < 1.02 * thorough


def test_the_correlations_are_those_of_the_printed_series(result):
    us = pd.DataFrame(vars(result["data"]))
    assert us.investment_growth[result["year"].index(2009)] == -15.707
    for name in ("current", "rational"):
        model, found = pd.DataFrame(vars(result[name])), result["correlations"][name]
        growth = model.investment_growth
        assert found.gdp_growth == pytest.approx(model.gdp_growth.corr(us.gdp_growth))
        expected = {k: growth.corr(us.investment_growth.shift(-k)) for k in range(-2, 3)}
        assert found.investment_by_lead == pytest.approx(expected)
        assert [found.investment_growth, found.next_investment_growth] == pytest.approx(
            [expected[0], expected[1]]
        )
    assert result["correlations"]["current"].spread_change > 0.8
    assert np.isnan(result["correlations"]["rational"].spread_change)
