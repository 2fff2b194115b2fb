"""The reduced model's parameters."""

from dataclasses import dataclass

from engine.base.settings import Provenance, number
from engine.companions.provenance import Companion

_CHOSEN = Provenance("illustrative", "Chosen so that the mechanism can be seen.")


# fmt: off
@dataclass(frozen=True, kw_only=True)
class ConfidenceParameters(Companion):
    """A firm's hidden profitability follows z′ = ρz + σε, and its output is a noisy signal of z."""

    PREFIX = "confidence_"
    SOURCE = "Ilut and Saijo (2021)"

    eta: float = number(
        2.0, "η", "Ambiguity",
        "How many standard deviations below its estimate of profitability a firm puts the worst "
        "case. At 0 there is no ambiguity.", (0, 12, 0.25), _CHOSEN)
    variance: float = number(
        0.15, "Σ", "Usual uncertainty",
        "The variance of a firm's estimate in the steady state. It sets the signal's noise.",
        (0.01, 0.6, 0.01), _CHOSEN)
    rho_z: float = number(
        0.7, "ρz", "Persistence of profitability", "The autocorrelation of hidden profitability.",
        (0, 0.98, 0.01), _CHOSEN)
    sigma_z: float = number(
        0.5, "σz", "Risk in profitability", "The standard deviation of its shocks.",
        (0.05, 1, 0.01), _CHOSEN)
    alpha: float = number(
        0.3, "α", "Capital's share", "One less the elasticity of output with respect to hours.",
        (0.1, 0.6, 0.01), _CHOSEN)
    phi: float = number(
        0.5, "φ", "Curvature of effort", "The inverse of the Frisch elasticity of labour supply.",
        (0, 3, 0.05), _CHOSEN)
    persistence: float = number(
        0.95, "ρ", "Persistence of the shock", "The autocorrelation of the aggregate shock.",
        (0, 0.99, 0.01), _CHOSEN)
