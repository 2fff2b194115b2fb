"""The steps of the fixed-point iteration on values, defaults and prices."""

import zlib
from collections.abc import Callable

import numpy as np

from engine.arrays import Flags
from engine.kernels.expectation import expect
from engine.kernels.howard import change_range, evaluate
from engine.kernels.sweep import sweep
from engine.model import Model

TOLERANCE = 1e-9
"""The largest Bellman residual of a converged solution."""

HOWARD_STEPS = 10
"""Steps between sweeps while the policy still moves.

The discrete model can have several equilibria that differ in a few marginal default states, and
this number takes part in which one is reached: see docs/conventions.md before changing it.
"""

_FINAL_STEPS = 2000

OnSweep = Callable[[int, float], None]
"""Told the number of sweeps so far, and the Bellman residual."""


class Iteration:
    """The current guess, which starts from zero value and no defaults. Arrays are reused."""

    def __init__(self, model: Model, on_sweep: OnSweep) -> None:
        self.model, self._on_sweep = model, on_sweep
        self.value, self.price = np.zeros(model.shape), np.empty(model.shape)
        self.policy = np.ones(model.shape, np.uint16)
        self.priced_default: Flags = self.default
        self.sweeps, self.residual, self.policy_moved = 0, np.inf, True
        self._expected, self._payout, self._spare = (np.empty(model.shape) for _ in range(3))
        self._old_policy = self.policy.copy()

    @property
    def default(self) -> Flags:
        default: Flags = self.policy == 0
        return default

    @property
    def settled(self) -> bool:
        return not self.policy_moved and self.residual < TOLERANCE

    @property
    def signature(self) -> int:
        return zlib.crc32(self.policy.data)

    def reprice(self, weight: float = 1.0) -> None:
        """Move prices by the fraction `weight` toward those that the current defaults imply."""
        self.priced_default = self.default
        target = self.price if weight == 1 else self._spare
        self.model.price(expect(self.model.lender, self.priced_default, out=target), out=target)
        if weight != 1:
            self.price += weight * (target - self.price)

    def improve(self) -> None:
        """Value the current policy, then let firms choose again at the current prices."""
        if self.sweeps:
            steps = HOWARD_STEPS if self.policy_moved else _FINAL_STEPS
            evaluate(
                self.model,
                self.policy,
                self._payout,
                self._expected,
                self.value,
                steps=steps,
                tolerance=TOLERANCE / 100,
            )
        expect(self.model.firm, self.value, out=self._expected)
        self.value, self._spare = self._spare, self.value
        self.policy, self._old_policy = self._old_policy, self.policy
        sweep(self.model, self._expected, self.price, self.value, self._payout, self.policy)
        low, high = change_range(self._spare.ravel(), self.value.ravel())
        self.residual = max(-low, high)
        self.policy_moved = not np.array_equal(self.policy, self._old_policy)
        self.sweeps += 1
        self._on_sweep(self.sweeps, self.residual)
