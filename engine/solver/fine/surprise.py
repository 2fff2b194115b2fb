"""Firms' choices during a surprise, on a fine grid: one round for each year, backwards.

The long run is solved only to a tolerance, so one more round would move it a little even if nothing
had changed. That little is taken off every round here, which leaves the effect of the surprise.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from engine.base.arrays import Singles
from engine.model.primitives import Model
from engine.solver.economy import Choices, Economy
from engine.solver.fine.economy import build_economy
from engine.solver.fine.iteration import a_year_earlier, plan
from engine.solver.fine.menu import Menu
from engine.solver.fine.nodes import with_caps
from engine.solver.fine.problem import Problem
from engine.solver.kernels.fine_step import Guess, Terms
from engine.solver.motion import Inherited

_NEAR_A_LIMIT = 0.8  # as a share of the limit


def _on_one_menu(long_run: Problem, solved: Guess, during: Model) -> tuple[Problem, Problem]:
    """The problems of the long run and of the surprise, with the same loans on offer.

    The long run's loans will do, unless the surprise moves a limit on borrowing. Firms then press
    against the new limit, so they are offered every loan near it that they could repay.
    """
    model, menu = long_run.model, long_run.menu
    during = replace(during, b=with_caps(during, model.k, model.b[1:]))
    usual = replace(model, b=during.b).under(model.parameters, lags_of=during)
    offered = np.zeros(during.shape[4:], bool)
    offered[menu.k, during.node_of_debt(model.b)[menu.b]] = True
    moved = (during.allowed != usual.allowed).any(axis=(0, 1))
    least = _NEAR_A_LIMIT * np.where(moved, during.b, np.inf).min(axis=1, keepdims=True)
    repayable = during.repayment <= solved.limit.max(axis=0)[:, None]
    offered |= during.ever_allowed & (during.b >= least) & repayable
    menu = Menu.of(offered)
    return Problem(usual, menu), Problem(during, menu)


def _error(usual: Terms, solved: Guess, during: Terms) -> Guess:
    """How far one more round would move `solved`, with capacities at the prices of `during`."""
    error = a_year_earlier(usual, solved)
    for drifted, array in zip(error, solved, strict=True):
        drifted -= array
    apart = during.cash_prices.prices[:, None] - usual.cash_prices.prices
    return Guess(error.capacities[:, np.abs(apart).argmin(axis=1)], error.limit)


def choices_by_year(
    long_run: Problem, solved: Guess, error_in_limits: Singles, model: Model, years: int
) -> list[Choices]:
    """The choices of each year in which `model` holds, and then those of the long run.

    `solved` holds the capacities and debt limits that solve `long_run`, and one more round would
    add `error_in_limits` to the limits. That is all that a single year on the same loans needs.
    """
    usual, during = _on_one_menu(long_run, solved, model)
    if more_rows := usual.rows.shape != long_run.rows.shape:  # the surprise makes a lag matter
        rows = np.broadcast_to(long_run.rows, usual.rows.shape).ravel()
        solved = Guess(*(array[rows] for array in solved))
    same_loans = np.array_equal(usual.model.b[usual.menu.b], long_run.model.b[long_run.menu.b])
    if years > 1 or more_rows or not same_loans:
        error = _error(usual.terms, solved, during.terms)
        error_in_limits = error.limit

    def choices(problem: Problem, terms: Terms, next_year: Guess, inherited: Inherited) -> Economy:
        planned = plan(terms, next_year)
        limit = planned.outcome.limit - error_in_limits
        return build_economy(problem, planned.outcome._replace(limit=limit), planned, inherited)

    found: list[Choices] = [partial(choices, usual, usual.terms, solved)]
    guess, following = solved, usual.terms
    for year in reversed(range(years)):
        terms = during.terms._replace(
            next_cash_prices=following.cash_prices,
            next_repayment=following.balance_sheets.repayment,
        )
        found.insert(0, partial(choices, during, terms, guess))
        if year:
            guess, following = a_year_earlier(terms, guess), terms
            for array, excess in zip(guess, error, strict=True):
                array -= excess
    return found
