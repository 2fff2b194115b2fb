"""Rules of belief. Each turns today's log productivity and its news into a forecast.

A rule takes the true process, today's log productivity x, the news ε = x − ρx₋₁ and the strength of
the bias. It returns the distribution that its holder expects for next year's x, with one for each
element of the arrays x and ε. The solver sees only the probabilities that a rule gives.
docs/examples/new_belief.py adds a rule.
"""

from collections.abc import Callable
from dataclasses import dataclass

from engine.base.arrays import Floats
from engine.model.discretisation import Process
from engine.model.distributions import Distribution, Normal

Forecast = Callable[[Process, Floats, Floats, float], Distribution]
"""A rule's function of the true process, x, the news and a strength. Strength 0 is the truth."""


@dataclass(frozen=True)
class Rule:
    """A registered rule of belief: its function, what sets its strength, and its caveat."""

    forecast: Forecast
    strength: str
    """The name of the parameter that sets the strength. "theta" stands for the holder's own θ."""
    caveat: str


RULES: dict[str, Rule] = {}
RULE_LABELS: dict[str, str] = {}


def belief_rule(
    label: str, *, strength: str = "theta", caveat: str = ""
) -> Callable[[Forecast], Forecast]:
    """A decorator that offers a function as a rule of belief, under the function's name.

    `label` is what the controls show, and `strength` names the parameter that the function is
    given. `caveat` is shown with every result in which somebody holds the rule.
    """

    def register(forecast: Forecast) -> Forecast:
        if forecast.__name__ in RULES:
            raise ValueError(f"There is already a belief called {forecast.__name__}.")
        RULES[forecast.__name__] = Rule(forecast, strength, caveat)
        RULE_LABELS[forecast.__name__] = label
        return forecast

    return register


@belief_rule("Diagnostic")
def diagnostic(true: Process, x: Floats, news: Floats, theta: float) -> Distribution:
    """Overreact to the latest news: x′ ~ Normal(ρ(x + θε), σ²), the paper's equation (4)."""
    return Normal(true.rho * (x + theta * news), true.sigma)


@belief_rule("Rational")
def rational(true: Process, x: Floats, news: Floats, strength: float) -> Distribution:
    """Expect the truth, x′ ~ Normal(ρx, σ²), whatever the news."""
    return Normal(true.rho * x, true.sigma)


@belief_rule("Extrapolative", strength="extrapolation")
def extrapolative(true: Process, x: Floats, news: Floats, extrapolation: float) -> Distribution:
    """Overestimate persistence, by moving ρ a share `extrapolation` of the way to 1.

    See the paper's appendix B.6, and Barrero (2022).
    """
    return Normal((true.rho + extrapolation * (1 - true.rho)) * x, true.sigma)


@belief_rule(
    "Overprecise",
    strength="overprecision",
    caveat="Results under overprecision depend heavily on how many levels productivity can take.",
)
def overprecise(true: Process, x: Floats, news: Floats, overprecision: float) -> Distribution:
    """Understate the standard deviation of shocks by the share `overprecision` (Barrero 2022).

    Once it is binned, a narrow forecast puts little probability on leaving its node.
    """
    return Normal(true.rho * x, (1 - overprecision) * true.sigma)


@belief_rule("Optimistic", strength="optimism")
def optimistic(true: Process, x: Floats, news: Floats, optimism: float) -> Distribution:
    """Add `optimism` standard deviations of a shock to the true mean, in every state."""
    return Normal(true.rho * x + optimism * true.sigma, true.sigma)


@belief_rule("Pessimistic", strength="pessimism")
def pessimistic(true: Process, x: Floats, news: Floats, pessimism: float) -> Distribution:
    """Take `pessimism` standard deviations of a shock off the true mean, in every state."""
    return Normal(true.rho * x - pessimism * true.sigma, true.sigma)


@belief_rule(
    "Ambiguity-averse",
    strength="ambiguity",
    caveat="Ambiguity aversion is a simplification of Ilut and Saijo's, without their learning.",
)
def ambiguity_averse(true: Process, x: Floats, news: Floats, eta: float) -> Distribution:
    """Act on the worst of the means ρ(x ± η√Σ), with Σ held at σ².

    This is equation (27) of Ilut and Saijo (2021). The lowest mean is taken as the worst. That is
    right for firms, and for lenders on the loans that they make in the usual economies. With Σ
    fixed, the rule acts like pessimism.
    """
    return Normal(true.rho * (x - eta * true.sigma), true.sigma)
