"""Find the equilibrium on a fine grid. docs/model/fine-solver.md walks through the steps."""

from dataclasses import replace

import numpy as np

from engine.model.primitives import Model
from engine.solver.diagnostics import EDGE_MASS, HARMLESS_MASS, Diagnostics, OnRound
from engine.solver.fine.anchors import first_guess
from engine.solver.fine.economy import build_economy, in_the_long_run
from engine.solver.fine.iteration import Iteration
from engine.solver.fine.problem import Problem
from engine.solver.fine.scouting import scout
from engine.solver.fine.solution import FineSolution
from engine.solver.inspection import inspect

# Each stage: how far lenders move toward the latest debt limits in a round, and the most rounds.
_STAGES = ((1.0, 60), (0.3, 60), (0.1, 150), (0.05, 150), (0.0, 200))
_MISPRICED = 0.05  # a gap in the share that defaults, from which a state counts as flipping
_MORE_MENUS = 3


def solve_fine(model: Model, on_round: OnRound) -> FineSolution:
    """The equilibrium of `model` on a fine grid, in four steps.

    1. `scout` finds out where firms live, and places the nodes and loans there.
    2. `first_guess` solves a few macro states, and interpolates to the others.
    3. `Iteration` repeats rounds until values and prices agree.
    4. `build_economy` and `in_the_long_run` give the distribution of firms.

    If many firms turn out to borrow where the loans on offer are far apart, more are offered there,
    and the last two steps are repeated. During the first two, `on_round` is told of round 0.
    """

    def preparing(rounds: int, residual: float) -> None:
        on_round(0, np.inf)

    problem, calm = scout(model, preparing)
    guess = first_guess(problem, calm, preparing)
    iteration = Iteration(problem.terms, problem.grid, guess, on_round)
    if problem.grid.accelerated:
        iteration.run_in_turn()
    solution = _settle(problem, iteration)
    for _ in range(_MORE_MENUS):
        if solution.diagnostics.coarse_debt_mass <= EDGE_MASS:
            break
        economy = solution.economy
        wanted = problem.far_apart(economy) & (economy.ergodic.sum(axis=0) > HARMLESS_MASS / 10)
        menu = problem.menu.closer_around(economy.balance_sheet[wanted], problem.model.ever_allowed)
        problem, rounds = replace(problem, menu=menu), iteration.rounds
        iteration = Iteration(problem.terms, problem.grid, iteration.guess, on_round)
        iteration.rounds = rounds
        solution = _settle(problem, iteration)
    return solution


def _settle(problem: Problem, iteration: Iteration) -> FineSolution:
    """Iterate to the solution. If prices do not settle, they are damped, and in the end held still.

    The diagnostics then say how many firms are mispriced.
    """
    for repricing, rounds in _STAGES:
        if iteration.run(rounds, repricing):
            solution = _conclude(problem, iteration, settled=True, damped=repricing < 1)
            if solution.diagnostics.cycling_mass < HARMLESS_MASS or not repricing:
                return solution
            # Values have settled before the prices, which lag behind them.
            iteration.grid = problem.grid.tightened().tightened()
    return _conclude(problem, iteration, settled=False, damped=True)


def _conclude(
    problem: Problem, iteration: Iteration, *, settled: bool, damped: bool
) -> FineSolution:
    """The solution at the current guess. If prices were `damped`, some may be wrong."""
    model, menu, guess, planned = problem.model, problem.menu, iteration.guess, iteration.planned()
    economy = in_the_long_run(build_economy(problem, guess, planned))
    states, cycling_mass, mispriced_mass = 0, 0.0, 0.0
    if damped:
        own, priced = (
            problem.defaults(x, problem.rows) for x in (planned.outcome.limit, guess.limit)
        )
        gap = np.abs(own - priced)
        flipping = np.broadcast_to(gap > _MISPRICED, (*model.full_shape[:4], menu.k.size))
        states = int(np.count_nonzero(flipping))
        at_points = economy.at_points(gap, economy.balance_sheet)
        cycling_mass, mispriced_mass = map(
            economy.long_run_mean, (at_points > _MISPRICED, at_points)
        )
    diagnostics = Diagnostics(
        sweeps=iteration.rounds,
        bellman_residual=iteration.residual,
        converged=settled and economy.is_stationary,
        cycling=bool(states),
        cycling_states=states,
        cycling_mass=cycling_mass,
        mispriced_mass=mispriced_mass,
        coarse_debt_mass=float(economy.ergodic[:, problem.far_apart(economy)].sum()),
        **inspect(economy),
    )
    return FineSolution(
        model, economy, diagnostics, menu, guess, planned.outcome.limit - guess.limit
    )
