import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from commands.dispatch import dispatch
from components.formats import scenarios
from components.formats.links import read_link
from engine.estimation import ledger
from engine.estimation.checkpoint import Checkpoint
from engine.estimation.problem import Problem
from engine.experiments.study import parameters_of
from pages.server.site import OPTIONS
from tests.engine.estimation.support import SMALL

GRIDS = ["--set", *(f"{name}={value}" for name, value in SMALL.items())]
QUICK = [*GRIDS, "--free", "theta", "sigma_pi", "--budget", "16"]
HERE = Path(__file__).parent


@pytest.fixture
def run(capsys):
    def run(*words):
        status = dispatch(["estimate", *map(str, words)])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def solves(monkeypatch):
    points, evaluate = [], ledger.evaluate

    def counting(problem, point, **options):
        points.append(point)
        return evaluate(problem, point, **options)

    monkeypatch.setattr(ledger, "evaluate", counting)
    return points


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")
def test_a_killed_run_resumes_to_the_same_answer(run, solves, tmp_path):
    file = tmp_path / "run.json"
    words = [*GRIDS, "--free", "theta", "gamma", "--budget", "40"]
    command = [sys.executable, "app.py", "estimate", *words, "--checkpoint", file]
    with subprocess.Popen(command, cwd=HERE.parents[2]) as process:
        while process.poll() is None and not (
            file.exists() and len(json.loads(file.read_bytes())["evaluations"]) > 9
        ):
            time.sleep(0.01)
        process.send_signal(signal.SIGKILL)
    left = json.loads(file.read_bytes())
    assert (process.returncode, left["result"]) == (-signal.SIGKILL, None)

    _, uninterrupted, _ = run(*words)
    needed = len(solves)
    assert run("--checkpoint", file)[:2] == (0, uninterrupted)
    assert len(solves) - needed == needed - len(left["evaluations"])


def test_another_problems_checkpoint_is_refused_and_kept(run, tmp_path):
    file = tmp_path / "run.json"
    run(*QUICK, "--checkpoint", file)
    before = file.read_bytes()
    status, _, message = run(*QUICK, "--set", "panel_seed=1", "--checkpoint", file)
    assert (status, file.read_bytes()) == (2, before)
    assert "another problem: it differs in its draws" in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("my thesis", "not JSON"),
        ("[1]", "not a checkpoint"),
        ('{"format": "credit-cycles-checkpoint", "version": 2}', "version “2”"),
        ('{"format": "credit-cycles-checkpoint", "version": 1}', "damaged at “problem”"),
    ],
)
def test_any_other_file_is_left_alone(run, tmp_path, content, cause):
    file = tmp_path / "run.json"
    file.write_text(content)
    status, _, message = run(*QUICK, "--checkpoint", file)
    assert (status, file.read_text()) == (2, content)
    assert cause in message


def test_a_finished_run_of_the_first_release_still_opens(run, solves, tmp_path):
    """Never regenerate this file: it stands for those that users have kept."""
    file = tmp_path / "run.json"
    file.write_bytes((HERE / "checkpoint-1.json").read_bytes())
    status, output, message = run("--checkpoint", file)
    assert (status, solves) == (0, [])
    stored = json.loads(file.read_bytes())["result"]
    assert json.loads(output)["result"]["parameters"] == stored["parameters"]
    assert "has not been recomputed" in message


def test_it_asks_for_the_papers_grid_and_says_so(run, tmp_path):
    file, words = tmp_path / "run.json", [word for word in QUICK if word != "grid=paper"]
    assert words != QUICK
    assert "uses the paper's grid" in run(*words, "--checkpoint", file)[2]
    assert Checkpoint.read(file.read_bytes()).problem.start.grid == "paper"


def test_a_stored_problem_keeps_the_limits_that_it_was_posed_with():
    stored = Checkpoint.read((HERE / "checkpoint-1.json").read_bytes()).problem
    assert stored.start.grid == "paper"
    fine = stored.model_copy(update={"economy": stored.economy | {"grid": "fine"}})
    assert (fine.start.largest_start, fine.start.smallest_loan) == (7.5, 0.75)
    today = Problem.pose({}, stored.bounds, stored.targets)
    start = Problem.model_validate_json(today.model_dump_json()).start
    assert (start.grid, start.largest_start, start.smallest_loan) == ("fine", None, None)


def test_another_engines_evaluations_are_set_aside(run, tmp_path):
    file = tmp_path / "run.json"
    _, expected, _ = run(*QUICK, "--checkpoint", file)
    old = json.loads(file.read_bytes()) | {"engine": "0.0.1", "result": None}
    for entry in old["evaluations"]:
        entry["moments"][0][0][0] += 1
    file.write_text(json.dumps(old))
    _, output, message = run("--checkpoint", file)
    assert output == expected
    assert "starts again" in message
    assert json.loads((tmp_path / "run.json.old1").read_bytes()) == old


def test_another_engine_that_gives_the_same_values_resumes(run, solves, tmp_path):
    file = tmp_path / "run.json"
    _, expected, _ = run(*QUICK, "--checkpoint", file)
    file.write_text(json.dumps(json.loads(file.read_bytes()) | {"engine": "0.0.1", "result": None}))
    solves.clear()
    _, output, message = run("--checkpoint", file)
    assert (output, "Resuming" in message) == (expected, True)
    assert solves == []  # by the search
    assert not (tmp_path / "run.json.old1").exists()


def test_own_moments_give_a_scenario_that_the_dashboard_opens(run, tmp_path):
    table, scenario = tmp_path / "mine.csv", tmp_path / "scenario.json"
    table.write_text("moment;value;se\nvar_error;0,05;0,01\nvar_debt;0,01;0,001\n")
    _, output, _ = run(
        *QUICK, "--moments-file", table, "--sample-size", 500, "--scenario", scenario
    )
    result = json.loads(output)["result"]
    assert result["moments"]["var_debt"]["standard_error"] == pytest.approx(0.001)
    assert result["sample_size"] == 500
    opened = parameters_of(read_link(*scenarios.load(scenario.read_bytes(), OPTIONS))[1])
    assert opened.theta_lender_micro == result["parameters"]["theta"]["estimate"]
    assert opened.n_k == SMALL["n_k"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--budget", "20"], "too small"),
        (["--budget", "many"], "whole number"),
        (["--set", "gama=1"], "Did you mean gamma"),
        (["--sample-size", "9"], "needs --moments-file"),
        (["--moments-file", "missing.csv"], "Cannot read"),
        (["--scenario", "no/such/folder.json"], "folder is missing"),
        (["--checkpoint", "."], "not a file"),
    ],
)
def test_bad_input_is_refused_before_any_solve(run, solves, words, cause):
    status, output, message = run(*words)
    assert (status, output, solves) == (2, "", [])
    assert cause in message
