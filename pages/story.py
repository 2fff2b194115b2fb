"""The front page: the result, the argument a step at a time, and where it leads."""

from components.charts import story as charts
from components.charts.crisis import forward_chart
from components.charts.finer import on_the_finer_grid
from components.charts.nonlinearity import headline, main_curves
from components.charts.story_averages import about_the_averages, key_numbers
from components.drawing.blocks import Chart
from components.page import Blocks, Page, provisional
from engine.experiments.finer import CheckOptions
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.story import (
    Story,
    stages,
)
from engine.experiments.study import Setup

_CHECKED = {
    "investment": "Change in investment when the news stops, %",
    "spread": "Change in the spread then, points",
    "investment_in_year_3": "Change in investment in year 3, %",
    "investment_in_year_4": "Change in investment in year 4, %",
}


def _step(heading: str, chart: Chart) -> Chart:
    return chart.model_copy(update={"heading": heading, "width": "story"})


def _story(setup: Setup, found: Story) -> Blocks:
    ours, benchmark = found.current, [found.rational] if found.rational else []
    lead = charts.headline(setup, ours, *benchmark, over_theta=found.likely_theta)
    yield from provisional(lead, until=benchmark)
    yield charts.why(setup, ours, found.sides)
    yield charts.introduction(setup)
    curves = main_curves(setup, found.curves["current"], found.curves.get("rational", []))
    bad_news = headline(setup, curves, setup.options(NonlinearityOptions).reading)
    yield from provisional(
        *charts.steps(setup, ours, *benchmark),
        _step("6. What if bad news does come?", bad_news),
        _step("7. And in 2007-09?", forward_chart(setup, found.observed_tfp)),
        until=benchmark,
    )
    if found.averages:
        yield key_numbers(setup, *found.averages.values())
        yield about_the_averages(setup, found.averages, found.averages_by_side)
    yield charts.METHOD
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


def draw(setup: Setup, found: Story) -> Blocks:
    for block in _story(setup, found):
        yield charts.without_twin(block) if isinstance(block, Chart) else block


PAGE = Page(
    path="/",
    name="Story",
    summary="The model of Bordalo, Gennaioli, Shleifer and Terry, as one story.",
    experiment=stages,
    draw=draw,
    charts=(
        "story-investment",
        "story-tfp",
        "story-forecast",
        "story-spread",
        "story-surprise",
        "story-default",
        "fragility",
        "forward",
    ),
    leads=True,
    options=(NonlinearityOptions,),
    hidden=(CheckOptions,),
)
