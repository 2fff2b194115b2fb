"""The experiments that `credit-cycles run` offers, and how their results become JSON."""

import dataclasses
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.base import caveats
from engine.base.settings import Settings, unknown_setting
from engine.companions.confidence.parameters import ConfidenceParameters
from engine.companions.extrapolation.parameters import ExtrapolationParameters
from engine.companions.learning.parameters import LearningParameters
from engine.companions.managers.parameters import ManagersParameters
from engine.companions.provenance import Companion
from engine.experiments import (
    beliefs,
    booms,
    confidence,
    crisis,
    cycle,
    extrapolation,
    fragility,
    girf,
    history,
    impulse,
    learning,
    managers,
    market_wages,
    moments,
    nonlinearity,
    pairs,
    policy,
    rivals,
    robustness,
    sandbox,
    steady,
    story,
    surprise,
    surprises,
    thirds,
    values,
)
from engine.experiments.crisis_targets import CrisisOptions, FitOptions
from engine.experiments.finer import CheckOptions
from engine.experiments.study import CURRENT, SharedOptions, Study
from engine.model.parameters import PAPER_GRID_SIZES, Parameters
from engine.solver.diagnostics import Diagnostics


def stages_of(run: Callable[[Study], Any], study: Study) -> Iterator[Any]:
    """Each stage of the result of `run`. An experiment that returns its result has only one."""
    found = run(study)
    return found if isinstance(found, Iterator) else iter([found])


@dataclass(frozen=True)
class Experiment:
    """One entry of the catalogue: a line of help, the function to run, and its own options.

    `run` returns the result, or yields it in stages.
    """

    summary: str
    run: Callable[[Study], Any]
    options: tuple[type[Settings], ...] = ()
    companion: type[Companion] | None = None
    """The parameters of another paper's economy, if it takes the credit model's place."""
    printed: Callable[[Any], Any] = lambda result: result
    """The result as the command lays it out."""
    rows: Callable[[Any], Any] = lambda data: data
    """The tidy rows of that JSON data, where `table_rows` would not find them by itself."""

    @property
    def own_settings(self) -> tuple[type[Settings], ...]:
        """The groups of settings that this experiment adds: any companion's, and its options."""
        return (*filter(None, [self.companion]), *self.options)

    @property
    def setting_names(self) -> list[str]:
        """The name of every setting that this experiment accepts."""
        shared = () if self.companion else (SharedOptions, Parameters)
        return [name for group in (*shared, *self.own_settings) for name in group.declared()]

    def check(self, settings: Mapping[str, object]) -> None:
        """Refuse unknown names and bad options, before any work is done."""
        for name in settings:
            if name not in self.setting_names:
                raise unknown_setting(name, self.setting_names)
        for group in self.own_settings:
            group.pick(settings)

    def report(self, study: Study) -> dict[str, Any]:
        """Run the experiment, and return its "result" and its "diagnostics" as JSON data."""
        self.check(study.values)
        sizes = [name for name in PAPER_GRID_SIZES if name in study.values]
        if sizes and "grid" not in study.values:
            study.warn(caveats.UNUSED_SIZES(names=", ".join(sizes)))
        *_, whole = stages_of(self.run, study)
        result = plain(self.printed(whole))
        solutions = {label: _describe(found) for label, found in study.diagnostics.items()}
        diagnostics = solutions.pop(CURRENT, {}) | plain(study.checks)
        diagnostics |= {"warnings": study.warnings, "others": solutions}
        return {"result": result, "diagnostics": diagnostics}


_ORIGIN = (nonlinearity.OriginOptions,)
_READING = (nonlinearity.NonlinearityOptions,)
_CHECKED = (*_READING, CheckOptions)

