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
        "How unsure a firm usually is of its own profitability, as the variance of its estimate.",
        (0.01, 0.6, 0.01), _CHOSEN)
    rho_z: float = number(
        0.7, "ρz", "Persistence of profitability",
        "The share of a firm's profitability that lasts another quarter.",
        (0, 0.98, 0.01), _CHOSEN)
    sigma_z: float = number(
        0.5, "σz", "Risk in profitability",
        "How large a quarter's shock to a firm's profitability is, as a standard deviation.",
        (0.05, 1, 0.01), _CHOSEN)
    alpha: float = number(
        0.3, "α", "Capital's share", "The higher it is, the less an extra hour adds to output.",
        (0.1, 0.6, 0.01), _CHOSEN)
    phi: float = number(
        0.5, "φ", "Reluctance to work more",
        "The percentage by which the wage must rise for households to work 1% more.",
        (0, 3, 0.05), _CHOSEN)
    persistence: float = number(
        0.95, "ρ", "Persistence of the shock",
        "The share of the shock to the whole economy that lasts another quarter.",
        (0, 0.99, 0.01), _CHOSEN)
