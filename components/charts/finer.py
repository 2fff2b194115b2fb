"""The button that checks a page's main numbers on the finer grid, and what the check finds."""

from collections.abc import Mapping

from components.drawing.blocks import Button, Prose, Table
from components.drawing.wording import amount
from components.page import Blocks
from engine.experiments.finer import Check, economy_name, is_asked_for
from engine.experiments.study import Setup
from engine.model.parameters import GRID


def _note(text: str, *buttons: Button) -> Prose:
    title = "Is it the grid?"
    return Prose(id="check", title=title, paragraphs=[text], buttons=[*buttons], region="method")


def _table(setup: Setup, check: Check, labels: Mapping[str, str]) -> Table:
    pairs = {labels[name]: (here, check.finer[name]) for name, here in check.here.items()}
    return Table(
        id="check",
        title="This result, checked on the finer grid",
        columns=[
            "Number",
            f"{GRID.options[setup.parameters.grid]} grid",
            "Finer grid",
            "Difference",
        ],
        rows=[
            [label, *(amount(x, sign=True) for x in (here, finer, finer - here))]
            for label, (here, finer) in pairs.items()
        ],
        caption="The finer grid has about twice the nodes for capital and debt, more for a firm's "
        "productivity, and a tighter stop.",
        region="method",
    )


def on_the_finer_grid(setup: Setup, check: Check | None, labels: Mapping[str, str]) -> Blocks:
    """`labels` has the words for each of the check's numbers, by its name."""
    if check and check.refusal:
        yield _note(f"This result cannot be checked on the finer grid. {check.refusal}")
    elif check:
        yield _table(setup, check, labels)
    elif is_asked_for(setup):
        yield _note("The model is being solved on the finer grid.")
    elif setup.parameters.grid != "finer":
        changes: dict[str, str | float | None] = {"checked": economy_name(setup)}
        yield _note(
            "The model is solved on a grid of points. Solving it again on about twice as many "
            "shows how much that matters. It takes some ten times as long, and 3 GB of memory.",
            Button(label="Check this result on the finer grid", changes=changes),
        )
