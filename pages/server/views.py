"""Compute each page once for each setting, in the pool, and show what is ready meanwhile."""

import itertools
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import cachetools

import components
import pages
from cache.disk import DiskStore
from cache.pool import Dropped, Job, Pool
from cache.results import Kind, Results, make_key
from cache.solutions import SolutionCache
from components.charts.checks import quality_table
from components.controls.panel import in_labels
from components.drawing.blocks import Block, View
from components.formats.links import in_full
from components.page import Page
from engine.base.errors import InvalidInput
from engine.base.fingerprint import fingerprint
from engine.experiments.study import Study
from engine.solver.kernels.compiling import compilation_progress
from engine.solver.kernels.threads import one_thread, thread_count
from pages.server.allocator import return_freed_memory
from pages.server.drafts import Attempt, Draft, Stage
from pages.server.priority import at_lower_priority, lower_priority
from pages.server.requests import PageRequest

WORKERS, QUEUE = 2, 240
SLOW_WORKERS, SLOW_QUEUE = 1, 120
_NICENESS = 5  # about a third of the usual share, so that other programs cannot starve a solve
_MORE_IN_A_CROWD = 5  # stored answers are then many, and must find a core at once

SOURCE = fingerprint(*map(Path, (*pages.__path__, *components.__path__)))
VIEWS = Kind(
    "view",
    dump=lambda view: view.model_dump_json().encode(),
    load=View.model_validate_json,
    size=lambda view: 8 * len(view.model_dump_json()),
    memory=100 * 1024**2,
)


Values = Mapping[str, Any]


@cachetools.cached(
    cachetools.LRUCache(4 * QUEUE),
    key=lambda page, values: (page.path, *page.settings, repr(values)),
    lock=threading.Lock(),
)
def view_key(page: Page, values: Values) -> str:
    return make_key(SOURCE, page.path, in_full(values, page.settings))


def compose(
    page: Page, study: Study, so_far: Callable[[list[Block]], None] = lambda _: None
) -> View:
    """Run a page to its end. `so_far` is told of each draft."""
    blocks: list[Block] = []
    for blocks in page.drafts(study):
        so_far(blocks)
    quality = [quality_table(study.diagnostics)] if study.diagnostics else []
    return View(blocks=[*blocks, *quality], warnings=study.warnings)


@dataclass(frozen=True)
class Progress:
    task: str
    share: float
    draft: View | None
    """A draft that the asker has not seen."""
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

    def lacks(self, draft: Draft | None) -> bool:
        return self.wants_drafts and draft is not None and draft.stage > self.seen


def _in_line(place: int, *, urgent: bool) -> str:
    return f"{'You are' if urgent else 'The rest of this page is'} number {place} in line"


