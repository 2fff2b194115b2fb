"""A credit crisis: the productivity behind a history of spreads, and what it does (section 6.2).

`crisis_targets.py` states the spreads, and `crisis_matching.py` finds the path of log A that gives
them (appendix A.4). This file follows the economy along that path, feeds the same path to the
rational benchmark, and splits each change by its cause. Each window of years is one model period.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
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
from engine.experiments.crisis_targets import CrisisOptions, Targets
from engine.experiments.finer import Check, Numbers, finer_check
from engine.experiments.mechanism import Forecasts, by_side, forecasts, over_likely_theta
from engine.experiments.study import Study
from engine.solver.economy import AGGREGATES, Aggregates, Economy
from engine.solver.solution import Solution

QUANTITIES = ("new_debt", "output", "investment", "forecast")

_SAME_MISS = 0.05  # points

Path = list[Aggregates]
"""An economy's aggregates at the starting point, and then in each period."""

Split = dict[str, dict[str, list[float]]]
"""Changes by outcome, cause and period."""


def measured(path: Path, names: Iterable[str] = AGGREGATES) -> Path:
    """`path` as plain numbers, which hold on to no economy: log A and the aggregates in `names`."""
    return [{name: year[name] for name in (*names, "log_a")} for year in path]


def changes(path: Path, name: str) -> list[float]:
    """The change in the aggregate `name` from each period of `path` to the next.

    Changes are in points for spreads, and in log percent for `QUANTITIES` and for "log_a". The
    change in a quantity that is not positive is NaN.
    """
    levels = [period[name] for period in path]
    if name in QUANTITIES:
        levels = [math.log(level) if level > 1e-9 else math.nan for level in levels]
    return [100 * (now - before) for before, now in pairwise(levels)]


def decompose(
    neither: Path, firms_only: Path, lenders_only: Path, both: Path, name: str
) -> dict[str, list[float]]:
    """Split each of the `changes` in `name` into the parts due to "tfp", "firms" and "lenders".

    The four paths share one history of productivity, and are named for who keeps their beliefs
    while the others are rational. The "tfp" part is the change when all are rational. Each side's
    beliefs get the mean of their effect when added first and when added last (their Shapley value).
    That shares the "interaction" between the two equally, so the three parts add up to the "total".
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
    """A history of spreads as the model matches it, with the aggregates that follow.

    `matches` has an entry for each period after the start. `current` and `rational` hold the
    aggregates at the start and in each of those periods. `rational` is empty until `with_benchmark`
    fills it.
    """

    options: CrisisOptions
    matches: list[Match]
    current: Path
    rational: Path

    @property
    def log_a(self) -> list[float]:
        """The matched path, in each period after the start."""
        return [match.log_a for match in self.matches]


def steepest_step(found: Episode) -> int:
    """The index in `matches` of the period that matters most: the last, in a tie.

    That is where the target rises most, unless it falls over twice as far in another period.
    """
    rises = [now - before for before, now in pairwise(found.options.spreads)]
    sizes = [max(rise, -rise / 2) for rise in rises]
    return max(reversed(range(len(sizes))), key=sizes.__getitem__)


def beside_the_targets(options: Targets, spreads: Iterable[float]) -> Floats:
    """The model's `spreads` in percent, from the first target unless levels are matched."""
    model, first = 100 * np.fromiter(spreads, float), options.spreads[0]
    if options.match == "growth":
        return first * model / (model[0] or math.nan)
    return model if options.match == "levels" else model - model[0] + first


def widest_gap(found: Episode, spread: str) -> tuple[str, float]:
    """The period in which the model's spread is furthest from its target, and the gap in points."""
    ours = beside_the_targets(found.options, (year[spread] for year in found.current))
    gaps = np.nan_to_num(np.abs(ours - found.options.spreads))
    return found.options.period_names[gaps.argmax()], float(gaps.max())


