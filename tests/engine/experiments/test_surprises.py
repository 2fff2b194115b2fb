"""Surprises, against an independent solver, a direct backward induction, and their two limits."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine import Economics, InvalidInput, Parameters, run
from engine.analysis.surprises import Start, follow
from engine.base import caveats
from engine.experiments.surprise import Surprise, effects
from engine.model.changes import changed
from engine.model.equations import DEFAULT
from engine.model.parameters import STRENGTHS
from engine.model.rules import RULES
from tests.engine.cases import SMALL, SMALL_GRIDS, study_of
from tests.engine.plain import PlainModel, beliefs

REFERENCE = json.loads(Path(__file__).with_name("reference_surprises.json").read_text())
QUICK_FINE = {"grid": "fine", "n_a": 3, "theta_firm_micro": 0, "theta_lender_micro": 0}
GRIDS = {"paper": SMALL_GRIDS, "fine": QUICK_FINE}

UNSETTLED = {("eta_d:0.3", "calm", "investment", 0)}
"""What the reference's own grids disagree on. docs/model/surprises.md has the figures."""


def written(changes):
    return ",".join(f"{name}:{value}" for name, value in changes.items())


def called(case):
    return f"{written(case['surprise'])} for {case['years']}"


def gaps_to(case, solved, grid):
    study, names = study_of(solved, grid=grid, **case["set"]), list(REFERENCE["tolerances"])
    surprise = Surprise(written(case["surprise"]), case["years"])
    found = effects(study, surprise, names=names, years_after=max(4 - case["years"], 1)).at
    for when, expected in case["values"].items():
        for name, values in expected.items():
            ours = found[when].get(name) or found[when][f"{name}_pp"]
            yield when, name, np.abs(np.subtract(ours[:4], values)), np.abs(values)


@pytest.mark.parametrize("case", REFERENCE["paper"], ids=called)
def test_the_papers_grid_gives_the_reference_values(solved, case):
    for when, name, gap, size in gaps_to(case, solved, "paper"):
        assert (gap <= 0.002 + 0.002 * size).all(), (when, name)


@pytest.mark.parametrize("case", REFERENCE["fine"], ids=called)
def test_the_fine_grid_is_near_the_reference_values(solved, case):
    for when, name, gap, size in gaps_to(case, solved, "fine"):
        absolute, relative = REFERENCE["tolerances"][name]
        allowed = np.maximum(np.maximum(absolute, relative * size), case["range"][when][name])
        for year in range(4):
            unsettled = (written(case["surprise"]), when, name, year) in UNSETTLED
            assert gap[year] <= allowed[year] * (1.2 if unsettled else 1), (when, name, year)


class Fee(Economics):
    def bond_price(self, default, k_next, b_next):
        return super().bond_price(default, k_next, b_next) - 0.002 * b_next


def on_the_usual_nodes(usual, p):
    """The plain equations at the parameters `p`, with the nodes of the plain model `usual`."""
    firm, lender, truth = (
        np.kron(
            beliefs(usual.log_a, p.rho_a, p.sigma_a, p, f"{side}_macro"),
            beliefs(usual.log_z, p.rho_z, p.sigma_z, p, f"{side}_micro"),
        )
        for side in ("firm", "lender", "nobody")
    )
    news = np.repeat(usual.log_a - p.rho_a * usual.log_a[:, None], p.n_z**2)
    changes = {"firm": firm, "lender": lender, "truth": truth, "macro_news": news}
    return replace(usual.equations, rules=p.economics(p), **changes)


