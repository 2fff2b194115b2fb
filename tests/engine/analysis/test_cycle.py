"""The simulated history and its statistics."""

import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings

from engine import InvalidInput, Parameters
from engine.analysis.comovement import around_booms, hp_cycle
from engine.analysis.history import BURN_IN, History, macro_path, simulate
from engine.analysis.predictability import (
    SURPRISES,
    credit_regressions,
    newey_west,
    predictable_share,
    spread_regressions,
)
from engine.experiments import cycle
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.study import Study
from tests.engine.cases import SMALL, SMALL_GRIDS, printed, small_economies, study_of
from tests.engine.plain import PlainModel

CYCLE = EXPERIMENTS["cycle"]


def made_up(years, **series):
    flat = ("log_a", "output", "debt", "investment", "spread", *SURPRISES)
    return History(**dict.fromkeys(flat, np.ones(years)) | series, expected={})


@pytest.mark.parametrize(
    ("preset", "table_8"),
    [("nber2021", (0.897, 0.484, 0.690)), ("nber2021-rational", (0.837, 0.821, 0.535))],
)
def test_the_real_correlations_are_those_of_table_8(solved, preset, table_8):
    result = CYCLE.report(study_of(solved, preset=preset))["result"]
    found = result["correlation"]
    ours = (found["output"]["debt"], found["output"]["investment"], found["debt"]["investment"])
    assert ours == pytest.approx(table_8, abs=0.08)
    assert list(found) == list(result["sd"]) == ["output", "debt", "investment", "spread"]
    assert result["sd"]["output"] == pytest.approx(0.014, abs=0.001)


def test_the_history_is_that_of_every_state_followed_directly(solved):
    """The whole state space, with outcomes from the plain model and no table of points."""
    solution, p, years = solved(SMALL), SMALL, 40
    plain, sheets = PlainModel(p), p.n_k * p.n_b
    flat = plain.outcomes(plain.flat(solution.policy), plain.flat(solution.price))
    outcomes = {name: np.reshape(x, solution.policy.shape) for name, x in flat.items()}
    micro, z = solution.model.micro.truth, np.indices(solution.policy.shape[2:])[1]
    recovery = p.gamma * (1 - p.tau) * (1 - p.delta) * solution.model.k[:, None]
    owed = solution.model.b

    firms, rows = np.zeros((p.n_z, p.n_k, p.n_b)), []
    firms[solution.economy.points] = solution.economy.ergodic.sum(axis=0)
    path = macro_path(solution.economy, years, seed=3)
    for pair in pairwise(path):
        mass, choice = firms[:, None] * micro[:, :, None, None], solution.policy[pair]
        price = np.take_along_axis(
            solution.price[pair].reshape(p.n_z, p.n_z, -1), choice.reshape(p.n_z, p.n_z, -1), 2
        )
        year = {name: x[pair] for name, x in outcomes.items()}
        year["lent"] = price.reshape(choice.shape) * year["new_debt"]
        year["paid"] = np.where(choice == 0, np.minimum(owed, recovery), owed)
        rows.append({name: (mass * x).sum() for name, x in year.items()})
        firms = np.bincount((z * sheets + choice).ravel(), mass.ravel(), firms.size)
        firms = firms.reshape(p.n_z, p.n_k, p.n_b)
    now, before = (
        {name: np.array([row[name] for row in part]) for name in rows[0]}
        for part in (rows[BURN_IN:], rows[BURN_IN - 1 : -1])
    )

    history = simulate(solution.economy, years, seed=3)
    expected = {
        "log_a": plain.log_a[path[BURN_IN + 1 :]],
        "output": now["output"],
        "debt": now["new_debt"],
        "investment": now["investment"],
        "spread": now["rollover_spread"],
        "bond_return": now["paid"] / before["lent"] - 1 - p.r,
        "forecast_error": (now["profit"] - before["forecast"]) / before["output"],
    }
    for name, series in history.series.items():
        assert series.std() > 0
        assert series == pytest.approx(expected[name], abs=1e-11), name


def test_macro_tfp_follows_the_true_process(solved):
    economy = solved(SMALL.replace(n_a=5)).economy
    path, counts = macro_path(economy, 200_000, seed=1), np.zeros((5, 5))
    np.add.at(counts, (path[:-1], path[1:]), 1)
    assert counts / counts.sum(axis=1, keepdims=True) == pytest.approx(economy.truth, abs=0.01)


def test_both_models_get_the_draws_of_the_seed(solved):
    def result(**options):
        return CYCLE.report(study_of(solved, **SMALL_GRIDS, **options))["result"]

    first = result(history_years=100, benchmark="estimated")
    assert first["history"]["log_a"] == first["rational"]["history"]["log_a"]
    assert first["history"]["output"] != first["rational"]["history"]["output"]
    assert result(history_years=200)["history"] == first["history"]
    assert result(history_years=100, history_seed=1)["history"] != first["history"]
    assert result(history_years=50, history_shown=80)["history"]["year"] == list(range(1, 51))


@pytest.mark.parametrize("name", SURPRISES)
def test_surprises_are_predictable_at_the_estimate(solved, name):
    history = simulate(solved(Parameters.preset("nber2021").replace(grid="paper")).economy)
    slope = credit_regressions(history)[name]
    assert slope.coefficient < -5 * slope.standard_error < 0
    assert predictable_share(history, name) > 0.1
    # The true expectation is one: what happens moves one for one with it.
    calibration = newey_west(history.series[name], history.expected[name])
    assert calibration.coefficient == pytest.approx(1, abs=3 * calibration.standard_error)
    assert calibration.standard_error < 0.1


