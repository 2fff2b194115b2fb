"""A real `dask scheduler` and real `dask worker` processes, on loopback."""

import contextlib
import functools
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from cache import cluster, remote, solutions
from cache.disk import DiskStore
from commands.dispatch import dispatch
from engine import solve
from engine.base.errors import InvalidInput
from engine.experiments.sweeps.sweep import measure_afresh
from pages.server import warming
from pages.server.publishing.coverage import Coverage
from pages.server.publishing.links import Link
from pages.server.publishing.solving import Solving
from tests.commands.support import HUNG, ROOT, SMALL

distributed = pytest.importorskip("distributed")

GRIDS = {"grid": "paper", "n_z": 3, "n_a": 3, "n_k": 8, "n_b": 8}
SWEEP = ["sweep", "fragility", "default_rate", "--vary", "theta=0:2:4", "--vary", "gamma=0:0.4:3"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def until(condition):
    deadline = time.monotonic() + HUNG
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


class Machines(contextlib.ExitStack):
    """Processes that end with the block."""

    def __init__(self, folder):
        super().__init__()
        self.folder, self.workers = folder, {}

    def start(self, source=ROOT):
        file = self.folder / "scheduler.json"
        words = ["scheduler", "--port", "0", "--scheduler-file", file]
        self.scheduler = self._dask(*words, source=source)
        until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        assert self.address.startswith("tcp://127.0.0.1:")
        self.client = self.enter_context(distributed.Client(self.address, set_as_default=False))
        return self

    def add_workers(self, count, source=ROOT):
        """With no nanny, which would start a killed worker again."""
        wanted = len(self.client.nthreads()) + count
        words = ["worker", self.address, "--no-nanny", "--nthreads", "1"]
        started = [self._dask(*words, source=source) for _ in range(count)]
        self.workers |= {worker.pid: worker for worker in started}
        until(lambda: len(self.client.nthreads()) == wanted)

    def _dask(self, *words, source=ROOT):
        environment = {"PYTHONPATH": str(source), "DASK_TEMPORARY_DIRECTORY": str(self.folder)}
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *words, *LOOPBACK],
            cwd=self.folder,
            env=os.environ | environment,
            stderr=subprocess.DEVNULL,
        )
        self.enter_context(process)
        self.callback(process.kill)
        return process


@pytest.fixture(scope="module")
def _machines(tmp_path_factory):
    with Machines(tmp_path_factory.mktemp("dask")) as machines:
        yield machines.start()


@pytest.fixture
def machines(_machines):
    _machines.add_workers(2 - len(_machines.client.nthreads()))
    return _machines


def both_ways(capsys, machines, *words):
    """What a command prints here, and on the cluster, whose workers must have done some tasks."""

    def tasks_done():
        return sum(
            machines.client.run(lambda dask_worker: dask_worker.state.executed_count).values()
        )

    before, printed = tasks_done(), []
    for where in ([], ["--scheduler", machines.address]):
        assert dispatch([*words, *SMALL, *where]) == 0
        printed.append(json.loads(capsys.readouterr().out))
    assert tasks_done() > before
    return printed


def test_a_sweep_equals_the_local_one(capsys, machines):
    here, there = both_ways(capsys, machines, *SWEEP)
    assert len(here["result"]) == 12
    assert there == here


def test_an_estimate_equals_the_local_one(capsys, machines):
    here, there = both_ways(capsys, machines, "estimate", "--free", "theta", "--budget", "16")
    assert there == here


def test_warming_fills_the_local_cache(machines, tmp_path, monkeypatch):
    links = [("/values", "n_k=8&n_b=8&n_z=3&n_a=3")]
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path))
    monkeypatch.setattr(warming, "class_links", lambda *_: links)
    for module in (remote, solutions):
        monkeypatch.setattr(module, "solve_model", lambda *_: pytest.fail("solved here"))
    assert dispatch(["warm", "--scheduler", machines.address]) == 0
    for economy in warming.Plan.of(links).economies:
        stored = solutions.SolutionCache(DiskStore(tmp_path))(economy, lambda *_: None)
        local = solve(economy)
        assert stored.diagnostics == local.diagnostics
        for name in ("value", "price", "policy"):
            assert np.array_equal(getattr(stored, name), getattr(local, name))


def test_a_tasks_refusal_arrives_as_it_is(machines):
    task = functools.partial(measure_afresh, ["leverage"])
    with cluster.dask_cluster(machines.address) as mapper, pytest.raises(InvalidInput) as refusal:
        list(mapper(task, [{"gamma": 7}]))
    assert refusal.value.names == ("gamma",)


