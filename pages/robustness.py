"""How sure is this?"""

from components.charts.robustness import GUIDE, sure_table
from components.page import Blocks, Page
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.robustness import FitOptions, Headlines, choices, stages
from engine.experiments.study import Setup


def draw(setup: Setup, found: dict[str, Headlines]) -> Blocks:
    return [sure_table(found, complete=len(found) == len(choices(setup))), *GUIDE]


PAGE = Page(
    path="/robustness",
    name="How sure is this?",
    summary="The two headlines, under each choice that matters.",
    experiment=stages,
    draw=draw,
    options=(NonlinearityOptions, FitOptions),
    slow=True,
    compares=False,
)
