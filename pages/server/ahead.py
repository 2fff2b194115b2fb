"""Have many views drawn ahead of time, for `warm` and `publish`."""

import itertools
from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import partial
from typing import Self

from cache.disk import DiskStore
from cache.executor import Executor, Job
from cache.results import Results
from components.drawing.blocks import View
from engine.base.errors import InvalidInput
from engine.experiments.study import Study, parameters_of
from engine.model.holders import made_rational, solution_key
from engine.model.parameters import BELIEFS
from pages.server.tasks import Order, draw_ahead, passing_store
from pages.server.views import VIEWS, compose

_MOST_TOGETHER = 24  # views in one task, so that all the workers have some


def _family(order: Order) -> Hashable:
    """Views with the same answer need the same few economies, whoever overreacts in each."""
    page, p = order.page, parameters_of(order.values)
    if page.levers == "policy":  # it compares many policies, and remembers what it has measured
        return page.path, p.without_policy()
    own = order.values.get("lesson") or (page.path if page.slow or page.companion else "")
    return own, p.theta, *solution_key(made_rational(p, *BELIEFS)).values()


class Ahead:
    """Views go into the cache as they are drawn, so that another run goes on from there.

    A family of views is one task, so that its worker has their solutions at hand.
    """

    def __init__(self, disk: DiskStore, executor: Executor) -> None:
        self._executor, self._views = executor, Results(replace(VIEWS, memory=0), disk)
        self._folder = disk.folder.parent
        self._jobs: dict[str, tuple[Job, int]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._executor.cancel(*(job for job, _ in self._jobs.values()))
        passing_store(self._folder).clear()

    def is_stored(self, order: Order) -> bool:
        return self._views.on_disk(order.key)

    def begin(self, orders: Iterable[Order]) -> None:
        """Set the workers to draw those of `orders` that are not stored."""
        families: dict[Hashable, list[Order]] = {}
        for key, order in {order.key: order for order in orders}.items():
            if not (order.page.instant or key in self._jobs or self.is_stored(order)):
                families.setdefault(_family(order), []).append(order)
        for views in families.values():
            # Surprises take much memory of their own, so they go first, while there is room.
            family = iter(sorted(views, key=lambda order: order.path != "/surprises"))
            while group := [*itertools.islice(family, _MOST_TOGETHER)]:
                self._submit(group)

    def _submit(self, group: list[Order]) -> None:
        job = self._executor.submit(Job(partial(draw_ahead, group)))
        self._jobs |= {order.key: (job, place) for place, order in enumerate(group)}

    def view(self, order: Order) -> View:
        """Waits for it, if need be. Raises InvalidInput if the page refuses these settings."""
        if order.page.instant:
            return compose(order.page, Study(order.values))
        if order.key not in self._jobs:
            if stored := self._views.peek(order.key):
                return stored
            self._submit([order])  # even if the cache has an entry, which then cannot be read
        job, place = self._jobs[order.key]
        if isinstance(drawn := job.future.result()[place], InvalidInput):
            raise drawn
        return self._views.get(order.key, lambda: VIEWS.load(drawn))
