"""A result says so when the range of macro TFP has cut off the forecasts behind it."""

import re

import numpy as np
import pytest

from engine import Parameters
from engine.base.caveats import FORECAST_CUT_OFF
from engine.experiments import girf
from engine.experiments.catalogue import EXPERIMENTS
from engine.model.primitives import Model
from pages.sandbox import PAGE as SANDBOX
from tests.browser.driver import ROOT
from tests.engine.cases import SMALL_GRIDS, study_of

each_grid = pytest.mark.parametrize("n_a", [5, 9])

LARGE = [
    ("girf", {"shock": 4}),
    ("girf", {"shock": -3}),
    ("girf", {"prior": 3}),
    ("girf", {"shock": 3, "origin": "mean"}),
    ("girf", {"shock": 4, "theta": 0.1}),
    ("girf", {"shock": 4, "firm_belief": "rational"}),
    ("girf", {"shock": 4, "lender_belief": "rational"}),
    ("sandbox", SANDBOX.shortcuts["Growth just stops"]),
    ("values", {"macro_tfp": 1.25, "macro_before": 0}),
    ("nonlinearity", {"rho_a": 0.85, "theta": 1.5}),  # whose range is about 2 sd of a shock
    ("fragility", {"rho_a": 0.85, "theta": 1.5, "reading": "level"}),
    ("crisis", {"spreads": (3, 30), "start": "normal", "spread_noise": 0}),
]


def is_cut_off(solved, name, values):
    study = study_of(solved, **SMALL_GRIDS | values)
    EXPERIMENTS[name].report(study)
    return FORECAST_CUT_OFF in [caveat.kind for caveat in study.caveats]


@each_grid
@pytest.mark.parametrize(("name", "values"), LARGE, ids=str)
def test_large_news_carries_the_caveat_unless_everybody_is_rational(solved, n_a, name, values):
    assert is_cut_off(solved, name, values | {"n_a": n_a})
    assert not is_cut_off(solved, name, values | {"n_a": n_a, "theta": 0})


@each_grid
@pytest.mark.parametrize("theta", [0.1, 0.5, 1.069])
@pytest.mark.parametrize("origin", ["long_run", "mean"])
def test_modest_news_does_not(solved, n_a, theta, origin):
    values = {"n_a": n_a, "theta": theta, "origin": origin}
    for shock in (-1.5, -0.25, 1, 1.5):
        assert not is_cut_off(solved, "girf", values | {"shock": shock, "years": 2})
    assert not is_cut_off(solved, "nonlinearity", values)


def test_no_shock_at_which_overreaction_seems_to_reverse_goes_unmarked(solved):
    reversed_at = []
    for shock in np.arange(0.25, 4.01, 0.25):
        studies = [study_of(solved, shock=shock, years=2, **x) for x in ({}, {"theta": 0})]
        ours, rational = (girf.run(study)["investment"][0] for study in studies)
        if ours < rational:
            reversed_at.append(shock)
            assert "end of its range, ±2.8%" in " ".join(studies[0].warnings)
    assert 4 in reversed_at


@each_grid
def test_the_documented_persistence_is_that_of_the_chain(n_a):
    macro = Model.build(Parameters(n_a=n_a)).macro
    weighted = macro.stationary * macro.nodes
    found = weighted @ macro.truth @ macro.nodes / (weighted @ macro.nodes)
    text = (ROOT / "docs/model/experiments.md").read_text("utf-8")
    assert re.search(r"persistence is about\s+([\d.]+\d)", text)[1] == f"{found:.2f}"
