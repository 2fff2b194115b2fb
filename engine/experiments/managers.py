"""What managers' biases cost, beside Barrero's Tables C.3 and C.5."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from engine.base import caveats
from engine.companions.managers.firms import Firms
from engine.companions.managers.gains import REMOVED, Gain, gains, shortcomings
from engine.companions.managers.labour_market import Aggregates, baseline, welfare_gain
from engine.companions.managers.parameters import ManagersParameters
from engine.companions.managers.published import TABLE_C3, TABLE_C5, WELFARE_BY_STAKE
from engine.companions.managers.taxes import cost_of_biases, cost_of_income_tax
from engine.experiments.study import Study

GRIDS = (75, 100, 150, 200, 300, 400)


@dataclass(frozen=True)
class Outcome:
    """The gains in firms' value and in welfare, in percent, by the biases that are removed."""

    value: dict[str, float]
    welfare: dict[str, float]
    problems: list[str]


def _solve(study: Study, p: ManagersParameters) -> tuple[Firms, dict[str, Gain]]:
    """The economy of biased managers, and the gains from removing each set of their biases."""
    study.report("Finding the wage", 0)
    biased = baseline(p)
    study.report("Removing each bias", 0.3)
    found = gains(biased)
    study.warn(caveats.UNVERIFIED(source=p.SOURCE))
    study.warn(*shortcomings(biased, found), about="This economy")
    study.checks |= {
        "converged": biased.converged and all(g.at_new_wage.converged for g in found.values()),
        "edge_mass": biased.edge_mass,
    }
    return biased, found


_AT_DEFAULTS: dict[tuple[ManagersParameters, tuple[str, ...]], Outcome] = {}
"""Outcomes around the default parameters. No slider moves them, so a process finds each once."""


def _around_defaults(
    study: Study, cases: Mapping[Any, Mapping[str, Any]], names: tuple[str, ...], task: str
) -> dict[Any, Outcome]:
    keys = {case: (ManagersParameters(**changes), names) for case, changes in cases.items()}
    for done, key in enumerate(keys.values()):
        if key not in _AT_DEFAULTS:
            study.report(task, done / len(keys))
            biased = baseline(key[0])
            found = gains(biased, names)
            value = {name: gain.value for name, gain in found.items()}
            welfare = {name: gain.welfare for name, gain in found.items()}
            _AT_DEFAULTS[key] = Outcome(value, welfare, [*map(str, shortcomings(biased, found))])
    return {case: _AT_DEFAULTS[key] for case, key in keys.items()}


def robustness(study: Study) -> dict[str, Outcome]:
    """The gains in each column of Table C.3, which varies the default parameters."""
    cases = {name: column.changes for name, column in TABLE_C3.items()}
    return _around_defaults(study, cases, tuple(REMOVED), "Solving Table C.3's cases")


def by_grid(study: Study) -> dict[int, Outcome]:
    """The gains from removing all biases at the default parameters, by the number of firm sizes."""
    return _around_defaults(study, {n: {"nodes": n} for n in GRIDS}, ("all",), "Trying other grids")


def changes(p: ManagersParameters, before: Aggregates, after: Aggregates) -> dict[str, float]:
    """The percentage change in the wage, output, labour, output per worker and welfare."""
    output, labour = after.output / before.output, after.labour / before.labour
    ratios = {"wage": after.wage / before.wage, "output": output, "labour": labour}
    ratios["productivity"] = output / labour
    growth = {name: 100 * (ratio - 1) for name, ratio in ratios.items()}
    return growth | {"welfare": welfare_gain(p, before, after)}


@functools.cache
def tax_costs_at_defaults() -> dict[str, dict[float, float]]:
    """The percentage gain in welfare from abolishing the income tax, by beliefs and tax rate."""
    return cost_of_income_tax(ManagersParameters())


def hiring(firms: Firms, among: Firms) -> list[float]:
    """Mean net hiring at each z, in percent, by firms of the sizes that `among` has."""
    n = firms.grids.n
    return (100 * (n[firms.policy] / n - 1) @ among.distribution.sum(axis=0)).tolist()


@dataclass(frozen=True, kw_only=True)
class Managers:
    """The gains from removing the biases, in percent, their robustness, and Barrero's figures."""

    value_gain: float
    welfare_gain: float
    gains: dict[str, dict[str, float]]
    """The gains in "value" and in "welfare", by the biases that are removed."""
    equilibrium: dict[str, float]
    changes: dict[str, dict[str, float]]
    """The `changes` from removing all biases, at a "market_wage" and at a "fixed_wage"."""
    fixed_wage_welfare_by_stake: dict[float, float]
    """At a fixed wage the managers' stake moves no firm, so nothing is solved again for these."""
    hiring: dict[str, Any]
    """Net hiring by "biased" and "unbiased" managers, at each "log_z"."""
    welfare_gain_by_taxes: dict[float, dict[float, float]]
    """The gain from removing all biases, by payroll tax and income tax."""
    at_default_parameters: dict[str, Any] = field(default_factory=dict)
    """The "cost_of_income_tax", and the outcomes by "grids" and by case of "robustness"."""
    published: dict[str, Any]
    parameters: dict[str, Any]


def stages(study: Study) -> Iterator[Managers]:
    """The economy of the study's parameters, and then the checks around the default ones."""
    p = study.options(ManagersParameters)
    biased, by_bias = _solve(study, p)
    unbiased, before = by_bias["all"], Aggregates.of(biased)
    at_old_wage = Aggregates.of(unbiased.at_old_wage)
    published = {
        name: {k: dict(zip(REMOVED, getattr(c, k), strict=True)) for k in ("value", "welfare")}
        for name, c in TABLE_C3.items()
    }
    found = Managers(
        value_gain=unbiased.value,
        welfare_gain=unbiased.welfare,
        gains={n: {"value": g.value, "welfare": g.welfare} for n, g in by_bias.items()},
        equilibrium=vars(before) | {"output": before.output, "chi": np.exp(before.log_chi(p))},
        changes={
            "market_wage": changes(p, before, unbiased.aggregates),
            "fixed_wage": changes(p, before, at_old_wage),
        },
        fixed_wage_welfare_by_stake={
            s: welfare_gain(replace(p, stake=s), before, at_old_wage) for s in WELFARE_BY_STAKE
        },
        hiring={
            "log_z": biased.grids.log_z,
            "biased": hiring(biased, biased),
            "unbiased": hiring(unbiased.at_old_wage, biased),
        },
        welfare_gain_by_taxes=cost_of_biases(p, before, unbiased.aggregates),
        published={"table_c3": published, "table_c5": TABLE_C5},
        parameters=p.described(),
    )
    yield found
    checks = {"robustness": robustness(study), "grids": by_grid(study)}
    taxes = {"cost_of_income_tax": tax_costs_at_defaults()}
    yield replace(found, at_default_parameters={**checks, **taxes})
