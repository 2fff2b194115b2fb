"""`credit-cycles sweep`: summary numbers over one or two parameters, as JSON or CSV."""

import argparse
import functools
import json
import math
import sys

from commands.progress import progress_line
from commands.settings import add_settings, settings_of
from commands.table import write_csv
from commands.workers import add_scheduler_option, open_workers
from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Count, Settings, unknown_setting
from engine.experiments.catalogue import plain
from engine.experiments.study import SharedOptions
from engine.experiments.summaries import SUMMARIES, SUMMARY_OPTIONS
from engine.experiments.sweeps.axes import VARIABLES, Axis
from engine.experiments.sweeps.sweep import Point, Sweep, measure_afresh
from engine.model.parameters import Parameters

SUMMARY = "print summary numbers over a grid of one or two parameters"

VARY = "NAME[=LOW:HIGH[:POINTS]]"
MOST_POINTS = 10_000

_USUAL_POINTS = 9
_POINTS = Count(label="The number of points", meaning="", low=2, high=MOST_POINTS)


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
        help=f"give it once or twice (default: the usual range, at {_USUAL_POINTS} points)",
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


def execute(arguments: argparse.Namespace) -> None:
    sweep = sweep_of(arguments)
    places = sweep.places
    task = functools.partial(measure_afresh, arguments.numbers)
    points: list[Point] = []
    with open_workers(arguments) as mapper, progress_line(sys.stderr) as report:
        report(f"Solving {len(places)} economies", 0)
        for point in mapper(task, map(sweep.settings_at, places)):
            points.append(point)
            report(f"Solved {len(points)} of {len(places)} economies", len(points) / len(places))
    names, caveats = [axis.name for axis in sweep.axes], [*map(str, sweep.caveats(points))]
    rows = [
        dict(zip(names, place, strict=True))
        | plain({**point.numbers, "marks": point.marks, "warnings": point.warnings})
        for place, point in zip(places, points, strict=True)
    ]
    for caveat in caveats:
        print(f"Warning: {caveat}", file=sys.stderr)
    if arguments.format == "csv":
        flat = [row | {key: " ".join(row[key]) for key in ("marks", "warnings")} for row in rows]
        write_csv(flat, [], sys.stdout)
    else:
        found = {"result": rows, "diagnostics": {"warnings": caveats}}
        print(json.dumps(found, indent=2, allow_nan=False))


def sweep_of(arguments: argparse.Namespace) -> Sweep:
    if len(arguments.vary) > 2:
        raise InvalidInput(f"A sweep varies one or two parameters, not {len(arguments.vary)}.")
    axes, values = tuple(map(_axis, arguments.vary)), settings_of(arguments)
    groups: tuple[type[Settings], ...] = (SharedOptions, Parameters, *SUMMARY_OPTIONS)
    known = [name for group in groups for name in group.declared()]
    for name in values:
        if name not in known:
            raise unknown_setting(name, known)
        if any(name in axis.moves for axis in axes):
            raise InvalidInput(f"{name} is moved by --vary, so --set cannot fix it too.")
    if (count := math.prod(len(axis.values) for axis in axes)) > MOST_POINTS:
        raise InvalidInput(f"This sweep has {count:,} points; the limit is {MOST_POINTS:,}.")
    return Sweep(values, axes)


def _axis(text: str) -> Axis:
    name, equals, span = (part.strip() for part in text.partition("="))
    parts = span.split(":") if equals else []
    if len(parts) not in (0, 2, 3):
        raise InvalidInput(f"--vary takes NAME or NAME=LOW:HIGH[:POINTS], not {quoted(text)}.")
    points = _POINTS.parse("--vary", parts[2]) if parts[2:] else _USUAL_POINTS
    return Axis.spanning(name, tuple(parts[:2]), points)
