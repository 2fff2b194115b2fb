import json
import math

import numpy as np
import pandas as pd
import pytest

from engine import Parameters
from engine.analysis.firms import moments
from engine.analysis.firms.accounts import measure
from engine.analysis.firms.panel import dated, draw, simulate
from engine.analysis.firms.published import OBJECTIVE_2026, TABLE_7, TABLE_10
from engine.base.errors import InvalidInput
from engine.experiments import moments as experiment
from engine.experiments.catalogue import EXPERIMENTS
from engine.model.holders import Held
from engine.replication.firms import rows
from pages.firms import PAGE
from pages.server.views import compose
from tests.engine.cases import SMALL, SMALL_GRIDS, study_of

MOMENTS = EXPERIMENTS["moments"]


@pytest.fixture(scope="module")
def panel(solved):
    return simulate(solved(SMALL).economy, draw(300, 40, 1))


def test_firms_follow_the_policy_and_the_true_probabilities(solved):
    solution, draws = solved(SMALL), draw(20, 60, 0)
    model, panel = solution.model, simulate(solution.economy, draws)
    for firm in range(20):
        a, z, k, b = model.macro.size // 2, model.micro.size // 2, 0, 0
        debts = []
        for for_a, for_z in zip(draws.macro, draws.micro[:, firm], strict=True):
            a_prev, a = a, np.searchsorted(model.macro.truth[a].cumsum(), for_a)
            z_prev, z = z, np.searchsorted(model.micro.truth[z].cumsum(), for_z)
            k, b = divmod(solution.policy[a_prev, a, z_prev, z, k, b], model.b.size)
            debts.append((model.k[k], model.b[b]))
        capital, debt = np.array(debts[-len(panel.cells) - 1 : -1]).T
        assert (panel["capital"][:, firm] == capital).all()
        assert (panel["debt"][:, firm] == debt).all()


def test_many_firms_average_to_the_aggregates(solved):
    panel = simulate(solved(SMALL).economy, draw(20_000, 20, 0))
    for name, exact in zip(
        ("output", "default"), panel.aggregates("output", "default"), strict=True
    ):
        firms = panel[name]
        assert (abs(firms.mean(axis=1) - exact) < 4 * firms.std() / math.sqrt(20_000)).all()


def test_a_short_panel_is_the_start_of_a_long_one(panel):
    short, start = simulate(panel.economy, draw(300, 6, 1)), panel.first(6)
    for name in ("macro_path", "cells", "noise"):
        assert np.array_equal(getattr(short, name), getattr(start, name))


def test_moments_equal_a_direct_computation_in_pandas(panel):
    names = ("capital", "profit", "forecast", "investment", "new_debt", "issue_spread")
    raw = pd.DataFrame({name: pd.DataFrame(panel[name]).stack() for name in names})
    raw = raw.rename_axis(["year", "firm"])
    raw["profit"] += 0.7 * panel.noise.ravel()

    def at(series, shift):
        return series.groupby("firm").shift(-shift)

    def net(frame, *effects):
        for effect in effects:
            frame = frame - frame.groupby(effect).transform("mean")
        return frame

    k = raw.capital
    data = pd.DataFrame(
        {
            "error": (at(raw.profit, 1) - raw.forecast) / k,
            "profit": raw.profit / k,
            "investment": raw.investment / k,
            "debt": raw.new_debt / k,
            "spread": raw.issue_spread.clip(upper=0.5),
        }
    )
    keep = pd.concat([at(k, shift) > 0 for shift in range(-3, 3)], axis=1).all(axis=1)
    in_sample = at(k, -3).notna() & at(k, 2).notna()
    assert 0 < keep.sum() < in_sample.sum()

    accounts = measure(panel, 0.7)
    for found, frame in (
        (moments.micro_2021(accounts), data[keep]),
        (
            moments.micro_2021_inferred(accounts, panel),
            data.assign(debt=raw.new_debt)[in_sample & (k > 0)],
        ),
    ):
        table = net(frame, "firm", "year").cov(ddof=0)
        assert found == pytest.approx({n: table.loc[pair] for n, pair in moments.PAIRS.items()})
        assert len(found) == 15

    growth = at(data, -1) - (at(data, -2) + at(data, -3)) / 2
    growth["error"] = (data.error + at(data.error, 1)) / 2 - at(data.error, -1)
    table, found = net(growth[keep], "year").cov(ddof=0), moments.micro_2026(accounts)
    for name in ("investment", "debt"):
        assert found[f"cov_error_growth_{name}_growth"] == pytest.approx(table.error[name])


def test_noise_acts_on_a_shared_solution_and_on_profits_alone(solved):
    def run(sigma_pi):
        study = study_of(lambda p: solved(p.replace(sigma_pi=1)), sigma_pi=sigma_pi, **SMALL_GRIDS)
        return experiment.current(study)

    quiet, noisy = run(0), run(0.5)
    panel = simulate(solved(Parameters(**SMALL_GRIDS)).economy, draw(quiet.firms, quiet.years, 0))
    k = dated(panel["capital"])[measure(panel, 0).with_capital()]
    added = noisy.moments_2021["var_profit"] - quiet.moments_2021["var_profit"]
    assert added == pytest.approx(np.mean((0.5 / k) ** 2), rel=0.03)
    assert noisy.moments_2021["var_debt"] == quiet.moments_2021["var_debt"]


