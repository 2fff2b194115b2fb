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
        0.044, "σb", "Believed risk", "The standard deviation that managers give to shocks.",
        (0.02, 0.2, 0.002), _RECALLED)
    rho_belief: float = number(
        0.911, "ρb", "Believed persistence", "The autocorrelation that managers believe in.",
        (0.5, 0.96, 0.005), _RECALLED)
    mu_belief: float = number(
        -0.003, "μb", "Believed drift", "The intercept that managers believe in; in truth, 0.",
        (-0.02, 0.02, 0.001), _RECALLED)
    sigma: float = number(
        0.114, "σ", "True risk", "The standard deviation of quarterly shocks to log profitability.",
        (0.02, 0.2, 0.002), _RECALLED)
    rho: float = number(
        0.856, "ρ", "True persistence", "The quarterly autocorrelation of log profitability.",
        (0.5, 0.96, 0.005), _RECALLED)
    adjustment: float = number(
        30.3, "λ", "Adjustment cost", "The weight of the quadratic cost of hiring and firing.",
        (5, 100, 0.5), _TABLE_C3)
    quits: float = number(
        0.083, "q", "Quit rate", "The share of workers who leave each quarter.",
        (0, 0.12, 0.001), _TABLE_C3)
    alpha: float = number(
        0.83, "α", "Returns to scale", "The elasticity of revenue with respect to labour.",
        (0.5, 0.9, 0.01), _TABLE_C3)
    stake: float = number(
        0.05, "θ", "Managers' stake", "The share of profits that goes to managers.",
        (0, 0.5, 0.01), _TABLE_C3)
    beta: float = number(
        0.96**0.25, "β", "Discount factor", "The weight of next quarter against this one.",
        (0.97, 0.995, 0.001), _RECALLED)
    gamma: float = number(
        2.0, "γ", "Curvature of utility", "The inverse of the household's elasticity over time.",
        (0.5, 5, 0.1), _RECALLED)
    eta: float = number(
        2.0, "η", "Curvature of effort", "The inverse of the Frisch elasticity of labour supply.",
        (0.5, 5, 0.1), _RECALLED)
    nodes: int = declare(100, Count(
        label="Labour nodes", meaning="Grid points for labour, from 0.05 to 5.",
        low=50, high=400, step=25, provenance=Provenance("published", "Appendix C.1.")))
