"""A companion economy: the estimated model of Ilut and Saijo (2021)."""

from components.charts import learning as charts
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.companions.learning.parameters import LearningParameters
from engine.experiments.learning import LearningOptions, solve
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    p, shock = study.options(LearningParameters), study.options(LearningOptions).shock
    found = solve(study)
    return [
        charts.response_chart(found, shock, "output", "two-thirds"),
        charts.idea(p),
        *(charts.response_chart(found, shock, n, "half") for n in ("investment", "consumption")),
        charts.spread_rule_chart(found),
        charts.multiplier_chart(found),
        provenance_table(p),
    ]


PAGE = Page(
    path="/learning",
    name="Learning by producing",
    summary="How far does a shock travel when activity breeds confidence?",
    blocks=blocks,
    experiment="learning",
    companion=LearningParameters,
    options=(LearningOptions,),
)