def test_a_worker_killed_in_the_middle_of_a_task_changes_nothing(machines, tmp_path):
    points = [GRIDS | {"theta": step / 8} for step in range(12)]
    measure, stuck = functools.partial(measure_afresh, ["leverage"]), str(tmp_path / "stuck")

    def task(values):
        if values["theta"] == 0.5 and not Path(stuck).exists():
            Path(stuck).write_text(str(os.getpid()))
            time.sleep(HUNG)
        return measure(values)

    def kill_it():
        pid = until(lambda: Path(stuck).exists() and Path(stuck).read_text())
        machines.workers[int(pid)].kill()

    with ThreadPoolExecutor(1) as other, cluster.dask_cluster(machines.address) as mapper:
        killing = other.submit(kill_it)
        found = list(mapper(task, points))
    killing.result()
    assert len(machines.client.nthreads()) == 1
    assert found == list(map(measure, points))


def test_a_cluster_that_cannot_do_the_work_says_why(tmp_path, refusal, monkeypatch):
    monkeypatch.setattr(cluster, "FIRST_WORKER_SECONDS", 0.1)
    monkeypatch.setattr(cluster, "REPLACEMENT_SECONDS", 0.1)
    other = tmp_path / "other"
    for package in ("cache", "engine"):
        shutil.copytree(ROOT / package, other / package, ignore=shutil.ignore_patterns("__pyc*"))
    (other / "engine" / "later.py").write_text("")
    with Machines(tmp_path) as machines:
        words = [*SWEEP, "--scheduler", machines.start().address]
        assert "has no workers" in refusal(*words)
        machines.add_workers(1, source=other)
        assert "runs engine" in refusal(*words)

        # As if that worker had joined after the first check.
        monkeypatch.setattr(cluster._Cluster, "check", lambda self: None)
        with cluster.dask_cluster(machines.address) as mapper:
            with pytest.raises(InvalidInput, match="A worker runs engine"):
                list(mapper(abs, [1]))
            (worker,) = machines.workers.values()
            worker.kill()
            with pytest.raises(InvalidInput, match="lost all its workers"):
                list(mapper(abs, [1]))

            def then_the_scheduler_dies():
                yield 1
                machines.client.close()
                machines.scheduler.kill()

            monkeypatch.setattr(cluster, "REPLACEMENT_SECONDS", HUNG)
            monkeypatch.setattr(cluster, "_AHEAD", 2)
            with pytest.raises(InvalidInput, match=r"Lost the scheduler|has been silent"):
                list(mapper(abs, then_the_scheduler_dies()))


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot freeze a process.")
def test_a_scheduler_that_freezes_ends_the_command(machines):
    """In a process of its own, which must also get as far as exiting."""
    words = ["sweep", "default_rate", "--vary", "theta=0:2:2000", *SMALL]
    impatient = "import app, cache.cluster as c; c.SILENT_SECONDS = 1; app.main()"
    command = [sys.executable, "-c", impatient, *words, "--scheduler", machines.address]

    def has_tasks():
        return machines.client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))

    until(lambda: not has_tasks())
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as process:
        try:
            until(has_tasks)
            machines.scheduler.send_signal(signal.SIGSTOP)
            _, said = process.communicate(timeout=HUNG)
        finally:
            machines.scheduler.send_signal(signal.SIGCONT)
            process.kill()
    assert process.returncode == 2
    assert said.endswith("has been silent for 1 seconds.\n") and said.count("\n") == 1


def test_a_scheduler_without_the_package_is_named(tmp_path, refusal, monkeypatch):
    monkeypatch.setattr(cluster._Cluster, "_has_workers", lambda self: True)
    with Machines(tmp_path) as machines:
        address = machines.start(source=tmp_path).address
        said = refusal(*SWEEP, "--scheduler", address)
    assert f"The scheduler at {address} cannot load the engine" in said


def test_publishing_solves_on_the_cluster_and_draws_the_same_views(machines, tmp_path, monkeypatch):
    def views(name, mapper):
        found = []
        solving = Solving(DiskStore(tmp_path / name), mapper)
        solving.run(covered, lambda _, view: found.append(view), threads=2)
        return found

    link = Link("/responses", {"grid": "paper"}).after(GRIDS | {"theta": 0.5})
    covered = Coverage(link, [link.path], [link])
    here = views("here", None)
    solves_here = "pages.server.publishing.solving.solve_model"
    monkeypatch.setattr(solves_here, lambda *_: pytest.fail("It solved here."))
    with cluster.dask_cluster(machines.address) as mapper:
        assert views("there", mapper) == here != []


def test_an_unreachable_scheduler_is_named(refusal, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        for words in (SWEEP, ["warm"]):
            line = refusal(*words, "--scheduler", address)
            assert f"Cannot reach a Dask scheduler at {address}" in line
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "extra `dask`" in refusal(*SWEEP, "--scheduler", address)
        for mistyped in ("", "127.0.0.1", address.replace("tcp", "http")):
            assert "looks like tcp://HOST:8786" in refusal(*SWEEP, "--scheduler", mistyped)