def test_errors_and_bond_returns_are_predictable_at_the_estimate(solved):
    found = experiment.current(study_of(solved))
    assert all(slope.t < -10 for slope in found.error_regressions.values())
    assert found.difference_estimate.t < -10
    assert found.two_stage.outcomes["return"].reduced_form.t < -10
    assert not found.two_stage.weak
    paper = TABLE_10["nber2021"]
    for ours, theirs in (
        (found.two_stage.first_stage, paper.first_stage),
        (found.two_stage.outcomes["investment"].two_step, paper.second["investment"]),
    ):
        assert ours.coefficient == pytest.approx(theirs.coefficient, rel=0.1)


@pytest.mark.parametrize("values", [{"theta": 0}, {"preset": "nber2021-rational"}])
def test_under_rational_beliefs_they_are_not(solved, values):
    study = study_of(solved, **values)
    found = experiment.current(study)
    assert found.defaults
    slopes = dict(found.error_regressions)
    profit = slopes.pop("profit")  # mostly noise, which the firm means share with the errors
    assert abs(profit.coefficient + 1 / found.years) < 3 * profit.standard_error
    for slope in (
        *slopes.values(),
        found.difference_estimate,
        found.two_stage.outcomes["return"].reduced_form,
    ):
        assert abs(slope.t) < 3
    assert "first stage is weak" in " ".join(MOMENTS.report(study)["diagnostics"]["warnings"])
    blocks = {block.id: block for block in compose(PAGE, study).blocks}
    assert "does not predict" in blocks["errors"].title
    assert blocks["two-stage"].texts[2][1].endswith("(weak first stage)")


def test_the_2026_objective_agrees_with_the_authors_and_an_independent_solver(solved):
    p = Parameters.preset("aer2026").replace(grid="paper")
    found = []
    for seed in range(40):
        short = simulate(solved(p).economy, draw(1000, moments.YEARS_2026, seed))
        micro = moments.micro_2026(measure(short, p.sigma_pi))
        found.append(moments.objective(micro | moments.macro_moments(short)))
    low, high = np.percentile(found, [10, 90])
    assert 0.144 < low < OBJECTIVE_2026 < high < 0.201  # the independent solver's range
    assert MOMENTS.report(study_of(solved, preset="aer2026"))["result"]["objective"] == found[0]


@pytest.mark.parametrize("model", ["diagnostic", "rational"])
def test_the_inferred_conventions_give_the_standard_deviations_of_table_7(solved, model):
    preset = "nber2021" if model == "diagnostic" else "nber2021-rational"
    found = experiment.current(study_of(solved, preset=preset))
    ours = moments.scaled(found.moments_2021_inferred)
    for name in moments.SERIES:
        paper = getattr(TABLE_7[f"var_{name}"], model)
        assert ours[f"var_{name}"] == pytest.approx(paper, rel=0.15)


def test_the_life_is_the_largest_boom_that_ends_in_default(solved):
    found = experiment.current(study_of(solved))
    panel = simulate(solved(Parameters(grid="paper")).economy, draw(found.firms, found.years, 0))
    life, debt, k = found.life, panel["debt"], panel["capital"]
    rises = [
        debt[year, firm] - debt[year - 3, firm]
        for year, firm in np.argwhere(panel["default"])
        if year > 8 and k[year - 9 : year, firm].all()
    ]
    assert life.defaulted
    assert life.debt[-1] - life.debt[-4] == max(rises)
    micro, theta = panel.economy.model.micro, Parameters(grid="paper").theta
    z_prev, z = np.searchsorted(micro.nodes, life.tfp[-3:-1])
    assert life.expected_tfp[-1] == pytest.approx(
        Held("diagnostic", theta).probabilities(micro)[z_prev, z] @ micro.nodes
    )
    assert life.tfp[-1] < life.expected_tfp[-1]


@pytest.mark.parametrize(
    ("values", "sentences"),
    [
        ({"rho_z": 0}, ["No simulated firm defaults", ": investment, debt, issue spread"]),
        ({"sigma_z": 0.01, "sigma_a": 0.001, "sigma_pi": 0}, ["investment", "stage is weak"]),
        (
            {
                "theta": 2,
                "gamma": 0.13,
                "eta_k": 10,
                "phi": 0.5,
                "eta_d": 0,
                "sigma_z": 0.01,
                "delta": 0.25,
                "r": 0.07,
            },
            ["six years without a default"],
        ),
    ],
)
@pytest.mark.filterwarnings("error")
def test_degenerate_panels_get_a_sentence(solved, values, sentences):
    values |= SMALL_GRIDS | {"panel_firms": 100}
    report = MOMENTS.report(study_of(solved, **values))
    json.dumps(report, allow_nan=False)
    for sentence in sentences:
        assert sentence in " ".join(report["diagnostics"]["warnings"])
    assert "nan" not in compose(PAGE, study_of(solved, **values)).model_dump_json()


def test_bad_options_are_refused():
    with pytest.raises(InvalidInput, match="panel_firms"):
        MOMENTS.check({"panel_firms": 1})


def test_the_scorecard_has_every_published_number(solved):
    found = rows(lambda **values: study_of(solved, **values))
    assert len({(row.source, row.quantity, row.preset) for row in found}) == 2 * (18 + 5) + 1
    assert all(math.isfinite(row.ours) for row in found)
    debt = next(row for row in found if row.quantity == "Standard deviation of debt")
    assert debt.verdict == "does not reproduce"
    assert "in levels" in debt.cause
