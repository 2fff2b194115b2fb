"""The diagnostics of every solution behind a page."""

from collections.abc import Mapping

from components.blocks import Amount, Table
from components.wording import amount
from engine.diagnostics import Diagnostics


def quality_table(diagnostics: Mapping[str, Diagnostics]) -> Table:
    statuses = dict.fromkeys(found.status for found in diagnostics.values())
    return Table(
        id="quality",
        title=f"Quality of the solutions: {', '.join(statuses)}",
        columns=[
            "Economy",
            "Status",
            "Sweeps",
            "Bellman residual",
            "Flipping states",
            "Firms in them, %",
            "At top capital, %",
            "At top debt, %",
        ],
        rows=[
            [
                label,
                found.status,
                amount(found.sweeps, 0),
                Amount(value=found.bellman_residual, text=f"{found.bellman_residual:.0e}"),
                amount(found.cycling_states, 0),
                amount(100 * found.cycling_mass, 3),
                amount(100 * found.top_capital_mass),
                amount(100 * found.top_debt_mass),
            ]
            for label, found in diagnostics.items()
        ],
        caption="A state flips if the iteration keeps moving it between default and repayment. "
        "That is harmless while such states hold under 0.01% of firms.",
        folded=True,
    )
