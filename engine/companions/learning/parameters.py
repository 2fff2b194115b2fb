"""The posterior modes of the estimation on all four shocks, and the values fixed before it."""

from dataclasses import dataclass

from engine.base.settings import Provenance, number
from engine.companions.provenance import Companion

_TABLE_1 = Provenance("published", "Article, Table 1: all shocks, with ambiguity.")
_TABLE_2 = Provenance("published", "Article, Table 2: all shocks, with ambiguity.")
_IMPLIED = Provenance(
    "inferred",
    "It is not printed. The published range of GDP forecasts follows the firms' filter with a root "
    "of 0.068, which implies this value. No curve of output was used.",
)

GROWTH, BETA, DELTA, GOVERNMENT = 1.004, 0.998, 0.025, 0.2
ELASTICITY = 11.0
"""The elasticity of demand for wholesale goods, for retail goods and for each kind of labour."""
SURVIVAL, LEVERAGE = 0.98, 1.7
"""The share of entrepreneurs who survive a quarter, and their usual capital over net worth."""
RHO_SPENDING = 0.8


# fmt: off
@dataclass(frozen=True, kw_only=True)
class LearningParameters(Companion):
    """Hidden profitability follows z′ = ρz + σε. A firm that uses more inputs sees it better."""

    PREFIX = "learning_"
    SOURCE = "Ilut and Saijo (2021)"

    eta: float = number(
        1.98, "η", "Ambiguity",
        "How many standard deviations below its estimate of profitability a firm puts the worst "
        "case. At 0 there is no ambiguity.", (0, 2.5, 0.06), _TABLE_1)
    variance: float = number(
        0.51, "Σ", "Worst-case uncertainty",
        "How unsure a firm usually is of its own profitability, as the variance of its estimate "
        "in the worst case. The article does not print it.", (0.005, 0.6, 0.005), _IMPLIED)
    rho_z: float = number(
        0.58, "ρz", "Persistence of profitability",
        "The share of a firm's profitability that lasts another quarter.",
        (0, 0.9, 0.01), _TABLE_1)
    sigma_z: float = number(
        0.98, "σz", "Risk in profitability",
        "How large a quarter's shock to a firm's profitability is, as a standard deviation.",
        (0.8, 1.5, 0.01), _TABLE_1)
    habit: float = number(
        0.62, "b", "Habit", "How far households judge their consumption against last quarter's.",
        (0, 0.95, 0.01), _TABLE_1)
    kappa: float = number(
        0.21, "κ", "Cost of changing investment",
        "The higher it is, the more slowly firms change their investment.", (0, 3, 0.01), _TABLE_1)
    price_spell: float = number(
        1.2, "", "Life of a price", "How many quarters a price stays unchanged, on average.",
        (1, 12, 0.1), _TABLE_1)
    wage_spell: float = number(
        1.0, "", "Life of a wage", "How many quarters a wage stays unchanged, on average.",
        (1, 12, 0.1), _TABLE_1)
    monitoring: float = number(
        0.13, "μ", "Cost of default", "The share of a failed borrower's assets that is lost.",
        (0.005, 0.4, 0.005), _TABLE_1)
    sigma_omega: float = number(
        0.36, "σω", "Borrowers' risk", "The standard deviation of an entrepreneur's log return.",
        (0.1, 0.7, 0.01), _TABLE_1)
    wedge: float = number(
        0.002, "Δ", "Lenders' wedge", "The quarterly return that lenders ask beyond the safe rate.",
        (0.0005, 0.02, 0.0005), _TABLE_1)
    alpha: float = number(
        0.46, "α", "Capital's share", "The percentage by which 1% more capital raises output.",
        (0.2, 0.55, 0.01), _TABLE_1)
    phi: float = number(
        0.10, "φ", "Reluctance to work more",
        "The percentage by which the wage must rise for households to work 1% more.",
        (0, 3, 0.01), _TABLE_1)
    chi: float = number(
        0.004, "χ", "Cost of utilisation",
        "How fast the cost rises as firms run their capital harder.",
        (0.001, 0.2, 0.001), _TABLE_1)
    smoothing: float = number(
        0.76, "ρR", "Interest smoothing",
        "How far the central bank keeps to last quarter's rate.",
        (0, 1, 0.01), _TABLE_2)
    inflation_response: float = number(
        2.64, "φπ", "Response to inflation",
        "How far the central bank raises its rate for each point of lasting inflation.",
        (0, 5, 0.04), _TABLE_2)
# fmt: on


@dataclass(frozen=True)
class Estimates:
    """One column of Tables 1 and 2: what has a slider, and what has none."""

    p: LearningParameters
    on_inflation: tuple[float, ...] = (0.62, 1.22, 0.80)
    """In this quarter, and the two before. Only their proportions are used."""
    on_growth: tuple[float, ...] = (0.06, 0.06, 0.05)
    rho_financial: float = 0.99
    rho_technology: float = 0.98
    rho_investment: float = 0.87
    sizes: tuple[float, ...] = (13.3, 0.20, 0.20, 0.15)
    """The standard deviations of those three shocks and of the monetary one, in percent."""
    on_spread: float = 0.0
    """Not estimated: the article's experiment with the policy rule."""


RATIONAL = Estimates(
    LearningParameters(
        eta=0, habit=0.73, kappa=1.90, price_spell=10.54, wage_spell=2.07, monitoring=0.02,
        sigma_omega=0.37, wedge=0.012, alpha=0.48, phi=0.06, chi=0.004, smoothing=0.99,
        inflation_response=2.67,
    ),
    on_inflation=(0.99, 0.89, 0.79),
    on_growth=(0.01, 0.0, 0.0),
    rho_financial=0.88, rho_technology=0.99, rho_investment=0.44,
    sizes=(5.43, 0.23, 0.64, 0.09),
)  # fmt: skip
"""The model with no ambiguity, estimated on its own. The filter then plays no part."""
