"""`credit-cycles estimate`: the simulated method of moments."""

import argparse
import json
import sys
from pathlib import Path

from commands import estimate_options
from commands.checkpoints import CheckpointFile, writable, write_whole
from commands.progress import progress_line
from commands.table import write_csv
from commands.workers import add_scheduler_option, open_workers
from components.formats import scenarios
from engine.base.errors import InvalidInput, quoted
from engine.estimation.checkpoint import Checkpoint, saving, still_holds
from engine.estimation.estimator import estimate, most_solves
from engine.estimation.evaluation import Evaluation
from engine.estimation.ledger import Ledger
from engine.estimation.problem import Problem
from engine.estimation.result import Result
from engine.estimation.search import check_budget
from engine.model.parameters import DEFAULT_PRESET
from engine.version import ENGINE_VERSION

SUMMARY = "estimate parameters by the simulated method of moments"

_ON_THE_PAPERS_GRID = (
    "This estimation uses the paper's grid, as the authors did. Other commands use the fine grid, "
    "which “--set grid=fine” chooses here too."
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Estimate parameters by the simulated method of moments, on the paper's grid unless "
        "another is set."
    )
    estimate_options.configure(parser)
    parser.add_argument(
        "--checkpoint",
        metavar="FILE",
        help="save the run here as it goes, and resume from here; with none of the options that "
        "pose a problem, the file's own is taken",
    )
    parser.add_argument(
        "--scenario", metavar="FILE", help="write the estimate as a scenario for the dashboard"
    )
    parser.add_argument("--format", choices=("json", "csv"), default="json", help="default: json")
    add_scheduler_option(parser)


def execute(arguments: argparse.Namespace) -> None:
    file = CheckpointFile(arguments.checkpoint)
    scenario = None if arguments.scenario is None else _scenario_path(arguments, file)
    with file.opened() as stored:
        posed = estimate_options.poses_a_problem(arguments)
        problem = stored.problem if stored and not posed else estimate_options.problem(arguments)
        if stored:
            file.check(stored.problem, problem)
            problem = stored.problem
        budget = estimate_options.budget(arguments, problem, stored.budget if stored else None)
        check_budget(problem, budget)
        if problem.start.grid == "paper":
            print(_ON_THE_PAPERS_GRID, file=sys.stderr)
        if stored and stored.result and stored.budget == budget:
            result = _reopened(stored.result, stored.engine)
        else:
            result = _run(arguments, problem, budget, file, _reusable(stored, file))
    _print(result, arguments.format)
    if scenario:
        values = {
            "preset": arguments.preset or DEFAULT_PRESET,
            **problem.settings,
            **result.economy,
        }
        write_whole(scenario, scenarios.save("/", values, ()).encode())


def _scenario_path(arguments: argparse.Namespace, file: CheckpointFile) -> Path:
    path = writable(arguments.scenario)
    if path == file.path or (
        arguments.moments_file and path == Path(arguments.moments_file).resolve()
    ):
        raise InvalidInput(f"--scenario needs a file of its own, not {quoted(path.name)}.")
    return path


def _reopened(result: Result, engine: str) -> Result:
    if engine == ENGINE_VERSION:
        return result
    note = (
        f"This result was stored by engine {quoted(engine, 80)}, and has not been recomputed by "
        f"this one, “{ENGINE_VERSION}”."
    )
    return result.model_copy(update={"warnings": [note, *result.warnings]})


def _reusable(stored: Checkpoint | None, file: CheckpointFile) -> list[Evaluation]:
    if stored is None:
        return []
    if still_holds(stored):
        print(f"Resuming, with {len(stored.evaluations):,} solves done.", file=sys.stderr)
        return stored.evaluations
    print(
        f"Warning: The checkpoint was made by engine {quoted(stored.engine, 80)}, whose numbers "
        f"differ from this one's. It is kept as {quoted(file.set_aside(stored), 200)}, and "
        "the search starts again.",
        file=sys.stderr,
    )
    return []


def _run(
    arguments: argparse.Namespace,
    problem: Problem,
    budget: int,
    file: CheckpointFile,
    known: list[Evaluation],
) -> Result:
    total = most_solves(problem, budget)
    with open_workers(arguments, pages=False) as executor, progress_line(sys.stderr) as report:
        ledger = Ledger(problem, known, mapper=executor.map)
        with saving(ledger, budget, file.save) as keep:

            def on_entry() -> None:
                keep()
                done = min(len(ledger), total)
                report(f"Estimating: {done:,} of at most {total:,} solves", done / total)

            ledger.on_entry = on_entry
            report("Estimating", 0)
            result = estimate(ledger, budget)
    file.save(Checkpoint(problem=problem, budget=budget, result=result, evaluations=ledger.entries))
    return result


def _print(result: Result, form: str) -> None:
    for warning in result.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    if form == "csv":
        parameters = result.printed["result"]["parameters"]
        rows = [{"parameter": name, **entry} for name, entry in parameters.items()]
        write_csv(rows, result.warnings, sys.stdout)
    else:
        print(json.dumps(result.printed, indent=2, allow_nan=False))
