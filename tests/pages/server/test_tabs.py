"""What becomes of a job as the tabs that want it come and go."""

import threading

import pytest

from cache.executor import Job
from cache.tasks import Dropped, News
from pages.server.line import PATIENCE, Busy, Line
from tests.cache.support import HUNG

pytestmark = pytest.mark.usefixtures("clock")


class Tabs(Line):
    """Its jobs start, wait to be let go, report once, and return their key."""

    def __init__(self, executor):
        super().__init__(executor)
        self.started, self.go, self._starts = [], threading.Event(), threading.Semaphore(0)

    def ask(self, client, turn, key, task=None):
        def work(channel):
            self.started.append(key)
            self._starts.release()
            assert self.go.wait(HUNG)
            channel.tell(News("Finishing", 0.5))
            channel.check()
            return key

        return super().ask(client, turn, key, Job(task or work))

    def await_start(self):
        assert self._starts.acquire(timeout=HUNG)


@pytest.fixture
def workers():
    return 1


@pytest.fixture
def line(executor, monkeypatch):
    monkeypatch.setattr("pages.server.line.LONGEST_LINE", 2)
    yield (line := Tabs(executor))
    line.go.set()


def was_dropped(job):
    return isinstance(job.future.exception(HUNG), Dropped)


def test_clients_share_a_job_and_see_its_progress(line):
    job = line.ask("ann", 1, "key")
    assert line.ask("bob", 1, "key") is job
    line.go.set()
    assert job.future.result(HUNG) == "key"
    assert line.ask("ann", 1, "key") is job
    assert (job.news.doing, job.news.share, line.started) == ("Finishing", 0.5, ["key"])


def test_a_dragged_slider_computes_only_where_it_stops(line):
    jobs = [line.ask("ann", 0, "0")]
    line.await_start()
    jobs += [line.ask("ann", turn, str(turn)) for turn in range(1, 50)]
    line.go.set()
    assert jobs[-1].future.result(HUNG) == "49"
    assert all(was_dropped(job) for job in jobs[:-1])
    assert line.started == ["0", "49"]


def test_a_job_goes_on_while_anyone_wants_it(line):
    job = line.ask("ann", 1, "key")
    line.ask("bob", 1, "key")
    line.ask("ann", 2, "other")
    line.go.set()
    assert job.future.result(HUNG) == "key"


def test_a_dropped_key_can_be_wished_for_again(line):
    line.ask("ann", 1, "key")
    line.ask("ann", 2, "other")
    job = line.ask("ann", 3, "key")
    line.go.set()
    assert job.future.result(HUNG) == "key"


def test_a_late_message_does_not_displace_a_newer_request(line):
    job = line.ask("ann", 2, "new")
    with pytest.raises(Dropped):
        line.ask("ann", 1, "old")
    line.release("ann", 1)
    line.go.set()
    assert job.future.result(HUNG) == "new"


def test_releasing_drops_the_request(line):
    job = line.ask("ann", 1, "key")
    line.release("ann", 2)
    line.go.set()
    assert was_dropped(job)


def test_workers_and_queue_are_bounded(line):
    jobs = [line.ask(client, 1, client) for client in "abc"]
    line.await_start()
    with pytest.raises(Busy):
        line.ask("d", 1, "d")
    assert line.ask("e", 1, "c") is jobs[2]
    assert [job.started for job in jobs] == [True, False, False]

    line.go.set()
    assert [job.future.result(HUNG) for job in jobs] == ["a", "b", "c"]
    assert line.ask("d", 1, "d").future.result(HUNG) == "d"


def test_a_client_may_change_its_request_in_a_full_line(line):
    for client in "abc":
        line.ask(client, 1, client)
    job = line.ask("c", 2, "changed")
    line.go.set()
    assert job.future.result(HUNG) == "changed"


def test_work_stops_when_its_client_stops_asking(line, clock):
    silent, asking = (line.ask(client, 1, client) for client in "ab")
    clock.now += 0.6 * PATIENCE
    line.ask("b", 1, "b")
    clock.now += 0.6 * PATIENCE
    line.go.set()
    assert was_dropped(silent)
    assert asking.future.result(HUNG) == "b"


def test_a_client_that_returns_joins_the_job_that_replaced_its_own(line, executor):
    first = line.ask("ann", 1, "key")
    executor.cancel(first)
    second = line.ask("bob", 1, "key")
    assert line.ask("ann", 1, "key") is second is not first


def test_a_failure_reaches_its_client_and_a_new_request_tries_again(line):
    job = line.ask("ann", 1, "key", lambda job: 1 / 0)
    assert isinstance(job.future.exception(HUNG), ZeroDivisionError)
    assert line.ask("ann", 1, "key") is job
    line.go.set()
    assert line.ask("bob", 1, "key").future.result(HUNG) == "key"
    assert line.ask("ann", 2, "key").future.result(HUNG) == "key"


def test_closing_drops_all_work_and_takes_no_more(line, executor):
    jobs = [line.ask(client, 1, client) for client in "ab"]
    line.await_start()
    executor.close()
    line.go.set()
    assert all(was_dropped(job) for job in jobs)
    with pytest.raises(Dropped):
        line.ask("c", 1, "c")
    assert line.started == ["a"]
