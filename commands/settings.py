"""`--preset` and `--set`, which several commands share."""

import argparse

from engine.base.errors import InvalidInput, quoted
from engine.model.parameters import DEFAULT_PRESET, PRESET


def add_settings(parser: argparse.ArgumentParser, which: str) -> None:
    parser.add_argument(
        "--preset", metavar="NAME", help=f"{PRESET.allowed} (default: {DEFAULT_PRESET})"
    )
    parser.add_argument(
        "--set",
        metavar="NAME=VALUE",
        nargs="+",
        action="extend",
        default=[],
        help=f"change settings {which}; may be repeated",
    )


def settings_of(arguments: argparse.Namespace) -> dict[str, str]:
    """The settings that `--preset` and `--set` give, as text by name."""
    values = {} if arguments.preset is None else {"preset": arguments.preset}
    for assignment in arguments.set:
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not (name and equals):
            raise InvalidInput(f"--set takes NAME=VALUE, not {quoted(assignment)}.")
        if values.setdefault(name, value) != value:
            raise InvalidInput(f"The setting {quoted(name)} is given two different values.", name)
    return values
