"""The equilibrium of section 4, as the paper states it.

A firm's state is (s, k, b), where s = (A₋₁, A, z₋₁, z), and arrays are by [s, k, b]. An equilibrium
is a value V, a policy, a price q and a distribution μ such that

    V, policy = bellman(V, q)        firms choose best, by their beliefs
    q = price(policy == DEFAULT)     lenders break even, by theirs
    μ = next_distribution(μ, policy) and what happens follows the truth.

Nothing here is fast: `engine/solver` finds the fixed point, and tests hold it to these equations.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.base.arrays import Flags, Floats, Integers
from engine.model.parameters import Parameters
from engine.model.primitives import Belief, Model

DEFAULT = 0
"""A policy numbers the choices (k′, b′). The first, (0, 0), is what default leads to."""


@dataclass(frozen=True)
class Equations:
    p: Parameters
    tfp: Floats
    """A·z, by [s]."""
    k: Floats
    b: Floats
    firm: Floats
    """The probability of s′ given s, by [s, s′]: as firms believe, as lenders do, and in truth."""
    lender: Floats
    truth: Floats

    def output(self) -> Floats:
        """y = A z k^α n^ν, at the labour n whose marginal product is the wage. By [s, k]."""
        p, scale = self.p, self.tfp[:, None] * self.k**self.p.alpha
        labour = (p.nu * scale / p.wage) ** (1 / (1 - p.nu))
        return scale * labour**p.nu

    def payout(self, q: Floats) -> Floats:
        """The dividend d, less the cost of raising equity if d < 0. By [s, k, b, k′, b′]."""
        p, y = self.p, self.output()[:, :, None, None, None]
        k, b, k_next, b_next = np.ix_(self.k, self.b, self.k, self.b)
        investment = k_next - (1 - p.delta) * k
        adjustment = p.eta_k / 2 * (investment / np.where(k > 0, k, 1)) ** 2 * k
        dividend = (
            (1 - p.tau) * ((1 - p.nu) * y - adjustment - p.phi)
            - investment
            + q[:, None, None] * b_next
            - b
            + p.tau * (p.r * b + p.delta * k)
        )
        return np.where(dividend >= 0, dividend, dividend - p.eta_f - p.eta_d * abs(dividend))

    def choice_values(self, value: Floats, q: Floats) -> Floats:
        """What each choice is worth, by [s, k, b, choice]. One that is not open is worth −∞."""
        future = np.tensordot(self.firm, value, 1) / (1 + self.p.r)
        worth = self.payout(q) + future[:, None, None]  # carry on: V_ND is the best of these
        worth[:, :, :, 0] = -np.inf  # a firm that carries on needs capital
        worth[:, :, 1:, 0, 0] = future[:, None, None, 0, 0]  # V_D: a debtor may start afresh
        return worth.reshape(*value.shape, -1)

    def bellman(self, value: Floats, q: Floats) -> tuple[Floats, Integers]:
        """V = max(V_ND, V_D), and the policy that attains it."""
        worth = self.choice_values(value, q)
        return worth.max(axis=-1), worth.argmax(axis=-1)

    def price(self, default: Flags) -> Floats:
        """q = E_lender[1 − default·(1 − recovery)] / (1 + r), by [s, k′, b′]."""
        p = self.p
        seized = p.gamma * (1 - p.tau) * (1 - p.delta) * self.k[:, None]
        recovery = np.minimum(1, seized / np.where(self.b > 0, self.b, 1))
        return np.tensordot(self.lender, 1 - default * (1 - recovery), 1) / (1 + p.r)

    def next_distribution(self, mu: Floats, policy: Integers) -> Floats:
        """Each firm takes the balance sheet that it chose, and then draws s′."""
        rows = zip(policy, mu, strict=True)
        chosen = [np.bincount(choice.ravel(), firms.ravel(), firms.size) for choice, firms in rows]
        return np.tensordot(self.truth.T, chosen, 1).reshape(mu.shape)

    @classmethod
    def of(cls, parameters: Parameters) -> Self:
        """On the engine's own grids and beliefs. Keep the grids small: the arrays are dense."""
        model = Model.build(parameters)
        macro, micro = model.macro, model.micro

        def pairs(belief: Floats) -> Floats:
            """From (x₋₁, x) to (x, x′)."""
            n = belief.shape[-1]
            return np.einsum("ijl,jk->ijkl", belief * np.ones((n, n, n)), np.eye(n)).reshape(
                n * n, -1
            )

        beliefs = (model.firm, model.lender, Belief(macro.truth, micro.truth))
        firm, lender, truth = (np.kron(*map(pairs, belief)).astype(float) for belief in beliefs)
        log_tfp = np.add.outer(np.tile(macro.nodes, macro.size), np.tile(micro.nodes, micro.size))
        return cls(parameters, np.exp(log_tfp).ravel(), model.k, model.b, firm, lender, truth)
