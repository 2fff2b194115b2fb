"""The command and the Python lines behind a page."""

import shlex
from collections.abc import Iterator, Mapping
from typing import Any

from components.drawing.blocks import Code
from components.formats.links import as_text
from engine.experiments.catalogue import EXPERIMENTS
from engine.version import VERSION


def as_arguments(settings: Mapping[str, Any]) -> Iterator[str]:
    """The words that give a command these settings."""
    for name, value in settings.items():
        yield from (
            ("--preset", value) if name == "preset" else ("--set", f"{name}={as_text(value)}")
        )


def command_listing(*words: str) -> Code:
    """The folded block that shows `credit-cycles` with these words."""
    heading = f"From the command line, with version {VERSION}"
    listings = {heading: shlex.join(["credit-cycles", *words])}
    return Code(id="reproduce", title="Reproduce this", listings=listings)


def reproduce(experiment: str, values: Mapping[str, Any]) -> Code:
    """The command and the Python lines that run `experiment` at these settings."""
    names = EXPERIMENTS[experiment].setting_names
    settings = {name: value for name, value in values.items() if name in names}
    command = command_listing("run", experiment, *as_arguments(settings))
    arguments = ", ".join([repr(experiment), *(f"{n}={value!r}" for n, value in settings.items())])
    python = f"from engine import run\n\nresult = run({arguments})['result']"
    return command.but(region="method", listings=command.listings | {"From Python": python})
