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

import pytest

from benchmarks.client import digest
from benchmarks.load import expected
from benchmarks.machines import Machines, until
from cache import cluster
from cache.disk import DiskStore
from cache.executor import Job, Rank
from cache.workers import open_executor
from commands.dispatch import dispatch
from engine.base.errors import InvalidInput
from engine.experiments.sweeps.sweep import measure_afresh
from pages.server import neighbours, tasks, warming
from pages.server.dashboard import Dashboard
from pages.server.publishing.coverage import Coverage
from pages.server.publishing.links import Link
from pages.server.publishing.solving import Solving
from tests.cache import errands
from tests.commands.support import HUNG, ROOT, SMALL

distributed = pytest.importorskip("distributed")

GRIDS = {"grid": "paper", "n_z": 3, "n_a": 3, "n_k": 8, "n_b": 8}
SWEEP = ["sweep", "fragility", "default_rate", "--vary", "theta=0:2:4", "--vary", "gamma=0:0.4:3"]
SMALL_LINK = "n_k=8&n_b=8&n_z=3&n_a=3"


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


@contextlib.contextmanager
def executor_on(machines, **options):
    with contextlib.closing(open_executor(machines.address, **options)) as executor:
        yield executor


def test_warming_and_publishing_draw_on_the_cluster_and_store_the_same_views_here(
    machines, tmp_path, monkeypatch
):
    def views(name, executor):
        monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path / name))
        found = []
        Solving(DiskStore(tmp_path / name), executor).run(covered, lambda *one: found.append(one))
        return found

    link = Link("/responses", {"grid": "paper"}).after(GRIDS | {"theta": 0.5})
    covered = Coverage(link, [link.path], [link])
    here = views("here", open_executor(None))
    monkeypatch.setattr(tasks, "compose", lambda *_: pytest.fail("It drew here."))
    with executor_on(machines) as executor:
        assert views("there", executor) == here != []

    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path / "warmed"))
    monkeypatch.setattr(warming, "class_links", lambda *_: [(link.path, link.query)])
    assert dispatch(["warm", "--scheduler", machines.address]) == 0
    assert views("warmed", open_executor(None)) == here


def test_a_tasks_refusal_arrives_as_it_is(machines):
    task = functools.partial(measure_afresh, ["leverage"])
    with executor_on(machines) as executor, pytest.raises(InvalidInput) as refusal:
        list(executor.map(task, [{"gamma": 7}]))
    assert refusal.value.names == ("gamma",)


def test_a_task_sends_news_and_stops_when_dask_cancels_it(machines):
    def executing():
        found = machines.client.run(lambda dask_worker: dask_worker.state.executing_count)
        return sum(found.values())

    with executor_on(machines) as executor:
        jobs = [
            executor.submit(Job(errands.until_stopped, rank)) for rank in (Rank.URGENT, Rank.REST)
        ]
        assert {*map(errands.begun, jobs)} <= machines.workers.keys()
        priorities = machines.client.run_on_scheduler(
            lambda dask_scheduler: [task.priority[0] for task in dask_scheduler.tasks.values()]
        )
        assert (executing(), sorted(priorities)) == (2, [0, 1])
        executor.cancel(*jobs)
        assert until(lambda: not executing())


def test_a_worker_that_dies_in_the_middle_of_a_task_loses_nothing(machines, tmp_path):
    with executor_on(machines) as executor:
        job = executor.submit(Job(functools.partial(errands.dying, 1, tmp_path / "notes")))
        assert job.future.result(HUNG) == "survived"
    assert len(machines.client.nthreads()) == 1


def test_a_server_says_when_its_cluster_is_away_and_answers_when_it_is_back(tmp_path, monkeypatch):
    def asked(theta, until_it_says):
        def reply():
            found = web.get(f"/view/any/responses?{SMALL_LINK}&theta={theta}").json
            return until_it_says in found.get("message", found["state"]) and found

        return until(reply)

    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    monkeypatch.setattr(neighbours, "guesses", lambda *_: ())
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path / "server"))
    with Machines(tmp_path) as machines:
        machines.start().add_workers(1)
        monkeypatch.setenv("CREDIT_CYCLES_SCHEDULER", machines.address)
        with contextlib.closing(Dashboard()) as dashboard:
            web = dashboard.server.test_client()
            stored = asked(0.5, "done")
            next(iter(machines.workers.values())).kill()
            assert asked(0.6, "has no workers")["state"] == "busy"
            machines.client.close()
            machines.scheduler.kill()
            assert asked(0.6, "cannot be reached")["state"] == "busy"
            assert web.get(f"/view/any/responses?{SMALL_LINK}&theta=0.5").json == stored
            export = {"client": "a", "turn": 1, "path": "/values", "query": SMALL_LINK}
            assert "which is away" in web.post("/download/html", json=export).text
            machines.start(port=int(machines.address.rpartition(":")[2])).add_workers(1)
            assert digest(asked(0.6, "done")) == expected(("/responses", f"{SMALL_LINK}&theta=0.6"))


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
        monkeypatch.setattr(cluster.Cluster, "_check", lambda *_: None)
        with executor_on(machines) as executor:
            with pytest.raises(InvalidInput, match="A worker runs engine"):
                list(executor.map(abs, [1]))
            (worker,) = machines.workers.values()
            worker.kill()
            with pytest.raises(InvalidInput, match="lost all its workers"):
                list(executor.map(abs, [1]))

            def then_the_scheduler_dies():
                yield 1
                machines.client.close()
                machines.scheduler.kill()

            monkeypatch.setattr(cluster, "REPLACEMENT_SECONDS", HUNG)
            with pytest.raises(InvalidInput, match=r"Lost the scheduler|silent|Cannot reach"):
                list(executor.map(abs, then_the_scheduler_dies()))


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
    monkeypatch.setattr(cluster.Cluster, "_has_workers", lambda *_: True)
    with Machines(tmp_path) as machines:
        address = machines.start(source=tmp_path).address
        said = refusal(*SWEEP, "--scheduler", address)
    assert f"The scheduler at {address} cannot load the engine" in said


def test_an_unreachable_scheduler_is_named(refusal, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        for words in (SWEEP, ["warm"], ["serve", "--port", "0"]):
            line = refusal(*words, "--scheduler", address)
            assert f"Cannot reach a Dask scheduler at {address}" in line
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "extra `dask`" in refusal(*SWEEP, "--scheduler", address)
        for mistyped in ("", "127.0.0.1", address.replace("tcp", "http")):
            assert "looks like tcp://HOST:8786" in refusal(*SWEEP, "--scheduler", mistyped)
