"""A boom and then a bad year: the last point of the nonlinearity curve, taken apart.

`nonlinearity.py` draws the curve. This experiment shows what people forecast in those two years,
and whose beliefs make investment fall.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from engine.analysis.origins import origin_of
from engine.analysis.steering import OutOfReach
from engine.base.errors import InvalidInput
from engine.experiments import fragility, thirds
from engine.experiments.finer import Check, Numbers, finer_check
from engine.experiments.girf import shocked_pair
from engine.experiments.mechanism import Effect, by_side, effect, over_likely_theta
from engine.experiments.nonlinearity import (
    PRIORS,
    NonlinearityOptions,
    curve_of,
    curves_by_grid,
    with_other_lenders,
)
from engine.experiments.study import Study
from engine.experiments.thirds import ComparedThirds
from engine.model.parameters import Parameters
from engine.solver.solution import Solution


@dataclass(frozen=True)
class BoomAndBust:
    """One economy's nonlinearity curve, and the two years behind its last point."""

    curve: list[float]
    """Investment's response to a bad year, in percent, after each of `PRIORS`."""
    boom: Effect
    """The boom, which is a shock of the largest of `PRIORS`, against a usual year."""
    bust: Effect
    """The bad year that follows it, under the chosen reading."""


def boom_and_bust(study: Study, solution: Solution) -> BoomAndBust:
    """The effects of the boom and of the bad year in `solution`, or NaN if A cannot go so far."""
    options, sigma = study.options(NonlinearityOptions), study.parameters.sigma_a
    economy = solution.economy
    curve = curve_of(study, solution)
    origin = origin_of(economy, options.origin)
    try:
        boom = shocked_pair(origin, origin.usual, origin.first, PRIORS[-1] * sigma, "level")
        after = economy.push(*boom.shocked)
        bust = shocked_pair(origin, boom.shocked, after, -sigma, options.reading)
    except OutOfReach:
        return BoomAndBust(curve, Effect(), Effect())
    return BoomAndBust(curve, *(effect(economy, p, study.shared.spread_name) for p in (boom, bust)))


@dataclass(frozen=True)
class Booms:
    """The boom and the bad year, whose beliefs and which firms make the fall, and its checks."""

    current: BoomAndBust
    rational: BoomAndBust | None = None
    channels: dict[str, fragility.Channels] = field(default_factory=dict)
    sides: dict[str, BoomAndBust] = field(default_factory=dict)
    likely_theta: list[list[float]] = field(default_factory=list)
    """The curve at each end of θ's 95% range, if the parameters have such a range."""
    thirds: ComparedThirds | None = None
    partly_rational_lenders: list[float] = field(default_factory=list)
    """The curve if lenders are rational about each firm's own news."""
    by_grid: dict[str, list[float]] = field(default_factory=dict)
    """The curve on a fine grid and on the paper's, by the grid's name."""
    finer: Check | None = None
    prior: tuple[float, ...] = PRIORS


def on_both_grids(p: Parameters) -> list[Parameters]:
    """The economy `p` on a fine grid and on the paper's; nothing, if either refuses it.

    The limit on restarts is economics, so both have that of `p`.
    """
    try:
        other = "fine" if p.grid == "paper" else "paper"
        there = p.replace(grid=other, largest_start=p.in_force("largest_start"))
    except InvalidInput:
        return []
    return [there, p] if p.grid == "paper" else [p, there]


def _main_numbers(study: Study) -> Numbers:
    found = boom_and_bust(study, study.current())
    return {
        "after_boom": found.curve[-1],
        "after_slump": found.curve[0],
        "spread": found.bust.spread,
        "default_rate": found.bust.default_rate,
    }


def stages(study: Study) -> Iterator[Booms]:
    """The current economy's boom and bad year, and then each economy that it is compared with."""
    curve = partial(curve_of, study)

    yield (found := Booms(boom_and_bust(study, study.current())))
    yield (found := replace(found, rational=boom_and_bust(study, study.benchmark())))
    yield (found := replace(found, channels=fragility.run(study)))
    yield (found := replace(found, sides=by_side(study, partial(boom_and_bust, study))))
    yield (found := replace(found, likely_theta=over_likely_theta(study, curve)))
    partly = curve(with_other_lenders(study, "micro_rational_lenders"))
    yield (found := replace(found, partly_rational_lenders=partly))
    yield (found := replace(found, thirds=thirds.run(study)))
    by_grid = curves_by_grid(study, on_both_grids(study.parameters))
    yield (found := replace(found, by_grid=by_grid))
    if check := finer_check(study, _main_numbers):
        yield replace(found, finer=check)
