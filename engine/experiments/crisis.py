"""What the TFP path behind a history of credit spreads does (section 6.2, appendix A.4)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from engine.analysis.forecast_range import cut_off_along
from engine.analysis.paths import aggregates_along, follow
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.caveats import Caveat
from engine.data.crises import CRISES, PAPERS_CRISIS
from engine.experiments.crisis_matching import Match, match_spreads, shortfall, spreads_at_nodes
from engine.experiments.crisis_targets import (
    PAPER_LEVELS,
    SPREAD_NOISE,
    SPREADS,
    CrisisOptions,
    Targets,
)
from engine.experiments.mechanism import Forecasts, by_side, forecasts, over_likely_theta
from engine.experiments.study import Study
from engine.solver.economy import Aggregates, Economy
from engine.solver.solution import Solution

# What other experiments take from here, beside the definitions below.
__all__ = ["PAPER_LEVELS", "SPREADS", "SPREAD_NOISE", "CrisisOptions", "Targets", "match_spreads"]

QUANTITIES = ("new_debt", "output", "investment", "forecast")

Path = list[Aggregates]


def changes(path: Path, name: str) -> list[float]:
    """From each period to the next: in points for spreads, and in log percent otherwise."""
    levels = [period[name] for period in path]
    if name in QUANTITIES:
        levels = [math.log(level) if level > 1e-9 else math.nan for level in levels]
    return [100 * (now - before) for before, now in pairwise(levels)]


def decompose(
    neither: Path, firms_only: Path, lenders_only: Path, both: Path, name: str
) -> dict[str, list[float]]:
    """Split each change into three parts that add up to it.

    Each side's beliefs get the mean of their effect when added first and when added last (their
    Shapley value), which shares the interaction between the two equally.
    """
    base, firms, lenders, total = (
        np.array(changes(path, name)) for path in (neither, firms_only, lenders_only, both)
    )
    interaction = total - firms - lenders + base
    return {
        "tfp": base.tolist(),
        "firms": (firms - base + interaction / 2).tolist(),
        "lenders": (lenders - base + interaction / 2).tolist(),
        "total": total.tolist(),
        "interaction": interaction.tolist(),
    }


@dataclass(frozen=True)
class Episode:
    """`current` and `rational` hold the aggregates at the start and in each matched period.

    `rational` is empty until `with_benchmark` fills it.
    """

    options: CrisisOptions
    matches: list[Match]
    current: Path
    rational: Path


def steepest_step(found: Episode) -> int:
    """The step that sentences describe: the last of those at which the target rises most."""
    rises = [now - before for before, now in pairwise(found.options.spreads)]
    return max(reversed(range(len(rises))), key=rises.__getitem__)


def current_episode(study: Study) -> Episode:
    """The episode in the current economy alone."""
    options, spread = study.options(CrisisOptions), study.shared.spread_name
    if options.is_misnamed:
        study.warn(caveats.MISNAMED_PERIODS())
    economy = study.current().economy
    matches = match_spreads(economy, options, spread)
    path = [match.log_a for match in matches]
    found = Episode(options, matches, aggregates_along(economy, options.start, path), [])
    study.warn(*_shortfall(found, spread), *cut_off_along(economy.model, path))
    return found


def benchmark_along(study: Study, start: str, path: list[float]) -> Path:
    """The rational benchmark on the current economy's `path` of TFP."""
    benchmark = study.benchmark().economy
    if max(map(abs, path)) > benchmark.model.macro.nodes[-1] + 1e-12:
        study.warn(caveats.BENCHMARK_CUT_OFF())
    return aggregates_along(benchmark, start, path)


def with_benchmark(study: Study, found: Episode) -> Episode:
    """`found`, and the rational benchmark on the same path of TFP."""
    path = [match.log_a for match in found.matches]
    return replace(found, rational=benchmark_along(study, found.options.start, path))


def episode(study: Study) -> Episode:
    return with_benchmark(study, current_episode(study))


def _shortfall(found: Episode, spread: str) -> list[Caveat]:
    periods = zip(found.options.period_names[1:], found.matches, found.current[1:], strict=True)
    misses = {name: 100 * (year[spread] - match.target) for name, match, year in periods}
    return shortfall(misses, found.options.spread_noise)


