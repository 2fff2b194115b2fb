import csv
import io
import json
import os
import subprocess
import sys

import pytest

from commands.dispatch import dispatch
from engine import Parameters
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.study import SharedOptions, Study
from tests.commands.support import APP, HUNG, ROOT, SMALL, posix_only

GRIDS = dict(word.split("=") for word in SMALL[1:])


@pytest.fixture
def run(capsys):
    def succeed(*words):
        assert dispatch(["run", *words]) == 0
        return capsys.readouterr()

    return succeed


@pytest.fixture
def no_solving(monkeypatch):
    monkeypatch.setattr(Study, "solve", lambda *_, **__: pytest.fail("began to solve"))


@pytest.mark.parametrize("name", ["steady", "crisis", "confidence"])
def test_json_is_the_experiments_report(run, name):
    words = ["--preset", "aer2026", "--set", "gamma=0.3", *SMALL]
    values = GRIDS | {"preset": "aer2026", "gamma": 0.3}
    if EXPERIMENTS[name].companion:
        words, values = ["--set", f"{name}_alpha=0.5"], {f"{name}_alpha": 0.5}
    out, err = run(name, *words)
    expected = EXPERIMENTS[name].report(Study(values))
    assert json.loads(out) == expected
    assert list(expected) == ["result", "diagnostics"]
    assert err.splitlines() == [f"Warning: {w}" for w in expected["diagnostics"]["warnings"]]


def test_the_papers_economy_is_solved_accurately_unless_its_grid_is_asked_for(run):
    fine, paper = (json.loads(run("steady", *words).out) for words in ([], ["--set", "grid=paper"]))
    assert fine["result"]["output"] == pytest.approx(1.8308, rel=0.005)
    assert paper["result"]["output"] == pytest.approx(1.9048316, rel=1e-3)


def test_sizes_of_the_papers_grid_are_not_ignored_in_silence(run):
    assert "add grid=paper: n_k." in run("steady", "--set", "n_k=12").err


def test_csv_holds_the_same_numbers_as_json(run):
    words = ["girf", *SMALL, "years=3"]
    result = json.loads(run(*words).out)["result"]
    rows = list(csv.DictReader(io.StringIO(run(*words, "--format", "csv").out)))
    assert [row["year"] for row in rows] == ["0", "1", "2"]
    assert [float(row["investment"]) for row in rows] == result["investment"]


def test_a_warning_reaches_csv_and_stderr(run):
    out, err = run("crisis", "--format", "csv", *SMALL, "spreads=1,90", "spread_noise=0")
    rows = list(csv.DictReader(io.StringIO(out)))
    assert [row["matched"] for row in rows] == ["", "false"]
    assert all("out of reach" in text for text in [err, *(row["warnings"] for row in rows)])


def test_a_second_run_comes_from_the_named_cache(run, tmp_path, monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path))
    first = run("steady", *SMALL)
    assert (tmp_path / "results").is_dir()
    monkeypatch.setattr("cache.solutions.solve_model", lambda *_: pytest.fail("solved again"))
    assert run("steady", *SMALL) == first


@pytest.mark.usefixtures("no_solving")
@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("walk", ["walk", "serve", "run"]),
        ("run", ["EXPERIMENT"]),
        ("run stable", ["stable", *EXPERIMENTS]),
        ("run steady --loud", ["--loud"]),
        ("run steady --format xml", ["xml", "json", "csv"]),
        ("run steady --preset 1999", ["preset", "1999", "nber2021"]),
        ("run steady --set gamma", ["NAME=VALUE", "gamma"]),
        ("run steady --set =1", ["NAME=VALUE"]),
        ("run steady --set gamma=", ["gamma", "0 to 1"]),
        ("run steady --set gamma=1.5", ["gamma", "0 to 1", "1.5"]),
        ("run steady --set gamma=nan", ["gamma", "0 to 1"]),
        ("run steady --set gama=0.3", ["gama", "Did you mean gamma?"]),
        ("run steady --set gamma=0.1 --set gamma=0.2", ["gamma", "two different"]),
        ("run steady --preset aer2026 --set preset=nber2021", ["preset", "two different"]),
        ("run steady --set shock=1", ["no setting", "shock"]),
        ("run steady --set n_a=4", ["n_a", "odd"]),
        ("run steady --set grid=paper n_k=120 n_b=120", ["limit is 6,000,000"]),
        ("run girf --set years=0", ["years", "2 to 60"]),
        ("run crisis --set spreads=3", ["spreads", "2 to 200"]),
        ("run crisis --set match=growth spreads=0.0,1", ["spreads", "above 0"]),
    ],
)
def test_bad_input_is_named_before_any_solve(refusal, line, named):
    message = refusal(*line.split())
    assert [word for word in named if word not in message] == []


@pytest.mark.usefixtures("no_solving")
def test_a_bad_thread_count_is_named_before_any_solve(refusal, monkeypatch):
    monkeypatch.setenv("CREDIT_CYCLES_THREADS", "many")
    assert "CREDIT_CYCLES_THREADS" in refusal("run", "steady")


def test_a_shock_beyond_the_grid_is_refused(refusal):
    assert "largest feasible" in refusal("run", "girf", *SMALL, "shock=8")


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_help_lists_every_setting_with_its_range(capsys, name):
    with pytest.raises(SystemExit, match="0"):
        dispatch(["run", "--help"])
    text = " ".join(capsys.readouterr().out.split())
    assert f"{name} {EXPERIMENTS[name].summary}" in text
    for group in (SharedOptions, Parameters, *EXPERIMENTS[name].options):
        for key, setting in group.declared().items():
            assert f"{key} {setting.label}: {setting.allowed}" in text


def test_help_survives_a_narrow_encoding():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    out = subprocess.check_output([*APP, "run", "--help"], env=environment, timeout=HUNG)
    assert "θ" in out.decode()


def test_run_does_without_dash():
    script = "import sys, app\ntry: app.main()\nfinally: print(*sys.modules)"
    command = [sys.executable, "-c", script, "run", "steady", *SMALL]
    out = subprocess.check_output(command, cwd=ROOT, text=True, timeout=HUNG)
    loaded = set(out.splitlines()[-1].split())
    assert loaded & {"engine", "dash", "flask", "plotly", "waitress"} == {"engine"}


@posix_only
@pytest.mark.parametrize("words", [["--version"], ["run", "steady", *SMALL]])
def test_a_broken_pipe_is_quiet(words):
    reader, writer = os.pipe()
    os.close(reader)
    environment = os.environ | {"PYTHONUNBUFFERED": ""}
    done = subprocess.run(
        [*APP, *words], stdout=writer, stderr=subprocess.PIPE, env=environment, timeout=HUNG
    )
    os.close(writer)
    assert done.returncode == 141
    assert [line for line in done.stderr.splitlines() if not line.startswith(b"Warning")] == []
