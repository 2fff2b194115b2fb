"""A companion economy: a reduction of Ilut and Saijo (2021)."""

import numpy as np

from components.charts import companions
from components.charts.shapes import note, plotted
from components.drawing.blocks import Chart, KeyNumber, KeyNumbers, Prose, Series
from components.drawing.claims import against, direction
from components.drawing.layout import in_halves, under_method, with_reason
from components.drawing.theme import Role
from components.drawing.wording import moves, number
from components.page import Blocks, Page
from engine.base import caveats
from engine.companions.confidence.parameters import ConfidenceParameters
from engine.experiments.confidence import ConfidenceOptions, Episode, run
from engine.experiments.study import Setup

_SOURCE = (
    "Solved live. This is our reduction of Ilut and Saijo (2021), at illustrative values, so these "
    "are not the authors' own results."
)
_CASES: dict[str, tuple[str, Role]] = {
    "ambiguity": ("Ambiguity", "current"),
    "linear": ("Linear", "data"),
    "no_ambiguity": ("No ambiguity", "rational"),
}
_UNSEEN = 0.005  # percent, or a share of a rise in uncertainty
_AS_LARGE = 0.01  # the share within which two responses count as the same
_OFF_THE_LINE = 0.03  # the share of the peak by which the linear form must miss to be drawn apart

LIMITS = note(
    "limits",
    "This is a model for teaching",
    "We cut the model of Ilut and Saijo (2021) down to equations (27) to (29) of their "
    "appendix, and chose every value so that the mechanism can be seen. Capital is fixed, "
    "prices are flexible, there is no credit, and firms put no value on learning. The sizes "
    "are therefore illustrations, and not estimates.",
    links={"Their estimated model": "/learning"},
)


def idea(p: ConfidenceParameters) -> Prose:
    """The note beside the first chart: how firms learn, and the switch for ambiguity."""
    effect = "As its uncertainty grows, that worst case darkens, and so the firm cuts back again."
    return companions.explainer(
        p,
        "Producing less, learning less",
        "worst case = estimate − η ρz √Σ",
        "A firm learns how profitable it is by producing. In a slump it produces less and learns "
        "less, so the uncertainty Σ of its estimate grows.",
        companions.under_ambiguity(p.eta, p.rho_z, effect),
        Σ="The variance of a firm's estimate of its own profitability.",
        button=companions.switch(p, "ambiguity"),
    )


def _drawn(p: ConfidenceParameters) -> dict[str, tuple[str, Role]]:
    """With no ambiguity, the economy of the sliders is its own benchmark."""
    if p.eta:
        return _CASES
    return {"no_ambiguity": (_CASES["no_ambiguity"][0], "current")}


def _lines(
    p: ConfidenceParameters, found: Episode, name: str, *, linear: bool = False
) -> list[Series]:
    paths = {case: 100 * getattr(path, name) for case, path in found.responses.items()}
    x = np.arange(paths["linear"].size)
    return [
        plotted(label, role, x, paths[case])
        for case, (label, role) in _drawn(p).items()
        if linear or case != "linear"
    ]


def output_chart(p: ConfidenceParameters, found: Episode) -> Chart:
    output, linear, plain = (100 * found.responses[case].log_output for case in _CASES)
    quarter, ambiguous = int(np.abs(output).argmax()), bool(p.eta)
    episode = {"up": "boom", "down": "slump"}.get(direction(output[quarter], _UNSEEN))
    when = f"in quarter {quarter}" if quarter else "at once"
    caption = f"Output {moves(output[quarter])} at the most, and does so {when}."
    if not episode:
        title, caption = "With no shock, output stays where it is", "Give the shock a size."
    elif against(abs(output.sum()), abs(plain.sum()), 0, _AS_LARGE) == "up":
        extra = number(100 * (output.sum() / plain.sum() - 1), 0, "%")
        title = f"Under ambiguity, a {episode} feeds on itself"
        caption += f" With no ambiguity it {moves(plain[0])} at once, and then only fades."
        caption += f" Over {output.size // 4} years, ambiguity adds {extra} to the {episode}."
    elif ambiguous:
        title = f"Ambiguity adds almost nothing to this {episode}"
    else:
        title = f"With no ambiguity, a {episode} fades along with the shock"
    gap = float(np.abs(output - linear).max())
    if apart := direction(gap, max(_UNSEEN, _OFF_THE_LINE * abs(output[quarter]))) == "up":
        caption += (
            f" A linear approximation misses this path by up to {number(gap)} points, so booms do "
            "not mirror slumps."
        )
    return companions.response_chart(
        id="output",
        title=title,
        caption=caption,
        source=_SOURCE,
        y_label="Output, log points from its usual level",
        series=_lines(p, found, "log_output", linear=apart),
    )


