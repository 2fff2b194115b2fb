"""The wage that clears the labour market, and what removing a bias gains (appendix B and C.1.4)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from engine.base.errors import InvalidInput
from engine.companions.managers.firms import Belief, Firms, Grids, hire
from engine.companions.managers.parameters import ManagersParameters

USUAL_LABOUR = 1 / 3

_WAGE_TOLERANCE = 2e-4  # in logs
_LOWEST, _HIGHEST = math.log(1e-3), math.log(1e3)


@dataclass(frozen=True)
class Aggregates:
    """The wage, and the total labour and profit of all firms."""

    wage: float
    labour: float
    profit: float

    @classmethod
    def of(cls, firms: Firms) -> "Aggregates":
        """The aggregates of `firms`."""
        return cls(firms.wage, firms.labour, firms.profit)

    @property
    def output(self) -> float:
        """Output net of the costs of hiring and firing, which is wages plus profit."""
        return self.wage * self.labour + self.profit

    def consumption(self, p: ManagersParameters) -> float:
        """The household's consumption: output, less the managers' stake in profit."""
        return max(self.output - p.stake * self.profit, 1e-12)

    def log_chi(self, p: ManagersParameters) -> float:
        """The disutility of work at which the household supplies this labour: w = χ C^γ N^η."""
        wage, consumption, labour = np.log([self.wage, self.consumption(p), self.labour])
        return float(wage - p.gamma * consumption - p.eta * labour)


def _bracket(belief: Belief, start: Firms, gap: Callable[[Firms], float]) -> tuple[Firms, Firms]:
    """The firms at two close wages, between which `gap` rises through 0.

    On a grid, the demand for labour falls in small jumps, so no wage need make `gap` exactly 0.
    """
    tried = {math.log(start.wage): start}

    def at(log_wage: float) -> float:
        if log_wage not in tried:
            near = tried[min(tried, key=lambda other: abs(other - log_wage))]
            tried[log_wage] = hire(start.grids, belief, math.exp(log_wage), near)
        return gap(tried[log_wage])

    here = math.log(start.wage)
    step = -0.04 if at(here) > 0 else 0.04
    while at(here) * at(here + step) > 0:
        here, step = here + step, 2 * step
        if not _LOWEST < here < _HIGHEST:
            raise InvalidInput(
                "No wage clears the labour market: replacing the workers who quit costs more than "
                "they produce. Lower the adjustment cost or the quit rate.",
                "managers_adjustment",
                "managers_quits",
            )
    root = brentq(at, here, here + step, xtol=_WAGE_TOLERANCE)
    below, above = (
        tried[min((w for w in tried if side * at(w) >= 0), key=lambda w: abs(w - root))]
        for side in (-1, 1)
    )
    return below, above


def beliefs_of(p: ManagersParameters) -> Belief:
    """The biased belief that the parameters give to managers."""
    return Belief(p.mu_belief, p.rho_belief, p.sigma_belief)


def baseline(p: ManagersParameters) -> Firms:
    """The biased economy, at the wage that brings labour N nearest to 1/3.

    The disutility of work χ is taken to be whatever makes this an equilibrium.
    """
    start = hire(Grids(p), beliefs_of(p), wage=0.75)
    pair = _bracket(beliefs_of(p), start, lambda firms: math.log(USUAL_LABOUR / firms.labour))
    return min(pair, key=lambda firms: abs(firms.labour - USUAL_LABOUR))


def clear_market(belief: Belief, start: Firms, log_chi: float) -> tuple[Aggregates, Firms]:
    """The aggregates and the firms at the wage that clears the market, under `belief`.

    Demand moves in jumps, so the aggregates mix the economies on either side of one, until supply
    meets demand exactly. The firms returned are those on the side with more weight.
    """
    p = start.grids.p
    pair = _bracket(belief, start, lambda firms: Aggregates.of(firms).log_chi(p) - log_chi)
    below, above = (np.array([firms.wage, firms.labour, firms.profit]) for firms in pair)

    def mixed(share: float) -> Aggregates:
        return Aggregates(*((1 - share) * below + share * above).tolist())

    share = brentq(lambda share: mixed(share).log_chi(p) - log_chi, 0, 1)
    return mixed(share), pair[share > 0.5]


def welfare_gain(
    p: ManagersParameters, before: Aggregates, after: Aggregates, take_home: float = 1.0
) -> float:
    """The percentage rise in consumption that is worth as much to the household.

    `take_home` is (1 − τn)/(1 + τp) before: what a worker keeps of what the firm pays.
    B.2 prints the outer exponent as 1 − γ; solving its own equation gives 1/(1 − γ).
    """
    c, growth = before.consumption(p), after.consumption(p) / before.consumption(p)
    # The extra disutility of work, over C^(1 − γ), with χ from the household's first condition.
    effort = before.wage * before.labour / c * ((after.labour / before.labour) ** (1 + p.eta) - 1)
    effort *= take_home / (1 + p.eta)
    if abs(p.gamma - 1) < 1e-8:
        return 100 * (growth * math.exp(-effort) - 1)
    base = growth ** (1 - p.gamma) - (1 - p.gamma) * effort
    return 100 * (base ** (1 / (1 - p.gamma)) - 1) if base > 0 else math.nan


def value_gain(biased: Firms, replaced: Firms) -> float:
    """The mean of Vᶜ/V − 1 over the biased firms, in percent. NaN if some are worth nothing."""
    present = biased.distribution > 1e-12
    before, after = biased.true_value[present], replaced.true_value[present]
    if (before <= 0).any():
        return math.nan
    return float(100 * biased.distribution[present] @ (after / before - 1))
