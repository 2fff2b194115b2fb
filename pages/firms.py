"""Tables 1, 7 and 10, on simulated firms."""

from components.charts import firms, firms_tables
from components.charts.firms import Simulated
from components.drawing.wording import current_label, rational_label, spread_label
from components.page import Blocks, Page
from engine.experiments import moments
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    found, spread = moments.current(study), spread_label(study)
    economies = [Simulated(current_label(study), "current", found)]
    yield firms.errors_chart(economies)
    yield firms.balance_sheet_chart(found.life, found.defaults)
    yield firms.expectations_chart(found.life)
    yield firms.spread_chart(found.life, spread)
    moments.note_gaps(study, found)
    economies.append(Simulated(rational_label(study), "rational", moments.benchmark(study)))
    yield firms.errors_chart(economies)
    yield firms_tables.errors_table(economies)
    yield firms_tables.two_stage_table(economies, spread)
    yield firms_tables.table_2021(economies)
    yield firms_tables.table_2026(economies)


PAGE = Page(
    path="/firms",
    name="Firms",
    summary="Do simulated firms err, borrow and default as real ones do?",
    blocks=blocks,
    experiment="moments",
    options=(moments.PanelOptions,),
)
