"""The log-linear solution: the appendix's (14) to (45), with exact steady-state constants."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_discrete_lyapunov

from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.companions.extrapolation.parameters import ExtrapolationParameters, SteadyState


@dataclass(frozen=True)
class Linear:
    """The log-linear solution. Each array holds the loadings of a log deviation on (k, m)."""

    p: ExtrapolationParameters
    steady: SteadyState
    consumption: Floats
    """The loadings of consumption over productivity, (B₁, B₂)."""
    investment_rate: Floats
    capital: Floats
    """The loadings of next quarter's capital over today's productivity, (D₁, D₂ + 1)."""
    utility: Floats
    """The loadings of V/C. Those of wealth over consumption, (Ã₁, Ã₂), are 1 − 1/ψ times these."""
    log_q: Floats
    expected_growth: Floats
    """The loadings of the growth of consumption that investors expect."""
    consumption_risk: float
    """This and the next two are loadings on the perceived shock σε̂."""
    return_risk: float
    price_of_risk: float

    @property
    def premium(self) -> float:
        """The log of the expected gross return on capital over the safe one, as perceived."""
        return self.price_of_risk * self.return_risk * self.p.sigma**2

    @property
    def risk_split(self) -> dict[str, float]:
        """The yearly price of risk: of next quarter's consumption, and of news about the rest."""
        short_run, scale = self.p.gamma * self.consumption_risk, 2 * self.p.sigma
        long_run = self.price_of_risk - short_run
        return {"short_run": scale * short_run, "long_run": scale * long_run}

    @property
    def volatility_ratio(self) -> float:
        """The conditional sd of expected consumption growth, as perceived over its true one."""
        true_growth = self.consumption @ (self.transition(perceived=False) - np.eye(2))
        return float(abs((self.expected_growth @ self.impact) / (true_growth @ self.impact)))

    def transition(self, *, perceived: bool) -> Floats:
        """The matrix T of (k′, m′) = T · (k, m) + `impact` · σε, as perceived or in truth."""
        if perceived:
            return np.array([self.capital - [0, 1], [0, self.p.persistence]])
        return np.array([self.capital, [0, self.p.rho]])

    @property
    def impact(self) -> Floats:
        """The effect on (k, m) of one unit of surprise in growth."""
        return np.array([-1, self.p.bias])

    @property
    def covariance(self) -> Floats:
        """The true long-run covariance matrix of (k, m)."""
        transition, shock = self.transition(perceived=False), self.p.sigma * self.impact
        return solve_discrete_lyapunov(transition, np.outer(shock, shock))

    @property
    def half_width(self) -> Floats:
        """How far k and m stray: four standard deviations, or enough to outweigh rounding."""
        return np.maximum(4 * np.sqrt(np.diag(self.covariance)), (0.05, 0.001))


def solve_linear(p: ExtrapolationParameters) -> Linear:
    """The log-linear solution at `p`. Raises `InvalidInput` if there is no stable one."""
    steady = SteadyState.of(p)
    x, f, kappa = steady.rate, steady.installed, steady.growth / steady.interest
    s = steady.product / (p.alpha * x) - 1  # C/I. The investment rate moves by uk − sc.
    u = p.alpha - 1 + p.alpha * s
    l1, l2 = 1 + u * x * f / steady.growth, -s * x * f / steady.growth
    l3, l4 = (p.alpha - 1) * f * steady.product / steady.interest, -p.xi * x / f
    l5, rho = -l4 * kappa, p.persistence

    q2 = l2 * (l5 * s + 1 / p.psi)
    q1 = (l1 - 1) / p.psi - l2 * l3 + s * (l4 + l1 * l5) - l2 * l5 * u
    q0 = -l1 * l3 - (l4 + l1 * l5) * u
    b1 = (-q1 - math.sqrt(q1**2 - 4 * q2 * q0)) / (2 * q2)
    d1, z = l1 + l2 * b1, l3 + l5 * (u - s * b1)
    if not abs(d1) < 1:
        raise InvalidInput(f"There is no stable solution: capital has a root of {d1:.4f}.")
    b2 = ((1 - b1) / p.psi + z) / (l2 * z - s * (l4 + l5 * rho) - (b1 * l2 + rho - 1) / p.psi)
    d2 = l2 * b2 - 1

    growth = np.array([b1 * (d1 - 1), b1 * d2 + b2 * (rho - 1) + 1])
    a1 = growth[0] / (1 - kappa * d1)  # (37) and (38), over 1 − 1/ψ so that ψ = 1 is allowed
    a2 = (growth[1] + kappa * a1 * d2) / (1 - kappa * rho)
    short_run = 1 - b1 + b2 * p.bias
    rate = np.array([u - s * b1, -s * b2])
    return Linear(
        p,
        steady,
        consumption=np.array([b1, b2]),
        investment_rate=rate,
        capital=np.array([d1, d2 + 1]),
        utility=np.array([a1, a2]),
        log_q=-l4 * rate,
        expected_growth=growth,
        consumption_risk=short_run,
        return_risk=-z - l5 * s * b2 * p.bias,
        price_of_risk=p.gamma * short_run + (p.gamma - 1 / p.psi) * kappa * (a2 * p.bias - a1),
    )
