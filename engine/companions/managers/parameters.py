"""The convex-cost economy's parameters. Only Barrero's online appendix was at hand."""

from dataclasses import dataclass

from engine.base.settings import Count, Provenance, declare, number
from engine.companions.provenance import Companion

_RECALLED = Provenance("unverified", "Recalled from the article, and not found in its appendix.")
_TABLE_C3 = Provenance("published", "Appendix, notes to Table C.3.")


# fmt: off
@dataclass(frozen=True, kw_only=True)
class ManagersParameters(Companion):
    """Truth: log z′ = ρ log z + σε. Belief: log z′ = μ̃ + ρ̃ log z + σ̃ε."""

    PREFIX = "managers_"
    SOURCE = "Barrero (2022)"

    sigma_belief: float = number(
        0.044, "σb", "Believed risk",
        "How large managers think a quarter's shock to profitability is, as a standard deviation.",
        (0.02, 0.2, 0.002), _RECALLED)
    rho_belief: float = number(
        0.911, "ρb", "Believed persistence",
        "The share of a shock to profitability that managers expect to last another quarter.",
        (0.5, 0.96, 0.001), _RECALLED)
    mu_belief: float = number(
        -0.003, "μb", "Believed drift",
        "How far managers expect profitability to drift each quarter. In truth it has no drift.",
        (-0.02, 0.02, 0.001), _RECALLED)
    sigma: float = number(
        0.114, "σ", "True risk",
        "How large a quarter's shock to log profitability really is, as a standard deviation.",
        (0.02, 0.2, 0.002), _RECALLED)
    rho: float = number(
        0.856, "ρ", "True persistence",
        "The share of a shock to profitability that really lasts another quarter.",
        (0.5, 0.96, 0.001), _RECALLED)
    adjustment: float = number(
        30.3, "λ", "Cost of hiring and firing",
        "How costly it is to change the workforce. Twice the change costs four times as much.",
        (5, 100, 0.5), _TABLE_C3)
    quits: float = number(
        0.083, "q", "Quit rate", "The share of workers who leave each quarter.",
        (0, 0.12, 0.001), _TABLE_C3)
    alpha: float = number(
        0.83, "α", "Returns to scale", "The percentage by which 1% more labour raises revenue.",
        (0.5, 0.9, 0.01), _TABLE_C3)
    stake: float = number(
        0.05, "θ", "Managers' stake", "The share of profits that goes to managers.",
        (0, 0.5, 0.01), _TABLE_C3)
    beta: float = number(
        0.96**0.25, "β", "Discount factor", "The weight of next quarter against this one.",
        (0.97, 0.995, 0.001), _RECALLED)
    gamma: float = number(
        2.0, "γ", "Taste for steady consumption",
        "The higher it is, the faster extra consumption loses its value to households.",
        (0.5, 5, 0.1), _RECALLED)
    eta: float = number(
        2.0, "η", "Reluctance to work more",
        "The percentage by which the wage must rise for households to work 1% more.",
        (0.5, 5, 0.1), _RECALLED)
    nodes: int = declare(100, Count(
        label="Sizes of firm",
        meaning="How many sizes of workforce a firm can choose from, between 0.05 and 5.",
        low=50, high=400, step=25, provenance=Provenance("published", "Appendix C.1.")))
