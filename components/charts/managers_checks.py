"""How the cost of managers' biases changes with taxes, the grid and other parameters."""

from collections.abc import Mapping

from components.charts.managers import SOURCE, mistakes
from components.drawing.blocks import Amount, Chart, Series, Table
from components.drawing.claims import direction
from components.drawing.wording import amount, listed, number
from engine.companions.managers.gains import REMOVED
from engine.companions.managers.parameters import ManagersParameters
from engine.companions.managers.published import TABLE_C3
from engine.experiments.managers import Outcome

_CLOSE = 0.2  # points
_AT_DEFAULTS = "uses the default parameters, whatever the sliders say"


def tax_table(
    p: ManagersParameters,
    gains: dict[float, dict[float, float]],
    costs: Mapping[str, Mapping[float, float]],
) -> Table:
    top = max(gains)
    cases = {f"Correcting beliefs, with payrolls taxed at {r:.0%}": by for r, by in gains.items()}
    cases |= {
        f"Abolishing the income tax, with {who} managers": {**by} for who, by in costs.items()
    }
    return Table(
        id="taxes",
        title=f"With payrolls and income taxed at {top:.0%}, removing the bias is worth "
        f"{number(gains[top][top], 2, '%')} of consumption, against {number(gains[0][0], 2, '%')} "
        "with no tax"
        if mistakes(p)
        else "With no bias to remove, there is no gain at any rate of tax",
        columns=["Gain in welfare, %", *(f"Income tax {rate:.0%}" for rate in gains)],
        rows=[[label, *map(amount, by.values())] for label, by in cases.items()],
        caption="The government pays its revenue back to households in a lump sum. Each of the "
        f"last two rows {_AT_DEFAULTS}.",
        source=f"{SOURCE} C.7.",
        folded=True,
    )


def grid_chart(by_grid: Mapping[int, Outcome]) -> Chart:
    nodes, published = list(by_grid), TABLE_C3["baseline"]
    value, welfare = (
        [getattr(o, k)["all"] for o in by_grid.values()] for k in ("value", "welfare")
    )
    usual = ManagersParameters().nodes
    caption = (
        f"A firm chooses its workforce from a grid of sizes, and Barrero's has {usual}. The chart "
        f"shows the gains from correcting all beliefs, and {_AT_DEFAULTS}."
    )
    if flawed := [str(n) for n, outcome in by_grid.items() if outcome.problems]:
        caption += f" The solutions with {listed(flawed)} sizes are unreliable."
    return Chart(
        id="grids",
        title=f"At the defaults, the gain in value is {number(value[-1], 1, '%')} on the finest "
        f"grid, against {number(by_grid[usual].value['all'], 1, '%')} on Barrero's",
        caption=caption,
        source=f"{SOURCE} C.1.",
        x_label="Sizes of firm on the grid",
        y_label="Gain, %",
        series=[
            Series(name="Firm value", role="good", x=nodes, y=value, form="dotted line"),
            Series(name="Welfare", role="bad", x=nodes, y=welfare, form="dotted line"),
            Series(
                name="Barrero",
                role="data",
                x=[usual, usual],
                y=[published.value[-1], published.welfare[-1]],
                form="dots",
            ),
        ],
        region="method",
    )


def _distance(ours: Mapping[str, float], theirs: tuple[float, ...]) -> float:
    return max(abs(a - b) for a, b in zip(ours.values(), theirs, strict=True))


def robustness_table(found: Mapping[str, Outcome]) -> Table:
    rows: list[list[Amount | str]] = []
    notes, close = [], 0
    for name, column in TABLE_C3.items():
        ours, case = found[name], f"In the case “{column.label}”,"
        for (removed, (label, _)), *theirs in zip(
            REMOVED.items(), column.value, column.welfare, strict=True
        ):
            pairs = zip((ours.value[removed], ours.welfare[removed]), theirs, strict=True)
            cells = [c for a, b in pairs for c in (amount(a), amount(b), amount(a - b, sign=True))]
            rows.append([column.label, label, *cells])
        gap = max(_distance(ours.value, column.value), _distance(ours.welfare, column.welfare))
        close += direction(gap, _CLOSE) == "same"
        if (crossed := _distance(ours.value, column.welfare)) < 0.05 < gap:
            notes.append(
                f"{case} our gains in value are within {number(crossed)} points of Barrero's gains "
                "in welfare, so his table may have swapped the two."
            )
        notes += [f"{case} {problem}." for problem in ours.problems]
    return Table(
        id="table-c3",
        title=f"Our gains are within {_CLOSE} points of Barrero's in {close} of his "
        f"{len(TABLE_C3)} cases",
        columns=[
            "Case",
            "Belief corrected",
            *("Value, %", "Barrero", "Gap"),
            *("Welfare, %", "Barrero", "Gap"),
        ],
        rows=rows,
        caption=" ".join([f"But for the one that it changes, each case {_AT_DEFAULTS}.", *notes]),
        source=f"{SOURCE}, Table C.3.",
        folded=True,
        region="method",
    )
