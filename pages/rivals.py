"""Rival rules of belief in the credit model."""

from components.charts import rivals as charts
from components.drawing.wording import spread_label
from components.page import Blocks, Page
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.rivals import HOLDERS, RivalOptions, rivals
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    found = dict(rivals(study))
    return [
        charts.facts_table(found, spread_label(study)),
        charts.fragility_chart(found, study.options(NonlinearityOptions).reading),
        charts.cost_chart(found),
        charts.worth_table(found),
        charts.YARDSTICK_NOTE,
        charts.load_buttons(HOLDERS[study.options(RivalOptions).holders]),
    ]


PAGE = Page(
    path="/rivals",
    name="Rival beliefs",
    summary="Would another bias do the same?",
    blocks=blocks,
    experiment="rivals",
    options=(RivalOptions, NonlinearityOptions),
    compares=False,
    tries_every_rule=True,
)
