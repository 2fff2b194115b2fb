"""A companion economy: Barrero (2022)."""

from collections.abc import Mapping

from components.charts.companions import against_no_bias, explainer, provenance_table
from components.charts.shapes import note, plotted
from components.drawing.blocks import Button, Changes, Chart, Prose, Row, Table
from components.drawing.claims import against, direction
from components.drawing.layout import folded, in_halves, under_method, with_reason
from components.drawing.wording import amount, listed, moves, number, size
from components.page import Blocks, Page
from engine.base import caveats
from engine.companions.managers.gains import REMOVED
from engine.companions.managers.parameters import ManagersParameters
from engine.companions.managers.published import TABLE_C3, TABLE_C5, WELFARE_BY_STAKE
from engine.experiments.managers import Managers, Outcome, stages
from engine.experiments.study import Setup

SOURCE = (
    "Solved live. Some values are unverified, so these are not the author's own results. After "
    "Barrero (2022), online appendix"
)
NO_GAIN = 0.005
"""A gain of no more percent than this counts as none."""

_LABELS = [label for label, _ in REMOVED.values()]
_SAME_SWING = 0.1  # points
_MISTAKES = {  # of a belief above the truth, and of one below it
    "sigma_belief": ("see more risk than there is", "see less risk than there is"),
    "rho_belief": ("expect shocks to last longer than they do", "expect shocks to fade too fast"),
    "mu_belief": ("are too hopeful on average", "are too gloomy on average"),
}

LIMITS = note(
    "limits",
    "These are not Barrero's own results",
    "This is a quarterly economy of its own, which ignores the settings of the credit model. "
    "We built it from the online appendix to Barrero (2022), which leaves some parameters out. "
    "We recalled those from the article and could not check them, so their sliders are marked "
    "as unverified.",
)


def _truth(p: ManagersParameters) -> dict[str, float]:
    return {"sigma_belief": p.sigma, "rho_belief": p.rho, "mu_belief": 0.0}


def mistakes(p: ManagersParameters) -> list[str]:
    """A predicate for each way in which managers are wrong."""
    found = {name: against(getattr(p, name), true, 1e-9) for name, true in _truth(p).items()}
    return [_MISTAKES[name][side == "down"] for name, side in found.items() if side != "same"]


def idea(p: ManagersParameters) -> Prose:
    """The note beside the first chart: the managers' mistakes, and a button to remove them."""
    wrong = mistakes(p)
    truth: Changes = {p.PREFIX + n: x for n, x in _truth(p).items()}
    return explainer(
        p,
        "What managers believe",
        "log z′ = μb + ρb log z + σb ε",
        "A manager forecasts next quarter's profitability, z′, with this equation. In truth there "
        "is no drift, the persistence is ρ and the risk is σ.",
        f"These managers {listed(wrong)}."
        if wrong
        else "These managers believe exactly the truth.",
        "Beliefs matter because workers are hired a quarter ahead, and hiring and firing are "
        "costly. The longer and the surer a good spell looks, the more workers it seems worth.",
        ε="A standard normal shock.",
        button=Button(label="Remove the bias", changes=truth)
        if wrong
        else Button(label="Restore Barrero's beliefs", changes=dict.fromkeys(truth)),
    )


def hiring_chart(p: ManagersParameters, found: Managers) -> Chart:
    log_z, ours, unbiased = (found.hiring[name] for name in ("log_z", "biased", "unbiased"))
    swing, due = ours[-1] - ours[0], unbiased[-1] - unbiased[0]
    caption = f"From the worst times to the best, net hiring changes by {number(swing, 1)} points."
    title = "With no bias, managers hire and fire just as much as they should"
    if mistakes(p):
        title = {
            "up": "Biased managers hire and fire more than they should",
            "down": "Biased managers hire and fire less than they should",
            "same": "The bias hardly changes how far hiring swings",
            "undefined": "How managers hire in good times and bad",
        }[against(swing, due, _SAME_SWING)]
        caption += (
            f" With no bias it would change by {number(due, 1)}, at the same wage and in firms of "
            "the same size."
        )

    return Chart(
        id="hiring",
        title=title,
        caption=caption,
        source=f"{SOURCE} C.1.",
        x_label="Profitability, log points from its average",
        y_label="Net hiring, % of the workforce a quarter",
        series=against_no_bias("Biased" * bool(mistakes(p)), 100 * log_z, ours, unbiased),
    )


