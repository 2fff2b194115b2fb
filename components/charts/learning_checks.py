"""Why our responses differ from Ilut and Saijo's: a value that they omit, and rounding."""

import numpy as np

from components.charts.learning import APPENDIX, WITH, X_LABEL, line, lines
from components.drawing.blocks import Button, Buttons, Chart, Prose, Series
from components.drawing.claims import against, direction
from components.drawing.wording import listed, number
from engine.base.arrays import Floats
from engine.companions.learning.parameters import LearningParameters
from engine.companions.learning.published import OUTPUT
from engine.experiments.learning import Responses, Rounding

_SAME_GAP = 0.005  # of the published peak


def _published(ours: Series, curve: tuple[float, ...]) -> Series:
    return Series(name=f"{ours.name}, published", role=ours.role, x=ours.x, y=curve, form="dots")


def _outputs(found: Responses, shock: str, drawn: list[str]) -> dict[str, Series]:
    paths = {version: found.responses[shock][version]["output"] for version in drawn}
    return dict(zip(drawn, lines(paths), strict=True))


def published_chart(found: Responses, shock: str, drawn: list[str]) -> Chart:
    ours = _outputs(found, shock, drawn)
    theirs = {version: curve for version, curve in OUTPUT[shock].items() if version in drawn}
    worst = max(found.gaps[shock][version] for version in theirs)
    return Chart(
        id="published",
        title=f"Our paths of output miss the article's by up to {worst:.0%} of their peak",
        caption="The lines are ours, and the dots are the article's.",
        source=APPENDIX,
        x_label=X_LABEL,
        y_label="Output, % above its usual level",
        series=[*(ours[v] for v in theirs), *(_published(ours[v], c) for v, c in theirs.items())],
        region="method",
    )


def limits(found: Responses, shock: str, drawn: list[str]) -> Prose:
    gaps = [f"{gap:.0%} {WITH[v]}" for v, gap in found.gaps[shock].items() if v in drawn]
    return Prose(
        id="limits",
        title="These are not Ilut and Saijo's own results",
        paragraphs=[
            "This is their quarterly model, which ignores the settings of the credit model. They "
            "print their estimates to a few digits only, and leave out firms' usual uncertainty, "
            "on which the size of every response under ambiguity rests.",
            "They do publish the path of output. As a share of its peak, our largest miss is "
            f"{listed(gaps)}.",
        ],
        width="third" if "ambiguity" in drawn else "full",
    )


def variance_chart(
    found: Responses, p: LearningParameters, shock: str, peaks: dict[str, Floats]
) -> Chart:
    x, y, theirs = peaks["variance"], peaks[shock], max(OUTPUT[shock]["ambiguity"])
    least, most = (number(extreme(y), 2, "%") for extreme in (np.nanmin, np.nanmax))
    title = f"Output's peak runs from {least} to {most} with the value that the article leaves out"
    if against(np.nanmax(y), np.nanmin(y), 0.01) == "same":
        title = "Output's peak hardly depends on the value that the article leaves out"
    return Chart(
        id="uncertainty",
        title=title,
        caption="The article prints only the uncertainty that is left when firms do better than "
        f"they feared. That is 0.01 there, and {number(found.zero_risk_variance, 3)} here. The "
        "line stops where the model has no unique solution. Click a point to try its value.",
        source=APPENDIX,
        x_label="Firms' uncertainty in the worst case, as a variance",
        y_label="Peak of output, % above its usual level",
        series=[
            Series(name="Ambiguity", role="current", x=x, y=y),
            Series(name="Published", role="data", x=x[[0, -1]], y=[theirs] * 2),
            Series(name="Now", role="current", x=[p.variance], y=y[x == p.variance], form="dots"),
        ],
        sets=["learning_variance"],
        width="two-thirds",
    )


def _accounted_for(gap: float, left: float) -> str:
    if direction(gap, _SAME_GAP) == "same":
        return "Our path of output matches the article's"
    if direction(left, _SAME_GAP) == "same":
        return f"Rounding can account for the gap of {gap:.0%} to the article"
    if against(left, gap, 2 * _SAME_GAP) == "down":
        return f"Rounding can narrow the gap to the article from {gap:.0%} to {left:.0%}"
    return f"Rounding cannot account for the gap of {gap:.0%} to the article"


def rounding_chart(
    found: Responses, shock: str, drawn: list[str], version: str, rounding: Rounding
) -> Chart:
    band, left = rounding.band, rounding.gap_left
    series = [
        _outputs(found, shock, drawn)[version],
        line("high", band.high),
        line("low", band.low),
    ]
    title = f"Rounding leaves output open by up to {number((band.high - band.low).max())} points"
    if left is not None:
        series.append(_published(series[0], OUTPUT[shock][version]))
        title = _accounted_for(found.gaps[shock][version], left)
    return Chart(
        id="rounding",
        title=title,
        caption=f"This is the economy {WITH[version]}. We move each estimate within its last "
        "printed digit, unless that leaves no unique solution, and add up the effects. No digit "
        f"matters more than that of “{band.widest}”.",
        source=APPENDIX,
        x_label=X_LABEL,
        y_label="Output, % above its usual level",
        series=series,
        region="method",
    )


def rounding_buttons(versions: list[str]) -> Buttons:
    buttons = [
        Button(label=f"Show rounding {WITH[v]}", changes={"learning_rounded": v}) for v in versions
    ]
    return Buttons(id="rounded", buttons=buttons, region="method")
