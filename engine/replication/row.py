"""One published number beside ours, and the verdict on it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

from engine.experiments.study import Study

Studies = Callable[..., Study]
"""`studies(preset="aer2026")` is a `Study` with those settings."""

Asked = dict[str, str | float]
Range = tuple[float, float]

Verdict = Literal["reproduces", "depends on the grid", "depends on rounding", "does not reproduce"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)

CLOSE = 0.15
"""Two numbers agree within this share of the published one, its rounding, or sampling error."""


@dataclass(frozen=True, kw_only=True)
class Row:
    claim: str
    source: str
    quantity: str
    experiment: str
    settings: Asked
    """At these, on the paper's grid, that experiment gives ours, or the numbers behind it."""
    paper: float | Range
    """A range, where the paper gives words or a picture."""
    ours: float
    """On the paper's grid."""
    fine: float = math.nan
    band: Range | None = None
    """Where ties decide the number: what 95% of the ways of rounding give."""
    digits: int = 3
    """The decimals to which it is published."""
    standard_error: float = 0.0
    """Of the gap, where both numbers are means over simulated firms."""
    comparable: bool = True
    """False if ours comes from another series, so that agreement would be an accident."""
    cause: str = ""
    """Why the two differ, where that is known."""

    @property
    def preset(self) -> str:
        return str(self.settings["preset"])

    @property
    def _tolerance(self) -> float:
        if isinstance(self.paper, tuple):
            return 0.0
        return max(0.5 * 10**-self.digits, CLOSE * abs(self.paper), 3 * self.standard_error)

    def _agrees(self, value: float) -> bool:
        low, high = self.paper if isinstance(self.paper, tuple) else (self.paper, self.paper)
        return low - self._tolerance <= value <= high + self._tolerance

    @property
    def verdict(self) -> Verdict:
        """One rule for every row, fixed without regard to any result."""
        if self.band and not all(map(self._agrees, self.band)):
            rounding = 0.5 * 10**-self.digits
            assert not isinstance(self.paper, tuple)
            inside = self.band[0] - rounding <= self.paper <= self.band[1] + rounding
            return "depends on rounding" if inside else "does not reproduce"
        if not (self.comparable and (self.band or self._agrees(self.ours))):
            return "does not reproduce"
        holds = self._agrees(self.fine) or abs(self.fine - self.ours) <= self._tolerance
        return "reproduces" if holds else "depends on the grid"
