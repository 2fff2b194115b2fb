"""Solutions, stored as arrays and JSON."""

import dataclasses
import io
import json
import math

import numpy as np

from cache.disk import DiskStore
from cache.results import Kind, Results, make_key
from engine.model.grids import FineGrid
from engine.model.holders import solution_key
from engine.model.parameters import Parameters
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics, OnRound
from engine.solver.methods import restore, solve_model
from engine.solver.solution import Solution
from engine.version import SOLVER_VERSION

_BYTES_PER_STATE = 18  # on the paper's grid: two floats and an action


def _dump(solution: Solution) -> bytes:
    header = {
        "parameters": solution.parameters.as_given(),
        "diagnostics": vars(solution.diagnostics),
    }
    buffer = io.BytesIO()
    buffer.write(json.dumps(header).encode() + b"\n")
    for array in solution.arrays:
        np.save(buffer, np.ascontiguousarray(array), allow_pickle=False)
    return buffer.getvalue()


def _load(payload: bytes) -> Solution:
    buffer = io.BytesIO(payload)
    header = json.loads(buffer.readline())
    arrays = []
    while buffer.tell() < len(payload):
        arrays.append(np.load(buffer, allow_pickle=False))
    parameters, diagnostics = Parameters(**header["parameters"]), header["diagnostics"]
    return restore(parameters, Diagnostics(**diagnostics), *arrays)


def _size(solution: Solution) -> int:
    return sum(array.nbytes for array in solution.arrays) + solution.economy.nbytes


def disk_bytes(parameters: Parameters) -> int:
    """What a solution will take on disk, near enough."""
    model = Model.build(parameters)
    shape, grid = model.shape, model.grid
    if isinstance(grid, FineGrid):  # single-precision capacities, and a debt limit
        numbers = len(grid.cheap_multipliers) + len(grid.dear_multipliers) + 1
        return 4 * numbers * grid.capital_nodes * math.prod(shape[:4])
    return _BYTES_PER_STATE * math.prod(shape)


SOLUTIONS = Kind("solution", _dump, _load, _size, memory=320 * 2**20)


class SolutionCache:
    """A `Solver` that solves each economy once."""

    def __init__(self, disk: DiskStore) -> None:
        self._results = Results(SOLUTIONS, disk)

    @staticmethod
    def key(parameters: Parameters) -> str:
        return make_key(solution_key(parameters), made_by=SOLVER_VERSION)

    def on_disk(self, parameters: Parameters) -> bool:
        return self._results.on_disk(self.key(parameters))

    def peek(self, parameters: Parameters) -> Solution | None:
        """The stored solution, if there is one."""
        stored = self._results.peek(self.key(parameters))
        return stored and self.suited(parameters, stored)

    def __call__(self, parameters: Parameters, on_round: OnRound) -> Solution:
        stored = self._results.get(
            self.key(parameters),
            compute=lambda: solve_model(Model.build(parameters), on_round),
            waiting=lambda: on_round(0, np.inf),
        )
        return self.suited(parameters, stored)

    def borrowed(self, parameters: Parameters, on_round: OnRound) -> Solution:
        """For guesses: it stores nothing, so it pushes nothing out, and holds no lock."""
        return self.peek(parameters) or solve_model(Model.build(parameters), on_round)

    @staticmethod
    def suited(parameters: Parameters, stored: Solution) -> Solution:
        """Whoever asked first may have differed in parameters that decide nothing."""
        if stored.parameters.as_given() == parameters.as_given():
            return stored
        model = dataclasses.replace(stored.model, parameters=parameters)
        return dataclasses.replace(stored, model=model, economy=stored.economy.under(model))
