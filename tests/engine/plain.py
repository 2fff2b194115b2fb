"""The equations of `engine/model/equations.py`, solved with no shortcuts.

Grids and beliefs are built here once more, without the engine's. Arrays are by [s, k, b].
"""

import itertools

import numpy as np
from scipy.stats import norm

from engine.model.equations import DEFAULT, Equations


def nodes(rho, sigma, size, width):
    return np.linspace(-width, width, size) * sigma / np.sqrt(1 - rho**2)


def beliefs(grid, rho, sigma, p, holder):
    """The chance of moving from one pair (x₋₁, x) to another, (x, x′)."""
    size, half_step = len(grid), (grid[1] - grid[0]) / 2
    rule = getattr(p, f"{holder}_belief", "rational")
    theta = getattr(p, f"theta_{holder}") if rule == "diagnostic" else 0
    slope = 1 - (1 - p.extrapolation) * (1 - rho) if rule == "extrapolative" else rho
    sd = sigma - p.overprecision * sigma if rule == "overprecise" else sigma
    shifts = {"optimistic": p.optimism, "pessimistic": -p.pessimism}
    shift = sigma * (shifts | {"ambiguity_averse": -rho * p.ambiguity}).get(rule, 0)
    matrix = np.zeros((size,) * 4)
    for before, now in itertools.product(range(size), repeat=2):
        mean = shift + slope * (grid[now] + theta * (grid[now] - rho * grid[before]))
        below = norm.cdf(grid[:-1] + half_step, mean, sd)
        matrix[before, now, now] = np.diff(below, prepend=0, append=1)
    return matrix.reshape(size**2, size**2)


class PlainModel:
    def __init__(self, p):
        self.p = p
        self.log_a = nodes(p.rho_a, p.sigma_a, p.n_a or 5, p.width_a)
        self.log_z = nodes(p.rho_z, p.sigma_z, p.n_z, 2.5)
        self.k, self.b = (
            np.append(0, least * (7.5 / least) ** np.linspace(0, 1, size - 1))
            for least, size in ((0.75, p.n_k), (p.smallest_loan or 0.75, p.n_b))
        )
        self.firm, self.lender, self.truth = map(self._transitions, ("firm", "lender", "nobody"))
        self.shape = (len(self.truth), p.n_k, p.n_b)

        states = list(itertools.product(self.log_a, self.log_a, self.log_z, self.log_z))
        news = np.array([a - p.rho_a * before for before, a, _, _ in states])
        beliefs_held = self.firm, self.lender, self.truth
        tfp = np.exp([(a, z) for _, a, _, z in states]).T
        self.equations = Equations(p.economics(p), *tfp, news, self.k, self.b, *beliefs_held)
        self.output, self.price = self.equations.output(), self.equations.price
        self.operating = (1 - p.nu) * self.output - p.phi

    def _transitions(self, side):
        p = self.p
        return np.kron(
            beliefs(self.log_a, p.rho_a, p.sigma_a, p, f"{side}_macro"),
            beliefs(self.log_z, p.rho_z, p.sigma_z, p, f"{side}_micro"),
        )

    def flat(self, array):
        return np.reshape(array, self.shape)

    def invest(self, k, k_next):
        """Investment, and the cost of adjusting."""
        i = k_next - (1 - self.p.delta) * k
        return i, self.p.eta_k / 2 * (i / np.where(k > 0, k, 1)) ** 2 * k

    def solve(self, default):
        """The paper's nested iteration from a guess of the default set; None if that cycles."""
        value = np.zeros(self.shape)
        for _ in range(20):
            price = self.price(default)
            value, policy = self._best_response(value, price)
            if np.array_equal(policy == DEFAULT, default):
                return value, price, default
            default = policy == 0
        return None

    def _best_response(self, value, price):
        (s, k, b), payouts = np.indices(self.shape), self.equations.payout(price)
        while True:
            best, policy = self.equations.bellman(value, price)
            if np.abs(best - value).max() < 1e-10:
                return best, policy
            k_next, b_next = np.divmod(policy, self.p.n_b)
            flow = np.where(policy == 0, 0, payouts[s, k, b, k_next, b_next])
            value = best
            for _ in range(100):
                future = np.tensordot(self.firm, value, 1) / (1 + self.p.r)
                value = flow + future[s, k_next, b_next]

    def ergodic(self, policy):
        """μ by [s, k, b], for firms that start with nothing."""
        mu = np.zeros(self.shape)
        mu[:, 0, 0] = 1 / len(mu)
        for _ in range(20_000):
            before, mu = mu, self.equations.next_distribution(mu, policy)
            if np.abs(mu - before).sum() < 1e-13:
                return mu
        raise AssertionError("The distribution did not settle.")

    def outcomes(self, policy, price):
        p = self.p
        s, k, b = np.indices(self.shape)
        k_next, b_next = np.divmod(policy, p.n_b)
        i, cost = self.invest(self.k[k], self.k[k_next])
        profit = (1 - p.tau) * (self.operating[s, k] - cost) - p.delta * self.k[k]
        profit += p.tau * (p.r * self.b[b] + p.delta * self.k[k])
        return {
            "output": np.where(policy == 0, 0, self.output[s, k]),
            "investment": i,
            "capital": self.k[k],
            "debt": self.b[b],
            "new_debt": self.b[b_next],
            "default": policy == 0,
            "profit": profit,
            "forecast": np.tensordot(self.firm, profit, 1)[s, k_next, b_next],
            "rollover_spread": 1 / np.maximum(price, 1 / (1.5 + p.r)) - (1 + p.r),
            "issue_spread": 1 / price[s, k_next, b_next] - (1 + p.r),
        }