@pytest.mark.parametrize("name", SURPRISES)
@pytest.mark.parametrize("preset", ["nber2021", "nber2021-rational", "aer2026"])
def test_surprises_are_unpredictable_at_theta_zero(solved, preset, name):
    history = simulate(solved(Parameters.preset(preset).replace(grid="paper", theta=0)).economy)
    assert history.expected[name] == pytest.approx(0, abs=1e-9)
    assert predictable_share(history, name) == 0
    for slope in (credit_regressions(history)[name], spread_regressions(history)[name]):
        assert abs(slope.coefficient) <= 3 * slope.standard_error
        # There, defaults are too rare for the return to vary at all.
        assert slope.standard_error > 0 or (preset, name) == ("nber2021", "bond_return")


def test_rational_lenders_make_only_returns_unpredictable(solved):
    parameters = SMALL.replace(theta_lender_macro=0, theta_lender_micro=0)
    history = simulate(solved(parameters).economy)
    assert predictable_share(history, "bond_return") == 0
    assert predictable_share(history, "forecast_error") > 0.05


def test_the_filter_solves_hodrick_and_prescotts_problem():
    logs = np.random.default_rng(0).normal(size=60).cumsum() / 50
    curvature = np.diff(np.eye(60), 2, axis=0)
    trend = np.linalg.solve(np.eye(60) + 100 * curvature.T @ curvature, logs)
    assert hp_cycle(np.exp(logs)) == pytest.approx(logs - trend)


def test_standard_errors_are_newey_and_wests():
    x, control, noise = np.random.default_rng(0).normal(size=(3, 100)).cumsum(axis=1)
    design, y = np.column_stack([x, control, np.ones(100)]), 2 * x + control + noise
    bread = np.linalg.inv(design.T @ design)
    beta = bread @ design.T @ y
    scores = design * (y - design @ beta)[:, None]
    bartlett = np.maximum(1 - np.abs(np.subtract.outer(range(100), range(100))) / 5, 0)
    variance = bread @ scores.T @ bartlett @ scores @ bread
    slope = newey_west(y, x, control)
    assert (slope.coefficient, slope.standard_error) == pytest.approx(
        (beta[0], variance[0, 0] ** 0.5)
    )
    assert np.isnan(newey_west(y, x, 3 * x).coefficient)


def test_the_two_steps_recover_known_slopes():
    noise = np.random.default_rng(0).normal(0, 0.001, (3, 20_000))
    spread, output, investment = np.zeros((3, 20_000))
    for t in range(1, 20_000):
        predicted = -0.3 * spread[t - 1]
        spread[t] = spread[t - 1] + predicted + noise[0, t]
        output[t] = -2 * predicted + 0.5 * output[t - 1] + noise[1, t]
        investment[t] = 4 * predicted + 3 * output[t - 1] + noise[2, t]
    totals = {"output": np.exp(output.cumsum()), "investment": np.exp(investment.cumsum())}
    slopes = spread_regressions(made_up(20_000, spread=spread, **totals))
    found = [slopes[name].coefficient for name in ("spread", "output", "investment")]
    assert found == pytest.approx([-0.3, -2, 4], rel=0.05)


def test_booms_are_dated_at_the_fastest_credit_growth():
    boom = np.arange(201) % 10 == 4
    booms = around_booms(made_up(201, debt=np.exp(0.1 * boom), spread=0.01 * np.roll(boom, 1)))
    assert booms.count == 20
    assert list(booms.path["debt"].values()) == pytest.approx([0, 0, 0, 10, 0, 0, 0, 0, 0])
    assert booms.path["spread"][1] - booms.path["spread"][0] == pytest.approx(1)
    assert around_booms(made_up(201)).count == 0


@pytest.mark.filterwarnings("error")
@settings(max_examples=25)
@given(parameters=small_economies)
def test_whatever_is_undefined_is_explained(parameters):
    study = Study(parameters.as_dict() | {"history_years": 100})
    result = CYCLE.report(study)["result"]
    assert json.loads(json.dumps(result, allow_nan=False)) == result
    del result["rational"], result["mean_return_on_spread"]  # only the issue spread has the second
    if "null" in json.dumps(result):
        assert any(caveat.startswith("Current economy") for caveat in study.warnings)


def test_a_weak_first_stage_is_reported(solved, monkeypatch):
    """A random walk does not predict its own change."""
    walk = np.random.default_rng(0).normal(0, 0.001, 500).cumsum()
    monkeypatch.setattr(cycle, "simulate", lambda *given: replace(simulate(*given), spread=walk))
    study = study_of(solved, **SMALL_GRIDS, history_years=500)
    printed("cycle", study)
    assert any("barely predicts its own change" in caveat for caveat in study.warnings)


def test_the_default_economy_needs_no_caveat(solved):
    assert CYCLE.report(study_of(solved, grid="fine"))["diagnostics"]["warnings"] == []


@pytest.mark.parametrize("bad", [{"history_years": 3}, {"history_seed": -1}, {"history_seed": 0.5}])
def test_bad_options_are_refused_before_any_solve(bad):
    with pytest.raises(InvalidInput, match=next(iter(bad))):
        CYCLE.report(Study(bad, lambda *_: pytest.fail("It began to solve.")))
