"""Ilut and Saijo's estimated economy."""

import numpy as np

from components.charts.companions import explainer
from components.drawing.blocks import Chart, Prose, Series, Width
from components.drawing.theme import Role
from components.drawing.wording import moves, number
from engine.companions.learning.parameters import LearningParameters
from engine.companions.learning.published import OUTPUT
from engine.experiments.learning import ON_SPREAD, QUARTERS, Responses

_SOURCE = "Solved live, after Ilut and Saijo (2021)"
_X, _X_LABEL = np.arange(QUARTERS), "Quarters after the shock"
_LINES: dict[str, tuple[str, Role]] = {
    "ambiguity": ("Ambiguity", "current"),
    "no_ambiguity": ("No ambiguity", "good"),
    "rational": ("Rational estimates", "rational"),
    "estimated": ("Estimated rule", "current"),
    "responds": ("Responds", "good"),
    "same_uncertainty": ("Same uncertainty", "bad"),
}


def _line(case: str, y: np.ndarray) -> Series:
    return Series(name=_LINES[case][0], role=_LINES[case][1], x=_X, y=y)


def idea(p: LearningParameters) -> Prose:
    return explainer(
        p,
        "Activity breeds confidence",
        "E*z′ = ρz (z − η √Σ)",
        "A firm estimates its profitability z from its own output, and plans for the worst case. "
        "The more it produces, the smaller is the variance Σ of that estimate.",
        "So a boom raises confidence, which prolongs the boom.",
        more={},
    )


def response_chart(found: Responses, shock: str, variable: str, width: Width) -> Chart:
    paths = {version: path[variable] for version, path in found.responses[shock].items()}
    series, caption = [_line(version, path) for version, path in paths.items()], ""
    peak = int(np.abs(paths["ambiguity"]).argmax())
    if variable == "output":
        gaps = []
        for version, curve in OUTPUT[shock].items():
            name, role = _LINES[version]
            series.append(Series(name=f"{name}, published", role=role, x=_X, y=curve, form="dots"))
            gaps.append(f"{name.lower()} {found.gaps[shock][version]:.0%}")
        caption = f" Dots are the paper's. Largest gap, against their peak: {', '.join(gaps)}."
    return Chart(
        id=variable,
        title=f"{variable.capitalize()} {moves(paths['ambiguity'][peak], 2)} at the most, in "
        f"quarter {peak}",
        caption=f"That is with ambiguity, after a favourable {shock} shock.{caption}",
        source=f"{_SOURCE}, appendix, Figures 1 to 6.",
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
        "on the spread. The article finds about half the response, mostly as uncertainty moves "
        "less.",
        source=f"{_SOURCE}, Figure 8.",
        x_label=_X_LABEL,
        y_label="Output, %",
        series=[_line(rule, path) for rule, path in found.spread_rule.items()],
        width="half",
    )


def multiplier_chart(found: Responses) -> Chart:
    ours, plain = (number(path[4], 2) for path in found.multiplier.values())
    return Chart(
        id="multiplier",
        title=f"After a year the spending multiplier is {ours}; with no ambiguity, {plain}",
        caption="It is the change in output over that in spending, in the same quarter. The "
        "article's passes 1 after a year, and only with ambiguity.",
        source=f"{_SOURCE}, Figure 8.",
        x_label=_X_LABEL,
        y_label="Multiplier",
        series=[_line(version, path) for version, path in found.multiplier.items()],
        width="half",
    )
