"""The economics of *Real Credit Cycles* (Bordalo, Gennaioli, Shleifer and Terry).

The names exported here are the public Python interface. The submodules are internal: to read
them, start at `model/economics.py`.
"""

import math
from typing import TYPE_CHECKING, Any

from engine.base.errors import InvalidInput
from engine.model.economics import Economics
from engine.model.parameters import Parameters
from engine.model.rules import belief_rule
from engine.solver.methods import solve
from engine.solver.solution import Solution

if TYPE_CHECKING:
    import pandas

__all__ = [
    "Economics",
    "InvalidInput",
    "Parameters",
    "Solution",
    "belief_rule",
    "run",
    "solve",
    "table",
]


def run(
    experiment: str, /, *, economics: type[Economics] = Economics, **settings: object
) -> dict[str, Any]:
    """What `credit-cycles run` prints, as `{"result": ..., "diagnostics": ...}`. Uses no cache.

    Every economy that the experiment solves follows the rules of `economics`.
    """
    from engine.experiments.catalogue import EXPERIMENTS
    from engine.experiments.study import Study

    if experiment not in EXPERIMENTS:
        raise InvalidInput(f"The experiments are {', '.join(EXPERIMENTS)}, not {experiment!r}.")
    EXPERIMENTS[experiment].check(settings)
    if EXPERIMENTS[experiment].companion and economics is not Economics:
        raise InvalidInput(f"{experiment} has a model of its own, so it takes no economics.")
    return EXPERIMENTS[experiment].report(Study(settings, economics=economics))


def table(
    experiment: str, /, *, economics: type[Economics] = Economics, **settings: object
) -> "pandas.DataFrame":
    """The rows of `credit-cycles run --format csv`. A number that is undefined is NaN."""
    import pandas

    from engine.base.tables import table_rows

    found = run(experiment, economics=economics, **settings)
    rows = table_rows(found["result"], found["diagnostics"]["warnings"])
    return pandas.DataFrame(
        [{name: math.nan if cell is None else cell for name, cell in row.items()} for row in rows]
    )
