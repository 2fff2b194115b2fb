"""A companion economy: a reduction of Ilut and Saijo (2021)."""

from components.charts import confidence as charts
from components.charts.companions import provenance_table
from components.page import Blocks, Page
from engine.base import caveats
from engine.companions.confidence.parameters import ConfidenceParameters
from engine.experiments.confidence import ConfidenceOptions, episode
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    study.explain(caveats.TEACHING_MODEL)
    p, found = study.options(ConfidenceParameters), episode(study)
    return [
        charts.output_chart(found),
        charts.idea(p),
        charts.confidence_chart(found),
        charts.learning_chart(found),
        charts.LIMITS,
        charts.key_numbers(found.feedback),
        provenance_table(p),
    ]


PAGE = Page(
    path="/confidence",
    name="Confidence",
    summary="Can a slump feed on the uncertainty that it creates?",
    blocks=blocks,
    experiment="confidence",
    companion=ConfidenceParameters,
    options=(ConfidenceOptions,),
)
