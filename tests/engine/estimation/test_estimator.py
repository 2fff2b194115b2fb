import pickle
import threading

import numpy as np
import pytest

from engine.analysis.firms.moments import objective
from engine.base.errors import InvalidInput
from engine.estimation import inference, targets
from engine.estimation.estimator import estimate, most_solves
from engine.estimation.evaluation import concentrate, evaluate
from engine.estimation.ledger import Ledger
from engine.estimation.search import search
from engine.experiments import moments
from engine.experiments.study import Study
from engine.solver.kernels.threads import one_thread, run_in_threads
from tests.engine.estimation.support import SMALL, pose


def measured(**values):
    """By the Firms page's route, which knows nothing of quadratics."""
    return moments.current(Study(SMALL | values))


def test_known_parameters_are_recovered():
    truth = {"theta": 0.6, "sigma_z": 0.17, "sigma_pi": 0.4}
    grids = {"n_k": 20, "n_b": 16}
    data = {name: (x, None) for name, x in measured(**truth, **grids).moments_2026.items()}
    problem = pose("theta sigma_z sigma_pi", targets.own("aer2026", data), **grids)
    result = estimate(Ledger(problem), 240)
    assert {name: p.estimate for name, p in result.parameters.items()} == pytest.approx(
        truth, rel=0.05
    )
    assert result.objective.same_draws < 0.01 * result.objective_at_start.same_draws


@pytest.mark.parametrize(
    ("name", "direct"), [("aer2026", "moments_2026"), ("nber2021", "moments_2021_inferred")]
)
def test_one_solve_gives_the_moments_at_any_noise(name, direct):
    problem = pose("sigma_pi", targets.published(name))
    expected = getattr(measured(sigma_pi=1.7), direct)
    found = evaluate(problem, ())
    assert found.slope(1.7) == pytest.approx(found.at(2.2) - found.at(1.2), abs=1e-12)
    assert found.at(1.7) == pytest.approx(
        [expected[moment] for moment in problem.targets.data], rel=1e-9, abs=1e-15
    )


@pytest.mark.parametrize("free", ["sigma_pi", "sigma_pi=0:0.2", "sigma_pi=1.5:2"])
def test_the_concentrated_noise_beats_a_fine_grid(free):
    problem = pose(free)
    found, grid = evaluate(problem, ()), np.linspace(*problem.bounds["sigma_pi"], 401)
    objectives = [problem.targets.objective(found.at(x)) for x in grid]
    least, noise = concentrate(problem, found)
    assert least <= min(objectives) + 1e-12
    assert noise == pytest.approx(grid[np.argmin(objectives)], abs=0.005)


def test_noise_alone_needs_no_search():
    ledger = Ledger(pose("sigma_pi"))
    assert estimate(ledger, 100).converged
    assert {entry.point for entry in ledger.entries} == {()}


def test_the_result_is_the_same_however_and_in_whatever_order_points_are_solved():
    def backwards(function, items):
        return reversed([pickle.loads(pickle.dumps(function))(item) for item in items[::-1]])

    problem = pose("theta gamma=0.2:0.3")
    ledger = Ledger(problem)
    search(ledger, 16)  # a smaller budget is carried on from
    result = estimate(ledger, 24)
    assert result == estimate(Ledger(problem, mapper=backwards), 24)
    assert len(ledger) <= most_solves(problem, 24) + 1  # the start lies outside the bounds
    assert 0.2 <= result.parameters["gamma"].estimate <= 0.3
    assert any("had not converged" in warning for warning in result.warnings)
    at_estimate = measured(**result.economy).moments_2026
    assert result.objective.same_draws == pytest.approx(objective(at_estimate))
    elsewhere = measured(**result.economy, panel_seed=3).moments_2026
    assert result.objective.fresh_draws[2] == pytest.approx(objective(elsewhere))


def test_an_estimate_at_the_grids_edge_says_so():
    result = estimate(Ledger(pose("gamma", wage=0.25)), 16)
    assert any(
        w.startswith("At the estimate: the result is limited by the grid") for w in result.warnings
    )


def test_standard_errors_match_the_spread_of_estimates_in_a_linear_model():
    rng, wanted = np.random.default_rng(0), targets.published("aer2026")
    weights, simulated = np.array(wanted.weights), 6000
    slopes = rng.standard_normal((16, 3)) * wanted.standard_errors[:, None]
    data, model = (
        rng.multivariate_normal(np.zeros(16), np.linalg.inv(weights) / size, 20_000)
        for size in (wanted.sample_size, simulated)
    )
    solver = np.linalg.solve(slopes.T @ weights @ slopes, slopes.T @ weights)
    spreads = ((data - model) @ solver.T).std(axis=0)
    found = inference.precision(slopes, wanted, simulated)
    assert found.standard_errors == pytest.approx(spreads, rel=0.02)
    moves = solver * wanted.standard_errors / found.standard_errors[:, None]
    assert found.sensitivity == pytest.approx(moves)


def test_flat_and_collinear_parameters_get_no_standard_error():
    a, b = np.random.default_rng(0).standard_normal((2, 16))
    slopes = np.column_stack([a, 2 * a, 0 * a, b])
    errors = inference.precision(slopes, targets.published("aer2026"), 6000).standard_errors
    assert np.isnan(errors).tolist() == [True, True, True, False]


def test_the_sample_size_turns_the_2026_weights_into_the_printed_macro_errors():
    wanted = targets.published("aer2026")
    errors = dict(zip(wanted.data, wanted.standard_errors.round(4), strict=True))
    for name in ("mean_spread", "mean_default", "var_output_growth"):
        assert errors[name] == targets.TABLE_4[name][1]


def test_the_2021_moments_round_to_the_printed_raw_column():
    printed = [1359, -57, -26, -425, 0, 922, 53, 245, -6, 53, 111, -1, 7363, -3, 1, 287, 35, 2]
    wanted = targets.published("nber2021")
    assert (1e4 * wanted.values).round().tolist() == printed
    assert wanted.standard_errors.min() == pytest.approx(0.00005)


@pytest.mark.parametrize(
    ("free", "cause"),
    [
        ("thetta", "Did you mean theta"),
        ("n_k", "size of a grid"),
        ("theta theta", "twice"),
        ("theta=1:0", "LOW below HIGH"),
        ("theta=0:9", "from 0 to 2"),
        ("theta=nan:1", "LOW:HIGH"),
        (" , ", "at least one"),
    ],
)
def test_bad_parameters_are_named(free, cause):
    with pytest.raises(InvalidInput, match=cause):
        pose(free)


def test_one_thread_keeps_kernels_out_of_the_shared_pool(monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_THREADS", "2")

    def threads():
        used = set()
        run_in_threads(lambda start, stop: used.add(threading.get_ident()), 2, 10**6)
        return len(used)

    with one_thread():
        assert threads() == 1
    assert threads() == 2
