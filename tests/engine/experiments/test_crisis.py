"""Matching spreads, and splitting the changes that result."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine import InvalidInput, Parameters
from engine.analysis.paths import aggregates_along
from engine.base.periods import MAX_PERIODS
from engine.experiments.catalogue import plain
from engine.experiments.crisis import (
    CrisisOptions,
    changes,
    decompose,
    episode,
    match_spreads,
    observed_path,
    split_by_cause,
)
from engine.experiments.crisis_matching import invert
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS
from tests.engine.cases import printed, study_of

SPREAD = "rollover_spread"
NODES = np.array([-2.0, -1, 0, 1, 2])


@pytest.fixture(scope="module")
def economy(solved):
    return solved(Parameters(grid="paper")).economy


def spreads_along(economy, start, path):
    return np.array([year[SPREAD] for year in aggregates_along(economy, start, path)])


@pytest.mark.parametrize(
    ("spreads", "target", "expected", "answer"),
    [
        ([4, 2, 0, 2, 4], 1, -0.1, (-0.5, True)),
        ([4, 2, 0, 2, 4], 1, 0.1, (0.5, True)),
        ([4, 2, 0, 2, 4], 0, 2, (0, True)),
        ([4, 2, 2, 1, 0], 2, -0.3, (-0.3, True)),
        ([4, 2, 1, 2, 3], 0, 2, (0, False)),
        ([4, 2, 0, 2, 4], 9, 0.1, (2, False)),
    ],
    ids=["left root", "right root", "touching", "flat", "too low", "two closest nodes"],
)
def test_inversion_takes_the_root_nearest_the_forecast(spreads, target, expected, answer):
    assert invert(NODES, np.array(spreads, float), target, expected) == pytest.approx(answer)


@pytest.mark.parametrize("start", ["downturn", "normal"])
@pytest.mark.parametrize("match", ["changes", "growth", "levels"])
def test_a_long_history_is_matched_in_every_period(economy, match, start):
    # The model's own spreads are attainable. Disguise them in the way that `match` ignores.
    path = 0.004 * np.sin(np.arange(1, 41) / 2)
    own = 100 * spreads_along(economy, start, list(path))
    data = {"changes": own + 1.5, "growth": own * 1.5, "levels": np.append(9, own[1:])}[match]
    matches = match_spreads(
        economy, CrisisOptions(spreads=data, match=match, start=start, spread_noise=0), SPREAD
    )

    assert all(period.matched for period in matches)
    replayed = spreads_along(economy, start, [period.log_a for period in matches])
    assert_allclose(100 * replayed, own, rtol=1e-9)
    assert_allclose([period.share_explained for period in matches], 1, rtol=1e-6)


def test_an_unreachable_target_gets_the_closest_path(economy):
    missed, after = match_spreads(
        economy, CrisisOptions(spreads=(2, 30, 27), spread_noise=0), SPREAD
    )
    start, reached, last = spreads_along(economy, "downturn", [missed.log_a, after.log_a])
    tried = [
        spreads_along(economy, "downturn", [log_a])[1]
        for log_a in np.linspace(*economy.model.macro.nodes[[0, -1]], 17)
    ]
    assert not missed.matched
    assert missed.attainable == pytest.approx((min(tried), max(tried)))
    assert reached == pytest.approx(max(tried))
    assert missed.share_explained == pytest.approx((reached - start) / 0.28)
    assert after.target == pytest.approx(reached - 0.03)
    assert last == pytest.approx(np.clip(after.target, *after.attainable))


def test_only_a_missed_target_is_warned_of(solved):
    default, published = (
        study_of(solved, preset=name, spread_noise=0) for name in ("nber2021", "aer2026")
    )
    assert changes(episode(default).current, SPREAD) == pytest.approx([-1.24, 2.65])
    assert "short_of_target" not in [caveat.kind.mark for caveat in default.caveats]
    episode(published)
    assert any("2004-07, 2008-09 is out of reach" in line for line in published.warnings)


def test_the_split_shares_the_interaction_equally():
    paths = [[{SPREAD: 0}, {SPREAD: points / 100}] for points in (1, 3, 5, 13)]
    split = {part: value for part, (value,) in decompose(*paths, SPREAD).items()}
    expected = {"tfp": 1, "firms": 2 + 3, "lenders": 4 + 3, "total": 13, "interaction": 6}
    assert split == pytest.approx(expected)


def test_the_parts_add_up_to_each_change(solved):
    study = study_of(solved)
    found = episode(study)
    for name, parts in split_by_cause(study, found).items():
        total = np.sum([parts["tfp"], parts["firms"], parts["lenders"]], axis=0)
        assert_allclose(total, changes(found.current, name), err_msg=name)
        assert_allclose(parts["tfp"], changes(found.rational, name), err_msg=name)


@pytest.mark.parametrize(
    ("rational", "other", "beliefs"),
    [("firms", "lenders", FIRM_BELIEFS), ("lenders", "firms", LENDER_BELIEFS)],
)
def test_a_rational_side_gets_no_part(solved, rational, other, beliefs):
    study = study_of(solved, **dict.fromkeys(beliefs, 0))
    parts = split_by_cause(study, episode(study))[SPREAD]
    assert_allclose(parts[rational], 0, atol=1e-12)
    assert np.abs(parts[other]).max() > 1e-3


@pytest.mark.parametrize(
    "options",
    [
        {"spreads": "3"},
        {"spreads": "3,,4"},
        {"spreads": "3,nan"},
        {"spreads": [3] * (MAX_PERIODS + 1)},
        {"spreads": "3,0", "match": "growth"},
    ],
)
def test_unusable_targets_are_refused(options):
    with pytest.raises(InvalidInput, match=r"\(spreads\)"):
        CrisisOptions(**options)


def test_the_shipped_years_give_the_released_numbers_of_2007_09():
    options = CrisisOptions.pick({})
    assert (options.spreads, options.start) == ((3.08, 1.84, 4.49), "downturn")
    assert options.period_names == ["2001-03", "2004-07", "2008-09"]
    assert options.crisis.growth["output"] == (2.98, -1.25)
    assert options.crisis.growth["investment"] == (6.81, -7.55)


def test_an_episode_only_supplies_defaults(solved):
    def rows(**values):
        return plain(printed("crisis", study_of(solved, n_k=8, n_b=8, n_z=3, **values)))

    named = rows(episode="2000-02")
    assert [row["period"] for row in named] == ["1990-91", "1992-99", "2000-02"]
    assert "observed_tfp" not in named[0]
    assert named == rows(spreads=(1.36, 1.38, 3.18), start="normal")
    assert CrisisOptions.pick({"episode": "2020", "spreads": "1,2"}).crisis is None
    with pytest.raises(InvalidInput, match="one of 1980-82, 2000-02, 2007-09, 2020"):
        CrisisOptions.pick({"episode": "1929"})


def test_another_episode_leaves_the_forward_question_alone(solved):
    studies = (study_of(solved, n_k=8, n_b=8, **values) for values in ({}, {"episode": "2000-02"}))
    usual, other = (changes(observed_path(one, one.current()), SPREAD) for one in studies)
    assert usual == other
