"""The nonlinearity when wages clear the labour market (Figures 6, 7 and A1).

Elsewhere the wage is constant. Here it rises in a boom, which dampens the cycle.
`engine.analysis.labour_market` finds the wages, by solving the model under several guesses.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.analysis.labour_market import TOLERANCE, Market, search
from engine.analysis.wage_rule import LAGS, WageGrowth, wage_growth, wage_history
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.settings import Settings, number
from engine.experiments.girf import READING
from engine.experiments.nonlinearity import PRIORS, NonlinearityOptions, curve_of
from engine.experiments.study import CURRENT, Study
from engine.model.holders import solution_key
from engine.model.primitives import Model
from engine.solver.methods import solve_model
from engine.solver.solution import Solution

SHAKY = 0.5
"""Jitter above this share of the largest response brings a warning."""

Curves = dict[str, list[float]]
"""Investment's response to a bad year, in percent, after each of `PRIORS`, by reading."""


@dataclass(frozen=True, kw_only=True)
class EquilibriumOptions(Settings):
    """The elasticity of the supply of labour."""

    frisch: float = number(
        0.5,
        "λ",
        "Response of labour to the wage",
        "The percentage by which households work more when the wage rises by 1%, known "
        "as the Frisch elasticity. The higher it is, the less wages need to move.",
        (0.1, 20, 0.1),
    )


@dataclass(frozen=True, kw_only=True)
class Residual:
    """How far the wage that clears the market is from the rule's, in percent."""

    gap: float
    """The root mean square of the gap, at the mean demand of each macro state (A₋₁, A)."""
    largest_gap: float
    yearly: float
    """The root mean square of the gap, at the demand of each simulated year."""
    largest_yearly: float
    excess_demand: float
    """The root mean square of log demand over supply, year by year, at the rule's wage."""


@dataclass(frozen=True, kw_only=True)
class Equilibrium:
    """An economy whose wages clear the labour market, beside the same one at a fixed wage.

    `rounds` counts the wage rules that were solved, and `omega` is the disutility of work.
    """

    converged: bool
    rounds: int
    omega: float
    mean_wage: float
    wage_rule: Floats
    """The wage that firms and lenders count on, by [A₋₁, A]."""
    residual: Residual
    r_squared: list[float]
    """The share of the variance of log clearing wages that A explains, with each of `LAGS`."""
    wage_growth: WageGrowth
    response: Curves
    fixed_wage_response: Curves
    jitter: float
    """The most, in points, by which a response differs among tried rules that are almost alike."""


def curves_of(study: Study, solution: Solution, readings: Iterable[str]) -> Curves:
    """The nonlinearity curve of `solution` under each of `readings`."""
    return {reading: curve_of(study, solution, reading) for reading in readings}


def _watched(study: Study) -> list[str]:
    """The readings over which the jitter is measured."""
    return sorted({"level", "innovation", study.options(NonlinearityOptions).reading})


def _settle(study: Study, fixed: Solution, label: str) -> tuple[Solution, Market, int, float]:
    """The solution and market under the best wage rule, the number of rounds, and the jitter."""

    def solve(model: Model, attempt: int) -> Solution:
        return solve_model(model, study.follow(f"{label}, wage round {attempt}"))

    guesses = search(fixed, study.options(EquilibriumOptions).frisch, solve)
    best, market = next(guesses)
    tried: list[tuple[Floats, Curves]] = []
    for solution, guess in guesses:
        if guess.gap < market.gap:
            best, market = solution, guess
        tried.append((guess.rule, curves_of(study, solution, _watched(study))))
    near = max(TOLERANCE, 2 * market.gap)
    rivals = [[*curves.values()] for rule, curves in tried if market.distance(rule) < near]
    shown = [*curves_of(study, best, _watched(study)).values()]
    differences = np.abs(np.array([shown, *rivals]) - shown)
    return best, market, len(tried), float(np.nan_to_num(differences).max())


def _note_quality(
    study: Study, solution: Solution, market: Market, rounds: int, label: str
) -> None:
    study.diagnostics[label] = solution.diagnostics
    study.warn(*solution.diagnostics.caveats, about=label)
    if market.gap >= TOLERANCE:
        missed = caveats.WAGES_NOT_CONVERGED(rounds=rounds, gap=market.gap, tolerance=TOLERANCE)
        study.warn(missed, about=label)


def with_market_wages(study: Study, fixed: Solution, label: str) -> Solution:
    """The economy of the fixed-wage solution `fixed`, solved again with wages that clear."""
    solution, market, rounds, _ = _settle(study, fixed, label)
    _note_quality(study, solution, market, rounds, label)
    return solution


def equilibrium(study: Study, fixed: Solution, label: str) -> Equilibrium:
    """The wages that clear the market in the economy of `fixed`, and the responses under them.

    `label` names the economy in progress reports and warnings.
    """
    solution, market, rounds, jitter = _settle(study, fixed, label)
    label += ", market wages"
    _note_quality(study, solution, market, rounds, label)
    response = curves_of(study, solution, READING.options)
    if jitter > SHAKY * np.abs(np.nan_to_num([response[x] for x in _watched(study)])).max():
        study.warn(caveats.SENSITIVE_TO_WAGE_RULE(points=jitter), about=label)
    history = wage_history(market)
    yearly = 100 * math.sqrt(np.mean(history.error**2))
    return Equilibrium(
        converged=market.gap < TOLERANCE,
        rounds=rounds,
        omega=market.omega,
        mean_wage=float(np.sum(market.probability * market.rule)),
        wage_rule=market.rule,
        residual=Residual(
            gap=100 * market.gap,
            largest_gap=100 * float(np.abs(market.miss).max()),
            yearly=yearly,
            largest_yearly=100 * float(np.abs(history.error).max()),
            excess_demand=market.elasticity * yearly,
        ),
        r_squared=[history.r_squared(lags) for lags in LAGS],
        wage_growth=wage_growth(market),
        response=response,
        fixed_wage_response=curves_of(study, fixed, READING.options),
        jitter=jitter,
    )


def current_equilibrium(study: Study) -> Equilibrium:
    """The current economy, with wages that clear the market."""
    return equilibrium(study, study.current(), CURRENT)


@dataclass(frozen=True)
class Equilibria:
    """The "current" and the "rational" economy, as far as each has been solved."""

    fixed_wage: dict[str, Curves]
    market_wages: dict[str, Equilibrium] = field(default_factory=dict)


def stages(study: Study) -> Iterator[Equilibria]:
    """Each economy's curves at a fixed wage, which are quick, and then each one's equilibrium."""
    fixed = {"current": curves_of(study, study.current(), READING.options)}
    yield Equilibria(fixed)
    fixed = fixed | {"rational": curves_of(study, study.benchmark(), READING.options)}
    yield Equilibria(fixed)
    current = rational = current_equilibrium(study)
    yield Equilibria(fixed, {"current": current})
    if solution_key(study.rational) != solution_key(study.parameters):
        rational = equilibrium(study, study.benchmark(), study.shared.benchmark_label)
    yield Equilibria(fixed, {"current": current, "rational": rational})


def printed(found: Equilibria) -> dict[str, Any]:
    """The equilibria of the current economy and of its benchmark."""
    return {"prior": PRIORS, "lags": LAGS, **found.market_wages}
