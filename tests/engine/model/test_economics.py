"""The rules are stated once: a change to one reaches both solvers and every result."""

import math
import runpy

import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine import Economics, InvalidInput, Parameters, run, solve, table
from engine.analysis.true_value import worth
from engine.experiments.steady import steady_state
from engine.model.equations import DEFAULT, Equations
from engine.model.holders import solution_key
from tests.commands.support import ROOT
from tests.engine.cases import SMALL, SMALL_GRIDS

GRIDS = {
    "paper": SMALL_GRIDS,
    "fine": {"grid": "fine", "n_a": 3, "theta_firm_micro": 0, "theta_lender_micro": 0},
}


@pytest.mark.parametrize("raised", [1.9, 2.9])
def test_the_rules_are_the_papers_formulas(raised):
    p, (tfp, k, b, k_next, b_next) = Parameters.preset("aer2026"), (1.1, 3.0, 2.5, 3.2, 2.8)
    labour = (p.nu * tfp * k**p.alpha / p.wage) ** (1 / (1 - p.nu))
    y, i = tfp * k**p.alpha * labour**p.nu, k_next - (1 - p.delta) * k
    taxed = (1 - p.tau) * (y - p.wage * labour - p.eta_k / 2 * (i / k) ** 2 * k - p.phi)
    shields = p.tau * (p.r * b + p.delta * k)
    d = taxed - i + raised - b + shields
    recovery = min(1, p.gamma * (1 - p.tau) * (1 - p.delta) * k_next / b_next)

    rules = Economics(p)
    assert rules.output(tfp, k, p.wage) == pytest.approx(y)
    assert rules.dividend(y, k, b, k_next, raised) == pytest.approx(d)
    assert rules.payout(d) == pytest.approx(d if d >= 0 else d - p.eta_f - p.eta_d * abs(d))
    assert rules.profit(y, k, b, k_next) == pytest.approx(taxed + shields - p.delta * k)
    price = (1 + 0.2 * (recovery - 1)) / (1 + p.r)
    assert rules.bond_price(0.2, k_next, b_next) == pytest.approx(price)


def borrowing(rule, **changes):
    """Economics whose one `rule` is that of other parameters."""

    def other(self, *arguments):
        return getattr(Economics(self.p.replace(**changes)), rule)(*arguments)

    usual_size = property(lambda self: Economics(self.p.replace(**changes)).frictionless_capital)
    return type("Borrowed", (Economics,), {rule: other, "frictionless_capital": usual_size})


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize(
    ("rule", "changes"),
    [
        ("output", {"alpha": 0.23}),
        ("earnings", {"phi": 0.2}),
        ("adjustment_cost", {"eta_k": 1.0}),
        ("recovery", {"gamma": 0.7}),
        ("equity_cost", {"eta_f": 0.05, "eta_d": 0.2}),
    ],
)
def test_changing_a_rule_is_the_same_as_changing_the_parameter_that_only_it_reads(
    rule, changes, grid
):
    def results(parameters):
        solution = solve(parameters)
        return steady_state(solution.economy) | vars(worth(solution))

    usual = Parameters(**GRIDS[grid])
    by_rule = results(usual.replace(economics=borrowing(rule, **changes)))
    assert by_rule == pytest.approx(results(usual.replace(**changes)), rel=1e-9)
    assert by_rule != pytest.approx(results(usual), rel=1e-3)


class NoDeduction(Economics):
    def repayment(self, b):
        return b


class LeverageCap(Economics):
    def allows(self, k_next, b_next):
        return super().allows(k_next, b_next) & (b_next <= 0.7 * k_next)


class Levy(Economics):
    def raised(self, price, b_next, macro_news):
        return (1 - 0.005 * np.maximum(macro_news / self.p.sigma_a, 0)) * price * b_next


class Gaps(Economics):
    """Forbids a band of capital, all capital above 4, and a band of debt."""

    largest_start = 3.0

    def allows(self, k_next, b_next):
        return (np.abs(k_next - 2.4) > 0.15) & (k_next <= 4) & (np.abs(b_next - 2.2) > 0.2)


class Fee(Economics):
    def bond_price(self, default, k_next, b_next):
        return super().bond_price(default, k_next, b_next) - 0.002 * b_next


class Irreversible(Economics):
    def adjustment_cost(self, k, k_next):
        return super().adjustment_cost(k, k_next) + 0.3 * np.maximum(-self.investment(k, k_next), 0)


class FixedCost(Economics):
    def adjustment_cost(self, k, k_next):
        return super().adjustment_cost(k, k_next) + 0.04 * k * (self.investment(k, k_next) != 0)


class BandOfInaction(Economics):
    def adjustment_cost(self, k, k_next):
        moves = np.abs(self.investment(k, k_next)) > 0.01 * k
        return super().adjustment_cost(k, k_next) + 0.04 * k * moves


