"""How much a bad year hurts investment, depending on the year before (Figures 3 and 5).

The economy first gets a shock to log A of each size in `PRIORS`, from a slump to a boom. A year
later it gets a shock of −σ. Investment's response to that bad year, against the earlier shock, is
the *nonlinearity curve*. If the curve slopes down, booms leave the economy fragile.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.analysis.forecast_range import cut_off
from engine.analysis.origins import ORIGIN, Origin, origin_of
from engine.analysis.steering import OutOfReach
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Settings, declare
from engine.experiments.girf import READING, USUAL_READING, response, shocked_pair
from engine.experiments.study import CURRENT, Study
from engine.model.holders import made_rational
from engine.model.parameters import GRID, LENDER_BELIEFS, Parameters
from engine.solver.economy import Economy
from engine.solver.motion import Year
from engine.solver.solution import Solution

PRIORS = (-1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5)
"""The shocks of the year before, in standard deviations."""

OTHER_LENDERS = {  # each label, and the beliefs made rational
    "rational_lenders": ("Rational lenders", LENDER_BELIEFS),
    "micro_rational_lenders": ("Lenders rational about firm news", ("theta_lender_micro",)),
}


@dataclass(frozen=True, kw_only=True)
class OriginOptions(Settings):
    """Where the shocks start from. Experiments that fix or list the readings offer only this."""

    origin: str = declare("long_run", ORIGIN)


@dataclass(frozen=True, kw_only=True)
class NonlinearityOptions(Settings):
    """How the bad year's shock is read, and where the shocks start from."""

    reading: str = declare(USUAL_READING, READING)
    origin: str = declare("long_run", ORIGIN)


class Impact(NamedTuple):
    """Investment's response on impact, in percent, and the years with a shock that led to it."""

    investment: float = math.nan
    years: tuple[Year, ...] = ()


def impact(
    origin: Origin, before: Year, distribution: Floats, sigma: float, reading: str
) -> Impact:
    """Investment's response to a shock of −`sigma` in the year after `before`, in percent.

    That year starts with `distribution`. The response is NaN if the grid cannot take the shock.
    """
    try:
        pair = shocked_pair(origin, before, distribution, -sigma, reading)
    except OutOfReach:
        return Impact()
    found = response(origin.economy, pair, ["investment"])
    return Impact(found["investment"], (before, pair.shocked))


def _impacts(
    origin: Origin, sigma: float, reading: str, priors: Sequence[float]
) -> Iterator[Impact]:
    for prior in priors:
        try:
            before = origin.shocked(origin.first, prior * sigma)
        except OutOfReach:
            yield Impact()
        else:
            yield impact(origin, before, origin.economy.push(*before), sigma, reading)


def investment_curve(
    economy: Economy,
    sigma: float,
    reading: str,
    priors: Sequence[float] = PRIORS,
    origin: str = "long_run",
) -> list[float]:
    """Investment's response in percent to a shock of −`sigma`, a year after each earlier shock.

    `priors` are the earlier shocks, in multiples of `sigma`. A point is NaN if the grid cannot take
    both shocks.
    """
    return [one.investment for one in _impacts(origin_of(economy, origin), sigma, reading, priors)]


def note_gaps(study: Study, points: Sequence[float]) -> None:
    """Warn that the shocks left the grid, if any of `points` is NaN."""
    if any(map(math.isnan, points)):
        study.warn(caveats.SHOCKS_OFF_GRID())


def curve_of(study: Study, solution: Solution, reading: str = "") -> list[float]:
    """The nonlinearity curve of `solution`: investment's response in percent, by `PRIORS`.

    Every economy gets shocks of the current economy's σ, so that curves compare. The shock is read
    as the study's options say, unless a `reading` is given.
    """
    options = study.options(NonlinearityOptions)
    origin = origin_of(solution.economy, options.origin)
    found = list(_impacts(origin, study.parameters.sigma_a, reading or options.reading, PRIORS))
    points = [one.investment for one in found]
    note_gaps(study, points)
    study.warn(*cut_off(solution.model, (year for one in found for year in one.years)))
    return points


def with_other_lenders(study: Study, kind: str) -> Solution:
    """The current economy, solved with the more rational lenders of `OTHER_LENDERS[kind]`."""
    label, beliefs = OTHER_LENDERS[kind]
    return study.solve(made_rational(study.parameters, *beliefs), label, keep=False)


def curves_by_grid(study: Study, economies: Iterable[Parameters]) -> dict[str, list[float]]:
    """The curve of each of `economies`, which differ only in their grids, by the grid's name."""
    labels = {grid: f"On the {name.lower()} grid" for grid, name in GRID.options.items()}
    labels[study.parameters.grid] = CURRENT
    return {p.grid: curve_of(study, study.solve(p, labels[p.grid])) for p in economies}


def run(study: Study) -> dict[str, list[float]]:
    """The current economy's curve under every reading."""
    curves = {reading: curve_of(study, study.current(), reading) for reading in READING.options}
    return {"prior": list(PRIORS)} | curves


def run_lenders(study: Study) -> dict[str, list[float]]:
    """The curves of the current economy, its benchmark, and each kind of `OTHER_LENDERS`."""
    solutions = {"current": study.current(), "rational": study.benchmark()}
    solutions |= {kind: with_other_lenders(study, kind) for kind in OTHER_LENDERS}
    curves = {name: curve_of(study, solution) for name, solution in solutions.items()}
    return {"prior": list(PRIORS)} | curves
