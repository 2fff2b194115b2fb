"""What floating-point rounding makes of the issue spread, on the paper's grid.

A firm that borrows into certain default raises the same sum with any larger promise, and defaults
next year whichever it makes. The authors' program takes the first promise whose value is strictly
the largest, so the last bit of that value sets the spread. Nothing real depends on it.
"""

from collections.abc import Iterator

import numpy as np

from engine.base.arrays import Floats
from engine.model.forms import DEFAULT
from engine.replication.row import Range
from engine.solver.kernels.bellman import TIE
from engine.solver.kernels.expectation import expect
from engine.solver.outcomes import credit_spread
from engine.solver.paper.solution import PaperSolution
from engine.solver.solution import Solution

DRAWS = 200
_NUDGE = 1e-9


def rounded_spreads(solution: Solution, draws: int = DRAWS) -> Iterator[Floats]:
    """Firms' issue spreads when the arithmetic is repeated with its inputs nudged by a billionth.

    There are none on the fine grid, or if no firm's loans tie.
    """
    if not isinstance(solution, PaperSolution):
        return
    model, economy, rules = solution.model, solution.economy, solution.model.economics
    required = rules.safe_return + rules.p.lender_premium
    a_prev, a, point, z = np.indices(economy.shape)
    z_prev, k, b = (index[point] for index in economy.points)
    k_next, b_next = np.divmod(solution.policy[a_prev, a, z_prev, z, k, b], model.b.size)
    menu = np.stack([a_prev, a, z_prev, z, k_next])
    raised = solution.price[tuple(menu)] * model.b
    equal = np.abs(raised - economy.outcomes["lent"][..., None]) < TIE
    equal &= np.arange(model.b.size) >= b_next[..., None]
    tied = (equal.sum(axis=-1) > 1) & (k_next > 0)
    if economy.long_run_mean(tied) < 1e-12:
        return

    def on_menu(table: Floats) -> Floats:
        return np.broadcast_to(table, model.full_shape)[tuple(menu[:, tied])]

    # The price is a sum over next year's states, and each of its terms is rounded. The order of
    # that arithmetic is the subject here, so it is spelt out in place of `Economics.bond_price`.
    n_a, n_z = model.full_shape[1], model.full_shape[3]
    macro = np.broadcast_to(model.lender.macro, (n_a,) * 3)[a_prev[tied], a[tied]]
    micro = np.broadcast_to(model.lender.micro, (n_z,) * 3)[z_prev[tied], z[tied]]
    recovery = np.broadcast_to(model.recovery, (n_a, n_z, *model.shape[4:]))
    terms = [
        (
            (macro[:, a_next] * micro[:, z_next])[:, None],
            solution.policy[a[tied], a_next, z[tied], z_next, k_next[tied]] == DEFAULT,
            recovery[a_next, z_next, k_next[tied]],
        )
        for a_next, z_next in np.ndindex(n_a, n_z)
    ]
    future = on_menu(expect(model.firm, solution.solved_value))
    earnings = np.broadcast_to(model.earnings[:, :, None], model.full_shape[:5])
    own = earnings[a_prev, a, z_prev, z, k] - model.outlay[k, k_next] - model.repayment[b]
    own, equal = own[tied, None], equal[tied]

    by_the_rule = economy.outcomes["issue_spread"]
    nudges = 1 + _NUDGE * np.random.default_rng(0).standard_normal((draws, 3))
    for draw, nudge in enumerate(nudges):
        losses = [(chance, default, nudge[0] * repaid - 1) for chance, default, repaid in terms]
        if draw % 2:  # the order of the sum matters too, and the paper does not give it
            price = (
                1 + sum(chance * default * loss for chance, default, loss in losses)
            ) / required
        else:
            price = (
                sum(chance * (1 + default * loss) for chance, default, loss in losses) / required
            )
        dividend = nudge[1] * own + price * model.b
        worth = rules.payout(dividend) + nudge[2] * future / rules.safe_return
        chosen = np.where(equal, worth, -np.inf).argmax(axis=1)
        spreads = by_the_rule.copy()
        spreads[tied] = credit_spread(np.asarray(price)[np.arange(chosen.size), chosen], rules)
        yield spreads


def band(values: list[float]) -> Range | None:
    """The middle 95%."""
    return (
        (float(np.quantile(values, 0.025)), float(np.quantile(values, 0.975))) if values else None
    )
