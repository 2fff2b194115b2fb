"""The firm's problem on the fine grid: equations (14) to (16), with capital chosen freely.

Call *cash* what a choice leaves before old debt is repaid, and *future* its continuation value.
At a shadow price of cash λ, the best *plan* has the most λ·cash + future, whatever the firm owes.
That gives a line in the repayment x, L_λ(x) = max (λ(cash − x) + future), and by duality

    V_ND(x) = min( min of L_λ(x) for 1 ≤ λ ≤ 1 + η_d,
                   max( min of L_λ(x) for λ > 1 + η_d,  L_{1+η_d}(x) − η_f ) ).

A firm with cash to spare has λ = 1, and one that issues equity has λ = 1 + η_d. Any other pays
exactly nothing, and one with λ > 1 + η_d does so to avoid the fixed cost of issuing. A ladder of
eight λ, its *rungs*, stands in for them all.

Values are measured from that of defaulting. The last axis of every array is a block's *lags*
(A₋₁, z₋₁), so that each inner loop does the same thing to many states, and vectorises.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Integers, Singles
from engine.solver.kernels.runtime import finite_kernel

RUNGS = 8
ISSUING = 3
"""The rung at which λ = 1 + η_d."""

ZERO, HALF, ONE, TWO = np.float32(0), np.float32(0.5), np.float32(1), np.float32(2)
_FIRST, _SECOND, _THIRD, _FOUR = np.uint64(1), np.uint64(2), np.uint64(3), np.uint64(4)
_LOWEST, _FLAT = np.float32(-1e30), np.float32(1e-12)


class Firm(NamedTuple):
    """The part of a firm's problem that is the same in every exogenous state."""

    k: Singles
    undepreciated: Singles
    """(1 − δ)k."""
    convexity: Singles
    """Investing i takes i + convexity[k]·i² in cash."""
    edges: Integers
    """The balance sheets with capital k are `edges[k]` to `edges[k + 1]`, in order of debt."""
    repayment: Singles
    """By balance sheet."""
    shadow_prices: Singles
    eta_f: np.float32


@finite_kernel
def best_loans(firm: Firm, raised: Singles, future: Singles, worth: Singles) -> None:
    """`worth[rung, k′]` is the most λ·raised + future, over the loans open at that capital."""
    edges, lags = firm.edges, worth.shape[2]
    for k_next in range(1, firm.k.size):
        first, last = np.uint64(edges[k_next]), np.uint64(edges[k_next + 1] - 1)
        for rung in range(RUNGS):
            price = firm.shadow_prices[rung]
            for lag in range(lags):
                worth[rung, k_next, lag] = price * raised[last, lag] + future[last, lag]
            for a in range(first, last, _FOUR):  # several loans at once stay in registers
                b, c, d = min(a + _FIRST, last), min(a + _SECOND, last), min(a + _THIRD, last)
                for lag in range(lags):
                    best = max(worth[rung, k_next, lag], price * raised[a, lag] + future[a, lag])
                    best = max(best, price * raised[b, lag] + future[b, lag])
                    best = max(best, price * raised[c, lag] + future[c, lag])
                    worth[rung, k_next, lag] = max(best, price * raised[d, lag] + future[d, lag])


@finite_kernel
def bulges(k: Singles, worth: Singles, bulge: Singles) -> None:
    """At a share w of the way from one node to the next, worth is bulge·w(1 − w) above the chord.

    The curvature is the lesser of those at the two nodes, so that a kink is not spread around.
    """
    top, lags = k.size - 1, worth.shape[1]
    for node in range(2, top):
        below, above = ONE / (k[node] - k[node - 1]), ONE / (k[node + 1] - k[node])
        span = ONE / (k[node + 1] - k[node - 1])
        for lag in range(lags):
            rise = (worth[node, lag] - worth[node - 1, lag]) * below
            bulge[node, lag] = (
                max(ZERO, rise - (worth[node + 1, lag] - worth[node, lag]) * above) * span
            )
    for node in range(1, top):
        left, right, gap = max(node, 2), min(node + 1, top - 1), k[node + 1] - k[node]
        for lag in range(lags):
            bulge[0, lag] = min(bulge[left, lag], bulge[right, lag]) * gap * gap
        for lag in range(lags):
            bulge[node, lag] = bulge[0, lag]


