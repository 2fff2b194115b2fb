"""Does it work in other years? The model, given only the US spread of every year since 1973."""

from components.charts import history as charts
from components.page import Blocks, Page, provisional
from engine.base import caveats
from engine.data.us import annual
from engine.experiments import history
from engine.experiments.history import HistoryOptions
from engine.experiments.study import Setup


def draw(setup: Setup, found: history.Fit) -> Blocks:
    rational = found.rational
    yield from provisional(charts.investment_chart(setup, found, rational), until=rational)
    yield charts.why(setup, found, rational)
    if rational:
        yield charts.spread_chart(setup, found, rational)
        yield charts.timing_chart(setup, found, rational)
        yield charts.productivity_chart(found)
        yield charts.correlation_table(setup, found, rational)
        yield charts.method_note(found)


PAGE = Page(
    path="/history",
    name=f"{annual().years[0]} to {annual().years[-1]}",
    summary="Does it work in other years? The model is given only the US spread.",
    experiment=history.stages,
    draw=draw,
    explains=(caveats.SOME_YEARS_MISSED, caveats.SOME_YEARS_CUT_OFF),
    charts=("investment", "spread", "timing", "productivity"),
    leads=True,
    options=(HistoryOptions,),
    slow=True,
)