def gain_charts(p: ManagersParameters, found: Managers) -> list[Chart]:
    def chart(kind: str, subject: str, how: str, y_label: str) -> Chart:
        ours = [gain[kind] for gain in found.gains.values()]
        theirs, gain = getattr(TABLE_C3["baseline"], kind), size(abs(ours[-1]), "%")
        title = {
            "up": f"Removing the bias raises {subject} by {gain}",
            "down": f"Removing the bias lowers {subject} by {gain}",
            "same": f"Removing the bias hardly changes {subject}",
            "undefined": f"The change in {subject} is undefined",
        }[direction(ours[-1], NO_GAIN)]
        if not mistakes(p):
            title = f"There is no bias to remove, so {subject} stays as it is"
        return Chart(
            id=f"{kind}-gain",
            title=title,
            caption=f"{how} In his own economy, Barrero finds a gain of {size(theirs[-1], '%')}.",
            source=f"{SOURCE} B.2 and Table C.3.",
            x_label="Belief that is corrected",
            y_label=y_label,
            series=[
                plotted("This economy", "current", _LABELS, ours, "dots"),
                plotted("Barrero", "data", _LABELS, theirs, "dots"),
            ],
        )

    one = "We correct one manager's beliefs, and leave the wage as it is."
    every = "We correct every manager's beliefs, and let the wage adjust."
    return [
        chart("value", "a firm's value", one, "Gain in the firm's true value, %"),
        chart("welfare", "welfare", every, "Gain in welfare, % of consumption"),
    ]


def aggregates_table(p: ManagersParameters, found: Managers) -> Table:
    market, fixed = found.changes.values()
    stakes: list[Row] = [
        [f"Welfare, if managers own {s:.0%}", "", amount(ours), amount(WELFARE_BY_STAKE[s])]
        for s, ours in found.fixed_wage_welfare_by_stake.items()
    ]
    names = {"productivity": "Output per worker"}
    title = (
        f"Without the bias, the wage {moves(market['wage'])} and output {moves(market['output'])}"
    )
    return Table(
        id="aggregates",
        title=title if mistakes(p) else "With no bias to remove, nothing changes",
        columns=["Change, %", "Market wage", "Fixed wage", "Barrero, fixed wage"],
        compared="Market wage",
        rows=[
            [
                names.get(name, name.capitalize()),
                *(amount(case[name], sign=True) for case in (market, fixed)),
                amount(TABLE_C5[name], sign=True) if name in TABLE_C5 else "",
            ]
            for name in market
        ]
        + stakes,
        caption="At the market wage, firms hire just the hours that households want to work. At a "
        "fixed wage, households must work whatever firms ask.",
        source=f"{SOURCE} C.6 and Table C.5.",
    )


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
    )


def grid_chart(by_grid: Mapping[int, Outcome]) -> Chart:
    nodes, baseline = list(by_grid), TABLE_C3["baseline"]
    published = baseline.value[-1], baseline.welfare[-1]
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
            plotted("Firm value", "good", nodes, value, "dotted line"),
            plotted("Welfare", "bad", nodes, welfare, "dotted line"),
            plotted("Barrero", "data", [usual, usual], published, "dots"),
        ],
    )


def _distance(ours: Mapping[str, float], theirs: tuple[float, ...]) -> float:
    return max(abs(a - b) for a, b in zip(ours.values(), theirs, strict=True))


def robustness_table(found: Mapping[str, Outcome]) -> Table:
    rows: list[Row] = []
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
    gains = ("Value, %", "Barrero", "Gap", "Welfare, %", "Barrero", "Gap")
    return Table(
        id="table-c3",
        title=f"Our gains are within {_CLOSE} points of Barrero's in {close} of his "
        f"{len(TABLE_C3)} cases",
        columns=["Case", "Belief corrected", *gains],
        rows=rows,
        caption=" ".join([f"But for the one that it changes, each case {_AT_DEFAULTS}.", *notes]),
        source=f"{SOURCE}, Table C.3.",
    )


def draw(setup: Setup, found: Managers) -> Blocks:
    p = setup.options(ManagersParameters)
    yield from with_reason(hiring_chart(p, found), idea(p))
    yield from in_halves(*gain_charts(p, found))
    yield LIMITS
    yield from folded(aggregates_table(p, found))
    if usual := found.at_default_parameters:
        yield from folded(tax_table(p, found.welfare_gain_by_taxes, usual["cost_of_income_tax"]))
        cases = folded(robustness_table(usual["robustness"]))
        yield from under_method(grid_chart(usual["grids"]), *cases)
    yield provenance_table(p)


PAGE = Page(
    path="/managers",
    name="Managers' beliefs",
    summary="What does it cost when managers are too sure of their forecasts?",
    experiment=stages,
    draw=draw,
    explains=(caveats.UNVERIFIED,),
)
