"""A model solved on the fine grid."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from engine.base.acceleration import fixed_point
from engine.base.arrays import Flags, Floats, Singles
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics
from engine.solver.fine.economy import build_economy, default_shares
from engine.solver.fine.menu import Menu
from engine.solver.fine.problem import Problem
from engine.solver.kernels.expectation import expect
from engine.solver.kernels.plans import BRANCHES, Plans, follow
from engine.solver.solution import Decisions, Solution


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
        entrants = Problem(model, self.menu).tabulate(self.lines)[0][:, 0].reshape(model.shape[:4])
        level, _ = fixed_point(
            lambda level: (
                model.discount * expect(model.firm, (level + entrants)[..., None])[..., 0]
            ),
            np.zeros(entrants.shape),
            tolerance=1e-9 * entrants.size,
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

    @cached_property
    def _choices(self) -> tuple[Floats, Floats]:
        """Where firms live, what they choose; elsewhere, the best plan with every loan on offer."""
        model, problem, economy = self.model, self._unrestricted, self.economy
        plans, _ = problem.plan(problem.tabulate(self.lines)[0], self.limit)
        rows = [_chosen(problem, plans, row) for row in range(len(self.limit))]
        choices = np.stack(rows, axis=1).reshape(2, *model.shape)
        z_prev, k, b = economy.points
        for choice, amount in zip(choices, (model.k[k], model.b[b]), strict=True):
            lived = np.moveaxis(economy.chosen(amount), 2, 0)
            choice[:, :, np.minimum(z_prev, model.shape[2] - 1), :, k, b] = lived
        choices *= ~self._default
        return choices[0], choices[1]

    @property
    def value_at_points(self) -> Floats:
        return self.economy.at_points(
            self._with_level(Problem(self.model, self.menu)), self.economy.sheet
        )

    def decisions(self, a_prev: int, a: int, z_prev: int, z: int) -> Decisions:
        """Every loan is on offer, so that choices are as good where no firm lives."""
        model, problem = self.model, self._unrestricted
        state = (min(a_prev, model.shape[0] - 1), a, min(z_prev, model.shape[2] - 1), z)
        row = np.ravel_multi_index(state, model.shape[:4])
        block = int(np.argwhere(problem.environment.members == row)[0, 0])
        above, _ = problem.tabulate(self.lines)
        plans, price = problem.plan(above, self.limit, block)

        defaults = (model.repayment > self.limit[row, :, None]) & (model.b > 0)
        capital, debt = _chosen(problem, plans, int(row)) * ~defaults
        return Decisions(
            value=self._default_value[state] + above[row].reshape(defaults.shape),
            price=price[row].reshape(defaults.shape).astype(float),
            default=defaults,
            next_capital=capital,
            next_debt=debt,
        )


def _chosen(problem: Problem, plans: Plans, row: int) -> Floats:
    """k′ and b′ of the firms that carry on in one exogenous state, each by [k, b]."""
    model, menu, firm = problem.model, problem.menu, problem.firm
    sheets = np.empty((menu.k.size, 1, BRANCHES), np.uint32)
    shares = np.empty(sheets.shape, np.float32)
    follow(firm, plans, np.array([row]), menu.k, firm.repayment, sheets, shares)
    amounts = np.array([model.k[menu.k], model.b[menu.b]])[:, sheets[:, 0]]
    return np.einsum("xsn,sn->xs", amounts, shares[:, 0]).reshape(2, *menu.offered.shape)
