"""Find the equilibrium on the fine grid."""

import numpy as np

from engine.base.arrays import Singles
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics, OnSweep, grid_quality
from engine.solver.fine.economy import build_economy, default_shares
from engine.solver.fine.menu import SCOUTING, Menu
from engine.solver.fine.problem import Problem
from engine.solver.fine.solution import FineSolution

TOLERANCE = 2e-3
"""The largest Bellman residual of a converged solution, where firms' values are under 10."""

_SCOUTING_TOLERANCE = 1e-2

# Each stage: how far lenders move toward the latest debt limits in a sweep, and the most sweeps.
_STAGES = ((1.0, 60), (0.3, 60), (0.0, 200))
_MISPRICED = 0.05  # a gap in the share that defaults, from which a state counts as flipping


class Iteration:
    """Improves `lines`. Lenders price the debt limits in `priced`."""

    def __init__(self, problem: Problem, lines: Singles, on_sweep: OnSweep) -> None:
        self.problem, self.lines, self._on_sweep = problem, lines, on_sweep
        self.value, self.limit = problem.tabulate(lines)
        self.priced = self.limit
        self.sweeps, self.residual = 0, np.inf

    def run(self, repricing: float, sweeps: int, tolerance: float) -> bool:
        """Sweep until a sweep would change no line by `tolerance`, and say if that came to pass."""
        for _ in range(sweeps):
            improved = self.problem.improve(self.value, self.priced)
            change = improved - self.lines
            self.residual, self.sweeps = float(max(change.max(), -change.min())), self.sweeps + 1
            self._on_sweep(self.sweeps, self.residual)
            if self.residual < tolerance * max(1, self.value.max() / 10):
                return True
            self.lines = improved
            self.value, self.limit = self.problem.tabulate(self.lines, self.value)
            self.priced = self.priced + np.float32(repricing) * (self.limit - self.priced)
        return False


def _scout(model: Model, on_sweep: OnSweep) -> tuple[Menu, Singles]:
    """Solve the economy without macro risk, for the band of debt and a first guess at the lines."""
    calm = model.without_macro_risk()
    problem = Problem(calm, Menu.every(calm, SCOUTING))
    guess = Iteration(problem, problem.lines_like(), lambda sweeps, residual: on_sweep(0, np.inf))
    guess.run(1.0, 60, _SCOUTING_TOLERANCE)
    economy = build_economy(problem, guess.value, guess.priced)
    return Menu.around(
        model, economy.by_balance_sheet(economy.long_run(1e-5)), guess.limit.max(axis=0)
    ), guess.lines


def solve_fine(model: Model, on_sweep: OnSweep) -> FineSolution:
    """If prices do not settle they are damped, and in the end held still."""
    menu, calm = _scout(model, on_sweep)
    problem = Problem(model, menu)
    guess = Iteration(problem, problem.lines_like(calm), on_sweep)
    for repricing, sweeps in _STAGES:
        if settled := guess.run(repricing, sweeps, TOLERANCE):
            break
    economy = build_economy(problem, guess.value, guess.priced)
    gap = np.zeros((1, 1, 1, 1, menu.k.size))
    if repricing < 1:
        gap = np.abs(default_shares(problem, guess.limit) - default_shares(problem, guess.priced))
    flipping = np.broadcast_to(gap > _MISPRICED, (*model.full_shape[:4], menu.k.size))
    at_points = economy.at_points(gap, economy.sheet)
    diagnostics = Diagnostics(
        sweeps=guess.sweeps,
        bellman_residual=guess.residual,
        converged=settled and economy.is_stationary,
        cycling=bool(flipping.any()),
        cycling_states=int(np.count_nonzero(flipping)),
        cycling_mass=economy.long_run_mean(at_points > _MISPRICED),
        mispriced_mass=economy.long_run_mean(at_points),
        **grid_quality(economy),
        coarse_debt_mass=float(economy.ergodic[:, menu.sparse[economy.sheet]].sum()),
    )
    return FineSolution(model, economy, diagnostics, menu, guess.lines, guess.priced)
