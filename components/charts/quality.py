"""The diagnostics of every solution behind a page."""

from collections.abc import Mapping

from components.drawing.blocks import Amount, Button, Notice, Table
from components.drawing.wording import amount
from engine.solver.diagnostics import Diagnostics

PAPER_GRID = Notice(
    id="grid",
    region="lead",
    text="These results are on the paper's grid, which is so coarse that they jump as a slider "
    "moves.",
    button=Button(label="Switch to the fine grid", changes={"grid": "fine"}),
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
