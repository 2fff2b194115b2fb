"""Find the view of every link in a coverage, and of those that their buttons lead to."""

from collections.abc import Callable, Iterable, Iterator

from components.drawing.blocks import View
from pages.server.publishing.coverage import Coverage
from pages.server.publishing.links import Link, distinct
from pages.server.publishing.own_lessons import own_lessons
from pages.server.site import LESSONS

ViewsOf = Callable[[list[Link]], Iterable[View | None]]
"""The view of each link, in order. None leaves a link out."""


def gathered(coverage: Coverage, views_of: ViewsOf) -> Iterator[tuple[Link, View]]:
    """Each view once, with the first link to it: those that are listed, and then wave by wave."""
    followed, taken = {link.key for link in coverage.followed}, set[tuple[str, ...]]()
    waiting = [*coverage.links]
    while waiting:
        wave = [link for link in distinct(waiting) if link.key not in taken]
        taken, waiting = taken | {link.key for link in wave}, []
        for link, view in zip(wave, views_of(wave), strict=True):
            if view is None:
                continue
            in_lessons = link.path == LESSONS.path
            if in_lessons and link.counted == ("lesson",):
                own = own_lessons(coverage.lessons, link.request.values)
                view = view.model_copy(update={"blocks": [*own, *view.blocks]})
            yield link, view
            if link.key in followed or (in_lessons and followed):
                targets = (target for block in view.blocks for target in link.targets(block))
                waiting += filter(coverage.admits, targets)
