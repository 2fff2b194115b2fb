"""The spreads that a crisis asks the model to match: those of a US episode, or the user's own."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.analysis.paths import START
from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.base.periods import MAX_PERIODS, Names
from engine.base.settings import Choice, Number, Numbers, Settings, choice, declare
from engine.data.crises import CRISES, PAPERS_CRISIS, Crisis

SPREADS, WINDOWS = CRISES[PAPERS_CRISIS].spreads, CRISES[PAPERS_CRISIS].periods
PAPER_LEVELS = (3.08, 1.6, 4.5)  # the 2021 paper's two targets, after the same starting point

_BY_SPREADS = {one.spreads: one for one in CRISES.values()} | {PAPER_LEVELS: CRISES[PAPERS_CRISIS]}

EPISODE = Choice(
    label="Crisis",
    meaning="A US episode. It supplies the spreads and the starting point, unless they are given.",
    options={name: name for name in CRISES},
)

OF_EPISODE = {name: {"spreads": one.spreads, "start": one.start} for name, one in CRISES.items()}
"""The defaults that each episode brings."""

SPREAD_NOISE = Number(
    symbol="s",
    label="Noise, points",
    meaning="How much of each target the model need not explain, as a standard deviation. Above 0, "
    "productivity takes its likeliest path given all the spreads. At 0 each spread is matched in "
    "turn, exactly if that can be done, as in the paper.",
    low=0,
    high=2,
    step=0.05,
)
USUAL_NOISE = 0.25


@dataclass(frozen=True, kw_only=True)
class FitOptions(Settings):
    """The noise allowed in each spread, in points, where the spreads are not the user's choice."""

    spread_noise: float = declare(USUAL_NOISE, SPREAD_NOISE)


@dataclass(frozen=True, kw_only=True)
class Targets(Settings):
    """The spreads to match, in percent, how to match them, and where the economy starts."""

    spreads: tuple[float, ...] = declare(
        SPREADS,
        Numbers(
            label="Spreads to match, %",
            meaning="One spread a period. The first belongs to the starting point.",
            low=-100,
            high=100,
            shortest=2,
            longest=MAX_PERIODS,
        ),
    )
    match: str = choice(
        "changes",
        "Match their",
        "Changes in percentage points, growth rates (the 2025 appendix) or levels "
        "(the 2021 paper).",
        {"changes": "Changes", "growth": "Growth rates", "levels": "Levels"},
    )
    start: str = declare(CRISES[PAPERS_CRISIS].start, START)
    spread_noise: float = declare(USUAL_NOISE, SPREAD_NOISE)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.match == "growth" and min(self.spreads) <= 0:
            message = "Growth rates can be matched only if all the spreads (spreads) are above 0."
            raise InvalidInput(message, "spreads", "match")

    @classmethod
    def pick(cls, values: Mapping[str, object]) -> Self:
        """The targets in `values`, with the named episode's spreads and start as the defaults."""
        episode = EPISODE.parse("episode", values.get("episode", PAPERS_CRISIS))
        return super().pick({**OF_EPISODE[episode], **values})

    @property
    def steps(self) -> tuple[Floats, Floats]:
        """The targets as two arrays, `carried` and `added`, by [period after the start].

        A period's target is `carried` times the model's last spread, plus `added`, as a fraction.
        """
        before, now = np.array(self.spreads[:-1]) / 100, np.array(self.spreads[1:]) / 100
        if self.match == "growth":
            return now / before, np.zeros_like(now)
        if self.match == "changes":
            return np.ones_like(now), now - before
        return np.zeros_like(now), now


@dataclass(frozen=True, kw_only=True)
class CrisisOptions(Targets):
    """The targets, with the episode that supplies their defaults and the names of the periods."""

    episode: str = declare(PAPERS_CRISIS, EPISODE)
    periods: str | None = declare(
        None, Names(label="Names of the periods", meaning="One for each spread.")
    )

    @property
    def is_misnamed(self) -> bool:
        """Whether names were given for the periods, but not exactly one for each spread."""
        return self.periods is not None and len(self.periods.split(",")) != len(self.spreads)

    @property
    def crisis(self) -> Crisis | None:
        """The episode whose US data belong beside these spreads, whatever `episode` says."""
        known = _BY_SPREADS.get(self.spreads)
        return known if known and tuple(self.period_names) == known.periods else None

    @property
    def is_2007_09(self) -> bool:
        """Whether these are the spreads and periods of the paper's own episode."""
        return self.crisis is CRISES[PAPERS_CRISIS]

    @property
    def is_data(self) -> bool:
        """Whether the spreads themselves are the data's."""
        return self.crisis is not None and self.spreads == self.crisis.spreads

    @property
    def period_names(self) -> list[str]:
        """A name for each spread: the user's, or else the episode's, or else a number."""
        if self.periods and not self.is_misnamed:
            return self.periods.split(",")
        if known := _BY_SPREADS.get(self.spreads):
            return list(known.periods)
        return [f"Period {period}" for period in range(len(self.spreads))]
