"""A model solved on the paper's grid."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Flags, Floats, Integers
from engine.model.forms import DEFAULT
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics
from engine.solver.economy import Choices, Economy
from engine.solver.paper.surprise import choices_by_year
from engine.solver.solution import Decisions, Solution


@dataclass(frozen=True, eq=False, repr=False)
class PaperSolution(Solution):
    """An equilibrium on the paper's grid, where every choice is a node.

    The three `solved_` arrays are by [A₋₁, A, z₋₁, z, k, b], with length one for an idle lag.
    """

    solved_value: Floats
    solved_price: Floats
    solved_policy: Integers
    """Each firm's choice as k′·n_b + b′, where k′ and b′ number the nodes, or `DEFAULT`."""

    @property
    def _value(self) -> Floats:
        return self.solved_value

    @property
    def _price(self) -> Floats:
        return self.solved_price

    @property
    def _default(self) -> Flags:
        return self.solved_policy == DEFAULT

    @cached_property
    def _choices(self) -> tuple[Floats, Floats]:
        k, b = np.divmod(self.solved_policy, self.model.b.size)
        return self.model.k[k], self.model.b[b]

    @property
    def policy(self) -> Integers:
        """The choices of `solved_policy`, with both lags at their full length."""
        return np.broadcast_to(self.solved_policy, self.model.full_shape)

    @property
    def value_at_points(self) -> Floats:
        """The value V in the states that firms can reach, by [A₋₁, A, point, z]."""
        return self.economy.at_points(self.solved_value)

    def decisions(self, a_prev: int, a: int, z_prev: int, z: int) -> Decisions:
        """The slices of the solution's arrays at these four nodes of productivity."""
        state, model = (a_prev, a, z_prev, z), self.model
        k, b = np.divmod(self.policy[state], model.b.size)
        default = self.policy[state] == DEFAULT
        return Decisions(self.value[state], self.price[state], default, model.k[k], model.b[b])

    def _choices_during(self, model: Model, years: int) -> list[Choices]:
        long_run = self.model, self.solved_policy, self.solved_price
        return choices_by_year(long_run, self.solved_value, model, years)

    @property
    def arrays(self) -> tuple[NDArray[Any], ...]:
        """The value, the price and the policy, which are all that `restore` needs."""
        return self.solved_value, self.solved_price, self.solved_policy

    @classmethod
    def restore(cls, model: Model, diagnostics: Diagnostics, *arrays: NDArray[Any]) -> Self:
        """Rebuild the solution, and its law of motion, from its saved `arrays`."""
        value, price, policy = arrays
        return cls(model, Economy.on_nodes(model, policy, price), diagnostics, value, price, policy)
