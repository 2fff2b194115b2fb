"""What would help? The economy with and without a policy, with its beliefs and with rational ones.

This is the project's extension. docs/model/policy.md defines the levers and surplus.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from engine.base.caveats import Caveat
from engine.base.settings import Settings, choice
from engine.experiments.finer import Check, Numbers, finer_check
from engine.experiments.nonlinearity import PRIORS, NonlinearityOptions, curve_of
from engine.experiments.steady import surplus
from engine.experiments.study import CURRENT, Study
from engine.model.holders import solution_key
from engine.model.parameters import LEVERS, Parameters
from engine.solver.diagnostics import Diagnostics

Policy = Mapping[str, float]
"""A policy: the value of each lever that is moved from its default, by the lever's name."""

EXAMPLES = {"leverage_cap": 0.7, "interest_deduction": 0.0, "lean": 0.005}
"""A setting of each lever that shows what it does."""

CONTRASTED = ("leverage_cap", "lean")
"""The levers whose examples are set side by side: one acts on defaults, the other on the cycle."""

STOPS = {
    "leverage_cap": (0.3, 0.5, 0.7, 0.9, 1.0, 1.1, 1.3, 1.5),
    "interest_deduction": (0.0, 0.25, 0.5, 0.75, 1.0),
    "lean": (0.0, 0.0025, 0.005, 0.0075, 0.01, 0.015, 0.02),
}
"""Where each lever is tried, from one end of its range to the other."""


@dataclass(frozen=True, kw_only=True)
class PolicyOptions(Settings):
    """The lever that is followed over its whole range."""

    lever: str | None = choice(
        None,
        "Lever to follow",
        "The lever that is followed over its range. Unless one is named, it is the "
        "first that is set, or else the cap.",
        {name: Parameters.declared()[name].label for name in LEVERS},
    )


@dataclass(frozen=True)
class Outcome:
    """What an economy is judged by. All but the curve are long-run means."""

    curve: list[float]
    """Investment's response to a bad year, in percent, after each of `PRIORS`."""
    default: float
    """The fraction of firms that default in a year."""
    output: float
    surplus: float

    @property
    def after_boom(self) -> float:
        """Investment's response to a bad year after the largest boom, in percent."""
        return self.curve[-1]

    def gain(self, name: str, without: "Outcome") -> float:
        """By how many percent output or surplus exceeds that in the economy `without` a policy."""
        now, then = getattr(self, name), getattr(without, name)
        return float(100 * (now - then) / abs(then)) if abs(then) > 1e-9 else math.nan


class Measured(NamedTuple):
    """An outcome with its shortcomings. It holds no solution, so it is cheap to remember."""

    outcome: Outcome
    diagnostics: Diagnostics
    caveats: list[Caveat]


def _measure(study: Study, parameters: Parameters) -> Measured:
    """Solve the economy of `parameters`, and find its outcome under the settings of `study`."""
    alone = study.beside(study.values)
    solution = alone.solve(parameters, CURRENT, keep=False)
    economy = solution.economy
    usual = economy.aggregates(*economy.usual_year)
    curve = curve_of(alone, solution)
    outcome = Outcome(curve, usual["default"], usual["output"], surplus(economy))
    return Measured(outcome, solution.diagnostics, alone.caveats)


def lever_name(lever: str, value: float) -> str:
    """A lever's setting in a few words, as in "leverage cap 0.7"."""
    percent = f"{100 * value:.3g}%"
    return {
        "leverage_cap": f"leverage cap {value:.4g}",
        "interest_deduction": f"interest deduction {percent}" if value else "no interest deduction",
        "lean": f"levy {percent} on good news" if value else "no levy",
    }[lever]


def policy_name(policy: Policy) -> str:
    """A policy in a few words, as in "Leverage cap 0.7, no interest deduction"."""
    return ", ".join(lever_name(*moved) for moved in policy.items()).capitalize() or "No policy"


