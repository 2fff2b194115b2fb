"""Default is failure, and not a way to grow: the limit on restarts, and the warning without it."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from benchmarks.smoothness import LIMIT, after_boom, roughness
from engine import Economics, InvalidInput, Parameters, solve
from engine.analysis.origins import origin_of
from engine.base import caveats
from engine.experiments.girf import response, shocked_pair
from engine.experiments.mechanism import is_the_estimate
from engine.experiments.steady import steady_state
from engine.model import grids
from engine.model.holders import solution_key
from engine.model.parameters import AUTHORS_PROGRAM, PRESET
from tests.engine.cases import PAPER, SMALL, study_of

REFERENCE = json.loads(Path(__file__).with_name("reference_restart.json").read_text())
LOOPHOLE = {"largest_start": 7.5, "smallest_loan": 0.75}


def measured(solution):
    economy, sigma = solution.economy, solution.parameters.sigma_a
    origin, found = origin_of(economy, "long_run"), steady_state(economy)
    for past, size in (("slump", -1.5), ("boom", 1.5)):
        before = origin.shocked(origin.first, size * sigma)
        bad_year = shocked_pair(origin, before, economy.push(*before), -sigma, "change")
        gaps = response(economy, bad_year, ["investment", "default"])
        found[f"change_after_{past}"] = gaps["investment"]
        found[f"default_after_{past}_pp"] = gaps["default_pp"]
    return found


def kinds(solution):
    return [caveat.kind for caveat in solution.diagnostics.caveats]


@pytest.mark.parametrize("case", REFERENCE["paper"], ids=lambda case: str(case["set"]))
def test_on_the_papers_grid_it_equals_an_independent_solver(solved, case):
    ours = measured(solved(PAPER.replace(**case["set"])))
    assert {name: ours[name] for name in case["values"]} == pytest.approx(case["values"], abs=2e-6)


@pytest.mark.parametrize(
    "case", [*REFERENCE["fine"], REFERENCE["fine"][1] | {"set": {}}], ids=lambda c: str(c["set"])
)
def test_on_the_fine_grid_it_is_within_that_solvers_tolerances(solved, case):
    ours = measured(solved(Parameters(**case["set"])))
    for name, theirs in case["values"].items():
        absolute, relative = REFERENCE["tolerances"][name]
        assert ours[name] == pytest.approx(theirs, abs=absolute, rel=relative), name


@pytest.mark.parametrize(
    "changes", [{}, {"alpha": 0.33, "nu": 0.4, "wage": 0.8}, {"tau": 0.45, "r": 0.07, "delta": 0.2}]
)
def test_the_limit_is_the_capital_that_earns_most_without_frictions(changes):
    p = Parameters(**changes)

    def loss(k):
        labour = (p.nu * k**p.alpha / p.wage) ** (1 / (1 - p.nu))
        return p.r * k - (1 - p.tau) * (k**p.alpha * labour**p.nu - p.wage * labour - p.delta * k)

    best = minimize_scalar(loss, bounds=(0.01, 100), options={"xatol": 1e-9}).x
    assert Economics(p).largest_start == pytest.approx(best, rel=1e-5)


@pytest.mark.parametrize("preset", ["nber2021", "aer2026"])
def test_a_bad_year_after_a_boom_raises_the_default_rate(solved, preset):
    assert measured(solved(Parameters.preset(preset)))["default_after_boom_pp"] > 0.01


@pytest.mark.parametrize("preset", PRESET.options)
def test_no_preset_opens_with_a_warning(solved, preset):
    assert solved(Parameters.preset(preset)).diagnostics.warnings == []


def test_with_the_authors_limit_firms_default_to_grow_and_the_result_says_so(solved):
    solution = solved(Parameters(**LOOPHOLE))
    found = measured(solution)
    assert found["default_after_boom_pp"] < 0
    assert found["change_after_boom"] == pytest.approx(-7.09, abs=0.01)  # as stored links had it
    assert kinds(solution) == [caveats.DEFAULT_TO_GROW]
    assert solution.diagnostics.warnings[0].startswith("24% of defaults follow good news")


def test_the_share_after_good_news_is_that_of_the_public_arrays(solved):
    s = solved(SMALL)
    good = s.grids.log_z - SMALL.rho_z * s.grids.log_z[:, None] > 0
    defaults = (s.distribution * s.default).sum(axis=(0, 1, 4, 5))
    assert s.diagnostics.default_rate == pytest.approx(defaults.sum())
    assert 0 < s.diagnostics.good_news_share == pytest.approx(defaults[good].sum() / defaults.sum())


def test_firms_that_default_whatever_the_news_are_not_said_to_default_in_order_to_grow():
    macro_driven = {"rho_z": 0, "sigma_z": 0.01, "sigma_a": 0.03}
    solution = solve(Parameters(theta=2, n_a=3, largest_start=1, **macro_driven))
    assert caveats.DEFAULT_DESPITE_GOOD_NEWS in kinds(solution)


@pytest.mark.parametrize("limit", [None, 2.1])
def test_a_new_firm_can_take_the_limit_itself_and_no_more(limit):
    s = solve(Parameters(theta=0, n_a=3, largest_start=limit))
    limit = limit or 25 / 9
    assert np.isclose(s.grids.k, limit).any()
    assert s.next_capital[..., 0, :].max() == pytest.approx(limit)


@pytest.mark.parametrize(("name", "span"), [("largest_start", (2, 4)), ("delta", (0.09, 0.11))])
def test_the_fall_is_smooth_in_the_limit_and_in_what_moves_it(name, span):
    along = [after_boom(Parameters(n_a=3, **{name: x})) for x in np.linspace(*span, 6)]
    assert along[0] < along[-1]
    assert roughness(along) < LIMIT / 2


def test_with_the_authors_limits_a_stored_link_keeps_its_numbers_where_firms_shrink():
    """Version 3 of links gave this. With a lower end of capital, the fall is much larger."""
    assert after_boom(Parameters(n_a=5, eta_k=8, **LOOPHOLE)) == pytest.approx(-2.25, abs=0.01)


def test_where_the_grid_goes_lower_a_restart_still_has_a_least_size():
    s = solve(Parameters(n_a=3, eta_k=10, phi=0.3))
    assert s.grids.k[1] < s.next_capital[..., 0, 0].min() == pytest.approx(0.75)


@pytest.mark.parametrize("preset", ["nber2021", "aer2026"])
def test_at_the_estimates_the_least_capital_decides_nothing(monkeypatch, preset):
    p = Parameters.preset(preset).replace(n_a=3)
    usual = after_boom(p)
    monkeypatch.setitem(grids.GRIDS, "fine", replace(grids.FINE, smallest=0.05))
    assert after_boom(p) == pytest.approx(usual, abs=0.15)


def test_one_warning_covers_every_economy_whose_firms_default_to_grow(solved):
    study = study_of(solved, preset="aer2026")
    study.current()
    study.solve(study.parameters.replace(theta=0.7), "Calmer")
    (warning,) = (one for one in study.warnings if "good news" in one)
    assert warning.startswith("Current economy: 67%")
    assert warning.endswith("too: Calmer.")


def test_only_the_authors_own_limits_leave_the_estimates_what_they_are():
    assert is_the_estimate(Parameters(**LOOPHOLE)) and is_the_estimate(PAPER)
    assert not is_the_estimate(PAPER.replace(largest_start=3))


def test_a_subclass_may_set_the_limit():
    class Modest(Economics):
        largest_start = 2.0

    by_rule, by_parameter = SMALL.replace(economics=Modest), SMALL.replace(largest_start=2)
    assert np.array_equal(solve(by_rule).value, solve(by_parameter).value)


def test_the_papers_grid_is_the_one_switch_for_the_authors_program():
    assert AUTHORS_PROGRAM == {"n_a": 5, **LOOPHOLE}
    assert solution_key(PAPER) == solution_key(PAPER.replace(**AUTHORS_PROGRAM))
    assert PAPER.replace(grid="fine") == Parameters(largest_start="auto", n_a=" Auto")
    with pytest.raises(InvalidInput, match="Largest restart") as refusal:
        solve(SMALL.replace(largest_start=0.5))
    assert refusal.value.names == ("largest_start",)
