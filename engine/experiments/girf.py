"""Generalised impulse responses (appendix A.3).

The paper averages over simulated pairs of economies. The law of motion is linear in μ, so pushing
the joint distribution forward gives that average exactly.
"""

import math
from dataclasses import dataclass, replace

from engine.analysis.steering import OutOfReach, mean_log_a, steer
from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.base.settings import Choice, Count, Number, Settings, declare
from engine.experiments.study import Study
from engine.solver.economy import AGGREGATES, Economy, Year

RATES = ("default", "rollover_spread", "issue_spread")

READING = Choice(
    label="How the shock is measured",
    meaning="Change: TFP moves by the shock's size from last year, and outcomes are compared with "
    "last year's. Level: TFP is set to the shock's size, wherever it was, and outcomes are "
    "compared with the long run. Innovation: TFP lands that far from where it was heading, and "
    "outcomes are compared with the same history without the shock.",
    options={"change": "Change", "level": "Level", "innovation": "Innovation"},
)


@dataclass(frozen=True, kw_only=True)
class GirfOptions(Settings):
    shock: float = declare(
        -1.0,
        Number(
            label="Shock, in sd",
            meaning="The shock to macro TFP in year 0, in standard deviations of its innovation.",
            low=-8,
            high=8,
            step=0.25,
        ),
    )
    prior: float = declare(
        0.0,
        Number(
            label="Shock a year earlier, in sd",
            meaning="The shock to macro TFP in year −1, in the same units.",
            low=-8,
            high=8,
            step=0.25,
        ),
    )
    years: int = declare(
        12, Count(label="Years shown", meaning="How long to follow the response.", low=2, high=60)
    )
    reading: str = declare("level", READING)


@dataclass(frozen=True)
class Pair:
    """A shocked year, and the year with which it is compared. Percentages are of `scale`."""

    shocked: Year
    baseline: Year
    scale: Year


def shocked_pair(
    economy: Economy, before: Year, distribution: Floats, shock: float, reading: str
) -> Pair:
    """Shock log A in the year after `before`, which starts with `distribution`.

    Raises `OutOfReach` with the largest feasible shock.
    """
    unshocked, usual = Year(distribution, economy.truth), economy.usual_year
    baseline = {"change": before, "level": usual, "innovation": unshocked}[reading]
    origin = 0.0 if reading == "level" else mean_log_a(economy, *baseline)
    try:
        macro = steer(economy, distribution, origin + shock)
    except OutOfReach as error:
        raise OutOfReach(error.limit - origin) from None
    return Pair(Year(distribution, macro), baseline, usual if reading == "change" else baseline)


def percent_gap(value: float, base: float, scale: float | None = None) -> float:
    """`value` less `base`, in percent of `scale` or else of `base`; NaN if that is 0."""
    scale = abs(base if scale is None else scale)
    return 100 * (value - base) / scale if scale > 1e-9 else math.nan


def response(economy: Economy, pair: Pair) -> dict[str, float]:
    """One year's gap in each aggregate: in percent, or in points where the name ends in `_pp`."""
    shocked, base, scale = (economy.aggregates(*year) for year in vars(pair).values())
    gaps = {"tfp": 100 * (shocked["log_a"] - base["log_a"])}
    for name in AGGREGATES:
        if name in RATES:
            gaps[f"{name}_pp"] = 100 * (shocked[name] - base[name])
        else:
            gaps[name] = percent_gap(shocked[name], base[name], scale[name])
    return gaps


def impulse_response(
    economy: Economy, options: GirfOptions, sigma: float, *, lead_in: bool = False
) -> dict[str, list[float]]:
    """Responses by `year`, from 0, or from −1 if `lead_in`. Shocks are multiples of `sigma`."""

    def shock(name: str, before: Year, distribution: Floats, reading: str) -> Pair:
        size = getattr(options, name)
        try:
            return shocked_pair(economy, before, distribution, size * sigma, reading)
        except OutOfReach as error:
            largest = math.trunc(100 * error.limit / sigma) / 100
            raise InvalidInput(
                f"{GirfOptions.declared()[name].label} ({name}) of {size:g} would take TFP off "
                f"its grid. The largest feasible size in that direction is {largest:g}.",
                name,
            ) from None

    def after(year: Year) -> Year:
        return Year(economy.push(*year), economy.truth)

    lead = shock("prior", economy.usual_year, economy.ergodic, "level")
    pair = shock("shock", lead.shocked, economy.push(*lead.shocked), options.reading)
    if options.reading != "level":
        lead = replace(lead, baseline=lead.shocked)
    rows = [response(economy, lead)] if lead_in else []
    for _ in range(options.years):
        rows.append(response(economy, pair))
        pair = replace(pair, shocked=after(pair.shocked))
        if options.reading == "innovation":  # the only baseline that moves on
            baseline = after(pair.baseline)
            pair = replace(pair, baseline=baseline, scale=baseline)
    years: list[float] = list(range(-lead_in, options.years))
    return {"year": years} | {name: [row[name] for row in rows] for name in rows[0]}


def run(study: Study) -> dict[str, list[float]]:
    options = study.options(GirfOptions)
    return impulse_response(study.current().economy, options, study.parameters.sigma_a)
