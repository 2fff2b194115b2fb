"""Solutions, stored as arrays and JSON."""

import dataclasses
import io
import json

import numpy as np

from cache.disk import DiskStore
from cache.results import Kind, Results, make_key
from engine.model.holders import solution_key
from engine.model.parameters import Parameters
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics, OnRound
from engine.solver.methods import restore, solve_model
from engine.solver.solution import Solution
from engine.version import SOLVER_VERSION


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


SOLUTIONS = Kind("solution", _dump, _load, _size, memory=240 * 2**20, is_large=True)


class SolutionCache:
    """A `Solver` that solves each economy once.

    It holds the latest solution, and `memory` bytes of others. One on the fine grid takes about
    200 MB if anybody overreacts.
    """

    def __init__(self, disk: DiskStore, memory: int | None = None) -> None:
        kind = SOLUTIONS if memory is None else dataclasses.replace(SOLUTIONS, memory=memory)
        self._results = Results(kind, disk)

    @staticmethod
    def key(parameters: Parameters) -> str:
        return make_key(solution_key(parameters), made_by=SOLVER_VERSION)

    def keep(self, solution: Solution) -> None:
        self._results.get(self.key(solution.parameters), lambda: solution)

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
        """For guesses: it stores nothing, so it pushes nothing off the disk, and holds no lock."""
        if stored := self.peek(parameters):
            return stored
        self._results.make_room()
        return solve_model(Model.build(parameters), on_round)

    @staticmethod
    def suited(parameters: Parameters, stored: Solution) -> Solution:
        """Whoever asked first may have differed in parameters that decide nothing."""
        if stored.parameters.as_given() == parameters.as_given():
            return stored
        model = dataclasses.replace(stored.model, parameters=parameters)
        return dataclasses.replace(stored, model=model, economy=stored.economy.under(model))