@dataclass(frozen=True)
class Trial:
    """One policy, in the economy with the current beliefs and in its rational benchmark."""

    policy: Policy
    current: Outcome
    rational: Outcome


@dataclass(frozen=True)
class Laboratory:
    """Tries policies on the economy of `study`, in place of any policy that it has.

    Outcomes go into the study's memory, so that moving a lever reads no solution but the new one.
    """

    study: Study

    def outcome(self, policy: Policy, *, rational: bool = False) -> Outcome:
        """The outcome under `policy`: of the current economy, or of its benchmark if `rational`."""
        study = self.study
        beliefs = study.rational if rational else study.parameters
        parameters = beliefs.without_policy().replace(**policy)
        label = policy_name(parameters.policy)
        if rational:
            label = f"{study.shared.benchmark_label}, {label.lower()}"
        elif parameters == study.parameters:
            label = CURRENT
        asked = study.options(NonlinearityOptions), study.parameters.sigma_a, study.shared.spread
        key = ("policy", *solution_key(parameters).values(), *asked)
        found = study.memory.recall(key, lambda: _measure(study, parameters))
        study.recalled(label, found.diagnostics, found.caveats)
        return found.outcome

    def trial(self, policy: Policy) -> Trial:
        """The outcomes under `policy` of both the current economy and its benchmark."""
        return Trial(policy, self.outcome(policy), self.outcome(policy, rational=True))

    @property
    def lever(self) -> str:
        """The lever to follow: the one named, or else the first that is set, or else the cap."""
        named = self.study.options(PolicyOptions).lever
        return named or next(iter(self.study.parameters.policy), LEVERS[0])

    def along_the_lever(self) -> Iterator[Trial]:
        """Yield a trial at each of the `STOPS` of `lever`, with the others at their defaults."""
        return (self.trial({self.lever: stop}) for stop in STOPS[self.lever])


def gain(study: Study, name: str, *, rational: bool = False) -> float:
    """The percentage by which the study's policy raises `name`, which is "output" or "surplus"."""
    laboratory = Laboratory(study)
    without, under = (
        laboratory.outcome(p, rational=rational) for p in ({}, study.parameters.policy)
    )
    return under.gain(name, without)


@dataclass(frozen=True)
class Trials:
    """The current economy, and the trials of each policy as far as they have been solved."""

    current: Outcome
    lever: str
    without: Trial | None = None
    chosen: Trial | None = None
    """The trial of the levers that are set."""
    examples: dict[str, Trial] = field(default_factory=dict)
    along: list[Trial] = field(default_factory=list)
    """The trials at the first of the `STOPS` of `lever`."""
    finer: Check | None = None


def _main_numbers(study: Study) -> Numbers:
    under = Laboratory(study).outcome(study.parameters.policy)
    found = {"after_boom": under.after_boom, "default_rate": 100 * under.default}
    return found | {"surplus_gain": gain(study, "surplus")} if study.parameters.policy else found


def stages(study: Study) -> Iterator[Trials]:
    """Trials of the study's policy, of no policy, of the examples, and along one lever."""
    laboratory, chosen = Laboratory(study), study.parameters.policy
    yield (found := Trials(laboratory.outcome(chosen), laboratory.lever))
    yield (found := replace(found, without=laboratory.trial({}), chosen=laboratory.trial(chosen)))
    examples = {name: laboratory.trial({name: EXAMPLES[name]}) for name in CONTRASTED}
    yield (found := replace(found, examples=examples))
    for trial in laboratory.along_the_lever():
        yield (found := replace(found, along=[*found.along, trial]))
    if check := finer_check(study, _main_numbers):
        yield replace(found, finer=check)


def printed(found: Trials) -> dict[str, Any]:
    """The trials, with that of the levers that are set under "with"."""
    others = {name: getattr(found, name) for name in ("examples", "lever", "along", "finer")}
    return {"prior": PRIORS, "without": found.without, "with": found.chosen, **others}
