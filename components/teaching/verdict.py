"""The words beside a step's chart. Its reasoning is shown only where it was written to hold."""

from components.drawing.blocks import Button, Prose
from components.formats.lessons import Step, measured
from components.teaching.course import NO_GUESS, own_settings
from engine.experiments.study import Study
from engine.experiments.summaries import SUMMARIES

_MOVED = "You or a link moved the controls"


def beside(title: str, paragraphs: list[str], buttons: list[Button]) -> Prose:
    """The column of words and buttons beside a step's chart."""
    return Prose(
        id="verdict", title=title, paragraphs=paragraphs, buttons=buttons, width="third", maths=True
    )


def remarks(paragraphs: list[str], buttons: list[Button], *, moved: bool) -> Prose:
    """Beside a chart that comes with no question."""
    note = [f"{_MOVED}, so the chart is not the one that this step describes."]
    return beside("", [*note * moved, *paragraphs], buttons)


def invitation(buttons: list[Button], *, moved: bool) -> Prose:
    """The column that asks for a prediction."""
    note = [f"{_MOVED}, so the chart is not the one that the question describes."]
    return beside("What do you predict?", note * moved, buttons)


def verdict(study: Study, step: Step, guess: int, buttons: list[Button], *, moved: bool) -> Prose:
    """The column that gives the answer, and its reasons wherever they hold."""
    outcome, label = step.outcome(study), SUMMARIES[step.measure].label
    result = f"{label}: {measured(study, step.measure)}."
    if moved:
        note = (
            "The chart and this number follow your settings. The answer and its reasons were "
            "written for the step's own settings, so restore those to read them."
        )
        return beside(_MOVED, [result, note], buttons)
    if outcome is None:
        return beside("There is no answer at these settings", [result], buttons)
    if not step.explains(outcome):
        note = (
            "The explanation was written for another outcome, so it is left out. The number of "
            "nodes that you have chosen may be too small for an accurate result."
        )
        return beside("The model gives an unexpected answer here", [result, note], buttons)
    paragraphs = [step.explain(study, study.beside(own_settings(step.start, study.values)))]
    title = f"Answer: {outcome.text.removesuffix('.')}"
    if guess != NO_GUESS:
        predicted = step.choices[min(guess, len(step.choices)) - 1]
        title += (
            ", as you predicted" if outcome is predicted else f". You predicted “{predicted.text}”"
        )
    return beside(title, paragraphs, buttons)
