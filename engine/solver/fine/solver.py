"""Find the equilibrium on a fine grid. docs/model/fine-solver.md walks through the steps."""

import numpy as np

from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics, OnRound
from engine.solver.fine.anchors import first_guess
from engine.solver.fine.economy import build_economy, in_the_long_run
from engine.solver.fine.iteration import Iteration
from engine.solver.fine.scouting import scout
from engine.solver.fine.solution import FineSolution
from engine.solver.inspection import inspect

# Each stage: how far lenders move toward the latest debt limits in a round, and the most rounds.
_STAGES = ((1.0, 60), (0.3, 60), (0.1, 150), (0.0, 200))
_MISPRICED = 0.05  # a gap in the share that defaults, from which a state counts as flipping


def solve_fine(model: Model, on_round: OnRound) -> FineSolution:
    """The equilibrium of `model` on a fine grid, in four steps.

    1. `scout` finds out where firms live, and places the nodes and loans there.
    2. `first_guess` solves a few macro states, and interpolates to the others.
    3. `Iteration` repeats rounds until values and prices agree.
    4. `build_economy` and `in_the_long_run` give the distribution of firms.

    If prices do not settle, they are damped, and in the end held still. The diagnostics then say
    how many firms are mispriced. During the first two steps, `on_round` is told of round 0.
    """

    def preparing(rounds: int, residual: float) -> None:
        on_round(0, np.inf)

    problem, calm = scout(model, preparing)
    model, menu = problem.model, problem.menu
    iteration = Iteration(
        problem.terms, problem.grid, first_guess(problem, calm, preparing), on_round
    )
    if model.has_levy:  # the first guess then misses more, since the levy has a kink at no news
        iteration.run_in_turn()
    for repricing, rounds in _STAGES:
        if settled := iteration.run(rounds, repricing):
            break
    guess, planned = iteration.guess, iteration.planned()
    economy = in_the_long_run(build_economy(problem, guess, planned))
    states, cycling_mass, mispriced_mass = 0, 0.0, 0.0
    if repricing < 1:
        own, priced = (
            problem.defaults(x, problem.rows) for x in (planned.outcome.limit, guess.limit)
        )
        gap = np.abs(own - priced)
        flipping = np.broadcast_to(gap > _MISPRICED, (*model.full_shape[:4], menu.k.size))
        states = int(np.count_nonzero(flipping))
        at_points = economy.at_points(gap, economy.sheet)
        cycling_mass, mispriced_mass = map(
            economy.long_run_mean, (at_points > _MISPRICED, at_points)
        )
    coarse = menu.sparse(model.k, model.b)[economy.sheet]
    diagnostics = Diagnostics(
        sweeps=iteration.rounds,
        bellman_residual=iteration.residual,
        converged=settled and economy.is_stationary,
        cycling=bool(states),
        cycling_states=states,
        cycling_mass=cycling_mass,
        mispriced_mass=mispriced_mass,
        **inspect(economy),
        coarse_debt_mass=float(economy.ergodic[:, coarse].sum()),
    )
    return FineSolution(model, economy, diagnostics, menu, guess)
