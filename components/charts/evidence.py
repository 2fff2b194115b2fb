"""Words that the pages of evidence share: sizes, the benchmark, and what each side believes."""

import math
from collections.abc import Sequence
from typing import Literal

from components.drawing.claims import direction
from components.drawing.wording import number
from engine.experiments.study import Setup
from engine.model.holders import held
from engine.model.parameters import Parameters

Stance = Literal["rational", "overreact", "other"]

GAP = (
    "The gap is how many percentage points worse investment does when the shock follows a boom "
    "than when it follows a slump."
)
OFF_THE_GRID = "The largest shocks take productivity beyond the range that the model covers."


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
