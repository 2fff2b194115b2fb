"""Are booms fragile, and why? Figures 3 and 5, and appendix A.6."""

from collections.abc import Generator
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
from components.charts.origins import origin_name, with_origin
from components.drawing.blocks import Chart
from components.drawing.theme import Role
from components.drawing.wording import current_label, rational_label
from components.formats.defaults import chosen_nodes, usual_nodes
from components.page import Blocks, Page, provisional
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


def current_curve(study: Study, reading: str) -> Curve:
    return Curve(current_label(study), "current", curve_of(study, study.current(), reading))


def rational_curve(study: Study, reading: str) -> Curve:
    points = curve_of(study, study.benchmark(), reading)
    return Curve(rational_label(study), "rational", points)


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


def channels(study: Study, reading: str) -> Generator[Chart, None, list[Curve]]:
    """Yields the charts of the two channels, and returns their curves."""
    current = fragility.channels_of(study, study.current())
    yield from provisional(channels_chart(channel_curves(study, current), reading))
    rational = fragility.channels_of(study, study.benchmark())
    curves = channel_curves(study, current, rational)
    yield channels_chart(curves, reading)
    yield balance_sheet_chart(study, current, rational)
    return curves


def channels_alone(study: Study) -> Blocks:
    reading = study.options(NonlinearityOptions).reading
    curves = yield from channels(study, reading)
    yield CHANNELS_NOTE
    yield reading_note(reading, origin_name(study))
    yield curves_table(curves)


def blocks(study: Study) -> Blocks:
    reading = study.options(NonlinearityOptions).reading
    curves = [current_curve(study, reading)]
    yield from provisional(with_origin(study, headline(curves, reading, "half")))
    curves.append(rational_curve(study, reading))
    yield with_origin(study, headline(curves, reading, "half"))
    for kind, (label, _) in OTHER_LENDERS.items():
        points = curve_of(study, with_other_lenders(study, kind), reading)
        curves.append(Curve(label, _ROLES[kind], points))
    yield whose_beliefs(curves, reading)
    yield from channels(study, reading)
    yield CHANNELS_NOTE
    if economies := on_both_grids(study):
        by_grid = curves_by_grid(study, economies, reading)
        yield both_grids(economies, by_grid, study.parameters.grid, reading)
    yield reading_note(reading, origin_name(study), "half")
    yield curves_table(curves)


PAGE = Page(
    path="/nonlinearity",
    name="Booms",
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
