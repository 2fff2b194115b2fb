"""The command and the Python lines behind a page."""

import shlex
from collections.abc import Mapping
from typing import Any

from components.drawing.blocks import Code
from components.formats.links import as_text
from engine.experiments.catalogue import EXPERIMENTS
from engine.version import VERSION


def reproduce(experiment: str, values: Mapping[str, Any]) -> Code:
    names = EXPERIMENTS[experiment].setting_names
    settings = {name: value for name, value in values.items() if name in names}
    command = ["credit-cycles", "run", experiment]
    for name, value in settings.items():
        command += (
            ["--preset", value] if name == "preset" else ["--set", f"{name}={as_text(value)}"]
        )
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
