"""The story's turns and lines, and the warnings of the check on the finer grid."""

from dataclasses import replace

import numpy as np
import pytest

from components.drawing.blocks import Chart
from engine.base import caveats
from engine.experiments.finer import Check, finer_check
from engine.experiments.story import boom_of
from engine.experiments.study import Study
from pages.story import headline
from tests.engine.cases import SMALL, SMALL_GRIDS, study_of
from tests.pages.cases import CASES


def test_a_rebound_is_put_down_to_firms_that_rebuild_only_if_they_make_it(solved):
    study = study_of(solved, grid="fine", n_a=5, **CASES["lenders only"])
    boom = boom_of(study, study.current())
    rise, rebuilding = np.diff([boom.investment, boom.turnover])[:, 2]
    assert rebuilding > rise / 2 > 0.5
    assert "year 3's rise" in (caption := headline(study, boom).caption) and "rebuild" in caption
    assert "rebuild" not in headline(study, replace(boom, turnover=np.zeros(5))).caption
    assert "year 3" not in headline(study, replace(boom, investment=np.zeros(5))).caption


def test_with_dear_investment_only_large_restarts_bring_a_plunge_in_year_4(solved):
    def year_4(**values):
        study = study_of(solved, grid="fine", eta_k=5, **values)
        boom = boom_of(study, study.current())
        return boom.investment[4] - boom.investment[3], headline(study, boom).caption

    plunge, caption = year_4(largest_start=7.5, smallest_loan=0.75)
    assert plunge < -1 and "year 4's fall are mostly firms that default" in caption
    assert year_4()[0] > -0.5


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
    missed = caveats.OUT_OF_REACH(periods="2008")

    def main_numbers(study):
        study.current()
        if study.parameters.grid == "finer":
            study.warn(caveats.SHOCKS_OFF_GRID())
        study.warn(caveats.BENCHMARK_CUT_OFF(), caveats.NOT_UNIQUE().about("No policy"))
        study.warn(missed)
        return {"number": len(study.parameters.grid)}

    assert finer_check(Study({}), main_numbers) is None
    study = Study({"checked": "yes"}, lambda *_: solved(SMALL))
    assert finer_check(study, main_numbers) == Check({"number": 4}, {"number": 5})
    assert f"On the finer grid: {caveats.SHOCKS_OFF_GRID()}" in study.warnings
    assert f"On the finer grid: {caveats.NOT_UNIQUE().about('No policy')}" in study.warnings
    assert {str(missed), f"On the finer grid: {missed}"} <= {*study.warnings}
    assert sum(str(caveats.BENCHMARK_CUT_OFF()) in warning for warning in study.warnings) == 1
