"""The front page: the result, the argument a step at a time, and where it leads."""

from components.charts import story as charts
from components.charts.crisis import forward_chart
from components.charts.nonlinearity import headline
from components.drawing.blocks import Chart
from components.page import Blocks, Page, provisional
from engine.experiments.crisis import Path, observed_path
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.story import Boom, boom_of, booms_by_side, investment_over_theta
from engine.experiments.study import Study
from pages.measured import CheckOptions, finer_check
from pages.nonlinearity import current_curve, rational_curve


def _step(heading: str, chart: Chart) -> Chart:
    return chart.model_copy(update={"heading": heading, "width": "story"})


def _findings(boom: Boom) -> dict[str, float]:
    after = boom.year_after
    return {
        "Change in investment when the news stops, %": after.investment,
        "Change in the spread then, points": after.spread,
    }


def _story(study: Study) -> Blocks:
    current, reading = study.current(), study.options(NonlinearityOptions).reading
    boom = boom_of(study, current)
    yield from provisional(charts.headline(study, boom))
    yield charts.why(study, boom, {})
    yield charts.introduction(study)

    curves, observed = [current_curve(study, reading)], observed_path(study, current)

    def sequel(rational: Path) -> list[Chart]:
        return [
            _step("5. What if bad news does come?", headline(study, curves, reading)),
            _step("6. And in 2007-09?", forward_chart(study, (observed, rational))),
        ]

    yield from provisional(*charts.steps(study, boom), *sequel([]))

    rational = study.benchmark()
    calm = boom_of(study, rational)
    curves.append(rational_curve(study, reading))
    yield charts.headline(study, boom, calm)
    yield from charts.steps(study, boom, calm)
    yield from sequel(observed_path(study, rational))
    averages = (s.economy.aggregates(*s.economy.usual_year) for s in (current, rational))
    yield charts.key_numbers(study, *averages)

    yield charts.why(study, boom, booms_by_side(study))
    yield charts.headline(study, boom, calm, over_theta=investment_over_theta(study))
    yield charts.METHOD
    yield from finer_check(
        study, lambda finer: _findings(boom_of(finer, finer.current())), _findings(boom)
    )


def blocks(study: Study) -> Blocks:
    for block in _story(study):
        yield charts.without_twin(block) if isinstance(block, Chart) else block


PAGE = Page(
    path="/",
    name="Story",
    summary="The model of Bordalo, Gennaioli, Shleifer and Terry, as one story.",
    blocks=blocks,
    charts=(
        "story-investment",
        "story-tfp",
        "story-forecast",
        "story-spread",
        "story-surprise",
        "fragility",
        "forward",
    ),
    leads=True,
    experiment="story",
    options=(NonlinearityOptions,),
    hidden=(CheckOptions,),
)
