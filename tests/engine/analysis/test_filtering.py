"""The likeliest path of TFP, against a search of the objective as it is written."""

import itertools

import numpy as np
import pytest
from scipy.optimize import minimize

from engine import Parameters
from engine.analysis.paths import aggregates_along
from engine.experiments import crisis
from engine.experiments.crisis import CrisisOptions, match_spreads
from tests.engine.cases import printed, study_of

ECONOMY = Parameters(grid="paper", n_k=16, n_b=16)


def objective(path, economy, options):
    years = aggregates_along(economy, options.start, list(path))
    model = 100 * np.array([year["rollover_spread"] for year in years])
    data = np.array(options.spreads)
    misses = {
        "changes": np.diff(model) - np.diff(data),
        "growth": model[1:] - model[:-1] * data[1:] / data[:-1],
        "levels": (model - data)[1:],
    }[options.match]
    shocks = path - ECONOMY.rho_a * np.append(0, path[:-1])
    return np.sum((misses / options.spread_noise) ** 2 + (shocks / ECONOMY.sigma_a) ** 2)


@pytest.mark.parametrize(
    "settings",
    [
        {"spread_noise": 0.25},
        {"spread_noise": 0.02, "match": "growth"},
        {"spread_noise": 0.1, "match": "levels", "spreads": (3, 1.5, 4, 2), "start": "normal"},
        {"spread_noise": 0.25, "spreads": (2, 1.7, 1.5, 3.5)},
    ],
    ids=str,
)
def test_no_other_path_is_likelier(solved, settings):
    economy, options = solved(ECONOMY).economy, CrisisOptions(**settings)
    ours = np.array([match.log_a for match in match_spreads(economy, options, "rollover_spread")])
    edge = economy.model.macro.nodes[-1]
    lattice = map(np.array, itertools.product(np.linspace(-edge, edge, 9), repeat=ours.size))
    starts = sorted(lattice, key=lambda path: objective(path, economy, options))[:4]
    bounds = [(-edge, edge)] * ours.size
    rivals = [minimize(objective, x, (economy, options), "Powell", bounds=bounds) for x in starts]
    assert objective(ours, economy, options) < 1.0001 * min(rival.fun for rival in rivals)


def test_little_noise_is_exact_inversion_and_much_noise_smaller_shocks(solved):
    def path(noise):
        options = CrisisOptions(spread_noise=noise)
        matches = match_spreads(
            solved(Parameters(grid="paper")).economy, options, "rollover_spread"
        )
        return np.array([match.log_a for match in matches])

    assert path(1e-4) == pytest.approx(path(0), abs=1e-5)
    assert np.abs(path(2)).max() < np.abs(path(0)).max()


def test_noise_keeps_the_rows_and_keys_and_says_what_it_misses(solved):
    exact, noisy = (study_of(solved, n_k=16, n_b=16, theta=0.5, spread_noise=s) for s in (0, 0.05))
    assert [list(row) for row in printed("crisis", noisy)] == [
        list(row) for row in printed("crisis", exact)
    ]
    assert any(
        "misses the change in the spread" in text and "is 0.05 points" in text
        for text in noisy.warnings
    )


def test_the_forward_question_is_fed_the_datas_tfp(solved):
    study = study_of(solved, n_k=16, n_b=16)
    for solution in (study.current(), study.benchmark()):
        path = crisis.observed_path(study, solution)
        assert crisis.changes(path, "log_a") == pytest.approx([1.03, -1.11])
