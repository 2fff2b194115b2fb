"""Run a kernel on all cores.

Numba's own `parallel=True` dies in forked children or under concurrent callers, so the kernels
are serial and a thread pool runs them over disjoint slices. No sum crosses a slice, which keeps
results independent of the number of threads.
"""

import contextlib
import functools
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from engine.base.settings import Count

_THREADS = Count(label="The number of threads", meaning="", low=1, high=256)
_SMALL_JOB = 50_000  # array cells below which handing work to a thread costs more than it saves


def thread_count() -> int:
    """The number of threads: `CREDIT_CYCLES_THREADS`, or one for each core that may be used."""
    if asked := os.environ.get("CREDIT_CYCLES_THREADS"):
        return int(_THREADS.parse("CREDIT_CYCLES_THREADS", asked))
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


_this_thread = threading.local()


@contextlib.contextmanager
def one_thread(when: Callable[[], bool] = lambda: True) -> Iterator[None]:
    """A context in which the calling thread runs its kernels alone, and leaves the pool free.

    `when` is asked before each kernel, so it may change its mind in the middle of a solve.
    """
    before, _this_thread.alone = getattr(_this_thread, "alone", bool), when
    try:
        yield
    finally:
        _this_thread.alone = before


@functools.cache
def _pool(process_id: int, threads: int) -> ThreadPoolExecutor:
    """The pool of one process. A forked child needs its own, since it inherits no threads."""
    return ThreadPoolExecutor(threads, thread_name_prefix="kernel")


def for_each(function: Callable[[int], None], count: int, cells: int) -> None:
    """Call `function` for each of `range(count)`, in threads that each run their kernels alone."""

    def some(start: int, stop: int) -> None:
        with one_thread() if count > 1 else contextlib.nullcontext():
            for number in range(start, stop):
                function(number)

    run_in_threads(some, count, cells)


def run_in_threads(function: Callable[..., None], count: int, cells: int, *arguments: Any) -> None:
    """Call `function(start, stop, *arguments)` on slices that cover `range(count)`, and wait.

    `cells` is roughly the number of array cells in the whole job. A small job stays in one thread.
    """
    threads = thread_count()
    alone = cells < _SMALL_JOB or getattr(_this_thread, "alone", bool)()
    slices = 1 if alone else min(threads, count)
    # Rounding up gives any odd item to the caller, who does not have to be woken first.
    edges = [-(-count * part // slices) for part in range(slices + 1)]
    pool = _pool(os.getpid(), threads)
    others = [
        pool.submit(function, edges[part], edges[part + 1], *arguments) for part in range(1, slices)
    ]
    function(edges[0], edges[1], *arguments)
    for other in others:
        other.result()
