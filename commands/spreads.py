"""`run crisis --spreads FILE`: take the targets from a file."""

import argparse
from pathlib import Path

from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Choice
from engine.readers.findings import WARNING, Findings, Unsettled, counted
from engine.readers.rows import LARGEST_FILE
from engine.readers.series.options import FileOptions
from engine.readers.series.periods import Period
from engine.readers.series.reader import read_periods

_DECLARED = FileOptions.declared()


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _placeholder(option: str) -> str:
    if isinstance(setting := _DECLARED[option], Choice):
        return "|".join(setting.options)
    return "FIRST-LAST,..." if option == "windows" else "NAME"


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("crisis, with the spreads of a file")
    group.add_argument(
        "--spreads", metavar="FILE", help="dates and spreads, as text, xlsx, xls, ods or dta"
    )
    for option, setting in _DECLARED.items():
        meaning = setting.meaning.replace("%", "%%")
        group.add_argument(_flag(option), metavar=_placeholder(option), help=meaning)
    group.add_argument(
        "--yearly", action="store_true", help="Make each year within the windows a period."
    )


def read(arguments: argparse.Namespace) -> tuple[list[Period], Findings]:
    """The file's periods, and what was read. Both are empty with no file."""
    given = {name: value for name in (*_DECLARED, "yearly") if (value := vars(arguments)[name])}
    if arguments.spreads is None:
        if given:
            raise InvalidInput(f"{_flag(next(iter(given)))} needs --spreads FILE.")
        return [], Findings()
    if arguments.experiment != "crisis":
        raise InvalidInput(f"--spreads belongs to crisis, not to {arguments.experiment}.")
    options, findings = FileOptions(**given), Findings()
    try:
        periods = read_periods(_content(arguments.spreads), options, findings)
    except Unsettled as problem:
        (option,) = problem.names
        fix = f"{_flag(option)} {_placeholder(option)}"
        raise InvalidInput(f"{problem} Settle this with {fix}.") from None
    return periods, findings


def account(periods: list[Period], findings: Findings) -> list[str]:
    """The lines that say how the file was read, and what each period's mean is."""
    return [
        *(f"{topic}: {fact}" for topic, fact in findings.facts.items() if topic != WARNING),
        *(
            f"{p.name}: {p.mean:.4f}% from {counted(p.observations, 'observation')}"
            for p in periods
        ),
    ]


def _content(name: str) -> bytes:
    try:
        with Path(name).open("rb") as file:
            return file.read(LARGEST_FILE + 1)  # enough to be refused
    except OSError as error:
        raise InvalidInput(f"Cannot read {quoted(name, 200)}: {error.strerror}.") from None
