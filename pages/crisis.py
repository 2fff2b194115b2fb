"""Figure 4: the TFP path behind the spreads of 2007-09, or of any other episode."""

from components.charts.crisis import SPLIT_NOTE, misses, panels, split_charts, targets_table
from engine.experiments.crisis import CrisisOptions, episode, split_by_cause
from engine.study import Study
from pages.page import Blocks, Page


def blocks(study: Study) -> Blocks:
    found = episode(study)
    if sentences := misses(found):
        study.caveats.append(sentences)
    yield from panels(study, found)
    yield targets_table(study, found)
    split = split_by_cause(study, found)
    yield SPLIT_NOTE
    yield from split_charts(study, found.options.period_names[1:], split)


PAGE = Page(
    path="/crisis",
    name="2007-09",
    summary="Which path of TFP gives the spreads of the crisis, and what else does it do?",
    blocks=blocks,
    experiment="crisis",
    options=(CrisisOptions,),
    shortcuts={
        "The data's changes": {"spreads": None, "match": None},
        "The 2021 paper's levels": {"spreads": "3.08, 1.6, 4.5", "match": "levels"},
    },
)
