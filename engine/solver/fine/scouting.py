"""Find out where firms live and what they borrow, so that the nodes can go there.

The economy's productivity moves little, so the economy without macro risk is a good guide, and it
has a small fraction of the states. That economy is solved three times, each from the last:

1. roughly, on a grid wide enough for any firm, which shows about where firms live;
2. on nodes that are close there, which shows how much capital they need;
3. on the final nodes, which shows the loans that they take, and gives a first guess.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats
from engine.model.grids import SCOUTING
from engine.model.primitives import Model
from engine.solver.diagnostics import OnRound
from engine.solver.fine import nodes
from engine.solver.fine.economy import build_economy
from engine.solver.fine.iteration import Iteration, Planned, blank_guess
from engine.solver.fine.menu import Menu
from engine.solver.fine.problem import Problem, fine_grid
from engine.solver.inspection import capital_step
from engine.solver.kernels.fine_step import Guess

_MOST_ROUNDS = 60
_LOWER = (1, 1 / 4, 1 / 16, 1 / 100)  # how far the first solve's least capital falls, if firms want
# Loans are offered up to this multiple of the debt limit. One loan beyond the limit is enough,
# because a firm that is sure to default raises no more by promising more.
_PAST_THE_LIMIT = 1.16
_IF_LIMITS_MOVE = 2  # times as many loans, if firms press against a limit that follows productivity


@dataclass(frozen=True, eq=False)
class Scouted:
    """A solved economy without macro risk, which guides the next solve's nodes and loans."""

    problem: Problem
    guess: Guess
    planned: Planned

    @cached_property
    def firms(self) -> Floats:
        """The long-run share of firms at each node of capital, by [k]."""
        economy = build_economy(self.problem, self.guess, self.planned)
        return economy.by_balance_sheet(
            economy.long_run(SCOUTING.stationary, economy.entrants)
        ).sum(axis=1)

    @cached_property
    def loans_taken(self) -> Floats:
        """How often each loan is in a plan, as a share of the plans at its capital, by [k′, b′]."""
        model, menu, plans = self.problem.model, self.problem.menu, self.planned.plans
        micro = model.micro
        often = micro.stationary[:, None] * micro.truth if model.shape[2] > 1 else micro.stationary
        often = np.repeat(often, plans.weight[0].size)
        taken = np.zeros(model.shape[4:])
        for balance_sheets in (plans.lower, plans.upper):
            np.add.at(
                taken, (menu.k, menu.b), np.bincount(balance_sheets.ravel(), often, menu.k.size)
            )
        return taken / np.maximum(taken.sum(axis=1, keepdims=True), 1e-30)

    @cached_property
    def limit(self) -> Floats:
        """The highest debt limit over all productivity, as an amount of debt, by [k].

        The amount is kept within the positive nodes of debt.
        """
        model = self.problem.model
        return np.interp(self.guess.limit.max(axis=0), model.repayment[1:], model.b[1:])

    def on_nodes(self, model: Model, limits: nodes.CapitalRange) -> Model:
        """A copy of `model` whose nodes suit these firms. Those of capital lie between `limits`."""
        own, grid = self.problem.model, fine_grid(model)
        k = nodes.capital_nodes(replace(model, b=own.b), grid, own.k, self.firms, limits)
        most = np.maximum(self.limit, np.where(self.loans_taken > 0, own.b, 0).max(axis=1))
        most = max(np.einsum("jk,k->j", nodes.interpolation(own.k, k), most).max(), grid.largest)
        return replace(model, k=k, b=nodes.debt_nodes(model, grid, k, _PAST_THE_LIMIT * most))

    def menu_for(self, model: Model, loans: int, width: float) -> Menu:
        """A menu for `model`, with at most `loans` debts at each node of capital.

        The debts are closest within about `width`, in logs, of the loans that firms take here.
        """
        own, grid = self.problem.model, fine_grid(model)
        across, log_limit = nodes.interpolation(own.k, model.k), np.log(self.limit)
        log_b, limit = np.log(np.maximum(model.b, model.b[1] / 2)), across @ log_limit
        x = np.arange(log_b[0] - 1, log_b[-1] + 1, width / 2)
        bells = np.exp(-(((np.log(own.b[1:, None]) - x) / width) ** 2) / 2)
        taken, demand = (
            np.einsum("kb,bx->kx", self.loans_taken[:, 1:], bells),
            np.zeros(model.shape[4:]),
        )
        for k, source in zip(*np.nonzero(across), strict=True):
            # Between two nodes of capital, a loan keeps its place against the debt limit.
            like = log_b - limit[k] + log_limit[source]
            demand[k] += across[k, source] * np.interp(like, x, taken[source])
        demand /= np.maximum(demand.max(axis=1, keepdims=True), 1e-30)
        most = np.maximum(limit, np.where(demand > 1e-6, log_b, 0).max(axis=1))
        useful = log_b <= most[:, None] + math.log(_PAST_THE_LIMIT)
        closeness = demand**grid.loan_crowding + grid.loan_background
        return Menu.thinned(model.ever_allowed, closeness * useful, loans)

    def guess_for(self, problem: Problem) -> Guess:
        """These capacities and debt limits, interpolated to suit `problem`."""
        across = nodes.interpolation(self.problem.model.k, problem.model.k).astype(np.float32)
        own, prices = self.problem.terms.cash_prices.prices, problem.terms.cash_prices.prices
        multipliers = np.array(
            [np.interp(prices, own, unit) for unit in np.eye(own.size)], np.float32
        )
        capacities, limit = (
            np.einsum("...j,kj->...k", array, across, order="C") for array in self.guess
        )
        return Guess(np.einsum("sqk,qr->srk", capacities, multipliers, order="C"), limit)


