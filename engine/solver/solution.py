"""A solved model."""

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
from engine.solver.economy import Economy


class Grids(NamedTuple):
    """The axes of a solution's arrays. Last year's TFP has the same nodes as this year's."""

    log_a: Floats
    log_z: Floats
    k: Floats
    b: Floats


class Decisions(NamedTuple):
    """One exogenous state, by [k, b]. A firm that defaults chooses no capital and no debt."""

    value: Floats
    price: Floats
    """By [k′, b′]."""
    default: Flags
    next_capital: Floats
    next_debt: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Solution(ABC):
    """Values, prices and choices, as read-only arrays by [A_prev, A, z_prev, z, k, b].

    `parameters`, `diagnostics`, `grids` and the arrays that follow it are public.
    """

    model: Model
    economy: Economy
    diagnostics: Diagnostics

    @property
    def parameters(self) -> Parameters:
        return self.model.parameters

    @property
    def grids(self) -> Grids:
        axes = (self.model.macro.nodes, self.model.micro.nodes, self.model.k, self.model.b)
        return Grids(*(np.broadcast_to(axis, axis.shape) for axis in axes))

    @property
    def value(self) -> Floats:
        """V(s, k, b), as the firm perceives it."""
        return np.broadcast_to(self._value, self.model.full_shape)

    @property
    def price(self) -> Floats:
        """q(s, k′, b′): the last two axes are the balance sheet chosen for next year."""
        return np.broadcast_to(self._price, self.model.full_shape)

    @property
    def default(self) -> Flags:
        return np.broadcast_to(self._default, self.model.full_shape)

    @property
    def next_capital(self) -> Floats:
        """k′(s, k, b), which is zero for a firm that defaults."""
        return np.broadcast_to(self._choices[0], self.model.full_shape)

    @property
    def next_debt(self) -> Floats:
        """b′(s, k, b), likewise."""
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
        """In the model's `shape`, without idle lags. So are the next three."""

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
        """By [A₋₁, A, point, z]."""

    @abstractmethod
    def decisions(self, a_prev: int, a: int, z_prev: int, z: int) -> Decisions: ...

    @property
    @abstractmethod
    def arrays(self) -> tuple[NDArray[Any], ...]:
        """What `restore` needs to make this solution again."""

    @classmethod
    @abstractmethod
    def restore(cls, model: Model, diagnostics: Diagnostics, *arrays: NDArray[Any]) -> Self: ...

    def __repr__(self) -> str:
        grid = "paper's" if self.parameters.grid == "paper" else self.parameters.grid
        return f"<Solution on the {grid} grid: {self.diagnostics.convergence}>"