class Views:
    def __init__(self, disk: DiskStore) -> None:
        self.solver, self._results = SolutionCache(disk), Results(VIEWS, disk)
        step_back = partial(lower_priority, _NICENESS)
        self._quick = Pool(WORKERS, QUEUE, step_back)
        self._slow = Pool(SLOW_WORKERS, SLOW_QUEUE, step_back)
        self._news = threading.Condition()
        self.request = lru_cache(QUEUE)(PageRequest.read)
        """What a link asks for. It is remembered, since a tab that waits keeps asking."""

    def ask(
        self, asker: Asker, page: Page, cases: Sequence[Values], wait: float
    ) -> list[View] | Progress:
        """The page at each of `cases`, if that is ready within `wait` seconds.

        Raises `Busy`, `Dropped`, or the first case's error. Another's error becomes its warning.
        """
        if len(ready := self.ready(page, cases)) == len(cases):
            self.release(asker)
            return ready
        keys = [view_key(page, values) for values in cases]
        # The first chart of a page that leads with one is quick, and the rest will give way.
        slow = page.is_slow(cases[0]) and not page.leads
        lane, other = (self._slow, self._quick) if slow else (self._quick, self._slow)
        other.release(asker.client, asker.turn)
        job = lane.ask(
            asker.client, asker.turn, " ".join(keys), partial(self._start, lane, page, cases)
        )
        with self._news:
            if not self._has_news(job, asker):
                job.future.add_done_callback(self._announce)
                self._news.wait_for(lambda: self._has_news(job, asker), wait)
        if job.future.done():
            result: list[View] = job.future.result()
            return result
        draft, task, share = job.draft, job.task, job.share
        if place := lane.place(job):
            task, share = _in_line(place, urgent=job.urgent), 0
        elif (compiled := compilation_progress()) is not None:
            task, share = "Compiling the engine; this happens once", compiled
        if asker.lacks(draft):
            return Progress(task, share, draft.view, draft.stage, place)
        return Progress(task, share, None, asker.seen, place)

    def ready(self, page: Page, cases: Sequence[Values]) -> list[View]:
        """The views of the first of `cases`, as far as they can be had without a solve."""
        if page.instant:
            return [compose(page, Study(values)) for values in cases]
        stored = (self._results.peek(view_key(page, values)) for values in cases)
        return [view for view in itertools.takewhile(bool, stored) if view]

    def store(self, page: Page, values: Values) -> None:
        """Compute a view in this thread, unless it is stored."""
        study = Study(values, self.solver)
        self._results.get(view_key(page, values), lambda: compose(page, study))

    def store_if_idle(self, page: Page, values: Values, outdated: Callable[[], bool]) -> None:
        """As `store`, but raises `Dropped` within a round of anybody asking for anything.

        Even a user who wants this very view is better off with a thread that does not give way.
        """
        key = view_key(page, values)

        def give_way(task: str = "", share: float = 0) -> None:
            if outdated() or any(lane.under_way() for lane in (self._quick, self._slow)):
                raise Dropped

        if self._results.peek(key) is None:
            give_way()
            # Composed outside the key's lock, so that a user who asks for it never waits for it.
            view = compose(page, Study(values, self.solver.borrowed, give_way))
            self._results.get(key, lambda: view)
            return_freed_memory()

    def on_disk(self, page: Page, values: Values) -> bool:
        return self._results.on_disk(view_key(page, values))

    def release(self, asker: Asker) -> None:
        for lane in (self._quick, self._slow):
            lane.release(asker.client, asker.turn)

    def close(self) -> None:
        for lane in (self._quick, self._slow):
            lane.close()

    @staticmethod
    def _has_news(job: Job, asker: Asker) -> bool:
        return job.future.done() or asker.lacks(job.draft)

    def _running(self) -> int:
        return self._quick.running() + self._slow.running()

    def _announce(self, _: object = None) -> None:
        with self._news:
            self._news.notify_all()

    def _start(self, lane: Pool, page: Page, cases: Sequence[Values], job: Job) -> list[View]:
        work = partial(self._work, lane, job, page, cases)
        crowded = self._running() >= max(thread_count(), 2)
        return at_lower_priority(_MORE_IN_A_CROWD, work) if crowded else work()

    def _work(self, lane: Pool, job: Job, page: Page, cases: Sequence[Values]) -> list[View]:
        def pressed() -> bool:
            """A search that the user has started solves outside the cache, so it must go on."""
            return not (page.slow_with and page.is_slow(cases[0])) and lane.should_give_way(job)

        try:
            with one_thread(when=lambda: self._running() >= thread_count()):
                return self._compute(
                    Attempt(job, self.solver, pressed, self._announce), page, cases
                )
        except (Dropped, InvalidInput) as stop:
            # The job keeps its error, and a traceback would keep every solution in its frames.
            stop.__context__ = None
            raise stop.with_traceback(None) from None
        finally:
            if self._running() <= 1:  # otherwise another job will use it, and requests must wait
                return_freed_memory()

    def _compute(self, attempt: Attempt, page: Page, cases: Sequence[Values]) -> list[View]:
        def current(study: Study) -> View:
            return compose(page, study, lambda blocks: attempt.drew(blocks, study.warnings))

        def other(study: Study) -> View:
            attempt.offer_way()
            return compose(page, study)

        def view(values: Values, draw: Callable[[Study], View]) -> View:
            return self._results.get(
                view_key(page, values),
                compute=lambda: draw(Study(values, attempt.solve, attempt.report)),
                waiting=lambda: attempt.report(
                    "Waiting for the same result, asked for elsewhere", 0
                ),
            )

        views = [view(cases[0], current)]
        attempt.drew_whole(views[0])
        for values in cases[1:]:
            try:
                views.append(view(values, other))
            except InvalidInput as problem:
                views.append(View(blocks=[], warnings=[f"Not drawn. {in_labels(problem)}"]))
        return views
