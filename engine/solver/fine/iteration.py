"""Value iteration on a fine grid: repeat rounds until firms' values and lenders' prices agree.

A round takes next year's capacities and debt limits, a `Guess`, and returns this year's. The
arithmetic is in `kernels/fine_step.py`. This file keeps the arrays and decides when to stop.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Singles
from engine.model.grids import FineGrid
from engine.solver.diagnostics import OnRound
from engine.solver.kernels.fine_step import Guess, Plans, Terms, bellman_round
from engine.solver.kernels.threads import run_in_threads

_NEARLY = 1.2  # a round whose residual is foreseen within this many tolerances may well be the last
_FAR = 25  # no round is expected to be the last while the residual is over this many tolerances
_NEARLY_IN_TURN = 10  # the same for the mean change in a second round that takes A's nodes in turn
_EXPLODED = 1e12
_DAMPING = np.float32(0.1)  # where firms default every other year, their values swing too


class Planned(NamedTuple):
    """Firms' best plans given a guess at next year, and the capacities and limits that result."""

    plans: Plans
    outcome: Guess


def blank_guess(terms: Terms) -> Guess:
    """A guess of zero for every capacity and debt limit."""
    (rows, n_k), multipliers = terms.earnings.shape, terms.cash_prices.prices.size
    return Guess(np.zeros((rows, multipliers, n_k), np.float32), np.zeros((rows, n_k), np.float32))


def _blank_plans(terms: Terms, rows: int) -> Plans:
    shape = (rows, terms.capital.k.size, terms.cash_prices.prices.size)
    return Plans(
        cash=np.empty(shape, np.float32),
        lower=np.empty(shape, np.uint16),
        upper=np.empty(shape, np.uint16),
        weight=np.empty(shape, np.float32),
        price=np.empty((rows, terms.balance_sheets.debt.size), np.float32),
    )


def _one_round(terms: Terms, old: Guess, new: Guess, plans: Plans) -> Singles:
    """Fill `new` and `plans` from `old`, and return the Bellman residual of `old`, by [row]."""
    change = np.empty(len(old.limit), np.float32)
    blocks = len(terms.macro.members) * len(terms.micro.members)
    cells = change.size * terms.balance_sheets.debt.size
    run_in_threads(bellman_round, blocks, cells, terms, old, new, change, plans)
    return change


def a_year_earlier(terms: Terms, guess: Guess) -> Guess:
    """This year's capacities and debt limits, if `guess` holds next year."""
    _one_round(terms, guess, earlier := blank_guess(terms), _blank_plans(terms, 0))
    return earlier


def plan(terms: Terms, guess: Guess) -> Planned:
    """Every firm's best plans, and its capacities and debt limit, if `guess` holds next year."""
    planned = Planned(_blank_plans(terms, len(guess.limit)), blank_guess(terms))
    _one_round(terms, guess, planned.outcome, planned.plans)
    return planned


def plan_one(terms: Terms, guess: Guess, row: int) -> Planned:
    """The same as `plan`, but filled only for `row` and the rows that share its successors."""
    planned = Planned(_blank_plans(terms, len(guess.limit)), blank_guess(terms))
    macro, micro = (
        np.nonzero(chain.members == state)[0][0]
        for chain, state in zip(
            (terms.macro, terms.micro), divmod(row, terms.micro.members.size), strict=True
        )
    )
    block, change = macro * len(terms.micro.members) + micro, np.empty(len(guess.limit), np.float32)
    bellman_round(block, block + 1, terms, guess, planned.outcome, change, planned.plans)
    return planned


class Iteration:
    """Value iteration in progress. `guess` holds the capacities, and the limits as priced."""

    def __init__(self, terms: Terms, grid: FineGrid, guess: Guess, on_round: OnRound) -> None:
        self.terms, self.grid, self.guess, self._on_round = terms, grid, guess, on_round
        self.rounds, self.residual = 0, np.inf
        self._next = blank_guess(terms)
        self._plans: Plans | None = None

    def run_in_turn(self) -> None:
        """Take a round or two in which each node of A uses the new results for those before it.

        This is the Gauss-Seidel method, down the nodes and then, if need be, up. It carries a
        correction across the whole range of A, where an ordinary round carries it only as far as a
        year's news. Only an ordinary round gives the Bellman residual, so `run` must follow.
        """
        terms, nothing = self.terms, _blank_plans(self.terms, 0)
        pairs, blocks = terms.macro.members, len(terms.micro.members)
        change = np.empty(len(self.guess.limit), np.float32)

        def at_node(start: int, stop: int, first: int) -> None:
            bellman_round(
                first + start, first + stop, terms, self.guess, self._next, change, nothing
            )

        for nodes in (range(len(pairs))[::-1], range(len(pairs))):
            for node in nodes:
                run_in_threads(
                    at_node, blocks, self.guess.capacities.size // len(pairs), node * blocks
                )
                for old, new in zip(self.guess, self._next, strict=True):
                    by_pair = (pairs.size, -1)
                    old.reshape(by_pair)[pairs[node]] = new.reshape(by_pair)[pairs[node]]
            self._count(change)
            nearly = _FAR if self.rounds == 1 else _NEARLY_IN_TURN
            if change.mean() < nearly * self.grid.mean_tolerance:
                self._plans = _blank_plans(terms, len(change))
                return

    def _count(self, change: Singles) -> None:
        self.residual, self.rounds = float(change.max()), self.rounds + 1
        self._on_round(self.rounds, self.residual)

    def run(self, rounds: int, repricing: float = 1.0, *, plans_wanted: bool = True) -> bool:
        """Take at most `rounds` rounds, and return whether the residual came within tolerance.

        In each round, lenders move a share `repricing` of the way to firms' latest debt limits.
        Recording the plans doubles a round's cost, so it is done only if the residual's last fall
        suggests that the round will be the last, and not at all without `plans_wanted`.
        """
        shortfall, nothing = np.inf, _blank_plans(self.terms, 0)
        for _ in range(rounds):
            before = shortfall
            change = _one_round(self.terms, self.guess, self._next, self._plans or nothing)
            self._count(change)
            shortfall = max(
                self.residual / self.grid.tolerance, change.mean() / self.grid.mean_tolerance
            ) / max(1, self.guess.limit.max() / (10 * self.grid.scale))
            if shortfall < 1:
                return True
            if self.residual > _EXPLODED * self.grid.scale:
                break
            if plans_wanted and shortfall < _FAR and shortfall * (shortfall / before) < _NEARLY:
                self._plans = self._plans or _blank_plans(self.terms, len(change))
            else:
                self._plans = None
            if repricing < 1:
                lag = self.guess.limit - self._next.limit
                self._next.limit[:] += np.float32(1 - repricing) * lag
                self._next.capacities[:] += _DAMPING * (
                    self.guess.capacities - self._next.capacities
                )
            self.guess, self._next = self._next, self.guess
        self._plans = None
        return False

    def planned(self) -> Planned:
        """The best plans of firms that face `guess`, from the last round if it recorded them."""
        return Planned(self._plans, self._next) if self._plans else plan(self.terms, self.guess)
