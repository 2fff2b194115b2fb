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
    """Solve the model. The result depends on `parameters` alone."""
    return solve_model(Model.build(parameters))


def solve_model(model: Model, on_round: OnRound | None = None) -> Solution:
    """`on_round(rounds, residual)` follows the work, and may raise to abandon it."""
    method = solve_paper if model.parameters.grid == "paper" else solve_fine
    return method(model, on_round or (lambda rounds, residual: None))


def restore(parameters: Parameters, diagnostics: Diagnostics, *arrays: NDArray[Any]) -> Solution:
    """The solution that had these `arrays`."""
    kind = PaperSolution if parameters.grid == "paper" else FineSolution
    return kind.restore(Model.build(parameters), diagnostics, *arrays)
