"""Find the equilibrium: firms' values, their defaults and lenders' prices, together."""

import numpy as np

from engine.arrays import Flags
from engine.diagnostics import Diagnostics
from engine.economy import Economy
from engine.iteration import Iteration, OnSweep
from engine.model import Model
from engine.parameters import Parameters
from engine.solution import Solution

MAX_SWEEPS = 60
"""For each stage of the iteration."""

_LONGEST_CYCLE = 12
_DAMPING = ((0.5, 8), (0.2, 16))  # the weight on new prices, and for how many sweeps


def solve(parameters: Parameters) -> Solution:
    """Solve the model. The result depends on `parameters` alone."""
    return solve_model(Model.build(parameters))


def solve_model(model: Model, on_sweep: OnSweep | None = None) -> Solution:
    """`on_sweep(sweeps, residual)` follows the work, and may raise to abandon it.

    If the default set cycles where firms live, damped prices get a chance to end the cycle. The
    attempt that leaves the fewest firms in flipping states is returned.
    """
    guess = Iteration(model, on_sweep or (lambda sweeps, residual: None))
    best = _iterate(guess)
    for weight, sweeps in _DAMPING:
        if best.diagnostics.status != "approximate":
            break
        for _ in range(sweeps):
            guess.reprice(weight)
            guess.improve()
        best = min(best, _iterate(guess), key=_shortfall)
    return best


def _shortfall(solution: Solution) -> tuple[bool, float]:
    return not solution.diagnostics.converged, solution.diagnostics.cycling_mass


def _iterate(guess: Iteration) -> Solution:
    """Update everything together until it settles or repeats itself."""
    signatures: list[int] = []
    last_flip = np.zeros(guess.model.shape, np.uint8)
    period = 0
    while not period and len(signatures) < MAX_SWEEPS:
        guess.reprice()
        guess.improve()
        if guess.settled:
            return _conclude(guess, flipping=None)
        signatures.append(guess.signature)
        last_flip[guess.default != guess.priced_default] = len(signatures)
        period = _period(signatures)
    flipping = last_flip > len(signatures) - (period or _LONGEST_CYCLE)

    # Hold prices still, so that at least the firms' problem is solved exactly.
    for _ in range(MAX_SWEEPS):
        guess.improve()
        if guess.settled:
            break
    mispriced = guess.default != guess.priced_default
    return _conclude(guess, flipping | mispriced if mispriced.any() else None)


def _period(signatures: list[int]) -> int:
    """The length of the cycle that the policy has just been round twice, or 0."""
    for period in range(2, _LONGEST_CYCLE + 1):
        latest = signatures[-period:]
        if latest == signatures[-2 * period : -period] and len(set(latest)) > 1:
            return period
    return 0


def _conclude(guess: Iteration, flipping: Flags | None) -> Solution:
    model = guess.model
    value, price, policy = guess.value.copy(), guess.price.copy(), guess.policy.copy()
    economy = Economy.build(model, policy, price)
    _, k, b = economy.points
    by_point = economy.ergodic.sum(axis=0)
    flips = np.broadcast_to(False if flipping is None else flipping, model.full_shape)
    diagnostics = Diagnostics(
        sweeps=guess.sweeps,
        bellman_residual=float(guess.residual),
        converged=bool(guess.settled and economy.is_stationary),
        cycling=flipping is not None,
        cycling_states=int(np.count_nonzero(flips)),
        cycling_mass=economy.long_run_mean(economy.at_points(flips)),
        top_capital_mass=float(by_point[k == model.k.size - 1].sum()),
        top_debt_mass=float(by_point[b == model.b.size - 1].sum()),
        bottom_capital_mass=float(by_point[k == 1].sum()),
    )
    return Solution(model, value, price, policy, economy, diagnostics)