@finite_kernel
def best_capital(
    firm: Firm,
    price: np.float32,
    worth: Singles,
    bulge: Singles,
    best: Singles,
    position: Singles | None,
) -> None:
    """`best[k]` is the most worth(k′) − λ·outlay(k, k′), over every k′ on or between the nodes.

    `position[k]` is that k′, as a node's index plus the share of the way to the next.
    """
    k, top, lags = firm.k, firm.k.size - 1, worth.shape[1]
    for own in range(k.size):
        for lag in range(lags):
            best[own, lag] = _LOWEST
    arriving = -_LOWEST
    for node in range(1, top):
        gap = k[node + 1] - k[node]
        # The steepest and the flattest that worth is here, or just before, at any lag.
        steepest, flattest, leaving = arriving * gap, -_LOWEST, _LOWEST
        for lag in range(lags):
            rise = worth[node + 1, lag] - worth[node, lag]
            steepest = max(steepest, rise + bulge[node, lag])
            flattest = min(flattest, rise - bulge[node, lag])
            leaving = max(leaving, rise - bulge[node, lag])
        arriving = leaving / gap
        for own in range(k.size):
            i, convexity = k[node] - firm.undepreciated[own], price * firm.convexity[own]
            outlay, margin = (price + convexity * i) * i, (price + TWO * convexity * i) * gap
            curve = convexity * gap * gap + _FLAT
            if steepest < margin or (flattest > margin + TWO * curve and node + 1 < top):
                continue  # everybody wants less capital than this, or everybody wants more
            index = np.float32(node)
            for lag in range(lags):
                slope = worth[node + 1, lag] - worth[node, lag] + bulge[node, lag] - margin
                bend = bulge[node, lag] + curve
                w = min(max(HALF * slope / bend, ZERO), ONE)
                score = worth[node, lag] - outlay + w * (slope - bend * w)
                if position is not None and score > best[own, lag]:
                    position[own, lag] = index + w
                best[own, lag] = max(best[own, lag], score)


@finite_kernel
def fill_values(firm: Firm, lines: Singles, out: Singles) -> None:
    """V − V_D by balance sheet, given L_λ(0) by [rung, k]."""
    p0, p1, p2, p3, p4, p5, p6, p7 = firm.shadow_prices
    for k in range(firm.k.size):
        for sheet in range(firm.edges[k], firm.edges[k + 1]):
            x = firm.repayment[sheet]
            floor = ZERO if x > 0 else _LOWEST  # a firm with no debt cannot default
            for lag in range(out.shape[1]):
                issuing = lines[3, k, lag] - p3 * x
                cheap = min(lines[0, k, lag] - p0 * x, lines[1, k, lag] - p1 * x)
                cheap = min(cheap, min(lines[2, k, lag] - p2 * x, issuing))
                dear = min(lines[4, k, lag] - p4 * x, lines[5, k, lag] - p5 * x)
                dear = min(dear, min(lines[6, k, lag] - p6 * x, lines[7, k, lag] - p7 * x))
                out[sheet, lag] = max(floor, min(cheap, max(dear, issuing - firm.eta_f)))


@finite_kernel
def debt_limits(firm: Firm, lines: Singles, out: Singles) -> None:
    """By k, the repayment at which V_ND = V_D."""
    p0, p1, p2, p3, p4, p5, p6, p7 = ONE / firm.shadow_prices
    for k in range(firm.k.size):
        for lag in range(out.shape[1]):
            issuing = lines[3, k, lag] * p3
            cheap = min(
                min(lines[0, k, lag] * p0, lines[1, k, lag] * p1),
                min(lines[2, k, lag] * p2, issuing),
            )
            dear = min(
                min(lines[4, k, lag] * p4, lines[5, k, lag] * p5),
                min(lines[6, k, lag] * p6, lines[7, k, lag] * p7),
            )
            out[k, lag] = min(cheap, max(dear, issuing - firm.eta_f * p3))
