"""The button that checks a page's main numbers on the finer grid."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from components.drawing.blocks import Amount, Button, Link, Prose, Table
from components.drawing.wording import amount
from components.page import Blocks
from engine.base import caveats
from engine.base.errors import InvalidInput
from engine.base.settings import Settings, Text, declare
from engine.experiments.study import CURRENT, Study
from engine.model.holders import solution_key
from engine.model.parameters import GRID

FINER = "On the finer grid"

Findings = Callable[[Study], Mapping[str, float]]
"""A page's main numbers for the current economy, by their labels."""


@dataclass(frozen=True, kw_only=True)
class CheckOptions(Settings):
    checked: str = declare(
        "",
        Text(
            label="Checked on the finer grid",
            meaning="It names one economy, so that moving a slider does not start another check.",
            longest=16,
        ),
    )


def _pass_on_warnings(finer: Study, study: Study) -> None:
    """Those of the finer solution, and those of what was measured on it that are not yet given."""
    given = study.warnings
    for caveat in finer.caveats:
        if caveat.subject == CURRENT:
            study.warn(caveat.about(FINER))
        elif str(caveat) not in given:
            study.warn(caveats.IN_WORDS(text=f"{FINER}: {caveat}"))


def finer_check(
    study: Study, findings: Findings, here: Mapping[str, float] | None = None
) -> Blocks:
    """`here` is `findings(study)`, from a page that has worked them out already."""
    if study.parameters.grid == "finer":
        return
    name = hashlib.sha256(repr(solution_key(study.parameters)).encode()).hexdigest()[:8]

    def offer(text: str, *buttons: Button) -> Prose:
        title = "Is it the grid?"
        return Prose(
            id="check", title=title, paragraphs=[text], buttons=[*buttons], region="method"
        )

    if study.options(CheckOptions).checked != name:
        yield offer(
            "The model is solved on a grid of points. Solving it again on about twice as many "
            "shows how much that matters. It takes some ten times as long, and 3 GB of memory.",
            Button(label="Check this result on the finer grid", changes={"checked": name}),
        )
        return
    yield offer("The model is being solved on the finer grid.")
    try:
        finer = study.beside({**study.values, "grid": "finer"})
        here, there = here or findings(study), findings(finer)
    except InvalidInput as problem:
        yield offer(f"This result cannot be checked on the finer grid. {problem}")
        return
    study.diagnostics[FINER] = finer.current().diagnostics
    _pass_on_warnings(finer, study)
    rows: list[list[Amount | Link | str]] = [
        [
            label,
            *(
                amount(x, sign=True)
                for x in (here[label], there[label], there[label] - here[label])
            ),
        ]
        for label in here
    ]
    yield Table(
        id="check",
        title="This result, checked on the finer grid",
        columns=[
            "Number",
            f"{GRID.options[study.parameters.grid]} grid",
            "Finer grid",
            "Difference",
        ],
        rows=rows,
        caption="The finer grid has about twice the nodes for capital and debt, more for a firm's "
        "productivity, and a tighter stop.",
        region="method",
    )
