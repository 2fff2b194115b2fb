"""What would help? Three levers of policy, which are this project's extension."""

from components.charts.finer import on_the_finer_grid
from components.charts.nonlinearity import reading_note
from components.charts.origins import origin_name
from components.charts.policy import NO_POLICY, first_curve, headline, ledger, method
from components.charts.policy_lever import along
from components.charts.policy_words import contrast
from components.page import Blocks, Page, provisional
from engine.experiments.finer import CheckOptions
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.policy import (
    EXAMPLES,
    PolicyOptions,
    Trials,
    stages,
)
from engine.experiments.study import Setup

_CHECKED = {
    "after_boom": "Investment after a boom, %",
    "default_rate": "Defaults, %",
    "surplus_gain": "Surplus against no policy, %",
}


def draw(setup: Setup, found: Trials) -> Blocks:
    reading, without = setup.options(NonlinearityOptions).reading, found.without
    compared = (
        [found.chosen] if found.chosen and found.chosen.policy else [*found.examples.values()]
    )
    if not (without and compared):
        yield from provisional(first_curve(setup, found.current, reading))
        return
    yield headline(setup, without, compared, reading)
    yield ledger(setup, without, compared)
    if found.examples:
        yield from contrast(setup, without, found.examples, [*compared, *found.along], reading)
    if found.along:
        yield from along(setup, found.lever, without, found.along)
    yield from method(setup)
    yield reading_note(reading, origin_name(setup))
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


_TRY = {
    "leverage_cap": "Cap leverage at {:g}",
    "interest_deduction": "End the interest deduction",
    "lean": "Lean against good news",
}

PAGE = Page(
    path="/policy",
    name="Policy",
    summary="Which policy would help, and at what cost?",
    experiment=stages,
    draw=draw,
    charts=("policy", "lever", "lever-bust", "lever-defaults"),
    leads=True,
    slow=True,
    judges_policy=True,
    options=(NonlinearityOptions,),
    hidden=(PolicyOptions, CheckOptions),
    shortcuts={"No policy": NO_POLICY}
    | {_TRY[name].format(value): NO_POLICY | {name: value} for name, value in EXAMPLES.items()},
    departs_from_preset=False,
)