@pytest.mark.parametrize(
    ("usual", "changes"),
    [
        ({}, {"r": 0.06, "lender_premium": 0.01, "eta_d": 0.3}),
        ({}, {"sigma_z": 0.35, "rho_z": 0.5, "sigma_a": 0.01, "rho_a": 0.8}),
        ({"theta": 0}, {"theta": 1.5, "lean": 0.02, "wage": 0.55}),
        ({"leverage_cap": 0.6}, {"leverage_cap": None, "gamma": 0.1, "recovery_cycle": 20}),
        ({"economics": Fee}, {"leverage_cap": 0.5, "firm_belief": "extrapolative"}),
    ],
    ids=["rates", "shocks", "beliefs", "policy", "subclass"],
)
def test_a_surprise_equals_a_direct_backward_induction(solved, usual, changes):
    p, years = SMALL.replace(largest_start=3, **usual), 3
    s, plain = solved(p), PlainModel(p)
    during = on_the_usual_nodes(plain, p.replace(**changes))
    value, policy, path = plain.flat(s.value), plain.flat(s.policy), []
    long_run = (plain.equations, policy, plain.flat(s.price))
    for _ in range(years):
        price = during.price(policy == DEFAULT)
        value, policy = during.bellman(value, price)
        path.insert(0, (during, policy, price))
    path += [long_run] * 3

    def profit(equations, policy):
        y, k_next = equations.output()[..., None], plain.k[policy // p.n_b]
        return equations.rules.profit(y, plain.k[:, None], plain.b, k_next)

    starts = {"calm": Start(s.economy.ergodic)}
    followed = follow(s, p.replace(**changes), years, starts, years + 2)
    found = followed.surprised["calm"]
    mu, states = plain.flat(s.distribution), np.indices(plain.shape)[0]
    for year, levels in enumerate(found):
        equations, policy, price = path[year]
        k_next, b_next = np.divmod(policy, p.n_b)
        expected = np.tensordot(equations.firm, profit(*path[year + 1][:2]), 1)
        spread = 1 / np.maximum(price, 1e-6) - 1 - equations.rules.p.r
        direct = {
            "investment": plain.k[k_next] - 0.9 * plain.k[:, None],
            "output": (policy != DEFAULT) * equations.output()[..., None],
            "new_debt": plain.b[b_next],
            "default": policy == DEFAULT,
            "profit": profit(equations, policy),
            "forecast": expected[states, k_next, b_next],
            "rollover_spread": np.clip(spread, 0, 0.5),
        }
        for name, outcome in direct.items():
            assert levels[name] == pytest.approx((mu * outcome).sum(), abs=1e-8), (year, name)
        mu = equations.next_distribution(mu, policy)
    assert found[0]["investment"] != pytest.approx(followed.usual["investment"], abs=1e-4)


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize("years", [1, 3])
def test_a_surprise_that_changes_nothing_gives_zeros_and_says_so(grid, years):
    found = run("surprise", surprise="r:0.04", years=years, **GRIDS[grid])
    girf = run("girf", years=2, **GRIDS[grid])["result"]
    for economy in ("current", "rational"):
        assert list(found["result"][economy]) == ["calm", "boom", "bust"]
        for responses in found["result"][economy].values():
            assert responses.keys() == girf.keys()
            assert_allclose([x for name, x in responses.items() if name != "year"], 0, atol=1e-5)
    assert str(caveats.NO_SURPRISE()) in found["diagnostics"]["warnings"]


@pytest.mark.parametrize(
    ("grid", "changes", "years"),
    [
        ("paper", {"r": 0.06}, 400),
        ("fine", {"r": 0.045}, 60),
        ("fine", {"leverage_cap": 0.7}, 60),
        ("fine", {"lender_premium": 0.01}, 60),
    ],
)
def test_a_long_surprise_approaches_the_other_long_run(solved, grid, changes, years):
    p = Parameters(**GRIDS[grid], largest_start=2.78, theta=0)
    s, other = solved(p), solved(p.replace(**changes))
    if grid == "paper":
        first = s.choices_in_a_surprise(other.parameters, years)[0].args[1]
        assert np.array_equal(np.broadcast_to(first, s.policy.shape), other.policy)
        assert not np.array_equal(s.policy, other.policy)
        return
    names, starts = ("capital", "debt"), {"calm": Start(s.economy.ergodic)}
    found = follow(s, other.parameters, years, starts, years + 1, names)
    for name in names:
        there = other.economy.aggregate(name, other.economy.usual_year)
        left = (found.surprised["calm"][years // 2][name] - there) / (found.usual[name] - there)
        assert abs(left) < 0.08


@pytest.mark.parametrize("rule", [rule for rule in RULES if RULES[rule].strength in STRENGTHS])
def test_every_rule_of_belief_can_be_surprised_and_can_be_the_surprise(solved, rule):
    strength, rational = RULES[rule].strength, {**QUICK_FINE, "theta": 0}

    def first_year(changes, **values):
        study = study_of(solved, **rational, **values)
        return effects(study, Surprise(changes), names=["investment"], years_after=1).at["calm"]

    taken_up = first_year(f"firm_belief:{rule}")["investment"][0]
    dropped = first_year(f"{strength}:0", firm_belief=rule)["investment"][0]
    assert taken_up * dropped < 0


def test_the_benchmark_has_no_optimism_to_end():
    found = run("surprise", surprise="theta:0", **SMALL_GRIDS)["result"]
    assert_allclose(found["rational"]["boom"]["investment"], 0, atol=1e-8)
    assert found["current"]["boom"]["investment"][0] < -1


def test_the_cycle_without_a_surprise_is_the_main_curves_boom(solved):
    study = study_of(solved, **QUICK_FINE)
    boom, bust, *_ = effects(study, Surprise("r:0.05"), years_after=1).cycle["investment"]
    girf = run("girf", prior=1.5, shock=-1, years=2, **QUICK_FINE)["result"]
    assert bust - boom == pytest.approx(girf["investment"][0], abs=0.01)


def test_an_automatic_limit_on_restarts_stays_where_it_was(solved):
    usual = solved(Parameters(**QUICK_FINE)).model
    dearer = usual.under(usual.parameters.replace(r=0.08), lags_of=usual)
    assert dearer.largest_start == usual.largest_start > dearer.economics.largest_start
    assert usual.under(usual.parameters.replace(largest_start=2), lags_of=usual).largest_start == 2


@pytest.mark.parametrize(
    ("text", "size", "expected"),
    [
        ("r:0.05,eta_d:0.3", 1, {"r": 0.05, "eta_d": 0.3}),
        ("Risk-free rate: +0.01, σz: x1.5", 1, {"r": 0.05, "sigma_z": 0.1905}),
        ("r = −0.01; Firms, macro news: 0", 1, {"r": 0.03, "theta_firm_macro": 0}),
        ("r:0.05", -1, {"r": 0.03}),
        ("θ: 0", 0.5, {"theta": 0.5345, "theta_lender_micro": 0.5345}),
        ("leverage_cap:0.7", 0.5, {"leverage_cap": 1.1}),
        ("leverage_cap:0.7", 0, {"leverage_cap": None}),
        ("lender_belief:rational", 1, {"lender_macro_belief": "rational"}),
    ],
)
def test_changes_are_read_as_people_write_them(text, size, expected):
    found, held = changed(Parameters(), text, size)
    assert {name: getattr(found, name) for name in expected} == expected
    assert not held


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("n_k:40", r"\(n_k\) cannot change"),
        ("r:0.05,grid:paper", r"\(grid\) cannot change"),
        ("width_a:2", r"\(width_a\) cannot change"),
        ("sigma_pi:1", "changes no decision"),
        ("rr:0.05", "no parameter called “rr”"),
        ("r:5", "from 0.01 to 0.1"),
        ("r:0,05", "decimal point, as in 0.05"),
        ("r:+1%", "must be a number"),
        ("r:0.05,r:0.06", "twice"),
        ("r", "a colon and a value"),
        ("", "a colon and a value"),
    ],
)
def test_what_cannot_be_a_surprise_is_refused_by_name(text, cause):
    with pytest.raises(InvalidInput, match=cause):
        run("surprise", surprise=text)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"surprise": "r:+0.2"}, "held at 0.1"),
        ({"surprise": "sigma_z:0.4"}, "during the surprise: .* holds only"),
        ({"surprise": "sigma_z:0.03"}, "during the surprise: .* too far apart"),
        ({"surprise": "eta_k:0,wage:0.3"}, "during the surprise: .* the most capital"),
        ({"rho_a": 0, "width_a": 1}, "Some points are missing"),
    ],
)
def test_a_surprise_that_leaves_the_grid_says_so(solved, settings, words):
    study = study_of(solved, **QUICK_FINE, **settings)
    found = effects(study, Surprise(settings.get("surprise", "r:0.05")), years_after=1)
    assert any(re.search(words, str(caveat)) for caveat in found.caveats)
