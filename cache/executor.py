"""The one executor: it gives tasks to workers in order of priority, and stops those not wanted.

A job of low priority *gives way* when a more urgent one is waiting. It is stopped at its next
break, and run again later from what it has stored, so a job in line holds no arrays.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field
from enum import IntEnum
from functools import partial
from typing import Any

from cache.tasks import Channel, Dropped, News, Task, Workers
from engine.base.mapping import Item, Result

HEAD_START = 20.0
"""The rest of a job always gives way to those that arrived within so many seconds of it. With
later ones it takes turns, so that a stream of them cannot hold it back for ever."""

HANDOVER = 5.0
"""Seconds for which the next job waits for the worker of one that is stopping. That worker has the
latest solutions in memory, and one user then never needs a second."""


class Rank(IntEnum):
    URGENT = 0
    REST = 1
    GUESS = 2
    """It runs only while there is no other work, and is dropped when any arrives."""


@dataclass(eq=False)
class Job:
    task: Task
    rank: Rank = Rank.REST
    slow: bool = False
    """Such jobs leave one worker to the others, unless there is only one."""
    arrived: float = field(default_factory=lambda: time.monotonic())
    wanted_until: float = math.inf
    future: Future[Any] = field(default_factory=Future)
    news: News | None = None
    """The latest, with the furthest draft so far."""
    started: bool = False
    changed: threading.Condition = field(default_factory=threading.Condition)

    def wait(self, seconds: float, until: Callable[[], bool] = bool) -> None:
        """Until it has ended, or its news makes `until` true."""
        with self.changed:
            self.changed.wait_for(lambda: self.future.done() or until(), seconds)

    def note(self, news: News) -> None:
        old = self.news or News()
        draft = max(filter(None, (old.draft, news.draft)), default=None)
        with self.changed:
            self.news = news._replace(draft=draft, shown=old.shown or news.shown)
            self.changed.notify_all()

    def end(self, result: Any = None, error: BaseException | None = None) -> None:
        with self.changed:
            if not self.future.done():
                self.future.set_exception(error) if error else self.future.set_result(result)
            self.changed.notify_all()


@dataclass
class _Run:
    """One attempt at a job."""

    may_give_way: bool
    """A job that is not urgent takes one new step first, so that starting was not in vain."""
    is_overdue: bool = False
    """It has gone ahead of urgent jobs, and runs to its end."""
    stop: Future[None] = field(default_factory=Future)
    stopped_at: float = -math.inf


def _apply(function: Callable[[Item], Result], item: Item, channel: Channel) -> Result:
    return function(item)


class Executor:
    def __init__(self, workers: Workers) -> None:
        self.workers, self._lock = workers, threading.RLock()
        self._waiting: list[Job] = []
        self._running: dict[Job, _Run] = {}
        self._urgent_is_next = self._closed = False

    def submit(self, job: Job) -> Job:
        """Raises `Dropped` after `close`, and for a guess while there is other work."""
        with self._lock:
            others = self.under_way()
            if self._closed or (job.rank is Rank.GUESS and others):
                raise Dropped
            self._waiting.append(job)
            self.cancel(*(other for other in others if other.rank is Rank.GUESS))
            return job

    def cancel(self, *jobs: Job) -> None:
        """Their futures raise `Dropped`, unless they have ended already."""
        with self._lock:
            for job in jobs:
                job.end(error=Dropped())
            self._advance()

    def map(self, function: Callable[[Item], Result], items: Iterable[Item], /) -> Iterator[Result]:
        """A `Mapper`. It looks only a little ahead, and cancels what the caller abandons."""
        pending: deque[Job] = deque()
        try:
            for item in items:
                pending.append(self.submit(Job(partial(_apply, function, item))))
                while len(pending) >= 3 * self.workers.size:
                    yield pending.popleft().future.result()
            while pending:
                yield pending.popleft().future.result()
        finally:
            self.cancel(*pending)

    def under_way(self) -> list[Job]:
        with self._lock:
            return [job for job in (*self._running, *self._waiting) if not job.future.done()]

    def place(self, job: Job) -> int:
        """Its place in line, counted from 1; or 0 if it has a worker, or is being handed one."""
        with self._lock:
            place = self._waiting.index(job) + 1 if job in self._waiting else 0
            return place if place > len(self._handovers()) else 0

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self.cancel(*self.under_way())
        self.workers.close()

    def _handovers(self) -> list[Job]:
        since = time.monotonic() - HANDOVER
        return [job for job, run in self._running.items() if run.stopped_at > since]

    def _ready(self, leaving: Iterable[Job] = ()) -> list[Job]:
        """The jobs that could start if those `leaving` were gone, the most urgent first."""
        slow = sum(job.slow for job in self._running.keys() - leaving)
        return [
            job for job in self._waiting if not job.slow or slow < max(self.workers.size - 1, 1)
        ]

    def _advance(self) -> None:
        """Drop what is not wanted, and start what there is room for."""
        now = time.monotonic()
        for job in (*self._running, *self._waiting):
            if job.wanted_until < now:
                job.end(error=Dropped())
        for job, run in self._running.items():
            if job.future.done():
                self._stop(run)
        waiting = (job for job in self._waiting if not job.future.done())
        self._waiting = sorted(waiting, key=lambda job: (job.rank, job.arrived))
        while len(self._running) < self.workers.size:
            if len(ready := self._ready()) <= len(self._handovers()):
                break
            self._start_next(ready)

    def _start_next(self, ready: list[Job]) -> None:
        """An overdue job goes ahead: one at a time, and never two in a row."""
        job, rest = ready[0], next((one for one in ready if one.rank is Rank.REST), ready[0])
        run = _Run(may_give_way=job.rank is Rank.URGENT)
        taken = self._urgent_is_next or any(other.is_overdue for other in self._running.values())
        if job.arrived - rest.arrived > HEAD_START and not taken:
            job, run = rest, _Run(may_give_way=False, is_overdue=True)
        self._waiting.remove(job)
        self._running[job], job.started = run, True
        self._urgent_is_next = job.rank is not Rank.URGENT
        threading.Thread(target=self._run, args=(job, run), name="job", daemon=True).start()

    def _stop(self, run: _Run) -> None:
        if not run.stop.done():
            run.stopped_at = time.monotonic()
            run.stop.set_result(None)
            # Cancelling nothing starts the next job, if it is still waiting for this worker.
            later = threading.Timer(HANDOVER + 0.1, self.cancel)
            later.daemon = True
            later.start()

    def _hear(self, job: Job, run: _Run, news: News) -> None:
        job.note(news)
        with self._lock:
            if news.at_a_break and (news.shown or job.rank is not Rank.URGENT):
                leaving = self._handovers()
                urgent = sum(one.rank is Rank.URGENT for one in self._ready([job, *leaving]))
                if run.may_give_way and urgent > len(leaving):
                    self._urgent_is_next |= job.rank is Rank.REST  # or it might be next itself
                    job.rank = Rank.REST
                    self._stop(run)
                run.may_give_way = not run.is_overdue
            self._advance()

    def _run(self, job: Job, run: _Run) -> None:
        try:
            job.end(self.workers.run(job.task, partial(self._hear, job, run), run.stop, -job.rank))
        except BaseException as error:
            if not run.stop.done():
                job.end(error=error)
        with self._lock:
            del self._running[job]
            self._waiting.append(job)  # which leaves again at once, unless it has given way
            self._advance()
