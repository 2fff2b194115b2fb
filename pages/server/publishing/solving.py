"""Compute the views of a whole site, several batches at a time, and say what that will cost."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from functools import partial

import cachetools

from cache.disk import DiskStore
from cache.remote import solve_by
from cache.results import Results
from cache.solutions import SolutionCache
from components.drawing.blocks import View
from engine import solve
from engine.base.errors import InvalidInput
from engine.base.mapping import Mapper
from engine.experiments.study import Report, Solver, Study, parameters_of
from engine.model.parameters import Parameters
from engine.model.primitives import Model
from engine.solver.diagnostics import OnRound
from engine.solver.solution import Solution
from pages.lessons import lesson_links
from pages.server.publishing.coverage import Coverage
from pages.server.publishing.gathering import Gathering
from pages.server.publishing.links import Link
from pages.server.views import VIEWS, Values, compose, view_key

_KEPT_BYTES = 700 * 2**20  # of solutions, for each batch under way
_PACK_BYTES = 15_500  # a view and its downloads, on average
_LIBRARY_BYTES = 2_800_000
_SOLVES = {"quick": 1.5, "slow": 10.0, "lesson": 1.0}  # what a view costs, on average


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


def cost(coverage: Coverage, disk: DiskStore) -> Cost:
    steps = [Link.read(*link) for link in lesson_links()] * ("/lessons" in coverage.paths)
    links = {link.key: link for link in (*coverage.links, *steps)}.values()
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


def seconds_for_a_solve(coverage: Coverage) -> float:
    """Time one on this machine, since one machine may be three times as slow as another."""
    economy = _opening(coverage)
    solve(economy.replace(n_a=3))  # which loads the compiled code
    start = time.perf_counter()
    solve(economy)
    return time.perf_counter() - start


class ClusterFailed(Exception):
    """Unlike a refusal of one economy, which its page may pass over, this ends the whole run."""


def _remotely(mapper: Mapper, parameters: Parameters) -> Solution:
    Model.build(parameters)  # any refusal of the economy itself comes from here
    try:
        return solve_by(mapper, parameters)
    except InvalidInput as problem:
        raise ClusterFailed(str(problem)) from None


def _batch_solver(disk: DiskStore, mapper: Mapper | None) -> Solver:
    """It keeps a batch's solutions in memory. A site's would push all else out of the cache."""
    stored = SolutionCache(disk)
    kept = cachetools.LRUCache[str, Solution](_KEPT_BYTES, lambda found: found.economy.nbytes)

    def solve(parameters: Parameters, on_round: OnRound) -> Solution:
        on_round(0, float("inf"))
        key = stored.key(parameters)
        found = kept.get(key) or stored.peek(parameters)
        found = found or (
            _remotely(mapper, parameters) if mapper else stored.borrowed(parameters, on_round)
        )
        if found.economy.nbytes <= _KEPT_BYTES:
            kept[key] = found
        return stored.suited(parameters, found)

    return solve


class _Stopped(Exception):
    """Another batch has failed, or the user has interrupted."""


@dataclass
class Solving:
    """Views go into the cache as they are drawn, so that another run goes on from there."""

    disk: DiskStore
    mapper: Mapper | None = None
    """Where economies are solved, if not in the thread that draws their pages."""
    refusals: list[str] = field(default_factory=list)
    """Why links were left out."""
    _stop: threading.Event = field(default_factory=threading.Event)

    def solver(self) -> Solver:
        return _batch_solver(self.disk, self.mapper)

    def _view(self, results: Results[View], solver: Solver, link: Link) -> View | None:
        def go_on(task: str = "", share: float = 0) -> None:
            if self._stop.is_set():
                raise _Stopped

        def case(values: Values) -> View:
            draw = partial(compose, page, Study(values, solver, go_on))
            return draw() if page.instant else results.get(view_key(page, values), draw, go_on)

        page = link.request.page
        go_on()
        try:
            return link.request.view([*map(case, link.request.cases)])
        except InvalidInput as problem:
            self.refusals.append(f"{link.path}?{link.query}: {problem}")
            return None

    def run(
        self, coverage: Coverage, take: Callable[[Link, View], None], report: Report, threads: int
    ) -> None:
        """Hand each link and its view to `take`, from any thread."""
        gathering, results = Gathering(coverage), Results(VIEWS, self.disk)
        expected, done = cost(coverage, self.disk).views, 0

        def work(batch: Sequence[Link]) -> None:
            nonlocal done
            for link, view in gathering.views(batch, partial(self._view, results, self.solver())):
                take(link, view)
                done += 1
                report(f"{done:,} of about {max(expected, done):,} views", min(done / expected, 1))

        with ThreadPoolExecutor(threads, thread_name_prefix="publish") as pool:
            try:
                for future in as_completed(
                    [pool.submit(work, batch) for batch in coverage.batches]
                ):
                    future.result()
            except ClusterFailed as failure:
                raise InvalidInput(str(failure)) from None
            finally:
                self._stop.set()
