"""Generalised impulse responses (appendix A.3).

The paper averages over simulated pairs of economies. The law of motion is linear in μ, so pushing
the joint law forward gives that average exactly.
"""

import math
from dataclasses import dataclass

from engine.arrays import Floats
from engine.economy import AGGREGATES, Economy
from engine.errors import InvalidInput
from engine.settings import Choice, Count, Number, Settings, declare
from engine.steering import OutOfReach, mean_log_a, steer
from engine.study import Study

RATES = ("default", "rollover_spread", "issue_spread")

READING = Choice(
    label="Reading of the shock",
    meaning="Level: TFP is set to the shock's size, wherever it was, and compared with the long "
    "run. Innovation: TFP lands that far from where it was heading, and is compared with the "
    "same history without the shock.",
    options={"level": "Level", "innovation": "Innovation"},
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
    """The shocked economy and its baseline in year 0, each as a law and its macro transitions."""

    shocked: tuple[Floats, Floats]
    baseline: tuple[Floats, Floats]


def shocked_pair(economy: Economy, law: Floats, shock: float, reading: str) -> Pair:
    """Shock log A, starting from `law`. Raises `OutOfReach` with the largest feasible shock."""
    origin = 0.0 if reading == "level" else mean_log_a(economy, law, economy.truth)
    try:
        macro = steer(economy, law, origin + shock)
    except OutOfReach as error:
        raise OutOfReach(error.limit - origin) from None
    return Pair((law, macro), (economy.ergodic if reading == "level" else law, economy.truth))


def percent_gap(value: float, base: float) -> float:
    """How far `value` lies above `base`, in percent; NaN if there is no base to speak of."""
    return 100 * (value - base) / abs(base) if abs(base) > 1e-9 else math.nan


def response(economy: Economy, pair: Pair) -> dict[str, float]:
    """One year's gap in each aggregate: in percent, or in points where the name ends in `_pp`."""
    shocked, base = economy.aggregates(*pair.shocked), economy.aggregates(*pair.baseline)
    gaps = {"tfp": 100 * (shocked["log_a"] - base["log_a"])}
    for name in AGGREGATES:
        if name in RATES:
            gaps[f"{name}_pp"] = 100 * (shocked[name] - base[name])
        else:
            gaps[name] = percent_gap(shocked[name], base[name])
    return gaps


def impulse_response(
    economy: Economy, options: GirfOptions, sigma: float, *, lead_in: bool = False
) -> dict[str, list[float]]:
    """Responses by `year`, from 0, or from −1 if `lead_in`. Shocks are multiples of `sigma`."""

    def shock(name: str, law: Floats, reading: str) -> Pair:
        size = getattr(options, name)
        try:
            return shocked_pair(economy, law, size * sigma, reading)
        except OutOfReach as error:
            largest = math.trunc(100 * error.limit / sigma) / 100
            raise InvalidInput(
                f"{GirfOptions.declared()[name].label} ({name}) of {size:g} would take TFP off "
                f"its grid. The largest feasible size in that direction is {largest:g}.",
                name,
            ) from None

    before = shock("prior", economy.ergodic, "level")
    pair = shock("shock", economy.push(*before.shocked), options.reading)
    if options.reading == "innovation":
        before = Pair(before.shocked, before.shocked)
    rows = [response(economy, before)] if lead_in else []
    for _ in range(options.years):
        rows.append(response(economy, pair))
        pair = Pair(
            (economy.push(*pair.shocked), economy.truth),
            (economy.push(*pair.baseline), economy.truth),
        )
    years: list[float] = list(range(-lead_in, options.years))
    return {"year": years} | {name: [row[name] for row in rows] for name in rows[0]}


def run(study: Study) -> dict[str, list[float]]:
    options = study.options(GirfOptions)
    return impulse_response(study.current().economy, options, study.parameters.sigma_a)
