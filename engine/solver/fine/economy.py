"""From each firm's best plans on a fine grid to the law of motion of all firms."""

import numpy as np

from engine.base.acceleration import fixed_point
from engine.base.arrays import Floats
from engine.model.forms import DEFAULT
from engine.solver.economy import Economy
from engine.solver.fine.iteration import Planned
from engine.solver.fine.problem import Problem
from engine.solver.kernels.fine_step import Guess
from engine.solver.kernels.plans import BRANCHES, fill_moves, mark_reachable
from engine.solver.kernels.threads import run_in_threads
from engine.solver.kernels.transport import Moves, point_type
from engine.solver.motion import Inherited, Points


def build_economy(
    problem: Problem, guess: Guess, planned: Planned, inherited: Inherited | None = None
) -> Economy:
    """The economy in which firms follow `planned`, and default beyond the limits of `guess`.

    Only the points that a firm can reach are kept: a new firm, or one that is `inherited`.
    """
    model, menu, n_z = problem.model, problem.menu, problem.model.micro.size
    pairs, plans = model.shape[:2], planned.plans
    rows = np.broadcast_to(problem.rows, (*pairs, n_z, n_z)).reshape(-1, n_z, n_z).copy()
    inherited = inherited or Inherited([], model.micro.truth)
    seen = np.ascontiguousarray(inherited.held(model)[:, menu.k, menu.b] & ~menu.repeats)
    draws = model.micro.truth + inherited.drawn_by
    # The largest debts are taken at the ends of A's range, and finding them first saves work.
    for some in (rows.reshape(*pairs, n_z, n_z)[[0, 0, -1, -1], [0, -1, 0, -1]], rows):
        mark_reachable(plans, some, draws, problem.terms.balance_sheets.repayment, seen)
    # Points are in order of z₋₁, capital and debt, so that neighbours follow the same plans.
    z_prev, k, loan = np.nonzero(seen.reshape(n_z, *menu.debt.shape).swapaxes(1, 2))
    balance_sheet, number = loan * model.k.size + k, np.zeros(seen.shape, point_type(k.size))
    number[z_prev, balance_sheet] = np.arange(balance_sheet.size)

    cells = (*pairs, balance_sheet.size, n_z)
    moves = Moves(
        default=np.empty(cells, np.float32),
        destination=np.empty((*cells, BRANCHES), point_type(k.size)),
        share=np.empty((*cells, BRANCHES), np.uint16),
        probability=inherited.drawn_by[z_prev],
        restart_point=number[:, DEFAULT].copy(),
        negligible=model.grid.negligible,
    )
    groups = np.arange(n_z)[:, None] * model.k.size + np.arange(model.k.size + 1)
    edges = np.searchsorted(z_prev * model.k.size + k, groups)
    arguments = (
        problem.terms,
        Guess(planned.outcome.capacities, guess.limit),
        plans,
        rows,
        edges,
        balance_sheet,
        number,
        moves,
    )
    run_in_threads(fill_moves, len(rows), moves.share.size, *arguments)
    price = plans.price.reshape(*model.shape[:4], -1)
    return Economy(model, Points(z_prev, k, menu.b[balance_sheet]), moves, price, balance_sheet)


def in_the_long_run(economy: Economy) -> Economy:
    """Find the long-run distribution of `economy`, and return the economy with it stored.

    A year is cheap if firms all choose as if A had stood still, since that leaves few macro states
    to follow. New firms first grow up in such years, which then guide the search and so halve the
    number of full years that it needs.
    """
    if len(economy.price) == 1:  # choices do not depend on A₋₁, so a full year is as cheap
        return economy.knowing(economy.ergodic)

    def cheap(distribution: Floats) -> Floats:
        still = economy.push(distribution, np.eye(len(distribution)))
        return np.einsum("ab,ap->bp", economy.truth, still)

    grown_up, _ = fixed_point(cheap, economy.entrants, tolerance=0.02, most_steps=25)
    return economy.knowing(economy.long_run(economy.tolerance, grown_up, cheap))
