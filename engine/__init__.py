"""The economics of *Real Credit Cycles* (Bordalo, Gennaioli, Shleifer and Terry).

The names exported here are the public Python interface. The submodules are internal.
"""

from typing import Any

from engine.errors import InvalidInput
from engine.parameters import Parameters
from engine.rules import belief_rule
from engine.solution import Solution
from engine.solver import solve

__all__ = ["InvalidInput", "Parameters", "Solution", "belief_rule", "run", "solve"]


def run(experiment: str, /, **settings: object) -> dict[str, Any]:
    """What `credit-cycles run` prints, as `{"result": ..., "diagnostics": ...}`. Uses no cache."""
    from engine.experiments.catalogue import EXPERIMENTS
    from engine.study import Study

    if experiment not in EXPERIMENTS:
        raise InvalidInput(f"The experiments are {', '.join(EXPERIMENTS)}, not {experiment!r}.")
    EXPERIMENTS[experiment].check(settings)
    return EXPERIMENTS[experiment].report(Study(settings))
