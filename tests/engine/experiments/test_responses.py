"""Steering, impulse responses and the nonlinearity experiment."""

import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from engine import InvalidInput, Parameters
from engine.analysis.steering import OutOfReach, steer
from engine.base.caveats import SHOCKS_OFF_GRID
from engine.experiments import nonlinearity
from engine.experiments.girf import GirfOptions, impulse_response
from engine.experiments.nonlinearity import investment_curve
from tests.engine.cases import SMALL_GRIDS, study_of

SIGMA = Parameters(grid="paper").sigma_a


@pytest.fixture(scope="module")
def economy(solved):
    return solved(Parameters(grid="paper")).economy


def respond(economy, lead_in=False, **options):
    return impulse_response(economy, GirfOptions(**options), SIGMA, lead_in=lead_in)


@given(share=st.floats(-1, 1))
def test_steering_hits_any_target_on_the_grid_with_true_probabilities(economy, share):
    target = share * economy.model.macro.nodes[-1]
    macro = steer(economy, economy.ergodic, target)
    assert macro.min() >= 0
    assert_allclose(macro.sum(axis=1), 1)
    assert economy.aggregates(economy.ergodic, macro)["log_a"] == pytest.approx(target, abs=1e-11)


def test_steering_off_the_grid_is_refused_with_the_limit(economy):
    with pytest.raises(OutOfReach) as refusal:
        steer(economy, economy.ergodic, -1.0)
    assert refusal.value.limit == pytest.approx(economy.model.macro.nodes[0])


@pytest.mark.parametrize("reading", ["level", "innovation"])
@pytest.mark.parametrize(("prior", "shock"), [(0, 2.5), (1.5, -1), (-2, -0.25)])
def test_tfp_moves_by_the_shock(economy, reading, prior, shock):
    found = respond(economy, lead_in=True, prior=prior, shock=shock, reading=reading, years=3)
    assert found["year"] == [-1, 0, 1, 2]
    before = prior if reading == "level" else 0
    assert found["tfp"][:2] == pytest.approx([100 * SIGMA * before, 100 * SIGMA * shock])


def test_no_innovation_means_no_response_even_after_a_boom(economy):
    found = respond(economy, shock=0, prior=1.5, reading="innovation")
    del found["year"]
    assert_allclose(list(found.values()), 0, atol=1e-9)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("shock", {"shock": -8}),
        ("prior", {"prior": 8}),
        ("shock", {"shock": 3, "prior": 3, "reading": "innovation"}),
    ],
)
def test_a_refusal_names_the_largest_shock_that_works(economy, name, options):
    with pytest.raises(InvalidInput) as refusal:
        respond(economy, **options)
    assert refusal.value.names == (name,)
    largest = float(re.search(r"is (-?[\d.]+)\.$", str(refusal.value))[1])
    assert np.isfinite(respond(economy, **options | {name: largest})["investment"]).all()
    with pytest.raises(InvalidInput):
        respond(economy, **options | {name: largest + math.copysign(0.011, largest)})


@pytest.mark.parametrize("reading", ["level", "innovation"])
def test_the_nonlinearity_curve_is_the_response_on_impact(economy, reading):
    impacts = [respond(economy, prior=p, reading=reading)["investment"][0] for p in (-1, 1.5)]
    curve = nonlinearity.investment_curve(economy, SIGMA, reading, (-1, 1.5))
    assert curve == pytest.approx(impacts)


def test_priors_off_the_grid_leave_gaps_and_a_warning(solved):
    study = study_of(solved, rho_a=0, **SMALL_GRIDS)
    found = nonlinearity.run(study)
    assert list(np.isnan(found["level"])) == [abs(prior) > 1.25 for prior in found["prior"]]
    assert SHOCKS_OFF_GRID() in study.caveats


def test_the_change_reading_is_the_same_fall_against_the_year_before(solved):
    economy, sigma = solved(Parameters(grid="paper")).economy, Parameters(grid="paper").sigma_a
    for prior in (-1.5, 0, 1.5):
        change = GirfOptions(prior=prior, reading="change")
        in_levels = GirfOptions(prior=prior, shock=prior - 1, reading="level")
        ours, theirs = (
            impulse_response(economy, options, sigma, lead_in=True)
            for options in (change, in_levels)
        )
        assert ours["tfp"][:2] == pytest.approx([0, -100 * sigma])
        before, after = theirs["investment"][:2]
        assert ours["investment"][1] == pytest.approx(after - before)
        assert investment_curve(economy, sigma, "change", [prior]) == [ours["investment"][1]]
