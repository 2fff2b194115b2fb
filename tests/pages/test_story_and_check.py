"""The story's turns and lines, and the warnings of the check on the finer grid."""

from dataclasses import replace

import numpy as np
import pytest

from components.charts.story import headline
from components.drawing.blocks import Chart
from engine.base import caveats
from engine.experiments.story import boom_of
from engine.experiments.study import Study
from pages.measured import finer_check
from tests.engine.cases import SMALL, SMALL_GRIDS, study_of
from tests.pages.cases import CASES


def test_a_rebound_is_put_down_to_firms_that_rebuild_only_if_they_make_it(solved):
    study = study_of(solved, grid="fine", n_a=5, **CASES["lenders only"])
    boom = boom_of(study, study.current())
    rise, rebuilding = np.diff([boom.investment, boom.rebuilding])[:, 2]
    assert rise > rebuilding > rise / 2 > 0.5
    assert "now rebuild" in headline(study, boom).caption
    assert "now rebuild" not in headline(study, replace(boom, rebuilding=np.zeros(5))).caption
    assert "Year 3" not in headline(study, replace(boom, investment=np.zeros(5))).caption


@pytest.mark.parametrize(
    ("change", "ending"),
    [(-0.1, "no bust follows"), (-0.47, "investment dips"), (-0.6, "investment falls")],
)
def test_no_bust_is_said_only_of_a_slight_fall(solved, change, ending):
    study = study_of(solved, **SMALL_GRIDS)
    boom = boom_of(study, study.current())
    after = replace(boom.year_after, investment=change, spread=0)
    assert headline(study, replace(boom, year_after=after)).title.endswith(ending)


@pytest.mark.parametrize("theta", [0, 1])
def test_an_economy_that_is_its_own_benchmark_has_one_line(shown, theta):
    blocks, _ = shown("/", **SMALL_GRIDS | {"grid": "paper", "n_a": 5}, theta=theta)
    for name in ("story-investment", "story-forecast", "fragility"):
        assert isinstance(chart := blocks[name], Chart)
        assert sum(series.is_line for series in chart.series) == (2 if theta else 1)


def test_the_check_passes_on_new_warnings_and_measures_only_the_finer_economy(solved):
    measured = []

    def findings(study):
        measured.append(study.parameters.grid)
        study.warn(caveats.SHOCKS_OFF_GRID(), caveats.BENCHMARK_CUT_OFF())
        return {"A number": 3.0}

    (offer,) = finer_check(Study({}), findings)
    study = Study(offer.buttons[0].changes, lambda *_: solved(SMALL))
    study.warn(caveats.BENCHMARK_CUT_OFF())
    *_, table = finer_check(study, findings, {"A number": 1.0})
    assert measured == ["finer"]
    assert [cell.value for cell in table.rows[0][1:]] == [1, 3, 2]
    assert f"On the finer grid: {caveats.SHOCKS_OFF_GRID()}" in study.warnings
    assert sum(str(caveats.BENCHMARK_CUT_OFF()) in warning for warning in study.warnings) == 1
