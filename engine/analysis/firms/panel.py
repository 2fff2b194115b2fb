"""Follow individual firms through one history of the economy (appendix A.2).

The random draws do not depend on the parameters, and the panel does not depend on the noise in
measured profit, σπ. So the same luck can be given to any economy, and any noise added to any panel.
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
    """The random numbers behind a panel.

    `macro`, by [year], and `micro`, by [year, firm], are uniforms that pick A and z. `noise` holds
    standard normals for measured profit, by the panel's [year, firm]. On a fine grid, the uniforms
    in `lottery` decide whether a firm defaults, and at which of the balance sheets around its
    choice it lands.
    """

    macro: Floats
    micro: Floats
    noise: Floats
    lottery: Floats


@functools.lru_cache(maxsize=2)
def draw(firms: int, years: int, seed: int) -> Draws:
    """Read-only draws for `firms` firms over a sample of `years`, with its burn-in and leads.

    A longer sample begins with the draws of a shorter one.
    """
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
    """Simulated firms. `panel[name]` is one of the economy's `Outcomes`, by [year, firm].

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
        """The named outcomes, each a read-only array by [year, firm].

        Outcomes that are asked for together share the work that they have in common.
        """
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
        """The value of `outcome`, by [A₋₁, A, point, z], in each firm's state, by [year, firm]."""
        full = np.broadcast_to(outcome, self.economy.shape)
        return full.ravel()[self.cells] if full.flags.c_contiguous else full[self._states]

    @functools.cached_property
    def _states(self) -> tuple[Integers, ...]:
        return np.unravel_index(self.cells, self.economy.shape)

    def first(self, years: int) -> "Panel":
        """The same firms over only the first `years` of the sample."""
        path, kept = self.macro_path[: 1 + BURN_IN + years + LEADS], LAGS + years + LEADS
        cells, defaults, noise = self.cells[:kept], self.defaults[:kept], self.noise[:kept]
        read = {name: series[:kept] for name, series in self._read.items()}
        return Panel(self.economy, path, cells, defaults, noise, read)

    def aggregates(self, *names: str) -> Floats:
        """The means of the named outcomes, by [name, year], without sampling error.

        The means are over a continuum of firms that lives through the panel's macro history.
        """
        economy = self.economy
        averages = np.stack([economy.average(name) for name in names], axis=-1)
        mass = np.zeros(averages.shape[2])
        mass[_birthplace(economy)] = 1
        sums = sums_along(self.macro_path, mass, economy.moves, averages)
        return sums[BURN_IN - LAGS :].T


def _birthplace(economy: Economy) -> int:
    """The point at which simulated firms start: no capital or debt, and the middle node of z."""
    return int(economy.moves.restart_point[economy.model.micro.size // 2])


def simulate(economy: Economy, draws: Draws) -> Panel:
    """The panel that `draws` give in `economy`, after a burn-in of `BURN_IN` years.

    Firms start with no capital or debt. Both kinds of productivity start at their middle nodes, and
    then follow the true probabilities.
    """
    model = economy.model
    path = markov_path(economy.truth.cumsum(axis=1), model.macro.size // 2, np.array(draws.macro))
    cells, defaults = np.empty(draws.micro.shape, np.intp), np.empty(draws.micro.shape, bool)
    cumulative = economy.moves.probability.cumsum(axis=1)
    luck = draws.micro, draws.lottery
    follow_firms(path, _birthplace(economy), economy.moves, cumulative, *luck, cells, defaults)
    return Panel(economy, path, cells[BURN_IN - LAGS :], defaults[BURN_IN - LAGS :], draws.noise)
