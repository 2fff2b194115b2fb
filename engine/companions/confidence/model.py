"""Firms that produce less learn less, fear more, and so produce less.

Utility is linear in consumption, so hours follow worst-case productivity. The input f is 1 in the
steady state. Equation numbers are those of the authors' online appendix.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.companions.confidence.parameters import ConfidenceParameters


@dataclass(frozen=True)
class Path:
    """The response to a shock, by [quarter], as logs or changes from the steady state."""

    log_input: Floats
    log_output: Floats
    confidence: Floats
    """The worst-case mean of profitability, −a."""
    log_variance: Floats
    """The log of the variance Σ of a firm's estimate, after that quarter's signal."""


@dataclass(frozen=True)
class Feedback:
    """The loop from uncertainty Σ to output and back, at the parameters `p`.

    Parameters with no steady state, or no stable solution, are refused.
    """

    p: ConfidenceParameters

    def __post_init__(self) -> None:
        p = self.p
        if self.gain <= 0:
            raise InvalidInput(
                "There is no steady state: even a firm that learns nothing has an uncertainty of "
                f"only {p.sigma_z**2 / (1 - p.rho_z**2):.3g}, so the usual uncertainty "
                "(confidence_variance) must be lower than that.",
                *(p.PREFIX + name for name in ("variance", "sigma_z", "rho_z")),
            )
        if self.root >= 1:
            raise InvalidInput(
                "There is no stable solution: a rise in uncertainty cuts output so much that it "
                f"comes back {self.root:.2f} times as large a quarter later. Ambiguity "
                f"(confidence_eta) must be under {p.eta * (1 - self.memory) / self.loop:.3g}.",
                "confidence_eta",
            )

    def prior(self, variance: Any) -> Any:
        """The variance of profitability before this quarter's signal, given last quarter's Σ."""
        return self.p.rho_z**2 * variance + self.p.sigma_z**2

    def worst_case(self, variance: Any) -> Any:
        """How far the worst case lies below the estimate: a = ηρ√Σ, by equation (27)."""
        return self.p.eta * self.p.rho_z * np.sqrt(variance)

    @property
    def gain(self) -> float:
        """The Kalman gain in the steady state: the weight that a firm puts on its latest signal."""
        return 1 - self.p.variance / self.prior(self.p.variance)

    @property
    def noise(self) -> float:
        """The variance σν² of a firm's signal in the steady state. At the input f, it is σν²/f."""
        return self.p.variance / self.gain

    @property
    def elasticity(self) -> float:
        """The elasticity of the input with respect to worst-case productivity."""
        return (1 - self.p.alpha) / (self.p.phi + self.p.alpha)

    @property
    def memory(self) -> float:
        """How much of a rise in log Σ lasts a quarter, at a fixed input. Equation (19)."""
        return (self.p.rho_z * (1 - self.gain)) ** 2

    @property
    def loop(self) -> float:
        """The further share of a rise in log Σ that comes back, because firms cut their input."""
        return self.gain * self.elasticity * self.worst_case(self.p.variance) / 2

    @property
    def root(self) -> float:
        """The whole share of a rise in log Σ that lasts a quarter. Stability needs less than 1."""
        return self.memory + self.loop

    @property
    def multiplier(self) -> float:
        """The factor by which the loop amplifies a small, lasting shock's effect on the input."""
        return (1 - self.memory) / (1 - self.root)

    def quarter(self, variance: Any, impulse: Any) -> tuple[Any, Any, Any]:
        """This quarter's confidence, log input and Σ, from last quarter's Σ (equation 29)."""
        confidence = self.worst_case(self.p.variance) - self.worst_case(variance)
        log_input, prior = self.elasticity * (impulse + confidence), self.prior(variance)
        return confidence, log_input, self.noise * prior / (np.exp(log_input) * prior + self.noise)

    def path(self, technology: Floats, wedge: Floats) -> Path:
        """The response to two shocks, each in logs by [quarter].

        Both shocks move hiring alike, but only `technology` moves output directly.
        """
        rows, variance = [], self.p.variance
        for impulse in technology + wedge:
            confidence, log_input, variance = self.quarter(variance, impulse)
            rows.append((log_input, confidence, np.log(variance / self.p.variance)))
        log_input, confidence, log_variance = np.array(rows).T
        return Path(log_input, technology + log_input, confidence, log_variance)

    def linear_path(self, technology: Floats, wedge: Floats) -> Path:
        """The `path` to first order: equations (18) to (21), with their elasticities filled in."""
        log_variance = np.zeros(technology.size + 1)
        for t, impulse in enumerate(technology + wedge):
            log_variance[t + 1] = (
                self.root * log_variance[t] - self.gain * self.elasticity * impulse
            )
        confidence = -self.worst_case(self.p.variance) / 2 * log_variance[:-1]
        log_input = self.elasticity * (technology + wedge + confidence)
        return Path(log_input, technology + log_input, confidence, log_variance[1:])
