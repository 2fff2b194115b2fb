"""Follow individual firms through one history of the economy (appendix A.2).

The draws know nothing of the parameters, and the panel nothing of σπ. So the same luck can be
given to any economy, and any noise added to any panel.
"""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Integers
from engine.economy import Economy
from engine.kernels.history import markov_path, sums_along

BURN_IN = 50
LAGS, LEADS = 3, 2
"""The years before and after a sample year that its statistics look at."""


@dataclass(frozen=True, eq=False)
class Draws:
    """Uniforms for A by year and for z by [year, firm], and normals for measured profit."""

    macro: Floats
    micro: Floats
    noise: Floats


@functools.lru_cache(maxsize=2)
def draw(firms: int, years: int, seed: int) -> Draws:
    """Enough for a sample of `years`. A longer sample begins with the draws of a shorter one."""
    macro, micro, noise = np.random.default_rng(seed).spawn(3)
    simulated, kept = BURN_IN + years + LEADS, LAGS + years + LEADS
    for_a, for_z = macro.random(simulated), micro.random((simulated, firms))
    arrays = for_a, for_z, noise.standard_normal((kept, firms))
    for array in arrays:
        array.flags.writeable = False
    return Draws(*arrays)


def dated(series: NDArray[Any], shift: int = 0) -> NDArray[Any]:
    """A panel's series at t + `shift`, for each year t of the sample."""
    return series[LAGS + shift : len(series) - LEADS + shift]


@dataclass(frozen=True, eq=False)
class Panel:
    """`panel[name]` is one of the economy's outcomes, by [year, firm].

    The years are the sample's, with `LAGS` more before it and `LEADS` more after.
    """

    economy: Economy
    macro_path: Integers
    """The node of A in every year, from the one before the burn-in."""
    cells: Integers
    """Each firm-year's flat index into arrays by [A₋₁, A, point, z]."""
    noise: Floats

    def __getitem__(self, name: str) -> Floats:
        return self.of(self.economy.outcomes[name])

    def of(self, outcome: NDArray[Any]) -> NDArray[Any]:
        """Any array that broadcasts to [A₋₁, A, point, z], by [year, firm]."""
        return np.broadcast_to(outcome, self.economy.destination.shape).ravel()[self.cells]

    def first(self, years: int) -> "Panel":
        """The same firms over a shorter sample."""
        path, kept = self.macro_path[: 1 + BURN_IN + years + LEADS], LAGS + years + LEADS
        return Panel(self.economy, path, self.cells[:kept], self.noise[:kept])

    def aggregates(self, *names: str) -> Floats:
        """By [name, year], over a continuum of firms that lives through the same macro history."""
        economy = self.economy
        averages = np.stack([economy.over_z(economy.outcomes[name]) for name in names], axis=-1)
        mass = np.zeros(averages.shape[2])
        mass[_birthplace(economy)] = 1
        sums = sums_along(self.macro_path, mass, economy.chance, economy.destination, averages)
        return sums[BURN_IN - LAGS :].T


def _birthplace(economy: Economy) -> int:
    z_prev, k, _ = economy.points
    return int(np.flatnonzero((k == 0) & (z_prev == economy.model.micro.size // 2))[0])


def simulate(economy: Economy, draws: Draws) -> Panel:
    """Firms start with nothing, at the middle nodes of TFP, which then follows the truth."""
    n_a, _, n_points, n_z = economy.destination.shape
    path = markov_path(economy.truth.cumsum(axis=1), n_a // 2, np.array(draws.macro))
    # By [node, z₋₁]: z is the number of these that the firm's draw exceeds.
    thresholds = np.ascontiguousarray(economy.model.micro.truth.cumsum(axis=1)[:, :-1].T)
    destination = economy.destination.ravel().astype(np.intp)

    cells = np.empty(draws.micro.shape, np.intp)
    z, point = np.full_like(cells[0], n_z // 2), np.full_like(cells[0], _birthplace(economy))
    for year, macro_state in enumerate(path[:-1] * n_a + path[1:]):
        z = (draws.micro[year] > thresholds.take(z, axis=1)).sum(axis=0)
        cells[year] = (macro_state * n_points + point) * n_z + z
        point = destination.take(cells[year])
    return Panel(economy, path, cells[BURN_IN - LAGS :], draws.noise)
