"""A companion economy: the estimated model of Ilut and Saijo (2021)."""

from components.charts import learning as charts
from components.charts import learning_checks as checks
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.base import caveats
from engine.companions.learning.parameters import LearningParameters
from engine.experiments.learning import (
    LearningOptions,
    Responses,
    RoundingOptions,
    stages,
)
from engine.experiments.study import Setup


def draw(setup: Setup, found: Responses) -> Blocks:
    p, shock = setup.options(LearningParameters), setup.options(LearningOptions).shock
    drawn = charts.versions_drawn(p)
    yield charts.response_chart(found, shock, drawn, "output", "two-thirds")
    yield charts.idea(p)
    for variable in ("investment", "consumption"):
        yield charts.response_chart(found, shock, drawn, variable, "half")
    yield charts.spread_rule_chart(found)
    yield charts.multiplier_chart(found, drawn)
    if not found.rounding:
        return
    if p.eta:
        yield checks.variance_chart(found, p, shock, found.peaks_by_variance)
    yield checks.limits(found, shock, drawn)
    yield checks.published_chart(found, shock, drawn)
    asked = setup.options(RoundingOptions).rounded
    version = asked if asked in drawn else drawn[0]
    yield checks.rounding_chart(found, shock, drawn, version, found.rounding[shock][version])
    yield checks.rounding_buttons([other for other in drawn if other != version])
    yield provenance_table(p)


PAGE = Page(
    path="/learning",
    name="Learning by producing",
    summary="How much larger is a boom when producing makes firms more confident?",
    experiment=stages,
    draw=draw,
    explains=(caveats.UNCERTAINTY_NOT_PRINTED,),
    companion=LearningParameters,
    options=(LearningOptions,),
    hidden=(RoundingOptions,),
)
