"""Compute the views of a whole site, several at a time, and say what that will cost."""

import contextlib
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial

import cachetools
import numpy as np

from cache.disk import DiskStore
from cache.remote import solve_by
from cache.results import Results
from cache.solutions import SOLUTIONS, SolutionCache
from components.drawing.blocks import View
from engine import solve
from engine.base.errors import InvalidInput
from engine.base.mapping import Mapper
from engine.experiments.study import Study, parameters_of
from engine.model.parameters import Parameters
from engine.model.primitives import Model
from engine.solver.diagnostics import OnRound
from engine.solver.methods import solve_model
from engine.solver.solution import Solution
from pages.lessons import lesson_links
from pages.server.allocator import return_freed_memory
from pages.server.publishing.coverage import Coverage
from pages.server.publishing.gathering import gathered
from pages.server.publishing.links import Link
from pages.server.views import VIEWS, Values, compose, view_key

_KEPT_BYTES = 160 * 2**20  # of solutions in their stored form, which is a tenth of their size
_AT_HAND_BYTES = 720 * 2**20  # of whole solutions: both sides biased, each alone, and neither
_VIEW_BYTES = 20 * 2**20  # the others are read from disk
_PACK_BYTES = 20_000  # a view and its downloads, on average
_LIBRARY_BYTES = 5_800_000
_AFTER_THE_FIRST = 0.75  # of its time, since later solves find their memory ready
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


class ClusterFailed(Exception):
    """Unlike a refusal of one economy, which its page may pass over, this ends the whole run."""


def _remotely(mapper: Mapper, parameters: Parameters) -> Solution:
    try:
        return solve_by(mapper, parameters)
    except InvalidInput as problem:
        raise ClusterFailed(str(problem)) from None


class _Passing(DiskStore):
    """It reads the cache, but keeps new solutions in memory. A site's would push all else out."""

    def __init__(self, disk: DiskStore) -> None:
        super().__init__(disk.folder.parent)
        self._kept = cachetools.LRUCache[str, bytes](_KEPT_BYTES, len)
        self._turn = threading.Lock()

    def get(self, key: str) -> bytes | None:
        with self._turn:
            payload = self._kept.get(key)
        return payload or super().get(key)

    def put(self, key: str, payload: bytes) -> None:
        with self._turn, contextlib.suppress(ValueError):  # larger than the whole store
            self._kept[key] = payload


class _Stopped(Exception):
    """Another view has failed, or the user has interrupted."""


class Solving:
    """Views go into the cache as they are drawn, so that another run goes on from there.

    Economies are solved by `mapper`, or else in the thread that draws their pages.
    """

    def __init__(self, disk: DiskStore, mapper: Mapper | None = None) -> None:
        self._mapper, self._views = mapper, Results(replace(VIEWS, memory=_VIEW_BYTES), disk)
        self._at_hand = Results(replace(SOLUTIONS, memory=_AT_HAND_BYTES), _Passing(disk))
        self._stop = threading.Event()
        self.refusals: dict[tuple[str, ...], str] = {}
        """Why links were left out."""

    def seconds_for_a_solve(self, coverage: Coverage) -> float:
        """Time one on this machine, since one machine may be three times as slow as another."""
        economy = _opening(coverage)
        solve(economy.replace(n_a=3))  # which loads the compiled code
        start = time.perf_counter()
        found = solve(economy)
        seconds = time.perf_counter() - start
        self._at_hand.get(SolutionCache.key(economy), lambda: found)
        return _AFTER_THE_FIRST * seconds

    def _solve(self, economy: Parameters, on_round: OnRound, *, keep: bool) -> Solution:
        def afresh() -> Solution:
            model = Model.build(economy)  # any refusal of the economy comes from here
            return (
                _remotely(self._mapper, economy) if self._mapper else solve_model(model, on_round)
            )

        key = SolutionCache.key(economy)
        if keep:
            found = self._at_hand.get(key, afresh, lambda: on_round(0, np.inf))
        else:
            found = self._at_hand.peek(key) or afresh()
        return SolutionCache.suited(economy, found)

    def _view(self, link: Link) -> View | None:
        def go_on(task: str = "", share: float = 0) -> None:
            if self._stop.is_set():
                raise _Stopped

        def case(values: Values) -> View:
            draw = partial(compose, page, Study(values, solver, go_on))
            return draw() if page.instant else self._views.get(view_key(page, values), draw, go_on)

        page = link.request.page
        # Policy remembers what it measures, and its many economies would displace the others.
        solver = partial(self._solve, keep=page.levers != "policy")
        go_on()
        try:
            return link.request.view([*map(case, link.request.cases)])
        except InvalidInput as problem:
            self.refusals[link.key] = f"{link.path}?{link.query}: {problem}"
            return None
        finally:
            return_freed_memory()

    def run(self, coverage: Coverage, take: Callable[[Link, View], None], threads: int) -> None:
        """Hand each link and its view to `take`."""
        with ThreadPoolExecutor(threads, thread_name_prefix="publish") as pool:
            try:
                for link, view in gathered(coverage, partial(pool.map, self._view)):
                    take(link, view)
            except BaseException as failure:
                self._stop.set()
                if isinstance(failure, ClusterFailed):
                    raise InvalidInput(str(failure)) from None
                raise
