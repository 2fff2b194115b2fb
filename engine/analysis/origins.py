"""Where a history of shocks starts, and how the economy's productivity moves from there.

An impulse response can average over many economies, as the paper's does, or follow a single one.
`Origin` gives both the same interface. Every distribution here is by [A₋₁, point].
"""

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
    """A starting point for shocks to `economy`, with its way of delivering them."""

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
        """The year that starts with `distribution`, and in which mean log A is `target`.

        Raises `OutOfReach` if the grid does not go that far.
        """

    @abstractmethod
    def unshocked(self, distribution: Floats) -> Year:
        """The year that starts with `distribution`, and in which A goes where it was heading."""

    def after(self, year: Year) -> Year:
        """The year that follows `year`, if it brings no shock."""
        return self.unshocked(self.economy.push(*year))


class LongRun(Origin):
    """Many economies, spread over the long-run range of A, that go on drawing their own shocks."""

    @property
    def usual(self) -> Year:
        """A year of the long-run distribution."""
        return self.economy.usual_year

    @property
    def first(self) -> Floats:
        """The long-run distribution, which a usual year leaves as it is."""
        return self.economy.ergodic

    def shocked(self, distribution: Floats, target: float) -> Year:
        """The year in which economies are steered until their mean log A is `target`."""
        return Year(distribution, steer(self.economy, distribution, target))

    def unshocked(self, distribution: Floats) -> Year:
        """The year in which every economy draws A by the true probabilities."""
        return Year(distribution, self.economy.truth)


class AtTheMean(Origin):
    """One economy that follows one path of log A from normal times, as in `paths.follow`."""

    @cached_property
    def usual(self) -> Year:
        """A year in which A is at its mean, as it was the year before."""
        return starting_point(self.economy, "normal")

    @cached_property
    def first(self) -> Floats:
        """The distribution that the `usual` year leaves behind."""
        return self.economy.push(*self.usual)

    def shocked(self, distribution: Floats, target: float) -> Year:
        """The year in which log A is `target`, as a mixture of the two nodes around it."""
        edge = float(self.economy.model.macro.nodes[-1])
        if abs(target) > edge + SLACK:
            raise OutOfReach(edge if target > 0 else -edge)
        return Year(distribution, certain(self.economy, target))

    def unshocked(self, distribution: Floats) -> Year:
        """The year in which log A is ρ times last year's, so that there is no news."""
        macro = self.economy.model.macro
        return self.shocked(distribution, macro.rho * float(distribution.sum(axis=1) @ macro.nodes))


def origin_of(economy: Economy, name: str) -> Origin:
    """The origin that `name` chooses: `AtTheMean` for "mean", and `LongRun` for "long_run"."""
    return AtTheMean(economy) if name == "mean" else LongRun(economy)
