"""From the firm's plans to the law of motion of all firms."""

import numpy as np

from engine.base.arrays import Integers, Singles
from engine.solver.economy import Economy, Points
from engine.solver.fine.problem import Problem
from engine.solver.kernels.plans import BRANCHES, defaults_in, fill_moves, reachable
from engine.solver.kernels.runtime import run_in_threads
from engine.solver.kernels.transport import Moves


def default_shares(problem: Problem, limit: Singles) -> Singles:
    """By [A₋₁, A, z₋₁, z, balance sheet]."""
    shape = problem.model.shape[:4]
    rows = np.arange(len(limit)).reshape(-1, shape[3])
    return defaults_in(problem.firm, problem.environment.blur, limit, rows).reshape(*shape, -1)


def _rows(problem: Problem) -> Integers:
    """By [macro history, z₋₁, z]."""
    lags_a, n_a, lags_z, n_z = problem.model.shape[:4]
    rows = np.arange(lags_a * n_a * lags_z * n_z).reshape(-1, lags_z, n_z)
    return np.broadcast_to(rows, (len(rows), n_z, n_z)).copy()


def build_economy(problem: Problem, value: Singles, limit: Singles) -> Economy:
    """Firms that face next year's `value`, and default beyond `limit`."""
    model, menu, firm, rows = problem.model, problem.menu, problem.firm, _rows(problem)
    (plans, price), default = problem.plan(value, limit), default_shares(problem, limit)
    probability = model.micro.truth
    seen = reachable(firm, plans, rows, menu.k, default.reshape(price.shape), probability)
    z_prev, sheet = np.nonzero(seen)
    number = np.where(seen, np.cumsum(seen).reshape(seen.shape) - 1, 0).astype(np.uint32)

    destination = np.empty((len(rows), sheet.size, model.micro.size, BRANCHES), np.uint32)
    share = np.empty(destination.shape, np.float32)
    edges = np.append(0, seen.sum(axis=1).cumsum())
    run_in_threads(
        fill_moves,
        len(rows),
        share.size,
        firm,
        plans,
        rows,
        edges,
        menu.k[sheet],
        firm.repayment[sheet],
        number,
        destination,
        share,
    )
    by_state = (*model.shape[:2], *destination.shape[1:])
    lag = np.minimum(z_prev, model.shape[2] - 1)
    moves = Moves(
        default=np.ascontiguousarray(default.swapaxes(3, 4)[:, :, lag, sheet]),
        destination=destination.reshape(by_state),
        share=share.reshape(by_state),
        probability=probability[z_prev],
        restart_point=number[:, 0].copy(),
        negligible=1e-13,
    )
    points = Points(z_prev, menu.k[sheet], menu.b[sheet])
    return Economy(model, points, moves, price.reshape(default.shape), sheet)
