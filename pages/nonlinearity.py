"""Figures 3 and 5."""

import math

from components.charts.nonlinearity import (
    Curve,
    curves_table,
    headline,
    reading_note,
    whose_beliefs,
)
from components.theme import Role
from components.wording import current_label
from engine.experiments.nonlinearity import OFF_GRID, NonlinearityOptions, investment_curve
from engine.parameters import LENDER_BELIEFS, without
from engine.solution import Solution
from engine.study import Study
from pages.page import Blocks, Page

_LENDERS: tuple[tuple[str, Role, tuple[str, ...]], ...] = (
    ("Rational lenders", "rational lenders", LENDER_BELIEFS),
    ("Lenders rational about firm news", "partly rational lenders", ("theta_lender_micro",)),
)


def curve(study: Study, solution: Solution, name: str, role: Role, reading: str) -> Curve:
    """Every model gets the current economy's shock."""
    points = investment_curve(solution.economy, study.parameters.sigma_a, reading)
    if any(map(math.isnan, points)):
        study.caveats.append(OFF_GRID)
    return Curve(name, role, points)


def main_curves(study: Study, reading: str) -> tuple[Curve, Curve]:
    return (
        curve(study, study.current(), current_label(study), "current", reading),
        curve(study, study.benchmark(), study.frame.benchmark_label, "rational", reading),
    )


def blocks(study: Study) -> Blocks:
    reading = study.options(NonlinearityOptions).reading
    current, rational = main_curves(study, reading)
    yield headline(current, rational, reading, width="half")
    curves = [current, rational]
    for name, role, beliefs in _LENDERS:
        solution = study.solve(without(study.parameters, *beliefs), name)
        curves.append(curve(study, solution, name, role, reading))
    yield whose_beliefs(curves)
    yield reading_note(reading)
    yield curves_table(curves)


PAGE = Page(
    path="/nonlinearity",
    name="Nonlinearity",
    summary="Does the same bad shock hurt more after a good year?",
    blocks=blocks,
    options=(NonlinearityOptions,),
)
