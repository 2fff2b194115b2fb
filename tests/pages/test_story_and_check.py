"""The story's turns and lines, and the warnings of the check on the finer grid."""

from dataclasses import replace

import numpy as np
import pytest

from components.charts.story import headline
from components.drawing.blocks import Chart
from engine.base import caveats
from engine.experiments.finer import Check, finer_check
from engine.experiments.story import boom_of
from engine.experiments.study import Study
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


def test_the_check_passes_on_the_warnings_that_are_new_on_the_finer_grid(solved):
    def main_numbers(study):
        study.current()
        if study.parameters.grid == "finer":
            study.warn(caveats.SHOCKS_OFF_GRID())
        study.warn(caveats.BENCHMARK_CUT_OFF(), caveats.NOT_UNIQUE().about("No policy"))
        return {"number": len(study.parameters.grid)}

    assert finer_check(Study({}), main_numbers) is None
    study = Study({"checked": "yes"}, lambda *_: solved(SMALL))
    assert finer_check(study, main_numbers) == Check({"number": 4}, {"number": 5})
    assert f"On the finer grid: {caveats.SHOCKS_OFF_GRID()}" in study.warnings
    assert f"On the finer grid: {caveats.NOT_UNIQUE().about('No policy')}" in study.warnings
    assert sum(str(caveats.BENCHMARK_CUT_OFF()) in warning for warning in study.warnings) == 1
