"""Real worker processes."""

import contextlib
import operator
import os
import subprocess
import sys
from functools import partial

import psutil
import pytest

from benchmarks.machines import ROOT, until
from cache import executor as executors
from cache import processes, tasks
from cache.executor import Job
from cache.workers import open_executor
from engine import InvalidInput
from pages.lessons import lesson_links
from pages.server.requests import PageRequest
from pages.server.site import PAGES
from pages.server.tasks import Order
from tests.cache import errands
from tests.cache.support import HUNG

ORPHAN = """
import threading
from cache.executor import Job
from cache.workers import open_executor
from tests.cache import errands
print(errands.begun(open_executor(None).submit(Job(errands.until_stopped))), flush=True)
threading.Event().wait()
"""


@pytest.fixture(scope="module")
def executor():
    with contextlib.closing(executors.Executor(processes.Processes(2))) as made:
        yield made


def outcome(executor, task):
    return executor.submit(Job(task)).future.result(HUNG)


def has_ended(pid):
    with contextlib.suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    return True


def test_a_worker_is_another_process_with_no_port_and_a_stopped_job_hands_it_on(
    executor, monkeypatch
):
    monkeypatch.setattr(executors, "HANDOVER", HUNG)
    job = executor.submit(Job(errands.until_stopped))
    assert (pid := errands.begun(job)) != os.getpid()
    assert psutil.Process(pid).net_connections("all") == []
    executor.cancel(job)
    assert outcome(executor, errands.process_id) == pid


def test_a_task_keeps_to_one_core_only_while_every_core_has_one(executor, monkeypatch):
    monkeypatch.setattr(processes, "thread_count", lambda: 2)
    first = executor.submit(Job(errands.telling_if_crowded))
    second = executor.submit(Job(errands.until_stopped))
    assert until(lambda: first.news and first.news.doing == "Crowded: True")
    executor.cancel(second)
    assert until(lambda: first.news.doing == "Crowded: False")
    executor.cancel(first)


def test_a_spare_worker_ends_when_it_is_idle_and_the_last_one_stays(executor, monkeypatch):
    monkeypatch.setattr(processes, "IDLE_SECONDS", 0)
    jobs = [executor.submit(Job(errands.until_stopped)) for _ in range(2)]
    pids = {*map(errands.begun, jobs)}
    executor.cancel(*jobs)
    ended = until(lambda: {*filter(has_ended, pids)})
    assert {outcome(executor, errands.process_id)} == pids - ended


def test_a_worker_that_dies_loses_no_task_unless_the_task_is_the_cause(
    executor, tmp_path, monkeypatch
):
    monkeypatch.setattr(processes, "_ATTEMPTS", 2)
    assert outcome(executor, partial(errands.dying, 1, tmp_path / "once")) == "survived"
    with pytest.raises(tasks.WorkersFailed, match="short of memory"):
        outcome(executor, partial(errands.dying, 9, tmp_path / "always"))


def test_a_refusal_and_a_fault_arrive_as_what_they_are(executor):
    with pytest.raises(InvalidInput, match=r"^No$") as refusal:
        outcome(executor, partial(errands.raising, InvalidInput("No", "gamma")))
    assert refusal.value.names == ("gamma",)
    with pytest.raises(RuntimeError, match=r"(?s)in raising.*KeyError: 'fault'"):
        outcome(executor, partial(errands.raising, KeyError("fault")))


def test_a_worker_of_another_release_does_nothing(executor, monkeypatch):
    with pytest.raises(tasks.WorkersFailed, match="other pages"):
        outcome(executor, Order("/confidence", {}, source="earlier").live)
    monkeypatch.setattr(tasks, "ENGINE_VERSION", "earlier")
    with pytest.raises(tasks.WorkersFailed, match="this program earlier"):
        outcome(executor, errands.process_id)


def test_every_pages_order_has_the_same_key_on_a_worker(executor):
    links = [*((path, "") for path in PAGES), *lesson_links(), ("/crisis", "spreads=1,2&v=3")]
    requests = [PageRequest.read(*link) for link in links]
    orders = [Order(asked.page.path, case) for asked in requests for case in asked.cases]
    assert [*executor.map(operator.attrgetter("key"), orders)] == [one.key for one in orders]


def test_a_busy_worker_ends_with_a_parent_that_is_killed():
    environment = os.environ | {"CREDIT_CYCLES_WORKERS": "1"}
    command = [sys.executable, "-c", ORPHAN]
    with subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        assert psutil.Process(pid).ppid() == parent.pid
        parent.kill()
    assert until(lambda: has_ended(pid))


@pytest.mark.parametrize(("asked", "size"), [("", 2), ("5", 5)])
def test_the_number_of_workers_can_be_set(monkeypatch, asked, size):
    monkeypatch.setenv("CREDIT_CYCLES_WORKERS", asked)
    assert open_executor(None).workers.size == size
    monkeypatch.setenv("CREDIT_CYCLES_WORKERS", "many")
    with pytest.raises(InvalidInput, match="CREDIT_CYCLES_WORKERS"):
        open_executor(None)