class Quartic(Economics):
    def adjustment_cost(self, k, k_next):
        rate = self.investment(k, k_next) / np.where(k > 0, k, np.inf)
        return super().adjustment_cost(k, k_next) + 5 * rate**4 * k


class EarningsLimit(Economics):
    def allows(self, k_next, b_next):
        y = self.output(self.macro_tfp * self.firm_tfp, k_next, self.p.wage)
        return super().allows(k_next, b_next) & (b_next <= 2.2 * (y - self.wage_bill(y)))


class OwnSales(Economics):
    def recovery(self, k, b):
        return np.minimum(super().recovery(k, b) * 4 * self.firm_tfp * self.macro_tfp**20, 1)


@pytest.mark.parametrize("theta", [0, 0.9])
@pytest.mark.parametrize(
    "economics", [NoDeduction, LeverageCap, Levy, Gaps, Fee, Quartic, EarningsLimit, OwnSales]
)
def test_on_the_papers_grid_a_changed_model_solves_its_own_plain_equations(
    solved, economics, theta
):
    s = solve(SMALL.replace(economics=economics, theta=theta))
    equations = Equations.of(s.model)
    value, price, policy = (
        x.reshape(-1, SMALL.n_k, SMALL.n_b) for x in (s.value, s.price, s.policy)
    )
    worth = equations.choice_values(value, price)
    assert_allclose(worth.max(axis=-1), value, atol=1e-8)
    assert_allclose(np.take_along_axis(worth, policy[..., None], -1)[..., 0], value, atol=1e-8)
    assert s.diagnostics.cycling or np.allclose(equations.price(policy == DEFAULT), price)
    assert np.abs(s.value - solved(SMALL.replace(theta=theta)).value).max() > 1e-3


@pytest.mark.parametrize("economics", [NoDeduction, Levy, Fee, EarningsLimit])
def test_both_solvers_find_the_same_effect_of_a_change(economics):
    def effect(**grid):
        usual = Parameters(theta=0, n_a=3, sigma_a=0.002, rho_a=0.5, **grid)
        before, after = (
            steady_state(solve(usual.replace(economics=rules)).economy)["capital"]
            for rules in (Economics, economics)
        )
        return math.log(after / before)

    many = effect(grid="paper", n_z=11, n_k=72, n_b=75)
    assert many < -0.02
    assert effect(grid="fine") == pytest.approx(many, abs=0.01, rel=0.2)


@pytest.mark.parametrize("economics", [LeverageCap, Gaps])
def test_on_the_fine_grid_no_firm_makes_a_forbidden_choice(economics):
    s = solve(Parameters(**GRIDS["fine"], economics=economics))
    k, b = s.grids.k, s.grids.b
    firms = s.distribution.sum(axis=(0, 1, 2, 3))
    assert firms[1:].sum() > 0.9
    assert not firms[1:][~economics(s.parameters).allows(k[1:, None], b)].any()

    # A firm may be shared between allowed choices, whose mean only a convex rule must allow.
    for chosen in (s, s.decisions(0, 2, 5, 5)):
        if economics is LeverageCap:
            assert (chosen.next_debt <= 0.7 * chosen.next_capital + 1e-9).all()
        else:
            assert 3.99 < chosen.next_capital.max() <= 4
            assert chosen.next_capital[..., 0, 0].max() <= 3.0001


def test_on_the_fine_grid_firms_sit_on_a_cap_and_not_on_the_node_below_it():
    means = steady_state(
        solve(Parameters(grid="fine", n_a=3, theta=0, economics=LeverageCap)).economy
    )
    assert 0.697 < means["debt"] / means["capital"] <= 0.7


@pytest.mark.parametrize("grid", GRIDS)
def test_run_and_table_give_every_economy_the_changed_rules(grid):
    changed = {"economics": borrowing("recovery", gamma=0.9), **GRIDS[grid]}
    assert run("lenders", **changed)["result"] == run("lenders", gamma=0.9, **GRIDS[grid])["result"]
    assert table("steady", **changed).equals(table("steady", gamma=0.9, **GRIDS[grid]))


