"""Ilut and Saijo's estimated economy."""

import numpy as np

from components.charts.companions import explainer
from components.drawing.blocks import Button, Buttons, Chart, Prose, Series, Width
from components.drawing.theme import Role
from components.drawing.wording import moves, number
from engine.base.arrays import Floats
from engine.companions.learning.parameters import LearningParameters
from engine.companions.learning.published import OUTPUT
from engine.experiments.learning import ON_SPREAD, VERSIONS, Responses, Rounding

_SOURCE = "Solved live, after Ilut and Saijo (2021)"
_APPENDIX = f"{_SOURCE}, appendix, Figures 1 to 6."
_X_LABEL = "Quarters after the shock"
_LINES: dict[str, tuple[str, Role]] = {
    "ambiguity": (VERSIONS["ambiguity"], "current"),
    "no_ambiguity": (VERSIONS["no_ambiguity"], "good"),
    "rational": (VERSIONS["rational"], "rational"),
    "estimated": ("Estimated rule", "current"),
    "responds": ("Responds", "good"),
    "same_confidence": ("Same confidence", "bad"),
    "high": ("Highest", "data"),
    "low": ("Lowest", "data"),
}
_WITH = {
    "ambiguity": "with ambiguity",
    "no_ambiguity": "with no ambiguity",
    "rational": "at the rational estimates",
}


def versions_drawn(p: LearningParameters) -> list[str]:
    """The first is the economy of the sliders."""
    return [version for version in VERSIONS if p.eta or version != "ambiguity"]


def _line(case: str, y: Floats) -> Series:
    return Series(name=_LINES[case][0], role=_LINES[case][1], x=range(len(y)), y=y)


def _published(line: Series, curve: tuple[float, ...]) -> Series:
    return Series(name=f"{line.name}, published", role=line.role, x=line.x, y=curve, form="dots")


def _lines(paths: dict[str, Floats]) -> list[Series]:
    """The first is in the current economy's colour."""
    first, *others = (_line(case, y) for case, y in paths.items())
    return [first.model_copy(update={"role": "current"}), *others]


def idea(p: LearningParameters) -> Prose:
    return explainer(
        p,
        "Activity breeds confidence" if p.eta else "With no ambiguity, confidence stays put",
        "E*z′ = ρz (z − η √Σ)",
        "A firm estimates its profitability z from its own output, and plans for the worst case. "
        "The more it produces, the smaller is the variance Σ of that estimate.",
        "So a boom raises confidence, which prolongs the boom."
        if p.eta
        else "At η = 0 the worst case is the estimate itself, so learning moves no plans.",
        more={},
    )


def response_chart(
    found: Responses, shock: str, drawn: list[str], variable: str, width: Width
) -> Chart:
    paths = {version: found.responses[shock][version][variable] for version in drawn}
    series, ours = _lines(paths), paths[drawn[0]]
    peak = int(np.abs(ours).argmax())
    caption = f"That is {_WITH[drawn[0]]}, after a favourable {shock} shock."
    if variable == "output":
        gaps = {version: gap for version, gap in found.gaps[shock].items() if version in drawn}
        series += [_published(series[drawn.index(v)], OUTPUT[shock][v]) for v in gaps]
        listed = ", ".join(f"{gap:.0%} {_WITH[version]}" for version, gap in gaps.items())
        caption += f" Dots are the paper's. The largest gap, against their peak, is {listed}."
    return Chart(
        id=variable,
        title=f"{variable.capitalize()} {moves(ours[peak], 2)} at the most, in quarter {peak}",
        caption=caption,
        source=_APPENDIX,
        x_label=_X_LABEL,
        y_label=f"{variable.capitalize()}, %",
        series=series,
        width=width,
    )


