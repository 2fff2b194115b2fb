"""Solutions, stored as arrays and JSON."""

import dataclasses
import io
import json
import math

import numpy as np

from cache.disk import DiskStore
from cache.results import Kind, Results, make_key
from engine.diagnostics import Diagnostics
from engine.economy import Economy
from engine.holders import decisive
from engine.iteration import OnSweep
from engine.model import Model
from engine.parameters import Parameters
from engine.solution import Solution
from engine.solver import solve_model

_BYTES_PER_STATE = 18


def _dump(solution: Solution) -> bytes:
    header = {
        "parameters": solution.parameters.as_dict(),
        "diagnostics": vars(solution.diagnostics),
    }
    buffer = io.BytesIO()
    buffer.write(json.dumps(header).encode() + b"\n")
    for array in (solution.solved_value, solution.solved_price, solution.solved_policy):
        np.save(buffer, array, allow_pickle=False)
    return buffer.getvalue()


def _load(payload: bytes) -> Solution:
    buffer = io.BytesIO(payload)
    header = json.loads(buffer.readline())
    value, price, policy = (np.load(buffer, allow_pickle=False) for _ in range(3))
    model = Model.build(Parameters(**header["parameters"]))
    economy = Economy.build(model, policy, price)
    return Solution(model, value, price, policy, economy, Diagnostics(**header["diagnostics"]))


def _size(solution: Solution) -> int:
    """The arrays, and the firm-level outcomes that experiments will add to them."""
    return _BYTES_PER_STATE * solution.solved_value.size + 120 * solution.economy.destination.size


def disk_bytes(parameters: Parameters) -> int:
    """What a solution will take on disk, near enough: two floats and an action for each state."""
    return _BYTES_PER_STATE * math.prod(Model.build(parameters).shape)


SOLUTIONS = Kind("solution", _dump, _load, _size, memory=400 * 2**20)


class SolutionCache:
    """A `Solver` that solves each economy once."""

    def __init__(self, disk: DiskStore) -> None:
        self._results = Results(SOLUTIONS, disk)

    def on_disk(self, parameters: Parameters) -> bool:
        return self._results.on_disk(make_key(decisive(parameters)))

    def __call__(self, parameters: Parameters, on_sweep: OnSweep) -> Solution:
        stored = self._results.get(
            make_key(decisive(parameters)),
            compute=lambda: solve_model(Model.build(parameters), on_sweep),
            waiting=lambda: on_sweep(0, np.inf),
        )
        # Whoever asked first may have differed in parameters that decide nothing.
        model, economy = Model.build(parameters), stored.economy
        if economy.model.parameters != parameters:
            economy = dataclasses.replace(economy, model=model)
        return dataclasses.replace(stored, model=model, economy=economy)
