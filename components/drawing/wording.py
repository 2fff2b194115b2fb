"""Numbers in words. Every direction and size in a sentence comes from the result beside it."""

import math
from collections.abc import Sequence

from components.drawing.blocks import Amount
from components.drawing.claims import direction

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
    """`number`, with a plus sign if it is positive."""
    return number(value, digits, unit, sign=True)


def amount(
    value: float | None, digits: int = 2, *, sign: bool = False, exact: bool = False
) -> Amount:
    """A table's cell, which shows `number` and downloads as the value itself."""
    return Amount(value=value, text=number(value, digits, sign=sign, exact=exact))


def fall_of(size: float, digits: int = 1) -> str:
    """The size of a fall in percent. One of 100% or more says what it is a share of."""
    written = number(size, digits, "%")
    return f"{written} of its usual level" if size >= 99.5 else written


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
    """The words joined as in "a, b and c"."""
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def solved_live(reference: str) -> str:
    """The source line of an exhibit that follows `reference` in the paper."""
    return f"Solved live. After Bordalo et al. {reference}."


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


def opening(words: str) -> str:
    """`words`, fit to start a sentence."""
    return words[:1].upper() + words[1:]
