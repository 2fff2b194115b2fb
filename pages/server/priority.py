"""Leave room for the threads that send stored answers, when solves would fill every core."""

import contextlib
import os
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from engine.solver.kernels.threads import one_thread, thread_count

Result = TypeVar("Result")

_NICENESS = 5  # about a third of the usual share, so that other programs cannot starve a solve


def lower_priority(niceness: int) -> None:
    """Of this thread, for good. Only Linux gives each thread a priority of its own."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.nice(niceness)


class Background:
    """Threads of lower priority, for as long as there are `jobs()` enough for every core.

    Each solve then keeps to one core. With fewer jobs, it has all cores and the usual priority.
    """

    def __init__(self, threads: int, jobs: Callable[[], int]) -> None:
        self._jobs = jobs
        self._threads = ThreadPoolExecutor(threads, "background", lower_priority, (_NICENESS,))

    def run(self, solve: Callable[[], Result]) -> Result:
        def alone() -> Result:
            with one_thread():
                return solve()

        if self._jobs() < max(thread_count(), 2):
            return solve()
        future = self._threads.submit(alone)
        try:
            return future.result()
        finally:
            del future  # or its error and this frame would keep each other, and the solve's arrays

    def close(self) -> None:
        self._threads.shutdown(wait=False)
