"""Who believes what. Firms and lenders each hold one belief about macro TFP and one about micro.

Each of the four goes by the name of its θ, whatever its rule.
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
    """A rule at a strength. All rational beliefs compare equal."""

    rule: str = "rational"
    strength: float = 0.0

    def forecast(self, true: Process, x: Floats, news: Floats) -> Distribution:
        return RULES[self.rule].forecast(true, x, news, self.strength)

    def probabilities(self, true: Process) -> Floats:
        """By [previous, current, next]."""
        x, news = np.broadcast_arrays(true.nodes, true.news)
        return true.binned(self.forecast(true, x, news))


def _strength_of(p: Parameters, belief: str) -> str | None:
    """The parameter that sets this belief's strength."""
    if (rule := getattr(p, RULE_OF[belief])) == "rational":
        return None
    return belief if RULES[rule].strength == "theta" else RULES[rule].strength


def held(p: Parameters, belief: str) -> Held:
    name = _strength_of(p, belief)
    strength = getattr(p, name) if name else 0
    return Held(getattr(p, RULE_OF[belief]), strength) if strength else Held()


def rules_held(p: Parameters) -> list[str]:
    """Those other than the rational one, each once."""
    rules = (held(p, belief).rule for belief in BELIEFS)
    return list(dict.fromkeys(rule for rule in rules if rule != "rational"))


def holding(p: Parameters, rule: str, *beliefs: str) -> Parameters:
    """The same economy, in which the named beliefs follow `rule`."""
    return p.replace(**{RULE_OF[belief]: rule for belief in beliefs})


def made_rational(p: Parameters, *beliefs: str) -> Parameters:
    """The same economy, with the named beliefs made rational."""
    return holding(p, "rational", *beliefs)


def solution_key(p: Parameters) -> dict[str, float | str]:
    """What a solution depends on. Rules and their strengths count only where they are held."""
    indirect: tuple[str, ...] = ("sigma_pi", "theta", *BELIEFS, *RULE_SETTINGS, *STRENGTHS)
    if p.grid != "paper":
        indirect += PAPER_GRID_SIZES
    direct = {name: value for name, value in p.as_dict().items() if name not in indirect}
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
    """What must be said of any result under these rules of belief, however strong."""
    rivals = [RULES[rule] for rule in rules_held(p) if rule != "diagnostic"]
    own = [caveats.IN_WORDS(text=rule.caveat) for rule in rivals if rule.caveat]
    return [caveats.RIVAL_BELIEFS(), *own] if rivals else []


def explosive(p: Parameters) -> list[Caveat]:
    """A caveat, if somebody thinks that shocks never fade."""
    applies = "extrapolative" in rules_held(p) and p.extrapolation >= 1
    return [caveats.EXPLOSIVE_BELIEFS()] if applies else []
