"""Ilut and Saijo's estimated economy, against its own equations and the published curves."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from engine import InvalidInput, run
from engine.companions.learning.equations import residuals, steady_state
from engine.companions.learning.parameters import RATIONAL, Estimates, LearningParameters
from engine.companions.learning.solution import System

USUAL = Estimates(LearningParameters())


@pytest.mark.parametrize("e", [USUAL, RATIONAL])
def test_the_steady_state_and_the_plan_solve_the_equations(e):
    variables, constants = steady_state(e.p)
    rest = SimpleNamespace(**variables, **constants)
    found = residuals(e, rest, rest, rest, rest)
    assert list(found)[:32] == list(range(24, 56))
    assert np.abs(list(found.values())).max() < 1e-9
    s = System.of(e)
    assert np.abs(s.ahead @ s.plan @ s.plan + s.now @ s.plan + s.last).max() < 1e-8


def test_the_default_uncertainty_gives_the_printed_zero_risk_variance():
    p, (steady, constants) = USUAL.p, steady_state(USUAL.p)
    f = steady["f"] * np.exp(System.of(USUAL).zero_risk(steady)["f"])
    prior = p.rho_z**2 * 0.01 + p.sigma_z**2
    assert 1 / (1 / prior + f / constants["noise"]) == pytest.approx(0.01, rel=0.03)


def test_without_ambiguity_output_follows_the_published_curves():
    gaps = run("learning")["result"]["gaps"]
    assert max(gaps[s]["rational"] for s in ("financial", "investment", "monetary")) < 0.11
    assert gaps["technology"]["no_ambiguity"] < 0.1
    assert gaps["financial"]["no_ambiguity"] < 0.25


def test_inputs_are_fixed_before_production_and_output_is_what_they_make():
    path = System.of(USUAL).response("Delta", -1.0, 16)
    assert path["y"] == pytest.approx(path["f"])
    assert np.abs(path["worst"]).max() > 1e-3 > 1e-12 > np.abs(path["z"]).max()


def test_an_economy_given_its_own_uncertainty_is_unchanged():
    s = System.of(USUAL)
    paths = [one.response("Delta", -1.0, 16)["y"] for one in (s, s.with_uncertainty_of(s))]
    assert paths[1] == pytest.approx(paths[0], abs=1e-8)


def test_a_passive_rule_has_many_solutions():
    passive = replace(RATIONAL, p=replace(RATIONAL.p, smoothing=0.5, inflation_response=0.2))
    with pytest.raises(InvalidInput, match="no unique stable solution"):
        System.of(passive).response("A", 1.0, 2)
