"""One chart of a page, with the warnings that belong to it and no others.

A page runs an experiment, which has its say through `Study.warn`, and then yields the charts of
it. So what was said just before a chart is about that chart. What was said before earlier blocks is
about them, unless the step's own number raises it too. What is said of a solution or of beliefs is
about every chart.
"""

from collections.abc import Iterator

from components.drawing.blocks import Chart
from components.formats.lessons import Step
from components.page import Page
from engine.base.caveats import Caveat
from engine.base.errors import InvalidInput, quoted
from engine.experiments.study import Study
from engine.experiments.summaries import SUMMARIES
from engine.model.holders import belief_caveats, explosive
from engine.model.parameters import Parameters
from engine.solver.solution import Solution

_UNFITTED = ("forward",)
"""Charts that aim at no spread, though their page draws them together with one that does."""


class _Listener(Study):
    """A study that remembers what experiments have said: ever, and most recently."""

    def __init__(self, study: Study) -> None:
        super().__init__(study.values, study.solver, study.report, study.parameters.economics)
        self.said: set[str] = set()
        self.latest: set[str] = set()
        self.has_yielded = self._solving = False

    def solve(self, parameters: Parameters, label: str, *, keep: bool = True) -> Solution:
        self._solving = True
        try:
            return super().solve(parameters, label, keep=keep)
        finally:
            self._solving = False

    def warn(self, *found: Caveat, about: str = "") -> None:
        super().warn(*found, about=about)
        if not self._solving:
            if self.has_yielded:
                self.latest, self.has_yielded = set(), False
            self.latest |= {str(one.about(about) if about else one) for one in found}
            self.said |= self.latest


def _plain(chart: Chart) -> Chart:
    """A lesson shows no band, so a chart that has its benchmark is complete."""
    series = [one for one in chart.series if one.form != "band"]
    waits = chart.provisional and all(one.role != "rational" for one in series)
    placed = {"width": "two-thirds", "region": "results", "heading": ""}
    return chart.model_copy(update={"series": series, "provisional": waits, **placed})


def drafts(study: Study, page: Page, step: Step) -> Iterator[Chart]:
    """The step's chart each time that its page yields it. `study` is then given its warnings."""
    listener, p = _Listener(study), study.parameters
    charts: dict[str, Chart] = {}
    own = {*map(str, belief_caveats(p) + explosive(p))}
    for block in page.blocks(listener):
        listener.has_yielded = True
        if isinstance(block, Chart):
            charts[block.id] = block
            if block.id in (step.chart, page.merged.get(step.chart)):
                own |= listener.latest
            if block.id == step.chart:
                yield (block := _plain(block))
                if not block.provisional:
                    break
    else:
        if not (merged := charts.get(page.merged.get(step.chart, ""))):
            message = (
                f"The charts of {page.path} are {', '.join(charts)}, not {quoted(step.chart)}."
            )
            raise InvalidInput(message, "guess", "step")
        yield _plain(merged)
    if step.chart in _UNFITTED:
        own -= {str(one) for one in listener.caveats if one.kind.mark == "short_of_target"}
    if foreign := listener.said - own:
        measuring = study.beside(study.values)
        SUMMARIES[step.measure].measure(measuring)
        foreign -= {*measuring.warnings}
    study.diagnostics |= listener.diagnostics
    study.warn(*(caveat for caveat in listener.caveats if str(caveat) not in foreign))
