"""The model once more, straight from its equations, with dense matrices and no shortcuts.

It shares no code with the engine. Arrays are by [s, k, b], where s runs over (A₋₁, A, z₋₁, z).
"""

import itertools

import numpy as np
from scipy.stats import norm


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
        self.log_a = nodes(p.rho_a, p.sigma_a, p.n_a, 1.25)
        self.log_z = nodes(p.rho_z, p.sigma_z, p.n_z, 2.5)
        self.k, self.b = (
            np.append(0, 0.75 * 10 ** np.linspace(0, 1, size - 1)) for size in (p.n_k, p.n_b)
        )
        self.firm, self.lender, self.truth = map(self._transitions, ("firm", "lender", "nobody"))
        self.shape = (len(self.truth), p.n_k, p.n_b)

        states = itertools.product(self.log_a, self.log_a, self.log_z, self.log_z)
        tfp = np.array([np.exp(a + z) for _, a, _, z in states])[:, None]
        labour = (p.nu * tfp * self.k**p.alpha / p.wage) ** (1 / (1 - p.nu))
        self.output = tfp * self.k**p.alpha * labour**p.nu
        self.operating = self.output - p.wage * labour - p.phi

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

    def price(self, default):
        p = self.p
        seized = p.gamma * (1 - p.tau) * (1 - p.delta) * self.k[:, None]
        repaid = np.ones(self.shape)
        repaid[..., 1:] += default[..., 1:] * (np.minimum(1, seized / self.b[1:]) - 1)
        return np.tensordot(self.lender, repaid, 1) / (1 + p.r)

    def payouts(self, price):
        """By [s, k, b, k′, b′]."""
        p = self.p
        k, b, k_next, b_next = np.ix_(self.k, self.b, self.k, self.b)
        i, cost = self.invest(k, k_next)
        d = (1 - p.tau) * (self.operating[:, :, None, None, None] - cost) - i
        d = d + price[:, None, None] * b_next - b + p.tau * (p.r * b + p.delta * k)
        return np.where(d >= 0, d, d - p.eta_f - p.eta_d * np.abs(d))

    def action_values(self, value, payouts):
        """By [s, k, b, k′·n_b + b′]. Action 0 is default; forbidden actions are worth −∞."""
        future = np.tensordot(self.firm, value, 1) / (1 + self.p.r)
        worth = payouts + future[:, None, None]
        worth[:, :, :, 0] = -np.inf
        worth[:, :, 1:, 0, 0] = future[:, None, None, 0, 0]
        return worth.reshape(*self.shape, -1)

    def solve(self, default):
        """The paper's nested iteration from a guess of the default set; None if that cycles."""
        value = np.zeros(self.shape)
        for _ in range(20):
            price = self.price(default)
            value, policy = self._best_response(value, self.payouts(price))
            if np.array_equal(policy == 0, default):
                return value, price, default
            default = policy == 0
        return None

    def _best_response(self, value, payouts):
        s, k, b = np.indices(self.shape)
        while True:
            worth = self.action_values(value, payouts)
            policy, best = worth.argmax(axis=-1), worth.max(axis=-1)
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
        rows = np.arange(self.shape[0])[:, None, None]
        cell = (rows * self.p.n_k * self.p.n_b + policy).ravel()
        mu = np.zeros(self.shape)
        mu[:, 0, 0] = 1 / len(mu)
        for _ in range(20_000):
            chosen = self.flat(np.bincount(cell, mu.ravel(), mu.size))
            before, mu = mu, np.tensordot(self.truth.T, chosen, 1)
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
