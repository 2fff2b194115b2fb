"""Find the equilibrium on the paper's grid: values, defaults and prices together."""

import numpy as np

from engine.base.arrays import Flags
from engine.model.primitives import Model
from engine.solver.diagnostics import Diagnostics, OnRound
from engine.solver.economy import Economy
from engine.solver.inspection import inspect
from engine.solver.paper.iteration import Iteration
from engine.solver.paper.solution import PaperSolution
from engine.solver.solution import Solution

MAX_ROUNDS = 60
"""The most rounds before the iteration counts as cycling, and again with prices held still."""

_LONGEST_CYCLE = 12

# Each stage: the share of the mispriced states that is repriced in a round, and how many rounds.
_DAMPING = ((0.4, 20), (0.15, 30), (0.3, 30), (0.06, 50), (0.2, 30), (0.04, 50))


def solve_paper(model: Model, on_round: OnRound) -> PaperSolution:
    """The equilibrium of `model` on the paper's grid, with the best of all choices on its nodes.

    If the default set cycles where firms live, the iteration is damped: only some of the
    mispriced states are repriced at a time, so that they stop flipping in unison. The attempt that
    leaves the fewest firms in flipping states is returned.
    """
    guess = Iteration(model, on_round)
    best = _iterate(guess, 1.0, MAX_ROUNDS)
    for share, rounds in _DAMPING:
        if best.diagnostics.status != "approximate":
            break
        best = min(best, _iterate(guess, share, rounds), key=_shortfall)
    return best


def _shortfall(solution: Solution) -> tuple[bool, float]:
    """A key that ranks attempts: converged ones first, then by the mass in flipping states."""
    return not solution.diagnostics.converged, solution.diagnostics.cycling_mass


def _iterate(guess: Iteration, share: float, rounds: int) -> PaperSolution:
    """Update everything together until it settles or repeats itself, or for `rounds` rounds."""
    signatures: list[int] = []
    last_flip = np.zeros(guess.model.shape, np.uint8)
    period = 0
    while not period and len(signatures) < rounds:
        guess.reprice(share)
        guess.improve()
        mispriced = guess.mispriced
        if guess.settled and not mispriced.any():
            return _conclude(guess, flipping=None)
        signatures.append(guess.signature)
        np.maximum(last_flip, mispriced * np.uint8(len(signatures)), out=last_flip)
        period = _period(signatures) if share == 1 else 0
    flipping = last_flip > len(signatures) - (period or _LONGEST_CYCLE)

    # Hold prices still, so that at least the firms' problem is solved exactly.
    for _ in range(MAX_ROUNDS):
        guess.improve()
        if guess.settled:
            break
    mispriced = guess.mispriced
    return _conclude(guess, flipping | mispriced if mispriced.any() else None)


def _period(signatures: list[int]) -> int:
    """The length of the cycle that the policy has just been round twice, or 0."""
    for period in range(2, _LONGEST_CYCLE + 1):
        latest = signatures[-period:]
        if latest == signatures[-2 * period : -period] and len(set(latest)) > 1:
            return period
    return 0


def _conclude(guess: Iteration, flipping: Flags | None) -> PaperSolution:
    """The solution at the current guess. `flipping` marks any states that never settled."""
    model = guess.model
    value, price, policy = guess.value.copy(), guess.price.copy(), guess.policy.copy()
    economy = Economy.on_nodes(model, policy, price)
    mispriced = (
        0.0 if flipping is None else economy.long_run_mean(economy.at_points(guess.mispriced))
    )
    flips = np.broadcast_to(False if flipping is None else flipping, model.full_shape)
    diagnostics = Diagnostics(
        sweeps=guess.rounds,
        bellman_residual=float(guess.residual),
        converged=bool(guess.settled and economy.is_stationary),
        cycling=flipping is not None,
        cycling_states=int(np.count_nonzero(flips)),
        cycling_mass=economy.long_run_mean(economy.at_points(flips)),
        mispriced_mass=mispriced,
        **inspect(economy),
    )
    return PaperSolution(model, economy, diagnostics, value, price, policy)
