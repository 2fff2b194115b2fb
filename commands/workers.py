"""Where a long command runs its solves: on this machine, or on a Dask cluster."""

import argparse
from contextlib import AbstractContextManager

from cache.cluster import dask_cluster
from cache.mappers import local_pool
from engine.base.mapping import Mapper


def add_scheduler_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="solve on the Dask cluster whose scheduler is at tcp://HOST:PORT "
        "(default: on this machine)",
    )


def open_workers(arguments: argparse.Namespace) -> AbstractContextManager[Mapper]:
    return local_pool() if arguments.scheduler is None else dask_cluster(arguments.scheduler)
