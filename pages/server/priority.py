"""Let the threads that send stored answers go ahead of those that compute."""

import contextlib
import os
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Result = TypeVar("Result")


def lower_priority(niceness: int) -> None:
    """Of this thread and those that it starts, for good. Only Linux can do that by thread.

    The thread also stops interrupting others when it wakes. A request lets go of the interpreter's
    lock many times, and each time that wakes a computation, which would take the request's core.
    """
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.nice(niceness)
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))


def at_lower_priority(niceness: int, work: Callable[[], Result]) -> Result:
    """Do `work` in a thread of its own, since a thread cannot get its priority back."""
    with ThreadPoolExecutor(1, "job", lower_priority, (niceness,)) as thread:
        return thread.submit(work).result()
