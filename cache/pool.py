"""A bounded pool that serves requests in order of arrival, and drops work that nobody wants.

A job has an urgent part, such as a page's first chart, and the rest. The rest gives way to other
jobs' urgent parts. It does so by ending, and is run again later, so a job in line holds neither a
thread nor arrays. Its work must therefore keep what it has finished somewhere, such as in a cache.
"""

import itertools
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, NamedTuple

PATIENCE = 20.0
"""Seconds after which a client that has stopped asking counts as gone."""

HEAD_START = 20.0
"""The rest of a job always gives way to those that arrived within so many seconds of it. With
later ones it takes turns, so that a stream of them cannot hold it back for ever."""


class Busy(Exception):
    """The queue is full."""


class Dropped(Exception):
    """Raised inside a job that nobody waits for any longer."""


class GaveWay(Dropped):
    """Raised by a job that `Pool.should_give_way`, to go back in line."""


class Ticket(NamedTuple):
    """A place in the order of arrival."""

    number: int
    drawn: float


@dataclass(eq=False)
class Job:
    key: str
    work: Callable[["Job"], Any]
    ticket: Ticket
    last_asked: float
    future: Future[Any] = field(default_factory=Future)
    task: str = "Starting"
    share: float = 0.0
    draft: Any = None
    """A partial result, for jobs that have one."""
    urgent: bool = True
    """Until it first gives way."""
    dropped: bool = False

    def report(self, task: str, share: float) -> None:
        """Record progress. This is also where unwanted work stops."""
        if time.monotonic() - self.last_asked > PATIENCE:
            self.dropped = True
        if self.dropped:
            raise Dropped
        self.task, self.share = task, share


@dataclass
class _Request:
    turn: int
    last_asked: float
    job: Job | None = None
    ticket: Ticket | None = None
    """With no job, it belongs to a client who found the queue full."""

    @property
    def unused_ticket(self) -> Ticket | None:
        started = self.job and (self.job.future.running() or self.job.future.done())
        return None if started else self.ticket


