"""What would help? Three levers of policy, which are this project's extension."""

import threading

import cachetools

from cache.results import make_key
from components.charts.nonlinearity import reading_note
from components.charts.origins import origin_name
from components.charts.policy import NO_POLICY, first_curve, headline, ledger, method
from components.charts.policy_lever import along
from components.charts.policy_words import contrast
from components.page import Blocks, Page, provisional
from engine.experiments import policy
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.policy import CONTRASTED, EXAMPLES, Laboratory, Measured, PolicyOptions
from engine.experiments.study import Study
from engine.model.holders import solution_key
from engine.model.parameters import Parameters
from pages.measured import CheckOptions, finer_check

_REMEMBERED = 5_000  # economies, of about a kilobyte each


def _key(study: Study, parameters: Parameters) -> str:
    asked = study.options(NonlinearityOptions).as_dict(), study.parameters.sigma_a
    return make_key(solution_key(parameters), *asked, study.shared.spread)


@cachetools.cached(cachetools.LRUCache(_REMEMBERED), key=_key, lock=threading.Lock())
def _measure(study: Study, parameters: Parameters) -> Measured:
    """Remembered, so that moving a lever reads no solution but the new one."""
    return policy.measure(study, parameters)


def _findings(study: Study) -> dict[str, float]:
    laboratory = Laboratory(study, _measure)
    without, under = laboratory.outcome({}), laboratory.outcome(study.parameters.policy)
    found = {"Investment after a boom, %": under.after_boom, "Defaults, %": 100 * under.default}
    gain = {"Surplus against no policy, %": under.gain("surplus", without)}
    return found | gain if study.parameters.policy else found


def blocks(study: Study) -> Blocks:
    laboratory, chosen = Laboratory(study, _measure), study.parameters.policy
    reading = study.options(NonlinearityOptions).reading
    yield from provisional(first_curve(study, laboratory.outcome(chosen), reading))
    without = laboratory.trial({})
    examples = [{lever: EXAMPLES[lever]} for lever in CONTRASTED]
    compared = [laboratory.trial(one) for one in ([chosen] if chosen else examples)]
    yield headline(study, without, compared, reading)
    yield ledger(study, without, compared)

    contrasted = dict(zip(CONTRASTED, map(laboratory.trial, examples), strict=True))
    yield from contrast(study, without, contrasted, reading)
    trials = []
    for trial in laboratory.along_the_lever():
        trials.append(trial)
        yield from along(study, laboratory.lever, without, trials)

    yield from method(study)
    yield reading_note(reading, origin_name(study))
    yield from finer_check(study, _findings)


_TRY = {
    "leverage_cap": "Cap leverage at {:g}",
    "interest_deduction": "End the interest deduction",
    "lean": "Lean against good news",
}

PAGE = Page(
    path="/policy",
    name="Policy",
    summary="Which policy would help, and at what cost?",
    blocks=blocks,
    charts=("policy", "lever", "lever-bust", "lever-defaults"),
    leads=True,
    slow=True,
    judges_policy=True,
    experiment="policy",
    options=(NonlinearityOptions,),
    hidden=(PolicyOptions, CheckOptions),
    shortcuts={"No policy": NO_POLICY}
    | {_TRY[name].format(value): NO_POLICY | {name: value} for name, value in EXAMPLES.items()},
    departs_from_preset=False,
)
