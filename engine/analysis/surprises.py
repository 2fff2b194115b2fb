"""Follow all firms through a surprise: a change in parameters that lasts a known number of years.

The parameters of a year govern its choices, the price of its loans, and the draw of next year's
productivity. The solver finds each year's choices backwards from the long run. This file pushes
the distribution of firms forwards through them, and sums what the firms do.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from engine.analysis.steering import steer
from engine.base.arrays import Floats
from engine.model.parameters import Parameters
from engine.solver.economy import AGGREGATES, Economy
from engine.solver.motion import Inherited, Year
from engine.solver.solution import Solution

Levels = dict[str, float]
"""One year's aggregates by name, and its mean `log_a`."""


class Start(NamedTuple):
    """Where a surprise finds the economy."""

    distribution: Floats
    """The firms of year 0, by [A₋₁, point of the long run]."""
    log_a: Sequence[float] = ()
    """The levels to which mean log A is steered in the first years. It is then left to chance."""

    def year(self, number: int, distribution: Floats, before: Economy) -> Year:
        """The year `number`, whose A is drawn by the law of the economy of the year `before`."""
        if number < len(self.log_a):
            return Year(distribution, steer(before, distribution, self.log_a[number]))
        return Year(distribution, before.truth)


@dataclass
class Followed:
    """The levels in each year, with the surprise and without it, by the name of the start."""

    surprised: dict[str, list[Levels]]
    otherwise: dict[str, list[Levels]] = field(default_factory=dict)
    usual: Levels = field(default_factory=dict)
    """The long-run means."""
    on_edges: Floats = field(default_factory=lambda: np.zeros(3))
    """The most by which `_on_edges` exceeds its long-run value, in any year of the surprise."""


def _on_edges(economy: Economy, distribution: Floats) -> Floats:
    """The shares of firms with the grid's least capital, its most capital and its most debt."""
    firms = economy.by_balance_sheet(distribution)
    return np.array([firms[1].sum(), firms[-1].sum(), firms[:, -1].sum()])


def _levels(economy: Economy, year: Year, names: Sequence[str]) -> Levels:
    economy.averages(names)
    sums = economy.aggregates(*year)
    return {name: sums[name] for name in (*names, "log_a")}


def _undisturbed(economy: Economy, start: Start, firms: Floats, years: range) -> Iterator[Year]:
    """The `years` of an `economy` that does not change, which begin with the `firms`."""
    for number in years:
        yield (year := start.year(number, firms, economy))
        if number < years[-1]:
            firms = economy.push(*year)


def _with_usual_draws(economy: Economy) -> Economy:
    """The first year after a surprise draws z by the surprise's law. Later ones use their own."""
    drawn = economy.model.micro.truth[economy.points.z_prev]
    if np.allclose(drawn, economy.moves.probability, rtol=0, atol=1e-13):
        return economy
    return replace(economy, moves=economy.moves._replace(probability=drawn))


def follow(
    solution: Solution,
    changed: Parameters,
    years: int,
    starts: Mapping[str, Start],
    horizon: int,
    names: Sequence[str] = AGGREGATES,
) -> Followed:
    """The aggregates `names` from each start, if the parameters are `changed` for `years`.

    They are followed for `horizon` years. That must be more than `years` if `names` has forecasts.
    """
    long_run = before = solution.economy
    found = Followed({name: [] for name in starts})
    firms = {name: start.distribution for name, start in starts.items()}
    # The last economy also carries the histories without the surprise, so that both are measured
    # in one way, and a surprise that changes nothing leaves no gap.
    unsurprised = long_run, np.sum([long_run.ergodic, *firms.values()], axis=0)
    choices, last_year = solution.choices_in_a_surprise(changed, years), dict[str, Year]()
    for number in range(min(years + 1, horizon)):
        held = [(before, np.sum([*firms.values()], axis=0))] + [unsurprised] * (number == years)
        economy = choices.pop(0)(Inherited(held, before.model.micro.truth))
        if "forecast" in names:  # last year's forecasts are of what firms do in this one
            for name, year in last_year.items():
                before.averages(["forecast"], next_year=economy)
                found.surprised[name][-1]["forecast"] = before.aggregate("forecast", year)
        last_year = {
            name: start.year(number, economy.carried_over(firms[name], before), before)
            for name, start in starts.items()
        }
        before = economy if "forecast" in names else economy.without_choices()
        known = [name for name in names if name != "forecast" or number == years]
        for name, year in last_year.items():
            found.surprised[name].append(_levels(economy, year, known))
            firms[name] = economy.push(*year)
            more = _on_edges(economy, firms[name]) - _on_edges(long_run, long_run.ergodic)
            found.on_edges = np.maximum(found.on_edges, more)
        if number < years:
            del economy  # so that two are not in memory at once

    economy = _with_usual_draws(economy) if horizon > years else long_run
    for name, start in starts.items():
        later = _undisturbed(economy, start, firms[name], range(years + 1, horizon))
        found.surprised[name] += [_levels(economy, year, names) for year in later]
        first = economy.carried_over(start.distribution, long_run)
        all_years = _undisturbed(economy, start, first, range(horizon))
        found.otherwise[name] = [_levels(economy, year, names) for year in all_years]
    usual = Year(economy.carried_over(long_run.ergodic, long_run), economy.truth)
    found.usual = _levels(economy, usual, names)
    return found
