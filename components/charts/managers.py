"""Barrero's biased managers."""

from collections.abc import Mapping

from components.charts.companions import explainer
from components.drawing.blocks import Amount, Chart, Prose, Series, Table
from components.drawing.wording import amount, moves, number
from engine.companions.managers.gains import REMOVED
from engine.companions.managers.parameters import ManagersParameters
from engine.companions.managers.published import TABLE_C3, TABLE_C5, WELFARE_BY_STAKE
from engine.experiments.managers import (
    BiasCosts,
    Outcome,
    hiring,
    taxed_gains,
    unbiased_changes,
    welfare_by_stake,
)

_SOURCE = "Solved live, after Barrero (2022), online appendix"
_LABELS = [label for label, _ in REMOVED.values()]


def idea(p: ManagersParameters) -> Prose:
    return explainer(
        p,
        "Too sure, and too quick",
        "log z′ = μb + ρb log z + σb ε",
        "That is what a manager believes about next quarter's profitability, z. In truth there is "
        "no drift, the persistence is ρ and the risk is σ.",
        "Workers are hired a quarter ahead, at a cost. A manager who thinks that shocks last, and "
        "sees little risk, hires and fires too much.",
        more={"ε": "A standard normal shock."},
    )


def hiring_chart(economy: BiasCosts) -> Chart:
    biased, unbiased = economy.biased, economy.gains["all"]
    x = 100 * biased.grids.log_z
    curves = [hiring(firms, biased) for firms in (biased, unbiased.at_old_wage)]
    swing, rational_swing = (number(curve[-1] - curve[0], 1) for curve in curves)
    return Chart(
        id="hiring",
        title=f"From bad times to good, hiring swings by {swing} points; with no bias, by "
        f"{rational_swing}",
        caption="That is at the same wage and firm sizes. With an unbiased manager, a firm's true "
        f"value {moves(unbiased.value, 2)}. If all managers are unbiased, welfare "
        f"{moves(unbiased.welfare, 2)}.",
        source=f"{_SOURCE} C.1.",
        x_label="Profitability, log points from its mean",
        y_label="Net hiring, % a quarter",
        series=[
            Series(name="Biased manager", role="current", x=x, y=curves[0]),
            Series(name="Unbiased manager", role="rational", x=x, y=curves[1]),
        ],
        width="two-thirds",
    )


def gain_charts(economy: BiasCosts) -> list[Chart]:
    charts = []
    for kind, subject, caption in (
        ("value", "Firm value", "One manager is replaced, and the wage stays as it is."),
        (
            "welfare",
            "Welfare",
            "All are replaced, and the wage adjusts. The unit is consumption.",
        ),
    ):
        ours = [getattr(gain, kind) for gain in economy.gains.values()]
        theirs = getattr(TABLE_C3["baseline"], kind)
        series = [
            Series(name="This economy", role="current", x=_LABELS, y=ours, form="dots"),
            Series(name="His baseline", role="data", x=_LABELS, y=theirs, form="dots"),
        ]
        charts.append(
            Chart(
                id=f"{kind}-gain",
                title=f"{subject} {moves(ours[-1], 2)}; for Barrero it {moves(theirs[-1], 2)}",
                caption=f"That is with risk, persistence and drift all made true. {caption}",
                source=f"{_SOURCE} B.2 and Table C.3.",
                x_label="Belief made true",
                y_label=f"Gain in {subject.lower()}, %",
                series=series,
                width="half",
            )
        )
    return charts


def aggregates_table(economy: BiasCosts) -> Table:
    market, fixed = unbiased_changes(economy).values()
    stakes: list[list[Amount | str]] = [
        [f"Welfare, at a stake of {s:.0%}", "", amount(ours), amount(WELFARE_BY_STAKE[s])]
        for s, ours in welfare_by_stake(economy).items()
    ]
    names = {"productivity": "Output per worker"}
    return Table(
        id="aggregates",
        title=f"With no bias, the wage {moves(market['wage'])}; output {moves(market['output'])}",
        columns=["Change, %", "Market wage", "Fixed wage", "Fixed wage, Table C.5"],
        rows=[
            [
                names.get(name, name.capitalize()),
                *(amount(case[name], sign=True) for case in (market, fixed)),
                amount(TABLE_C5[name], sign=True) if name in TABLE_C5 else "",
            ]
            for name in market
        ]
        + stakes,
        caption=f"The biased economy has a wage of {number(economy.biased.wage, 3)}, at which "
        "firms hire about 1/3 of the household's time. A fixed wage ignores what it wants to work.",
        source=f"{_SOURCE} C.6.",
        width="half",
    )


