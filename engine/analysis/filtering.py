"""The likeliest path of the economy's productivity (TFP), given spreads observed with noise.

A *miss* is the model's spread less its target, and s is the standard deviation of the noise. Over
all periods together, the path minimises

    Σ (miss_t / s)² + Σ ((log A_t − ρ log A_t−1) / σ)².

The objective has kinks and several minima. A beam search over the whole range of TFP finds the
promising paths, and dynamic programming (Viterbi 1967) improves them. It can, because a spread
depends mostly on this year's and last year's TFP: around any path, that part is tabulated exactly,
and the part that works through firms' balance sheets to first order. With two periods this is the
exact objective, and the minimum is global. With more, it is the best that the search finds.

For decades of data, `likeliest_of_many` searches a `ShortMemory` in the economy's place.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.analysis.short_memory import ShortMemory
from engine.analysis.steering import between_nodes
from engine.base.arrays import Floats
from engine.solver.economy import Economy
from engine.solver.motion import Year

_ACROSS, _IN_CORRIDOR = 81, 17  # candidates for each period
_NARROWEST = 1e-6  # in log TFP
_MOST_PASSES = 30
_EFFORT = 80  # the breadth of the beam search, times the number of periods
# A long history is searched at both these breadths, because they often end in different minima.
_BREADTHS = (1, 16)


@dataclass(frozen=True, eq=False)
class Inference:
    """The problem of inferring a path of log A from targets for the spread.

    In period t the spread should be `carried[t]` times the model's spread in the period before,
    plus `added[t]`. That form covers targets for levels, changes and growth rates. `spread` names
    the aggregate, and `start` is the year before the first period, in which log A is zero. `added`
    and the standard deviation `noise` are fractions.
    """

    economy: Economy | ShortMemory
    start: Year
    spread: str
    carried: Floats
    added: Floats
    noise: float

    def likeliest(self, *guesses: Floats) -> Floats:
        """The likeliest log A, by [period]. `guesses` are further paths from which to search."""
        nodes, periods = self.economy.model.macro.nodes, self.added.size
        everywhere = np.append(np.linspace(nodes[0], nodes[-1], _ACROSS), nodes)
        breadth = max(1, _EFFORT // periods) if periods > 2 else 1
        found = []
        for path in (*guesses, *self._survivors(breadth)[: 1 + breadth // 2]):
            found.append(_Trial(self, path))
            found.append(_Trial(self, found[-1].best_among(np.tile(everywhere, (periods, 1)))))
        leaders = sorted(found, key=lambda trial: trial.cost)[: 1 + breadth // 4]
        return min(map(self._polished, leaders), key=lambda trial: trial.cost).path

    def likeliest_of_many(self) -> Floats:
        """The likeliest log A, by [period], found by a faster search that suits long histories.

        On a fine grid, over fifty periods, this is about ten times as fast as `likeliest`. The
        search is made in a `ShortMemory`, which stands in for the economy. The targets are then
        shifted by the stand-in's own errors along the best path, so that the last search has the
        economy's misses.
        """
        assert isinstance(self.economy, Economy)
        memory = ShortMemory(self.economy)
        rough = replace(self, economy=memory, start=memory.like(self.start))
        trials = (rough._polished(_Trial(rough, rough._survivors(b)[0])) for b in _BREADTHS)
        path = min(trials, key=lambda trial: trial.cost).path
        corrected = replace(rough, added=self.added + rough.misses(path) - self.misses(path))
        return corrected._polished(_Trial(corrected, path)).path

    def misses(self, path: Floats) -> Floats:
        """The spread less its target as log A follows `path`, as a fraction, by [period]."""
        economy, year = self.economy, self.start
        spreads = [economy.aggregate(self.spread, year)]
        for weights in between_nodes(economy.model.macro.nodes, path):
            year = Year(economy.push(*year), np.tile(weights, (weights.size, 1)))
            spreads.append(economy.aggregate(self.spread, year))
        return np.array(spreads[1:]) - self.carried * spreads[:-1] - self.added

    def _survivors(self, breadth: int) -> Floats:
        """Grow paths a period at a time, keeping the `breadth` best that end at each log A.

        The paths are returned in order of cost, by [path, period].
        """
        economy, macro = self.economy, self.economy.model.macro
        levels = np.linspace(macro.nodes[0], macro.nodes[-1], _IN_CORRIDOR)
        weights = between_nodes(macro.nodes, levels)
        years = [self.start]
        spreads = np.array([economy.aggregate(self.spread, years[0])])
        paths, costs = np.zeros((1, 1)), np.zeros(1)
        for carried, added in zip(self.carried, self.added, strict=True):
            distributions = [economy.push(*year) for year in years]
            reached = np.einsum("nip,ijp->nj", distributions, self.by_point) @ weights.T
            misses = (reached - carried * spreads[:, None] - added) / self.noise
            options = costs[:, None] + misses**2 + self.shocks(paths[:, -1:], levels) ** 2
            parents = options.argsort(axis=0, kind="stable")[:breadth].ravel()
            ends = np.arange(parents.size) % levels.size
            costs, spreads = options[parents, ends], reached[parents, ends]
            paths = np.column_stack([paths[parents], levels[ends]])
            draws = np.repeat(weights[ends, None], macro.size, axis=1)
            years = [
                Year(distributions[parent], draw)
                for parent, draw in zip(parents, draws, strict=True)
            ]
        return paths[costs.argsort(kind="stable"), 1:]

    @property
    def by_point(self) -> Floats:
        """The spread averaged over z, as a fraction, by [A₋₁, A, point]."""
        return self.economy.average(self.spread)

    def shocks(self, before: Floats, now: Floats) -> Floats:
        """The shock that takes log A from `before` to `now`, in standard deviations."""
        macro = self.economy.model.macro
        return (now - macro.rho * before) / macro.sigma

    def _polished(self, best: "_Trial") -> "_Trial":
        """Improve a path by searching ever narrower corridors around it."""
        nodes = self.economy.model.macro.nodes
        width = (nodes[-1] - nodes[0]) / 16
        for _ in range(_MOST_PASSES):
            centre = best.path[:, None]
            # The objective has kinks at the nodes, so its minimum is often on one.
            steps = np.hstack(
                [np.tile(np.linspace(-width, width, _IN_CORRIDOR), centre.shape), nodes - centre]
            )
            corridor = np.clip(centre + steps.clip(-width, width), nodes[0], nodes[-1])
            trial = _Trial(self, best.best_among(corridor))
            improved = trial.cost < best.cost
            if not improved or np.abs(trial.path - best.path).max() < width / 2:
                width /= 4
            best = trial if improved else best
            if width < _NARROWEST:
                break
        return best


class _Trial:
    """One path of log A, its exact `cost`, and an approximation to the cost of paths near it."""

    def __init__(self, inference: Inference, path: Floats) -> None:
        self.inference, self.path, economy = inference, path, inference.economy
        self._nodes = economy.model.macro.nodes
        self._weights = between_nodes(self._nodes, np.append(0, path))

        distribution, transitions = inference.start
        self._first = economy.aggregate(inference.spread, Year(distribution, transitions))
        # The firms that enter each period, had the year before been at each node: [A₋₁, point].
        self._entering = []
        for weights in self._weights[:-1]:
            self._entering.append(economy.push(distribution, np.ones_like(transitions)))
            distribution = weights[:, None] * self._entering[-1]
        self._tables = np.einsum("tip,ijp->tij", self._entering, inference.by_point)

        spreads = np.einsum("ti,tij,tj->t", self._weights[:-1], self._tables, self._weights[1:])
        targets = inference.carried * np.append(self._first, spreads[:-1]) + inference.added
        self._misses = (spreads - targets) / inference.noise
        shocks = inference.shocks(np.append(0, path[:-1]), path)
        self.cost = float(np.sum(self._misses**2 + shocks**2))

    @cached_property
    def _legacy(self) -> Floats:
        """What log A at each node adds to the cost through spreads two or more periods later.

        The result is by [period, node], and is right to first order around this path.
        """
        inference, misses = self.inference, self._misses
        slopes = 2 * (misses - np.append((inference.carried * misses)[1:], 0)) / inference.noise
        legacy, later = np.zeros_like(self._weights), np.zeros_like(self._entering[0])
        for t in reversed(range(self.path.size)):
            weights = self._weights[t + 1]
            later = inference.economy.pull(later, np.tile(weights, (weights.size, 1)))
            legacy[t] = np.einsum("ip,ip->i", later, self._entering[t])
            later += slopes[t] * np.einsum("ijp,j->ip", inference.by_point, weights)
        return legacy[1:]

    def best_among(self, candidates: Floats) -> Floats:
        """The path of least approximate cost through `candidates`, by [period, candidate]."""
        inference, before = self.inference, np.zeros(1)
        # Both are by [last period's candidate, this period's].
        cost, spread, choices = np.zeros((1, 1)), np.full((1, 1), self._first), []
        last = between_nodes(self._nodes, before)
        mixtures = between_nodes(self._nodes, candidates)
        for t, (now, weights) in enumerate(zip(candidates, mixtures, strict=True)):
            target = inference.carried[t] * spread + inference.added[t]
            spread = last @ self._tables[t] @ weights.T
            options = cost[..., None] + ((spread - target[..., None]) / inference.noise) ** 2
            choices.append(options.argmin(axis=0))
            cost = options.min(axis=0) + inference.shocks(before[:, None], now) ** 2
            cost, before, last = cost + weights @ self._legacy[t], now, weights

        earlier, later = np.unravel_index(cost.argmin(), cost.shape)
        path = np.empty(len(candidates))
        for t in reversed(range(path.size)):
            path[t], earlier, later = candidates[t, later], choices[t][earlier, later], earlier
        return path
