"""Match a history of spreads with a path of TFP, and say where that falls short."""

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
"""In standard deviations of the noise. The filter expects nineteen in twenty misses to be less."""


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


def inference(economy: Economy, options: Targets, spread: str) -> Inference:
    start, noise = starting_point(economy, options.start), max(options.spread_noise / 100, _EXACT)
    return Inference(economy, start, spread, *options.steps, noise)


def match_spreads(economy: Economy, options: Targets, spread: str) -> list[Match]:
    """Each period's TFP. Changes and growth build on the spread achieved before."""
    exact = _attempts(economy, options, spread, None)
    if not options.spread_noise:
        return exact
    path = inference(economy, options, spread).likeliest(np.array([m.log_a for m in exact]))
    return _attempts(economy, options, spread, path)


def unusual(misses: Mapping[str, float], noise: float) -> dict[str, float]:
    """The sizes of those `misses` that `noise` does not allow for. All are in points."""
    allowed = max(USUAL_MISS * noise, 100 * _EXACT)
    return {period: abs(miss) for period, miss in misses.items() if abs(miss) > allowed}


def shortfall(misses: Mapping[str, float], noise: float) -> list[Caveat]:
    """A caveat, if any of `misses`, which has every period's, is `unusual`."""
    if not (large := unusual(misses, noise)):
        return []
    where = ", ".join(large) if len(large) < 6 else f"{len(large)} of {len(misses)} periods"
    if not noise:
        return [caveats.OUT_OF_REACH(periods=where)]
    return [caveats.TARGET_MISSED(periods=where, miss=max(large.values()), noise=noise)]
