"""Generalised impulse responses to a shock to the economy's productivity (appendix A.3).

The model is not linear, so a response depends on the size of the shock and on what came before. The
paper averages over simulated pairs of economies. The law of motion is linear in the distribution μ,
so pushing the joint distribution forward gives that average exactly. `READING` says what the
shocked economy is compared with.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from engine.analysis.forecast_range import cut_off
from engine.analysis.origins import ORIGIN, Origin, origin_of
from engine.analysis.steering import OutOfReach, mean_log_a
from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.base.settings import Choice, Settings, count, declare, number
from engine.experiments.study import Study
from engine.solver.economy import AGGREGATES, Aggregates, Economy
from engine.solver.motion import Year
from engine.solver.solution import Solution

RATES = ("default", "rollover_spread", "issue_spread")

Responses = dict[str, list[float]]
"""Lists that run along the list "year", with the keys and units of `response`."""

READING = Choice(
    label="How the shock is read",
    meaning="Under Change, productivity moves by the shock's size from last year, and outcomes are "
    "compared with last year's. Under Level, it is set to the shock's size, wherever it was, and "
    "outcomes are compared with their usual level. Under Innovation, it lands that far from where "
    "it was heading, and outcomes are compared with the same history without the shock.",
    options={"change": "Change", "level": "Level", "innovation": "Innovation"},
)
USUAL_READING = "change"


@dataclass(frozen=True, kw_only=True)
class GirfOptions(Settings):
    """The shocks in years 0 and −1, in standard deviations, and how the response is measured."""

    shock: float = number(
        -1.0,
        "",
        "Shock, in standard deviations",
        "The shock to macro productivity in year 0. One is the size of a usual year's shock.",
        (-8, 8, 0.25),
    )
    prior: float = number(
        0.0,
        "",
        "Shock a year earlier",
        "The shock to macro productivity in year −1, in the same units.",
        (-8, 8, 0.25),
    )
    years: int = count(12, "Years shown", "How long to follow the response.", (2, 60, 1))
    reading: str = declare(USUAL_READING, READING)
    origin: str = declare("long_run", ORIGIN)


@dataclass(frozen=True)
class Pair:
    """A shocked year, and the year with which it is compared.

    A gap between the two is given in percent of the same aggregate in the year `scale`.
    """

    shocked: Year
    baseline: Year
    scale: Year


def shocked_pair(
    origin: Origin, before: Year, distribution: Floats, shock: float, reading: str
) -> Pair:
    """A year with a `shock` to log A, and the baseline that `reading` compares it with.

    The year follows `before`, and starts with `distribution`. If the grid cannot take the shock,
    this raises `OutOfReach`, whose limit is the largest feasible shock.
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
    """The gap in each aggregate of `names` between the shocked year and its baseline.

    A quantity's gap is in percent. A rate's is in points, and its key ends in `_pp`. "tfp" is
    always included, in log percent.
    """
    shocked, base = economy.aggregates(*pair.shocked), economy.aggregates(*pair.baseline)
    scale = base if pair.scale is pair.baseline else economy.aggregates(*pair.scale)
    return gaps(shocked, base, scale, names)


def gaps(
    shocked: Aggregates, base: Aggregates, scale: Aggregates, names: Iterable[str]
) -> dict[str, float]:
    """The gaps of `response`, between two years' aggregates."""
    found = {"tfp": 100 * (shocked["log_a"] - base["log_a"])}
    for name in names:
        if name in RATES:
            found[f"{name}_pp"] = 100 * (shocked[name] - base[name])
        else:
            found[name] = percent_gap(shocked[name], base[name], scale[name])
    return found


def both_shocks(origin: Origin, options: GirfOptions, sigma: float) -> tuple[Pair, Pair]:
    """The pairs of year −1 and of year 0, for shocks that are multiples of `sigma`.

    A shock that the grid cannot take raises `InvalidInput`, which names the largest feasible size.
    """

    def shock(name: str, before: Year, distribution: Floats, reading: str) -> Pair:
        size = getattr(options, name)
        try:
            return shocked_pair(origin, before, distribution, size * sigma, reading)
        except OutOfReach as error:
            largest = math.trunc(100 * error.limit / sigma) / 100
            raise InvalidInput(
                f"{GirfOptions.declared()[name].label} ({name}) of {size:g} would take "
                "productivity off its grid, whose width is set by “Range of macro productivity” "
                f"(width_a). The largest feasible size in that direction is {largest:g}.",
                name,
            ) from None

    lead = shock("prior", origin.usual, origin.first, "level")
    pair = shock("shock", lead.shocked, origin.economy.push(*lead.shocked), options.reading)
    return lead if options.reading == "level" else replace(lead, baseline=lead.shocked), pair


def along_years(rows: Sequence[dict[str, float]], first: int = 0) -> Responses:
    """The `rows` of gaps, one for each year from `first`, as a list for each name."""
    years: list[float] = list(range(first, first + len(rows)))
    return {"year": years} | {name: [row[name] for row in rows] for name in rows[0]}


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
        rows.append(gaps(sums(*shocked), base, scale, names))
    return along_years(rows, first=options.years - len(rows))


def impulse_response(
    economy: Economy, options: GirfOptions, sigma: float, *, lead_in: bool = False
) -> dict[str, list[float]]:
    """Each aggregate's response, as a list that runs along the list "year".

    Years start at 0, or at −1 with `lead_in`. Shocks are multiples of `sigma`, and the keys and
    units are those of `response`.
    """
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
    """The `impulse_response` of `solution` under the study's settings.

    Every economy gets shocks of the current economy's σ, so that responses compare. If `shocked` is
    false, year 0 brings no shock, and only the earlier one plays out.
    """
    options = study.options(GirfOptions)
    origin = origin_of(solution.economy, options.origin)
    lead, pair = both_shocks(origin, options, study.parameters.sigma_a)
    if not shocked:
        pair = replace(pair, shocked=origin.unshocked(pair.shocked.distribution))
    study.warn(*cut_off(solution.model, (lead.shocked, pair.shocked)))
    return _by_year(origin, options, lead if lead_in else None, pair, names)


def run(study: Study) -> dict[str, list[float]]:
    """The current economy's response in every aggregate, from year 0."""
    return response_of(study, study.current())
