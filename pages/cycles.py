"""A simulated history, Tables 8, 9 and A2, and credit booms."""

from components.charts.cycles import boom_charts, history_charts
from components.charts.cycles_tables import moments_table, spread_table, surprises_table
from components.page import Blocks, Page, provisional
from engine.experiments.cycle import CycleOptions, current_cycle, rational_cycle
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    current = current_cycle(study)
    yield from provisional(*history_charts(study, current))
    cycles = current, rational_cycle(study, current)
    yield from history_charts(study, *cycles)
    yield moments_table(study, *cycles)
    yield from boom_charts(study, *cycles)
    yield surprises_table(study, *cycles)
    yield spread_table(study, *cycles)


PAGE = Page(
    path="/cycles",
    name="Business cycles",
    summary="Do credit booms end in disappointment, over a long history?",
    blocks=blocks,
    experiment="cycle",
    options=(CycleOptions,),
    slow=True,
)