def out_of_reach(found: Episode) -> list[Caveat]:
    """What could be reached, in each period in which exact inversion misses its target."""
    return [
        caveats.ATTAINABLE(period=name, target=m.target, low=m.attainable[0], high=m.attainable[1])
        for name, m in zip(found.options.period_names[1:], found.matches, strict=True)
        if not (m.matched or found.options.spread_noise)
    ]


def observed_path(study: Study, solution: Solution) -> Path:
    """The forward question: one economy in 2004-09, with TFP growing as it did."""
    start = Targets.pick({**study.values, "episode": PAPERS_CRISIS}).start
    path = np.cumsum(CRISES[PAPERS_CRISIS].growth["log_a"]) / 100
    if np.abs(path).max() > (edge := solution.model.macro.nodes[-1]):
        study.warn(caveats.DATA_CUT_OFF(edge=edge))
    study.warn(*cut_off_along(solution.model, [*path]))
    return aggregates_along(solution.economy, start, [*path])


def with_observed_tfp(study: Study) -> tuple[Path, Path]:
    """`observed_path` of the current economy and of its benchmark."""
    return observed_path(study, study.current()), observed_path(study, study.benchmark())


def spread_curves(
    economy: Economy, found: Episode, spread: str, step: int
) -> tuple[Floats, Floats]:
    """One step's change in the spread by node of TFP: after the path so far, and after calm."""
    path, curves = [match.log_a for match in found.matches][:step], []
    for earlier in (path, [0.0] * max(step, 1)):
        before = follow(economy, found.options.start, earlier)[-1]
        now = spreads_at_nodes(economy, economy.push(*before), spread)
        curves.append(now - economy.aggregates(*before)[spread])
    return curves[0], curves[1]


def split_by_cause(
    study: Study, found: Episode, quantities: Iterable[str] = QUANTITIES
) -> dict[str, dict[str, list[float]]]:
    """`decompose` for the spread and each quantity. It takes two more solves."""
    start, path = found.options.start, [match.log_a for match in found.matches]
    names = (study.shared.spread_name, *quantities)

    def along(solution: Solution) -> Path:
        years = aggregates_along(solution.economy, start, path)
        return [{name: year[name] for name in names} for year in years]

    both, firms, lenders, neither = by_side(study, along).values()
    return {name: decompose(neither, firms, lenders, both, name) for name in names}


def forecasts_along(study: Study, found: Episode) -> list[Forecasts]:
    """At the start, and in each matched period."""
    economy, path = study.current().economy, [match.log_a for match in found.matches]
    return [forecasts(economy, year) for year in follow(economy, found.options.start, path)]


def spreads_over_theta(study: Study, found: Episode) -> list[list[float]]:
    """The spread in each period, at both ends of θ's range. Each gets a path of TFP of its own."""
    options, spread = found.options, study.shared.spread_name

    def fitted(solution: Solution) -> list[float]:
        path = [match.log_a for match in match_spreads(solution.economy, options, spread)]
        return [year[spread] for year in aggregates_along(solution.economy, options.start, path)]

    return over_likely_theta(study, fitted)


def run(study: Study) -> list[dict[str, Any]]:
    found = episode(study)
    split = split_by_cause(study, found)
    rows: list[dict[str, Any]] = [
        {"period": name, **current, "rational": dict(rational)}
        for name, current, rational in zip(
            found.options.period_names, found.current, found.rational, strict=True
        )
    ]
    for period, match in enumerate(found.matches):
        rows[period + 1] |= vars(match)
        rows[period + 1]["split"] = {
            name: {part: values[period] for part, values in parts.items()}
            for name, parts in split.items()
        }
    for row, expected in zip(rows, forecasts_along(study, found), strict=True):
        row["tfp_forecasts"] = expected
    economy, step = study.current().economy, steepest_step(found)
    on_path, after_calm = spread_curves(economy, found, study.shared.spread_name, step)
    by_tfp = {"log_a": economy.model.macro.nodes, "on_path": on_path, "after_calm": after_calm}
    rows[step + 1]["change_by_tfp"] = by_tfp
    if found.options.is_2007_09:
        for row, current, rational in zip(rows, *with_observed_tfp(study), strict=True):
            row["observed_tfp"] = {**current, "rational": dict(rational)}
    return rows
