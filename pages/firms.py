"""Tables 1, 7 and 10, on simulated firms."""

from components.charts import firms, firms_tables
from components.charts.evidence import in_the_benchmark, spread_meaning
from components.charts.firms import Simulated
from components.drawing.wording import current_label, rational_label, spread_label
from components.page import Blocks, Page
from engine.experiments import moments
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    found, stages = moments.with_table_10(study, study.current(), study.parameters.sigma_pi)
    economies = [Simulated(current_label(study), "current", found)]
    benchmark, spread = in_the_benchmark(study), spread_label(study)
    yield firms.errors_chart(economies, benchmark)
    yield firms.why(study.parameters)
    yield firms.life_heading(found.life, found.defaults)
    yield firms.balance_sheet_chart(found.life)
    yield firms.expectations_chart(found.life)
    yield firms.spread_chart(found.life, spread, spread_meaning(study))
    moments.note_gaps(study, found)
    found, rational = moments.with_table_10(study, study.benchmark(), study.rational.sigma_pi)
    economies.append(Simulated(rational_label(study), "rational", found))
    yield firms.errors_chart(economies, benchmark)
    yield firms_tables.errors_table(economies)
    yield firms_tables.two_stage_table(economies, [stages, rational], spread)
    yield firms_tables.table_2021(economies)
    yield firms_tables.table_2026(economies, benchmark)
    yield firms_tables.METHOD


PAGE = Page(
    path="/firms",
    name="Firms",
    summary="Do simulated firms make the same forecast errors as real ones?",
    blocks=blocks,
    charts=("errors", "life-debt", "life-tfp", "life-spread"),
    experiment="moments",
    options=(moments.PanelOptions,),
    slow=True,
)
