"""How well a page's economies are solved, and the check of its numbers on the finer grid."""

from collections.abc import Mapping

from components.charts.shapes import method
from components.drawing.blocks import Amount, Button, Prose, Table
from components.drawing.wording import amount
from components.page import Blocks
from engine.experiments.finer import Check, economy_name, is_asked_for
from engine.experiments.study import Setup
from engine.model.parameters import GRID
from engine.solver.diagnostics import Diagnostics


def _note(text: str, *buttons: Button) -> Prose:
    return method("Is it the grid?", text, id="check", buttons=buttons)


def _finer_table(setup: Setup, check: Check, labels: Mapping[str, str]) -> Table:
    pairs = {labels[name]: (here, check.finer[name]) for name, here in check.here.items()}
    grid = f"{GRID.options[setup.parameters.grid]} grid"
    return Table(
        id="check",
        title="This result, checked on the finer grid",
        columns=["Number", grid, "Finer grid", "Difference"],
        rows=[
            [label, *(amount(x, sign=True) for x in (here, finer, finer - here))]
            for label, (here, finer) in pairs.items()
        ],
        caption="The finer grid has about twice the nodes for capital and debt, more for a firm's "
        "productivity, and a tighter stop.",
        region="method",
    )


def on_the_finer_grid(setup: Setup, check: Check | None, labels: Mapping[str, str]) -> Blocks:
    """The button that asks for the check, or the table of what it found.

    `labels` has the words for each of the check's numbers, by its name.
    """
    if check and check.refusal:
        yield _note(f"This result cannot be checked on the finer grid. {check.refusal}")
    elif check:
        yield _finer_table(setup, check, labels)
    elif is_asked_for(setup):
        yield _note("The model is being solved on the finer grid.")
    elif setup.parameters.grid != "finer":
        yield _note(
            "The model is solved on a grid of points. Solving it again on about twice as many "
            "shows how much that matters. It takes some ten times as long, and 3 GB of memory.",
            Button(
                label="Check this result on the finer grid",
                changes={"checked": economy_name(setup)},
            ),
        )


_GRIDS = {
    "fine": "fine",
    "finer": "finer",
    "limited": "fine, but limited",
    "coarse": "the paper's, coarse",
}


def quality_table(diagnostics: Mapping[str, Diagnostics]) -> Table:
    iterations = dict.fromkeys(found.convergence for found in diagnostics.values())
    grids = dict.fromkeys(_GRIDS[found.accuracy] for found in diagnostics.values())
    return Table(
        id="quality",
        title=f"The quality of the solutions (iteration: {'; '.join(iterations)}; "
        f"grid: {'; '.join(grids)})",
        columns=[
            "Economy",
            "Iteration",
            "Grid",
            "Rounds",
            "Bellman residual",
            "Flipping states",
            "Firms in them, %",
            "At top capital, %",
            "At top debt, %",
        ],
        rows=[
            [
                label,
                found.convergence,
                _GRIDS[found.accuracy],
                amount(found.sweeps, 0),
                Amount(value=found.bellman_residual, text=f"{found.bellman_residual:.0e}"),
                amount(found.cycling_states, 0),
                amount(100 * found.cycling_mass, 3),
                amount(100 * found.top_capital_mass),
                amount(100 * found.top_debt_mass),
            ]
            for label, found in diagnostics.items()
        ],
        caption="An iteration that converged has solved its grid, which says nothing of how good "
        "that grid is. A state flips if the iteration keeps moving it between default and "
        "repayment. That is harmless while such states hold under 0.01% of firms.",
        folded=True,
        region="method",
    )
