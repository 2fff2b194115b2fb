"""A solved model, in the form that both solvers share and that users of the library read."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Flags, Floats
from engine.model.parameters import Parameters
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics
from engine.solver.economy import Choices, Economy


class Grids(NamedTuple):
    """The nodes along the axes of a solution's arrays.

    Productivity is in logs, and has the same nodes last year as this year.
    """

    log_a: Floats
    log_z: Floats
    k: Floats
    b: Floats


class Decisions(NamedTuple):
    """Values, prices and choices in one exogenous state, each by [k, b].

    A firm that defaults chooses no capital and no debt.
    """

    value: Floats
    price: Floats
    """The bond price q, by the balance sheet [k′, b′] that is chosen for next year."""
    default: Flags
    next_capital: Floats
    next_debt: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Solution(ABC):
    """An equilibrium: values, prices and choices, as read-only arrays.

    The arrays are by [A₋₁, A, z₋₁, z, k, b]: the economy's productivity last year and now, the
    firm's own last year and now, and its capital and debt. The first four are the exogenous state
    s.

    The public interface is `parameters`, `diagnostics`, `grids`, `value`, `price`, `default`,
    `next_capital`, `next_debt` and `distribution`.
    """

    model: Model
    economy: Economy
    diagnostics: Diagnostics

    @property
    def parameters(self) -> Parameters:
        """The parameters at which the model was solved."""
        return self.model.parameters

    @property
    def grids(self) -> Grids:
        """The nodes of log A, log z, capital and debt."""
        axes = (self.model.macro.nodes, self.model.micro.nodes, self.model.k, self.model.b)
        return Grids(*(np.broadcast_to(axis, axis.shape) for axis in axes))

    @property
    def value(self) -> Floats:
        """The value V(s, k, b) of the firm to its shareholders, under the firm's own beliefs."""
        return np.broadcast_to(self._value, self.model.full_shape)

    @property
    def price(self) -> Floats:
        """The bond price q(s, k′, b′). The last two axes are next year's capital and debt."""
        return np.broadcast_to(self._price, self.model.full_shape)

    @property
    def default(self) -> Flags:
        """Whether a firm in the state (s, k, b) defaults."""
        return np.broadcast_to(self._default, self.model.full_shape)

    @property
    def next_capital(self) -> Floats:
        """The capital k′(s, k, b) that a firm chooses, which is zero if it defaults."""
        return np.broadcast_to(self._choices[0], self.model.full_shape)

    @property
    def next_debt(self) -> Floats:
        """The debt b′(s, k, b) that a firm chooses, which is zero if it defaults."""
        return np.broadcast_to(self._choices[1], self.model.full_shape)

    @cached_property
    def distribution(self) -> Floats:
        """μ(s, k, b): the share of all firms in each state, in the long run."""
        economy, mu = self.economy, np.zeros(self.model.full_shape)
        shares = np.einsum("ap,ab,pz->pabz", *economy.usual_year, economy.moves.probability)
        mu[:, :, economy.points.z_prev, :, economy.points.k, economy.points.b] = shares
        return np.broadcast_to(mu, mu.shape)

    @property
    @abstractmethod
    def _value(self) -> Floats:
        """V in `Model.shape`, where an idle lag has length one, as in the next three arrays."""

    @property
    @abstractmethod
    def _choices(self) -> tuple[Floats, Floats]: ...

    @property
    @abstractmethod
    def _price(self) -> Floats: ...

    @property
    @abstractmethod
    def _default(self) -> Flags: ...

    @property
    @abstractmethod
    def value_at_points(self) -> Floats:
        """The value V in the states that firms can reach, by [A₋₁, A, point, z]."""

    @abstractmethod
    def decisions(self, a_prev: int, a: int, z_prev: int, z: int) -> Decisions:
        """Values, prices and choices at these four nodes of productivity.

        On a fine grid, this is far cheaper than filling the whole arrays and taking a slice.
        """

    def choices_in_a_surprise(self, changed: Parameters, years: int) -> list[Choices]:
        """What firms do in each of `years` years with the parameters `changed`, and ever after.

        Everyone knows when the change ends, so the years are solved backwards from this solution.
        """
        return self._choices_during(self.model.under(changed, lags_of=self.model), years)

    @abstractmethod
    def _choices_during(self, model: Model, years: int) -> list[Choices]: ...

    @property
    @abstractmethod
    def arrays(self) -> tuple[NDArray[Any], ...]:
        """The arrays to save, from which `restore` can make this solution again."""

    @classmethod
    @abstractmethod
    def restore(cls, model: Model, diagnostics: Diagnostics, *arrays: NDArray[Any]) -> Self:
        """Rebuild the solution of `model` from its saved `arrays`."""

    def __repr__(self) -> str:
        grid = "paper's" if self.parameters.grid == "paper" else self.parameters.grid
        return f"<Solution on the {grid} grid: {self.diagnostics.convergence}>"
