"""Generalised impulse responses (appendix A.3).

The paper averages over simulated pairs of economies. The law of motion is linear in μ, so pushing
the joint distribution forward gives that average exactly.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from engine.analysis.forecast_range import cut_off
from engine.analysis.origins import ORIGIN, Origin, origin_of
from engine.analysis.steering import OutOfReach, mean_log_a
from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.base.settings import Choice, Count, Number, Settings, declare
from engine.experiments.study import Study
from engine.solver.economy import AGGREGATES, Aggregates, Economy
from engine.solver.motion import Year
from engine.solver.solution import Solution

RATES = ("default", "rollover_spread", "issue_spread")

READING = Choice(
    label="How the shock is read",
    meaning="Under Change, productivity moves by the shock's size from last year, and outcomes are "
    "compared with last year's. Under Level, it is set to the shock's size, wherever it was, and "
    "outcomes are compared with their usual level. Under Innovation, it lands that far from where "
    "it was heading, and outcomes are compared with the same history without the shock.",
    options={"change": "Change", "level": "Level", "innovation": "Innovation"},
)


@dataclass(frozen=True, kw_only=True)
class GirfOptions(Settings):
    shock: float = declare(
        -1.0,
        Number(
            label="Shock, in standard deviations",
            meaning="The shock to macro productivity in year 0. One is the size of a usual "
            "year's shock.",
            low=-8,
            high=8,
            step=0.25,
        ),
    )
    prior: float = declare(
        0.0,
        Number(
            label="Shock a year earlier",
            meaning="The shock to macro productivity in year −1, in the same units.",
            low=-8,
            high=8,
            step=0.25,
        ),
    )
    years: int = declare(
        12, Count(label="Years shown", meaning="How long to follow the response.", low=2, high=60)
    )
    reading: str = declare("level", READING)
    origin: str = declare("long_run", ORIGIN)


@dataclass(frozen=True)
class Pair:
    """A shocked year, and the year with which it is compared. Percentages are of `scale`."""

    shocked: Year
    baseline: Year
    scale: Year


def shocked_pair(
    origin: Origin, before: Year, distribution: Floats, shock: float, reading: str
) -> Pair:
    """Shock log A in the year after `before`, which starts with `distribution`.

    Raises `OutOfReach` with the largest feasible shock.
    """
    unshocked, usual = origin.unshocked(distribution), origin.usual
    baseline = {"change": before, "level": usual, "innovation": unshocked}[reading]
    level = 0.0 if reading == "level" else mean_log_a(origin.economy, *baseline)
    try:
        shocked = origin.shocked(distribution, level + shock)
    except OutOfReach as error:
        raise OutOfReach(error.limit - level) from None
    return Pair(shocked, baseline, usual if reading == "change" else baseline)


def percent_gap(value: float, base: float, scale: float | None = None) -> float:
    """`value` less `base`, in percent of `scale` or else of `base`; NaN if that is 0."""
    scale = abs(base if scale is None else scale)
    return 100 * (value - base) / scale if scale > 1e-9 else math.nan


def response(economy: Economy, pair: Pair, names: Iterable[str] = AGGREGATES) -> dict[str, float]:
    """One year's gap in each aggregate: in percent, or in points where the name ends in `_pp`."""
    shocked, base = economy.aggregates(*pair.shocked), economy.aggregates(*pair.baseline)
    scale = base if pair.scale is pair.baseline else economy.aggregates(*pair.scale)
    return _gaps(shocked, base, scale, names)


def _gaps(
    shocked: Aggregates, base: Aggregates, scale: Aggregates, names: Iterable[str]
) -> dict[str, float]:
    gaps = {"tfp": 100 * (shocked["log_a"] - base["log_a"])}
    for name in names:
        if name in RATES:
            gaps[f"{name}_pp"] = 100 * (shocked[name] - base[name])
        else:
            gaps[name] = percent_gap(shocked[name], base[name], scale[name])
    return gaps


def both_shocks(origin: Origin, options: GirfOptions, sigma: float) -> tuple[Pair, Pair]:
    """Years −1 and 0."""

    def shock(name: str, before: Year, distribution: Floats, reading: str) -> Pair:
        size = getattr(options, name)
        try:
            return shocked_pair(origin, before, distribution, size * sigma, reading)
        except OutOfReach as error:
            largest = math.trunc(100 * error.limit / sigma) / 100
            raise InvalidInput(
                f"{GirfOptions.declared()[name].label} ({name}) of {size:g} would take TFP off "
                f"its grid. The largest feasible size in that direction is {largest:g}.",
                name,
            ) from None

    lead = shock("prior", origin.usual, origin.first, "level")
    pair = shock("shock", lead.shocked, origin.economy.push(*lead.shocked), options.reading)
    return lead if options.reading == "level" else replace(lead, baseline=lead.shocked), pair


def _by_year(
    origin: Origin, options: GirfOptions, lead: Pair | None, pair: Pair, names: Sequence[str]
) -> dict[str, list[float]]:
    rows = [response(origin.economy, lead, names)] if lead else []
    sums, shocked, baseline = origin.economy.aggregates, pair.shocked, pair.baseline
    base, scale = sums(*baseline), sums(*pair.scale)
    for year in range(options.years):
        if year:
            shocked = origin.after(shocked)
        if year and options.reading == "innovation":  # the only baseline that moves on
            baseline = origin.after(baseline)
            base = scale = sums(*baseline)
        rows.append(_gaps(sums(*shocked), base, scale, names))
    years: list[float] = list(range(options.years - len(rows), options.years))
    return {"year": years} | {name: [row[name] for row in rows] for name in rows[0]}


def impulse_response(
    economy: Economy, options: GirfOptions, sigma: float, *, lead_in: bool = False
) -> dict[str, list[float]]:
    """Responses by `year`, from 0, or from −1 if `lead_in`. Shocks are multiples of `sigma`."""
    origin = origin_of(economy, options.origin)
    lead, pair = both_shocks(origin, options, sigma)
    return _by_year(origin, options, lead if lead_in else None, pair, AGGREGATES)


def response_of(
    study: Study,
    solution: Solution,
    *,
    lead_in: bool = False,
    names: Sequence[str] = AGGREGATES,
    shocked: bool = True,
) -> dict[str, list[float]]:
    """As `impulse_response`, with its caveats. Every model gets the current economy's shock.

    Unless `shocked`, year 0 brings no shock, and only the earlier one plays out.
    """
    options = study.options(GirfOptions)
    origin = origin_of(solution.economy, options.origin)
    lead, pair = both_shocks(origin, options, study.parameters.sigma_a)
    if not shocked:
        pair = replace(pair, shocked=origin.unshocked(pair.shocked.distribution))
    study.warn(*cut_off(solution.model, (lead.shocked, pair.shocked)))
    return _by_year(origin, options, lead if lead_in else None, pair, names)


def run(study: Study) -> dict[str, list[float]]:
    return response_of(study, study.current())
