"""Figures 3 and 5."""

from components.charts.nonlinearity import (
    Curve,
    both_grids,
    curves_table,
    headline,
    reading_note,
    whose_beliefs,
)
from components.drawing.theme import Role
from components.drawing.wording import current_label
from components.page import Blocks, Page
from engine.experiments.nonlinearity import (
    OTHER_LENDERS,
    NonlinearityOptions,
    curve_of,
    curves_by_grid,
    with_other_lenders,
)
from engine.experiments.study import Study

_ROLES: dict[str, Role] = {
    "rational_lenders": "rational lenders",
    "micro_rational_lenders": "partly rational lenders",
}


def main_curves(study: Study, reading: str) -> tuple[Curve, Curve]:
    current, rational = (curve_of(study, s, reading) for s in (study.current(), study.benchmark()))
    return (
        Curve(current_label(study), "current", current),
        Curve(study.shared.benchmark_label, "rational", rational),
    )


def blocks(study: Study) -> Blocks:
    reading = study.options(NonlinearityOptions).reading
    current, rational = main_curves(study, reading)
    yield headline(current, rational, reading, width="half")
    curves = [current, rational]
    for kind, (label, _) in OTHER_LENDERS.items():
        points = curve_of(study, with_other_lenders(study, kind), reading)
        curves.append(Curve(label, _ROLES[kind], points))
    yield whose_beliefs(curves, reading)
    if by_grid := curves_by_grid(study, reading):
        yield both_grids(by_grid, study.parameters.grid, reading)
    yield reading_note(reading, "half")
    yield curves_table(curves)


PAGE = Page(
    path="/nonlinearity",
    name="Nonlinearity",
    summary="Does a fall in TFP hurt more after a good year?",
    blocks=blocks,
    experiment="lenders",
    options=(NonlinearityOptions,),
)
