"""Everything that the replication page and doc report."""

from dataclasses import dataclass

from engine.replication import cycles, equilibrium, firms, headline
from engine.replication.grids import GRIDS, Headlines, headlines
from engine.replication.row import Row, Studies
from engine.replication.ties import TieRule, tie_rules

TIE_PRESETS = ("nber2021", "nber2021-rational")


@dataclass(frozen=True)
class Scorecard:
    rows: list[Row]
    ties: dict[str, list[TieRule]]
    grids: list[Headlines]


def scorecard(studies: Studies) -> Scorecard:
    return Scorecard(
        [row for part in (cycles, firms, equilibrium, headline) for row in part.rows(studies)],
        {preset: tie_rules(studies(preset=preset).current()) for preset in TIE_PRESETS},
        [headlines(studies(preset="nber2021", **sizes), label) for label, sizes in GRIDS.items()],
    )
