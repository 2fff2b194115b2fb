"""The firm's best plan at each shadow price of cash: first its loan, and then its capital.

What a firm can make of next year's capital k′ does not depend on the capital that it has. So the
best loan is found once for each k′, which gives that k′ its *worth*. Each firm then weighs worth
against its own outlay, with k′ free to lie between nodes.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Integers, Singles
from engine.model.forms import Outlay
from engine.solver.kernels.compiling import inner_kernel
from engine.solver.kernels.lanes import (
    LANES,
    all_equal_to,
    greatest,
    if_greater,
    larger,
    load,
    smaller,
    store,
)

MULTIPLIERS_AT_ONCE = 4
"""The multipliers come in groups of this many, whose running maxima stay in registers."""

_TIE = 1e-6  # loans this close to the best, as a share of its worth, count as tied
_LOWEST, _FLAT = np.float32(-1e30), np.float32(1e-12)


class Capital(NamedTuple):
    """The nodes of capital, and what it takes to move between them."""

    k: Singles
    outlay: Singles
    """The cash that investing takes, as `along_segments` tabulates it."""
    open_nodes: Integers
    """The nodes at which some loan is allowed. A *segment* runs from each toward the next."""
    joined: Singles
    """Whether each segment reaches the next node: 1, or 0 before a gap and at the top."""
    start: Singles
    """The least and the most capital that a firm with none may choose."""


def along_segments(k: Floats, nodes: Integers, outlay: Outlay) -> Singles:
    """The outlay of going a share w of the way along each segment, by [k, segment, term].

    It is term 0 + term 1 × w + term 2 × w². Term 3 is the cost of one more unit at the far end.
    """
    level, slope, curve = (coefficient[:, None] for coefficient in outlay)
    added, gap = k[nodes] - k[:, None], np.diff(k[nodes], append=k[nodes[-1]])
    at_node, margin = level + (slope + curve * added) * added, slope + 2 * curve * added
    terms = at_node, margin * gap, curve * gap**2, margin + 2 * curve * gap
    return np.dstack(terms).astype(np.float32)


@inner_kernel
def best_loans(weights: Singles, raised: Singles, future: Singles, worth: Singles) -> None:
    """Fill `worth`, by [multiplier, k′], with the most that any loan gives of raised + future/λ.

    `raised` is the cash from a loan and `future` its continuation value, both by [loan, k′].
    `weights` is 1/λ, by [multiplier].
    """
    loans, n_k = raised.shape
    for k in range(0, n_k, LANES):
        for multiplier in range(0, weights.size, MULTIPLIERS_AT_ONCE):
            w0, w1, w2, w3 = (
                weights[multiplier],
                weights[multiplier + 1],
                weights[multiplier + 2],
                weights[multiplier + 3],
            )
            best0 = best1 = best2 = best3 = all_equal_to(_LOWEST)
            for loan in range(loans):
                now, later = load(raised, (loan, k)), load(future, (loan, k))
                best0, best1 = larger(best0, now + w0 * later), larger(best1, now + w1 * later)
                best2, best3 = larger(best2, now + w2 * later), larger(best3, now + w3 * later)
            store(worth, (multiplier, k), best0)
            store(worth, (multiplier + 1, k), best1)
            store(worth, (multiplier + 2, k), best2)
            store(worth, (multiplier + 3, k), best3)


@inner_kernel
def name_best_loans(
    weights: Singles, raised: Singles, future: Singles, worth: Singles, out: Singles
) -> None:
    """Find which loan attains the `worth` that `best_loans` found, taking the smallest in a tie.

    `out[0]` gets the loan's place on the menu and `out[1]` the cash that it raises, by [multiplier,
    k′].
    """
    loans, n_k = raised.shape
    for k in range(0, n_k, LANES):
        for multiplier in range(weights.size):
            best = load(worth, (multiplier, k))
            least = best - _TIE * larger(larger(best, 0 - best), 10)
            number = amount = all_equal_to(0)
            for loan in range(loans - 1, -1, -1):
                now = load(raised, (loan, k))
                score = now + weights[multiplier] * load(future, (loan, k))
                number = if_greater(score, least, loan, number)
                amount = if_greater(score, least, now, amount)
            store(out, (0, multiplier, k), number)
            store(out, (1, multiplier, k), amount)


@inner_kernel
def _shape_segments(
    capital: Capital, worth: Singles, rise: Singles, bulge: Singles, steepest: Singles
) -> None:
    """Fit a parabola to worth on each segment between two nodes of capital.

    At a share w of the way along a segment, worth has gained rise·w + bulge·w(1 − w). The curvature
    is the lesser of those at its two ends, so that a kink is not spread around. `steepest` bounds
    the slope of worth in any lane, in any later segment. It is vast if a jump may lie ahead.
    """
    k, nodes, joined = capital.k, capital.open_nodes, capital.joined
    last = nodes.size - 1
    slope_before = bend_before = all_equal_to(0)
    for at in range(last):
        here, there = nodes[at], nodes[at + 1]
        gain = load(worth, (there, 0)) - load(worth, (here, 0))
        slope = gain * (np.float32(1) / (k[there] - k[here]))
        store(rise, (at, 0), gain)
        store(bulge, (at, 0), all_equal_to(0))
        if at > 0:
            before = nodes[at - 1]
            both = joined[at - 1] * joined[at] / (k[there] - k[before])
            bend = larger(slope_before - slope, 0) * both
            lesser = smaller(bend_before, bend) if at > 1 else bend
            store(bulge, (at - 1, 0), lesser * (k[here] - k[before]) ** 2)
            store(bulge, (at, 0), bend * (k[there] - k[here]) ** 2)  # if it is the last
            bend_before = bend
        slope_before = slope
    store(rise, (last, 0), all_equal_to(0))
    store(bulge, (last, 0), all_equal_to(0))
    later = _LOWEST
    for at in range(last, -1, -1):
        steepest[at] = later if joined[at] and at + 1 < last else -_LOWEST
        if at < last:
            most = greatest(load(rise, (at, 0)) + load(bulge, (at, 0)))
            later = max(later, most / (k[nodes[at + 1]] - k[nodes[at]]))


@inner_kernel
def best_capital(
    capital: Capital, worth: Singles, scratch: Singles, best: Singles, position: Singles
) -> None:
    """Choose next year's capital, on or between the nodes, for a firm at each node of capital.

    `best[k]` gets the most of worth(k′) − outlay(k, k′). `position[k]` gets the k′ that attains it,
    as a segment's number plus the share of the way along it. The arrays are by [k, lane], and each
    lane is a problem of its own. A larger firm never wants less capital, so its search starts where
    the last one's ended, unless that one had no capital.
    """
    k, outlay, nodes, joined, start = capital
    rise, bulge, steepest = scratch[0], scratch[1], scratch[2, :, 0]
    _shape_segments(capital, worth, rise, bulge, steepest)
    first, last = 0, nodes.size - 1
    for own in range(k.size):
        top, where = all_equal_to(_LOWEST), all_equal_to(0)
        for at in range(np.uint64(first), np.uint64(last + 1)):
            node, cost = np.uint64(nodes[at]), outlay[own, at]
            curved = load(bulge, (at, 0))
            gain, bend = load(rise, (at, 0)) + curved - cost[1], curved + (cost[2] + _FLAT)
            least, most = np.float32(0), joined[at]  # the shares of the segment that are open
            if not own:
                gap = k[nodes[min(int(at) + 1, last)]] - k[node]
                least = max(least, (start[0] - k[node]) / (gap + _FLAT))
                most = min(most, (start[1] - k[node]) / (gap + _FLAT))
                if most < 0 and at:
                    break
                if least > joined[at] and at < last:
                    continue
                most = max(most, np.float32(0))
            w = smaller(larger(0.5 * gain / bend, least), most)
            score = load(worth, (node, 0)) - cost[0] + w * (gain - bend * w)
            where, top = if_greater(score, top, w + np.int32(at), where), larger(score, top)
            if steepest[at] < cost[3]:
                break  # from here on, more capital costs more than it is worth
        store(best, (own, 0), top)
        store(position, (own, 0), where)
        first = int(-greatest(0 - where)) if own else 0
