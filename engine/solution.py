"""A solved model."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Flags, Floats, Integers
from engine.diagnostics import Diagnostics
from engine.economy import Economy
from engine.model import Model
from engine.parameters import Parameters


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

    `value`, `price`, `default`, `parameters` and `diagnostics` are public; the rest is internal.
    """

    model: Model
    economy: Economy
    diagnostics: Diagnostics

    @property
    def parameters(self) -> Parameters:
        return self.model.parameters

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
    @abstractmethod
    def _value(self) -> Floats:
        """In the model's `shape`, without idle lags. So are the next two."""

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
        grid = "the fine grid" if self.parameters.grid == "fine" else "the paper's grid"
        return f"<Solution on {grid}: {self.diagnostics.convergence}>"


@dataclass(frozen=True, eq=False, repr=False)
class NodeSolution(Solution):
    """On the paper's grid, where every choice is a node."""

    solved_value: Floats
    solved_price: Floats
    solved_policy: Integers
    """k′·n_b + b′, in grid indices; 0 in default."""

    @property
    def _value(self) -> Floats:
        return self.solved_value

    @property
    def _price(self) -> Floats:
        return self.solved_price

    @property
    def _default(self) -> Flags:
        return self.solved_policy == 0

    @property
    def policy(self) -> Integers:
        return np.broadcast_to(self.solved_policy, self.model.full_shape)

    @property
    def value_at_points(self) -> Floats:
        return self.economy.at_points(self.solved_value)

    def decisions(self, a_prev: int, a: int, z_prev: int, z: int) -> Decisions:
        state, model = (a_prev, a, z_prev, z), self.model
        k, b = np.divmod(self.policy[state], model.b.size)
        return Decisions(self.value[state], self.price[state], k == 0, model.k[k], model.b[b])

    @property
    def arrays(self) -> tuple[NDArray[Any], ...]:
        return self.solved_value, self.solved_price, self.solved_policy

    @classmethod
    def restore(cls, model: Model, diagnostics: Diagnostics, *arrays: NDArray[Any]) -> Self:
        value, price, policy = arrays
        return cls(model, Economy.on_nodes(model, policy, price), diagnostics, value, price, policy)
