"""`credit-cycles run`: one experiment, printed as JSON or CSV."""

import argparse
import json
import sys

from cache.disk import DiskStore, default_folder
from cache.solutions import SolutionCache
from commands import spreads
from commands.listing import describe_experiments
from commands.progress import progress_line
from commands.settings import add_settings, settings_of
from commands.table import write_csv
from engine.base.caveats import IN_WORDS
from engine.base.errors import InvalidInput
from engine.experiments.catalogue import EXPERIMENTS
from engine.experiments.study import Study
from engine.readers.findings import WARNING

SUMMARY = f"print an experiment's result: {', '.join(EXPERIMENTS)}"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "Solve the model and print one experiment's result."
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.epilog = describe_experiments()
    parser.add_argument(
        "experiment", metavar="EXPERIMENT", choices=EXPERIMENTS, help="one of those listed below"
    )
    add_settings(parser, "listed below")
    parser.add_argument("--format", choices=("json", "csv"), default="json", help="default: json")
    spreads.configure(parser)


def execute(arguments: argparse.Namespace) -> None:
    experiment, values = EXPERIMENTS[arguments.experiment], settings_of(arguments)
    periods, findings = spreads.read(arguments)
    if periods:
        if clash := sorted(values.keys() & {"spreads", "periods"}):
            raise InvalidInput(f"Give either --spreads or --set {clash[0]}=..., not both.")
        values["spreads"] = ",".join(repr(period.mean) for period in periods)
        values["periods"] = ",".join(period.name for period in periods)
    experiment.check(values)
    with progress_line(sys.stderr) as report:
        study = Study(values, SolutionCache(DiskStore(default_folder())), report)
        if doubt := findings.facts.get(WARNING):
            study.warn(IN_WORDS(text=doubt))
        found = experiment.report(study)
    if periods:
        found["data_spreads"] = [period.mean for period in periods]
        print("What was read:", *spreads.account(periods, findings), sep="\n  ", file=sys.stderr)
    for warning in study.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    if arguments.format == "csv":
        write_csv(experiment.rows(found["result"]), study.warnings, sys.stdout)
    else:
        print(json.dumps(found, indent=2, allow_nan=False))
