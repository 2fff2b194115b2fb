"""What `engine` offers to a researcher."""

import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import engine
from commands.dispatch import dispatch
from engine import Parameters
from engine.base.tables import table_rows
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.steady import steady_state
from engine.model.equations import DEFAULT, Equations
from tests.commands.support import ROOT
from tests.engine.cases import SMALL, SMALL_GRIDS


@pytest.mark.parametrize("economy", [SMALL, SMALL.replace(theta=0)], ids=["biased", "rational"])
def test_the_public_arrays_solve_the_stated_equations(solved, economy):
    s = solved(economy)
    equations = Equations.of(s.model)
    value, price, mu, k_next, b_next = (
        array.reshape(-1, economy.n_k, economy.n_b)
        for array in (s.value, s.price, s.distribution, s.next_capital, s.next_debt)
    )
    policy = np.searchsorted(s.grids.k, k_next) * economy.n_b + np.searchsorted(s.grids.b, b_next)
    assert_allclose(equations.bellman(value, price)[0], value, atol=1e-8)
    assert_allclose(equations.price(policy == DEFAULT), price, atol=1e-12)
    assert_allclose(equations.next_distribution(mu, policy), mu, atol=1e-10)


@pytest.mark.parametrize(
    ("economy", "tolerance"),
    [
        (SMALL, 1e-9),
        (Parameters(grid="fine", n_a=3), 1e-3),
        (Parameters(grid="fine", n_a=3, theta=0), 1e-3),
    ],
    ids=["paper", "fine", "fine and rational"],
)
def test_policies_under_the_distribution_give_the_long_run_means(solved, economy, tolerance):
    s = solved(economy)
    log_a, log_z, k, b = s.grids
    arrays = (s.value, s.next_capital, s.next_debt, s.distribution)
    assert {x.shape for x in arrays} == {tuple(map(len, (log_a, log_a, log_z, log_z, k, b)))}
    assert not any(x.flags.writeable for x in (*arrays, *s.grids))
    assert not (s.next_capital[s.default].any() or s.next_debt[s.default].any())
    means = steady_state(s.economy)
    assert (s.distribution * k[:, None]).sum() == pytest.approx(means["capital"])
    for policy, name in ((s.next_capital, "capital"), (s.next_debt, "debt")):
        assert (s.distribution * policy).sum() == pytest.approx(means[name], rel=tolerance)


@pytest.mark.parametrize("experiment", ["steady", "girf", "crisis", "rivals", "surprise"])
def test_a_table_has_the_rows_of_the_csv(experiment, capsys):
    settings = [f"{name}={value}" for name, value in SMALL_GRIDS.items()]
    assert dispatch(["run", experiment, "--format", "csv", "--set", *settings]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    pd.testing.assert_frame_equal(engine.table(experiment, **SMALL_GRIDS), printed)


def test_tables_have_a_row_for_each_observation():
    def both(experiment, **settings):
        return (door(experiment, **SMALL_GRIDS, **settings) for door in (engine.run, engine.table))

    found, rows = both("surprise", years=2)
    bust = rows.query("economy == 'rational' and when == 'bust'").set_index("year")
    assert list(bust.investment) == found["result"]["rational"]["bust"]["investment"]

    found, rows = both("moments", panel_firms=100)
    values = rows.set_index(["economy", "group", "name"]).value
    assert values.index.is_unique
    expected = found["result"]["rational"]["moments_2026"]["var_error"]
    assert values["rational", "moments_2026", "var_error"] == expected

    numbers = {"gap": 1.0, "warnings": ["One.", "Two."]}
    rows = EXPERIMENTS["robustness"].rows({"wide": {"changes": {"width_a": 1.6}, **numbers}})
    assert table_rows(rows, ["Of another row."]) == [
        {"name": "wide", "changes": "width_a=1.6", "gap": 1.0, "warnings": "One. Two."}
    ]


class Recovering(engine.Economics):
    def recovery(self, k, b):
        return engine.Economics(self.p.replace(gamma=0.9)).recovery(k, b)


def test_a_sweep_has_the_commands_rows_and_follows_the_rules_that_it_is_given(capsys):
    settings = [f"{name}={value}" for name, value in SMALL_GRIDS.items()]
    command = ["sweep", "fragility", "--vary", "theta=0:1:2", "--format", "csv", "--set"]
    assert dispatch([*command, *settings, "gamma=0.9"]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out), keep_default_na=False)
    swept = engine.sweep("fragility", "theta=0:1:2", economics=Recovering, **SMALL_GRIDS)
    pd.testing.assert_frame_equal(swept, printed)
    assert not swept.equals(engine.sweep("fragility", "theta=0:1:2", **SMALL_GRIDS))


def test_an_estimation_follows_the_rules_that_it_is_given():
    def estimate(**changes):
        data = {"var_error": (0.05, 0.01), "var_profit": (0.06, 0.01)}
        found = engine.estimate("sigma_pi", data=data, panel_firms=100, **SMALL_GRIDS, **changes)
        return found["result"]["parameters"]["sigma_pi"]["estimate"]

    assert estimate(economics=Recovering) == estimate(gamma=0.9) != estimate()


def test_simulated_firms_keep_their_books():
    firms = engine.simulate(300, panel_firms=200, preset="aer2026", **SMALL_GRIDS)
    assert list(firms.groupby("firm").size()) == [300] * 200
    following = firms.groupby("firm")[["capital", "debt"]].shift(-1).dropna()
    assert_allclose(following, firms.loc[following.index, ["new_capital", "new_debt"]])
    assert_allclose(firms.investment, firms.new_capital - 0.9 * firms.capital, atol=1e-12)
    tfp = np.exp(firms.log_a + firms.log_z)
    assert_allclose(firms.output, ~firms.default * tfp**2 * np.sqrt(firms.capital))
    means = engine.run("steady", preset="aer2026", **SMALL_GRIDS)["result"]
    assert firms.capital.mean() == pytest.approx(means["capital"], rel=0.05)
    with pytest.raises(engine.InvalidInput, match="Did you mean panel_firms"):
        engine.simulate(firms=200)


@pytest.mark.parametrize(
    ("example", "says"),
    [
        ("main_figure", "investment falls 9."),
        ("new_page", "Debt is "),
    ],
)
def test_each_example_runs(example, says, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    script = ROOT / "docs" / "examples" / f"{example}.py"
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stderr, says in done.stdout) == ("", True)
