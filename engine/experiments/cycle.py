"""Business cycles in a long simulated history (Tables 8, 9 and A2)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.analysis.bond_returns import mean_bond_return
from engine.analysis.comovement import Booms, around_booms, correlations, cycles, volatility
from engine.analysis.history import SEED, YEARS, History, is_defined, simulate, varies
from engine.analysis.predictability import (
    SURPRISES,
    WEAK_F,
    Slope,
    credit_regressions,
    predictable_share,
    spread_regressions,
)
from engine.base import caveats
from engine.base.caveats import Caveat
from engine.base.settings import Settings, count
from engine.experiments.study import CURRENT, Study
from engine.solver.solution import Solution


@dataclass(frozen=True, kw_only=True)
class CycleOptions(Settings):
    """The length of the simulated history, how much of it is drawn, and its seed."""

    history_years: int = count(
        YEARS,
        "Years simulated",
        "Every statistic on this page comes from a history of this length. The paper "
        "uses 250 years for its correlations, and 7,500 for its regressions.",
        (50, 20_000, 50),
    )
    history_shown: int = count(
        60,
        "Years drawn",
        "The charts of the history show this many of its first years.",
        (10, 5000, 10),
    )
    history_seed: int = count(
        SEED,
        "Draw of the history",
        "Each number gives another history of shocks to productivity. Both economies "
        "get the same one.",
        (0, 999, 1),
    )


@dataclass(frozen=True)
class Cycle:
    """One economy's simulated history, and its statistics.

    `correlation` and `sd` are those of Table 8, and `on_spread` holds the regressions of Table 9.
    `engine.analysis.comovement` and `engine.analysis.predictability` define each statistic.
    """

    history: History
    correlation: dict[str, dict[str, float]]
    sd: dict[str, float]
    on_spread: dict[str, Slope]
    on_credit_growth: dict[str, Slope]
    predictable_share: dict[str, float]
    booms: Booms
    mean_return_on_spread: Slope | None
    """The bond return's slope in `on_spread`, but with firms weighted equally, as in Table 9.

    This slope is costly, so it is None unless that table's spread, the issue spread, is chosen.
    """


def _mean_return_on(history: History, solution: Solution, options: CycleOptions) -> Slope:
    with np.errstate(divide="ignore", invalid="ignore"):  # a worthless loan has no return
        by_firm = mean_bond_return(solution.economy, options.history_years, options.history_seed)
    return spread_regressions(replace(history, bond_return=by_firm))["bond_return"]


def cycle_of(study: Study, solution: Solution, label: str) -> Cycle:
    """Simulate `solution` and measure its cycles. Warnings name the economy as `label`."""
    options = study.options(CycleOptions)
    history = simulate(
        solution.economy, options.history_years, options.history_seed, study.shared.spread_name
    )
    series = cycles(history)
    cycle = Cycle(
        history,
        correlations(series),
        volatility(series),
        spread_regressions(history),
        credit_regressions(history),
        {name: predictable_share(history, name) for name in SURPRISES},
        around_booms(history),
        _mean_return_on(history, solution, options) if study.shared.spread == "issue" else None,
    )
    for name, values in series.items():
        if not varies(values):
            kind = caveats.CONSTANT_SERIES if is_defined(values) else caveats.NO_LOGARITHM
            study.warn(kind(series=name), about=label)
    study.warn(*_regression_gaps(cycle), about=label)
    return cycle


def _regression_gaps(cycle: Cycle) -> Iterator[Caveat]:
    if not is_defined(cycle.history.bond_return):
        yield caveats.NOTHING_LENT()
    if cycle.on_spread["spread"].weak:
        yield caveats.WEAK_SPREAD(limit=WEAK_F)
    if varies(cycle.history.spread) and math.isnan(cycle.on_spread["output"].coefficient):
        yield caveats.COLLINEAR()


@dataclass(frozen=True)
class Cycles:
    """The cycles of both economies, and how many of their first years are to be shown."""

    shown: int
    current: Cycle
    rational: Cycle | None = None


def stages(study: Study) -> Iterator[Cycles]:
    """The current economy's history and statistics, and then its benchmark's."""
    current = rational = cycle_of(study, study.current(), CURRENT)
    yield (found := Cycles(study.options(CycleOptions).history_shown, current))
    if study.benchmark() is not study.current():
        rational = cycle_of(study, study.benchmark(), study.shared.benchmark_label)
    yield replace(found, rational=rational)


def printed(found: Cycles) -> dict[str, Any]:
    """Both economies' statistics, with the first years of their histories."""

    def described(cycle: Cycle) -> dict[str, Any]:
        first = cycle.history.during(slice(found.shown))
        return vars(cycle) | {"history": {"year": first.years} | first.series}

    assert found.rational
    return described(found.current) | {"rational": described(found.rational)}
