"""A result depends on its parameters alone, even where the iteration cycles."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from benchmarks.exhaustive import exhaustive_round
from engine import InvalidInput, Parameters, solve
from engine.model.holders import made_rational
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS
from engine.model.primitives import Model
from engine.solver.economy import Economy
from engine.solver.kernels.expectation import expect
from tests.commands.support import ROOT
from tests.engine.cases import SMALL

CYCLING = Parameters.preset("nber2021-rational").replace(
    grid="paper",
    **dict.fromkeys(FIRM_BELIEFS, 0.3) | dict.fromkeys(LENDER_BELIEFS, 1.65),
    **{"gamma": 0.44, "eta_k": 6, "phi": 0.165, "eta_f": 0.021, "eta_d": 0.11},
    **{"n_z": 3, "n_a": 3, "n_k": 12, "n_b": 12},
)


def assert_identical(one, other):
    assert one.diagnostics == other.diagnostics
    for name in ("value", "price", "policy"):
        assert_array_equal(getattr(one, name), getattr(other, name), name)
    assert_array_equal(one.economy.ergodic, other.economy.ergodic)


def test_a_cycle_ends_and_is_reported(solved):
    diagnostics = solved(CYCLING).diagnostics
    assert diagnostics.cycling
    assert diagnostics.status == "approximate"
    assert 0 < diagnostics.cycling_states < 100
    assert 1e-4 < diagnostics.cycling_mass < 0.01
    assert "keep flipping" in diagnostics.warnings[0]


def test_damping_shrinks_a_cycle_on_the_full_grids_to_a_harmless_one(solved, monkeypatch):
    parameters = made_rational(Parameters.preset("aer2026").replace(grid="paper"), *FIRM_BELIEFS)
    damped = solved(parameters).diagnostics
    assert (damped.status, damped.cycling_states) == ("harmless cycle", 1)
    monkeypatch.setattr("engine.solver.paper.solver._DAMPING", ())
    assert solve(parameters).diagnostics.status == "approximate"


def test_firms_that_go_round_a_cycle_have_its_average_as_their_long_run():
    model = Model.build(SMALL.replace(theta=0))
    k = np.indices(model.shape)[4]
    policy = (np.where(k == 1, 2, 1) * model.b.size).astype(np.uint16)  # 0 → 1 → 2 → 1 → …
    economy = Economy.on_nodes(model, policy, np.ones(model.shape))
    assert economy.is_stationary
    assert economy.long_run_mean(economy.outcomes["capital"]) == pytest.approx(model.k[1:3].mean())


def test_firms_still_optimise_at_the_prices_on_which_a_cycle_ends(solved):
    solution = solved(CYCLING)
    expected = expect(solution.model.firm, solution.solved_value)
    value, _ = exhaustive_round(solution.model, expected, solution.solved_price)
    assert_allclose(value, solution.solved_value, rtol=0, atol=1e-8)


@pytest.mark.parametrize("threads", ["1", "3"])
@pytest.mark.parametrize(
    "parameters", [Parameters(grid="paper"), CYCLING], ids=["default", "cycling"]
)
def test_the_number_of_threads_changes_no_bit(solved, monkeypatch, parameters, threads):
    usual = solved(parameters)
    monkeypatch.setenv("CREDIT_CYCLES_THREADS", threads)
    assert_identical(solve(parameters), usual)


def test_a_bad_number_of_threads_is_named(monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_THREADS", "0")
    with pytest.raises(InvalidInput, match=r"CREDIT_CYCLES_THREADS.*from 1 to"):
        solve(SMALL)


def test_concurrent_solves_do_not_disturb_each_other(solved):
    economies = [
        Parameters(grid="paper"),
        Parameters.preset("aer2026").replace(grid="paper"),
        SMALL,
    ]
    with ThreadPoolExecutor(len(economies)) as pool:
        together = list(pool.map(solve, economies))
    for parameters, solution in zip(economies, together, strict=True):
        assert_identical(solution, solved(parameters))


@pytest.mark.parametrize("name", ["value", "price", "default"])
@pytest.mark.parametrize("theta", [0, 1])
def test_public_arrays_cover_every_state_and_are_read_only(solved, name, theta):
    array = getattr(solved(SMALL.replace(theta=theta)), name)
    assert array.shape == (3, 3, 4, 4, 12, 10)
    with pytest.raises(ValueError, match="read-only"):
        array[0] = 0


def test_values_between_nodes_do_not_depend_on_the_threads_of_the_matrix_library():
    program = "import engine; print(engine.run('values', n_a=3, theta=0.8, gamma=0.3)['result'])"

    def printed(threads):
        environment = os.environ | {"OPENBLAS_NUM_THREADS": threads}
        return subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, env=environment)

    assert printed("1") == printed("2")
