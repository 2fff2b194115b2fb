"""A stand-in for an economy, whose firms depend only on the last few years of productivity.

Balance sheets forget old news, so an aggregate is close to a function of this year's A and of the
three years before. That function is tabulated once, on the nodes, and is then far cheaper to follow
along a path than the distribution of firms. The years before those three are averaged over, as in
the long run. `filtering.py` searches long histories in it.
"""

import numpy as np

from engine.base.arrays import Floats
from engine.solver.economy import Economy
from engine.solver.motion import Year


class ShortMemory:
    """A stand-in that moves as an `Economy` does, but whose points are pairs (A₋₃, A₋₂)."""

    def __init__(self, economy: Economy) -> None:
        self._economy, self.model = economy, economy.model
        self._size = economy.model.macro.size
        self._averages: dict[str, Floats] = {}
        # TFP that is never reached has no long run of its own, and takes that of all firms.
        firms = economy.ergodic + 1e-12 * economy.ergodic.sum(axis=0)
        self._oldest = firms / firms.sum(axis=1, keepdims=True)

    def like(self, year: Year) -> Year:
        """The stand-in for the economy's `year`, as if A had long been at last year's level."""
        distribution = np.zeros((self._size, self._size**2))
        distribution[:, :: self._size + 1] = np.diag(year.distribution.sum(axis=1))
        return Year(distribution, year.macro)

    def _branches(self, firms: Floats, a_prev: int) -> Floats:
        """Where `firms` are a year later, by [A, point], if last year's TFP was at `a_prev`."""
        distribution, draws = np.zeros_like(self._oldest), np.zeros((self._size, self._size))
        distribution[a_prev], draws[a_prev] = firms, 1
        return self._economy.push(distribution, draws)

    def average(self, name: str) -> Floats:
        """The mean over all firms of the outcome `name` after each history, by [A₋₁, A, point]."""
        if name not in self._averages:
            by_firm = self._economy.average(name)
            columns = [
                np.einsum("ip,ijp->ij", self._branches(firms, second), by_firm)
                for first, oldest in enumerate(self._oldest)
                for second, firms in enumerate(self._branches(oldest, first))
            ]
            self._averages[name] = np.stack(columns, axis=-1)
        return self._averages[name]

    def aggregate(self, name: str, year: Year) -> float:
        """The mean of the outcome `name` in `year`, which must be a year of this stand-in."""
        return float(np.einsum("abp,ap,ab->", self.average(name), *year))

    def push(self, distribution: Floats, macro: Floats) -> Floats:
        """Next year's weight on each history, by [A, next point], as in `Economy.push`."""
        n = self._size
        remembered = distribution.reshape(n, n, n).sum(axis=1)
        return (macro.T[:, None] * remembered.T).reshape(n, -1)

    def pull(self, table: Floats, macro: Floats) -> Floats:
        """The expectation of next year's `table`, by [A₋₁, point], as in `Economy.pull`."""
        n = self._size
        return np.tile(np.einsum("ij,jhi->ih", macro, table.reshape(n, n, n)), n)
