"""Which job each browser tab is waiting for. Tabs that want the same view share its job."""

import threading
import time
from dataclasses import dataclass

import cachetools

from cache.executor import Executor, Job, Rank
from cache.tasks import Dropped

PATIENCE = 20.0
"""Seconds after which a tab that has stopped asking counts as gone."""

LONGEST_LINE = 240

_MOST_TABS = 10_000


class Busy(Exception):
    """The request cannot be worked on yet. It keeps its place if it is repeated."""


@dataclass
class _Request:
    turn: int
    arrived: float | None = None
    """With no job, it belongs to a tab that found the line full."""
    key: str = ""
    job: Job | None = None


def _failed(job: Job) -> BaseException | None:
    return job.future.exception() if job.future.done() else None


class Line:
    def __init__(self, executor: Executor) -> None:
        self._executor, self._lock = executor, threading.Lock()
        self._requests = cachetools.TTLCache[str, _Request](
            _MOST_TABS, PATIENCE, timer=lambda: time.monotonic()
        )

    def ask(self, client: str, turn: int, key: str, new: Job) -> Job:
        """Make `key` the tab's request, in place of its last. `new` is its job, if it has none yet.

        `turn` rises with each new link. Raises `Dropped` for one that arrives out of order. A job
        that failed is run again only for a new turn. A tab that changes its link while it waits to
        start keeps its place, and so does one that is told `Busy`.
        """
        with self._lock:
            last = self._requests.get(client) or _Request(-1)
            if last.turn > turn:
                raise Dropped
            if last.arrived is not None and (
                last.turn == turn or not (last.job and last.job.started)
            ):
                new.arrived = last.arrived
            job = self._own(last, turn, key) or self._shared(key)
            request = _Request(turn, new.arrived, key, job)
            self._replace(client, request)
            if job is None:
                if not self._has_room_for(new):
                    raise Busy("The server is busy with other requests. Trying again shortly.")
                job = request.job = self._executor.submit(new)
            elif new.rank < job.rank and not (job.news and job.news.shown):
                job.rank, job.arrived = Rank.URGENT, new.arrived  # it was another page's "before"
            job.wanted_until = time.monotonic() + PATIENCE
            return job

    def release(self, client: str, turn: int) -> None:
        """The tab wants nothing more."""
        with self._lock:
            if self._requests.get(client, _Request(turn)).turn <= turn:
                self._replace(client, _Request(turn))

    @staticmethod
    def _own(last: _Request, turn: int, key: str) -> Job | None:
        job = last.job if (last.turn, last.key) == (turn, key) else None
        return None if job and isinstance(_failed(job), Dropped) else job

    def _shared(self, key: str) -> Job | None:
        jobs = (request.job for request in self._requests.values() if request.key == key)
        return next((job for job in jobs if job and not _failed(job)), None)

    def _replace(self, client: str, request: _Request) -> None:
        last, self._requests[client] = self._requests.get(client), request
        job = last.job if last and last.job is not request.job else None
        if (
            job
            and not job.future.done()
            and all(other.job is not job for other in self._requests.values())
        ):
            self._executor.cancel(job)

    def _has_room_for(self, new: Job) -> bool:
        """Room is kept for those who were turned away earlier."""
        away = (request.arrived for request in self._requests.values() if not request.job)
        earlier = sum(arrived is not None and arrived < new.arrived for arrived in away)
        return (
            len(self._executor.under_way()) + earlier < self._executor.workers.size + LONGEST_LINE
        )
