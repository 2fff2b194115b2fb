"""A solved model."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Flags, Floats, Integers
from engine.diagnostics import Diagnostics
from engine.economy import Economy
from engine.model import Model
from engine.parameters import Parameters


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """Values, prices and choices, as read-only arrays by [A_prev, A, z_prev, z, k, b].

    `value`, `price`, `default`, `parameters` and `diagnostics` are public; the rest is internal.
    """

    model: Model
    solved_value: Floats
    solved_price: Floats
    solved_policy: Integers
    economy: Economy
    diagnostics: Diagnostics

    def _everywhere(self, solved: NDArray[Any]) -> NDArray[Any]:
        return np.broadcast_to(solved, self.model.full_shape)

    @property
    def parameters(self) -> Parameters:
        return self.model.parameters

    @property
    def value(self) -> Floats:
        """V(s, k, b), as the firm perceives it."""
        return self._everywhere(self.solved_value)

    @property
    def price(self) -> Floats:
        """q(s, k′, b′): the last two axes are the balance sheet chosen for next year."""
        return self._everywhere(self.solved_price)

    @property
    def default(self) -> Flags:
        return self._everywhere(self.solved_policy == 0)

    @property
    def policy(self) -> Integers:
        """k′·n_b + b′, in grid indices; 0 in default."""
        return self._everywhere(self.solved_policy)

    def __repr__(self) -> str:
        return f"<Solution of {self.parameters.n_states:,} states: {self.diagnostics.status}>"
