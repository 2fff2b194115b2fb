"""`credit-cycles warm`: fill the cache before a class."""

import argparse
import sys

from cache.disk import DiskStore, default_folder
from commands.progress import progress_line
from commands.settings import add_settings, settings_of
from commands.workers import add_scheduler_option, open_workers

SUMMARY = "store the presets, the lessons and a slider's stops ahead of time"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Store the lessons, and the main pages as the dashboard shows them: at each preset and, "
        "from the one chosen here, at each choice of who overreacts and each stop of a slider. It "
        "can be interrupted, and goes on from where it stopped."
    )
    add_settings(parser, "from the defaults, such as grid=paper")
    parser.add_argument(
        "--slider",
        metavar="NAME",
        nargs="+",
        action="extend",
        help="the parameters whose stops are solved, one at a time (default: theta)",
    )
    add_scheduler_option(parser)


def execute(arguments: argparse.Namespace) -> None:
    from pages.server.warming import class_links, warm  # late: other commands do without Dash

    links = class_links(settings_of(arguments), arguments.slider or ["theta"])
    disk = DiskStore(default_folder())
    with open_workers(arguments, pages=True) as executor, progress_line(sys.stderr) as report:
        pages, new = warm(links, disk, executor, report)
    print(f"{pages} pages ({new} new) are stored in {disk.folder}.")
