"""Find the view of every link in a coverage, and of those that their buttons lead to."""

import threading
from collections.abc import Callable, Iterator, Sequence

from components.drawing.blocks import View
from pages.server.publishing.coverage import Coverage
from pages.server.publishing.links import Link
from pages.server.publishing.own_lessons import own_lessons
from pages.server.site import LESSONS

ViewOf = Callable[[Link], View | None]
"""None leaves a link out."""


class Gathering:
    """Gives each link once, however many threads ask for it."""

    def __init__(self, coverage: Coverage) -> None:
        self._coverage, self._lock = coverage, threading.Lock()
        self._taken: set[tuple[str, ...]] = set()
        self._listed = {link.key: link for link in coverage.links}
        self._followed = {link.key for link in coverage.followed}

    def views(self, batch: Sequence[Link], view_of: ViewOf) -> Iterator[tuple[Link, View]]:
        """A lesson is followed to its end before the next, since its steps share their solves."""
        waiting = [*reversed(batch)]
        while waiting:
            link = waiting.pop()
            link = self._listed.get(link.key, link)  # one spelling, whichever thread comes first
            if not self._take(link) or (view := view_of(link)) is None:
                continue
            in_lessons = link.path == LESSONS.path
            if in_lessons and link.counted == ("lesson",):
                own = own_lessons(self._coverage.lessons, link.request.values)
                view = view.model_copy(update={"blocks": [*own, *view.blocks]})
            yield link, view
            if link.key in self._followed or (in_lessons and self._followed):
                targets = (target for block in view.blocks for target in link.targets(block))
                waiting += filter(self._coverage.admits, targets)

    def _take(self, link: Link) -> bool:
        with self._lock:
            is_new = link.key not in self._taken
            self._taken.add(link.key)
            return is_new
