"""Does it work in other years? The model, given only the US spread of every year since 1973."""

from components.charts import history as charts
from components.page import Blocks, Page, provisional
from engine.base import caveats
from engine.data.us import annual
from engine.experiments import history
from engine.experiments.history import HistoryOptions
from engine.experiments.study import Study

_ORDINARY = 1.5
"""In so many years a few large misses are expected, and the chart of the spread names them. They
bring a warning once the typical miss is this many times the noise."""


def blocks(study: Study) -> Blocks:
    found = history.fit(study)
    if found.typical_miss <= _ORDINARY * found.noise:
        study.explain(caveats.TARGET_MISSED)
    yield from provisional(charts.investment_chart(study, found, None))
    yield charts.why(study, found, None)

    rational = history.rational(study, found)
    yield charts.investment_chart(study, found, rational)
    yield charts.why(study, found, rational)
    yield charts.spread_chart(study, found, rational)
    yield charts.timing_chart(study, found, rational)
    yield charts.productivity_chart(found)
    yield charts.correlation_table(study, found, rational)
    yield charts.method_note(found)


PAGE = Page(
    path="/history",
    name=f"{annual().years[0]} to {annual().years[-1]}",
    summary="Does it work in other years? The model is given only the US spread.",
    blocks=blocks,
    charts=("investment", "spread", "timing", "productivity"),
    leads=True,
    experiment="history",
    options=(HistoryOptions,),
    slow=True,
)
