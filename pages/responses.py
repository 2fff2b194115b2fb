"""Generalised impulse responses."""

from components.charts.finer import on_the_finer_grid
from components.charts.responses import Responses, headline, method_note, other_charts, why
from components.page import Blocks, Page, provisional
from engine.experiments.finer import CheckOptions
from engine.experiments.girf import GirfOptions
from engine.experiments.impulse import Impulse, stages
from engine.experiments.study import Setup

_SPREADS = ("rollover_spread_pp", "issue_spread_pp")

_CHECKED = {"investment": "Effect on investment, %", "spread": "On the spread, points"}


def draw(setup: Setup, found: Impulse) -> Blocks:
    economies = [Responses(found.current, found.without["current"])]
    if found.rational:
        economies.append(Responses(found.rational, found.without["rational"]))
    lead = headline(setup, *economies, over_theta=found.likely_theta)
    yield from provisional(lead, until=found.rational)
    yield why(setup, found.effect, found.sides)
    yield from provisional(*other_charts(setup, *economies), until=found.rational)
    options = setup.options(GirfOptions)
    yield method_note(options.reading, options.origin, setup.parameters.sigma_a)
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


PAGE = Page(
    path="/responses",
    name="Impulse responses",
    summary="What follows a shock to productivity of any size and sign, after any other?",
    experiment=stages,
    draw=draw,
    charts=(
        "investment",
        *_SPREADS,
        "new_debt",
        "output",
        "default_pp",
        "forecast",
        "tfp",
    ),
    lacks=lambda setup: {*_SPREADS} - {f"{setup.shared.spread_name}_pp"},
    leads=True,
    options=(GirfOptions,),
    hidden=(CheckOptions,),
)
