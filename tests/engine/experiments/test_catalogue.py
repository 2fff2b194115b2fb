"""Experiments as JSON reports."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings

from engine import InvalidInput
from engine.experiments.catalogue import EXPERIMENTS, plain
from engine.experiments.crisis import Match
from engine.experiments.study import Study
from tests.engine.cases import SMALL_GRIDS, small_economies, study_of


@pytest.mark.usefixtures("few_nodes_for_robustness")
@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", [n for n, found in EXPERIMENTS.items() if not found.companion])
@settings(max_examples=2)
@given(parameters=small_economies)
def test_any_valid_economy_gives_strict_json(name, parameters):
    try:
        report = EXPERIMENTS[name].report(Study(parameters.as_dict()))
    except InvalidInput as refusal:  # the range of productivity may be narrower than one shock
        assert refusal.names == ("shock",) and parameters.width_a < 1
        return
    assert json.loads(json.dumps(report, allow_nan=False)) == report
    assert report["result"]
    assert name == "beliefs" or report["diagnostics"]["sweeps"] > 0


def test_a_report_has_diagnostics_for_every_solution_behind_it(solved):
    study = study_of(solved, benchmark="estimated", **SMALL_GRIDS)
    diagnostics = EXPERIMENTS["crisis"].report(study)["diagnostics"]
    assert diagnostics["bellman_residual"] == study.current().diagnostics.bellman_residual
    assert set(diagnostics["others"]) == {
        "Rational (re-estimated)",
        "Rational (same parameters)",
        "Rational lenders",
        "Rational firms",
        "θ = 0.84",
        "θ = 1.30",
    }


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("steady", {"shock": 1}, "no setting called “shock”"),
        ("girf", {"shok": 1}, "Did you mean shock"),
        ("girf", {"years": 1}, r"\(years\) must be a whole number from 2"),
        ("crisis", {"match": "ratios"}, "one of changes, growth, levels"),
    ],
)
def test_bad_options_are_refused_before_any_solve(name, values, message):
    study = Study(values, lambda parameters, on_round: pytest.fail("It began to solve."))
    with pytest.raises(InvalidInput, match=message):
        EXPERIMENTS[name].report(study)


def test_undefined_numbers_become_null():
    match = Match(np.float64(0.5), np.True_, math.inf, (0.0, 1.0), math.nan)
    assert json.loads(json.dumps(plain({1: [match, np.array([1, np.nan])]}))) == {
        "1": [
            {
                "log_a": 0.5,
                "matched": True,
                "target": None,
                "attainable": [0, 1],
                "share_explained": None,
            },
            [1, None],
        ]
    }
