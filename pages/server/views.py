"""Compute each page once for each setting, in the pool, and show what is ready meanwhile."""

import itertools
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import components
import pages
from cache.disk import DiskStore
from cache.pool import Dropped, Job, Pool
from cache.results import Kind, Results, make_key
from cache.solutions import SolutionCache
from components.charts.quality import quality_table
from components.drawing.blocks import Block, View
from components.formats.defaults import chosen_nodes
from components.formats.links import in_full
from components.page import Page
from engine.base.errors import InvalidInput
from engine.base.fingerprint import fingerprint
from engine.experiments.study import Study
from engine.solver.kernels.runtime import compilation_progress
from pages.server.allocator import return_freed_memory

WORKERS, QUEUE = 2, 24
SLOW_WORKERS, SLOW_QUEUE = 1, 4

SOURCE = fingerprint(*map(Path, (*pages.__path__, *components.__path__)))
_VIEWS = Kind(
    "view",
    dump=lambda view: view.model_dump_json().encode(),
    load=View.model_validate_json,
    size=lambda view: 8 * len(view.model_dump_json()),
    memory=100 * 1024**2,
)


Values = Mapping[str, Any]


def view_key(page: Page, values: Values) -> str:
    """Whether the nodes were chosen matters to a page that also draws another grid."""
    return make_key(SOURCE, page.path, in_full(values, page.settings), chosen_nodes(values))


def compose(
    page: Page, study: Study, so_far: Callable[[list[Block]], None] = lambda _: None
) -> View:
    """Run a page to its end. `so_far` is told of each new block."""
    blocks: dict[str, Block] = {}
    for block in page.blocks(study):
        blocks[block.id] = block
        so_far(list(blocks.values()))
    quality = [quality_table(study.diagnostics)] if study.diagnostics else []
    return View(blocks=[*blocks.values(), *quality], warnings=study.warnings)


class Stage(NamedTuple):
    """How far a draft has come. Later stages compare as greater, in every server process."""

    whole: bool = False
    """The current economy's view is complete, and only the other economies are missing."""
    blocks: int = 0
    """Until then, how many blocks the page has yielded."""


class Draft(NamedTuple):
    stage: Stage
    view: View


@dataclass(frozen=True)
class Progress:
    task: str
    share: float
    draft: View | None
    """A draft that the asker has not seen."""
    stage: Stage
    """Of the latest draft that the asker has now."""


@dataclass(frozen=True)
class Asker:
    """One browser tab. `turn` rises with each new request, and it has the drafts up to `seen`."""

    client: str
    turn: int
    seen: Stage = Stage()
    wants_drafts: bool = True

    def lacks(self, draft: Draft | None) -> bool:
        return self.wants_drafts and draft is not None and draft.stage > self.seen


class Views:
    def __init__(self, disk: DiskStore) -> None:
        self.solver, self._results = SolutionCache(disk), Results(_VIEWS, disk)
        self._quick, self._slow = Pool(WORKERS, QUEUE), Pool(SLOW_WORKERS, SLOW_QUEUE)
        self._news = threading.Condition()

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
        slow = page.is_slow(cases[0])
        lane, other = (self._slow, self._quick) if slow else (self._quick, self._slow)
        other.release(asker.client, asker.turn)
        job = lane.ask(
            asker.client, asker.turn, " ".join(keys), lambda job: self._work(job, page, cases)
        )
        with self._news:
            if not self._has_news(job, asker):
                job.future.add_done_callback(self._announce)
                self._news.wait_for(lambda: self._has_news(job, asker), wait)
        if job.future.done():
            result: list[View] = job.future.result()
            return result
        draft, task, share = job.draft, job.task, job.share
        if (compiled := compilation_progress()) is not None:
            task, share = "Compiling the engine; this happens once", compiled
        if asker.lacks(draft):
            return Progress(task, share, draft.view, draft.stage)
        return Progress(task, share, None, asker.seen)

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
        """As `store`, but raises `Dropped` within a sweep of anybody asking for anything.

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

    def _announce(self, _: object = None) -> None:
        with self._news:
            self._news.notify_all()

    def _work(self, job: Job, page: Page, cases: Sequence[Values]) -> list[View]:
        try:
            return self._compute(job, page, cases)
        except (Dropped, InvalidInput) as stop:
            # The job keeps its error, and a traceback would keep every solution in its frames.
            stop.__context__ = None
            raise stop.with_traceback(None) from None
        finally:
            return_freed_memory()

    def _compute(self, job: Job, page: Page, cases: Sequence[Values]) -> list[View]:
        unpublished: list[Draft] = []
        numbers = itertools.count(1)

        def report(task: str, share: float) -> None:
            """Only slow steps report, so a page that is quick to finish sends no drafts."""
            job.report(task, share)
            if unpublished:
                job.draft = unpublished.pop()
                self._announce()

        def view(values: Values, *, drafts: bool) -> View:
            study = Study(values, self.solver, report)

            def so_far(blocks: list[Block]) -> None:
                if drafts:
                    so_much = View(blocks=blocks, warnings=study.warnings)
                    unpublished[:] = [Draft(Stage(blocks=next(numbers)), so_much)]

            return self._results.get(
                view_key(page, values),
                compute=lambda: compose(page, study, so_far),
                waiting=lambda: report("Waiting for the same result, asked for elsewhere", 0),
            )

        views = [view(cases[0], drafts=True)]
        unpublished[:] = [Draft(Stage(whole=True), views[0])]
        for values in cases[1:]:
            try:
                views.append(view(values, drafts=False))
            except InvalidInput as problem:
                views.append(View(blocks=[], warnings=[f"Not drawn. {problem}"]))
        return views
