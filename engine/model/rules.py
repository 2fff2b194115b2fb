"""Rules of belief. Each turns today's log productivity and its news into a forecast.

The solver sees only the probabilities that a rule gives. docs/examples/new_belief.py adds one.
"""

from collections.abc import Callable
from dataclasses import dataclass

from engine.base.arrays import Floats
from engine.model.discretisation import Process
from engine.model.distributions import Distribution, Normal

Forecast = Callable[[Process, Floats, Floats, float], Distribution]
"""From the true process, x, the news ε and the strength of the bias. Strength 0 is the truth."""


@dataclass(frozen=True)
class Rule:
    forecast: Forecast
    strength: str
    """The parameter that sets it. "theta" stands for the holder's own θ."""
    caveat: str


RULES: dict[str, Rule] = {}
RULE_LABELS: dict[str, str] = {}


def belief_rule(
    label: str, *, strength: str = "theta", caveat: str = ""
) -> Callable[[Forecast], Forecast]:
    """Offer a function as a belief, under its own name. `caveat` goes with every result."""

    def register(forecast: Forecast) -> Forecast:
        if forecast.__name__ in RULES:
            raise ValueError(f"There is already a belief called {forecast.__name__}.")
        RULES[forecast.__name__] = Rule(forecast, strength, caveat)
        RULE_LABELS[forecast.__name__] = label
        return forecast

    return register


@belief_rule("Diagnostic")
def diagnostic(true: Process, x: Floats, news: Floats, theta: float) -> Distribution:
    """Equation (4)."""
    return Normal(true.rho * (x + theta * news), true.sigma)


@belief_rule("Rational")
def rational(true: Process, x: Floats, news: Floats, strength: float) -> Distribution:
    return Normal(true.rho * x, true.sigma)


@belief_rule("Extrapolative", strength="extrapolation")
def extrapolative(true: Process, x: Floats, news: Floats, extrapolation: float) -> Distribution:
    """Too high a persistence: appendix B.6, and Barrero (2022)."""
    return Normal((true.rho + extrapolation * (1 - true.rho)) * x, true.sigma)


@belief_rule(
    "Overprecise",
    strength="overprecision",
    caveat="Results under overprecision depend heavily on how many levels productivity can take.",
)
def overprecise(true: Process, x: Floats, news: Floats, overprecision: float) -> Distribution:
    """Too small a variance: Barrero (2022). Binned, a narrow forecast rarely leaves its node."""
    return Normal(true.rho * x, (1 - overprecision) * true.sigma)


@belief_rule("Optimistic", strength="optimism")
def optimistic(true: Process, x: Floats, news: Floats, optimism: float) -> Distribution:
    return Normal(true.rho * x + optimism * true.sigma, true.sigma)


@belief_rule("Pessimistic", strength="pessimism")
def pessimistic(true: Process, x: Floats, news: Floats, pessimism: float) -> Distribution:
    return Normal(true.rho * x - pessimism * true.sigma, true.sigma)


@belief_rule(
    "Ambiguity-averse",
    strength="ambiguity",
    caveat="Ambiguity aversion is a simplification of Ilut and Saijo's, without their learning.",
)
def ambiguity_averse(true: Process, x: Floats, news: Floats, eta: float) -> Distribution:
    """The worst of the means ρ(x ± η√Σ): Ilut and Saijo's (2021) equation (27), with Σ held at σ².

    The lowest mean is taken as the worst. It is for firms, and for lenders on the loans that they
    make in the usual economies. With Σ fixed, this acts like pessimism.
    """
    return Normal(true.rho * (x - eta * true.sigma), true.sigma)
