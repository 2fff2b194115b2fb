"""Every published number beside ours, on both grids, and what they say of each claim."""

import functools
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from engine.replication import cycles, firms, headline
from engine.replication.claims import CLAIMS
from engine.replication.row import VERDICTS, Row, Studies, Verdict


@dataclass(frozen=True)
class Scorecard:
    rows: list[Row]

    @property
    def by_claim(self) -> dict[str, list[Row]]:
        return {claim: [row for row in self.rows if row.claim == claim] for claim in CLAIMS}


def counts(rows: Iterable[Row]) -> dict[Verdict, int]:
    """How many of `rows` have each verdict, from the best to the worst."""
    found = Counter(row.verdict for row in rows)
    return {verdict: found[verdict] for verdict in VERDICTS if found[verdict]}


def verdict_on(rows: Iterable[Row]) -> Verdict:
    """That of the most rows; in a tie, the worse."""
    found = counts(rows)
    return max(reversed(found), key=found.__getitem__)


def scorecard(studies: Studies) -> Scorecard:
    """Every row on the paper's grid, with our number on the fine grid beside it."""

    def rows(**grid: object) -> list[Row]:
        on_grid = functools.partial(studies, **grid)
        return [row for part in (firms, cycles, headline) for row in part.rows(on_grid)]

    pairs = zip(rows(grid="paper"), rows(grid="fine"), strict=True)
    return Scorecard([replace(row, fine=fine.ours) for row, fine in pairs])
