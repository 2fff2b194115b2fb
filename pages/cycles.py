"""A simulated history, Tables 8, 9 and A2, and credit booms."""

from components.charts import cycles_booms as booms
from components.charts.cycles import METHOD, history_charts, history_heading
from components.charts.cycles_tables import moments_table, spread_table, surprises_table
from components.page import Blocks, Page, provisional
from engine.experiments.cycle import CycleOptions, current_cycle, rational_cycle
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    current = current_cycle(study)
    if current.booms.count:
        yield from provisional(booms.disappointment_chart(study, current))
    yield booms.why(study, current) if current.booms.count else booms.NO_BOOMS
    cycles = current, rational_cycle(study, current)
    if current.booms.count:
        yield booms.disappointment_chart(study, *cycles)
        yield from booms.boom_charts(study, *cycles)
    yield history_heading(study)
    yield from history_charts(study, *cycles)
    yield surprises_table(study, *cycles)
    yield moments_table(study, *cycles)
    yield spread_table(study, *cycles)
    yield METHOD


PAGE = Page(
    path="/cycles",
    name="Business cycles",
    summary="Over a long simulated history, do credit booms end in disappointment?",
    blocks=blocks,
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
    experiment="cycle",
    options=(CycleOptions,),
    slow=True,
)
