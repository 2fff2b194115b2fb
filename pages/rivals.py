"""Rival rules of belief in the credit model."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import cast

from components.charts import fragility
from components.charts.fragility import Curve
from components.charts.shapes import aside, method, note, plotted
from components.drawing.blocks import Amount, Button, Buttons, Changes, Chart, Prose, Table
from components.drawing.claims import direction, leaders
from components.drawing.layout import folded, with_reason
from components.drawing.naming import current_label, spread_label
from components.drawing.reasons import Premise, because
from components.drawing.theme import STYLES, Role
from components.drawing.wording import amount, listed, number, opening
from components.page import Blocks, Page, provisional
from engine.base import caveats
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.rivals import HOLDERS, YARDSTICKS, Contest, Rival, RivalOptions, stages
from engine.experiments.study import Setup
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS, RULE_SETTINGS
from engine.model.rules import RULE_LABELS, RULES

Rivals = Mapping[str, Rival]

SOURCE = "Solved live, at illustrative strengths. The paper has only overreaction and rationality."

_FACTS = {  # each column's heading, and its digits
    "crisis": ("Share of the jump", 0),
    "fragility": ("Extra fall after a boom, points", 1),
    "forecast_errors": ("Slope of forecast errors", 2),
    "bond_returns": ("Slope of bond returns", 4),
}
_NAMES = {
    "current": "the current beliefs",
    "diagnostic": "overreaction",
    "extrapolative": "extrapolation",
    "overprecise": "overprecision",
    "optimistic": "optimism",
    "pessimistic": "pessimism",
    "ambiguity_averse": "ambiguity aversion",
}
_SAME_SHARE = 1.0  # points of the share of the jump that is explained


def in_a_sentence(name: str) -> str:
    """A rule of belief as it is named within a sentence, such as "ambiguity aversion"."""
    return _NAMES.get(name) or f"{RULE_LABELS[name].lower()} beliefs"


def name_of(name: str) -> str:
    """A rule of belief as it is named on a line or a row."""
    return opening(in_a_sentence(name).removeprefix("the "))


def role_of(name: str) -> Role:
    """The colour and style of a rule of belief."""
    if name == "diagnostic":
        return "current"
    return cast(Role, name) if name in STYLES and name != "current" else "data"


def _best_for_the_crisis(shares: dict[str, float]) -> str:
    first, jump = leaders(shares, _SAME_SHARE), "the jump in spreads of 2008-09"
    most = max((shares[name] for name in first), default=math.nan)
    if direction(most, _SAME_SHARE) != "up":
        return f"None of these beliefs explains {jump}"
    names, share = listed([*map(in_a_sentence, first)]), number(most, 0, "%")
    if first[1:]:
        return f"The model explains about {share} of {jump} under {names} alike"
    return f"The model comes closest to {jump} under {names}, with {share} of it"


def facts_table(rivals: Rivals, spread: str) -> Table:
    """Sizes, with no score: one fact has no data, and no rival's strength is estimated."""

    def cell(value: float, fact: str) -> Amount:
        return Amount(value=value, text=number(value, _FACTS[fact][1], "%" * (fact == "crisis")))

    times = rivals["diagnostic"].facts["bond_returns"] / YARDSTICKS["bond_returns"]
    data = ["no data" if fact == "fragility" else cell(YARDSTICKS[fact], fact) for fact in _FACTS]
    caption = (
        "Each row solves the economy under another belief. The two slopes say how much firms' "
        "forecast errors and bond returns change with last year's investment. The contest is not "
        "a fair one, because the paper estimates only overreaction. We try each rival at the one "
        "strength that its slider sets."
    )
    if direction(times - 1, 1) == "up":
        caption += f" Overreaction gives bond returns {number(times, 0)} times the data's slope."
    return Table(
        id="facts",
        title=_best_for_the_crisis({name: one.facts["crisis"] for name, one in rivals.items()}),
        columns=["Belief", *(heading for heading, _ in _FACTS.values())],
        rows=[
            *([name_of(n), *(cell(one.facts[f], f) for f in _FACTS)] for n, one in rivals.items()),
            ["US data", *data],
        ],
        caption=caption,
        source=f"{SOURCE} {spread}.",
    )


