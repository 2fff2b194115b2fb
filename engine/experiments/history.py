"""Does the model fit other years? It is given half a century of US spreads, and nothing else.

The path of productivity is the likeliest one given all the yearly changes in the spread, later ones
too, so nothing here is a forecast. Investment and output are then compared with data that were not
used. This is the project's extension, and is not in the paper.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.analysis.forecast_range import cut_off_along, cut_off_in_states
from engine.analysis.paths import aggregates_along, states_along
from engine.base import caveats
from engine.base.arrays import Floats
from engine.data.us import SPREAD_SOURCE, accounts_source, annual
from engine.experiments.crisis import Path, benchmark_along, changes
from engine.experiments.crisis_matching import inference, match_spreads, shortfall
from engine.experiments.crisis_targets import FitOptions, Targets
from engine.experiments.study import Study

START = "normal"
"""Normal times, because the data begin at the end of an expansion, with a low spread."""

LEADS = (-2, -1, 0, 1, 2)
"""The numbers of years by which the data's investment may follow the model's."""

NO_FORECAST = "This is no forecast: the model is fitted with hindsight."

LEAST_MOVEMENT = 0.05
"""A series with less than this share of the data's standard deviation has no correlation."""

_ORDINARY = 1.5  # a typical miss of up to this many times the noise is what the method expects
_FEW_YEARS = 5


@dataclass(frozen=True)
class Movements:
    """Changes from the year before, by [year]: the spread's in points, the others in log percent.

    A change is NaN where there is no year before.
    """

    spread_change: Floats
    investment_growth: Floats
    gdp_growth: Floats

    @classmethod
    def along(cls, path: Path, spread: str) -> "Movements":
        """The movements of an economy along `path`, with the spread that `spread` names."""
        names = (spread, "investment", "output")
        return cls(*(np.array([math.nan, *changes(path, name)]) for name in names))


def data() -> Movements:
    """The movements in the US data."""
    us = annual()
    spread_change = np.diff(us.spread, prepend=math.nan)
    return Movements(spread_change, np.array(us.investment_growth), np.array(us.gdp_growth))


def correlation(first: Floats, second: Floats, lead: int = 0) -> float:
    """The correlation of `first` with `second` `lead` years later, over the years that have both.

    The result is NaN if there are fewer than three such years, or if either series is constant.
    """
    years = np.arange(max(0, -lead), first.size - max(0, lead))
    pairs = np.array([first[years], second[years + lead]])
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    if pairs.shape[1] < 3 or pairs.std(axis=1).min() < 1e-9:
        return math.nan
    return float(np.corrcoef(pairs)[0, 1])


@dataclass(frozen=True)
class Correlations:
    """The correlations of one economy's movements with the data's. NaN if its own barely move.

    `investment_by_lead` is keyed by the years by which the data follow the model.
    """

    spread_change: float
    investment_growth: float
    next_investment_growth: float
    gdp_growth: float
    investment_by_lead: dict[int, float]


def correlations(model: Movements) -> Correlations:
    """How closely the movements of `model` follow those of the US data."""
    us = data()

    def of(name: str, lead: int = 0) -> float:
        ours, theirs = getattr(model, name), getattr(us, name)
        known = ours[np.isfinite(ours)]
        moves = known.size and known.std() >= LEAST_MOVEMENT * np.nanstd(theirs)
        return correlation(ours, theirs, lead) if moves else math.nan

    by_lead = {lead: of("investment_growth", lead) for lead in LEADS}
    return Correlations(of("spread_change"), by_lead[0], by_lead[1], of("gdp_growth"), by_lead)


@dataclass(frozen=True)
class Fit:
    """The current economy's log A and movements in each year, once it is fitted to the spreads.

    The first year is the starting point, and is not fitted.
    """

    years: Sequence[int]
    noise: float
    log_a: list[float]
    current: Movements
    cut_off: Sequence[int] = ()
    """The years in which forecasts run into the end of productivity's range."""
    rational: Movements | None = None
    """The benchmark's movements on the same path of log A, once it is solved."""

    @property
    def misses(self) -> dict[str, float]:
        """The model's change in the spread less the data's, in points, by year."""
        gaps = self.current.spread_change - data().spread_change
        return {str(year): float(gap) for year, gap in zip(self.years[1:], gaps[1:], strict=True)}

    @property
    def typical_miss(self) -> float:
        """The root mean square of the misses, in points."""
        return math.sqrt(np.mean(np.square([*self.misses.values()])))


def fit(study: Study) -> Fit:
    """Find the path of log A that best explains US spreads, and follow the economy along it."""
    us, noise = annual(), study.options(FitOptions).spread_noise
    economy, spread = study.current().economy, study.shared.spread_name
    targets = Targets(spreads=us.spread, start=START, spread_noise=noise)
    study.report("Finding the likeliest path of productivity", 0)
    if noise:
        path = inference(economy, targets, spread).likeliest_of_many().tolist()
    else:
        path = [match.log_a for match in match_spreads(economy, targets, spread)]
    current = Movements.along(aggregates_along(economy, START, path), spread)
    states = zip(us.years[1:], states_along(economy.model.macro, path), strict=True)
    cut_off = [year for year, shares in states if cut_off_in_states(economy.model, shares[None])]
    found = Fit(us.years, noise, [0.0, *path], current, cut_off)
    missed = shortfall(found.misses, noise)
    if noise and found.typical_miss <= _ORDINARY * noise:
        missed = [replace(caveat, kind=caveats.SOME_YEARS_MISSED) for caveat in missed]
    study.warn(*missed)
    if len(cut_off) > _FEW_YEARS:
        study.warn(*cut_off_along(economy.model, path))
    elif cut_off:
        study.warn(caveats.SOME_YEARS_CUT_OFF(years=", ".join(map(str, cut_off))))
    return found


def stages(study: Study) -> Iterator[Fit]:
    """The fit, and then the rational benchmark on the same path."""
    yield (found := fit(study))
    path = benchmark_along(study, START, found.log_a[1:])
    yield replace(found, rational=Movements.along(path, study.shared.spread_name))


def printed(found: Fit) -> dict[str, Any]:
    """The fitted path, both economies' movements and the data's, and their correlations."""
    assert found.rational
    economies = {"current": found.current, "rational": found.rational}
    return {
        "year": list(found.years),
        "log_a": found.log_a,
        **economies,
        "data": data(),
        "correlations": {name: correlations(one) for name, one in economies.items()},
        "forecasts_cut_off": found.cut_off,
        "typical_miss": found.typical_miss,
        "note": NO_FORECAST,
        "sources": f"{SPREAD_SOURCE}; {accounts_source()}",
    }
