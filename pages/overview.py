"""The front page."""

from collections.abc import Sequence

from components.charts.nonlinearity import headline
from components.charts.overview import idea, key_numbers
from components.drawing.blocks import Signpost, Signposts
from components.page import Blocks, Page
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.steady import steady_state
from engine.experiments.study import Study
from pages.nonlinearity import main_curves


def overview(others: Sequence[Page]) -> Page:
    posts = [Signpost(path=page.path, title=page.name, text=page.summary) for page in others]

    def blocks(study: Study) -> Blocks:
        # The innovation reading leaves out the fading of optimism, which is this page's point.
        reading = "change" if study.options(NonlinearityOptions).reading == "change" else "level"
        yield headline(*main_curves(study, reading), reading, width="two-thirds")
        yield idea(study.parameters)
        current, rational = study.current().economy, study.benchmark().economy
        yield key_numbers(study, steady_state(current), steady_state(rational))
        yield Signposts(id="pages", signposts=posts)

    return Page(
        path="/",
        name="Overview",
        summary="Real Credit Cycles, by Bordalo, Gennaioli, Shleifer and Terry, solved live.",
        blocks=blocks,
        experiment="nonlinearity",
        hidden=(NonlinearityOptions,),
    )