FACTS_TO_COME = Prose(
    id="facts",
    paragraphs=["A table will compare the beliefs here, once the economy is solved under each."],
    width="two-thirds",
)


def why(rivals: Rivals) -> Prose:
    """The note beside the table, on how the rules of belief differ.

    `rivals` is empty until they are solved, and nothing is claimed of the crisis before then.
    """
    overreaction = (
        "People who overreact give too much weight to the latest news. Their mood therefore turns "
        "as soon as good news stops."
    )
    if rivals:
        paper = rivals["diagnostic"]
        share, verdict = paper.facts["crisis"], paper.delivers["crisis"]
        overreaction += " " + because(
            "That suits a sudden crisis.",
            Premise(verdict == "yes", f"Overreaction gives {number(share, 0, '%')} of the jump."),
        )
    return aside(
        "Why the beliefs differ",
        overreaction,
        "People who extrapolate expect shocks to last too long, so their mood fades only as "
        "slowly as productivity does. The overprecise see too little risk, so a large shock "
        "finds them unprepared.",
        "Optimists, pessimists and the ambiguity-averse, who plan for the worst case, are "
        "wrong by the same amount in good years and bad.",
    )


def limits_note(names: Sequence[str]) -> Prose:
    """What the rules say of themselves. Elsewhere these are warnings."""
    own = [RULES[name].caveat for name in names if name in RULES and RULES[name].caveat]
    return note(
        "limits",
        "How far to trust the rivals",
        "The rival beliefs are ours, and their strengths are illustrations. We do not estimate "
        "the other parameters again for them, so a rival might do better at other values.",
        " ".join(own),
    )


YARDSTICK_NOTE = method(
    "What each column measures",
    "For 2008-09, we look for the path of productivity that best fits the spreads of those "
    "years, and report how much of their rise it gives. Above zero, the noise lets that path "
    "leave part of the rise unexplained.",
    "The extra fall after a boom is the gap between slump and boom, less the same gap under "
    "rational beliefs. The data have no such number.",
    "In US data, firms that invest more go on to earn less than they forecast. The slope of "
    f"that error on investment is {number(YARDSTICKS['forecast_errors'])}, in the paper's "
    "Table 1.",
    "Their bonds then earn less too. The data's slope of "
    f"{number(YARDSTICKS['bond_returns'], 4)} is the product of the two stages in the paper's "
    "Table 2. Our own slopes are exact averages over all firms, with no controls.",
    id="yardsticks",
)


def _widest(gaps: dict[str, float], reading: str) -> tuple[str, str]:
    """A title and a caption. A gap is wide if it is far from zero, on either side."""
    if not (first := leaders({name: abs(gap) for name, gap in gaps.items()}, fragility.SAME_GAP)):
        return fragility.plain_title(reading), fragility.OFF_THE_GRID
    caption = (
        f"In each economy, {fragility.SHOCKS[reading].event}. {fragility.GAP} Under rational "
        f"beliefs it is {number(gaps['rational'], 1)}."
    )
    widest = max((gaps[name] for name in first), key=abs)
    if direction(widest, fragility.SAME_GAP) == "same":
        return "None of these beliefs opens a gap between slump and boom", caption
    if reverse := [
        name for name, gap in gaps.items() if direction(gap, fragility.SAME_GAP) == "down"
    ]:
        caption += (
            f" It is negative under {listed([*map(in_a_sentence, reverse)])}, so investment does "
            "worse there after the slump."
        )
    if len(first) == len(gaps):
        return "The gap between slump and boom is about as wide under every belief", caption
    names = listed([f"{in_a_sentence(name)} ({number(gaps[name], 1)} points)" for name in first])
    return f"The gap between slump and boom is widest under {names}", caption


_curves_chart = partial(fragility.curves_chart, id="rival-curves", source=SOURCE)


def fragility_chart(rivals: Rivals, reading: str) -> Chart:
    curves = {name: Curve(name_of(name), role_of(name), one.curve) for name, one in rivals.items()}
    title, caption = _widest({name: curve.fragility for name, curve in curves.items()}, reading)
    return _curves_chart([*curves.values()], reading, title=title, caption=caption)