def confidence_chart(p: ConfidenceParameters, found: Episode) -> Chart:
    path = found.responses["ambiguity"]
    worst, variance = (100 * companions.peak(x) for x in (path.confidence, path.log_variance))
    plan = {"down": "worse", "up": "better"}.get(direction(worst, _UNSEEN))
    title = "The profitability that firms plan for stays where it is"
    caption = f"Firms' uncertainty {moves(variance)} at the most"
    if plan:
        title = f"Firms plan for {plan}, although their true profitability has not changed"
        caption += f", and the profitability that they plan for {moves(worst, 2)}"
    return companions.response_chart(
        id="confidence",
        title=title,
        caption=f"{caption}.",
        source=_SOURCE,
        y_label="Profitability planned for, log points from usual",
        series=_lines(p, found, "confidence"),
    )


def learning_chart(p: ConfidenceParameters, found: Episode) -> Chart:
    x, following = found.learning["variance"], found.learning["next_variance"]
    lines = [
        plotted(name, role, x, following[case])
        for case, (name, role) in _drawn(p).items()
        if case in following
    ]
    caption = "Uncertainty is at rest wherever a curve crosses the diagonal."
    if against(found.root, found.memory, 2 * _UNSEEN) == "up":
        caption = (
            f"With no ambiguity only {found.memory:.0%} would be left. The rest comes back "
            f"because uncertain firms produce less, and so learn less. {caption}"
        )
    return Chart(
        id="learning",
        title=f"Of a rise in uncertainty, {found.root:.0%} is still there a quarter later",
        caption=caption,
        source=_SOURCE,
        x_label="Uncertainty last quarter, as a variance",
        y_label="Uncertainty this quarter",
        series=[*lines, plotted("No change", "data", x, x)],
    )


def key_numbers(found: Episode) -> KeyNumbers:
    """Four numbers that describe the steady state."""
    worst = -100 * found.worst_case
    numbers = (
        ("Multiplier", found.multiplier, 2, "How much ambiguity magnifies a lasting shock"),
        ("Usual worst case", worst, 0, "How far it lies from the estimate, in log points"),
        ("Weight of new evidence", found.gain, 2, "The Kalman gain on the latest quarter"),
        ("Noise in that evidence", found.noise, 2, "Its variance, at the usual output"),
    )
    tiles = [KeyNumber(label=a, value=b, digits=c, note=d) for a, b, c, d in numbers]
    return KeyNumbers(id="steady", numbers=tiles)


def draw(setup: Setup, found: Episode) -> Blocks:
    p = setup.options(ConfidenceParameters)
    yield from with_reason(output_chart(p, found), idea(p))
    yield from in_halves(confidence_chart(p, found), learning_chart(p, found))
    yield LIMITS
    yield from under_method(key_numbers(found), companions.provenance_table(p))


PAGE = Page(
    path="/confidence",
    name="Confidence",
    summary="Can a slump feed on the uncertainty that it creates?",
    experiment=run,
    draw=draw,
    explains=(caveats.TEACHING_MODEL,),
    options=(ConfidenceOptions,),
)
