"""Are booms fragile, and why? Figures 3 and 5, and appendix A.6."""

from dataclasses import replace

from components.charts.fragility import (
    CHANNELS_NOTE,
    balance_sheet_chart,
    channel_curves,
    channels_chart,
)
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
from components.formats.defaults import chosen_nodes, usual_nodes
from components.page import Blocks, Page
from engine.base.errors import InvalidInput
from engine.experiments import fragility
from engine.experiments.nonlinearity import (
    OTHER_LENDERS,
    NonlinearityOptions,
    curve_of,
    curves_by_grid,
    with_other_lenders,
)
from engine.experiments.study import Study
from engine.model.parameters import Parameters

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


def on_both_grids(study: Study) -> list[Parameters]:
    """The current economy on a fine grid and on the paper's; nothing, if either refuses its nodes.

    Each grid has its usual number of macro nodes, unless the user has chosen one.
    """
    p, chosen = study.parameters, chosen_nodes(study.values)
    other = "fine" if p.grid == "paper" else "paper"
    try:
        there = p.replace(grid=other, n_a=chosen.get("n_a", usual_nodes(other)))
    except InvalidInput:
        return []
    return [there, p] if p.grid == "paper" else [p, there]


def channels(study: Study) -> Blocks:
    current, rational = fragility.run(study).values()
    curves = channel_curves(study, current, rational)
    yield channels_chart(curves, study.options(NonlinearityOptions).reading)
    yield balance_sheet_chart(study, current, rational)


def channels_alone(study: Study) -> Blocks:
    yield from channels(study)
    yield CHANNELS_NOTE
    yield reading_note(study.options(NonlinearityOptions).reading)
    yield curves_table(channel_curves(study, *fragility.run(study).values()))


def blocks(study: Study) -> Blocks:
    reading = study.options(NonlinearityOptions).reading
    current, rational = main_curves(study, reading)
    yield headline(current, rational, reading, width="half")
    curves = [current, rational]
    for kind, (label, _) in OTHER_LENDERS.items():
        points = curve_of(study, with_other_lenders(study, kind), reading)
        curves.append(Curve(label, _ROLES[kind], points))
    yield whose_beliefs(curves, reading)
    yield from channels(study)
    yield CHANNELS_NOTE
    if economies := on_both_grids(study):
        by_grid = curves_by_grid(study, economies, reading)
        yield both_grids(economies, by_grid, study.parameters.grid, reading)
    yield reading_note(reading, "half")
    yield curves_table(curves)


PAGE = Page(
    path="/nonlinearity",
    name="Fragile booms",
    summary="Does a fall in TFP hurt more after a good year, and why?",
    blocks=blocks,
    experiment="lenders",
    options=(NonlinearityOptions,),
)
CHANNELS_ALONE = replace(
    PAGE,
    path="/fragility",
    name="Why booms are fragile",
    summary="Is it the reversal of beliefs, or the debt that a boom leaves?",
    blocks=channels_alone,
    experiment="fragility",
)
