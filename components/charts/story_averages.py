"""The long-run averages at the foot of the story, and why they are not what one might guess."""

import math
from collections.abc import Mapping

from components.charts.mechanism import biased_sides
from components.drawing.blocks import KeyNumber, KeyNumbers, Prose
from components.drawing.claims import against
from components.drawing.reasons import Premise, because
from components.drawing.wording import moves, number, rational_label
from engine.analysis.firms.published import targets_2026
from engine.experiments.girf import percent_gap
from engine.experiments.study import Setup

Means = Mapping[str, float]

_FAR = 1 / 3  # the share of the larger by which two rates must differ to need a word
_SAME_RATE = 2e-4
_SAME_LEVERAGE = 0.5  # points


def _percent(means: Means, name: str, per: str = "") -> float:
    base = means[per] if per else 1
    return 100 * means[name] / base if base else math.nan


def key_numbers(setup: Setup, current: Means, rational: Means) -> KeyNumbers:
    def tile(label: str, name: str, per: str = "", digits: int = 2) -> KeyNumber:
        note = f"{rational_label(setup)}: {number(_percent(rational, name, per), digits, '%')}"
        value = _percent(current, name, per)
        return KeyNumber(label=label, value=value, digits=digits, unit="%", note=note)

    debt = "debt already owed" if setup.shared.spread == "rollover" else "new debt"
    return KeyNumbers(
        id="averages",
        numbers=[
            tile("Firms that default in a year", "default"),
            tile(f"Mean spread on {debt}", setup.shared.spread_name),
            tile("Debt over capital", "debt", "capital", 1),
            tile("Profit over capital", "profit", "capital", 1),
        ],
    )


def _defaults(setup: Setup, ours: Means) -> str:
    data, p = targets_2026().data["mean_default"], setup.parameters
    way = against(ours["default"], data, 0, _FAR)
    verdict = {"up": "has too many", "down": "has too few"}.get(way, "is close to that")
    said = (
        f"In US data, {number(100 * data, 1, '%')} of firms default in a year. With "
        f"{number(_percent(ours, 'default'), 2, '%')}, this economy {verdict}."
    )
    if way == "down" and setup.shared.preset == "aer2026" and p.largest_start is None:
        said += (
            " The 2026 estimates were fitted on the authors' program, where a firm can also "
            "default in order to restart larger. Without such defaults they fit this fact less "
            "well."
        ) * (p.grid != "paper")
    return said


def _spread(setup: Setup, ours: Means) -> str:
    """Why the chosen spread is not simply the default rate, if it is far from it."""
    name, new = setup.shared.spread_name, number(_percent(ours, "issue_spread"), 3, "%")
    way = against(ours[name], ours["default"], _SAME_RATE, _FAR)
    if way == "down":
        return (
            "The mean spread is well below the default rate. Lenders recover part of a debt, and "
            "they charge only for the defaults that they foresee."
        )
    if way != "up":
        return ""
    if name == "issue_spread":
        return (
            "The mean spread is well above the default rate. A spread has no upper limit, so a "
            "few loans that lenders think almost worthless can make much of its mean."
        )
    return "The mean spread is well above the default rate. " + because(
        "It is what lenders would charge if each firm kept the debt that it has for another year. "
        "A firm in trouble usually cuts its debt instead, so the loans that are really made carry "
        f"a mean spread of only {new}.",
        Premise(
            against(ours["issue_spread"], ours[name], 0, _FAR) == "down",
            f"The loans that are really made are dear too, with a mean spread of {new}.",
        ),
    )


def _leverage(setup: Setup, ours: Means, rational: Means, sides: Mapping[str, Means]) -> str:
    """Why leverage differs from the benchmark's, if it does."""
    now, then = (_percent(means, "debt", "capital") for means in (ours, rational))
    if not (word := {"down": "less", "up": "more"}.get(against(now, then, _SAME_LEVERAGE))):
        return ""
    said = f"These firms owe {word} than rational ones for each unit of capital."
    if setup.shared.benchmark != "same":
        return f"{said} The rational economy is estimated anew, so its costs and risks differ too."
    if not sides:
        return said
    firms, lenders, neither = (
        _percent(sides[side], "debt", "capital") for side in ("firms", "lenders", "neither")
    )
    capital, debt = (
        percent_gap(sides["firms"][name], sides["neither"][name]) for name in ("capital", "debt")
    )
    alone = (
        f"Firms' beliefs alone would take the ratio from {number(neither, 1, '%')} to "
        f"{number(firms, 1, '%')}, and lenders' alone to {number(lenders, 1, '%')}."
    )
    if word == "more":
        return f"{said} {alone}"
    return f"{said} " + because(
        "Their own beliefs make them want more capital, but lenders do not "
        f"lend more in step: with those beliefs alone, capital {moves(capital)} and debt "
        f"{moves(debt)}.",
        Premise("firms" in biased_sides(setup) and firms < min(neither, lenders), alone),
        Premise(capital > max(debt, 0), alone),
    )


def about_the_averages(
    setup: Setup, averages: Mapping[str, Means], sides: Mapping[str, Means]
) -> Prose:
    """`sides` is empty until the other economies are solved."""
    ours, rational = averages["current"], averages["rational"]
    said = _defaults(setup, ours), _spread(setup, ours), _leverage(setup, ours, rational, sides)
    return Prose(id="averages-why", title="About these averages", paragraphs=[*filter(None, said)])