EXPERIMENTS = {
    "steady": Experiment("long-run averages", steady.run),
    "girf": Experiment("impulse responses to a macro shock", girf.run, (girf.GirfOptions,)),
    "nonlinearity": Experiment(
        "investment's response against the prior shock", nonlinearity.run, _ORIGIN
    ),
    "crisis": Experiment(
        "the path of productivity behind given spreads",
        crisis.stages,
        (CrisisOptions, CheckOptions),
        printed=crisis.printed,
    ),
    "history": Experiment(
        "US investment since 1973, from the spread alone",
        history.stages,
        (FitOptions,),
        printed=history.printed,
    ),
    "story": Experiment("a year of good news, and then no more", story.stages, _CHECKED),
    "impulse": Experiment(
        "impulse responses, and whose beliefs make them",
        impulse.stages,
        (girf.GirfOptions, CheckOptions),
    ),
    "booms": Experiment("a boom and a bad year, and whose beliefs matter", booms.stages, _CHECKED),
    "policy": Experiment(
        "what a policy buys and costs, and one lever over its range",
        policy.stages,
        (*_CHECKED, policy.PolicyOptions),
        printed=policy.printed,
    ),
    "surprise": Experiment(
        "an unexpected change in any parameter, for some years",
        surprise.stages,
        (surprise.SurpriseOptions,),
        rows=surprise.rows,
    ),
    "surprises": Experiment(
        "a surprise, beside the usual ones",
        surprises.stages,
        (surprises.TabOptions, CheckOptions),
        rows=surprise.rows,
    ),
    "thirds": Experiment("which firms account for the fall after a boom", thirds.run, _ORIGIN),
    "robustness": Experiment(
        "the headlines under each choice that matters",
        robustness.stages,
        (*_READING, FitOptions),
        rows=robustness.rows,
    ),
    "beliefs": Experiment("overreaction in closed form", beliefs.run, (beliefs.BeliefOptions,)),
    "values": Experiment(
        "values, policies and prices by news",
        values.stages,
        (values.StateOptions, CheckOptions),
        printed=values.printed,
    ),
    "lenders": Experiment(
        "the nonlinearity with other lenders", nonlinearity.run_lenders, _READING
    ),
    "fragility": Experiment("beliefs against balance sheets", fragility.run, _READING),
    "equilibrium": Experiment(
        "the nonlinearity with market wages",
        market_wages.stages,
        (market_wages.EquilibriumOptions, *_READING),
        printed=market_wages.printed,
    ),
    "cycle": Experiment(
        "business cycles in a simulated history",
        cycle.stages,
        (cycle.CycleOptions,),
        printed=cycle.printed,
    ),
    "moments": Experiment(
        "moments and regressions of simulated firms",
        moments.stages,
        (moments.PanelOptions,),
        printed=moments.printed,
        rows=moments.rows,
    ),
    "sandbox": Experiment(
        "any path of productivity",
        sandbox.stages,
        (sandbox.SandboxOptions,),
        printed=sandbox.printed,
    ),
    "pairs": Experiment(
        "the nonlinearity at high and low parameters", pairs.stages, _READING, printed=pairs.printed
    ),
    "rivals": Experiment(
        "which rule of belief delivers which fact",
        rivals.stages,
        (rivals.RivalOptions, *_READING),
        printed=rivals.printed,
    ),
    "managers": Experiment(
        "Barrero's biased managers", managers.stages, companion=ManagersParameters
    ),
    "extrapolation": Experiment(
        "Hirshleifer, Li and Yu's extrapolating investors",
        extrapolation.stages,
        (extrapolation.ExtrapolationOptions,),
        companion=ExtrapolationParameters,
        printed=extrapolation.printed,
    ),
    "learning": Experiment(
        "Ilut and Saijo's estimated model of learning under ambiguity",
        learning.stages,
        (learning.LearningOptions,),
        companion=LearningParameters,
    ),
    "confidence": Experiment(
        "a reduction of Ilut and Saijo's learning under ambiguity",
        confidence.run,
        (confidence.ConfidenceOptions,),
        companion=ConfidenceParameters,
    ),
}

COMPANIONS = tuple(filter(None, (experiment.companion for experiment in EXPERIMENTS.values())))


def _describe(diagnostics: Diagnostics) -> dict[str, Any]:
    return {"status": diagnostics.status, "accuracy": diagnostics.accuracy, **plain(diagnostics)}


def plain(value: Any) -> Any:
    """Dataclasses and arrays as JSON data. A number that is undefined becomes None."""
    if dataclasses.is_dataclass(value):
        value = vars(value)
    elif isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
