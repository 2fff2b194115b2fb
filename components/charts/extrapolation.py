"""Hirshleifer, Li and Yu's investors: what they expect after a good quarter, and what follows."""

import numpy as np

from components.charts.companions import explainer, switch
from components.charts.evidence import size
from components.drawing.blocks import Chart, Prose, Series, Width
from components.drawing.claims import against
from components.drawing.wording import signed
from engine.base.arrays import Floats
from engine.companions.extrapolation.parameters import ExtrapolationParameters
from engine.experiments.extrapolation import Extrapolation

SOURCE = (
    "Solved live, at illustrative values, so not the authors' own results. After Hirshleifer, Li "
    "and Yu (2015), appendix"
)

_AS_LARGE = 0.02  # the share within which an expectation counts as right
_RESPONSES = {  # each one's subject, its axis, the quarter that is quoted, and its digits
    "consumption": ("consumption", "Consumption, % above its old path", -1, 1),
    "productivity": ("productivity", "Productivity, % above its old path", -1, 1),
    "consumption_growth": ("growth of consumption", "Extra growth, % a quarter", 0, 3),
    "expected_growth": ("optimism", "Extra growth that is forecast, % a quarter", -1, 3),
}
_OPTIMISM = {
    "up": "Optimism fades faster than investors expect",
    "down": "Optimism fades more slowly than investors expect",
}

LIMITS = Prose(
    id="limits",
    title="These are not the authors' own results",
    paragraphs=[
        "This is a quarterly economy of its own, which ignores the settings of the credit model. "
        "We built it from the online appendix to Hirshleifer, Li and Yu (2015), which prints few "
        "of their parameters. We chose the others, or took them from the model that they build "
        "on, so the sizes are illustrations."
    ],
)


def both_lines(
    p: ExtrapolationParameters, x: Floats, ours: Floats, rational: Floats
) -> list[Series]:
    """With no bias, the economy of the sliders is its own benchmark."""
    if not p.bias:
        return [Series(name="No bias", role="current", x=x, y=ours)]
    return [
        Series(name="Extrapolation", role="current", x=x, y=ours),
        Series(name="No bias", role="rational", x=x, y=rational),
    ]


def idea(p: ExtrapolationParameters) -> Prose:
    return explainer(
        p,
        "What investors believe",
        "m′ = (p − ρb) m + ρb (g′ − μ)",
        "The growth of productivity, g, is pure chance, so a good quarter says nothing about the "
        "next. Investors expect growth to beat its average μ by m, which we call their optimism.",
        "These investors extrapolate: they raise m after each good quarter. A single shock then "
        "looks like news about the distant future, and the growth that they wait for never comes."
        if p.bias
        else "These investors do not extrapolate. Their optimism stays at zero, so they are right.",
        more={},
        button=switch(p, "the bias"),
    )


def response_chart(
    p: ExtrapolationParameters, found: Extrapolation, name: str, width: Width
) -> Chart:
    subject, label, quarter, digits = _RESPONSES[name]
    paths = {case: getattr(response, name) for case, response in found.responses.items()}
    expected, true, rational = (path[quarter] for path in paths.values())
    x = np.arange(paths["true"].size)
    when = "In the next quarter" if quarter == 0 else f"After {x.size // 4} years"
    shock = size(100 * p.sigma, "%")
    caption = f"Productivity rises by {shock} in one quarter. " * (name == "consumption")
    if p.bias:
        side = against(expected, true, 10**-digits, _AS_LARGE)
        title = {
            "up": f"After a good quarter, investors expect more {subject} than follows",
            "down": f"After a good quarter, investors expect less {subject} than follows",
            "same": f"After a good quarter, investors expect about the {subject} that follows",
            "undefined": f"What investors expect of {subject}",
        }[side]
        if name == "expected_growth":
            title = _OPTIMISM.get(side, "Optimism fades about as fast as investors expect")
        caption += (
            f"{when} the effect is expected to be {signed(expected, digits, '%')}, and it turns "
            f"out to be {signed(true, digits, '%')}."
        )
        series = [
            Series(name="Expected", role="current", x=x, y=paths["perceived"]),
            Series(name="Actual", role="good", x=x, y=paths["true"]),
            Series(name="No bias", role="rational", x=x, y=paths["rational"]),
        ]
    else:
        title = f"With no bias, investors expect just the {subject} that follows"
        if name == "expected_growth":
            title = "With no bias, a good quarter brings no optimism"
        caption += f"{when} the effect is {signed(rational, digits, '%')}."
        series = both_lines(p, x, paths["perceived"], paths["rational"])
    return Chart(
        id=name.replace("_", "-"),
        title=title,
        caption=caption,
        source=f"{SOURCE}, Figure 1.",
        x_label="Quarters after the shock",
        y_label=label,
        series=series,
        width=width,
    )
