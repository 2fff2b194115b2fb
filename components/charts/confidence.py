"""Learning and the worst case, in a reduction of Ilut and Saijo."""

import numpy as np

from components.charts.companions import explainer
from components.drawing.blocks import Chart, KeyNumber, KeyNumbers, Prose, Series
from components.drawing.theme import Role
from components.drawing.wording import moves, number
from engine.companions.confidence.model import Feedback
from engine.companions.confidence.parameters import ConfidenceParameters
from engine.experiments.confidence import Episode

_SOURCE = "Solved live. Our reduction of Ilut and Saijo (2021), online appendix, (27) to (29)."
_CASES: dict[str, tuple[str, Role]] = {
    "ambiguity": ("With ambiguity", "current"),
    "linear": ("Its linear form", "data"),
    "no_ambiguity": ("No ambiguity", "rational"),
}


def idea(p: ConfidenceParameters) -> Prose:
    return explainer(
        p,
        "Producing less, learning less",
        "worst case = estimate − η ρz √Σ",
        "A firm learns its profitability by producing, and plans for the worst case. A slump makes "
        "its signals noisier. With η above 0 the worst case then darkens, and it cuts back again.",
        "This reduction has fixed capital, flexible prices, no credit, and firms that put no value "
        "on learning.",
        more={"Σ": "The variance of a firm's estimate of its own profitability."},
    )


def _lines(found: Episode, name: str) -> list[Series]:
    paths = {case: 100 * getattr(path, name) for case, path in found.paths.items()}
    x = np.arange(paths["linear"].size)
    return [Series(name=n, role=role, x=x, y=paths[case]) for case, (n, role) in _CASES.items()]


def output_chart(found: Episode) -> Chart:
    output, plain = (100 * found.paths[case].log_output for case in ("ambiguity", "no_ambiguity"))
    peak = int(np.abs(output).argmax())
    gap = np.abs(output - 100 * found.paths["linear"].log_output).max()
    when = f"in quarter {peak}" if peak else "on impact"
    return Chart(
        id="output",
        title=f"Output {moves(output[peak])} at the most, {when}",
        caption=f"With no ambiguity it {moves(plain[0])} on impact, and then only fades. "
        + (
            f"The linear form is off by up to {number(gap)} points, so booms and slumps differ."
            if gap > 0.03 * abs(output[peak])
            else "At this size of shock, the linear form is almost the same line."
        ),
        source=_SOURCE,
        x_label="Quarters after the shock",
        y_label="Output, log %",
        series=_lines(found, "log_output"),
        width="two-thirds",
    )


def confidence_chart(found: Episode) -> Chart:
    path = found.paths["ambiguity"]
    worst, variance = (100 * x[np.abs(x).argmax()] for x in (path.confidence, path.log_variance))
    return Chart(
        id="confidence",
        title=f"The worst case {moves(worst, 2)}, as uncertainty {moves(variance)}",
        caption="Those are the peaks. True profitability has not changed at all.",
        source=_SOURCE,
        x_label="Quarters after the shock",
        y_label="Worst-case profitability, log %",
        series=_lines(found, "confidence"),
        width="half",
    )


def learning_chart(found: Episode) -> Chart:
    feedback, x = found.feedback, found.variance
    lines = [
        Series(name=_CASES[case][0], role=_CASES[case][1], x=x, y=y)
        for case, y in found.next_variance.items()
    ]
    return Chart(
        id="learning",
        title=f"Of a rise in uncertainty, {feedback.root:.0%} is still there a quarter later",
        caption=f"With no ambiguity it is {feedback.memory:.0%}. The gap comes through lower "
        "output. A steady state lies wherever a curve crosses the diagonal.",
        source=_SOURCE,
        x_label="Variance of the estimate, last quarter",
        y_label="Variance, this quarter",
        series=[*lines, Series(name="No change", role="data", x=x, y=x)],
        width="half",
    )


def key_numbers(feedback: Feedback) -> KeyNumbers:
    worst = -100 * feedback.worst_case(feedback.p.variance)
    numbers = (
        ("Multiplier", feedback.multiplier, 2, "Of a lasting shock; 1 with no ambiguity"),
        ("Usual worst case", worst, 0, "Log points from the estimate"),
        ("Kalman gain", feedback.gain, 3, "The weight of the latest signal"),
        ("Signal's noise", feedback.noise, 3, "Its variance, at the usual output"),
    )
    return KeyNumbers(
        id="steady",
        numbers=[KeyNumber(label=a, value=b, digits=c, note=d) for a, b, c, d in numbers],
    )