def spread_rule_chart(found: Responses) -> Chart:
    peaks = {rule: number(path.max(), 2, "%") for rule, path in found.spread_rule.items()}
    return Chart(
        id="spread-rule",
        title=f"If policy responds to the spread, output peaks at {peaks['responds']}, against "
        f"{peaks['estimated']}"
        if "responds" in peaks
        else "A rule that responds to the spread has no unique solution here",
        caption=f"The shock is financial, and the rate falls {-ON_SPREAD:g} points for each point "
        "on the spread. With ambiguity the article finds about half the response, and a much "
        "smaller change if confidence keeps its old path.",
        source=f"{_SOURCE}, Figure 8.",
        x_label=_X_LABEL,
        y_label="Output, %",
        series=_lines(found.spread_rule),
        width="half",
    )


def multiplier_chart(found: Responses, drawn: list[str]) -> Chart:
    paths = {version: path for version, path in found.multiplier.items() if version in drawn}
    sizes = (f"{number(path[4], 2)} {_WITH[version]}" for version, path in paths.items())
    return Chart(
        id="multiplier",
        title=f"After a year the spending multiplier is {', and '.join(sizes)}",
        caption="It is the change in output over that in spending, in the same quarter. The "
        "article's passes 1 after a year and stays there; with no ambiguity it is about 1 or less.",
        source=f"{_SOURCE}, Figure 8.",
        x_label=_X_LABEL,
        y_label="Multiplier",
        series=_lines(paths),
        width="half",
    )


def variance_chart(
    found: Responses, p: LearningParameters, shock: str, peaks: dict[str, Floats]
) -> Chart:
    x, y, published = peaks["variance"], peaks[shock], max(OUTPUT[shock]["ambiguity"])
    least, most = (number(extreme(y), 2, "%") for extreme in (np.nanmin, np.nanmax))
    return Chart(
        id="uncertainty",
        title=f"Output's peak runs from {least} to {most} with a value that the paper leaves out",
        caption="It prints only the variance that is left when firms do better than they feared: "
        f"0.01, where this economy has {number(found.zero_risk_variance, 3)}. No line is drawn "
        "where there is no unique solution. Click a point to go there.",
        source=_APPENDIX,
        x_label="Worst-case uncertainty",
        y_label="Peak of output, %",
        series=[
            Series(name="Ambiguity", role="current", x=x, y=y),
            Series(name="Published", role="data", x=x[[0, -1]], y=[published] * 2),
            Series(name="Now", role="current", x=[p.variance], y=y[x == p.variance], form="dots"),
        ],
        sets=["learning_variance"],
        width="half",
    )


def rounding_chart(
    found: Responses, shock: str, drawn: list[str], version: str, rounding: Rounding
) -> Chart:
    band, left = rounding.band, rounding.gap_left
    lines = _lines({name: found.responses[shock][name]["output"] for name in drawn})
    series = [
        lines[drawn.index(version)],
        _line("high", band.high),
        _line("low", band.low),
    ]
    title = f"Rounding leaves output open by up to {number((band.high - band.low).max())} points"
    if left is not None:
        series.append(_published(series[0], OUTPUT[shock][version]))
        gap = f"{found.gaps[shock][version]:.0%}"
        title = (
            f"Rounding can narrow the gap to the paper from {gap} to {left:.0%}"
            if round(left, 2)
            else f"Rounding can account for the gap of {gap} to the paper"
        )
    return Chart(
        id="rounding",
        title=title,
        caption=f"That is {_WITH[version]}. Each estimate is moved within its last printed digit, "
        "unless that leaves no unique solution, and the effects are added up. "
        f"The digit that matters most is that of “{band.widest}”.",
        source=_APPENDIX,
        x_label=_X_LABEL,
        y_label="Output, %",
        series=series,
        width="half",
    )


def rounding_buttons(versions: list[str]) -> Buttons:
    buttons = [
        Button(label=f"Rounding {_WITH[v]}", changes={"learning_rounded": v}) for v in versions
    ]
    return Buttons(id="rounded", buttons=buttons)
