"""What an equilibrium is (section 4), in plain arrays.

A firm's state is (s, k, b), where s = (A₋₁, A, z₋₁, z), and arrays are by [s, k, b]. An equilibrium
is a value V, a policy, a price q and a distribution μ such that

    V, policy = bellman(V, q)        firms choose best, by their beliefs
    q = price(policy == DEFAULT)     lenders break even, by theirs
    μ = next_distribution(μ, policy) and what happens follows the truth.

The rules themselves are in `economics.py`, which is the file to change. These equations try every
choice, so they are too slow to solve with. The tests hold both solvers to them.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.base.arrays import Flags, Floats, Integers
from engine.base.errors import InvalidInput
from engine.model.economics import Economics
from engine.model.forms import DEFAULT
from engine.model.primitives import Belief, Model

_MOST_CELLS = 10**9

__all__ = ["DEFAULT", "Equations"]


@dataclass(frozen=True)
class Equations:
    """The equilibrium conditions of one model, with every array written out in full."""

    rules: Economics
    macro_tfp: Floats
    """The economy's productivity A, by [s]. The firm's own, z, is `firm_tfp`."""
    firm_tfp: Floats
    macro_news: Floats
    """The latest shock to log A, by [s]."""
    k: Floats
    b: Floats
    firm: Floats
    """The probability that firms put on s′ given s, by [s, s′].

    `lender` holds the probabilities that lenders believe, and `truth` the true ones.
    """
    lender: Floats
    truth: Floats

    @property
    def rules_by_state(self) -> Economics:
        """The rules at each state's productivity, whose results are by [s, k, b]."""
        return self.rules.at(self.macro_tfp[:, None, None], self.firm_tfp[:, None, None])

    def output(self) -> Floats:
        """Each firm's output, by [s, k]."""
        tfp = self.macro_tfp * self.firm_tfp
        return self.rules.output(tfp[:, None], self.k, self.rules.p.wage)

    def payout(self, q: Floats) -> Floats:
        """The dividend less the cost of raising equity, by [s, k, b, k′, b′].

        `q` is the price of each new loan, by [s, k′, b′].
        """
        if q.size * self.k.size * self.b.size > _MOST_CELLS:
            raise InvalidInput(
                "The plain equations try every choice in every state, so they need few nodes. "
                "Set grid=paper, with small n_a, n_z, n_k and n_b.",
                "grid",
            )
        y = self.output()[:, :, None, None, None]
        k, b, k_next, _ = np.ix_(self.k, self.b, self.k, self.b)
        raised = self.rules.raised(q, self.b, self.macro_news[:, None, None])
        return self.rules.payout(self.rules.dividend(y, k, b, k_next, raised[:, None, None]))

    def choice_values(self, value: Floats, q: Floats) -> Floats:
        """This year's payout plus the discounted value that firms expect, by [s, k, b, choice].

        `value` is next year's V. A choice that is not open to the firm is worth −∞.
        """
        future = self.rules.discount * np.tensordot(self.firm, value, 1)
        worth = self.payout(q) + future[:, None, None]  # carry on: V_ND is the best of these
        allowed = np.broadcast_to(self.rules_by_state.allows(self.k[:, None], self.b), q.shape)
        worth = np.where(allowed[:, None, None], worth, -np.inf)
        least, most = self.rules.smallest_start * (1 - 1e-9), self.rules.largest_start
        worth[:, 0, :, (self.k < least) | (self.k > most)] = -np.inf  # the limits on a restart
        worth[:, :, :, 0] = -np.inf  # only default leads to no capital
        worth[:, :, 1:, 0, 0] = future[:, None, None, 0, 0]  # V_D: a debtor may start afresh
        return worth.reshape(*worth.shape[:3], -1)

    def bellman(self, value: Floats, q: Floats) -> tuple[Floats, Integers]:
        """This year's value V = max(V_ND, V_D) and the best choice, each by [s, k, b].

        V_ND is the value of repaying and carrying on, and V_D is the value of defaulting.
        """
        worth = self.choice_values(value, q)
        return worth.max(axis=-1), worth.argmax(axis=-1)

    def price(self, default: Flags) -> Floats:
        """The price q at which lenders expect to break even, by [s, k′, b′].

        `default` marks the states in which firms default next year, by [s′, k′, b′].
        """
        if_known = self.rules_by_state.bond_price(default.astype(float), self.k[:, None], self.b)
        return np.tensordot(self.lender, if_known, 1)

    def next_distribution(self, mu: Floats, policy: Integers) -> Floats:
        """Next year's share of firms in each state, from this year's `mu`. Both are by [s, k, b].

        Each firm takes the balance sheet that it chose, and then draws s′ by the true
        probabilities.
        """
        rows = zip(policy, mu, strict=True)
        chosen = [np.bincount(choice.ravel(), firms.ravel(), firms.size) for choice, firms in rows]
        return np.tensordot(self.truth.T, chosen, 1).reshape(mu.shape)

    @classmethod
    def of(cls, model: Model) -> Self:
        """The equations on the nodes and beliefs of `model`.

        Keep the nodes few, because the arrays are dense.
        """
        macro, micro = model.macro, model.micro

        def pairs(belief: Floats) -> Floats:
            """Rewrite a belief as the chance of going from the pair (x₋₁, x) to (x, x′)."""
            n = belief.shape[-1]
            return np.einsum("ijl,jk->ijkl", belief * np.ones((n, n, n)), np.eye(n)).reshape(
                n * n, -1
            )

        beliefs = (model.firm, model.lender, Belief(macro.truth, micro.truth))
        firm, lender, truth = (np.kron(*map(pairs, belief)).astype(float) for belief in beliefs)
        levels = (np.tile(np.exp(process.nodes), process.size) for process in (macro, micro))
        a, z = (level.ravel() for level in np.meshgrid(*levels, indexing="ij"))
        news = np.repeat(macro.news, micro.size**2)
        return cls(model.economics, a, z, news, model.k, model.b, firm, lender, truth)
