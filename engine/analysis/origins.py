"""Where a history of shocks starts, and how macro TFP moves from there."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

from engine.analysis.paths import certain, starting_point
from engine.analysis.steering import SLACK, OutOfReach, steer
from engine.base.arrays import Floats
from engine.base.settings import Choice
from engine.solver.economy import Economy
from engine.solver.motion import Year

ORIGIN = Choice(
    label="Start from",
    meaning="The long run is an average over economies whose productivity may be anywhere in its "
    "range, as in the paper. The other is one economy whose productivity has stayed at its mean.",
    options={"long_run": "The long run", "mean": "Mean productivity"},
)


@dataclass(frozen=True, eq=False)
class Origin(ABC):
    economy: Economy

    @property
    @abstractmethod
    def usual(self) -> Year:
        """The year before any shock, which gives each outcome its usual level."""

    @property
    @abstractmethod
    def first(self) -> Floats:
        """The distribution with which the year after `usual` starts."""

    @abstractmethod
    def shocked(self, distribution: Floats, target: float) -> Year:
        """A year whose mean log A is `target`. Raises `OutOfReach`."""

    @abstractmethod
    def unshocked(self, distribution: Floats) -> Year:
        """A year in which TFP goes where it was heading."""

    def after(self, year: Year) -> Year:
        return self.unshocked(self.economy.push(*year))


class LongRun(Origin):
    """Economies are spread over the range of TFP, and go on drawing their own shocks."""

    @property
    def usual(self) -> Year:
        return self.economy.usual_year

    @property
    def first(self) -> Floats:
        return self.economy.ergodic

    def shocked(self, distribution: Floats, target: float) -> Year:
        return Year(distribution, steer(self.economy, distribution, target))

    def unshocked(self, distribution: Floats) -> Year:
        return Year(distribution, self.economy.truth)


class AtTheMean(Origin):
    """One economy follows one path of TFP from normal times, exactly as in `paths.follow`."""

    @cached_property
    def usual(self) -> Year:
        return starting_point(self.economy, "normal")

    @cached_property
    def first(self) -> Floats:
        return self.economy.push(*self.usual)

    def shocked(self, distribution: Floats, target: float) -> Year:
        edge = float(self.economy.model.macro.nodes[-1])
        if abs(target) > edge + SLACK:
            raise OutOfReach(edge if target > 0 else -edge)
        return Year(distribution, certain(self.economy, target))

    def unshocked(self, distribution: Floats) -> Year:
        macro = self.economy.model.macro
        return self.shocked(distribution, macro.rho * float(distribution.sum(axis=1) @ macro.nodes))


def origin_of(economy: Economy, name: str) -> Origin:
    """`name` is one of the options of `ORIGIN`."""
    return AtTheMean(economy) if name == "mean" else LongRun(economy)
