import contextlib
import queue
import threading

import pytest

from cache import executor as executors
from cache.executor import Executor, Job, Rank
from cache.processes import Threads
from cache.tasks import Dropped
from tests.cache import errands
from tests.cache.support import HUNG


@pytest.fixture
def executor():
    with contextlib.closing(Executor(Threads(2))) as made:
        yield made


def test_a_map_keeps_order_and_looks_only_a_little_ahead(executor):
    taken = []
    items = (taken.append(item) or item for item in range(200))
    results = executor.map(lambda item: item**2, items)
    assert (next(results), len(taken)) == (0, 6)
    assert list(results) == [item**2 for item in range(1, 200)]


def test_a_map_that_is_abandoned_leaves_no_work(executor):
    never = threading.Event()
    results = executor.map(lambda item: item and never.wait(HUNG), range(100))
    assert (next(results), len(executor.under_way())) == (0, 5)
    results.close()
    assert executor.under_way() == []
    never.set()


def test_slow_jobs_leave_a_worker_to_the_others(executor):
    jobs = [executor.submit(Job(errands.until_stopped, slow=slow)) for slow in (True, True, False)]
    assert [job.started for job in jobs] == [True, False, True]


def test_a_guess_is_dropped_by_any_work_and_none_is_taken_meanwhile(executor):
    guess = executor.submit(Job(errands.until_stopped, Rank.GUESS))
    errands.begun(executor.submit(Job(errands.until_stopped)))
    assert isinstance(guess.future.exception(), Dropped)
    with pytest.raises(Dropped):
        executor.submit(Job(errands.until_stopped, Rank.GUESS))


def test_a_job_that_is_slow_to_stop_holds_up_the_next_only_for_a_while(executor, monkeypatch):
    monkeypatch.setattr(executors, "HANDOVER", 0.05)
    begun, never = queue.Queue(), threading.Event()
    stuck = executor.submit(Job(lambda channel: begun.put(1) or never.wait(HUNG)))
    begun.get(timeout=HUNG)
    executor.cancel(stuck)
    assert executor.submit(Job(lambda channel: "done")).future.result(HUNG / 2) == "done"
    never.set()