def first_curve(label: str, points: Sequence[float], reading: str) -> Chart:
    """It stands in for `fragility_chart` while only the current economy is solved."""
    current = Curve(label, "current", points)
    caption = "The economy is being solved under the other beliefs."
    return _curves_chart([current], reading, title=fragility.plain_title(reading), caption=caption)


def load_buttons(holders: Sequence[str]) -> Buttons:
    """Each makes one rule the current economy's, and goes to the front page."""

    def changes(rule: str) -> Changes:
        sides = {"firm_belief": FIRM_BELIEFS, "lender_belief": LENDER_BELIEFS}
        chosen = {name: rule if own[0] in holders else "rational" for name, own in sides.items()}
        return {**dict.fromkeys(RULE_SETTINGS), **chosen}

    buttons = [
        Button(label=f"Explore {in_a_sentence(rule)}", changes=changes(rule), path="/")
        for rule in RULE_LABELS
    ]
    return Buttons(id="use", joins="limits", buttons=buttons)


_NO_COST = 0.05  # percent of value


def _costliest(costs: dict[str, float]) -> str:
    if not (first := leaders(costs, _NO_COST)):
        return "A new firm is worth nothing, so no bias has a cost in percent"
    most = max(costs[name] for name in first)
    if direction(most, _NO_COST) != "up":
        return "None of these biases makes a new firm worth less"
    return (
        f"A new firm loses most under {listed([*map(in_a_sentence, first)])}: "
        f"{number(most, 0 if most >= 10 else 1, '%')} of its value"
    )


def cost_chart(rivals: Rivals) -> Chart:
    costs = {name: rival.cost for name, rival in rivals.items() if name != "rational"}
    return Chart(
        id="cost",
        title=_costliest(costs),
        caption="A firm with mistaken beliefs makes the wrong choices. We add up what it will "
        "truly pay to its owners and its lenders, and compare that with a rational economy.",
        source=SOURCE,
        x_label="Belief",
        y_label="Loss from the bias, % of a new firm's value",
        series=[
            plotted(name_of(name), role_of(name), [name_of(name)], [cost], "bars")
            for name, cost in costs.items()
        ],
    )


def worth_table(rivals: Rivals) -> Table:
    return Table(
        id="worth",
        title="What a new firm is worth, in its own eyes and in truth",
        columns=[
            "Belief",
            "As the firm sees it",
            "Truly, to owners",
            "Truly, to lenders",
            "Truly, in all",
            "Loss, %",
        ],
        rows=[
            [name_of(name), *map(amount, (*vars(one.worth).values(), one.worth.total, one.cost))]
            for name, one in rivals.items()
        ],
        caption="The firm starts with no capital and no debt. Its true value follows the choices "
        "that it makes and the prices that lenders charge, but uses the true probabilities. "
        "Rational lenders break even, so a firm is worth nothing to them.",
        source=SOURCE,
    )


def draw(setup: Setup, found: Contest) -> Blocks:
    reading, rivals = setup.options(NonlinearityOptions).reading, found.rivals
    if not rivals:
        first = first_curve(current_label(setup), found.curve, reading)
        return [FACTS_TO_COME, why(rivals), *provisional(fragility.with_origin(setup, first))]
    return [
        *with_reason(facts_table(rivals, spread_label(setup)), why(rivals)),
        fragility.with_origin(setup, fragility_chart(rivals, reading)),
        cost_chart(rivals),
        limits_note([*rivals]),
        load_buttons(HOLDERS[setup.options(RivalOptions).holders]),
        *folded(worth_table(rivals)),
        YARDSTICK_NOTE,
    ]


PAGE = Page(
    path="/rivals",
    name="Rival beliefs",
    summary="Would another bias explain the same facts as overreaction?",
    experiment=stages,
    draw=draw,
    explains=(caveats.RIVAL_BELIEFS, caveats.IN_WORDS),
    options=(RivalOptions, NonlinearityOptions),
    slow=True,
    compares="",
    levers="beliefs",
)
