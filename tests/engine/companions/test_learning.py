"""Ilut and Saijo's estimated economy, against its own equations and the published curves."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from engine import InvalidInput, run
from engine.companions.learning.equations import residuals, steady_state
from engine.companions.learning.parameters import RATIONAL, Estimates, LearningParameters
from engine.companions.learning.responses import outputs
from engine.companions.learning.rounding import bands
from engine.companions.learning.solution import System
from engine.experiments.study import Study
from pages.server.site import PAGES
from pages.server.views import compose

USUAL = Estimates(LearningParameters())


def changed(e, **changes):
    return replace(e, p=replace(e.p, **changes))


@pytest.fixture(scope="module")
def result():
    return run("learning")["result"]


@pytest.mark.parametrize("e", [USUAL, RATIONAL])
def test_the_steady_state_and_the_plan_solve_the_equations(e):
    variables, constants = steady_state(e.p)
    rest = SimpleNamespace(**variables, **constants)
    found = residuals(e, rest, rest, rest, rest)
    assert list(found)[:32] == list(range(24, 56))
    assert np.abs(list(found.values())).max() < 1e-9
    s = System.of(e)
    assert np.abs(s.ahead @ s.plan @ s.plan + s.now @ s.plan + s.last).max() < 1e-8


def test_the_default_uncertainty_gives_the_root_of_the_published_range_of_forecasts():
    """That range follows uncertainty, which is last quarter's times the root, less the input."""
    path = System.of(USUAL).response("Delta", -1.0, 16)
    causes = np.column_stack([path["Sigma"][:-1], path["f"][1:]])
    root, _ = np.linalg.lstsq(causes, path["Sigma"][1:])[0]
    assert root == pytest.approx(0.068, abs=0.0005)
    assert USUAL.p.provenance()["learning_variance"].status == "inferred"


def test_with_no_ambiguity_there_is_one_steady_state():
    assert System.of(changed(USUAL, eta=0)).zero_risk_variance == pytest.approx(USUAL.p.variance)


def test_uncertainty_follows_the_filter_and_moves_the_worst_case():
    """The appendix's (19) and (21), with their elasticities worked out by hand."""
    p, path = USUAL.p, System.of(USUAL).response("Delta", -1.0, 16)
    kept = p.variance / (p.rho_z**2 * p.variance + p.sigma_z**2)
    before = np.append(0, path["Sigma"][:-1])
    assert path["Sigma"] == pytest.approx((p.rho_z * kept) ** 2 * before - (1 - kept) * path["f"])
    assert path["worst"] == pytest.approx(-p.eta * p.rho_z * p.variance**0.5 / 2 * path["Sigma"])
    assert path["y"] == pytest.approx(path["f"])


def test_without_ambiguity_the_published_curves_are_near_or_within_rounding(result):
    gaps, rounding = result["gaps"], result["rounding"]
    assert max(gaps[s]["rational"] for s in ("financial", "investment", "monetary")) < 0.1
    assert gaps["technology"]["no_ambiguity"] < 0.1
    assert gaps["financial"]["no_ambiguity"] < 0.25
    for shock, versions in gaps.items():
        assert max(rounding[shock][v]["gap_left"] for v in versions if v != "ambiguity") < 0.01


def test_with_ambiguity_the_gaps_are_reported_and_lie_within_rounding(result):
    assert all(0.1 < of["ambiguity"] < 0.4 for of in result["gaps"].values())
    left = [of["ambiguity"]["gap_left"] for of in result["rounding"].values()]
    assert left == pytest.approx([0] * 4)


def test_with_ambiguity_the_other_panels_move_with_output_as_in_figure_1(result):
    ours = {name: x[0] for name, x in result["responses"]["financial"]["ambiguity"].items()}
    published = {
        "hours": 0.200, "investment": 0.481, "consumption": 0.043, "wage": 0.074,
        "interest_rate": 0.088, "labour_wedge": -0.059, "excess_return": -0.255,
        "forecast_range": -0.104,
    }  # fmt: skip
    for name, value in published.items():
        assert ours[name] / ours["output"] == pytest.approx(value / 0.235, rel=0.08), name


def test_a_cut_in_the_rate_moves_nothing_else_until_the_next_quarter_as_in_figure_5(result):
    ours = result["responses"]["monetary"]["ambiguity"]
    assert ours["output"][0] == ours["consumption"][0] == 0
    assert ours["inflation"][:5] == pytest.approx([0, 0.283, -0.154, -0.008, 0.040], abs=0.01)
    assert ours["interest_rate"][:3] == pytest.approx([-0.596, -0.248, 0.104], abs=0.02)
    assert ours["consumption_wedge"][0] == pytest.approx(0.963, abs=0.03)


def test_estimates_that_print_the_same_stay_within_the_band():
    alike = replace(changed(RATIONAL, monitoring=0.016, wedge=0.0124), rho_technology=0.998)
    assert np.abs(outputs(alike) - outputs(RATIONAL)).max() > 0.1
    for band, path in zip(bands(RATIONAL).values(), outputs(alike), strict=True):
        assert (band.low <= path).all()
        assert (path <= band.high).all()
    assert bands(RATIONAL)["technology"].widest == "Persistence of the shock"


def test_policy_works_through_confidence_as_the_article_says(result):
    peaks = {rule: max(path) for rule, path in result["spread_rule"].items()}
    assert 0.3 < peaks["responds"] / peaks["estimated"] < 0.7
    assert peaks["responds"] < peaks["same_confidence"] < peaks["estimated"]
    ours, plain = result["multiplier"]["ambiguity"], result["multiplier"]["no_ambiguity"]
    assert max(ours[:4] + plain[:11]) < 1 < min(ours[5:11])


def test_an_economy_given_its_own_confidence_is_unchanged():
    s = System.of(USUAL)
    paths = [one.response("Delta", -1.0, 16)["y"] for one in (s, s.with_confidence_of(s))]
    assert paths[1] == pytest.approx(paths[0], abs=1e-8)


@pytest.mark.parametrize(
    ("settings", "refusal"),
    [
        ({"learning_eta": 0, "learning_inflation_response": 0.2}, "no stable solution"),
        ({"learning_variance": 0.56}, "no unique stable solution"),
    ],
)
def test_none_or_many_solutions_are_refused(settings, refusal):
    with pytest.raises(InvalidInput, match=refusal):
        run("learning", **settings)


def test_with_no_ambiguity_the_page_claims_none():
    blocks = compose(PAGES["/learning"], Study({"learning_eta": 0})).blocks
    names = {series.name for block in blocks if block.kind == "chart" for series in block.series}
    assert "No ambiguity" in names
    assert not any(name.startswith("Ambiguity") for name in names)
    assert "raises confidence" not in str(blocks)
