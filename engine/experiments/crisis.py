"""Find the TFP path that reproduces a history of credit spreads (section 6.2, appendix A.4)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from engine.analysis.filtering import Inference
from engine.analysis.forecast_range import cut_off_along
from engine.analysis.paths import START, aggregates_along, certain, follow, starting_point
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.caveats import Caveat
from engine.base.errors import InvalidInput
from engine.base.periods import MAX_PERIODS, Names
from engine.base.settings import Choice, Number, Numbers, Settings, declare
from engine.experiments.mechanism import Forecasts, by_side, forecasts, over_likely_theta
from engine.experiments.study import Study
from engine.solver.economy import Aggregates, Economy
from engine.solver.solution import Solution

# The default episode, in percent: means of annual means, and of log changes in annual averages.
# Gilchrist-Zakrajšek spread (Federal Reserve Board); dtfp (Fernald); real GDP and business
# investment (BEA); credit to non-financial corporations (BIS), over the GDP deflator.
WINDOWS = ("2001-03", "2004-07", "2008-09")
SPREADS = (3.08, 1.84, 4.49)
PAPER_LEVELS = (3.08, 1.6, 4.5)  # the 2021 paper's two targets, after the same starting point
GROWTH_DATA = {
    "log_a": (1.03, -1.11),
    "output": (2.98, -1.25),
    "investment": (6.81, -7.55),
    "new_debt": (4.95, 2.45),
}

_EXACT = 1e-6  # a noise or a miss below this, as a fraction, is none

USUAL_MISS = 2
"""In standard deviations of the noise. The filter expects nineteen in twenty misses to be less."""

QUANTITIES = ("new_debt", "output", "investment", "forecast")

Path = list[Aggregates]


SPREAD_NOISE = Number(
    symbol="s",
    label="Noise, points",
    meaning="How much of each target the model need not explain, as a standard deviation. Above 0, "
    "productivity takes its likeliest path given all the spreads. At 0 each spread is matched in "
    "turn, exactly if that can be done, as in the paper.",
    low=0,
    high=2,
    step=0.05,
)


@dataclass(frozen=True, kw_only=True)
class Targets(Settings):
    spreads: tuple[float, ...] = declare(
        SPREADS,
        Numbers(
            label="Spreads to match, %",
            meaning="One spread a period. The first belongs to the starting point.",
            low=-100,
            high=100,
            shortest=2,
            longest=MAX_PERIODS,
        ),
    )
    match: str = declare(
        "changes",
        Choice(
            label="Match their",
            meaning="Changes in percentage points, growth rates (the 2025 appendix) or levels "
            "(the 2021 paper).",
            options={"changes": "Changes", "growth": "Growth rates", "levels": "Levels"},
        ),
    )
    start: str = declare("downturn", START)
    spread_noise: float = declare(0.0, SPREAD_NOISE)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.match == "growth" and min(self.spreads) <= 0:
            message = "Growth rates can be matched only if all the spreads (spreads) are above 0."
            raise InvalidInput(message, "spreads", "match")

    @property
    def steps(self) -> tuple[Floats, Floats]:
        """Each period's target is the first of these times the last spread, plus the second."""
        before, now = np.array(self.spreads[:-1]) / 100, np.array(self.spreads[1:]) / 100
        if self.match == "growth":
            return now / before, np.zeros_like(now)
        if self.match == "changes":
            return np.ones_like(now), now - before
        return np.zeros_like(now), now


@dataclass(frozen=True, kw_only=True)
class CrisisOptions(Targets):
    periods: str | None = declare(
        None, Names(label="Names of the periods", meaning="One for each spread.")
    )

    @property
    def is_misnamed(self) -> bool:
        return self.periods is not None and len(self.periods.split(",")) != len(self.spreads)

    @property
    def is_2007_09(self) -> bool:
        """Whether the US data on those years belongs beside these spreads."""
        return self.spreads in (SPREADS, PAPER_LEVELS) and tuple(self.period_names) == WINDOWS

    @property
    def period_names(self) -> list[str]:
        if self.periods and not self.is_misnamed:
            return self.periods.split(",")
        if self.spreads in (SPREADS, PAPER_LEVELS):
            return list(WINDOWS)
        return [f"Period {period}" for period in range(len(self.spreads))]


@dataclass(frozen=True)
class Match:
    """One period's attempt. Spreads are fractions."""

    log_a: float
    matched: bool
    target: float
    attainable: tuple[float, float]
    share_explained: float
    """The change achieved over the change asked for; NaN if none was asked for."""


