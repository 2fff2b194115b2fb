"""Follow one economy along a given path of log A, the log of its productivity.

A level between two nodes is treated as a mixture of the economies at those nodes (appendix A.4).
"""

from collections.abc import Sequence

import numpy as np

from engine.analysis.steering import between_nodes
from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.base.settings import Choice
from engine.model.discretisation import Process
from engine.solver.economy import Aggregates, Economy
from engine.solver.motion import Year

START = Choice(
    label="Starting point",
    meaning="Productivity starts at its mean. It has either just fallen there by one node of the "
    "grid, or has stayed there.",
    options={"downturn": "After a downturn", "normal": "Normal times"},
)


def starting_point(economy: Economy, start: str) -> Year:
    """A year with A at its mean, and with firms as they are in the long run after a given A₋₁.

    If `start` is "downturn", A₋₁ was one node higher. If it is "normal", A₋₁ was at the mean too.
    """
    middle = economy.model.macro.size // 2
    a_prev = middle + (start == "downturn")
    distribution = np.zeros_like(economy.ergodic)
    if not economy.ergodic[a_prev].any():
        raise InvalidInput(
            "Macro productivity never reaches this starting point on these grids.", "start"
        )
    distribution[a_prev] = economy.ergodic[a_prev] / economy.ergodic[a_prev].sum()
    return Year(distribution, certain(economy, 0.0))


def certain(economy: Economy, log_a: float) -> Floats:
    """The probabilities, by [A₋₁, A], that lead from any A₋₁ to the mixture for `log_a`.

    A level beyond the grid is cut off at its nearer end.
    """
    weights = between_nodes(economy.model.macro.nodes, log_a)
    return np.tile(weights, (weights.size, 1))


def follow(economy: Economy, start: str, path: list[float]) -> list[Year]:
    """The years of one economy: the `starting_point`, and then one at each log A of `path`."""
    years = [starting_point(economy, start)]
    for log_a in path:
        years.append(Year(economy.push(*years[-1]), certain(economy, log_a)))
    return years


def states_along(macro: Process, path: Sequence[float]) -> Floats:
    """The share of economies by [year, A₋₁, A], as log A follows `path` from its mean."""
    weights = between_nodes(macro.nodes, np.append(0, path))
    return weights[:-1, :, None] * weights[1:, None, :]


def aggregates_along(economy: Economy, start: str, path: list[float]) -> list[Aggregates]:
    """The aggregates in each year of `follow`, so the first are those of the starting point."""
    return [economy.aggregates(*year) for year in follow(economy, start, path)]
