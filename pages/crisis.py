"""Figure 4: the TFP path behind the spreads of 2007-09, or of any other episode."""

from components.charts.crisis import misses, panels, targets_table
from components.charts.crisis_split import split_charts, split_note
from engine.experiments.crisis import PAPER_LEVELS, CrisisOptions, Targets, episode, split_by_cause
from engine.study import Study
from pages.page import Blocks, Page
from pages.upload import UPLOAD


def blocks(study: Study) -> Blocks:
    found = episode(study)
    if sentences := misses(found):
        study.caveats.append(sentences)
    yield from panels(study, found)
    yield targets_table(study, found)
    split = split_by_cause(study, found)
    yield split_note(found)
    yield from split_charts(study, found, split)


PAGE = Page(
    path="/crisis",
    name="2007-09",
    summary="Which path of TFP gives the spreads of a crisis, and what else does it do?",
    blocks=blocks,
    experiment="crisis",
    options=(Targets,),
    hidden=(CrisisOptions,),
    tool=UPLOAD,
    shortcuts={
        "The data's changes": {"spreads": None, "periods": None, "match": None},
        "The 2021 paper's levels": {
            "spreads": ", ".join(map(str, PAPER_LEVELS)),
            "periods": None,
            "match": "levels",
        },
    },
)