def current_episode(study: Study) -> Episode:
    """Match the chosen spreads in the current economy, without solving the benchmark."""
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
    """The rational benchmark's aggregates as log A follows `path` from the point `start`."""
    benchmark = study.benchmark().economy
    if max(map(abs, path)) > benchmark.model.macro.nodes[-1] + 1e-12:
        study.warn(caveats.BENCHMARK_CUT_OFF())
    return aggregates_along(benchmark, start, path)


def with_benchmark(study: Study, found: Episode) -> Episode:
    """A copy of `found` with the rational benchmark's aggregates, on the same path of log A."""
    return replace(found, rational=benchmark_along(study, found.options.start, found.log_a))


def episode(study: Study) -> Episode:
    """Match the chosen spreads, and follow both economies along the path that does it."""
    return with_benchmark(study, current_episode(study))


def _shortfall(found: Episode, spread: str) -> list[Caveat]:
    periods = zip(found.options.period_names[1:], found.matches, found.current[1:], strict=True)
    misses = {name: 100 * (year[spread] - match.target) for name, match, year in periods}
    by_level = found.options.match == "levels"
    said = shortfall(misses, found.options.spread_noise, by_level=by_level)
    period, gap = widest_gap(found, spread)
    if said and not by_level and gap > max(map(abs, misses.values())) + _SAME_MISS:
        said.append(caveats.MISSES_ADD_UP(gap=gap, period=period))
    return said


def out_of_reach(found: Episode) -> list[Caveat]:
    """A caveat with the attainable spreads, for each period in which exact matching fails."""
    return [
        caveats.ATTAINABLE(period=name, target=m.target, low=m.attainable[0], high=m.attainable[1])
        for name, m in zip(found.options.period_names[1:], found.matches, strict=True)
        if not (m.matched or found.options.spread_noise)
    ]


def observed_path(study: Study, solution: Solution) -> Path:
    """The aggregates of `solution` in 2004-09, with productivity growing as it did in the data.

    Nothing is fitted, so this asks how much of the crisis the model gives by itself.
    """
    start = Targets.pick({**study.values, "episode": PAPERS_CRISIS}).start
    path = np.cumsum(CRISES[PAPERS_CRISIS].growth["log_a"]) / 100
    if np.abs(path).max() > (edge := solution.model.macro.nodes[-1]):
        study.warn(caveats.DATA_CUT_OFF(edge=edge))
    study.warn(*cut_off_along(solution.model, [*path]))
    return aggregates_along(solution.economy, start, [*path])


def spread_curves(
    economy: Economy, found: Episode, spread: str, step: int
) -> tuple[Floats, Floats]:
    """How the spread would change in the period `step`, at each node of that period's A.

    Both arrays are fractions, by [A]. The first follows the matched path so far. The second follows
    calm years, with A at its mean.
    """
    path, curves = found.log_a[:step], []
    for earlier in (path, [0.0] * max(step, 1)):
        before = follow(economy, found.options.start, earlier)[-1]
        now = spreads_at_nodes(economy, economy.push(*before), spread)
        curves.append(now - economy.aggregates(*before)[spread])
    return curves[0], curves[1]


def split_by_cause(study: Study, found: Episode) -> Split:
    """The parts of each change in the spread and in `QUANTITIES`, by name, as in `decompose`.

    The economies in which one side or both are rational must be solved too.
    """
    names = (study.shared.spread_name, *QUANTITIES)

    def along(solution: Solution) -> Path:
        return measured(aggregates_along(solution.economy, found.options.start, found.log_a), names)

    both, firms, lenders, neither = by_side(study, along).values()
    return {name: decompose(neither, firms, lenders, both, name) for name in names}


def forecasts_along(study: Study, found: Episode) -> list[Forecasts]:
    """What people forecast of next year's A, at the start and in each matched period."""
    economy = study.current().economy
    return [forecasts(economy, year) for year in follow(economy, found.options.start, found.log_a)]


