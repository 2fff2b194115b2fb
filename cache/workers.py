"""Choose where tasks run: in processes on this machine, or on a Dask cluster."""

import os

from cache.cluster import Cluster
from cache.executor import Executor
from cache.processes import Processes, Threads
from engine.base.settings import Count

FOR_PAGES = 2
"""Workers that draw pages. Each holds several solutions, and uses every core for its kernels."""

_WORKERS = Count(label="The number of workers", meaning="", low=0, high=256)


def usual_scheduler() -> str | None:
    return os.environ.get("CREDIT_CYCLES_SCHEDULER") or None


def open_executor(
    scheduler: str | None, usual: int = FOR_PAGES, *, patient: bool = False
) -> Executor:
    """Without a `scheduler`, it has the `usual` number of workers, or `CREDIT_CYCLES_WORKERS`."""
    if scheduler is not None:
        return Executor(Cluster(scheduler, patient=patient))
    asked = os.environ.get("CREDIT_CYCLES_WORKERS")
    count = int(_WORKERS.parse("CREDIT_CYCLES_WORKERS", asked)) if asked else usual
    return Executor(Processes(count) if count else Threads(usual))
