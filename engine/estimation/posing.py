"""An estimation as a command or a script asks for it, with the defaults that both have."""

from collections.abc import Mapping, Sequence

from engine.base.settings import Count
from engine.estimation.bounds import read_bounds
from engine.estimation.problem import Problem
from engine.estimation.search import population
from engine.estimation.targets import Targets
from engine.experiments.moments import check_panel_settings
from engine.experiments.study import parameters_of
from engine.model.holders import strengths_in_use
from engine.model.parameters import ESTIMATES

GENERATIONS = 30

_BUDGET = Count(label="The budget", meaning="", low=1, high=50_000)


def posed(settings: Mapping[str, object], free: Sequence[str], targets: Targets) -> Problem:
    """The problem of estimating `free`, or else the paper's parameters, on the paper's grid.

    The `settings` give the starting point, and may choose another grid.
    """
    values = {"grid": "paper", **settings}
    check_panel_settings(values)
    start, rational = parameters_of(values), str(values.get("preset")).endswith("-rational")
    strengths = [name for name in strengths_in_use(start) if name != "theta" or not rational]
    free = free or [*strengths, *(name for name in ESTIMATES if name != "theta")]
    return Problem.pose(values, read_bounds(" ".join(free), start), targets)


def budget_of(problem: Problem, asked: object) -> int:
    """The most points that the search may try: those `asked` for, or `GENERATIONS` of them."""
    return int(
        _BUDGET.parse("budget", GENERATIONS * population(problem) if asked is None else asked)
    )
