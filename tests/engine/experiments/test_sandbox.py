import pytest
from numpy.testing import assert_allclose

from engine.experiments import crisis, sandbox
from tests.engine.cases import printed, study_of


def test_a_matched_path_replayed_gives_its_spreads(solved):
    found = crisis.episode(study_of(solved, start="normal", spreads=(3, 2.8, 3.6), spread_noise=0))
    path = [100 * match.log_a for match in found.matches]
    spreads = [
        year["rollover_spread"] for year in printed("sandbox", study_of(solved, tfp_path=path))
    ]
    assert [100 * (spread - spreads[0]) for spread in spreads] == pytest.approx([0, -0.2, 0.6])


def test_the_distributions_add_up_to_the_aggregates(solved):
    study = study_of(solved, largest_start=2.78)
    firms, debt = sandbox.distributions(study), study.current().model.b
    assert_allclose(firms.sum(axis=(1, 2)), 1)
    assert_allclose(
        firms.sum(axis=1) @ debt, [year["new_debt"] for year in printed("sandbox", study)]
    )
    assert study.warnings == []


def test_a_path_off_the_grid_says_so(solved):
    study = study_of(solved, tfp_path=(9,))
    assert printed("sandbox", study)[1]["log_a"] == pytest.approx(0.028, abs=1e-3)
    assert "cut off at ±2.8%" in " ".join(study.warnings)
