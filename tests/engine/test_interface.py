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


@pytest.mark.parametrize("experiment", ["steady", "girf", "crisis", "rivals"])
def test_a_table_has_the_rows_of_the_csv(experiment, capsys):
    settings = [f"{name}={value}" for name, value in SMALL_GRIDS.items()]
    assert dispatch(["run", experiment, "--format", "csv", "--set", *settings]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    pd.testing.assert_frame_equal(engine.table(experiment, **SMALL_GRIDS), printed)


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
