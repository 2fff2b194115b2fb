"""Solve economies wherever a `Mapper` runs, and keep the solutions in this machine's cache."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any

from numpy.typing import NDArray

from cache.disk import DiskStore
from cache.results import Results
from cache.solutions import SOLUTIONS, SolutionCache
from engine.base.mapping import Mapper
from engine.model.parameters import Parameters
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics
from engine.solver.methods import restore, solve_model
from engine.solver.solution import Solution

_Solved = tuple[Diagnostics, tuple[NDArray[Any], ...]]
"""Only the engine's own types travel, since only its version is checked on a worker."""


def _solve(parameters: Parameters) -> _Solved:
    found = solve_model(Model.build(parameters), lambda rounds, residual: None)
    return found.diagnostics, found.arrays


def _assemble(parameters: Parameters, solved: _Solved) -> Solution:
    diagnostics, arrays = solved
    return restore(parameters, diagnostics, *arrays)


def solve_by(mapper: Mapper, parameters: Parameters) -> Solution:
    """One economy, solved wherever `mapper` runs."""
    (solved,) = mapper(_solve, [parameters])
    return _assemble(parameters, solved)


def solve_into(
    disk: DiskStore, economies: Sequence[Parameters], mapper: Mapper
) -> Iterator[Parameters]:
    """Yields each economy, once its solution has been handed to `disk`."""
    for parameters, solved in zip(economies, mapper(_solve, economies), strict=True):
        results = Results(SOLUTIONS, disk)  # a new one each time, so that none stays in memory
        results.get(SolutionCache.key(parameters), functools.partial(_assemble, parameters, solved))
        yield parameters
