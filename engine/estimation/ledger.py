"""Every evaluation of a run. Asking again for a point costs nothing, which is how runs resume."""

import functools
from collections.abc import Callable, Iterable, Sequence

from engine.base.mapping import Mapper
from engine.estimation.evaluation import Evaluation, concentrate, evaluate
from engine.estimation.problem import Point, Problem
from engine.solver.diagnostics import OnRound


class Ledger:
    """The evaluations of one problem, each of which is computed only once.

    `on_entry` is called after each new evaluation, and `on_round` during it. Both may raise to
    abandon the run. `on_round` suits only a `mapper` that stays in this process.
    """

    def __init__(
        self,
        problem: Problem,
        known: Iterable[Evaluation] = (),
        *,
        mapper: Mapper = map,
        on_entry: Callable[[], None] = lambda: None,
        on_round: OnRound | None = None,
    ) -> None:
        self.problem, self.mapper = problem, mapper
        self.on_entry, self.on_round = on_entry, on_round
        self._entries = {(entry.point, entry.fresh): entry for entry in known}
        self._objectives: dict[Point, float] = {}

    def __len__(self) -> int:
        return len(self._entries)

    @property
    def entries(self) -> list[Evaluation]:
        """Every evaluation so far, in the order in which they were made."""
        return list(self._entries.values())

    def evaluations(self, points: Sequence[Point], *, fresh: bool = False) -> list[Evaluation]:
        """The evaluation of each of `points`. The `mapper` computes those that are new."""
        missing = [point for point in dict.fromkeys(points) if (point, fresh) not in self._entries]
        if missing:
            work = functools.partial(evaluate, self.problem, fresh=fresh, on_round=self.on_round)
            for entry in self.mapper(work, missing):
                self._entries[entry.point, fresh] = entry
                self.on_entry()
        return [self._entries[point, fresh] for point in points]

    def objectives(self, points: Sequence[Point]) -> list[float]:
        """The objective at each of `points`, with σπ at its best value if it is estimated."""
        for entry in self.evaluations(points):
            if entry.point not in self._objectives:
                self._objectives[entry.point] = concentrate(self.problem, entry)[0]
        return [self._objectives[point] for point in points]
