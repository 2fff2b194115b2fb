"""One chart of a page, with the warnings that belong to it and no others."""

from collections.abc import Callable, Iterator
from itertools import chain

from components.drawing.blocks import Chart
from components.formats.links import in_full
from components.page import Page
from engine.base.caveats import Caveat
from engine.base.errors import InvalidInput, quoted
from engine.experiments import crisis
from engine.experiments.memory import Memory
from engine.experiments.nonlinearity import curve_of
from engine.experiments.story import boom_of
from engine.experiments.study import Study
from engine.experiments.summaries import SUMMARIES
from engine.solver.diagnostics import Diagnostics
from engine.solver.solution import Solution

DRAWN = Memory(200)
"""The latest charts. A question and each of its predictions show the same ones."""

# The story and the 2007-09 page each run several experiments. This is the one behind each of their
# charts, by the first word of its id. Any other chart keeps all that its page has said so far.
_EXPERIMENTS: dict[str, Callable[[Study, Solution], object]] = {
    "story": boom_of,
    "fragility": curve_of,
    "forward": crisis.observed_path,
    "curve": lambda study, _: SUMMARIES["crisis_tfp"].measure(study),
}


def _has_benchmark(chart: Chart) -> bool:
    return any(series.role == "rational" for series in chart.series)


def _own_caveats(study: Study, chart: Chart) -> list[Caveat]:
    """Those of `study` that come up again when the chart's experiment is run alone."""
    experiment = _EXPERIMENTS.get(chart.id.partition("-")[0])
    if not (experiment and study.caveats):
        return study.caveats
    alone = study.beside(study.values)
    experiment(alone, alone.current())
    if _has_benchmark(chart):
        experiment(alone, alone.benchmark())
    again = [caveat.about("") for caveat in alone.caveats]
    return [caveat for caveat in study.caveats if caveat.about("") in again]


def _plain(chart: Chart) -> Chart:
    """A lesson shows no band, so a chart that has its benchmark is complete."""
    series = [one for one in chart.series if one.form != "band"]
    waits = chart.provisional and not _has_benchmark(chart)
    return chart.but(
        series=series, provisional=waits, width="two-thirds", region="results", heading=""
    )


def _as_yielded(study: Study, page: Page, name: str) -> Iterator[Chart]:
    chart = None
    for block in chain.from_iterable(page.drafts(study)):
        if isinstance(block, Chart) and block.id == name:
            yield (chart := _plain(block))
            if not chart.provisional:
                return
    if chart is None:
        raise InvalidInput(f"The model gives no chart called {quoted(name)} at these settings.")


def drafts(study: Study, page: Page, name: str) -> Iterator[Chart]:
    """The chart each time that its page draws it. `study` is then given the chart's warnings."""
    key = (page.path, name, repr(in_full(study.values, page.settings)), study.parameters)
    drawn: list[tuple[Chart, dict[str, Diagnostics], list[Caveat]]] = DRAWN.recall(key, list)
    if drawn:
        yield drawn[0][0]
    else:
        whole = study.beside(study.values)
        for chart in _as_yielded(whole, page, name):
            yield chart
        drawn.append((chart, whole.diagnostics, _own_caveats(whole, chart)))
    _, diagnostics, caveats = drawn[0]
    study.diagnostics |= diagnostics
    study.warn(*caveats)
