"""One published number, and ours."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from engine.experiments.study import Study

Studies = Callable[..., Study]
"""`studies(preset="aer2026", n_k=60)` is a `Study` with those settings."""

CLOSE = 0.15
"""Ours is close within this share of the published number, or within the rounding of it."""


@dataclass(frozen=True, kw_only=True)
class Row:
    source: str
    """Where it is published, such as "2021, Table 8". Rows are grouped by it."""
    quantity: str
    preset: str
    paper: float
    ours: float
    digits: int = 3
    """The decimals to which it is published."""
    cause: str = ""
    """Why the two differ, where that is known. Shown only if they do."""

    @property
    def gap(self) -> float:
        return self.ours - self.paper

    @property
    def verdict(self) -> str:
        """One rule for every row, fixed without regard to any result."""
        if math.isnan(self.gap):
            return "undefined"
        if abs(self.gap) <= 0.5 * 10**-self.digits:
            return "same"
        return "close" if abs(self.gap) <= CLOSE * abs(self.paper) else "differs"
