"""Exact impulse responses against the paper's method: pairs of simulated economies.

The simulation takes only the solved policy and prices from the engine.
"""

import numpy as np
import pytest
from scipy import sparse

from engine.experiments.girf import GirfOptions, impulse_response
from tests.engine.cases import SMALL
from tests.engine.plain import PlainModel

PARAMETERS = SMALL.replace(n_a=5, sigma_a=0.02, rho_a=0.8)
PAIRS, BURN_IN, YEARS = 4000, 60, 5
NAMES = ("output", "investment", "new_debt", "forecast", "rollover_spread")


class Simulator:
    """Many economies at once. Each has its own A₋₁, and a cross-section by (z₋₁, k, b)."""

    def __init__(self, solution):
        p, plain = solution.parameters, PlainModel(solution.parameters)
        self.log_a = plain.log_a
        truth = plain.truth.reshape((p.n_a, p.n_a, p.n_z, p.n_z) * 2)
        self.macro = truth.sum(axis=(4, 6, 7))[0, :, 0, 0]
        micro = truth.sum(axis=(4, 5, 6))[0, 0, 0]
        outcomes = plain.outcomes(plain.flat(solution.policy), plain.flat(solution.price))
        outcomes = np.stack([outcomes[name] for name in NAMES], axis=-1)
        outcomes = outcomes.reshape(p.n_a, p.n_a, p.n_z, p.n_z, -1, len(NAMES))
        self.means = np.einsum("abxzcv,xz->abxcv", outcomes, micro)

        sheets = p.n_k * p.n_b
        z_prev, z, sheet = np.indices((p.n_z, p.n_z, sheets)).reshape(3, -1)
        self.size, self.moves = p.n_z * sheets, {}
        for pair in np.ndindex(p.n_a, p.n_a):
            cells = (z_prev * sheets + sheet, z * sheets + solution.policy[pair].ravel())
            self.moves[pair] = sparse.csr_array((micro[z_prev, z], cells), (self.size,) * 2)

    def draw(self, a_prev, uniforms):
        return (uniforms[:, None] > self.macro.cumsum(axis=1)[a_prev, :-1]).sum(axis=1)

    def year(self, firms, a_prev, a):
        """Next year's cross-sections, and this year's aggregates."""
        following, sums = np.empty_like(firms), np.empty((len(firms), len(NAMES)))
        for pair, move in self.moves.items():
            these = (a_prev == pair[0]) & (a == pair[1])
            following[these] = firms[these] @ move
            sums[these] = firms[these] @ self.means[pair].reshape(self.size, -1)
        return following, sums


@pytest.fixture(scope="module")
def settled(solved):
    simulator, generator = Simulator(solved(PARAMETERS)), np.random.default_rng(1)
    firms, a = np.zeros((PAIRS, simulator.size)), np.full(PAIRS, 2)
    firms[:, 0] = 1
    for _ in range(BURN_IN):
        a_prev, a = a, simulator.draw(a, generator.random(PAIRS))
        firms, _ = simulator.year(firms, a_prev, a)
    return simulator, firms, a


@pytest.mark.parametrize("shock", [-0.8, 0.5])
def test_exact_responses_lie_within_sampling_error_of_simulated_ones(solved, settled, shock):
    simulator, firms, start = settled
    generator, log_a = np.random.default_rng(2), simulator.log_a
    uniforms = generator.random((YEARS, PAIRS))
    # A share of the economies moves one node, so that the mean shock has the right size.
    moved = np.clip(start + int(np.sign(shock)), 0, len(log_a) - 1)
    heading = (simulator.macro[start] @ log_a).mean()
    share = shock * PARAMETERS.sigma_a / (log_a[moved].mean() - heading)
    assert 0 < share < 1

    def history(hit):
        now, a, rows = firms, start, []
        for year, draws in enumerate(uniforms):
            a_prev, a = a, simulator.draw(a, draws)
            if year == 0:
                a = np.where(hit, moved, a)
            now, sums = simulator.year(now, a_prev, a)
            rows.append(sums)
        return np.array(rows)

    shocked, base = history(generator.random(PAIRS) < share), history(False)
    exact = impulse_response(
        solved(PARAMETERS).economy, GirfOptions(shock=shock, years=YEARS), PARAMETERS.sigma_a
    )
    for column, name in enumerate(NAMES):
        gaps = 100 * (shocked - base)[..., column]
        if name.endswith("spread"):
            name += "_pp"
        else:
            gaps /= base[..., column].mean(axis=1, keepdims=True)
        error = gaps.std(axis=1) / np.sqrt(PAIRS)
        assert (np.abs(gaps.mean(axis=1) - exact[name]) < 4 * error).all(), name
        assert (np.abs(exact[name]) > 8 * error).any(), f"{name} is too noisy to tell"
