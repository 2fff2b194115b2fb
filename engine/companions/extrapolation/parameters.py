"""The production economy's parameters. The article's own calibration was not at hand."""

import copy
import math
from dataclasses import dataclass
from typing import Self

from engine.base.errors import InvalidInput
from engine.base.settings import Count, Provenance, declare, number
from engine.companions.provenance import Companion

_KL = Provenance(
    "second-hand",
    "Kaltenbrunner and Lochstoer (2010), as quoted in the QuantMFR notebooks. The article builds "
    "on their model, but may use another value.",
)
_CHOSEN = Provenance("illustrative", "The appendix gives no value.")


# fmt: off
@dataclass(frozen=True, kw_only=True)
class ExtrapolationParameters(Companion):
    """Growth is g′ = μ + σε. Investors expect μ̂, and update μ̂′ = (1 − ρ − ρ̃)μ + ρμ̂ + ρ̃g′."""

    PREFIX = "extrapolation_"
    SOURCE = "Hirshleifer, Li and Yu (2015)"

    bias: float = number(
        0.02, "ρb", "Extrapolation",
        "How much of the latest quarter's growth investors expect to continue. At 0 they are "
        "rational.",
        (0, 0.04, 0.002), Provenance("published", "Appendix, section 2.2."))
    persistence: float = number(
        0.999, "p", "Believed persistence",
        "The share of a change in growth that investors expect to last another quarter. Their own "
        "forecast in fact fades faster, because the growth does not come.",
        (0.9, 0.9995, 0.0005), Provenance("illustrative", "The appendix says only: near 1."))
    xi: float = number(
        10.0, "ξ", "Cost of installing capital",
        "How much is lost in installing capital. Twice the investment loses four times as much.",
        (0.5, 20, 0.5), _CHOSEN)
    gamma: float = number(
        5.0, "γ", "Risk aversion", "How much investors dislike risk, in Epstein and Zin's utility.",
        (0.5, 10, 0.25), _KL)
    psi: float = number(
        1.5, "ψ", "Elasticity over time",
        "How readily investors put off consumption when the interest rate rises.",
        (0.5, 2.5, 0.05), _KL)
    beta: float = number(
        0.991, "β", "Discount factor", "The weight of next quarter against this one.",
        (0.97, 0.999, 0.001), _CHOSEN)
    sigma: float = number(
        0.0411, "σ", "Risk", "The standard deviation of quarterly productivity growth.",
        (0.001, 0.06, 0.001), _KL)
    mu: float = number(
        0.004, "μ", "Average growth", "How fast productivity grows in an average quarter.",
        (0, 0.01, 0.0005), _KL)
    alpha: float = number(
        0.36, "α", "Capital's share", "The percentage by which 1% more capital raises output.",
        (0.2, 0.5, 0.01), _KL)
    delta: float = number(
        0.021, "δ", "Depreciation", "The share of capital that wears out each quarter.",
        (0.01, 0.04, 0.001), _KL)
    order: int = declare(5, Count(
        label="Degree of the polynomials",
        meaning="The nonlinear solution is fitted with Chebyshev polynomials of this degree.",
        low=3, high=7, provenance=Provenance("published", "Appendix, section 1.")))
    # fmt: on

    @property
    def rho(self) -> float:
        """The true persistence of μ̂."""
        return self.persistence - self.bias

    def with_risk(self, scale: float) -> Self:
        """A copy with σ multiplied by `scale`, which may take it below its slider's range."""
        scaled = copy.copy(self)
        object.__setattr__(scaled, "sigma", scale * self.sigma)
        return scaled


def _check_utility(p: ExtrapolationParameters) -> None:
    """Recursive utility exists if β·M^(1 − 1/ψ) < 1, where M is long-run growth adjusted for risk.

    In the long run consumption grows with productivity.
    """
    long_run_risk = p.sigma * (1 + p.bias / (1 - p.persistence))
    adjusted = p.mu + (1 - p.gamma) * long_run_risk**2 / 2
    if math.log(p.beta) + (1 - 1 / p.psi) * adjusted >= 0:
        raise InvalidInput(
            "There is no solution, because utility does not exist: with so much perceived long-run "
            "risk, it has no finite, positive value. Put risk aversion (extrapolation_gamma) and "
            "the elasticity over time (extrapolation_psi) on the same side of 1, or lower the "
            "extrapolation or its believed persistence.",
            *(p.PREFIX + name for name in ("gamma", "psi", "bias", "persistence")),
        )


@dataclass(frozen=True)
class SteadyState:
    """The exact steady state without risk, which the appendix's (12) to (21) approximate."""

    growth: float
    interest: float
    """The quarterly rate of interest. Like `growth`, it is a gross rate."""
    rate: float
    """x = I/K."""
    installed: float
    """φ′(x), which is 1/Q."""
    product: float
    """The marginal product of capital."""
    log_capital: float

    @classmethod
    def of(cls, p: ExtrapolationParameters) -> "SteadyState":
        """The steady state at `p`. Raises `InvalidInput` if the model has no solution there."""
        growth, interest = math.exp(p.mu), math.exp(p.mu / p.psi) / p.beta
        needed = growth - 1 + p.delta
        if 2 * p.xi * needed >= 1:
            raise InvalidInput(
                "There is no steady state: at this adjustment cost (extrapolation_xi) no rate of "
                f"investment keeps up with growth and depreciation. It must be under "
                f"{0.5 / needed:.3g}.",
                *(p.PREFIX + name for name in ("xi", "mu", "delta")),
            )
        if interest <= growth:
            raise InvalidInput(
                "There is no stable solution: the economy grows faster than investors discount, so "
                "wealth is infinite. The discount factor (extrapolation_beta) must be under "
                f"{math.exp(p.mu / p.psi - p.mu):.4f}.",
                *(p.PREFIX + name for name in ("beta", "mu", "psi")),
            )
        _check_utility(p)
        installed = math.sqrt(1 - 2 * p.xi * needed)
        rate = (1 - installed) / p.xi
        product = (interest - growth) / installed + rate
        log_capital = math.log(product / p.alpha) / (p.alpha - 1)
        return cls(growth, interest, rate, installed, product, log_capital)
