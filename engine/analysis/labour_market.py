"""Wages that clear the labour market (2021, section 7.2 and A.5; 2025, A.8).

Households supply (W/ω)^λ hours. Firms demand D·W^(−1/(1−ν)), where D sums (νAzk^α)^(1/(1−ν)) over
those that produce. Both D and its elasticity are read off `Economics`. The market then clears in
closed form:

    W = (ω^λ D)^e,   e = 1 / (λ + 1/(1 − ν)).

Here λ is the Frisch elasticity, and ω is the disutility of work. Firms and lenders foresee wages by
a *rule*, a table by [A₋₁, A]. `search` looks for a rule that the market then bears out.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InvalidInput
from engine.model.forms import labour_elasticity
from engine.model.primitives import Model
from engine.solver.economy import Economy
from engine.solver.solution import Solution

AIM = 1e-4
"""The search ends at a rule whose gap, in log wages, is below this."""

TOLERANCE = 5e-4
"""Choices are discrete, so there may be no exact rule. One with a gap below this is accepted."""

MAX_ROUNDS = 8

_FIRST_STEP = 0.9  # higher wages shrink capital, and so demand: a full step overshoots


@dataclass(frozen=True, eq=False)
class Market:
    """The labour market that results when firms plan by the wages of `economy`.

    `frisch` is the elasticity λ of the supply of labour.
    """

    economy: Economy
    frisch: float

    @property
    def rule(self) -> Floats:
        """The wage that firms and lenders count on, by [A₋₁, A]."""
        return np.broadcast_to(self.economy.model.wage, self.economy.truth.shape)

    @cached_property
    def probability(self) -> Floats:
        """The long-run probability of each macro state, by [A₋₁, A]."""
        return self.economy.ergodic.sum(axis=1, keepdims=True) * self.economy.truth

    @property
    def elasticity(self) -> float:
        """The fall in log demand, plus the rise in log supply, for a unit of log wage: 1/e."""
        return self.frisch + self._demand_elasticity

    @cached_property
    def _demand_elasticity(self) -> float:
        return labour_elasticity(self.economy.model.economics, self.economy.model.k[1:])

    @cached_property
    def firm_demand(self) -> Floats:
        """Hours demanded at a wage of 1, by [A₋₁, A, point, z]."""
        wage_bill = self.economy.model.economics.wage_bill(self.economy.outcomes["output"])
        return wage_bill * self.rule[..., None, None] ** (self._demand_elasticity - 1)

    @cached_property
    def demand(self) -> Floats:
        """The long-run mean of D, the hours demanded at a wage of 1, by [A₋₁, A].

        Nothing is simulated, so the mean is exact even in macro states that are rare.
        """
        distribution, by_point = self.economy.ergodic, self.economy.over_z(self.firm_demand)
        return _positive(
            np.einsum(
                "abp,ap->ab", by_point, distribution / distribution.sum(axis=1, keepdims=True)
            )
        )

    @cached_property
    def _scale(self) -> float:
        """ω^(λe), at which clearing wages have the `wage` parameter as their mean."""
        mean = np.sum(self.probability * self.demand ** (1 / self.elasticity))
        return float(self.economy.model.parameters.wage / mean)

    @property
    def omega(self) -> float:
        """The disutility of work ω at which the mean clearing wage is the `wage` parameter."""
        return float(self._scale ** (self.elasticity / self.frisch))

    def clearing_wage(self, demand: Floats) -> Floats:
        """The wage W = (ω^λ D)^e that clears the market, for each D in `demand`."""
        return self._scale * _positive(demand) ** (1 / self.elasticity)

    @cached_property
    def miss(self) -> Floats:
        """The log of the clearing wage over the rule's wage, by [A₋₁, A]."""
        return np.log(self.clearing_wage(self.demand) / self.rule)

    def distance(self, wages: Floats) -> float:
        """The long-run root mean square gap in logs between `wages`, by [A₋₁, A], and the rule."""
        return float(np.sqrt(np.sum(self.probability * np.log(wages / self.rule) ** 2)))

    @cached_property
    def gap(self) -> float:
        """The `distance` from the rule to the clearing wages, which is 0 in equilibrium."""
        return self.distance(self.clearing_wage(self.demand))


def _positive(demand: Floats) -> Floats:
    if not (demand > 0).all():
        raise InvalidInput(
            "At these parameters there are years in which no firm produces, so no wage clears "
            "the labour market. Try a lower operating cost or wage.",
            "phi",
            "wage",
        )
    return demand


def search(
    fixed: Solution, frisch: float, solve: Callable[[Model, int], Solution]
) -> Iterator[tuple[Solution, Market]]:
    """Yield the solution and the market under each guess at the wage rule, starting with `fixed`.

    `fixed` is the solution at a constant wage, and `solve(model, round)` solves the model under a
    new rule. Each round moves the rule toward the clearing wages, which keeps its mean. The step
    halves when a round overshoots and gains little. The last guess need not be the best.
    """
    market, step = Market(fixed.economy, frisch), _FIRST_STEP
    yield fixed, market
    least = market.gap
    for number in range(1, MAX_ROUNDS + 1):
        if market.gap < AIM:
            return
        rule = market.rule + step * (market.clearing_wage(market.demand) - market.rule)
        solution = solve(Model.build(fixed.parameters, rule), number)
        before, market = market, Market(solution.economy, frisch)
        yield solution, market
        if least < TOLERANCE and market.gap > least / 2:
            return  # more rounds would only chase the jumps in demand
        least = min(least, market.gap)
        overshot = np.sum(market.probability * market.miss * before.miss) < 0
        if overshot and market.gap > before.gap / 2:
            step /= 2
