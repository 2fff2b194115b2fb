from engine.estimation import targets
from engine.estimation.bounds import read_bounds
from engine.estimation.problem import Problem
from engine.experiments.study import parameters_of

SMALL = {"grid": "paper", "n_k": 12, "n_b": 12, "n_z": 3, "n_a": 3, "panel_firms": 200}


def pose(free, wanted=None, **values):
    values = SMALL | values
    bounds = read_bounds(free, parameters_of(values))
    return Problem.pose(values, bounds, wanted or targets.published("aer2026"))
