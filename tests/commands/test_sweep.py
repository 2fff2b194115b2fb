import csv
import io
import json

import numpy as np
import pytest
from statsmodels.tsa.filters.hp_filter import hpfilter

from commands.dispatch import dispatch
from engine import Parameters, solve
from engine.analysis.history import simulate
from tests.commands.support import SMALL

GRIDS = {"grid": "paper", "n_z": 3, "n_a": 3, "n_k": 8, "n_b": 8}


def printed(capsys, *words):
    assert dispatch([*words, *SMALL]) == 0
    return capsys.readouterr()


def test_each_point_is_what_run_gives_for_that_economy(capsys):
    words = ["default_rate", "fragility", "--vary", "theta=0:1.5:2", "--vary", "gamma=0.1:0.2:3"]
    rows = json.loads(printed(capsys, "sweep", *words).out)["result"]
    places = [(theta, gamma) for theta in (0, 1.5) for gamma in (0.1, 0.15, 0.2)]
    assert [(row["theta"], row["gamma"]) for row in rows] == places
    for row in rows:
        economy = ["--set", f"theta={row['theta']}", f"gamma={row['gamma']}"]
        steady = json.loads(printed(capsys, "run", "steady", *economy).out)
        assert row["default_rate"] == 100 * steady["result"]["default"]
        limited = any("limited by the grid" in w for w in steady["diagnostics"]["warnings"])
        assert ("grid_limited" in row["marks"]) == limited
    assert len({row["default_rate"] for row in rows}) > 1


def test_volatility_is_the_sd_of_the_filtered_log(capsys):
    words = ["output_volatility", "investment_volatility", "--vary", "sigma_a=0.004:0.012:2"]
    calm, wild = json.loads(printed(capsys, "sweep", *words).out)["result"]
    history = simulate(solve(Parameters(sigma_a=0.012, **GRIDS)).economy)
    for name in ("output", "investment"):
        cycle, _ = hpfilter(np.log(history.series[name]), 100)
        assert wild[f"{name}_volatility"] == pytest.approx(100 * cycle.std())
    assert wild["output_volatility"] > 2 * calm["output_volatility"]


def test_marks_stand_in_their_rows_and_are_summed_up_once(capsys):
    words = ["share_explained", "--vary", "wage=0.25:0.5:3", "--set", "spreads=1,90"]
    out, err = printed(capsys, "sweep", *words, "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(out)))
    assert "grid_limited" in rows[0]["marks"].split()
    assert all("short_of_target" in row["marks"].split() for row in rows)
    marked, *others = err.splitlines()
    assert "3 of the 3" in marked
    for words in ("end of its range", "follow good news"):
        assert sum(words in line for line in others) == 1


def test_an_undefined_number_is_null_and_marked(capsys):
    words = ["share_explained", "--vary", "theta=0:1:2", "--set", "spreads=2,2"]
    for row in json.loads(printed(capsys, "sweep", *words).out)["result"]:
        assert (row["share_explained"], row["marks"][0]) == (None, "undefined")


def test_beliefs_that_theta_leaves_behind_are_named(capsys):
    words = ["forecast", "--vary", "theta=0:1:2", "--set", "theta_lender_macro=0.5"]
    assert "lenders, macro news: 0.5" in printed(capsys, "sweep", *words).err


def test_numbers_of_nodes_stay_valid(capsys):
    assert dispatch(["sweep", "forecast", "--vary", "n_a=3:7:9"]) == 0
    assert [row["n_a"] for row in json.loads(capsys.readouterr().out)["result"]] == [3, 5, 7]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--vary thta", "not “thta”"),
        ("--vary gamma=0:2", "from 0 to 1"),
        ("--vary gamma=0.3:0.1", "must rise"),
        ("--vary gamma=0.3", "LOW:HIGH"),
        ("--vary gamma=0:1:1", "number of points"),
        ("--vary gamma=0:1:200 --vary phi=0:0.1:200", "40,000 points"),
        ("--vary gamma --vary phi --vary r", "one or two"),
        ("--vary firms_theta --vary theta_firm_macro", "Both axes"),
        ("--vary gamma --set gamma=0.2", "cannot be set too"),
        ("--vary gamma --set gama=0.2", "Did you mean gamma"),
        ("--vary n_k=30:120 --vary n_b=30:120 --set grid=paper", "limit is 6,000,000"),
        ("--vary theta --vary firms_theta --set theta_lender_macro=0 theta_lender_micro=0", "noth"),
    ],
)
def test_bad_sweeps_are_refused(refusal, words, cause):
    assert cause in refusal("sweep", "fragility", *words.split())


def test_worker_processes_give_the_same_bytes(capsys, monkeypatch):
    words = ["sweep", "fragility", "--vary", "theta=0:2:4"]
    here = printed(capsys, *words)
    monkeypatch.delenv("CREDIT_CYCLES_WORKERS")
    monkeypatch.setattr("engine.experiments.study.solve_model", lambda *_: pytest.fail("solved"))
    assert printed(capsys, *words) == here
