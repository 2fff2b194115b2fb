"""A simulated history, Tables 8, 9 and A2, and credit booms."""

from components.charts import cycles_booms as booms
from components.charts.cycles import METHOD, history_charts, history_heading
from components.charts.cycles_tables import moments_table, spread_table, surprises_table
from components.page import Blocks, Page, provisional
from engine.experiments.cycle import CycleOptions, Cycles, stages
from engine.experiments.study import Setup


def draw(setup: Setup, found: Cycles) -> Blocks:
    current, rational = found.current, found.rational
    if current.booms.count:
        lead = booms.disappointment_chart(setup, *filter(None, (current, rational)))
        yield from provisional(lead, until=rational)
    yield booms.why(setup, current) if current.booms.count else booms.NO_BOOMS
    if not rational:
        return
    if current.booms.count:
        yield from booms.boom_charts(setup, current, rational)
    yield history_heading(setup)
    yield from history_charts(setup, current, rational)
    yield surprises_table(setup, current, rational)
    yield moments_table(setup, current, rational)
    yield spread_table(setup, current, rational)
    yield METHOD


PAGE = Page(
    path="/cycles",
    name="Business cycles",
    summary="Over a long simulated history, do credit booms end in disappointment?",
    experiment=stages,
    draw=draw,
    charts=(
        "boom-forecast_error",
        "boom-spread",
        "boom-bond_return",
        "boom-debt",
        "boom-investment",
        "boom-output",
        "history-investment",
        "history-spread",
        "history-debt",
        "history-output",
    ),
    options=(CycleOptions,),
    slow=True,
)
