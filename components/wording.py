"""Numbers in words. Every direction and size in a sentence comes from the result beside it."""

import math

from components.blocks import Amount
from engine.parameters import is_rational
from engine.study import Study

CURRENT_LABELS = ("Diagnostic", "Current (rational)")


def number(value: float | None, digits: int = 2, unit: str = "", *, sign: bool = False) -> str:
    if value is None or not math.isfinite(value):
        return "undefined"
    rounded = round(value, digits) + 0.0
    form = f"{'+' if sign and rounded else ''}{'.1e' if abs(value) >= 1e7 else f',.{digits}f'}"
    return format(rounded, form).replace("-", "−") + unit


def signed(value: float | None, digits: int = 2, unit: str = "") -> str:
    return number(value, digits, unit, sign=True)


def amount(value: float | None, digits: int = 2, *, sign: bool = False) -> Amount:
    return Amount(value=value, text=number(value, digits, sign=sign))


def moves(change: float, digits: int = 1, unit: str = "%") -> str:
    """A predicate: "rises 1.2%", "falls 0.4%" or "barely moves"."""
    if not math.isfinite(change):
        return "has no defined change"
    if not round(change, digits):
        return "barely moves"
    return f"{'rises' if change > 0 else 'falls'} {number(abs(change), digits, unit)}"


def current_label(study: Study) -> str:
    return CURRENT_LABELS[is_rational(study.parameters)]


def spread_label(study: Study) -> str:
    return f"{study.frame.spread.capitalize()} spread"


def solved_live(reference: str) -> str:
    """The source line of an exhibit that follows `reference` in the paper."""
    return f"Solved live. After Bordalo et al. {reference}."
