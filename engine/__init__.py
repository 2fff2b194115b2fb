"""The economics of *Real Credit Cycles* (Bordalo, Gennaioli, Shleifer and Terry).

The names exported here are the public Python interface. The submodules are internal: to read
them, start at `model/economics.py`.
"""

from engine.base.errors import InvalidInput
from engine.interface import estimate, run, simulate, sweep, table
from engine.model.economics import Economics
from engine.model.parameters import Parameters
from engine.model.rules import belief_rule
from engine.solver.methods import solve
from engine.solver.solution import Solution

__all__ = [
    "Economics",
    "InvalidInput",
    "Parameters",
    "Solution",
    "belief_rule",
    "estimate",
    "run",
    "simulate",
    "solve",
    "sweep",
    "table",
]
