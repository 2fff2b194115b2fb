"""One history gets one answer, whichever experiment is asked."""

import pytest
from numpy.testing import assert_allclose

from engine import InvalidInput, Parameters
from engine.experiments import fragility, girf, nonlinearity
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.nonlinearity import PRIORS
from tests.engine.cases import SMALL_GRIDS, printed, study_of

P = Parameters(grid="paper")
SD = 100 * P.sigma_a

# With five nodes a step is about 2 sd, and with nine about 1, so most of these shocks lie between.
each_grid = pytest.mark.parametrize("n_a", [5, 9])


@pytest.fixture
def study(solved, n_a):
    return lambda **values: study_of(solved, **SMALL_GRIDS | {"n_a": n_a} | values)


def in_the_sandbox(study, *shocks):
    """Investment by year, in percent of year 0's, with TFP at these multiples of an sd."""
    years = printed("sandbox", study(tfp_path=[SD * shock for shock in shocks]))
    return [100 * year["investment"] / years[0]["investment"] for year in years]


@each_grid
@pytest.mark.parametrize(("prior", "shock"), [(1.5, -1), (0, 0.25), (-2, 2), (0.75, 0)])
def test_responses_from_the_mean_are_the_sandbox_year_by_year(study, prior, shock):
    def responses(reading):
        values = {"prior": prior, "shock": shock, "reading": reading, "years": 3}
        return girf.run(study(origin="mean", **values))["investment"]

    def fading(level):
        return in_the_sandbox(study, prior, *(level * P.rho_a**year for year in range(3)))

    _, before, *after = fading(prior + shock)
    assert_allclose(responses("change"), [now - before for now in after], atol=1e-8)
    assert_allclose(responses("level"), [now - 100 for now in fading(shock)[2:]], atol=1e-8)
    pairs = zip(fading(P.rho_a * prior + shock)[2:], fading(P.rho_a * prior)[2:], strict=True)
    assert_allclose(responses("innovation"), [100 * (a / b - 1) for a, b in pairs], atol=1e-8)


@each_grid
def test_the_curve_from_the_mean_is_the_sandbox_and_from_the_long_run_is_not(study):
    histories = [in_the_sandbox(study, prior, prior - 1) for prior in PRIORS]
    falls = [after - before for _, before, after in histories]
    assert_allclose(nonlinearity.run(study(origin="mean"))["change"], falls, atol=1e-8)
    assert nonlinearity.run(study())["change"] != pytest.approx(falls, abs=0.01)


@each_grid
@pytest.mark.parametrize("origin", ["long_run", "mean"])
@pytest.mark.parametrize("reading", ["change", "level", "innovation"])
def test_the_curve_its_channels_and_the_responses_agree(study, origin, reading):
    values = {"origin": origin, "reading": reading}
    curve = nonlinearity.run(study(origin=origin))[reading]
    impacts = [girf.run(study(prior=p, years=2, **values))["investment"][0] for p in PRIORS]
    assert_allclose(impacts, curve, atol=1e-8)
    assert_allclose(fragility.run(study(**values))["current"].both, curve, atol=1e-6)


@pytest.mark.parametrize("name", ["nonlinearity", "lenders", "fragility", "pairs", "equilibrium"])
def test_every_experiment_on_the_curve_takes_the_origin(solved, name):
    usual, long_run, mean = (
        EXPERIMENTS[name].report(study_of(solved, **SMALL_GRIDS, **values))["result"]
        for values in ({}, {"origin": "long_run"}, {"origin": "mean"})
    )
    assert usual == long_run != mean


def test_a_shock_beyond_the_range_is_refused_from_the_mean_too(solved):
    study = study_of(solved, origin="mean", prior=3, shock=2, reading="change", **SMALL_GRIDS)
    with pytest.raises(InvalidInput, match=r"largest feasible size in that direction is 1\.$"):
        girf.run(study)
