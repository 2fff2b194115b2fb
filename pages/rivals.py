"""Rival rules of belief in the credit model."""

from components.charts import rivals as charts
from components.charts.origins import with_origin
from components.charts.rivals_worth import cost_chart, worth_table
from components.drawing.wording import current_label, spread_label
from components.page import Blocks, Page, provisional
from engine.base import caveats
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.rivals import HOLDERS, Contest, RivalOptions, stages
from engine.experiments.study import Setup


def draw(setup: Setup, found: Contest) -> Blocks:
    reading, rivals = setup.options(NonlinearityOptions).reading, found.rivals
    if not rivals:
        first = charts.first_curve(current_label(setup), found.curve, reading)
        return [charts.FACTS_TO_COME, charts.why(rivals), *provisional(with_origin(setup, first))]
    return [
        charts.facts_table(rivals, spread_label(setup)),
        charts.why(rivals),
        with_origin(setup, charts.fragility_chart(rivals, reading)),
        cost_chart(rivals),
        charts.limits_note([*rivals]),
        charts.load_buttons(HOLDERS[setup.options(RivalOptions).holders]),
        worth_table(rivals),
        charts.YARDSTICK_NOTE,
    ]


PAGE = Page(
    path="/rivals",
    name="Rival beliefs",
    summary="Would another bias explain the same facts as overreaction?",
    experiment=stages,
    draw=draw,
    explains=(
        caveats.RIVAL_BELIEFS,
        caveats.IN_WORDS,
    ),
    options=(RivalOptions, NonlinearityOptions),
    slow=True,
    compares=False,
    tries_every_rule=True,
)
