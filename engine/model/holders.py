"""Who believes what: from the parameters to the rule that each forecaster follows.

Firms and lenders each hold one belief about the economy's productivity and one about a firm's. Each
of the four beliefs goes by the name of its θ, such as "theta_lender_macro", whatever its rule. The
rules themselves are in `rules.py`.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.caveats import Caveat
from engine.base.errors import InvalidInput
from engine.model.discretisation import Process
from engine.model.distributions import Distribution
from engine.model.economics import Economics
from engine.model.parameters import (
    BELIEFS,
    PAPER_GRID_SIZES,
    RULE_OF,
    RULE_SETTINGS,
    STRENGTHS,
    Parameters,
)
from engine.model.rules import RULES


@dataclass(frozen=True)
class Held:
    """A belief as somebody holds it: the name of a rule, and the strength of its bias.

    `held` returns the default for any rule of strength zero, so all rational beliefs compare equal.
    """

    rule: str = "rational"
    strength: float = 0.0

    def forecast(self, true: Process, x: Floats, news: Floats) -> Distribution:
        """The believed distribution of next year's log productivity, given today's `x` and news."""
        return RULES[self.rule].forecast(true, x, news, self.strength)

    def probabilities(self, true: Process) -> Floats:
        """The believed probability of each of next year's nodes, by [previous, current, next]."""
        x, news = np.broadcast_arrays(true.nodes, true.news)
        return true.binned(self.forecast(true, x, news))


def _strength_of(p: Parameters, belief: str) -> str | None:
    """The name of the parameter that sets this belief's strength, or None if it is rational."""
    if (rule := getattr(p, RULE_OF[belief])) == "rational":
        return None
    return belief if RULES[rule].strength == "theta" else RULES[rule].strength


def held(p: Parameters, belief: str) -> Held:
    """The rule and strength that `p` gives to `belief`, which is one of the four `BELIEFS`."""
    name = _strength_of(p, belief)
    strength = getattr(p, name) if name else 0
    return Held(getattr(p, RULE_OF[belief]), strength) if strength else Held()


def rules_held(p: Parameters) -> list[str]:
    """The names of the rules other than the rational one that anybody holds, without repeats."""
    rules = (held(p, belief).rule for belief in BELIEFS)
    return list(dict.fromkeys(rule for rule in rules if rule != "rational"))


def holding(p: Parameters, rule: str, *beliefs: str) -> Parameters:
    """A copy of `p` in which the named beliefs follow `rule`."""
    return p.replace(**{RULE_OF[belief]: rule for belief in beliefs})


def made_rational(p: Parameters, *beliefs: str) -> Parameters:
    """A copy of `p` in which the named beliefs are rational."""
    return holding(p, "rational", *beliefs)


def solution_key(p: Parameters) -> dict[str, float | str]:
    """The values that decide a solution, so that parameters with equal keys can share one.

    The key leaves out what changes no decision: the noise in measured profit, the strength of a
    rule that nobody holds and, on a fine grid, the sizes of the paper's grid.
    """
    indirect: tuple[str, ...] = ("sigma_pi", "theta", *BELIEFS, *RULE_SETTINGS, *STRENGTHS)
    if p.grid != "paper":
        indirect += PAPER_GRID_SIZES
    direct = {name: p.in_force(name) for name in p.declared() if name not in indirect}
    if p.economics is not Economics:  # two classes can have one name
        direct["economics"] = f"{p.economics.__qualname__} {id(p.economics)}"
    return direct | {belief: repr(held(p, belief)) for belief in BELIEFS}


def strengths_in_use(p: Parameters) -> list[str]:
    """The parameters that set how strong the chosen rules are. The four θ count as "theta"."""
    used = filter(None, (_strength_of(p, belief) for belief in BELIEFS))
    return list(dict.fromkeys("theta" if name in BELIEFS else name for name in used))


class IdleStrength(InvalidInput):
    """A parameter that decides nothing was to be varied, such as the strength of an unheld rule."""


def require_effect(p: Parameters, names: Collection[str]) -> None:
    """Raise `IdleStrength` if varying one of the parameters `names` could change nothing.

    That is so for the strength of a rule that nobody follows, and for a size of the paper's grid
    when another grid is in use.
    """
    used = {_strength_of(p, belief) for belief in BELIEFS}
    idle = [name for name in names if name in STRENGTHS and name not in used]
    thetas = BELIEFS if "theta" in names else [name for name in names if name in BELIEFS]
    if thetas and used.isdisjoint(thetas):
        idle.append("theta")
    if idle:
        raise IdleStrength(
            f"{Parameters.declared()[idle[0]].label} ({idle[0]}) has no effect under the chosen "
            "beliefs. Choose the rule that uses it, or another parameter."
        )
    for name in PAPER_GRID_SIZES:
        if name in names and p.grid != "paper":
            raise IdleStrength(
                f"{Parameters.declared()[name].label} ({name}) has no effect on the {p.grid} grid. "
                "Choose the paper's grid, or another parameter."
            )


def belief_caveats(p: Parameters) -> list[Caveat]:
    """The caveats for any result in which somebody is neither diagnostic nor rational."""
    rivals = [RULES[rule] for rule in rules_held(p) if rule != "diagnostic"]
    own = [caveats.IN_WORDS(text=rule.caveat) for rule in rivals if rule.caveat]
    return [caveats.RIVAL_BELIEFS(), *own] if rivals else []


def explosive(p: Parameters) -> list[Caveat]:
    """A caveat if extrapolators think that shocks never fade, and otherwise an empty list."""
    applies = "extrapolative" in rules_held(p) and p.extrapolation >= 1
    return [caveats.EXPLOSIVE_BELIEFS()] if applies else []
