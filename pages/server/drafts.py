"""One attempt at a job in the pool: what it shows meanwhile, and where it lets others go first."""

import itertools
from collections.abc import Callable
from typing import NamedTuple

from cache.pool import GaveWay, Job
from cache.solutions import SolutionCache
from components.drawing.blocks import Block, Chart, View
from engine.model.parameters import Parameters
from engine.solver.diagnostics import OnRound
from engine.solver.solution import Solution


class Stage(NamedTuple):
    """How far a draft has come. Later stages compare as greater, in every server process."""

    whole: bool = False
    """The current economy's view is complete, and only the other economies are missing."""
    blocks: int = 0
    """Until then, how many drafts the page has made."""


class Draft(NamedTuple):
    stage: Stage
    view: View


class Attempt:
    """Once it has a chart to show, it gives way before any new solve, if it is `pressed` to.

    The next attempt draws the page again from the solutions that are stored. It then takes at least
    one new step before it gives way in its turn, so that the drawing was not in vain.
    """

    def __init__(
        self,
        job: Job,
        solutions: SolutionCache,
        pressed: Callable[[], bool],
        announce: Callable[[], None],
    ) -> None:
        self._job, self._solutions = job, solutions
        self._pressed, self._announce = pressed, announce
        self._numbers = itertools.count(1)
        self._unpublished: Draft | None = None
        self._has_chart, self._has_advanced = False, job.urgent

    def drew(self, blocks: list[Block], warnings: list[str]) -> None:
        """The current economy's page has made another draft."""
        self._has_chart = any(isinstance(block, Chart) for block in blocks)
        view = View(blocks=blocks, warnings=warnings)
        self._unpublished = Draft(Stage(blocks=next(self._numbers)), view)

    def drew_whole(self, view: View) -> None:
        self._has_chart, self._unpublished = True, Draft(Stage(whole=True), view)

    def report(self, task: str, share: float) -> None:
        """Only slow steps report, so a page that is quick to finish sends no drafts."""
        self._job.report(task, share)
        self._publish()

    def solve(self, parameters: Parameters, on_round: OnRound) -> Solution:
        def in_a_round(rounds: int, residual: float) -> None:
            self._has_advanced = True
            on_round(rounds, residual)

        self.offer_way(unless=lambda: self._solutions.peek(parameters) is not None)
        return self._solutions(parameters, in_a_round)

    def offer_way(self, unless: Callable[[], bool] = bool) -> None:
        """Raises `GaveWay` if somebody else should go first."""
        if self._has_chart and self._has_advanced and self._pressed() and not unless():
            self._publish()
            raise GaveWay

    def _publish(self) -> None:
        draft, self._unpublished = self._unpublished, None
        if draft and (self._job.draft is None or draft.stage > self._job.draft.stage):
            self._job.draft = draft
            self._announce()
