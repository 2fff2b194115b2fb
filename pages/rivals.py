"""Rival rules of belief in the credit model."""

from components.charts import rivals as charts
from components.charts.origins import with_origin
from components.drawing.wording import current_label, spread_label
from components.page import Blocks, Page, provisional
from engine.experiments.nonlinearity import NonlinearityOptions, curve_of
from engine.experiments.rivals import HOLDERS, RivalOptions, rivals
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    reading = study.options(NonlinearityOptions).reading
    points = curve_of(study, study.current(), reading)
    yield charts.FACTS_TO_COME
    yield from provisional(
        with_origin(study, charts.first_curve(current_label(study), points, reading))
    )
    found = dict(rivals(study))
    yield charts.facts_table(found, spread_label(study))
    yield with_origin(study, charts.fragility_chart(found, reading))
    yield charts.cost_chart(found)
    yield charts.worth_table(found)
    yield charts.YARDSTICK_NOTE
    yield charts.load_buttons(HOLDERS[study.options(RivalOptions).holders])


PAGE = Page(
    path="/rivals",
    name="Rival beliefs",
    summary="Would another bias do the same?",
    blocks=blocks,
    experiment="rivals",
    options=(RivalOptions, NonlinearityOptions),
    slow=True,
    compares=False,
    tries_every_rule=True,
)