def invert(nodes: Floats, spreads: Floats, target: float, expected: float) -> tuple[float, bool]:
    """The log A nearest `expected` that gives `target`; failing that, the closest node.

    The spread is linear between nodes but not monotone, so each segment is solved on its own.
    """
    gaps = np.where(np.abs(spreads - target) < 1e-13, 0.0, spreads - target)
    roots = []
    for (left, right), (gap_left, gap_right) in zip(pairwise(nodes), pairwise(gaps), strict=True):
        if gap_left == gap_right == 0:
            roots.append(np.clip(expected, left, right))
        elif gap_left * gap_right <= 0:
            roots.append(left + (right - left) * gap_left / (gap_left - gap_right))
    candidates = roots or list(nodes[np.abs(gaps) <= np.abs(gaps).min() + 1e-13])
    return float(min(candidates, key=lambda log_a: abs(log_a - expected))), bool(roots)


def spreads_at_nodes(economy: Economy, distribution: Floats, spread: str) -> Floats:
    """The spread of a year that starts with `distribution`, at each node of TFP."""
    nodes = economy.model.macro.nodes
    return np.array(
        [economy.aggregates(distribution, certain(economy, node))[spread] for node in nodes]
    )


def _attempts(economy: Economy, options: Targets, spread: str, path: Floats | None) -> list[Match]:
    """Along `path`; or, with none, inverting each period's spread in turn."""
    macro = economy.model.macro
    distribution, transitions = starting_point(economy, options.start)
    log_a, level = 0.0, economy.aggregates(distribution, transitions)[spread]
    matches = []
    for period, (carried, added) in enumerate(zip(*options.steps, strict=True)):
        previous, target = level, float(carried * level + added)
        distribution = economy.push(distribution, certain(economy, log_a))
        at_nodes = spreads_at_nodes(economy, distribution, spread)
        if path is None:
            log_a, matched = invert(macro.nodes, at_nodes, target, macro.rho * log_a)
        else:
            log_a = float(path[period])
        level = float(np.interp(log_a, macro.nodes, at_nodes))
        if path is not None:
            matched = abs(level - target) < _EXACT
        asked = target - previous
        share = (level - previous) / asked if abs(asked) > 1e-12 else math.nan
        attainable = (float(at_nodes.min()), float(at_nodes.max()))
        matches.append(Match(log_a, matched, target, attainable, share))
    return matches


def match_spreads(economy: Economy, options: Targets, spread: str) -> list[Match]:
    """Each period's TFP. Changes and growth build on the spread achieved before."""
    exact = _attempts(economy, options, spread, None)
    if not options.spread_noise:
        return exact
    noise = max(options.spread_noise / 100, _EXACT)
    inference = Inference(economy, options.start, spread, *options.steps, noise)
    path = inference.likeliest(np.array([match.log_a for match in exact]))
    return _attempts(economy, options, spread, path)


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


def with_benchmark(study: Study, found: Episode) -> Episode:
    """`found`, and the rational benchmark on the same path of TFP."""
    benchmark, path = study.benchmark().economy, [match.log_a for match in found.matches]
    if max(map(abs, path)) > benchmark.model.macro.nodes[-1] + 1e-12:
        study.warn(caveats.BENCHMARK_CUT_OFF())
    return replace(found, rational=aggregates_along(benchmark, found.options.start, path))


def episode(study: Study) -> Episode:
    return with_benchmark(study, current_episode(study))


def _shortfall(found: Episode, spread: str) -> list[Caveat]:
    """A caveat, if any target is missed by more than the noise allows for."""
    periods = zip(found.options.period_names[1:], found.matches, found.current[1:], strict=True)
    misses = {
        name: miss
        for name, match, year in periods
        if not match.matched
        and (miss := 100 * abs(year[spread] - match.target))
        > USUAL_MISS * found.options.spread_noise
    }
    if not misses:
        return []
    where = (
        ", ".join(misses) if len(misses) < 6 else f"{len(misses)} of {len(found.matches)} periods"
    )
    if not (noise := found.options.spread_noise):
        return [caveats.OUT_OF_REACH(periods=where)]
    return [caveats.TARGET_MISSED(periods=where, miss=max(misses.values()), noise=noise)]


def out_of_reach(found: Episode) -> list[Caveat]:
    """What could be reached, in each period in which exact inversion misses its target."""
    return [
        caveats.ATTAINABLE(period=name, target=m.target, low=m.attainable[0], high=m.attainable[1])
        for name, m in zip(found.options.period_names[1:], found.matches, strict=True)
        if not (m.matched or found.options.spread_noise)
    ]


def observed_path(study: Study, solution: Solution) -> Path:
    """The forward question: one economy in 2004-09, with TFP growing as it did."""
    start, path = study.options(CrisisOptions).start, np.cumsum(GROWTH_DATA["log_a"]) / 100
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