def spreads_over_theta(study: Study, found: Episode) -> list[list[float]]:
    """The spread, as a fraction, by [end of θ's 95% range, period], with the start first.

    Each of the two economies matches the targets with its own path of log A.
    """
    options, spread = found.options, study.shared.spread_name

    def fitted(solution: Solution) -> list[float]:
        path = [match.log_a for match in match_spreads(solution.economy, options, spread)]
        return [year[spread] for year in aggregates_along(solution.economy, options.start, path)]

    return over_likely_theta(study, fitted)


@dataclass(frozen=True)
class MatchedCrisis:
    """An episode, what people forecast in it, and what its changes are due to."""

    episode: Episode
    tfp_forecasts: list[Forecasts]
    change_by_tfp: dict[str, Floats]
    """The `spread_curves` of the steepest step, "on_path" and "after_calm", by "log_a"."""
    observed_tfp: dict[str, Path]
    """The `observed_path` of the "current" and the "rational" economy. Empty, outside 2007-09."""
    split: Split = field(default_factory=dict)
    likely_theta: list[list[float]] = field(default_factory=list)
    finer: Check | None = None


def _main_numbers(study: Study) -> Numbers:
    found = current_episode(study)
    names = {"spread": study.shared.spread_name, "tfp": "log_a", "investment": "investment"}
    return {key: changes(found.current, name)[steepest_step(found)] for key, name in names.items()}


def stages(study: Study) -> Iterator[MatchedCrisis]:
    """The match, then the benchmark on the same path, the causes, and the range of θ.

    The first stage has only the spread, because some aggregates are slow to find.
    """
    matched, economy = current_episode(study), study.current().economy
    spread, is_2007_09 = study.shared.spread_name, matched.options.is_2007_09
    study.warn(*out_of_reach(matched)[:2])  # the rows give any others
    on_path, after_calm = spread_curves(economy, matched, spread, steepest_step(matched))
    observed = {"current": observed_path(study, study.current())} if is_2007_09 else {}
    found = MatchedCrisis(
        replace(matched, current=measured(matched.current, [spread])),
        forecasts_along(study, matched),
        {"log_a": economy.model.macro.nodes, "on_path": on_path, "after_calm": after_calm},
        {name: measured(path, [spread]) for name, path in observed.items()},
    )
    yield found
    rational = with_benchmark(study, matched).rational
    if is_2007_09:
        observed["rational"] = observed_path(study, study.benchmark())
    found = replace(
        found,
        episode=replace(matched, current=measured(matched.current), rational=measured(rational)),
        observed_tfp={name: measured(path) for name, path in observed.items()},
    )
    yield found
    yield (found := replace(found, split=split_by_cause(study, matched)))
    yield (found := replace(found, likely_theta=spreads_over_theta(study, matched)))
    if check := finer_check(study, _main_numbers):
        yield replace(found, finer=check)


def printed(found: MatchedCrisis) -> list[dict[str, Any]]:
    """One row for each period: the aggregates, the match, its causes, and the benchmark."""
    matched, observed, rows = found.episode, found.observed_tfp, []
    for at, name in enumerate(matched.options.period_names):
        row: dict[str, Any] = {"period": name, **matched.current[at]}
        row["rational"] = matched.rational[at]
        if at:
            row |= vars(matched.matches[at - 1])
            row["split"] = {
                outcome: {part: values[at - 1] for part, values in parts.items()}
                for outcome, parts in found.split.items()
            }
        row["tfp_forecasts"] = found.tfp_forecasts[at]
        row["likely_theta"] = [spreads[at] for spreads in found.likely_theta]
        if at == steepest_step(matched) + 1:
            row |= {"change_by_tfp": found.change_by_tfp, "finer": found.finer}
        if observed:
            row["observed_tfp"] = {**observed["current"][at], "rational": observed["rational"][at]}
        rows.append(row)
    return rows
