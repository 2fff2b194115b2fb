"""Give the economy's productivity a shock of an exact size, although it lives on a grid.

A single economy can only jump by whole nodes. So a shock changes the probabilities of the jumps,
until the mean of log A over many economies is on target.
"""

import numpy as np

from engine.base.arrays import Floats
from engine.solver.economy import Economy

SLACK = 1e-12


class OutOfReach(ValueError):
    """The grid cannot take mean log A as far as the target; `limit` is as far as it goes."""

    def __init__(self, limit: float) -> None:
        super().__init__(f"Mean log TFP cannot be steered beyond {limit:.4f}.")
        self.limit = limit


def mean_log_a(economy: Economy, distribution: Floats, macro: Floats) -> float:
    """This year's mean log A, from `distribution`, by [A₋₁, point], and `macro`, by [A₋₁, A]."""
    return float(distribution.sum(axis=1) @ macro @ economy.model.macro.nodes)


def steer(economy: Economy, distribution: Floats, target: float) -> Floats:
    """The probabilities of A, by [A₋₁, A], that take mean log A to `target` in one year.

    The candidates are: the truth; every economy moves one node toward the target; two nodes; and so
    on. The two neighbours that bracket the target are mixed. Raises `OutOfReach` if none gets
    there.
    """
    size = economy.model.macro.size
    near, near_mean = economy.truth, mean_log_a(economy, distribution, economy.truth)
    if abs(target - near_mean) < SLACK:
        return near
    direction = 1 if target > near_mean else -1
    for nodes in range(1, size):
        far = np.eye(size)[np.clip(np.arange(size) + direction * nodes, 0, size - 1)]
        far_mean = mean_log_a(economy, distribution, far)
        if direction * (far_mean - target) >= -SLACK:
            weight = min(1.0, (target - near_mean) / (far_mean - near_mean))
            return (1 - weight) * near + weight * far
        near, near_mean = far, far_mean
    raise OutOfReach(near_mean)


def between_nodes(nodes: Floats, log_a: float | Floats) -> Floats:
    """The weights on `nodes` of the mixture that stands for `log_a` (appendix A.4).

    The result has the shape of `log_a`, and one more axis for the nodes. A level beyond the nodes
    puts all its weight on the nearer end.
    """
    return np.stack([np.interp(log_a, nodes, unit) for unit in np.eye(nodes.size)], axis=-1)
