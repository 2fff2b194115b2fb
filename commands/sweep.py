"""`credit-cycles sweep`: summary numbers over one or two parameters, as JSON or CSV."""

import argparse
import functools
import json
import sys

from commands.progress import progress_line
from commands.settings import add_settings, settings_of
from commands.table import write_csv
from commands.workers import add_scheduler_option, open_workers
from engine.experiments.catalogue import plain
from engine.experiments.summaries import SUMMARIES
from engine.experiments.sweeps.axes import USUAL_POINTS, VARIABLES, Axis
from engine.experiments.sweeps.sweep import Point, Sweep, measure_afresh, sweep_of, with_text

SUMMARY = "print summary numbers over a grid of one or two parameters"

VARY = "NAME[=LOW:HIGH[:POINTS]]"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "Solve the model at each point of a grid, and print its summary numbers."
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.epilog = _listing()
    parser.add_argument(
        "numbers", metavar="NUMBER", nargs="+", choices=SUMMARIES, help="those listed below"
    )
    parser.add_argument(
        "--vary",
        metavar=VARY,
        action="append",
        required=True,
        help=f"give it once or twice (default: the usual range, at {USUAL_POINTS} points)",
    )
    add_settings(parser, "at every point, as for `run`")
    parser.add_argument("--format", choices=("json", "csv"), default="json", help="default: json")
    add_scheduler_option(parser)


def _listing() -> str:
    lines = ["numbers:"]
    for name, summary in SUMMARIES.items():
        lines.append(f"  {name:<24}{summary.label}, {summary.unit.strip()}".removesuffix(", "))
    lines += ["", "parameters, and their usual ranges:"]
    for name, setting in VARIABLES.items():
        low, high = Axis.spanning(name, None, 2).values
        lines.append(f"  {f'{name}={low:g}:{high:g}':<24}{setting.label}")
    return "\n".join(lines)


def asked_for(arguments: argparse.Namespace) -> Sweep:
    return sweep_of([*map(Axis.read, arguments.vary)], settings_of(arguments))


def execute(arguments: argparse.Namespace) -> None:
    sweep = asked_for(arguments)
    places = sweep.places
    task = functools.partial(measure_afresh, arguments.numbers)
    points: list[Point] = []
    with open_workers(arguments, pages=False) as executor, progress_line(sys.stderr) as report:
        report(f"Solving {len(places)} economies", 0)
        for point in executor.map(task, map(sweep.settings_at, places)):
            points.append(point)
            report(f"Solved {len(points)} of {len(places)} economies", len(points) / len(places))
    rows, caveats = plain(sweep.rows(points)), [*map(str, sweep.caveats(points))]
    for caveat in caveats:
        print(f"Warning: {caveat}", file=sys.stderr)
    if arguments.format == "csv":
        write_csv([*map(with_text, rows)], [], sys.stdout)
    else:
        found = {"result": rows, "diagnostics": {"warnings": caveats}}
        print(json.dumps(found, indent=2, allow_nan=False))
