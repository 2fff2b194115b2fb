"""A first guess that already knows how firms respond to the economy's productivity.

Values are nearly linear in today's log A and in forecasts of it, so their levels at a few macro
states, the *anchors*, say what they are in all the others. Solving for the anchors alone is a
collocation method, and costs a small part of a round. Only the speed of the solver depends on it.
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import qr

from engine.base.arrays import Floats, Integers, Singles
from engine.model.primitives import Model
from engine.solver.diagnostics import OnRound
from engine.solver.fine.iteration import Iteration
from engine.solver.fine.problem import Problem
from engine.solver.kernels.fine_step import Chain, Guess
from engine.solver.kernels.threads import for_each

_MOST_ROUNDS = 40
_MOMENTUM = 0.3  # the share of its last change by which a guess is carried on


def _between_pairs(belief: Floats) -> Floats:
    """A belief by [A₋₁, A, A′], as the chance of going from the pair (A₋₁, A) to (A, A′)."""
    size = belief.shape[-1]
    return np.einsum("ijl,jk->ijkl", belief, np.eye(size)).reshape(size**2, -1)


def _of_the_levy(model: Model, firm: Floats, today: Floats, forecast: Floats) -> list[Floats]:
    """Features of each macro state that describe what is taken from a new loan, if that varies.

    The levy's burden levels off, since firms borrow less as it rises, and so do these features.
    """
    percent = 100 * (model.share_raised.max() - model.share_raised).ravel()
    low, middle, high = (-np.expm1(-percent / scale) for scale in (0.5, 1.5, 4))
    features = [low, middle, high, firm @ middle, middle * forecast / 2, middle * today / 2]
    return [feature for feature in features if feature.any()]


def _choose(model: Model, firm: Floats, lender: Floats, count: int) -> tuple[Integers, Floats]:
    """The anchors, and the weights by [pair, anchor] that interpolate to every pair (A₋₁, A).

    A pair is described by *features*, such as today's log A and forecasts of it. The features are
    scaled by how much they matter, and their principal components are kept: `count` of them, and
    more under a levy.
    """
    macro = model.macro
    today = np.tile(macro.nodes / macro.nodes[-1], macro.size)
    one, lenders = firm @ today, lender @ today
    two = firm @ one
    three = firm @ two
    levy = _of_the_levy(model, firm, today, one)
    features = np.column_stack(
        [np.full(today.size, 10), today, one, lenders, two, lender @ one / 2, three / 2]
        + [x**2 / 5 for x in (today, one, lenders)]
        + levy
    )
    often = (macro.stationary[:, None] * macro.truth).reshape(-1, 1) ** 0.25 + 1e-3
    _, sizes, directions = np.linalg.svd(often * features, full_matrices=False)
    count = max(count, min(count + len(levy), today.size // 3))  # or they would save nothing
    kept = np.flatnonzero(sizes > 1e-6 * sizes[0])[:count]
    basis = features @ directions[kept].T / sizes[kept]
    anchors = np.sort(qr((often * basis).T, pivoting=True)[2][: kept.size])
    weights = basis @ np.linalg.inv(basis[anchors])
    return anchors, weights + (1 - weights.sum(axis=1, keepdims=True)) / kept.size


def _run_with_momentum(iteration: Iteration) -> None:
    """Iterate, and after each round carry the guess on in the direction in which it has moved.

    A levy lowers all values together, and plain rounds close only a sixth of that gap at a time.
    """
    before: list[Singles] = []
    while iteration.rounds < _MOST_ROUNDS and not iteration.run(1, plans_wanted=False):
        reached = [array.copy() for array in iteration.guess]
        if iteration.rounds > 3:  # the first changes overshoot
            for array, earlier in zip(iteration.guess, before, strict=True):
                array[:] += np.float32(_MOMENTUM) * (array - earlier)
        before = reached


def first_guess(problem: Problem, calm: Guess, on_round: OnRound) -> Guess:
    """Capacities and debt limits from which to start the iteration, for every row of `problem`.

    `calm` is the solution without macro risk. It is simply repeated in every macro state if those
    are too few for anchors to help, or if the iteration on the anchors diverges.
    """
    model, terms, grid = problem.model, problem.terms, problem.grid
    pairs = terms.macro.members.size

    def repeated(times: int) -> Guess:
        return Guess(*(np.concatenate([array] * times) for array in calm))

    if model.shape[0] == 1 or pairs < 2 * grid.anchors:
        return repeated(pairs)
    beliefs = _between_pairs(model.firm.macro), _between_pairs(model.lender.macro)
    anchors, weights = _choose(model, *beliefs, grid.anchors)

    def at_anchors(by_row: Singles) -> Singles:
        return by_row.reshape(pairs, -1)[anchors].reshape(-1, *by_row.shape[1:])

    def everywhere(by_row: Singles) -> Singles:
        known, mix = by_row.reshape(anchors.size, -1), weights.astype(np.float32)
        by_pair = np.empty((pairs, known.shape[1]), np.float32)

        def fill(pair: int) -> None:
            np.einsum("a,ax->x", mix[pair], known, out=by_pair[pair])

        for_each(fill, pairs, by_pair.size // 20)
        return by_pair.reshape(-1, *by_row.shape[1:])

    states = np.arange(anchors.size)[None]
    chances = ((belief[None, anchors] @ weights).astype(np.float32) for belief in beliefs)
    few = terms._replace(
        macro=Chain(states, states, *chances),
        earnings=at_anchors(terms.earnings),
        share_raised=at_anchors(terms.share_raised),
        severity=terms.severity[anchors] if len(terms.severity) else terms.severity,
        barred=terms.barred[anchors] if len(terms.barred) else terms.barred,
    )
    # Rounds in turn will mend single states, so only the mean change then matters here.
    close = replace(grid, tolerance=np.inf) if grid.accelerated else grid.tightened()
    iteration = Iteration(few, close, repeated(anchors.size), on_round)
    iteration.run(1, plans_wanted=False)
    at_first = iteration.residual
    if grid.accelerated:
        _run_with_momentum(iteration)
    else:
        iteration.run(_MOST_ROUNDS, plans_wanted=False)
    # Some weights are negative, so this iteration need not converge.
    return (
        Guess(*map(everywhere, iteration.guess))
        if iteration.residual <= at_first
        else repeated(pairs)
    )
