"""An estimation as the settings of a link, within what a shared server can afford."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Choice, Count, Settings, Text, declare
from engine.estimation import targets
from engine.estimation.bounds import ESTIMABLE, read_bounds
from engine.estimation.moment_file import Moments, checked
from engine.estimation.problem import NOISE, Problem
from engine.estimation.search import check_budget
from engine.experiments.study import parameters_of

MOST_SOLVES = 400
"""The largest budget on the usual grids. Larger grids get less, in proportion."""


@dataclass(frozen=True, kw_only=True)
class EstimationOptions(Settings):
    """The moments to match, the parameters to estimate, and the budget of the search."""

    target_moments: targets.MomentSet = declare(
        "aer2026",
        Choice(
            label="Moments to match",
            meaning="A moment is a statistic of firms, such as the variance of their investment. "
            "The 2026 article matches 16 of them, and the 2021 paper 18. Moments of your own are "
            "measured as in the set that you choose.",
            options={"aer2026": "2026", "nber2021": "2021"},
        ),
    )
    free_parameters: str = declare(
        f"{ESTIMABLE['theta'].label}, {ESTIMABLE[NOISE].label}",
        Text(
            label="Parameters to estimate",
            meaning="Give the names or the symbols on their sliders, with bounds if you wish, as "
            "in “θ, Recovery = 0 to 0.4”. The other parameters stay where the controls put them.",
            longest=800,
        ),
    )
    solve_budget: int = declare(
        120,
        Count(
            label="Most points to try",
            meaning="The search solves the model once at each point that it tries, and a few more "
            "times for the standard errors. If you raise this budget, it carries on from where it "
            "stopped. The command line allows far more.",
            low=16,
            high=MOST_SOLVES,
            step=8,
        ),
    )


@dataclass(frozen=True, kw_only=True)
class EstimationState(Settings):
    """What else a link holds: the user's own moments, and which run was started or stopped."""

    own_moments: str = declare(
        "",
        Text(
            label="Your own moments",
            meaning="NAME:VALUE:STANDARD_ERROR, with commas between them.",
            longest=2000,
        ),
    )
    started: str = declare(
        "",
        Text(
            label="The estimation that was started",
            meaning="A digest of its settings, so that changing one starts nothing.",
            longest=40,
        ),
    )
    stopped: str = declare(
        "",
        Text(
            label="The estimation that was stopped",
            meaning="A word that is new at each stop, so that the saved progress is read again.",
            longest=40,
        ),
    )


def problem_of(values: Mapping[str, object]) -> Problem:
    """The estimation problem that the settings of a link describe."""
    options, own = EstimationOptions.pick(values), EstimationState.pick(values).own_moments
    measured_as, start = options.target_moments, parameters_of(values)
    try:
        entries = map(_entry, own.split(","))
        wanted = targets.own(measured_as, checked(entries, measured_as)) if own else None
    except InvalidInput as fault:
        raise InvalidInput(f"Your own moments: {fault}", "own_moments") from None
    try:
        bounds = read_bounds(options.free_parameters, start)
        return Problem.pose(values, bounds, wanted or targets.published(measured_as))
    except InvalidInput as fault:
        raise type(fault)(str(fault), "free_parameters") from None


def obstacle(problem: Problem, budget: int, size: float) -> str:
    """Why the dashboard will not start this estimation, or an empty string if it will.

    `size` is the work of one of its solves, as a multiple of that on the usual grids.
    """
    try:
        check_budget(problem, budget)
    except InvalidInput as fault:
        return str(fault)
    most = int(MOST_SOLVES / size)
    if problem.searched and budget > most:
        return f"On grids this large the dashboard allows {most} solves. Use the command line."
    return ""


def ticket(problem: Problem, budget: int) -> str:
    """A short digest that identifies this problem and budget in a link."""
    return hashlib.sha256(f"{problem.model_dump_json()} {budget}".encode()).hexdigest()[:10]


def spell(moments: Moments) -> str:
    """The text that stands for `moments` in the setting `own_moments`."""
    return ",".join(
        ":".join([name, *(repr(number) for number in pair if number is not None)])
        for name, pair in moments.items()
    )


def _entry(item: str) -> tuple[str, tuple[float, float | None]]:
    name, *parts = item.split(":")
    try:
        value, *errors = map(float, parts)
        (error,) = errors if errors else (None,)
    except ValueError:
        raise InvalidInput(f"{quoted(item)} is not NAME:VALUE:STANDARD_ERROR.") from None
    return name, (value, error)
