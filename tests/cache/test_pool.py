import threading
import time
from types import SimpleNamespace

import pytest

from cache.pool import PATIENCE, Busy, Dropped, Pool
from tests.cache.support import HUNG


class Work:
    """Jobs that start, wait to be let go, report once, and return their key."""

    def __init__(self):
        self.started, self.go, self._starts = [], threading.Event(), threading.Semaphore(0)

    def __call__(self, job):
        self.started.append(job.key)
        self._starts.release()
        assert self.go.wait(HUNG)
        job.report("Finishing", 0.5)
        return job.key

    def await_start(self):
        assert self._starts.acquire(timeout=HUNG)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """Time stands still, unless a test moves it."""
    clock = SimpleNamespace(now=time.monotonic(), monotonic=lambda: clock.now)
    monkeypatch.setattr("cache.pool.time", clock)
    return clock


@pytest.fixture
def work():
    work = Work()
    yield work
    work.go.set()


@pytest.fixture
def pool():
    pool = Pool(workers=1, queue=2)
    yield pool
    pool.close()


def was_dropped(job):
    return job.future.cancelled() or isinstance(job.future.exception(HUNG), Dropped)


def test_clients_share_a_job_and_see_its_progress(pool, work):
    job = pool.ask("ann", 1, "key", work)
    assert pool.ask("bob", 1, "key", work) is job
    work.go.set()
    assert job.future.result(HUNG) == "key"
    assert pool.ask("ann", 1, "key", work) is job
    assert (job.task, job.share, work.started) == ("Finishing", 0.5, ["key"])


def test_a_dragged_slider_computes_only_where_it_stops(pool, work):
    jobs = [pool.ask("ann", 0, "0", work)]
    work.await_start()
    jobs += [pool.ask("ann", turn, str(turn), work) for turn in range(1, 50)]
    work.go.set()
    assert jobs[-1].future.result(HUNG) == "49"
    assert all(was_dropped(job) for job in jobs[:-1])
    assert work.started == ["0", "49"]


def test_a_job_goes_on_while_anyone_wants_it(pool, work):
    job = pool.ask("ann", 1, "key", work)
    pool.ask("bob", 1, "key", work)
    pool.ask("ann", 2, "other", work)
    work.go.set()
    assert job.future.result(HUNG) == "key"


def test_a_dropped_key_can_be_wished_for_again(pool, work):
    pool.ask("ann", 1, "key", work)
    pool.ask("ann", 2, "other", work)
    job = pool.ask("ann", 3, "key", work)
    work.go.set()
    assert job.future.result(HUNG) == "key"


def test_a_late_message_does_not_displace_a_newer_request(pool, work):
    job = pool.ask("ann", 2, "new", work)
    with pytest.raises(Dropped):
        pool.ask("ann", 1, "old", work)
    pool.release("ann", 1)
    work.go.set()
    assert job.future.result(HUNG) == "new"


def test_releasing_drops_the_request(pool, work):
    job = pool.ask("ann", 1, "key", work)
    pool.release("ann", 2)
    work.go.set()
    assert was_dropped(job)


def test_workers_and_queue_are_bounded(pool, work):
    jobs = [pool.ask(client, 1, client, work) for client in "abc"]
    work.await_start()
    with pytest.raises(Busy):
        pool.ask("d", 1, "d", work)
    assert pool.ask("e", 1, "c", work) is jobs[2]
    assert [job.future.running() for job in jobs] == [True, False, False]

    work.go.set()
    assert [job.future.result(HUNG) for job in jobs] == ["a", "b", "c"]
    assert pool.ask("d", 1, "d", work).future.result(HUNG) == "d"


def test_a_client_may_change_its_request_in_a_full_pool(pool, work):
    for client in "abc":
        pool.ask(client, 1, client, work)
    job = pool.ask("c", 2, "changed", work)
    work.go.set()
    assert job.future.result(HUNG) == "changed"


def test_work_stops_when_its_client_stops_asking(pool, work, clock):
    silent, asking = (pool.ask(client, 1, client, work) for client in "ab")
    clock.now += 0.6 * PATIENCE
    pool.ask("b", 1, "b", work)
    clock.now += 0.6 * PATIENCE
    work.go.set()
    assert was_dropped(silent)
    assert asking.future.result(HUNG) == "b"


def test_a_client_that_returns_joins_the_job_that_replaced_its_own(pool, work):
    first = pool.ask("ann", 1, "key", work)
    first.dropped = True
    second = pool.ask("bob", 1, "key", work)
    assert pool.ask("ann", 1, "key", work) is second is not first


def test_a_failure_reaches_its_client_and_a_new_request_tries_again(pool, work):
    job = pool.ask("ann", 1, "key", lambda job: 1 / 0)
    assert isinstance(job.future.exception(HUNG), ZeroDivisionError)
    assert pool.ask("ann", 1, "key", work) is job
    work.go.set()
    assert pool.ask("bob", 1, "key", work).future.result(HUNG) == "key"
    assert pool.ask("ann", 2, "key", work).future.result(HUNG) == "key"


def test_closing_drops_all_work_and_takes_no_more(pool, work):
    jobs = [pool.ask(client, 1, client, work) for client in "ab"]
    work.await_start()
    pool.close()
    work.go.set()
    assert all(was_dropped(job) for job in jobs)
    with pytest.raises(Dropped):
        pool.ask("c", 1, "c", work)
    assert work.started == ["a"]
