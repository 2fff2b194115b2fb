"""Solve a model by the method that suits its grid."""

from typing import Any

from numpy.typing import NDArray

from engine.model.parameters import Parameters
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics, OnRound
from engine.solver.fine.solution import FineSolution
from engine.solver.fine.solver import solve_fine
from engine.solver.paper.solution import PaperSolution
from engine.solver.paper.solver import solve_paper
from engine.solver.solution import Solution


def solve(parameters: Parameters) -> Solution:
    """The equilibrium at `parameters`, on the grid that they name. Nothing else affects it."""
    return solve_model(Model.build(parameters))


def solve_model(model: Model, on_round: OnRound | None = None) -> Solution:
    """The equilibrium of a model that is already built, such as one with its own wages.

    `on_round(rounds, residual)` is called after each round, and may raise to abandon the work.
    """
    method = solve_paper if model.parameters.grid == "paper" else solve_fine
    return method(model, on_round or (lambda rounds, residual: None))


def restore(parameters: Parameters, diagnostics: Diagnostics, *arrays: NDArray[Any]) -> Solution:
    """Rebuild a solution from its saved `Solution.arrays`, without solving the model again."""
    kind = PaperSolution if parameters.grid == "paper" else FineSolution
    return kind.restore(Model.build(parameters), diagnostics, *arrays)
