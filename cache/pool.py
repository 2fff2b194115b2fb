"""A bounded pool in which each client has one request, and work that nobody wants is dropped."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

PATIENCE = 20.0
"""Seconds after which a client that has stopped asking counts as gone."""


class Busy(Exception):
    """The queue is full."""


class Dropped(Exception):
    """Raised inside a job that nobody waits for any longer."""


@dataclass(eq=False)
class Job:
    key: str
    future: Future[Any] = field(default_factory=Future)
    task: str = "Waiting for a free worker"
    share: float = 0.0
    draft: Any = None
    """A partial result, for jobs that have one."""
    dropped: bool = False
    last_asked: float = field(default_factory=time.monotonic)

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
    job: Job | None
    last_asked: float


class Pool:
    """`workers` jobs run at once and `queue` more may wait. Clients share a job by its key."""

    def __init__(self, workers: int, queue: int) -> None:
        self._executor = ThreadPoolExecutor(workers, thread_name_prefix="job")
        self._capacity = workers + queue
        self._lock = threading.Lock()
        self._jobs: dict[str, Job] = {}
        self._requests: dict[str, _Request] = {}
        self._closed = False

    def ask(self, client: str, turn: int, key: str, work: Callable[[Job], Any]) -> Job:
        """Make `key` the client's request, in place of its last, and return the job for it.

        `turn` rises with each new request. Raises `Dropped` for one that arrives out of order, or
        after `close`. A job that failed is run again only for a new request.
        """
        with self._lock:
            request = self._requests.get(client)
            if self._closed or (request and request.turn > turn):
                raise Dropped
            job = self._existing(request, turn, key)
            self._requests[client] = request = _Request(turn, job, time.monotonic())
            self._drop_unwanted()
            if job is None:
                if len(self._jobs) >= self._capacity:
                    raise Busy
                job = request.job = self._jobs[key] = Job(key)
                job.future = self._executor.submit(work, job)
            job.last_asked = request.last_asked
            return job

    def release(self, client: str, turn: int) -> None:
        """The client wants nothing more from this pool."""
        with self._lock:
            if client not in self._requests or self._requests[client].turn <= turn:
                self._requests[client] = _Request(turn, None, time.monotonic())
                self._drop_unwanted()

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

    def _drop_unwanted(self) -> None:
        cutoff = time.monotonic() - PATIENCE
        self._requests = {name: w for name, w in self._requests.items() if w.last_asked > cutoff}
        wanted = {request.job for request in self._requests.values()}
        for key, job in list(self._jobs.items()):
            if job.future.done() or job.dropped:
                del self._jobs[key]
            elif job not in wanted:
                job.dropped = True
                job.future.cancel()
                del self._jobs[key]
