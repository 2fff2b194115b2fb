"""A model solved on the fine grid."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from engine.acceleration import fixed_point
from engine.arrays import Flags, Floats, Singles
from engine.diagnostics import Diagnostics
from engine.fine.economy import build_economy, default_shares
from engine.fine.menu import Menu
from engine.fine.problem import Problem
from engine.kernels.expectation import expect
from engine.kernels.plans import BRANCHES, follow
from engine.model import Model
from engine.solution import Decisions, Solution


@dataclass(frozen=True, eq=False, repr=False)
class FineSolution(Solution):
    """The lines give a firm's value at any debt, so arrays are filled on demand, at every node."""

    menu: Menu
    lines: Singles
    limit: Singles
    """The debt limits that lenders price, and beyond which firms default, by [row, k]."""

    @property
    def arrays(self) -> tuple[NDArray[Any], ...]:
        return self.menu.offered, self.lines, self.limit, self.economy.ergodic

    @classmethod
    def restore(cls, model: Model, diagnostics: Diagnostics, *arrays: NDArray[Any]) -> Self:
        offered, lines, limit, ergodic = arrays
        problem = Problem(model, Menu(offered))
        economy = build_economy(problem, problem.tabulate(lines)[0], limit)
        return cls(model, economy.knowing(ergodic), diagnostics, problem.menu, lines, limit)

    @property
    def _unrestricted(self) -> Problem:
        """The same problem, in which every node of debt is on the menu."""
        return Problem(self.model, Menu(np.ones_like(self.menu.offered)))

    @cached_property
    def _default_value(self) -> Floats:
        """V_D by [A₋₁, A, z₋₁, z]: it is βE[V_D′ + the value of a new firm above V_D′]."""
        model = self.model
        newborn = Problem(model, self.menu).tabulate(self.lines)[0][:, 0].reshape(model.shape[:4])
        level, _ = fixed_point(
            lambda level: model.discount * expect(model.firm, (level + newborn)[..., None])[..., 0],
            np.zeros(newborn.shape),
            tolerance=1e-9 * newborn.size,
            most_steps=5000,
        )
        return level

    def _with_level(self, problem: Problem) -> Floats:
        above = problem.tabulate(self.lines)[0].reshape(*self.model.shape[:4], -1)
        return self._default_value[..., None] + above

    @cached_property
    def _value(self) -> Floats:
        return self._with_level(self._unrestricted).reshape(self.model.shape)

    @cached_property
    def _price(self) -> Floats:
        model = self.model
        default = expect(model.lender, default_shares(self._unrestricted, self.limit))
        return model.discount * (
            1 + np.minimum(default, 1).reshape(model.shape) * (model.recovery - 1)
        )

    @cached_property
    def _default(self) -> Flags:
        limit = self.limit.reshape(*self.model.shape[:5], 1)
        return (self.model.repayment > limit) & (self.model.b > 0)

    @property
    def value_at_points(self) -> Floats:
        return self.economy.at_points(
            self._with_level(Problem(self.model, self.menu)), self.economy.sheet
        )

    def decisions(self, a_prev: int, a: int, z_prev: int, z: int) -> Decisions:
        """Every loan is on offer, so that choices are as good where no firm lives."""
        model, problem = self.model, self._unrestricted
        state = (min(a_prev, model.shape[0] - 1), a, min(z_prev, model.shape[2] - 1), z)
        row, menu = np.ravel_multi_index(state, model.shape[:4]), problem.menu
        block = int(np.argwhere(problem.setting.members == row)[0, 0])
        above, _ = problem.tabulate(self.lines)
        plans, price = problem.plan(above, self.limit, block)

        sheets = np.empty((menu.k.size, 1, BRANCHES), np.uint32)
        shares = np.empty(sheets.shape, np.float32)
        follow(problem.firm, plans, np.array([row]), menu.k, problem.firm.repayment, sheets, shares)
        defaults = (model.repayment > self.limit[row, :, None]) & (model.b > 0)

        def chosen(amount: Floats) -> Floats:
            return (amount[sheets] * shares).sum(axis=-1).reshape(defaults.shape) * ~defaults

        return Decisions(
            value=self._default_value[state] + above[row].reshape(defaults.shape),
            price=price[row].reshape(defaults.shape).astype(float),
            default=defaults,
            next_capital=chosen(model.k[menu.k]),
            next_debt=chosen(model.b[menu.b]),
        )
