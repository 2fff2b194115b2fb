"""The split of the fall after a boom among thirds of firms."""

import numpy as np
import pytest

from engine.analysis.origins import origin_of
from engine.analysis.thirds import in_thirds
from engine.experiments import thirds
from engine.experiments.booms import boom_and_bust
from engine.experiments.catalogue import plain
from engine.experiments.girf import response, shocked_pair
from engine.experiments.nonlinearity import curve_of
from tests.engine.cases import SMALL_GRIDS, study_of

SMALL = SMALL_GRIDS | {"n_a": 5, "n_z": 4, "preset": "aer2026"}
FINE = {"grid": "fine", "n_a": 5}

# From an independent solver: the parts of investment, with the 2021 estimates and with θ = 0.
ON_THE_PAPERS_GRID = {
    "leverage": ([-2.8788, 1.8867, -6.7258], [-0.7199, -0.4183, -1.6387]),
    "size": ([-2.3979, -2.1961, -3.1239], [-0.8192, -0.8482, -1.1095]),
    "news": ([-2.9257, -1.0065, -3.7857], [-1.3616, -0.0309, -1.3844]),
}


def test_the_papers_grid_gives_the_reference_values(solved):
    result = plain(thirds.run(study_of(solved)))
    for ranking, (ours, rational) in ON_THE_PAPERS_GRID.items():
        assert result[ranking]["investment"] == pytest.approx(ours, abs=1e-4)
        assert result["rational"][ranking]["investment"] == pytest.approx(rational, abs=1e-4)


def test_the_fine_grid_is_near_a_plain_grid_of_many_nodes(solved):
    """Those nodes are 11, 40 and 50. One node of debt fewer moves a third by 0.7."""
    study = study_of(solved, **FINE, largest_start=7.5, smallest_loan=0.75)
    found = thirds.thirds_of(study, study.current())
    assert found.leverage.investment == pytest.approx([-0.1, -3.2, -3.7], abs=0.8)
    assert found.size.investment == pytest.approx([-0.8, -2.7, -3.4], abs=0.5)
    assert found.news.investment == pytest.approx([-2.5, -1.9, -2.5], abs=0.9)


@pytest.mark.parametrize("origin", ["long_run", "mean"])
@pytest.mark.parametrize(
    "values",
    [
        {},
        SMALL,
        SMALL | {"theta": 1.6, "gamma": 0.4},
        SMALL | {"theta_firm_macro": 0, "theta_lender_micro": 0},
        FINE,
        FINE | {"theta": 0},
        FINE | {"preset": "aer2026"},
    ],
)
def test_each_split_adds_up_to_the_last_point_of_the_change_curve(solved, values, origin):
    study = study_of(solved, **values, origin=origin, reading="change")
    last = curve_of(study, study.current(), "change")[-1]
    spread = boom_and_bust(study, study.current()).bust.spread
    for split in vars(thirds.thirds_of(study, study.current())).values():
        assert sum(split.investment) == pytest.approx(last, abs=1e-4)
        assert np.mean(split.rollover_spread) == pytest.approx(spread, abs=1e-4)


def test_defaults_and_spreads_are_those_of_each_third_followed_on_its_own(solved):
    """Here a third is a weight on every state, and is moved on by the outcomes' own arrays."""
    study = study_of(solved, **SMALL)
    economy, sigma = study.current().economy, study.parameters.sigma_a
    origin, outcomes = origin_of(economy, "long_run"), economy.outcomes
    boom = origin.shocked(origin.first, 1.5 * sigma)
    pair = shocked_pair(origin, boom, economy.push(*boom), -sigma, "change")

    def change(name, first, second):
        mu = np.einsum("ap,ab,pz->abpz", *first, economy.moves.probability)
        later = economy.next_year(np.einsum("ab,abp->ap", second.macro, economy.average(name)))
        weights = in_thirds(outcomes["new_capital"].ravel(), mu.ravel()) * mu.ravel()
        return 100 * weights @ (later - outcomes[name]).ravel() / weights.sum(axis=1)

    found = thirds.thirds_of(study, study.current()).size
    for name in ("default", "rollover_spread"):
        expected = change(name, boom, pair.shocked) - change(name, origin.usual, origin.usual)
        assert np.abs(expected).max() > 0.01
        assert getattr(found, name) == pytest.approx(expected, abs=1e-6)
    expansion = response(economy, shocked_pair(origin, boom, origin.first, 1.5 * sigma, "level"))
    assert sum(found.boom_investment) == pytest.approx(expansion["investment"])


def test_equal_values_are_split_in_proportion():
    shares = in_thirds(np.array([2, 0.3, 0.1 + 0.2, 0]), np.array([0.25, 0.1, 0.4, 0.25]))
    tied = [1 / 6, 2 / 3, 1 / 6]
    assert shares.transpose() == pytest.approx(np.array([[0, 0, 1], tied, tied, [1, 0, 0]]))


def test_a_boom_that_is_out_of_reach_gives_nulls_and_a_warning(solved):
    study = study_of(solved, **SMALL_GRIDS, rho_a=0.1)
    result = plain(thirds.run(study))
    assert result["size"]["investment"] == result["news"]["default"] == [None] * 3
    assert any("beyond the range" in warning for warning in study.warnings)
