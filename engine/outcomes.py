"""What a firm produces, invests, earns and pays, in the states that firms can reach."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Integers
from engine.model import Model

SPREAD_CAP = 0.5
"""The authors' cap on a firm's spread."""

_WORTHLESS = 1e-12

Points = tuple[Integers, Integers, Integers]
"""Grid indices (z₋₁, k, b) of the reachable situations in which a firm can start a year."""


def at_points(model: Model, points: Points, array: NDArray[Any]) -> NDArray[Any]:
    """An array over states, cut down to [A₋₁, A, point, z]."""
    z_prev, k, b = points
    return np.broadcast_to(array, model.full_shape).transpose(0, 1, 2, 4, 5, 3)[:, :, z_prev, k, b]


def firm_outcomes(
    model: Model, points: Points, destination: Integers, price: Floats
) -> dict[str, Floats]:
    """Every firm-level outcome, by [A₋₁, A, point, z]. `destination` is next year's point."""
    p, shape = model.parameters, destination.shape
    z_prev, k_index, b_index = (index[:, None] for index in points)
    k_next, b_next = points[1][destination], points[2][destination]
    k, b = model.k[k_index], model.b[b_index]
    a_prev, a, _, z = np.ogrid[: shape[0], : shape[1], :1, : shape[3]]
    default = k_next == 0

    price = np.broadcast_to(price, model.full_shape)
    issue_price = price[a_prev, a, z_prev, z, k_next, b_next]
    rollover_price = price[a_prev, a, z_prev, z, k_index, b_index]

    potential = np.broadcast_to(model.output, (*shape[:2], *model.output.shape[2:]))
    y = potential[a_prev, a, z, k_index]
    operating = (1 - p.nu) * y - model.adjustment_cost[k_index, k_next] - p.phi
    profit = (1 - p.tau) * operating + p.tau * (p.r * b + p.delta * k) - p.delta * k

    repaid = np.where(default, model.recovery[k_index, b_index], 1.0)
    outcomes = {
        "output": np.where(default, 0.0, y),
        "investment": model.investment[k_index, k_next],
        "capital": k,
        "debt": b,
        "new_debt": model.b[b_next],
        "default": default.astype(float),
        "profit": profit,
        "forecast": firm_forecast(model, points, destination, profit),
        "rollover_spread": np.minimum(spread(rollover_price, p.r), SPREAD_CAP),
        "issue_spread": spread(issue_price, p.r),
        "issue_price": issue_price,
        "repaid": repaid,
    }
    return {name: np.broadcast_to(values, shape) for name, values in outcomes.items()}


def spread(price: Floats, r: float) -> Floats:
    """1/q − (1 + r). A price of zero, possible at γ = 0, counts as rounding error above it."""
    return np.maximum(1 / np.maximum(price, _WORTHLESS) - (1 + r), 0)


def firm_forecast(model: Model, points: Points, destination: Integers, outcome: Floats) -> Floats:
    """The firm's expectation of next year's `outcome`, at the balance sheet that it chooses."""
    n_a, _, n_points, n_z = destination.shape
    macro = np.broadcast_to(model.firm.macro, (n_a, n_a, n_a))
    micro = np.broadcast_to(model.firm.micro, (n_z, n_z, n_z))
    # A point's z₋₁ is the z of the year in which it was chosen.
    over_z = np.einsum("abpy,xpy->abxp", outcome, micro[:, points[0]])
    expected = np.einsum("cab,abxp->caxp", macro, over_z).reshape(n_a, n_a, -1)
    cell = points[0][:, None] * n_points + destination
    return np.take_along_axis(expected, cell.reshape(n_a, n_a, -1), 2).reshape(cell.shape)
