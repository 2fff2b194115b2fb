"""A companion economy: a reduction of Ilut and Saijo (2021)."""

from components.charts import confidence as charts
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.base import caveats
from engine.companions.confidence.parameters import ConfidenceParameters
from engine.experiments.confidence import ConfidenceOptions, Episode, run
from engine.experiments.study import Setup


def draw(setup: Setup, found: Episode) -> Blocks:
    p = setup.options(ConfidenceParameters)
    return [
        charts.output_chart(p, found),
        charts.idea(p),
        charts.confidence_chart(p, found),
        charts.learning_chart(p, found),
        charts.LIMITS,
        charts.key_numbers(found),
        provenance_table(p),
    ]


PAGE = Page(
    path="/confidence",
    name="Confidence",
    summary="Can a slump feed on the uncertainty that it creates?",
    experiment=run,
    draw=draw,
    explains=(caveats.TEACHING_MODEL,),
    companion=ConfidenceParameters,
    options=(ConfidenceOptions,),
)
