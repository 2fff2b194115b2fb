"""Follow individual firms through one history of the economy (appendix A.2).

The draws know nothing of the parameters, and the panel nothing of σπ. So the same luck can be
given to any economy, and any noise added to any panel.
"""

import functools
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Flags, Floats, Integers
from engine.solver.economy import Economy
from engine.solver.kernels.history import follow_firms, markov_path, sums_along

BURN_IN = 50
LAGS, LEADS = 3, 2
"""The years before and after a sample year that its statistics look at."""


@dataclass(frozen=True, eq=False)
class Draws:
    """Uniforms for A by year and for z by [year, firm], and normals for measured profit.

    On the fine grid, the uniforms in `lottery` decide whether a firm defaults, and at which of the
    balance sheets around its choice it lands.
    """

    macro: Floats
    micro: Floats
    noise: Floats
    lottery: Floats


@functools.lru_cache(maxsize=2)
def draw(firms: int, years: int, seed: int) -> Draws:
    """Enough for a sample of `years`. A longer sample begins with the draws of a shorter one."""
    macro, micro, noise, lottery = np.random.default_rng(seed).spawn(4)
    simulated, kept = BURN_IN + years + LEADS, LAGS + years + LEADS
    for_a, for_z = macro.random(simulated), micro.random((simulated, firms))
    arrays = for_a, for_z, noise.standard_normal((kept, firms)), lottery.random(for_z.shape)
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
    defaults: Flags
    noise: Floats
    _read: dict[str, Floats] = field(default_factory=dict, repr=False)

    def __getitem__(self, name: str) -> Floats:
        return self.read(name)[0]

    def read(self, *names: str) -> list[Floats]:
        """Several outcomes. Asked for together, they share the work that they have in common."""
        outcomes = self.economy.outcomes
        for name in names:
            if name not in self._read:
                found = self._read[name] = self.of(outcomes.carrying_on[name])
                if name in outcomes.defaulting:
                    in_default = np.broadcast_to(outcomes.defaulting[name], self.economy.shape)
                    found[self.defaults] = in_default.flat[self.cells[self.defaults]]
                found.flags.writeable = False
        return [self._read[name] for name in names]

    def of(self, outcome: NDArray[Any]) -> NDArray[Any]:
        """Any array that broadcasts to [A₋₁, A, point, z], by [year, firm]."""
        full = np.broadcast_to(outcome, self.economy.shape)
        return full.ravel()[self.cells] if full.flags.c_contiguous else full[self._states]

    @functools.cached_property
    def _states(self) -> tuple[Integers, ...]:
        return np.unravel_index(self.cells, self.economy.shape)

    def first(self, years: int) -> "Panel":
        """The same firms over a shorter sample."""
        path, kept = self.macro_path[: 1 + BURN_IN + years + LEADS], LAGS + years + LEADS
        cells, defaults, noise = self.cells[:kept], self.defaults[:kept], self.noise[:kept]
        read = {name: series[:kept] for name, series in self._read.items()}
        return Panel(self.economy, path, cells, defaults, noise, read)

    def aggregates(self, *names: str) -> Floats:
        """By [name, year], over a continuum of firms that lives through the same macro history."""
        economy = self.economy
        averages = np.stack([economy.average(name) for name in names], axis=-1)
        mass = np.zeros(averages.shape[2])
        mass[_birthplace(economy)] = 1
        sums = sums_along(self.macro_path, mass, economy.moves, averages)
        return sums[BURN_IN - LAGS :].T


def _birthplace(economy: Economy) -> int:
    z_prev, k, _ = economy.points
    return int(np.flatnonzero((k == 0) & (z_prev == economy.model.micro.size // 2))[0])


def simulate(economy: Economy, draws: Draws) -> Panel:
    """Firms start with nothing, at the middle nodes of TFP, which then follows the truth."""
    model = economy.model
    path = markov_path(economy.truth.cumsum(axis=1), model.macro.size // 2, np.array(draws.macro))
    cells, defaults = np.empty(draws.micro.shape, np.intp), np.empty(draws.micro.shape, bool)
    cumulative = economy.moves.probability.cumsum(axis=1)
    luck = draws.micro, draws.lottery
    follow_firms(path, _birthplace(economy), economy.moves, cumulative, *luck, cells, defaults)
    return Panel(economy, path, cells[BURN_IN - LAGS :], defaults[BURN_IN - LAGS :], draws.noise)
