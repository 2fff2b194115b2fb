"""Numbers in words. Every direction and size in a sentence comes from the result beside it."""

import math
from collections.abc import Sequence
from typing import Literal

from components.drawing.blocks import Amount
from components.drawing.claims import direction
from engine.experiments.study import Setup
from engine.model.holders import Held, held, rules_held
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS, Parameters
from engine.model.rules import RULE_LABELS, RULES

UNBIASED, _MIXED = "No overreaction", "Mixed beliefs"
_BELIEF_LABELS = RULE_LABELS | {"diagnostic": "Overreaction"}
CURRENT_LABELS = (UNBIASED, _MIXED, *_BELIEF_LABELS.values())

_LOGS_ARE_PERCENTS = 50


def number(
    value: float | None, digits: int = 2, unit: str = "", *, sign: bool = False, exact: bool = False
) -> str:
    """With `digits` decimals; but unless `exact`, none beyond the third significant figure."""
    if value is None or not math.isfinite(value):
        return "undefined"
    if abs(value) >= 0.1 and not exact:
        digits = max(0, min(digits, 2 - math.floor(math.log10(abs(value)))))
    rounded = round(round(value, digits + 9), digits) + 0.0  # noise must not break a tie like 1.05
    form = f"{'+' if sign and rounded else ''}{'.1e' if abs(value) >= 1e7 else f',.{digits}f'}"
    return format(rounded, form).replace("-", "−") + unit


def signed(value: float | None, digits: int = 2, unit: str = "") -> str:
    return number(value, digits, unit, sign=True)


def amount(
    value: float | None, digits: int = 2, *, sign: bool = False, exact: bool = False
) -> Amount:
    return Amount(value=value, text=number(value, digits, sign=sign, exact=exact))


def fall_of(size: float, digits: int = 1) -> str:
    """The size of a fall in percent. One of 100% or more says what it is a share of."""
    written = number(size, digits, "%")
    return f"{written} of its usual level" if round(size) >= 100 else written


def moves(change: float, digits: int = 1, unit: str = "%") -> str:
    """A predicate: "rises 1.2%", "falls 0.4%" or "barely moves"."""
    if not math.isfinite(change):
        return "has no defined change"
    if not round(change, digits):
        return "barely moves"
    if round(change) <= -100 and unit == "%":
        return f"falls by {fall_of(-change, digits)}"
    return f"{'rises' if change > 0 else 'falls'} {number(abs(change), digits, unit)}"


def grows(change: float) -> str:
    """`moves`, for 100 times a change in a logarithm. A large one is far from a percentage."""
    return moves(change, 1, "%" if abs(change) < _LOGS_ARE_PERCENTS else " log points")


def listed(words: Sequence[str]) -> str:
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def current_label(setup: Setup) -> str:
    return label_of(setup.parameters)


def label_of(p: Parameters) -> str:
    labels = [_BELIEF_LABELS[rule] for rule in rules_held(p)] or [UNBIASED]
    return _MIXED if labels[1:] else labels[0]


def rational_label(setup: Setup) -> str:
    return "Rational beliefs" if setup.shared.benchmark == "same" else "Rational, re-estimated"


def spread_label(setup: Setup) -> str:
    return f"{setup.shared.spread.capitalize()} spread"


def solved_live(reference: str) -> str:
    """The source line of an exhibit that follows `reference` in the paper."""
    return f"Solved live. After Bordalo et al. {reference}."


def who_believes(p: Parameters) -> list[str]:
    """A sentence for each side, or for each belief where a side's two differ."""
    sentences = []
    for side, beliefs in (("Firms", FIRM_BELIEFS), ("Lenders", LENDER_BELIEFS)):
        macro, micro = (belief_in_words(held(p, belief)) for belief in beliefs)
        split = f"{macro} about macro productivity, and {micro} about a firm's own"
        sentences.append(f"{side} are {macro if macro == micro else split}.")
    return sentences


def belief_in_words(belief: Held) -> str:
    label = RULE_LABELS[belief.rule].lower()
    strength = Parameters.declared()[RULES[belief.rule].strength].label.lower()
    return f"{label} ({strength} {number(belief.strength)})" if belief.strength else label


Stance = Literal["rational", "overreact", "other"]


def size(value: float, unit: str = "") -> str:
    """Two significant digits, since spreads and returns can be very small."""
    digits = 1 - math.floor(math.log10(abs(value))) if value and math.isfinite(value) else 0
    return number(value, min(max(digits, 0), 4), unit)


def beside(gap: float, unit: str, base: str, tolerance: float = 5e-4) -> str:
    """A predicate: "0.37 points above its average", where `base` is "its average"."""
    return {
        "up": f"{size(gap, unit)} above {base}",
        "down": f"{size(-gap, unit)} below {base}",
        "same": f"at {base}",
        "undefined": "undefined",
    }[direction(gap, tolerance)]


def in_the_benchmark(setup: Setup) -> str:
    same = setup.shared.benchmark == "same"
    return "under rational beliefs" if same else "in the re-estimated rational economy"


def opening(words: str) -> str:
    """`words`, fit to start a sentence."""
    return words[:1].upper() + words[1:]


def stance(p: Parameters, beliefs: Sequence[str]) -> Stance:
    """Whether these beliefs are all rational, all overreact, or are anything else."""
    rules = {held(p, belief).rule for belief in beliefs}
    return (
        "rational" if rules == {"rational"} else "overreact" if rules == {"diagnostic"} else "other"
    )


def spread_meaning(setup: Setup) -> str:
    debt = "debt that firms already owe" if setup.shared.spread == "rollover" else "new debt"
    return f"the extra interest that lenders ask on {debt}"
