"""Rules of belief side by side."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import cast

import numpy as np

from components.charts.nonlinearity import Curve, curves_chart, plain_title
from components.drawing.blocks import Amount, Block, Button, Buttons, Chart, Prose, Series, Table
from components.drawing.theme import STYLES, Role
from components.drawing.wording import amount, number, who_believes
from engine.experiments.rivals import YARDSTICKS, Rival
from engine.model.holders import IdleStrength, strengths_in_use
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS, RULE_SETTINGS, Parameters
from engine.model.rules import RULE_LABELS

Rivals = Mapping[str, Rival]

_FACTS = {  # each column's heading, and its digits
    "forecast_errors": ("Slope of errors", 2),
    "bond_returns": ("Slope of returns", 4),
    "fragility": ("Extra fall after a boom", 1),
    "crisis": ("Share of 2008-09", 0),
}
_SOURCE = "Solved live. The paper itself solves diagnostic and rational beliefs only."


def facts_table(rivals: Rivals, spread: str) -> Table:
    """Sizes, with no score: one fact has no data, and no rival's strength is estimated."""

    def cell(value: float, fact: str) -> Amount:
        return Amount(value=value, text=number(value, _FACTS[fact][1], "%" * (fact == "crisis")))

    rises = {one.label: one.facts["crisis"] for n, one in rivals.items() if n in RULE_LABELS}
    first, second = sorted(rises, key=lambda label: -np.nan_to_num(rises[label]))[:2]
    diagnostic = rivals["diagnostic"].facts["bond_returns"] / YARDSTICKS["bond_returns"]
    data = ["no data" if fact == "fragility" else cell(YARDSTICKS[fact], fact) for fact in _FACTS]
    return Table(
        id="facts",
        title=f"{first} beliefs give {number(rises[first], 0, '%')} of the 2008-09 rise in "
        f"spreads, and the runner-up, {second.lower()}, {number(rises[second], 0, '%')}",
        columns=["Belief", *(heading for heading, _ in _FACTS.values())],
        rows=[
            *([one.label, *(cell(one.facts[f], f) for f in _FACTS)] for one in rivals.values()),
            ["US data", *data],
        ],
        caption="This is no fair contest: only θ is estimated, and each rival is tried at the one "
        "strength that the panel sets."
        + f" For bond returns, the diagnostic slope is {number(diagnostic, 0)} times the data's."
        * (diagnostic >= 2),
        source=f"{_SOURCE} {spread}.",
    )


YARDSTICK_NOTE = Prose(
    id="yardsticks",
    title="What each fact asks",
    paragraphs=[
        "Forecast errors: firms that invest more go on to earn less than they forecast. The number "
        f"is the slope on the investment rate; the data give "
        f"{number(YARDSTICKS['forecast_errors'])} (Table 1).",
        "Bond returns: their bonds then earn less. The data's slope is "
        f"{number(YARDSTICKS['bond_returns'], 4)}, the product of Table 2's two stages. Ours are "
        "exact, with no controls.",
        "Fragile booms: the points by which the gap between slump and boom exceeds the rational "
        "economy's. The data have no such number.",
        "2007-09: the share of the rise in spreads that the likeliest path of TFP explains, given "
        "the noise s. Under 100%, the target is missed.",
        "The presets were estimated for diagnostic or rational beliefs, and are not estimated "
        "again here, so a rival might do better at other parameters.",
    ],
)


def _role(name: str) -> Role:
    if name == "diagnostic":
        return "current"
    return cast(Role, name) if name in STYLES and name != "current" else "data"


def fragility_chart(rivals: Rivals, reading: str) -> Chart:
    curves = [Curve(rival.label, _role(name), rival.curve) for name, rival in rivals.items()]
    title, caption = plain_title(reading), "The largest shocks leave the grid."
    if defined := [curve for curve in curves if math.isfinite(curve.fragility)]:
        steepest = max(defined, key=lambda curve: curve.fragility)
        gap = number(steepest.fragility, 1, " points")
        title = (
            f"The gap between slump and boom is widest in the {steepest.name.lower()} case: {gap}"
        )
        rational = rivals["rational"].curve
        caption = f"Under rational beliefs it is {number(rational[0] - rational[-1], 1)}."
    chart = curves_chart("rival-curves", curves, reading, title, caption, "", "half")
    return chart.model_copy(update={"source": _SOURCE})


FACTS_TO_COME = Prose(
    id="facts", paragraphs=["A table will compare the rules of belief, once each has been solved."]
)


def first_curve(label: str, points: Sequence[float], reading: str) -> Chart:
    """It stands in for `fragility_chart` while only the current economy is solved."""
    current = Curve(label, "current", points)
    title, caption = plain_title(reading), "The other rules of belief are being solved."
    chart = curves_chart("rival-curves", [current], reading, title, caption, "", "half")
    return chart.model_copy(update={"source": _SOURCE})


def cost_chart(rivals: Rivals) -> Chart:
    biased = [rival for name, rival in rivals.items() if name != "rational"]
    title = "A new firm is worth nothing, so no bias has a percentage cost"
    if defined := [rival for rival in biased if math.isfinite(rival.cost)]:
        worst = max(defined, key=lambda rival: rival.cost)
        title = f"The costliest case, {worst.label.lower()}, loses {number(worst.cost, 1, '%')}"
    return Chart(
        id="cost",
        title=title,
        caption="That is of a new firm's true value to shareholders and lenders together, against "
        "the rational economy's.",
        source=_SOURCE,
        x_label="Belief",
        y_label="Cost of the bias, % of value",
        series=[
            Series(name=one.label, role=_role(name), x=[one.label], y=[one.cost], form="bars")
            for name, one in rivals.items()
            if name != "rational"
        ],
        width="half",
    )


def worth_table(rivals: Rivals) -> Table:
    return Table(
        id="worth",
        title="What a new firm is worth, in its own eyes and in truth",
        columns=["Belief", "Perceived", "To owners", "To lenders", "Total", "Cost, %"],
        rows=[
            [one.label, *map(amount, (*vars(one.worth).values(), one.worth.total, one.cost))]
            for one in rivals.values()
        ],
        caption="It starts with no capital or debt. True values follow its actual choices, at "
        "lenders' actual prices, under the true probabilities. Rational lenders break even.",
        source=_SOURCE,
    )


def other_strengths(
    idle: IdleStrength, p: Parameters, changes: Callable[[str], dict[str, str | float | None]]
) -> list[Block]:
    """In place of a map or an estimate that would vary nothing: the strengths that do matter."""
    labels = {name: Parameters.declared()[name].label.lower() for name in strengths_in_use(p)}
    buttons = [Button(label=f"Vary {text}", changes=changes(name)) for name, text in labels.items()]
    return [
        Prose(id="idle", paragraphs=[" ".join([*who_believes(p), str(idle)])]),
        Buttons(id="instead", buttons=buttons),
    ]


def load_buttons(holders: Sequence[str]) -> Buttons:
    """Each makes one rule the current economy's, and goes to the front page."""

    def changes(rule: str) -> dict[str, str | float | None]:
        sides = {"firm_belief": FIRM_BELIEFS, "lender_belief": LENDER_BELIEFS}
        chosen = {name: rule if own[0] in holders else "rational" for name, own in sides.items()}
        return {**dict.fromkeys(RULE_SETTINGS), **chosen}

    return Buttons(
        id="use",
        buttons=[
            Button(label=f"Explore: {label.lower()}", changes=changes(rule), path="/")
            for rule, label in RULE_LABELS.items()
        ],
    )
