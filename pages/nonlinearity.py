"""Are booms fragile, and why? Figures 3 and 5, and appendix A.6; and then, which firms cut back."""

from collections.abc import Generator, Sequence

from components.charts import thirds
from components.charts.booms import why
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
    other_lenders,
    reading_note,
)
from components.charts.origins import origin_name
from components.drawing.blocks import Chart
from components.drawing.wording import current_label, rational_label
from components.page import Blocks, Page, provisional
from engine.base.errors import InvalidInput
from engine.experiments import fragility
from engine.experiments.booms import BoomAndBust, boom_and_bust, curves_over_theta
from engine.experiments.mechanism import by_side
from engine.experiments.nonlinearity import (
    NonlinearityOptions,
    curve_of,
    curves_by_grid,
    with_other_lenders,
)
from engine.experiments.study import Study
from engine.experiments.thirds import thirds_of
from engine.model.holders import Held, held
from engine.model.parameters import LENDER_BELIEFS, Parameters
from engine.solver.solution import Solution
from pages.measured import CheckOptions, finer_check


def current_curve(study: Study, reading: str) -> Curve:
    return Curve(current_label(study), "current", curve_of(study, study.current(), reading))


def rational_curve(study: Study, reading: str) -> Curve:
    points = curve_of(study, study.benchmark(), reading)
    return Curve(rational_label(study), "rational", points)


def on_both_grids(study: Study) -> list[Parameters]:
    """The current economy on a fine grid and on the paper's; nothing, if either refuses its nodes.

    Each grid has its usual number of macro nodes, unless the user has chosen one.
    """
    p = study.parameters
    other = "fine" if p.grid == "paper" else "paper"
    try:
        there = p.replace(grid=other)
    except InvalidInput:
        return []
    return [there, p] if p.grid == "paper" else [p, there]


def channels(study: Study, reading: str) -> Generator[Chart, None, list[Curve]]:
    """Yields the charts of the two channels, and returns their curves."""
    current = fragility.channels_of(study, study.current())
    yield from provisional(channels_chart(study, channel_curves(study, current), reading))
    rational = fragility.channels_of(study, study.benchmark())
    curves = channel_curves(study, current, rational)
    yield channels_chart(study, curves, reading)
    yield balance_sheet_chart(study, current, rational)
    return curves


def _findings(found: BoomAndBust) -> dict[str, float]:
    return {
        "Investment after a boom, %": found.curve[-1],
        "Investment after a slump, %": found.curve[0],
        "The spread after a boom, points": found.bust.spread,
    }


def _side(study: Study, solution: Solution) -> BoomAndBust:
    """Of the other economies' curves, only the one with rational lenders is drawn."""
    rational_lenders = all(held(solution.parameters, own) == Held() for own in LENDER_BELIEFS)
    return boom_and_bust(study, solution, with_curve=rational_lenders)


def blocks(study: Study) -> Blocks:
    reading = study.options(NonlinearityOptions).reading
    found = boom_and_bust(study, study.current())
    curves = [Curve(current_label(study), "current", found.curve)]

    def lead(over_theta: Sequence[Sequence[float]] = ()) -> Chart:
        chart = headline(study, curves[:2], reading, over_theta)
        return chart.model_copy(update={"region": "lead"})

    yield from provisional(lead())
    yield why(study, reading, found, {})
    curves.append(rational_curve(study, reading))
    yield lead()
    sides = by_side(study, lambda one: found if one is study.current() else _side(study, one))
    yield why(study, reading, found, sides)
    yield lead(curves_over_theta(study))

    yield from channels(study, reading)
    partly = curve_of(study, with_other_lenders(study, "micro_rational_lenders"), reading)
    curves.append(Curve("Rational lenders", "rational lenders", sides["firms"].curve))
    curves.append(Curve("Partly rational lenders", "partly rational lenders", partly))
    yield other_lenders(study, curves, reading).model_copy(update={"width": "story"})
    yield curves_table(curves)

    yield reading_note(reading, origin_name(study), "half")
    if economies := on_both_grids(study):
        by_grid = curves_by_grid(study, economies, reading)
        yield both_grids(economies, by_grid, study.parameters.grid, reading)
    yield CHANNELS_NOTE
    splits = (thirds_of(study, solution) for solution in (study.current(), study.benchmark()))
    yield from thirds.section(study, reading, *splits)
    yield from finer_check(
        study, lambda finer: _findings(boom_and_bust(finer, finer.current())), _findings(found)
    )


PAGE = Page(
    path="/nonlinearity",
    name="Booms",
    summary="Does a fall in productivity hurt more after a good year, and why?",
    blocks=blocks,
    charts=(
        "fragility",
        "channels",
        "balance-sheets",
        "lenders",
        "grids",
        "thirds-leverage",
        "thirds-rollover_spread",
        "thirds-default",
        "thirds-size",
        "thirds-news",
    ),
    lacks=lambda study: () if on_both_grids(study) else ("grids",),
    leads=True,
    experiment="booms",
    options=(NonlinearityOptions,),
    hidden=(CheckOptions,),
)
