"""What a sentence may claim about numbers.

A direction, a ranking or a gap is put into words only through these functions. Each takes a
tolerance, inside which things count as the same, and has a case for a number that is undefined.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, TypeVar

Direction = Literal["up", "down", "same", "undefined"]
Name = TypeVar("Name")


def direction(change: float, tolerance: float) -> Direction:
    """Which way `change` goes. Within `tolerance` of zero it is the same."""
    if not math.isfinite(change):
        return "undefined"
    return "same" if abs(change) <= tolerance else "up" if change > 0 else "down"


def against(value: float, other: float, tolerance: float, share: float = 0) -> Direction:
    """Where `value` lies from `other`. Within `share` of the larger, they are the same too."""
    return direction(value - other, max(tolerance, share * max(abs(value), abs(other))))


def leaders(values: Mapping[Name, float], tolerance: float) -> list[Name]:
    """The names with the largest value, ties included. Undefined values are passed over."""
    known = {name: value for name, value in values.items() if math.isfinite(value)}
    return [name for name, value in known.items() if value >= max(known.values()) - tolerance]


def adding_up(parts: Sequence[float], digits: int) -> list[float]:
    """`parts`, rounded so that they add up to their rounded sum. None moves by a whole digit."""
    if not all(map(math.isfinite, parts)):
        return list(parts)
    scale = 10**digits
    units = [math.floor(part * scale) for part in parts]
    by_remainder = sorted(range(len(parts)), key=lambda at: units[at] - parts[at] * scale)
    for at in by_remainder[: round(round(sum(parts), digits) * scale) - sum(units)]:
        units[at] += 1
    return [unit / scale for unit in units]
