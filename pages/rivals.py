"""Rival rules of belief in the credit model."""

from components.charts import rivals as charts
from components.charts.origins import with_origin
from components.charts.rivals_worth import cost_chart, worth_table
from components.drawing.wording import current_label, spread_label
from components.page import Blocks, Page, provisional
from engine.base import caveats
from engine.experiments.nonlinearity import NonlinearityOptions, curve_of
from engine.experiments.rivals import HOLDERS, RivalOptions, rivals
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    reading = study.options(NonlinearityOptions).reading
    study.explain(caveats.RIVAL_BELIEFS, caveats.IN_WORDS)  # in the note on limits
    points = curve_of(study, study.current(), reading)
    yield charts.FACTS_TO_COME
    yield charts.WHY
    yield from provisional(
        with_origin(study, charts.first_curve(current_label(study), points, reading))
    )
    found = dict(rivals(study))
    yield charts.facts_table(found, spread_label(study))
    yield with_origin(study, charts.fragility_chart(found, reading))
    yield cost_chart(found)
    yield charts.limits_note([*found])
    yield charts.load_buttons(HOLDERS[study.options(RivalOptions).holders])
    yield worth_table(found)
    yield charts.YARDSTICK_NOTE


PAGE = Page(
    path="/rivals",
    name="Rival beliefs",
    summary="Would another bias explain the same facts as overreaction?",
    blocks=blocks,
    experiment="rivals",
    options=(RivalOptions, NonlinearityOptions),
    slow=True,
    compares=False,
    tries_every_rule=True,
)
