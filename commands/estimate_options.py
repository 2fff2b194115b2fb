"""From the options of `credit-cycles estimate` to a problem."""

import argparse
from pathlib import Path

from commands.settings import add_settings, settings_of
from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Count
from engine.estimation import targets
from engine.estimation.moment_file import LARGEST_FILE, read_moments
from engine.estimation.posing import GENERATIONS, budget_of, posed
from engine.estimation.problem import Problem
from engine.model.parameters import ESTIMATES

_SAMPLE_SIZE = Count(label="The sample size", meaning="", low=1, high=10**9)
_POSING = ("preset", "set", "free", "moments", "moments_file", "sample_size")


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the problem")
    group.add_argument(
        "--free",
        metavar="NAME[=LOW:HIGH]",
        nargs="+",
        action="extend",
        help=f"the parameters to estimate (default: {' '.join(ESTIMATES)}; without theta for a "
        "rational preset, and with a rival belief's strength in its place)",
    )
    group.add_argument(
        "--moments",
        choices=tuple(targets.YEARS),
        help="the published moments and weights, or the definitions that --moments-file follows "
        "(default: aer2026)",
    )
    group.add_argument(
        "--moments-file",
        metavar="FILE",
        help="your own: a table of moment, value and standard_error, as text or xlsx",
    )
    group.add_argument(
        "--sample-size", metavar="T", help="firm-years behind the data (default: the paper's)"
    )
    add_settings(parser, "at the start: parameters, grids, panel_firms or panel_seed")
    parser.add_argument(
        "--budget",
        metavar="SOLVES",
        help=f"the most points that the search may try (default: {GENERATIONS} generations)",
    )


def poses_a_problem(arguments: argparse.Namespace) -> bool:
    return any(vars(arguments)[name] not in (None, []) for name in _POSING)


def problem(arguments: argparse.Namespace) -> Problem:
    return posed(settings_of(arguments), arguments.free or (), _targets(arguments))


def budget(arguments: argparse.Namespace, problem: Problem, stored: int | None) -> int:
    return budget_of(problem, stored if arguments.budget is None else arguments.budget)


def _targets(arguments: argparse.Namespace) -> targets.Targets:
    measured_as: targets.MomentSet = arguments.moments or "aer2026"
    if arguments.moments_file is None:
        if arguments.sample_size is not None:
            raise InvalidInput("--sample-size needs --moments-file FILE.")
        return targets.published(measured_as)
    size = arguments.sample_size
    size = None if size is None else _SAMPLE_SIZE.parse("--sample-size", size)
    name = quoted(arguments.moments_file, 200)
    try:
        with Path(arguments.moments_file).open("rb") as file:
            moments = read_moments(file.read(LARGEST_FILE + 1), measured_as)
    except OSError as error:
        raise InvalidInput(f"Cannot read {name}: {error.strerror}.") from None
    except InvalidInput as fault:
        raise InvalidInput(f"In {name}: {fault}") from None
    return targets.own(measured_as, moments, size)
