"""The local `Mapper`, and the bounded look-ahead that it shares with a cluster's."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from engine.base.mapping import Item, Mapper, Result
from engine.solver.kernels.threads import thread_count

MOST_LOCAL_JOBS = 4
"""Each solve already uses every core. A few at once fill the gaps, and more only take memory."""


def in_order(
    submit: Callable[[Item], Any],
    collect: Callable[[Any], Result],
    items: Iterable[Item],
    ahead: Callable[[], int],
) -> Iterator[Result]:
    """Keep at most `ahead()` futures under way, and cancel those that the caller abandons."""
    pending: deque[Any] = deque()
    try:
        for item in items:
            pending.append(submit(item))
            while len(pending) >= ahead():
                yield collect(pending.popleft())
        while pending:
            yield collect(pending.popleft())
    finally:
        for future in pending:
            future.cancel()


@contextlib.contextmanager
def local_pool() -> Iterator[Mapper]:
    """Threads, since the kernels release the interpreter's lock."""
    jobs = min(thread_count(), MOST_LOCAL_JOBS)
    pool = ThreadPoolExecutor(jobs, thread_name_prefix="map")

    def mapper(function: Callable[[Item], Result], items: Iterable[Item], /) -> Iterator[Result]:
        return in_order(
            lambda item: pool.submit(function, item), lambda f: f.result(), items, lambda: 2 * jobs
        )

    try:
        yield mapper
    finally:
        pool.shutdown(cancel_futures=True)
