"""Benchmarks, shared solutions, progress and warnings."""

import dataclasses

import pytest

from engine import Parameters
from engine.experiments.study import CURRENT, Study
from engine.model.holders import solution_key
from engine.model.parameters import BELIEFS
from tests.engine.cases import SMALL, SMALL_GRIDS, study_of


def test_the_two_rational_benchmarks():
    values = {"preset": "aer2026", "gamma": 0.5, "delta": 0.08, "theta_firm_micro": 2}
    same = Parameters.preset("aer2026").replace(theta=0, gamma=0.5, delta=0.08)
    assert solution_key(Study(values).rational) == solution_key(same)
    estimated = Parameters.preset("aer2026-rational").replace(delta=0.08)
    assert solution_key(Study(values | {"benchmark": "estimated"}).rational) == solution_key(
        estimated
    )


def test_equivalent_parameters_are_solved_once(solved):
    asked = []

    def solver(parameters, on_round):
        asked.append(parameters)
        return solved(parameters)

    study = Study(SMALL_GRIDS | dict.fromkeys(BELIEFS, 0), solver)
    assert study.current() is study.benchmark()
    assert asked == [study.parameters]


def test_progress_is_reported_for_every_round():
    shares = []
    solution = Study(SMALL_GRIDS, report=lambda task, share: shares.append(share)).current()
    assert len(shares) == solution.diagnostics.sweeps
    assert 0 < shares[0] < shares[-1] == 1


def test_a_report_can_abandon_the_solve():
    def report(task, share):
        raise InterruptedError(task)

    with pytest.raises(InterruptedError, match=r"round 1$"):
        Study(SMALL_GRIDS, report=report).current()


def test_a_solution_with_several_labels_is_named_once(solved):
    study = study_of(solved, preset="aer2026-rational")
    study.benchmark()
    study.current()
    study.solve(study.parameters, "Rational lenders", keep=False)
    assert len(study.diagnostics) == 3
    assert [warning.partition(" that it allows")[0] for warning in study.warnings[:2]] == [
        f"{CURRENT}: the result is limited by the grid, because 5% of firms {edge}"
        for edge in ("hold the most capital", "owe the most debt")
    ]
    assert {caveat.subject for caveat in study.caveats} == {CURRENT}


@pytest.mark.parametrize(
    ("values", "warns"),
    [
        ({"gamma": 1e-5, "spread": "issue"}, True),
        ({"gamma": 1e-5}, True),
        ({"spread": "issue"}, False),
    ],
)
def test_an_absurd_issue_spread_is_warned_of_whichever_is_chosen(solved, values, warns):
    study = study_of(solved, **values)
    study.current()
    study.benchmark()
    flagged = [line.split(":")[0] for line in study.warnings if "issue spread exceeds 100%" in line]
    assert flagged == ([CURRENT] if warns else [])


@pytest.mark.parametrize(
    ("changes", "status", "warnings"),
    [
        ({"top_debt_mass": 0.049}, "exact", 0),
        ({"top_debt_mass": 0.051}, "exact", 1),
        ({"bottom_capital_mass": 0.051}, "exact", 1),
        ({"cycling": True, "cycling_mass": 9e-5}, "harmless cycle", 0),
        ({"cycling": True, "cycling_mass": 1e-4}, "approximate", 1),
        ({"converged": False}, "approximate", 1),
    ],
)
def test_the_thresholds_for_a_warning(solved, changes, status, warnings):
    interior = {"top_capital_mass": 0, "top_debt_mass": 0, "bottom_capital_mass": 0}
    interior["good_news_share"] = 0
    diagnostics = dataclasses.replace(solved(SMALL).diagnostics, **interior | changes)
    assert (diagnostics.status, len(diagnostics.warnings)) == (status, warnings)
