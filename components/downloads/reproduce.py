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


def reproduce(experiment: str, values: Mapping[str, Any]) -> Code:
    names = EXPERIMENTS[experiment].setting_names
    settings = {name: value for name, value in values.items() if name in names}
    command = ["credit-cycles", "run", experiment, *as_arguments(settings)]
    arguments = ", ".join([repr(experiment), *(f"{n}={value!r}" for n, value in settings.items())])
    return Code(
        id="reproduce",
        title="Reproduce this",
        region="method",
        listings={
            f"From the command line, with version {VERSION}": shlex.join(command),
            "From Python": f"from engine import run\n\nresult = run({arguments})['result']",
        },
    )
