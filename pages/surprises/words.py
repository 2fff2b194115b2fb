"""What a surprise is called, and the reason for each of the usual ones."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from components.drawing.changes import SHARES
from components.drawing.claims import Direction
from components.drawing.naming import stance
from components.drawing.wording import listed
from engine.base.settings import Choice
from engine.experiments.study import Setup
from engine.experiments.surprises import TabOptions
from engine.model.changes import read_changes
from engine.model.holders import solution_key
from engine.model.parameters import Parameters

SOURCE = "Solved live. The paper has no such surprises."

MOMENTS = {"calm": "in calm times", "boom": "in a boom", "bust": "in the bust"}


class Usual(NamedTuple):
    """A kind of surprise: what it is called, which way it moves investment, and why."""

    name: str
    moves: Mapping[str, Direction]
    """By moment. It has no usual direction at a moment that is left out."""
    point: str
    reason: str


_FALLS: dict[str, Direction] = dict.fromkeys(MOMENTS, "down")
_RISES: dict[str, Direction] = dict.fromkeys(MOMENTS, "up")

_USUAL = {
    ("r", "up"): Usual(
        "a rise in rates",
        _FALLS,
        "The future counts for less.",
        "Future profits are worth less today, and so is the capital that would earn them.",
    ),
    ("r", "down"): Usual(
        "a cut in rates",
        _RISES,
        "The future counts for more.",
        "Future profits are worth more today, and so is the capital that would earn them.",
    ),
    ("lender_premium", "up"): Usual(
        "a credit crunch",
        _FALLS,
        "Every loan costs more.",
        "Firms would rather use their cash to pay down debt than to invest.",
    ),
    ("eta_d", "up"): Usual(
        "dearer equity",
        _FALLS,
        "Shareholders' money costs more.",
        "A firm that is short of cash invests less or defaults, where it would have raised equity.",
    ),
    ("sigma_z", "up"): Usual(
        "a rise in uncertainty",
        _RISES,
        "Risk adds value here.",
        "Lucky firms hire more, so good luck adds more than bad luck takes, and shareholders can "
        "walk away from the worst. With no fixed cost of investing, nobody waits to see.",
    ),
    ("theta", "down"): Usual(
        "a pause in overreaction",
        {"boom": "down", "bust": "up"},
        "Beliefs come back toward the truth.",
        "That takes away the hope that lifts investment after good news, and the gloom that holds "
        "it down after bad news.",
    ),
    ("leverage_cap", "down"): Usual(
        "a cap on leverage",
        _FALLS,
        "Debt must be paid down.",
        "Firms over the cap need cash for that, and find some of it by investing less.",
    ),
}

_LENDERS_SOBER_UP = (
    "Firms had no hope to lose, but lenders now misjudge the risk of default by less. That changes "
    "what firms can borrow, and so how many of them default later."
)


@dataclass(frozen=True)
class Named:
    """The chosen surprise, in words."""

    name: str
    """A noun phrase, such as "a rise in rates"."""
    change: str
    """A sentence on what changes, and for how long."""
    usual: Usual | None = None
    is_idle: bool = False


def _goes(name: str, before: Parameters, during: Parameters) -> str:
    """As in "“Risk-free rate” goes from 4% to 5%"."""
    setting = before.declared()[name]

    def written(value: Any) -> str:
        if isinstance(setting, Choice):
            return setting.options[value].lower()
        if value is None:
            return "none"
        return f"{100 * value:.3g}%" if name in SHARES else f"{value:.3g}"

    old, new = (written(p.in_force(name)) for p in (before, during))
    return f"“{setting.label}” goes from {old} to {new}"


def named(setup: Setup) -> Named:
    """The words for the surprise that the settings describe."""
    surprise, before = setup.options(TabOptions).surprise, setup.parameters
    during = surprise.during(setup)[0]
    if solution_key(during) == solution_key(before):
        idle = (
            "Either the parameter has that value already, or it belongs to a rule of belief that "
            "nobody follows."
        )
        return Named("this surprise", idle, is_idle=True)
    names = [change.name for change in read_changes(surprise.changes)]
    names = [name for name in names if getattr(during, name) != getattr(before, name)]
    length = "one year" if surprise.years == 1 else f"{surprise.years} years"
    change = f"For {length}, {listed([_goes(name, before, during) for name in names])}."
    new, old = (p.in_force(names[0]) for p in (during, before))
    is_lower = old is None or (new is not None and new < old)  # None is no limit at all
    usual = None if names[1:] else _USUAL.get((names[0], "down" if is_lower else "up"))
    if usual and names == ["theta"] and new:
        usual = usual._replace(name="a fall in overreaction")
    if usual and names == ["theta"] and stance(before, "firms") == "rational":
        usual = usual._replace(moves={}, reason=_LENDERS_SOBER_UP)
    return Named(usual.name if usual else "this surprise", change, usual)
