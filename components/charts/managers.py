"""Barrero's managers: what they believe, how they hire, and what their biases cost."""

from components.charts.companions import explainer
from components.charts.evidence import size
from components.drawing.blocks import Amount, Button, Chart, Prose, Series, Table
from components.drawing.claims import against, direction
from components.drawing.wording import amount, listed, moves, number
from engine.companions.managers.gains import REMOVED
from engine.companions.managers.parameters import ManagersParameters
from engine.companions.managers.published import TABLE_C3, TABLE_C5, WELFARE_BY_STAKE
from engine.experiments.managers import Managers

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

LIMITS = Prose(
    id="limits",
    title="These are not Barrero's own results",
    paragraphs=[
        "This is a quarterly economy of its own, which ignores the settings of the credit model. "
        "We built it from the online appendix to Barrero (2022), which leaves some parameters out. "
        "We recalled those from the article and could not check them, so their sliders are marked "
        "as unverified."
    ],
)


def _truth(p: ManagersParameters) -> dict[str, float]:
    return {"sigma_belief": p.sigma, "rho_belief": p.rho, "mu_belief": 0.0}


def mistakes(p: ManagersParameters) -> list[str]:
    """A predicate for each way in which managers are wrong."""
    found = {name: against(getattr(p, name), true, 1e-9) for name, true in _truth(p).items()}
    return [_MISTAKES[name][side == "down"] for name, side in found.items() if side != "same"]


def idea(p: ManagersParameters) -> Prose:
    wrong = mistakes(p)
    truth: dict[str, str | float | None] = {p.PREFIX + n: x for n, x in _truth(p).items()}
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
        more={"ε": "A standard normal shock."},
        button=Button(label="Remove the bias", changes=truth)
        if wrong
        else Button(label="Restore Barrero's beliefs", changes=dict.fromkeys(truth)),
    )


def hiring_chart(p: ManagersParameters, found: Managers) -> Chart:
    x, ours, unbiased = (
        100 * found.hiring["log_z"],
        found.hiring["biased"],
        found.hiring["unbiased"],
    )
    swing, due = ours[-1] - ours[0], unbiased[-1] - unbiased[0]
    caption = f"From the worst times to the best, net hiring changes by {number(swing, 1)} points."
    title = "With no bias, managers hire and fire just as much as they should"
    series = [Series(name="No bias", role="current", x=x, y=ours)]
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
        series = [
            Series(name="Biased", role="current", x=x, y=ours),
            Series(name="No bias", role="rational", x=x, y=unbiased),
        ]
    return Chart(
        id="hiring",
        title=title,
        caption=caption,
        source=f"{SOURCE} C.1.",
        x_label="Profitability, log points from its average",
        y_label="Net hiring, % of the workforce a quarter",
        series=series,
        width="two-thirds",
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
                Series(name="This economy", role="current", x=_LABELS, y=ours, form="dots"),
                Series(name="Barrero", role="data", x=_LABELS, y=theirs, form="dots"),
            ],
            width="half",
        )

    one = "We correct one manager's beliefs, and leave the wage as it is."
    every = "We correct every manager's beliefs, and let the wage adjust."
    return [
        chart("value", "a firm's value", one, "Gain in the firm's true value, %"),
        chart("welfare", "welfare", every, "Gain in welfare, % of consumption"),
    ]


def aggregates_table(p: ManagersParameters, found: Managers) -> Table:
    market, fixed = found.changes.values()
    stakes: list[list[Amount | str]] = [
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
        folded=True,
    )