def scout(model: Model, on_round: OnRound) -> tuple[Problem, Guess]:
    """The problem of `model` on nodes and loans that suit it, and a guess to start from.

    The guess is the solution without macro risk, on the same nodes of capital.
    """
    grid = fine_grid(model)

    def settle(problem: Problem, start: Guess) -> Scouted:
        iteration = Iteration(problem.terms, problem.grid, start, on_round)
        iteration.run(_MOST_ROUNDS)
        return Scouted(problem, iteration.guess, iteration.planned())

    def refine(last: Scouted, placed: Model) -> Scouted:
        calm = placed.without_macro_risk()
        problem = Problem(calm, last.menu_for(calm, 2 * grid.loans, SCOUTING.debt_step))
        return settle(problem, last.guess_for(problem))

    def roughly(bottom: float) -> Scouted:
        coarse = SCOUTING.scaled(grid.scale)
        k = np.append(0, np.geomspace(bottom, most_capital, coarse.capital_nodes - 1))
        b = nodes.debt_nodes(model, coarse, k, most_debt)
        calm = replace(model.without_macro_risk(), grid=coarse, k=k, b=b)
        problem = Problem(calm, Menu.of(calm.ever_allowed))
        return settle(problem, blank_guess(problem.terms))

    # New firms are few, but what they could do sets the value of default, so they always fit.
    most_capital, most_debt = nodes.ceiling(model)
    bottom = min(grid.smallest, model.smallest_start)
    top = max(grid.largest, min(model.largest_start, most_capital / 2))

    for lower in _LOWER:
        rough = roughly(lower * bottom)
        if grid.holds_smallest or rough.firms[1] < grid.beyond_ends:
            break

    def holding(least: float, most: float) -> nodes.CapitalRange:
        return bottom if grid.holds_smallest else min(least, bottom), max(most, top)

    least, most = holding(*nodes.capital_range(model, rough.problem.model.k, rough.firms, 1e-3))
    roomy = refine(rough, rough.on_nodes(model, (least, 1.2 * most)))

    limits = holding(*nodes.least_and_most_capital(model, grid, roomy.problem.model.k, roomy.firms))
    steps = capital_step(roomy.problem.model, roomy.firms) / grid.capital_step
    more = replace(grid, capital_nodes=grid.capital_nodes + 16 * min(int(steps), 2))
    model = roomy.on_nodes(replace(model, grid=more), limits)
    final = refine(roomy, model)
    width = math.hypot(0.015, 0.8 * model.macro.nodes[-1])  # debt limits move with macro TFP
    loans = grid.loans * (1 if model.allowed.shape[:2] == (1, 1) else _IF_LIMITS_MOVE)
    return Problem(model, final.menu_for(model, loans, width)), final.guess
