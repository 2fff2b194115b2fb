"""Managers' hiring at a given wage, and the distribution of firms (appendix C.1 and C.3)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgbtrf, dgbtrs

from engine.base.arrays import Floats, Integers
from engine.companions.managers import kernels
from engine.companions.managers.parameters import ManagersParameters
from engine.model.discretisation import tauchen
from engine.model.distributions import Normal

PROFITABILITY_NODES, WIDTH = 21, 2.575
FEWEST, MOST = 0.05, 5.0

_TOLERANCE = 1e-7
_HOWARD_STEPS, _MOST_ROUNDS = 16, 500
_PATIENCE = 1000  # steps of iteration, after which a linear system is solved instead
_AVERAGING = 1e-10

Solver = Callable[[Floats], Floats]


class Belief(NamedTuple):
    """A believed law of profitability: log z′ = μ + ρ log z + σε."""

    mu: float
    rho: float
    sigma: float


@dataclass(frozen=True, eq=False)
class Grids:
    """The nodes of profitability z and labour n, with the tables on them.

    The nodes are set by the biased economy, and kept in its counterfactuals.
    """

    p: ManagersParameters

    @cached_property
    def log_z(self) -> Floats:
        """The nodes of log profitability, wide enough for both the truth and managers' belief."""
        sigma, rho = max(self.p.sigma, self.p.sigma_belief), max(self.p.rho, self.p.rho_belief)
        return WIDTH * sigma / np.sqrt(1 - rho**2) * np.linspace(-1, 1, PROFITABILITY_NODES)

    @cached_property
    def n(self) -> Floats:
        """The sizes of workforce from which a firm can choose."""
        return np.geomspace(FEWEST, MOST, self.p.nodes)

    @cached_property
    def revenue(self) -> Floats:
        """Revenue z·n^α, by [z, n]."""
        return np.exp(self.log_z)[:, None] * self.n**self.p.alpha

    @cached_property
    def cost(self) -> Floats:
        """The cost of hiring and firing, λn((n′ − (1 − q)n)/n)², by [n, n′]."""
        n = self.n[:, None]
        return self.p.adjustment * n * (self.n / n - (1 - self.p.quits)) ** 2

    def chain(self, belief: Belief) -> Floats:
        """The probabilities of next quarter's profitability under `belief`, by [z, z′]."""
        return tauchen(self.log_z, Normal(belief.mu + belief.rho * self.log_z, belief.sigma))

    @cached_property
    def truth(self) -> Floats:
        """The true probabilities of next quarter's profitability, by [z, z′]."""
        return self.chain(Belief(0.0, self.p.rho, self.p.sigma))

    def cash_flow(self, wage: float, policy: Integers) -> Floats:
        """Revenue less wages and the cost of the hiring in `policy`, by [z, n]."""
        return self.revenue - wage * self.n - self.cost[np.arange(self.n.size), policy]


@dataclass(frozen=True, eq=False)
class Firms:
    """Managers' choices at one wage, and the firms that result. Arrays are by [z, n]."""

    grids: Grids
    wage: float
    policy: Integers
    """n′ = κ(z, n), as a node."""
    perceived_value: Floats
    distribution: Floats
    """The long-run share of firms Φ, under the true process."""
    converged: bool

    @cached_property
    def labour(self) -> float:
        """The mean workforce of all firms, which is the demand for labour."""
        return float(self.distribution.sum(axis=0) @ self.grids.n)

    @cached_property
    def profit(self) -> float:
        """The mean cash flow of all firms."""
        return float((self.distribution * self.grids.cash_flow(self.wage, self.policy)).sum())

    @property
    def edge_mass(self) -> float:
        """The share of firms at the smallest or the largest size."""
        return float(self.distribution[:, [0, -1]].sum())

    @property
    def is_unique(self) -> bool:
        """Whether Φ is the only stationary distribution: the smallest firm can meet the largest."""
        smallest, largest = 0, self.grids.n.size - 1
        for _ in self.grids.n:
            smallest, largest = self.policy[:, smallest].max(), self.policy[:, largest].min()
        return bool(smallest >= largest)

    @cached_property
    def true_value(self) -> Floats:
        """V = π + βE V′, under the managers' policy and the true process."""
        grids = self.grids
        flow = grids.cash_flow(self.wage, self.policy)
        return _present_value(flow, grids.truth, grids.p.beta, self.policy, self.perceived_value)


def _discounted_sum(chain: Floats, policy: Integers, beta: float, *, forward: bool) -> Solver:
    """Applies (I − βP)⁻¹, or its transpose if `forward`, for the transitions P of (z, n).

    With the states ordered by n, P is banded; and narrowly just where iteration is slow, because
    firms hardly move.
    """
    n_z, n_n = policy.shape
    z, n, z_next = np.ogrid[:n_z, :n_n, :n_z]
    rows, columns = np.broadcast_arrays(n * n_z + z, policy[..., None] * n_z + z_next)
    rows, columns = (columns, rows) if forward else (rows, columns)
    below, above = max((rows - columns).max(), 0), max((columns - rows).max(), 0)
    band = np.zeros((2 * below + above + 1, policy.size), order="F")
    band[below + above + rows - columns, columns] = -beta * chain[:, None]
    band[below + above] += 1
    factors, pivots, _ = dgbtrf(band, below, above, overwrite_ab=True)

    def apply(array: Floats) -> Floats:
        solved, _ = dgbtrs(factors, below, above, array.T.ravel(), pivots)
        return np.ascontiguousarray(solved.reshape(n_n, n_z).T)

    return apply


def _present_value(
    flow: Floats, chain: Floats, beta: float, policy: Integers, guess: Floats
) -> Floats:
    value = guess.copy()
    if kernels.evaluate(flow, chain, beta, policy, value, _PATIENCE, _TOLERANCE) < _TOLERANCE:
        return value
    return _discounted_sum(chain, policy, beta, forward=False)(flow)


def _stationary(chain: Floats, policy: Integers, start: Floats) -> tuple[Floats, bool]:
    """Where `start` tends on average, and whether that is stationary."""
    firms = start.copy()
    if not (settled := kernels.settle(chain, policy, firms, _PATIENCE, _TOLERANCE)):
        average = _discounted_sum(chain, policy, 1 - _AVERAGING, forward=True)
        firms = np.maximum(average(average(firms)), 0)
        firms /= firms.sum()
        settled = kernels.settle(chain, policy, firms, _PATIENCE, _TOLERANCE)
    return firms / firms.sum(), settled


def hire(grids: Grids, belief: Belief, wage: float, near: Firms | None = None) -> Firms:
    """The firms whose managers hold `belief` and pay `wage`, found by policy iteration.

    The searches for the policy and for the distribution start from `near`, if it is given.
    """
    chain, beta, shape = grids.chain(belief), grids.p.beta, grids.revenue.shape
    value = near.perceived_value.copy() if near else np.zeros(shape)
    policy, valued, optimal = np.zeros(shape, np.int64), False, False
    for _ in range(_MOST_ROUNDS):
        changed = kernels.improve(grids.cost, beta * (chain @ value), policy)
        if optimal := valued and not changed:
            break
        flow = grids.cash_flow(wage, policy)
        if valued := not changed:
            value = _present_value(flow, chain, beta, policy, value)
        else:
            kernels.evaluate(flow, chain, beta, policy, value, _HOWARD_STEPS, _TOLERANCE)
    start = near.distribution if near else np.full(shape, 1 / value.size)
    firms, settled = _stationary(grids.truth, policy, start)
    return Firms(grids, wage, policy, value, firms, optimal and settled)
