"""Beliefs against balance sheets, the parameter pairs, and the tie rules."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine import Parameters
from engine.analysis.steering import steer
from engine.experiments import pairs
from engine.experiments.fragility import channels_of, mixed_history, same_draw, successors
from engine.experiments.nonlinearity import investment_curve
from engine.experiments.study import Study

P = Parameters(grid="paper")
SMALL = {"grid": "paper", "n_k": 10, "n_b": 10, "n_z": 3}


def test_one_draw_serves_two_distributions():
    first, second = np.random.default_rng(0).dirichlet(np.ones(4), (2, 1))
    uniform = (np.arange(100_000) + 0.5) / 100_000
    drawn = [np.searchsorted(row[0].cumsum(), uniform) for row in (first, second)]
    counted = np.histogram2d(*drawn, bins=[np.arange(5)] * 2)[0] / uniform.size
    assert_allclose(same_draw(first, second)[0], counted, atol=1e-4)


def test_a_mixed_history_takes_firms_from_one_economy_and_tfp_from_the_other(solved):
    economy = solved(P).economy
    boom = steer(economy, economy.ergodic, 1.5 * P.sigma_a)
    distribution = mixed_history(successors(economy, economy.ergodic), economy.truth, boom)
    assert_allclose(distribution.sum(axis=0), economy.ergodic.sum(axis=0), atol=1e-11)
    assert_allclose(
        distribution.sum(axis=1), economy.push(economy.ergodic, boom).sum(axis=1), atol=1e-11
    )


@pytest.mark.parametrize("reading", ["level", "innovation"])
def test_both_channels_together_are_the_nonlinearity_curve(solved, reading):
    economy = solved(P).economy
    found = channels_of(Study({"reading": reading}), solved(P))
    assert_allclose(found.both, investment_curve(economy, P.sigma_a, reading))
    assert found.beliefs[3] == pytest.approx(found.both[3])  # no prior shock
    assert found.balance_sheets[3] == pytest.approx(found.both[3])
    assert found.both[-1] < found.beliefs[-1]


def test_the_pairs_are_the_published_ones_at_aer2026_and_scaled_elsewhere():
    assert pairs.scaled(Study({"preset": "aer2026"}), "gamma", 0.3) == 0.3
    assert pairs.scaled(Study({}), "gamma", 0.3) == pytest.approx(0.3 * 0.087 / 0.2333751)
    study = Study({"preset": "aer2026-rational"})
    assert pairs.scaled(study, "rho_z", 0.75) == 0.95
    assert "held at 0.95" in study.warnings[0]


def test_each_variant_is_the_economy_with_one_parameter_moved(solved):
    found = list(pairs.variants(Study({"preset": "aer2026", **SMALL})))
    assert len(found) == 14
    moved = Parameters.preset("aer2026").replace(phi=0.25, **SMALL)
    (high,) = (v for v in found if (v.parameter, v.side) == ("phi", "high"))
    assert high.response == investment_curve(solved(moved).economy, moved.sigma_a, "change")
