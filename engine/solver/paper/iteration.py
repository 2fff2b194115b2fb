"""The rounds of the iteration on values, defaults and prices, on the paper's grid.

In a round, lenders price the defaults that they were last told of, and firms choose again. Between
rounds, *Howard steps* update the value of keeping to the current choices, which is much cheaper
than choosing.
"""

import zlib

import numpy as np

from engine.base.arrays import Flags, Floats, Integers
from engine.model.forms import DEFAULT
from engine.model.primitives import Model
from engine.solver.diagnostics import OnRound
from engine.solver.kernels.howard import evaluate
from engine.solver.kernels.step import Guess, Workings, primitives, step
from engine.solver.kernels.threads import run_in_threads

HOWARD_STEPS = 10
"""The number of Howard steps between rounds, while the policy still moves.

The discrete model can have several equilibria that differ in a few marginal default states, and
this number takes part in which one is reached: see docs/model/solving.md.
"""

_FINAL_STEPS = 2000


class Iteration:
    """The iteration in progress, which starts from zero value and no defaults.

    Its arrays are overwritten by later rounds, so copy any that must be kept.
    """

    def __init__(self, model: Model, on_round: OnRound) -> None:
        self.model, self._on_round = model, on_round
        self._primitives = primitives(model)
        blocks, sheets = len(self._primitives.members), model.k.size * model.b.size
        shape = (self._primitives.members.size, sheets)
        self._guess, self._last = (
            Guess(np.zeros(shape), np.ones(shape, np.uint16), np.zeros(shape, bool))
            for _ in range(2)
        )
        self._workings = Workings(
            expected=np.empty(shape),
            price=np.empty(shape),
            payout=np.empty(shape),
            priced_default=np.zeros(shape, bool),
            chosen=np.empty((blocks, sheets), bool),
            residual=np.empty(blocks),
            moved=np.empty(blocks, bool),
        )
        self.rounds, self.residual, self.policy_moved = 0, np.inf, True

    @property
    def value(self) -> Floats:
        """The current guess at V, by [A₋₁, A, z₋₁, z, k, b]."""
        return self._guess.value.reshape(self.model.shape)

    @property
    def price(self) -> Floats:
        """The bond price q that firms faced in the last round, by [A₋₁, A, z₋₁, z, k′, b′]."""
        return self._workings.price.reshape(self.model.shape)

    @property
    def policy(self) -> Integers:
        """Each firm's choice as a flat index in [k′, b′], or `DEFAULT`. The axes are V's."""
        return self._guess.policy.reshape(self.model.shape)

    @property
    def mispriced(self) -> Flags:
        """Whether lenders are wrong about default in each state, by [A₋₁, A, z₋₁, z, k, b]."""
        return (self._guess.default != self._workings.priced_default).reshape(self.model.shape)

    @property
    def settled(self) -> bool:
        """Whether the last round changed no choice, and no value by more than the tolerance."""
        return not self.policy_moved and self.residual < self.model.grid.tolerance

    @property
    def signature(self) -> int:
        """A checksum of the policy, by which the solver notices that it is going round a cycle."""
        return zlib.crc32(self._guess.policy.data)

    def start_from(self, value: Floats, policy: Integers) -> None:
        """Take `value` and `policy` for next year's, in place of the current guess."""
        self.value[...], self.policy[...] = value, policy
        np.equal(self._guess.policy, DEFAULT, out=self._guess.default)

    def reprice(self, share: float = 1.0) -> None:
        """Tell lenders the truth about all mispriced states, or about a seeded `share` of them."""
        priced_default = self._workings.priced_default.ravel()
        if share == 1:
            priced_default[:] = self._guess.default.ravel()
        else:
            wrong = np.flatnonzero(self.mispriced)
            priced_default[
                wrong[np.random.default_rng(self.rounds).random(wrong.size) < share]
            ] ^= True

    def improve(self) -> None:
        """Value the current policy, then let firms choose again at lenders' prices."""
        if self.rounds:
            steps = HOWARD_STEPS if self.policy_moved else _FINAL_STEPS
            tolerance = self.model.grid.tolerance / 100
            evaluate(
                self._primitives, self._guess, self._workings, steps=steps, tolerance=tolerance
            )
        self.choose()

    def choose(self) -> None:
        """Take one Bellman step, in which firms choose with the guess as next year's value."""
        model, workings = self._primitives, self._workings
        self._guess, self._last = self._last, self._guess
        arguments = (model, self._last, self._guess, workings)
        run_in_threads(step, len(model.members), workings.price.size, *arguments)
        self.residual, self.policy_moved = workings.residual.max(), bool(workings.moved.any())
        self.rounds += 1
        self._on_round(self.rounds, self.residual)
