"""How sure is this?"""

from components.charts.robustness import GUIDE, sure_table
from components.page import Blocks, Page
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.robustness import FitOptions, Headlines, headlines
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    found: dict[str, Headlines] = {}
    for name, row in headlines(study):
        found[name] = row
        yield sure_table(found, complete=False)
        yield from GUIDE
    yield sure_table(found, complete=True)


PAGE = Page(
    path="/robustness",
    name="How sure is this?",
    summary="The two headlines, under each choice that matters.",
    blocks=blocks,
    experiment="robustness",
    options=(NonlinearityOptions, FitOptions),
    slow=True,
    compares=False,
)
