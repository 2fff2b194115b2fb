"""`credit-cycles publish`: the dashboard as static files, for a class with no server."""

import argparse
import math
import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cache.disk import DiskStore, default_folder
from commands import assign
from commands.progress import progress_or_log
from commands.settings import add_settings
from commands.sweep import VARY, asked_for
from commands.workers import add_scheduler_option, open_workers
from components.formats.json_files import LARGEST_FILE
from engine.base.errors import InvalidInput

if TYPE_CHECKING:
    from components.drawing.blocks import View
    from components.formats.lessons import Lesson
    from pages.server.publishing.coverage import Coverage
    from pages.server.publishing.links import Link
    from pages.server.publishing.solving import Cost, Solving

SUMMARY = "write the dashboard as static files, solved ahead, for any file host"

_MOST_REFUSALS = 5


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Write the dashboard as a site that needs no server. It has the main tabs, the lessons and "
        "the what-if buttons; eight stops of θ for each choice of who overreacts; and recovery, "
        "each cost and each lever of policy moved alone. It can be interrupted, and goes on from "
        "where it stopped."
    )
    parser.add_argument(
        "folder", metavar="FOLDER", type=Path, help="new, empty, or an earlier site"
    )
    parser.add_argument(
        "--vary",
        metavar=VARY,
        action="append",
        default=[],
        help="solve every combination of these, in place of the usual stops; give it once or twice",
    )
    parser.add_argument(
        "--lesson",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="add a lesson of your own; may be repeated",
    )
    assign.add_options(parser)
    add_settings(parser, "at which the site opens, from the dashboard's defaults")
    add_scheduler_option(parser)


def _lesson(file: Path) -> "Lesson":
    from components.formats.lessons import Lesson
    from pages.lessons import COURSE

    try:
        with file.open("rb") as stream:
            lesson = COURSE.checked(Lesson.read(stream.read(LARGEST_FILE + 1)))
        lesson.packed()
    except OSError as error:
        raise InvalidInput(f"Cannot read {file}: {str(error.strerror).lower()}.") from None
    except InvalidInput as problem:
        raise InvalidInput(f"{file}: {problem}") from None
    return lesson


def _forecast(covered: "Coverage", expected: "Cost", solving: "Solving", *, local: bool) -> str:
    if local and expected.solves:
        minutes = math.ceil(expected.solves * solving.seconds_for_a_solve(covered) / 60)
        rest = f"the rest should take about {minutes:,} min on this machine"
    elif expected.solves:
        rest = f"the rest are the work of about {math.ceil(expected.solves):,} solves"
    else:
        rest = "the rest need no solve"
    return (
        f"The site will have about {expected.views:,} views and take about "
        f"{expected.megabytes:,.0f} MB. {expected.stored:,} are in the cache, and {rest}."
    )


def execute(arguments: argparse.Namespace) -> None:
    # Late: other commands do without Dash.
    from pages.server.publishing import coverage, folder
    from pages.server.publishing.assignment import Assignment
    from pages.server.publishing.documents import as_site
    from pages.server.publishing.edition import Edition
    from pages.server.publishing.solving import Solving, cost

    sweep = asked_for(arguments)
    has_a_site = bool(folder.check(arguments.folder))
    marking = assign.marking_of(arguments)
    covered = coverage.site(sweep.values, sweep.axes, [*map(_lesson, arguments.lesson)])
    disk, local = DiskStore(default_folder()), arguments.scheduler is None
    first, edition = Edition(covered), Edition(covered)
    assignment, expected, done = Assignment(edition), cost(covered, disk), set()

    def take(part: Edition | Assignment, link: "Link", view: "View") -> None:
        part.add(link, view)
        done.add(link.key)
        total = max(expected.views, len(done))
        report(f"{len(done):,} of about {total:,} views", len(done) / total)

    with open_workers(arguments, pages=True) as executor, Solving(disk, executor) as solving:
        print(_forecast(covered, expected, solving, local=local), file=sys.stderr, flush=True)
        with progress_or_log(sys.stderr) as report:
            solving.run(covered.first_part, partial(take, first))
        if not (has_a_site or marking):  # an earlier site has more, and a problem set needs all
            folder.install(arguments.folder, as_site(first))
            usable = (
                f"The opening pages and the lessons are in {arguments.folder}, and can be used."
            )
            print(usable, file=sys.stderr, flush=True)
        with progress_or_log(sys.stderr) as report:
            solving.run(covered, partial(take, assignment if marking else edition))
    refusals = sorted(solving.refusals.values())
    for refusal in refusals[:_MOST_REFUSALS]:
        print(f"Warning: left out {refusal}", file=sys.stderr)
    if more := len(refusals[_MOST_REFUSALS:]):
        print(f"Warning: {more:,} more views were left out.", file=sys.stderr)
    variants = assignment.finish() if marking else []
    files = as_site(edition)
    folder.install(arguments.folder, files)
    print(
        f"{len(edition):,} views are in {arguments.folder} "
        f"({sum(map(len, files.values())) / 1e6:,.1f} MB). Copy that folder to any file host. To "
        "try it first, run `python3 -m http.server --bind 127.0.0.1` in it."
    )
    if marking:
        marking.write(variants)
