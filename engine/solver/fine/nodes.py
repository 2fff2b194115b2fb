"""Where the fine grids put their nodes of capital and debt.

`scouting.py` finds out where firms live, and calls these functions to put nodes there. Their
argument `firms` is the long-run share of firms at each of the nodes `k`, without macro risk.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from engine.base.arrays import Flags, Floats
from engine.model.grids import FineGrid
from engine.model.primitives import Model

CapitalRange = tuple[float, float]
"""The least and the most capital."""

# In logs of capital.
_LAST_STEP = 0.05  # firms this close to the largest node are partly counted on it
_MORE_ROOM = 0.35  # the most that is added beyond what firms need


def ceiling(model: Model) -> tuple[float, float]:
    """A capital that is more than any firm wants, and a debt that is more than any could repay.

    The capital is twice what a firm would rent if it had the highest productivity for ever. The
    debt is more than that firm would be worth.
    """
    rules = model.economics
    k = model.grid.largest * np.geomspace(1, 1e6, 799)
    tfp = math.exp(model.macro.nodes[-1] + model.micro.nodes[-1])
    earned = rules.earnings(rules.output(tfp, k, model.wage.min()), k)
    rent = earned - rules.investment(k, k) - (1 - rules.discount) * k
    capital = 2 * float(k[rent.argmax()])
    return capital, 2 * capital + max(rent.max(), 0) / (1 - rules.discount)


def _edges(inside: Floats, outside: Floats, is_open: Callable[[Floats], Flags]) -> Floats:
    """By bisection, the last allowed amount on the way from each of `inside` to `outside`."""
    for _ in range(30 if inside.size else 0):
        middle = (inside + outside) / 2
        opened = is_open(middle)
        inside, outside = np.where(opened, middle, inside), np.where(opened, outside, middle)
    return inside


def debt_nodes(model: Model, grid: FineGrid, k: Floats, top: float) -> Floats:
    """The nodes of debt: zero, and amounts from the smallest loan until they reach `top`.

    They are evenly spaced up to the least capital in `k`, and evenly in logs from there on.
    Firms press against any cap on debt, so the cap at each node of `k` is a node too.
    """
    least = model.parameters.in_force("smallest_loan")
    knee = max(least, k[1])
    steps = np.arange(math.ceil(math.log(max(top / knee, 2)) / grid.debt_step) + 1)
    small = np.linspace(least, knee, math.ceil((1 - least / knee) / (2 * grid.debt_step)), False)
    return with_caps(model, k, np.append(small, knee * np.exp(grid.debt_step * steps)))


def _ever_allows(model: Model, k: Floats, b: Floats) -> Flags:
    return np.asarray(model.allows(k, b).any(axis=(0, 1)))


def with_caps(model: Model, k: Floats, b: Floats) -> Floats:
    """Zero, the amounts of debt `b`, and any cap on debt that lies between them, at each of `k`."""
    allowed = _ever_allows(model, k[1:, None], b)
    node, place = np.nonzero(np.diff(allowed))
    closing = allowed[node, place]
    limits = _edges(
        b[place + ~closing], b[place + closing], lambda x: _ever_allows(model, k[1 + node], x)[0]
    )
    nodes = np.sort([0, *b, *limits])
    return nodes[np.diff(nodes, prepend=-1) > 1e-12]


def _macro_sway(model: Model) -> float:
    """Roughly the long-run standard deviation of log capital that macro productivity causes."""
    return 1.5 * float(model.macro.nodes[-1])


def capital_range(model: Model, k: Floats, firms: Floats, share: float) -> CapitalRange:
    """The capital that only the fraction `share` of firms fall below, and that so many exceed.

    `firms` comes from the economy without macro risk, so that risk is added here.
    """
    log_k = np.log(k[1:])
    width = np.hypot(_macro_sway(model), np.gradient(log_k) / 3)
    above = np.linspace(log_k[-1] + 4 * width[-1], log_k[0], 1000)
    x = np.append(above, log_k[0] - width[0] * np.linspace(0.1, 4, 40))
    beyond = np.einsum("xk,k->x", ndtr((log_k - x[:, None]) / width), firms[1:])
    least, most = np.exp(np.interp([firms[1:].sum() - share, share], beyond, x))
    return float(least), float(most)


def least_and_most_capital(model: Model, grid: FineGrid, k: Floats, firms: Floats) -> CapitalRange:
    """The least and the most capital, which are the grid's usual ends unless firms go past them.

    The further firms go past an end, the more room they get.
    """

    def further(ratio: float) -> float:
        needed = math.log(ratio) + _LAST_STEP
        return math.exp(max(needed, 0) + np.clip(needed - 0.1, 0, _MORE_ROOM))

    least, most = capital_range(model, k, firms, grid.beyond_ends)
    return (
        grid.smallest / further(grid.smallest / least),
        grid.largest * further(most / grid.largest),
    )


def capital_nodes(
    model: Model, grid: FineGrid, k: Floats, firms: Floats, limits: CapitalRange
) -> Floats:
    """New nodes of capital: zero, and amounts between `limits` that are closest where `firms` are.

    New firms press against `largest_start`, so it is a node too, unless it is at an end or beyond
    the usual top. Hardly a firm lives there, and a new firm can choose its limit between two nodes.
    """
    log_k, x = np.log(k[1:]), np.linspace(math.log(limits[0]), math.log(limits[1]), 400)
    width = np.hypot(np.hypot(0.06, _macro_sway(model)), np.gradient(log_k) / 2)
    bells = np.exp(-(((x[:, None] - log_k) / width) ** 2) / 2) / width
    density = np.einsum("xk,k->x", bells, firms[1:]) + 1e-30
    closeness = (density / density.max()) ** grid.crowding + grid.background
    passed = np.append(0, (closeness[1:] + closeness[:-1]).cumsum())
    places, last = np.linspace(0, passed[-1], grid.capital_nodes - 1), grid.capital_nodes - 2
    limit = model.largest_start
    place = np.interp(math.log(limit), x, passed)
    node = round(last * place / passed[-1])
    if inside := 0 < node < last and limit < grid.largest:
        places = np.interp(np.arange(last + 1), [0, node, last], [0, place, passed[-1]])
    nodes = np.exp(np.interp(places, passed, x))
    nodes[[0, -1]] = limits
    if inside:
        nodes[node] = limit

    def is_open(amounts: Floats) -> Flags:
        return _ever_allows(model, amounts[:, None], model.b).sum(axis=1) > 0

    # Where a limit on capital falls between two nodes, the allowed one moves up to it.
    opened = is_open(nodes)
    place = np.flatnonzero(np.diff(opened))
    inside, outside = place + ~opened[place], place + opened[place]
    nodes[inside] += 0.999 * (_edges(nodes[inside], nodes[outside], is_open) - nodes[inside])
    return np.append(0, nodes)


def interpolation(nodes: Floats, k: Floats) -> Floats:
    """The weights of linear interpolation from `nodes` to `k`, by [new node, old node].

    Both start at zero capital, which is never mixed with a positive node.
    """
    weights = np.zeros((nodes.size, k.size))
    weights[0, 0] = 1
    weights[1:, 1:] = [np.interp(k[1:], nodes[1:], unit) for unit in np.eye(nodes.size - 1)]
    return weights.T