def test_the_example_lowers_recovery_and_with_it_the_bust(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    example = runpy.run_path(str(ROOT / "docs/examples/fire_sales.py"))
    baseline, fire_sales = (line.y[-1] for line in example["figure"].data)
    assert baseline + 0.3 < fire_sales < -6
    assert f"falls {-fire_sales:.1f}%" in capsys.readouterr().out
    assert (tmp_path / "fire-sales.html").exists()


def test_a_copy_keeps_the_rules_and_the_cache_tells_them_apart():
    changed = Parameters(economics=Levy).replace(theta=0.5)
    assert changed.economics is Levy
    assert solution_key(changed) != solution_key(changed.replace(economics=Economics))
    assert "economics" not in changed.as_dict()


@pytest.mark.parametrize(
    ("rule", "replacement"),
    [
        ("equity_cost", lambda self, d: np.minimum(d, 0) ** 2),
        ("bond_price", lambda self, default, k, b: (1 - default) ** 2 / 1.04),
        ("raised", lambda self, price, b, news: price * b - 0.01 * b**2),
        ("repayment", lambda self, b: np.minimum(b, 2)),
        ("dividend", lambda self, y, k, b, k_next, raised: 0.9 * (y - b + raised)),
        ("recovery", lambda self, k, b: np.where(b > 0, 0.1, np.nan)),
        ("allows", lambda self, k, b: k < 0),
    ],
)
@pytest.mark.parametrize("grid", GRIDS)
def test_a_rule_that_the_kernels_cannot_take_is_refused_by_name(rule, replacement, grid):
    economics = type("Odd", (Economics,), {rule: replacement})
    with pytest.raises(InvalidInput, match=f"“{rule}”"):
        solve(Parameters(**GRIDS[grid], economics=economics))


@pytest.mark.parametrize("economics", [FixedCost, BandOfInaction, Irreversible])
@pytest.mark.parametrize("grid", GRIDS)
def test_a_cost_that_makes_firms_stand_still_is_refused_with_the_reason(economics, grid):
    with pytest.raises(InvalidInput, match=r"“adjustment_cost”.*stand still"):
        solve(Parameters(**GRIDS[grid], economics=economics))


@pytest.mark.parametrize(
    ("members", "advice"),
    [
        ({"adjustment_costs": lambda self, k, k_next: 0 * k}, "Did you mean adjustment_cost"),
        ({"recover": lambda self, k, b: 0.5}, "Did you mean recovery"),
        ({"discount": lambda self: 0.9}, "@property"),
        ({"gamma": 0.5}, "Pass gamma="),
    ],
)
def test_an_override_that_would_change_nothing_is_refused(members, advice):
    with pytest.raises(InvalidInput, match=advice):
        Parameters(economics=type("Mine", (Economics,), members))


def test_a_helper_that_a_rule_uses_is_welcome():
    class Haircut(Economics):
        def recovery_share(self, k):
            return 0.5

        def recovery(self, k, b):
            return self.recovery_share(k) * super().recovery(k, b)

    assert Haircut(Parameters(economics=Haircut)).recovery(1.0, 0.01) == 0.5


@pytest.mark.parametrize("grid", GRIDS)
def test_patient_investors_see_no_spread_that_is_not_there(grid):
    class Patient(Economics):
        discount = 1 / 1.06

    safe = {"theta": 0, "leverage_cap": 0.3, "phi": 0} | GRIDS[grid]
    found = run("steady", economics=Patient, **safe)["result"]
    assert found["debt"] > 0 or grid == "paper"
    assert found["default"] < 1e-6
    assert found["rollover_spread"] == pytest.approx(0, abs=1e-5)
    assert found["issue_spread"] == pytest.approx(0, abs=1e-5)


def test_on_the_fine_grid_a_limit_that_follows_earnings_binds_and_holds():
    s = solve(Parameters(**GRIDS["fine"], economics=EarningsLimit))
    for z in (3, 9):
        chosen = s.decisions(1, 1, z, z)
        y = Economics(s.parameters).output(np.exp(s.grids.log_z[z]), chosen.next_capital, 0.5)
        used = chosen.next_debt[y > 0] / (2.2 * 0.5 * y[y > 0])
        assert used.max() <= 1.001
    assert np.median(used) > 0.5


def test_recovery_over_the_cycle_is_priced_as_the_plain_equations_price_it():
    s = solve(SMALL.replace(recovery_cycle=30, gamma=0.5))
    default, price = (x.reshape(-1, SMALL.n_k, SMALL.n_b) for x in (s.default, s.price))
    equations = Equations.of(s.model)
    share = np.minimum(0.5 * equations.macro_tfp**30, 1)[:, None, None]
    k, b = s.grids.k[:, None], np.maximum(s.grids.b, 1e-9)
    paid = np.where(default, np.minimum(share * 0.8 * 0.9 * k / b, 1), 1)
    expected = np.tensordot(equations.lender, paid, 1)
    assert_allclose(price[..., 1:], expected[..., 1:] / 1.04, atol=1e-12)


def test_other_mistakes_are_named():
    with pytest.raises(InvalidInput, match=r"“adjustment_cost”.*paper's grid takes any smooth"):
        solve(Parameters(**GRIDS["fine"], economics=Quartic))
    with pytest.raises(InvalidInput, match="the class itself"):
        Parameters(economics=Levy(Parameters()))
    with pytest.raises(InvalidInput, match="model of its own"):
        run("managers", economics=Levy)
