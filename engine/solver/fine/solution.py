"""A model solved on a fine grid, and how its full arrays are filled from firms' capacities."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from engine.base.acceleration import fixed_point
from engine.base.arrays import Flags, Floats, Integers, Singles
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics
from engine.solver.economy import Choices
from engine.solver.fine.economy import build_economy
from engine.solver.fine.iteration import Planned, plan, plan_one
from engine.solver.fine.menu import Menu
from engine.solver.fine.problem import Problem
from engine.solver.fine.surprise import choices_by_year
from engine.solver.kernels.expectation import expect
from engine.solver.kernels.fine_step import Guess
from engine.solver.kernels.plans import fill_choices
from engine.solver.kernels.threads import run_in_threads
from engine.solver.solution import Decisions, Solution


@dataclass(frozen=True, eq=False, repr=False)
class FineSolution(Solution):
    """An equilibrium on a fine grid, which keeps only firms' capacities and debt limits.

    The capacities give a firm's value at any debt, so the large arrays of `Solution` are filled
    only when they are read.
    """

    menu: Menu
    guess: Guess
    """The final capacities and debt limits, which lenders price and beyond which firms default."""
    error_in_limits: Singles
    """What one more round would add to those limits, by [row, k]."""

    @property
    def arrays(self) -> tuple[NDArray[Any], ...]:
        """The nodes of k and b, the menu, the final guess and the long-run shares."""
        return self.model.k, self.model.b, self.menu.debt, *self.guess, self.economy.ergodic

    @classmethod
    def restore(cls, model: Model, diagnostics: Diagnostics, *arrays: NDArray[Any]) -> Self:
        """Rebuild the solution from its saved `arrays`. One round recovers firms' plans."""
        k, b, loans, capacities, limit, ergodic = arrays
        problem, guess = Problem(replace(model, k=k, b=b), Menu(loans)), Guess(capacities, limit)
        planned = plan(problem.terms, guess)
        economy = build_economy(problem, guess, planned).knowing(ergodic)
        error = planned.outcome.limit - limit
        return cls(problem.model, economy, diagnostics, problem.menu, guess, error)

    def _choices_during(self, model: Model, years: int) -> list[Choices]:
        return choices_by_year(self._problem, self.guess, self.error_in_limits, model, years)

    @cached_property
    def _problem(self) -> Problem:
        return Problem(self.model, self.menu)

    @cached_property
    def _any_debt(self) -> Problem:
        """The problem with every debt on its menu, for values and prices but not for choices."""
        return Problem(self.model, Menu.of(np.ones(self.model.shape[4:], bool)))

    def _by_k_and_b(self, by_balance_sheet: Singles) -> Singles:
        by_loan = by_balance_sheet.reshape(*by_balance_sheet.shape[:-1], -1, self.model.k.size)
        return by_loan[..., : self.model.b.size, :].swapaxes(-1, -2)

    @cached_property
    def _default_value(self) -> Floats:
        """The value of defaulting, by [row].

        V_D is the discounted expectation of next year's V_D, plus a new firm's value above that.
        """
        model, problem = self.model, self._problem
        entrants = problem.values(self.guess.capacities, problem.rows)[..., :1]
        level, _ = fixed_point(
            lambda level: model.discount * expect(model.firm, level + entrants),
            np.zeros(entrants.shape),
            tolerance=1e-9 * entrants.size,
            most_steps=5000,
        )
        return level.ravel()

    def _value_in(self, rows: Integers) -> Floats:
        above = self._by_k_and_b(self._any_debt.values(self.guess.capacities, rows))
        return self._default_value[rows, None, None] + above

    def _shares_in(self, rows: Integers) -> Singles:
        return self._by_k_and_b(self._any_debt.defaults(self.guess.limit, rows))

    def _price_at(self, expected_loss: Floats) -> Floats:
        safe, loss = self.model.bond_price
        return safe + np.maximum(expected_loss, loss.min(axis=(0, 1)))

    def _default_in(self, rows: Integers) -> Flags:
        owed = self.model.repayment.astype(np.float32)
        return (owed > self.guess.limit[rows, :, None]) & (owed > 0)

    def _choices_in(self, rows: Integers, planned: Planned) -> tuple[Floats, Floats]:
        """The capital and the debt that firms choose, each with the axes of `rows` and [k, b]."""
        model, owed = self.model, self.model.repayment.astype(np.float32)
        guess = Guess(planned.outcome.capacities, self.guess.limit)
        firms = self._problem.terms.cash_prices, guess, planned.plans, rows.ravel(), owed

        def chosen(amounts: Floats) -> Floats:
            out = np.empty((rows.size, *model.shape[4:]))
            run_in_threads(fill_choices, rows.size, out.size, *firms, amounts, out)
            return out.reshape(*rows.shape, *model.shape[4:])

        return chosen(model.k[self.menu.k]), chosen(model.b[self.menu.b])

    @cached_property
    def _value(self) -> Floats:
        return self._value_in(self._problem.rows)

    @cached_property
    def _price(self) -> Floats:
        lost = self._shares_in(self._problem.rows)
        lost = np.multiply(lost, self.model.bond_price.loss[:, None], out=lost)
        return self._price_at(expect(self.model.lender, lost))

    @cached_property
    def _default(self) -> Flags:
        return self._default_in(self._problem.rows)

    @cached_property
    def _choices(self) -> tuple[Floats, Floats]:
        return self._choices_in(self._problem.rows, plan(self._problem.terms, self.guess))

    @property
    def value_at_points(self) -> Floats:
        """The value V in the states that firms can reach, by [A₋₁, A, point, z]."""
        rows = self._problem.rows
        value = self._default_value[rows, None] + self._problem.values(self.guess.capacities, rows)
        return self.economy.at_points(value, self.economy.balance_sheet)

    def decisions(self, a_prev: int, a: int, z_prev: int, z: int) -> Decisions:
        """Values, prices and choices at these four nodes, without filling the whole arrays."""
        model, state = self.model, (a_prev, a, z_prev, z)
        rows = np.broadcast_to(self._problem.rows, model.full_shape[:4])
        macro, micro = (np.broadcast_to(x, (x.shape[-1],) * 3) for x in model.lender)
        chances = np.outer(macro[a_prev, a], micro[z_prev, z])
        lost = self._shares_in(rows[a, :, z].copy()) * model.bond_price.loss
        row = np.array([rows[state]])
        capital, debt = self._choices_in(row, plan_one(self._problem.terms, self.guess, row[0]))
        return Decisions(
            value=self._value_in(row)[0],
            price=self._price_at(np.einsum("az,azkb->kb", chances, lost)),
            default=self._default_in(row)[0],
            next_capital=capital[0],
            next_debt=debt[0],
        )
