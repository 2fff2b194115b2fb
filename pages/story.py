"""The front page: the result, the argument in five steps, and 2007-09."""

from components.charts.crisis import forward_chart
from components.charts.nonlinearity import headline
from components.charts.story import introduction, key_numbers, steps
from components.page import Blocks, Page
from engine.experiments.crisis import with_observed_tfp
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.steady import steady_state
from engine.experiments.story import both_booms
from engine.experiments.study import Study
from pages.nonlinearity import main_curves


def blocks(study: Study) -> Blocks:
    # The innovation reading leaves out the fading of optimism, which is this page's point.
    reading = "change" if study.options(NonlinearityOptions).reading == "change" else "level"
    yield headline(*main_curves(study, reading), reading, width="two-thirds")
    yield introduction(study)
    current, rational = study.current().economy, study.benchmark().economy
    yield key_numbers(study, steady_state(current), steady_state(rational))
    yield from steps(study, *both_booms(study))
    ending = forward_chart(study, with_observed_tfp(study))
    yield ending.model_copy(update={"heading": "And in 2007-09", "width": "story"})


PAGE = Page(
    path="/",
    name="Real Credit Cycles",
    summary="The model of Bordalo, Gennaioli, Shleifer and Terry, solved live.",
    blocks=blocks,
    experiment="nonlinearity",
    hidden=(NonlinearityOptions,),
)
