"""`credit-cycles warm`: fill the cache before a class."""

import argparse
import sys

from cache.disk import DiskStore, default_folder
from commands.progress import progress_line
from commands.workers import add_scheduler_option, open_workers

SUMMARY = "solve the presets, the lessons and the θ slider's stops ahead of time"

_BAR = 24  # characters


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Store the lessons, and the main pages at each preset and at each stop of the default "
        "preset's θ slider. It can be interrupted, and goes on from where it stopped."
    )
    add_scheduler_option(parser)


def execute(arguments: argparse.Namespace) -> None:
    from pages.warming import Plan, class_links, warm  # late: other commands do without Dash

    plan, disk = Plan.of(class_links()), DiskStore(default_folder())
    with open_workers(arguments) as mapper, progress_line(sys.stderr) as report:
        new = warm(plan, disk, lambda task, share: report(f"{_bar(share)} {task}", share), mapper)
    print(
        f"{len(plan.economies)} economies ({len(new.economies)} new) and {len(plan.views)} pages "
        f"({len(new.views)} new) are stored in {disk.folder}: about {plan.size / 2**20:,.0f} of "
        f"the cache's {disk.size_limit / 2**20:,.0f} MiB."
    )


def _bar(share: float) -> str:
    return f"[{'#' * round(_BAR * share):-<{_BAR}}]"
