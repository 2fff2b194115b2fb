"""Send a stored view at once. Have the workers draw any other, and show its drafts meanwhile."""

import itertools
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import cachetools

from cache.disk import DiskStore
from cache.executor import Executor, Job, Rank
from cache.results import Results
from cache.tasks import News, Task, WorkersFailed
from components.controls.panel import in_labels
from components.drawing.blocks import View
from components.page import Page
from engine.base.errors import InvalidInput
from engine.experiments.study import Study
from pages.server.line import LONGEST_LINE, Busy, Line
from pages.server.requests import PageRequest
from pages.server.tasks import Order, Stage
from pages.server.views import VIEWS, Values, compose, view_key

_LOOK_SECONDS = 0.1  # between checks that a guess is still worth making


@dataclass(frozen=True)
class Progress:
    task: str
    share: float
    draft: list[View]
    """A draft that the asker has not seen, if any, and then the other economies that are ready."""
    stage: Stage
    """Of the latest draft that the asker has now."""
    place: int = 0
    """In line, or 0 if the work is under way."""


@dataclass(frozen=True)
class Asker:
    """One browser tab. `turn` rises with each new request, and it has the drafts up to `seen`."""

    client: str
    turn: int
    seen: Stage = Stage()
    wants_drafts: bool = True

    def lacks(self, stage: Stage) -> bool:
        return self.wants_drafts and stage > self.seen


def _stage(job: Job, *, is_first: bool) -> Stage:
    """How far the page has come, if `job` draws its current economy or one that is beside it."""
    if not is_first:
        return Stage(whole=True)
    return job.news.draft.stage if job.news and job.news.draft else Stage()


class Views:
    def __init__(self, disk: DiskStore, executor: Executor) -> None:
        self.executor, self._line, self._results = executor, Line(executor), Results(VIEWS, disk)
        self._not_drawn, self._lock = cachetools.LRUCache[str, View](LONGEST_LINE), threading.Lock()
        self.request = lru_cache(LONGEST_LINE)(PageRequest.read)
        """What a link asks for. It is remembered, since a tab that waits keeps asking."""

    def ask(
        self, asker: Asker, page: Page, cases: Sequence[Values], wait: float
    ) -> list[View] | Progress:
        """The page at each of `cases`, if that is ready within `wait` seconds.

        Raises `Busy`, `Dropped`, or the first case's error. Another's error becomes its warning.
        """
        deadline, ready = time.monotonic() + wait, self.ready(page, cases)
        while len(ready) < len(cases):
            order, is_first = Order(page.path, cases[len(ready)]), not ready
            job = self._follow(asker, order, deadline, is_first=is_first)
            if not job.future.done():
                return self._progress(asker, job, ready, partial(self._beside, page, cases[1:]))
            ready += [self._collect(order, job, is_first=is_first)]
            ready += self._beside(page, cases[len(ready) :])
        self.release(asker)
        return ready

    def ready(self, page: Page, cases: Sequence[Values]) -> list[View]:
        """The views of the first of `cases`, as far as they can be had without a solve."""
        if page.instant:
            return [compose(page, Study(values)) for values in cases]
        current = self._results.peek(view_key(page, cases[0]))
        return [current, *self._beside(page, cases[1:])] if current else []

    def guess(self, page: Page, values: Values, outdated: Callable[[], bool] = bool) -> None:
        """Have a view drawn and stored. Raises `Dropped` as soon as there is other work."""
        order = Order(page.path, values)
        if self._results.peek(order.key) is None:
            self._collect(order, self.when_idle(order.guessed, outdated), is_first=True)

    def when_idle(self, task: Task, outdated: Callable[[], bool] = bool) -> Job:
        """The job for `task`, once it has ended or been dropped."""
        job = self.executor.submit(Job(task, Rank.GUESS))
        while not (job.future.done() or outdated()):
            job.wait(_LOOK_SECONDS)
        self.executor.cancel(job)
        return job

    def release(self, asker: Asker) -> None:
        self._line.release(asker.client, asker.turn)

    def _beside(self, page: Page, cases: Sequence[Values]) -> list[View]:
        def known(values: Values) -> View | None:
            with self._lock:
                refused = self._not_drawn.get(key := view_key(page, values))
            return refused or self._results.peek(key)

        return [view for view in itertools.takewhile(bool, map(known, cases)) if view]

    def _follow(self, asker: Asker, order: Order, deadline: float, *, is_first: bool) -> Job:
        # The first chart of a page that leads with one is quick, and the rest will give way.
        slow = order.page.is_slow(order.values) and not order.page.leads
        new = Job(order.live, Rank.URGENT if is_first else Rank.REST, slow)
        job = self._line.ask(asker.client, asker.turn, order.key, new)
        job.wait(
            deadline - time.monotonic(),
            until=lambda: bool(job.news) and asker.lacks(_stage(job, is_first=is_first)),
        )
        return job

    def _collect(self, order: Order, job: Job, *, is_first: bool) -> View:
        """A worker on this machine has stored the view already, and one elsewhere has not."""
        try:
            drawn = job.future.result()
        except InvalidInput as problem:
            if is_first or isinstance(problem, WorkersFailed):
                raise
            view = View(blocks=[], warnings=[f"Not drawn. {in_labels(problem)}"])
            with self._lock:
                self._not_drawn[order.key] = view
            return view
        return self._results.get(order.key, lambda: VIEWS.load(drawn))

    def _progress(
        self, asker: Asker, job: Job, ready: list[View], others: Callable[[], list[View]]
    ) -> Progress:
        if trouble := self.executor.workers.trouble:
            raise Busy(trouble)
        stage, news = _stage(job, is_first=not ready), job.news or News()
        task, share = news.doing, news.share
        if place := self.executor.place(job):
            who = "The rest of this page is" if ready or news.shown else "You are"
            task, share = f"{who} number {place} in line", 0
        if not asker.lacks(stage):
            return Progress(task, share, [], asker.seen, place)
        return Progress(
            task, share, ready or [VIEWS.load(news.draft.view), *others()], stage, place
        )
