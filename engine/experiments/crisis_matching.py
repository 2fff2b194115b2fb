"""Find the path of productivity that matches a history of spreads, and say where it falls short.

With no noise, each period's spread is inverted in turn, as in appendix A.4. With noise, all periods
are fitted together by `engine.analysis.filtering`.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.analysis.filtering import Inference
from engine.analysis.paths import certain, starting_point
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.caveats import Caveat
from engine.experiments.crisis_targets import Targets
from engine.solver.economy import Economy

_EXACT = 1e-6  # a noise or a miss below this, as a fraction, is none

USUAL_MISS = 2
"""The largest miss that needs no warning, in standard deviations of the noise.

The filter expects nineteen in twenty misses to be smaller.
"""


@dataclass(frozen=True)
class Match:
    """The log A chosen for one period, and whether its spread hits the target.

    Spreads are fractions.
    """

    log_a: float
    matched: bool
    target: float
    attainable: tuple[float, float]
    """The lowest and the highest spread that any A could have given in this period."""
    share_explained: float
    """The change in the spread as a fraction of the change asked for, or NaN if none was."""


def invert(nodes: Floats, spreads: Floats, target: float, expected: float) -> tuple[float, bool]:
    """The log A at which the spread is `target`, and whether there is such a level.

    `spreads` is the spread at each of `nodes`. It is linear between nodes but not monotone, so each
    segment is solved on its own, and the root nearest `expected` is taken. With no root, the node
    that comes closest to the target is returned.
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
    """The spread, as a fraction, by this year's [A], if the year starts with `distribution`."""
    nodes = economy.model.macro.nodes
    return np.array(
        [economy.aggregates(distribution, certain(economy, node))[spread] for node in nodes]
    )


def _attempts(economy: Economy, options: Targets, spread: str, path: Floats | None) -> list[Match]:
    """Each period's `Match` along `path` or, with no path, from inverting each spread in turn."""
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


def inference(economy: Economy, options: Targets, spread: str) -> Inference:
    """The problem of finding the likeliest path of log A, given the targets and their noise."""
    start, noise = starting_point(economy, options.start), max(options.spread_noise / 100, _EXACT)
    return Inference(economy, start, spread, *options.steps, noise)


def match_spreads(economy: Economy, options: Targets, spread: str) -> list[Match]:
    """The log A that matches the target in each period after the start, and how well it does.

    A target for a change or a growth rate builds on the spread that the model achieved the period
    before, so a miss is not made up later.
    """
    exact = _attempts(economy, options, spread, None)
    if not options.spread_noise:
        return exact
    path = inference(economy, options, spread).likeliest(np.array([m.log_a for m in exact]))
    return _attempts(economy, options, spread, path)


def unusual(misses: Mapping[str, float], noise: float) -> dict[str, float]:
    """The absolute sizes of the misses that are too large for `noise`, in points, by period."""
    allowed = max(USUAL_MISS * noise, 100 * _EXACT)
    return {period: abs(miss) for period, miss in misses.items() if abs(miss) > allowed}


def shortfall(misses: Mapping[str, float], noise: float, *, by_level: bool = False) -> list[Caveat]:
    """A caveat if any period's miss is `unusual`. `misses` and `noise` are in points."""
    if not (large := unusual(misses, noise)):
        return []
    where = ", ".join(large) if len(large) < 6 else f"{len(large)} of {len(misses)} periods"
    if not noise:
        return [caveats.OUT_OF_REACH(periods=where)]
    what = "the spread" if by_level else "the change in the spread"
    return [caveats.TARGET_MISSED(what=what, periods=where, miss=max(large.values()), noise=noise)]
