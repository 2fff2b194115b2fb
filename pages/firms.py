"""Tables 1, 7 and 10, on simulated firms."""

from components.charts import firms, firms_tables
from components.charts.evidence import in_the_benchmark, spread_meaning
from components.charts.firms import Simulated
from components.drawing.wording import current_label, rational_label, spread_label
from components.page import Blocks, Page, provisional
from engine.base import caveats
from engine.experiments import moments
from engine.experiments.study import Setup


def draw(setup: Setup, found: dict[str, moments.Statistics]) -> Blocks:
    ours, rational = found["current"], found.get("rational")
    economies = [Simulated(current_label(setup), "current", ours)]
    if rational:
        economies.append(Simulated(rational_label(setup), "rational", rational))
    benchmark, spread = in_the_benchmark(setup), spread_label(setup)
    yield from provisional(
        firms.errors_chart(setup.parameters, economies, benchmark), until=rational
    )
    yield firms.why(setup.parameters, ours.two_stage.first_stage)
    yield firms.life_heading(ours.life, ours.defaults)
    yield firms.balance_sheet_chart(ours.life)
    yield firms.expectations_chart(ours.life)
    yield firms.spread_chart(ours.life, spread, spread_meaning(setup))
    if rational:
        yield firms_tables.errors_table(economies)
        yield firms_tables.two_stage_table(economies, spread)
        yield firms_tables.table_2021(economies)
        yield firms_tables.table_2026(economies, benchmark)
        yield firms_tables.METHOD


PAGE = Page(
    path="/firms",
    name="Firms",
    summary="Do simulated firms make the same forecast errors as real ones?",
    experiment=moments.stages,
    draw=draw,
    explains=(caveats.WEAK_FIRST_STAGE,),
    charts=("errors", "life-debt", "life-tfp", "life-spread"),
    options=(moments.PanelOptions,),
    slow=True,
)
