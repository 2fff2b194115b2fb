"""What a worker does for the dashboard: it runs a page's experiment, and returns the view as JSON.

Solutions never leave a worker's machine. They are kept in its own cache, for its later tasks.
"""

import functools
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from numba.core import event

from cache.disk import DiskStore, default_folder
from cache.results import Results
from cache.solutions import SolutionCache
from cache.tasks import SAME_RELEASE, Channel, News, WorkersFailed
from components.drawing.blocks import Block, Chart, View
from components.page import Page
from engine import solve
from engine.base.errors import InvalidInput
from engine.experiments.study import Study
from engine.model.parameters import Parameters
from engine.solver.diagnostics import OnRound
from engine.solver.kernels.compiling import compilation_progress
from engine.solver.solution import Solution
from pages.server.site import PAGES
from pages.server.views import SOURCE, VIEWS, Values, compose, view_key

_PASSING_BYTES = 2 * 2**30
_AT_HAND_BYTES = 420 * 2**20  # with the latest: both sides biased, each alone, and neither
_AFTER_THE_FIRST = 0.75  # of its time, since later solves find their memory ready


class Stage(NamedTuple):
    """How far a draft has come. Later stages compare as greater, in every server process."""

    whole: bool = False
    """The current economy's view is complete, and only the other economies are missing."""
    blocks: int = 0
    """Until then, how many drafts the page has made."""


class Draft(NamedTuple):
    stage: Stage
    view: bytes


def passing_store(folder: Path) -> DiskStore:
    """Where `warm` and `publish` keep solutions, which would push all else out of the cache."""
    return DiskStore(folder / "passing", _PASSING_BYTES)


@functools.lru_cache(maxsize=1)
def _solutions(folder: Path) -> SolutionCache:
    return SolutionCache(DiskStore(folder))


@functools.lru_cache(maxsize=1)
def _views(folder: Path) -> Results[View]:
    return Results(replace(VIEWS, memory=0), DiskStore(folder))


class _Commentary(event.Listener):
    """Tells how a page is going. Only slow steps report, so a quick page sends no drafts."""

    def __init__(self, channel: Channel) -> None:
        self._channel, self._said, self._drafts = channel, News(), 0
        self._untold: View | None = None

    def drew(self, blocks: list[Block], warnings: list[str]) -> None:
        self._drafts, self._untold = self._drafts + 1, View(blocks=blocks, warnings=warnings)

    def report(self, doing: str, share: float, *, at_a_break: bool = False) -> None:
        news = News(doing, share, None, self._said.shown, at_a_break)
        if view := self._untold:
            draft = Draft(Stage(blocks=self._drafts), VIEWS.dump(view))
            news = news._replace(draft=draft, shown=any(isinstance(b, Chart) for b in view.blocks))
        if news != self._said:
            self._said, self._untold = news, None
            self._channel.tell(news)
        self._channel.check()

    def on_start(self, event: Any) -> None:
        self._channel.tell(
            News("Compiling the engine; this happens once", compilation_progress() or 0)
        )

    def on_end(self, event: Any) -> None:
        pass


@dataclass(frozen=True)
class Order:
    """One view to be drawn. Each of its ways of drawing is a task."""

    path: str
    values: Values
    source: str = SOURCE

    @property
    def page(self) -> Page:
        if self.source != SOURCE:
            raise WorkersFailed(f"A worker has other pages than this program. {SAME_RELEASE}")
        return PAGES[self.path]

    @property
    def key(self) -> str:
        return view_key(self.page, self.values)

    def live(self, channel: Channel) -> bytes:
        """For somebody who is waiting. It sends drafts, and has a break before each new solve."""
        page, solutions, told = self.page, _solutions(default_folder()), _Commentary(channel)
        # A search that the user has started solves outside the cache, so it must go on.
        has_breaks = not (page.slow_with and page.is_slow(self.values))

        def solver(parameters: Parameters, on_round: OnRound) -> Solution:
            if has_breaks and solutions.peek(parameters) is None:
                told.report("Solving", 0, at_a_break=True)
            return solutions(parameters, on_round)

        study = Study(self.values, solver, told.report)
        with event.install_listener("numba:compile", told):
            view = _views(default_folder()).get(
                self.key,
                lambda: compose(page, study, lambda blocks: told.drew(blocks, study.warnings)),
                lambda: told.report("Waiting for the same result, asked for elsewhere", 0),
            )
        return VIEWS.dump(view)

    def guessed(self, channel: Channel) -> bytes:
        """On one core. It stores no solution and holds no lock, so it is in nobody's way."""
        solver = _solutions(default_folder()).borrowed
        with channel.between_kernels(alone=True):
            return VIEWS.dump(compose(self.page, Study(self.values, solver, channel.check)))


def draw_ahead(orders: Sequence[Order], channel: Channel) -> list[bytes | InvalidInput]:
    """Views that need the same economies, or why one was refused. Each is stored as it is drawn."""
    is_once = len(orders) == 1 or orders[0].page.slow  # it then comes back to no economy
    solver = SolutionCache(passing_store(default_folder()), 0 if is_once else _AT_HAND_BYTES)
    views = _views(default_folder())

    def drawn(order: Order) -> bytes | InvalidInput:
        page = order.page
        try:
            study = Study(order.values, solver, channel.check)
            return VIEWS.dump(views.get(order.key, lambda: compose(page, study)))
        except InvalidInput as problem:
            return InvalidInput(str(problem), *problem.names)

    return [*map(drawn, orders)]


def get_ready(channel: Channel) -> None:
    """Load the compiled code, so that the first solve that anybody waits for is quick too."""
    solve(Parameters(n_a=3, theta=0))


def time_a_solve(economy: Parameters, channel: Channel) -> float:
    """The seconds that one takes on a worker. The solution is kept for `draw_ahead`."""
    get_ready(channel)
    start = time.perf_counter()
    found = solve(economy)
    seconds = time.perf_counter() - start
    SolutionCache(passing_store(default_folder())).keep(found)
    return _AFTER_THE_FIRST * seconds
