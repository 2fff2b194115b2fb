"""The economics of *Real Credit Cycles* (Bordalo, Gennaioli, Shleifer and Terry).

The names exported here are the public Python interface. The submodules are internal.
"""

from engine.errors import InvalidInput
from engine.parameters import Parameters
from engine.solution import Solution
from engine.solver import solve

__all__ = ["InvalidInput", "Parameters", "Solution", "solve"]
