"""Where a command's work is done: on this machine, or on a Dask cluster."""

import argparse
import contextlib

from cache.executor import Executor
from cache.workers import FOR_PAGES, open_executor, usual_scheduler
from engine.solver.kernels.threads import thread_count

_MOST_FOR_NUMBERS = 4  # each solve already uses every core, and a few at once fill the gaps


def add_scheduler_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        default=usual_scheduler(),
        help="work on the Dask cluster whose scheduler is at tcp://HOST:PORT "
        "(default: CREDIT_CYCLES_SCHEDULER, or else on this machine)",
    )


def open_workers(arguments: argparse.Namespace, *, pages: bool) -> contextlib.closing[Executor]:
    """Work that draws `pages` takes more memory than a number does, and so has fewer workers."""
    usual = min(thread_count(), FOR_PAGES if pages else _MOST_FOR_NUMBERS)
    return contextlib.closing(open_executor(arguments.scheduler, usual))
