"""The fast solver against the plain one, on small grids."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from numpy.testing import assert_allclose, assert_array_equal

from benchmarks.exhaustive import exhaustive_round
from engine import Parameters, solve
from engine.model.parameters import BELIEFS
from engine.solver.kernels.expectation import expect
from tests.engine.cases import SMALL, small_economies
from tests.engine.plain import PlainModel


@settings(max_examples=100)
@given(small_economies)
@example(SMALL)
@example(SMALL.replace(gamma=0, eta_f=0.2, eta_d=0.5))
@example(SMALL.replace(gamma=1, eta_f=0, eta_d=0, eta_k=0, tau=0))
def test_a_solution_is_an_equilibrium_of_the_plain_model(parameters):
    solution, plain = solve(parameters), PlainModel(parameters)
    value, price, policy = map(plain.flat, (solution.value, solution.price, solution.policy))

    worth = plain.equations.choice_values(value, price)
    chosen = np.take_along_axis(worth, policy[..., None], -1)[..., 0]
    assert_allclose(value, worth.max(axis=-1), rtol=0, atol=1e-8)
    assert_allclose(chosen, worth.max(axis=-1), rtol=0, atol=1e-8)

    # A state that keeps flipping can misprice only the loans that lead to its balance sheet.
    mispriced = np.abs(price - plain.price(policy == 0)).max(axis=0) > 1e-12
    assert mispriced.sum() <= solution.diagnostics.cycling_states
    assert solution.diagnostics.cycling_states < 0.1 * policy.size


def random_economy(seed):
    generator = np.random.default_rng(seed)
    spans = dict.fromkeys(BELIEFS, (0, 1.5)) | {
        "gamma": (0, 0.8),
        "eta_k": (0.5, 5),
        "phi": (0, 0.2),
        "eta_f": (0, 0.1),
        "eta_d": (0, 0.3),
        "rho_z": (0.4, 0.9),
        "sigma_z": (0.05, 0.3),
        "sigma_a": (0.003, 0.03),
    }
    draws = {name: generator.uniform(*span) for name, span in spans.items()}
    return Parameters(grid="paper", n_a=3, n_z=3, n_k=6, n_b=5, **draws)


def test_both_solvers_reach_the_same_equilibrium_from_scratch():
    """Only where optimistic and pessimistic lenders end up alike, since there can be several."""
    compared = 0
    for seed in range(12):
        parameters = random_economy(seed)
        plain = PlainModel(parameters)
        hopeful, fearful = (plain.solve(np.full(plain.shape, start)) for start in (False, True))
        if not (hopeful and fearful and np.array_equal(hopeful[2], fearful[2])):
            continue
        compared += 1
        solution, (value, price, default) = solve(parameters), hopeful
        assert 0 < default.mean() < 1
        assert_array_equal(plain.flat(solution.default), default, f"seed {seed}")
        assert_allclose(plain.flat(solution.value), value, rtol=0, atol=1e-7)
        assert_allclose(plain.flat(solution.price), price, rtol=0, atol=1e-12)
    assert compared >= 6


def test_ties_go_to_the_smallest_loan(solved):
    solution, plain = solved(SMALL), PlainModel(SMALL)
    worth = plain.equations.choice_values(*map(plain.flat, (solution.value, solution.price)))
    tied = worth > worth.max(axis=-1, keepdims=True) - 1e-11
    assert (tied.sum(axis=-1) > 1).any()
    assert_array_equal(plain.flat(solution.policy), tied.argmax(axis=-1))


@pytest.mark.parametrize("preset", ["nber2021", "aer2026-rational"])
def test_the_exhaustive_kernel_confirms_every_choice_on_the_full_grid(solved, preset):
    solution = solved(Parameters.preset(preset).replace(grid="paper"))
    expected = expect(solution.model.firm, solution.solved_value)
    value, policy = exhaustive_round(solution.model, expected, solution.solved_price)
    assert_allclose(value, solution.solved_value, rtol=0, atol=1e-8)
    assert_array_equal(policy, solution.solved_policy)
