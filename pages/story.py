"""The front page: the result, the argument in five steps, and 2007-09."""

from components.charts.crisis import forward_chart
from components.charts.nonlinearity import headline
from components.charts.origins import with_origin
from components.charts.story import introduction, key_numbers, pictures, steps
from components.drawing.blocks import Chart
from components.page import Blocks, Page, provisional
from engine.experiments.crisis import Path, observed_path
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.story import boom_of
from engine.experiments.study import Study
from pages.nonlinearity import current_curve, rational_curve


def _ending(study: Study, *paths: Path) -> Chart:
    chart = forward_chart(study, paths)
    return chart.model_copy(update={"heading": "And in 2007-09", "width": "story"})


def blocks(study: Study) -> Blocks:
    # The innovation reading leaves out the fading of optimism, which is this page's point.
    reading = "change" if study.options(NonlinearityOptions).reading == "change" else "level"
    current, curve = study.current(), current_curve(study, reading)
    yield from provisional(with_origin(study, headline([curve], reading, "two-thirds")))
    yield introduction(study)
    averages = current.economy.aggregates(*current.economy.usual_year)
    yield key_numbers(study, averages)
    boom, observed = boom_of(study, current), observed_path(study, current)
    yield from provisional(*pictures(study, boom), _ending(study, observed, []))

    rational, curves = study.benchmark(), [curve, rational_curve(study, reading)]
    yield with_origin(study, headline(curves, reading, "two-thirds"))
    yield key_numbers(study, averages, rational.economy.aggregates(*rational.economy.usual_year))
    yield from steps(study, boom, boom_of(study, rational))
    yield _ending(study, observed, observed_path(study, rational))


PAGE = Page(
    path="/",
    name="Story",
    summary="The model of Bordalo, Gennaioli, Shleifer and Terry, solved live.",
    blocks=blocks,
    experiment="nonlinearity",
    hidden=(NonlinearityOptions,),
)
