"""Rules of belief, and who holds them. test_solver.py holds their solutions to the plain model."""

import runpy

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from engine import InvalidInput, Parameters, belief_rule, run
from engine.estimation.problem import Problem
from engine.experiments.sweeps.axes import Axis
from engine.experiments.sweeps.sweep import Sweep
from engine.model.discretisation import Process
from engine.model.holders import Held, holding, made_rational, solution_key
from engine.model.parameters import BELIEFS, LENDER_BELIEFS, RULE_OF, STRENGTHS
from engine.model.primitives import Model
from engine.model.rules import RULE_LABELS, RULES
from tests.commands.support import ROOT
from tests.engine.cases import SMALL, SMALL_GRIDS
from tests.engine.plain import PlainModel

FINE = Process(rho=0.7, sigma=0.1, size=201, width=8)
BEFORE, NOW = 95, 110


@pytest.mark.parametrize(
    ("rule", "slope", "shift", "sd"),
    [
        ("rational", 0.7, 0, 0.1),
        ("extrapolative", 0.85, 0, 0.1),
        ("overprecise", 0.7, 0, 0.05),
        ("optimistic", 0.7, 0.05, 0.1),
        ("pessimistic", 0.7, -0.05, 0.1),
        ("ambiguity_averse", 0.7, -0.035, 0.1),
    ],
)
def test_on_a_fine_grid_a_rule_has_the_moments_that_it_claims(rule, slope, shift, sd):
    probabilities, x = Held(rule, 0.5).probabilities(FINE)[BEFORE, NOW], FINE.nodes
    mean = probabilities @ x
    assert mean == pytest.approx(slope * x[NOW] + shift)
    assert np.sqrt(probabilities @ (x - mean) ** 2) == pytest.approx(sd, rel=0.005)


@pytest.mark.parametrize("rule", RULES)
def test_at_no_strength_every_rule_is_the_truth(rule):
    assert_allclose(Held(rule, 0).probabilities(FINE)[BEFORE], FINE.truth, atol=1e-15)
    none = holding(SMALL, rule, *BELIEFS).replace(theta=0, **dict.fromkeys(STRENGTHS, 0))
    assert solution_key(none) == solution_key(made_rational(SMALL, *BELIEFS))


def test_a_sides_rule_moves_its_beliefs_unless_they_are_set_alone():
    p = Parameters(lender_macro_belief="rational").replace(lender_belief="optimistic")
    rules = [getattr(p, name) for name in RULE_OF.values()]
    assert rules == ["diagnostic", "diagnostic", "rational", "optimistic"]
    assert p.replace(lender_macro_belief=None).lender_macro_belief == "optimistic"


def test_rational_lenders_are_the_same_by_rule_and_by_theta(solved):
    by_theta = solved(SMALL.replace(**dict.fromkeys(LENDER_BELIEFS, 0)))
    assert_array_equal(solved(SMALL.replace(lender_belief="rational")).value, by_theta.value)


def test_the_lowest_mean_is_the_worst_case_for_firms_and_for_the_loans_made(solved):
    p = holding(Parameters(grid="paper"), "ambiguity_averse", *BELIEFS)
    solution, plain = solved(p), PlainModel(p)
    value, policy = plain.flat(solution.value), plain.flat(solution.policy)
    made = (np.indices(plain.shape)[0], *np.divmod(policy, p.n_b))
    lived_in = plain.flat(solution.distribution) > 1e-9
    for milder in (p.replace(ambiguity=0.1), holding(p, "optimistic", *BELIEFS)):
        other = PlainModel(milder)
        assert np.tensordot(other.firm - plain.firm, value, 1).min() > 0
        assert (other.price(policy == 0) - plain.price(policy == 0))[made][lived_in].min() > -1e-12


def test_an_unknown_rule_is_refused_with_the_known_ones():
    with pytest.raises(InvalidInput, match=r"\(firm_belief\) must be one of diagnostic, rational"):
        Parameters(firm_belief="hopeful")
    with pytest.raises(ValueError, match="already a belief called optimistic"):
        belief_rule("Again")(RULES["optimistic"].forecast)


def test_a_persistence_past_one_is_flagged():
    def warnings(strength):
        report = run("steady", lender_belief="extrapolative", extrapolation=strength, **SMALL_GRIDS)
        return " ".join(report["diagnostics"]["warnings"])

    assert "not stationary" in warnings(1)
    assert "not stationary" not in warnings(0.95)
    assert "illustrative" in warnings(0.95)


@pytest.mark.parametrize(
    ("name", "values"),
    [("optimism", {}), ("theta", {"firm_belief": "optimistic", "lender_belief": "rational"})],
)
def test_a_strength_that_nobody_holds_cannot_be_swept_or_estimated(name, values):
    with pytest.raises(InvalidInput, match=rf"\({name}\) has no effect"):
        Sweep(values, (Axis.spanning(name, None, 3),))
    with pytest.raises(InvalidInput, match=rf"\({name}\) has no effect"):
        Problem.pose(values, {name: (0, 1)}, None)


def test_the_examples_rule_is_a_negative_theta():
    try:
        facts = runpy.run_path(ROOT / "docs/examples/new_belief.py")["facts"]
        model = Model.build(Parameters(firm_belief="sticky", theta=0.5))
    finally:
        del RULES["sticky"], RULE_LABELS["sticky"]
    assert facts["forecast_errors"] > 0.05  # underreaction: investing foretells good news
    reversed_theta = Held("diagnostic", -0.5).probabilities(model.micro)
    assert_allclose(model.firm.micro, reversed_theta, atol=1e-15)