def tax_table(economy: BiasCosts, costs: Mapping[str, Mapping[float, float]]) -> Table:
    gains = taxed_gains(economy)
    top = max(gains)
    cases = {f"Removing the biases, payroll tax {rate:.0%}": by for rate, by in gains.items()}
    cases |= {f"Abolishing the income tax, {who} managers": {**by} for who, by in costs.items()}
    return Table(
        id="taxes",
        title=f"With payrolls and income taxed at {top:.0%}, removing the biases is worth "
        f"{number(gains[top][top], 2, '%')}, against {number(gains[0][0], 2, '%')} with no tax",
        columns=["Gain in welfare, %", *(f"Income tax {rate:.0%}" for rate in gains)],
        rows=[[label, *map(amount, by.values())] for label, by in cases.items()],
        caption="Taxes are paid back in a lump sum. The last two rows are at the default "
        "parameters, and ignore the sliders.",
        source=f"{_SOURCE} C.7.",
    )


def grid_chart(by_grid: Mapping[int, Outcome]) -> Chart:
    nodes, published = list(by_grid), TABLE_C3["baseline"]
    value, welfare = (
        [getattr(o, k)["all"] for o in by_grid.values()] for k in ("value", "welfare")
    )
    usual = ManagersParameters().nodes
    flawed = [str(n) for n, outcome in by_grid.items() if outcome.problems]
    return Chart(
        id="grids",
        title=f"On {nodes[-1]} nodes the gain in value is {number(value[-1], 2, '%')}, against "
        f"{number(by_grid[usual].value['all'], 2, '%')} on {usual}",
        caption=f"The paper uses {usual}. All biases are removed, at the default parameters, "
        "whatever the sliders say."
        + f" The solutions on {', '.join(flawed)} nodes are unreliable."
        * bool(flawed),
        source=f"{_SOURCE} C.1.",
        x_label="Labour nodes",
        y_label="Gain, %",
        series=[
            Series(name="Firm value", role="good", x=nodes, y=value, form="dotted line"),
            Series(name="Welfare", role="bad", x=nodes, y=welfare, form="dotted line"),
            Series(
                name="Table C.3",
                role="data",
                x=[usual, usual],
                y=[published.value[-1], published.welfare[-1]],
                form="dots",
            ),
        ],
        width="half",
    )


def _distance(ours: Mapping[str, float], theirs: tuple[float, ...]) -> float:
    return max(abs(a - b) for a, b in zip(ours.values(), theirs, strict=True))


def robustness_table(found: Mapping[str, Outcome]) -> Table:
    rows: list[list[Amount | str]] = []
    notes, close = [], 0
    for name, column in TABLE_C3.items():
        ours = found[name]
        for (removed, (label, _)), *theirs in zip(
            REMOVED.items(), column.value, column.welfare, strict=True
        ):
            pairs = zip((ours.value[removed], ours.welfare[removed]), theirs, strict=True)
            cells = [c for a, b in pairs for c in (amount(a), amount(b), amount(a - b, sign=True))]
            rows.append([column.label, label, *cells])
        gap = max(_distance(ours.value, column.value), _distance(ours.welfare, column.welfare))
        close += gap < 0.2
        if (crossed := _distance(ours.value, column.welfare)) < 0.05 < gap:
            notes.append(
                f"{column.label}: our gains in value are within {number(crossed)} of the paper's "
                "gains in welfare, so its two panels may be swapped in that column."
            )
        notes += [f"{column.label}: {problem}." for problem in ours.problems]
    return Table(
        id="table-c3",
        title=f"{close} of Table C.3's {len(TABLE_C3)} columns are within 0.2 points of ours",
        columns=[
            "Case",
            "Belief made true",
            "Value, %",
            "Paper",
            "Gap",
            "Welfare, %",
            "Paper",
            "Gap",
        ],
        rows=rows,
        caption=" ".join(
            ["These are around the default parameters, and ignore the sliders.", *notes]
        ),
        source=f"{_SOURCE}, Table C.3.",
    )
