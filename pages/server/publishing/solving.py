"""Have the views of a whole site drawn, and say what that will cost."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from cache.disk import DiskStore
from cache.executor import Executor, Job
from cache.results import Results
from cache.tasks import WorkersFailed
from components.drawing.blocks import View
from engine.base.errors import InvalidInput
from engine.experiments.study import parameters_of
from engine.model.parameters import Parameters
from pages.lessons import lesson_links
from pages.server.ahead import Ahead
from pages.server.publishing.coverage import Coverage
from pages.server.publishing.gathering import gathered
from pages.server.publishing.links import Link
from pages.server.tasks import Order, time_a_solve
from pages.server.views import VIEWS, view_key

_PACK_BYTES = 20_000  # a view and its downloads, on average
_LIBRARY_BYTES = 5_800_000
_SOLVES = {"quick": 2.1, "slow": 5.5, "lesson": 0.4}  # a view and where it leads, on average


@dataclass(frozen=True)
class Cost:
    """An estimate. The views that buttons lead to are known only once their pages are drawn."""

    views: int
    stored: int
    solves: float
    """The work that is left, as a number of solves of the economy at which the site opens."""

    @property
    def megabytes(self) -> float:
        return (_LIBRARY_BYTES + _PACK_BYTES * self.views) / 1e6


def _steps(coverage: Coverage) -> list[Link]:
    return [Link.read(*link) for link in lesson_links()] * ("/lessons" in coverage.paths)


def _orders(link: Link) -> list[Order]:
    return [Order(link.path, case) for case in link.request.cases]


def cost(coverage: Coverage, disk: DiskStore) -> Cost:
    links = {link.key: link for link in (*coverage.links, *_steps(coverage))}.values()
    results, work, stored = Results(VIEWS, disk), 0.0, 0
    for link in links:
        page, values = link.request.page, link.request.values
        if page.instant or results.on_disk(view_key(page, values)):
            stored += not page.instant
            continue
        kind = "lesson" if page.path == "/lessons" else "slow" if page.slow else "quick"
        work += _SOLVES[kind] * parameters_of(values).grid_size
    return Cost(len(links), stored, work / _opening(coverage).grid_size)


def _opening(coverage: Coverage) -> Parameters:
    return parameters_of(coverage.home.request.values)


class Solving(Ahead):
    def __init__(self, disk: DiskStore, executor: Executor) -> None:
        super().__init__(disk, executor)
        self.refusals: dict[tuple[str, ...], str] = {}
        """Why links were left out."""

    def seconds_for_a_solve(self, coverage: Coverage) -> float:
        """Time one, since one machine may be three times as slow as another."""
        job = self._executor.submit(Job(partial(time_a_solve, _opening(coverage))))
        return job.future.result()

    def run(self, coverage: Coverage, take: Callable[[Link, View], None]) -> None:
        """Hand each link and its view to `take`."""
        # A site's own settings may carry over into its lessons, whose steps are then found in turn.
        known = (*coverage.links, *(() if coverage.home.entries else _steps(coverage)))
        self.begin(order for link in known for order in _orders(link))
        for link, view in gathered(coverage, self._views_of):
            take(link, view)

    def _views_of(self, links: list[Link]) -> Iterator[View | None]:
        self.begin(order for link in links for order in _orders(link))
        for link in links:
            try:
                yield link.request.view([*map(self.view, _orders(link))])
            except WorkersFailed:
                raise
            except InvalidInput as problem:
                self.refusals[link.key] = f"{link.path}?{link.query}: {problem}"
                yield None