class Pool:
    """`workers` jobs run at once and `queue` more may wait. Clients share a job by its key."""

    def __init__(self, workers: int, queue: int, prepare: Callable[[], None] | None = None) -> None:
        """Each worker thread calls `prepare` as it starts."""
        self._executor = ThreadPoolExecutor(workers, "job", prepare)
        self._workers, self._capacity = workers, workers + queue
        self._lock = threading.RLock()
        self._numbers = itertools.count()
        self._jobs: dict[str, Job] = {}
        self._running: set[Job] = set()
        self._requests: dict[str, _Request] = {}
        self._overdue: Job | None = None
        """The last job to go ahead of urgent ones. It runs to its end."""
        self._urgent_is_next = False
        self._closed = False

    def ask(self, client: str, turn: int, key: str, work: Callable[[Job], Any]) -> Job:
        """Make `key` the client's request, in place of its last, and return the job for it.

        `turn` rises with each new request. Raises `Dropped` for one that arrives out of order, or
        after `close`. A job that failed is run again only for a new request. A client that changes
        its request while it waits to start keeps its place, and so does one that is told `Busy`.
        """
        with self._lock:
            last, now = self._requests.get(client), time.monotonic()
            if self._closed or (last and last.turn > turn):
                raise Dropped
            job = self._existing(last, turn, key)
            ticket = (last and last.unused_ticket) or Ticket(next(self._numbers), now)
            self._requests[client] = request = _Request(turn, now, job, ticket)
            self._drop_unwanted()
            if job is None:
                if not self._has_room_for(ticket):
                    raise Busy
                job = request.job = self._jobs[key] = Job(key, work, ticket, now)
            job.last_asked = now
            self._start_jobs()
            return job

    def release(self, client: str, turn: int) -> None:
        """The client wants nothing more from this pool."""
        with self._lock:
            if client not in self._requests or self._requests[client].turn <= turn:
                self._requests[client] = _Request(turn, time.monotonic())
                self._drop_unwanted()

    def place(self, job: Job) -> int:
        """Its place in line, counted from 1; or 0 if it is not waiting."""
        with self._lock:
            line = self._line()
            return line.index(job) + 1 if job in line else 0

    def should_give_way(self, job: Job) -> bool:
        """For a running job to ask, once its urgent part is done and it has a step ahead."""
        with self._lock:
            line = self._line()
            if job is self._overdue or not (line and line[0].urgent):
                return False
            older = any(not other.urgent and other.ticket < job.ticket for other in line)
            return older or not self._goes_ahead(job, line[0])

    def running(self) -> int:
        """How many jobs are running that somebody still wants."""
        with self._lock:
            return sum(not job.dropped for job in self._running)

    def under_way(self) -> list[str]:
        """The keys of the jobs that are waiting or running. Raises `Dropped` after `close`."""
        with self._lock:
            if self._closed:
                raise Dropped
            return [key for key, job in self._jobs.items() if not job.future.done()]

    def close(self) -> None:
        """Drop all work, so that the process can exit."""
        with self._lock:
            self._closed = True
            self._requests.clear()
            self._drop_unwanted()
        self._executor.shutdown(wait=False)

    def _existing(self, request: _Request | None, turn: int, key: str) -> Job | None:
        """The client's own job for `key`, even if it is finished; or else somebody else's."""
        own = request.job if request else None
        for job in (own, self._jobs.get(key)):
            if job and job.key == key and not job.dropped:
                awaited = job is own and request is not None and request.turn == turn
                if awaited or not (job.future.done() and job.future.exception()):
                    return job
        return None

    def _has_room_for(self, ticket: Ticket) -> bool:
        """Room is kept for those who were turned away earlier."""
        held = (request.ticket for request in self._requests.values() if not request.job)
        return len(self._jobs) + sum(one < ticket for one in held if one) < self._capacity

    def _line(self) -> list[Job]:
        waiting = (j for j in self._jobs.values() if not (j in self._running or j.future.done()))
        return sorted(waiting, key=lambda job: (not job.urgent, job.ticket))

    def _goes_ahead(self, rest: Job, urgent: Job) -> bool:
        """Grant `rest` a turn before `urgent`, if one is due: one at a time, never two in a row."""
        if self._urgent_is_next or self._overdue in self._running:
            return False
        if urgent.ticket.drawn - rest.ticket.drawn <= HEAD_START:
            return False
        self._overdue, self._urgent_is_next = rest, True
        return True

    def _start_jobs(self) -> None:
        while len(self._running) < self._workers and (line := self._line()):
            job, rest = line[0], next((one for one in line if not one.urgent), None)
            if job.urgent and rest and self._goes_ahead(rest, job):
                job = rest
            elif job.urgent:
                self._urgent_is_next = False
                job.future.set_running_or_notify_cancel()
            self._running.add(job)
            self._executor.submit(self._run, job)

    def _run(self, job: Job) -> None:
        try:
            job.future.set_result(job.work(job))
        except GaveWay:
            job.urgent = False
        except BaseException as error:
            job.future.set_exception(error)
        with self._lock:
            self._running.remove(job)
            if job.dropped:
                _end(job)
            self._drop_unwanted()
            self._start_jobs()

    def _drop_unwanted(self) -> None:
        cutoff = time.monotonic() - PATIENCE
        self._requests = {name: w for name, w in self._requests.items() if w.last_asked > cutoff}
        wanted = {request.job for request in self._requests.values()}
        for key, job in list(self._jobs.items()):
            if job.future.done():
                del self._jobs[key]
            elif job.dropped or job not in wanted:
                job.dropped = True
                del self._jobs[key]
                if job not in self._running:
                    _end(job)


def _end(job: Job) -> None:
    """Tell whoever waits for a job that it will not be run again."""
    if not (job.future.done() or job.future.cancel()):
        job.future.set_exception(Dropped())
