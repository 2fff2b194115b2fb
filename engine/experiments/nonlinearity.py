"""Investment's response to a shock of −σ, against the previous year's shock (Figures 3 and 5)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from engine.analysis.steering import OutOfReach, steer
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Settings, declare
from engine.experiments.girf import READING, response, shocked_pair
from engine.experiments.study import CURRENT, Study
from engine.model.holders import made_rational
from engine.model.parameters import GRID, LENDER_BELIEFS, Parameters
from engine.solver.economy import Economy, Year
from engine.solver.solution import Solution

PRIORS = (-1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5)

OTHER_LENDERS = {  # each label, and the beliefs made rational
    "rational_lenders": ("Rational lenders", LENDER_BELIEFS),
    "micro_rational_lenders": ("Lenders rational about firm news", ("theta_lender_micro",)),
}


@dataclass(frozen=True, kw_only=True)
class NonlinearityOptions(Settings):
    reading: str = declare("level", READING)


def impact_on_investment(
    economy: Economy, before: Year, distribution: Floats, sigma: float, reading: str
) -> float:
    """The response on impact, in percent, to a shock of −σ. NaN if it takes TFP off its grid."""
    try:
        return response(economy, shocked_pair(economy, before, distribution, -sigma, reading))[
            "investment"
        ]
    except OutOfReach:
        return math.nan


def investment_curve(
    economy: Economy, sigma: float, reading: str, priors: Sequence[float] = PRIORS
) -> list[float]:
    """`impact_on_investment` a year after a shock of each `prior`·σ."""
    curve = []
    for prior in priors:
        try:
            before = Year(economy.ergodic, steer(economy, economy.ergodic, prior * sigma))
        except OutOfReach:
            curve.append(math.nan)
        else:
            distribution = economy.push(*before)
            curve.append(impact_on_investment(economy, before, distribution, sigma, reading))
    return curve


def note_gaps(study: Study, points: Sequence[float]) -> None:
    if any(map(math.isnan, points)):
        study.warn(caveats.SHOCKS_OFF_GRID())


def curve_of(study: Study, solution: Solution, reading: str) -> list[float]:
    """Every model gets the current economy's shock."""
    points = investment_curve(solution.economy, study.parameters.sigma_a, reading)
    note_gaps(study, points)
    return points


def with_other_lenders(study: Study, kind: str) -> Solution:
    label, beliefs = OTHER_LENDERS[kind]
    return study.solve(made_rational(study.parameters, *beliefs), label)


def curves_by_grid(
    study: Study, economies: Iterable[Parameters], reading: str
) -> dict[str, list[float]]:
    """The curve of each of `economies`, which are the current one on different grids."""
    labels = {grid: f"On the {name.lower()} grid" for grid, name in GRID.options.items()}
    labels[study.parameters.grid] = CURRENT
    return {p.grid: curve_of(study, study.solve(p, labels[p.grid]), reading) for p in economies}


def run(study: Study) -> dict[str, list[float]]:
    curves = {reading: curve_of(study, study.current(), reading) for reading in READING.options}
    return {"prior": list(PRIORS)} | curves


def run_lenders(study: Study) -> dict[str, list[float]]:
    reading = study.options(NonlinearityOptions).reading
    solutions = {"current": study.current(), "rational": study.benchmark()}
    solutions |= {kind: with_other_lenders(study, kind) for kind in OTHER_LENDERS}
    curves = {name: curve_of(study, solution, reading) for name, solution in solutions.items()}
    return {"prior": list(PRIORS)} | curves
