"""A step's chart: taken from its page, and kept from giving the answer away too soon."""

from collections.abc import Iterator
from typing import cast

from components.drawing.blocks import Chart, Series, View
from components.drawing.comparison import Comparison, on_one_scale
from components.formats.lessons import Step
from components.page import Page, provisional
from components.teaching.course import own_settings
from components.teaching.excerpt import drafts
from engine.base.caveats import IN_WORDS
from engine.experiments.study import Study
from engine.model.holders import solution_key
from engine.model.parameters import Parameters


def _view(study: Study, page: Page, step: Step) -> View:
    """The chart alone, with its warnings."""
    *_, chart = drafts(study, page, step.chart)
    return View(blocks=[chart], warnings=study.warnings)


def _veiled(chart: Chart, answer: Chart | None = None) -> Chart:
    """What is known beforehand. Until the `answer` is, the benchmark might be it."""

    def is_known(line: Series) -> bool:
        if line.role == "rational":
            return answer is not None and line.y != answer.series[0].y
        return line.role == "data" or line.name == "Data"

    blank = chart.series[0].but(y=[None] * len(chart.series[0].y), name="To come", label="")
    title = "What will the model add to this picture?"
    return chart.but(series=[blank, *filter(is_known, chart.series)], title=title, caption="")


def _even_handed(chart: Chart, question: Chart) -> Chart:
    """If the `question` shows only zeros, an axis on one side of them would give the sign away."""
    heights = {y for series in question.series for y in series.y} - {None}
    if heights != {0} or not chart.y_range:
        return chart
    limit = max(map(abs, chart.y_range))
    return chart.but(y_range=(-limit, limit))


def _starts_from_benchmark(study: Study, step: Step) -> bool:
    """Whether the answer's benchmark is the question over again, with the same options."""
    start = study.beside(own_settings(step.start, study.values)).parameters
    options = {*step.start, *step.settings} - {*Parameters.declared()}
    alike = all(step.start.get(name) == step.settings.get(name) for name in options)
    return alike and solution_key(start) == solution_key(study.rational)


def _uncrowded(chart: Chart, *, from_benchmark: bool) -> Chart:
    """The question's line is left out if the benchmark stands for it, and repeats no name."""
    twins = {f"{one.name} (before)" for one in chart.series}
    spare = from_benchmark and any(one.role == "rational" for one in chart.series)
    kept = (one for one in chart.series if not (spare and one.name in twins))
    return chart.but(series=[one.but(name="Before") if one.name in twins else one for one in kept])


def picture(
    study: Study, page: Page, step: Step, *, answered: bool, spoilt: bool
) -> Iterator[Chart]:
    """The question and its answer share their axes, and the answer keeps the question's line.

    That takes the economies of both, so the current one is drawn alone in the meantime. A question
    is `spoilt` if the controls are already where the answer will put them.
    """
    start, end = (own_settings(settings, study.values) for settings in (step.start, step.settings))
    has_before = step.before is not None
    for now in drafts(study, page, step.chart):
        yield from provisional(now if answered or (has_before and not spoilt) else _veiled(now))
    before, after = (_view(study.beside(values), page, step) for values in (start, end))
    charts = [now, *(cast(Chart, view.blocks[0]) for view in (before, after))]
    chart = on_one_scale(charts)[0]
    if not has_before:
        chart = _even_handed(chart, _veiled(charts[1], charts[2]))
    if answered and has_before and before.blocks != [now]:
        comparison = Comparison(study.values, start, keeps_start=True)
        both = comparison.merged([View(blocks=[chart], warnings=[]), before])
        study.warn(*(IN_WORDS(text=warning) for warning in both.warnings))
        from_benchmark = _starts_from_benchmark(study, step)
        yield _uncrowded(cast(Chart, both.blocks[0]), from_benchmark=from_benchmark)
    elif answered or (has_before and after.blocks != [now]):
        yield chart
    else:
        yield _veiled(chart, charts[2])
