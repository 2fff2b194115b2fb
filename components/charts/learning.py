"""Ilut and Saijo's estimated economy."""

import numpy as np

from components.charts.companions import explainer, switch
from components.drawing.blocks import Chart, Prose, Series, Width
from components.drawing.claims import against, direction
from components.drawing.theme import Role
from components.drawing.wording import moves, number
from engine.base.arrays import Floats
from engine.companions.learning.parameters import LearningParameters
from engine.experiments.learning import ON_SPREAD, VERSIONS, Responses

_SOURCE = (
    "Solved live. One value is inferred, so these are not the authors' own results. After Ilut and "
    "Saijo (2021)"
)
APPENDIX = f"{_SOURCE}, appendix, Figures 1 to 6."
X_LABEL = "Quarters after the shock"
_LINES: dict[str, tuple[str, Role]] = {
    "ambiguity": (VERSIONS["ambiguity"], "current"),
    "no_ambiguity": (VERSIONS["no_ambiguity"], "good"),
    "rational": (VERSIONS["rational"], "rational"),
    "estimated": ("Estimated rule", "current"),
    "responds": ("Watches the spread", "good"),
    "same_confidence": ("Same confidence", "bad"),
    "high": ("Highest", "data"),
    "low": ("Lowest", "data"),
}
WITH = {
    "ambiguity": "with ambiguity",
    "no_ambiguity": "with no ambiguity",
    "rational": "at the rational estimates",
}
_AS_LARGE = 0.02  # the share within which two responses count as the same
_UNSEEN = 0.005  # percent


def versions_drawn(p: LearningParameters) -> list[str]:
    """The first is the economy of the sliders."""
    return [version for version in VERSIONS if p.eta or version != "ambiguity"]


def line(case: str, y: Floats) -> Series:
    return Series(name=_LINES[case][0], role=_LINES[case][1], x=range(len(y)), y=y)


def lines(paths: dict[str, Floats]) -> list[Series]:
    """The first is in the current economy's colour."""
    first, *others = (line(case, y) for case, y in paths.items())
    return [first.model_copy(update={"role": "current"}), *others]


def idea(p: LearningParameters) -> Prose:
    effect = (
        "Under ambiguity, a firm distrusts its estimate and plans for the worst case. A boom "
        "shrinks its uncertainty and so raises confidence, which gives it a reason to produce more."
    )
    if not p.eta:
        effect = "With no ambiguity, a firm plans on its estimate, however uncertain that is."
    elif not p.rho_z:
        effect = (
            "Here profitability does not last, so what a firm learns has no bearing on its plans."
        )
    return explainer(
        p,
        "Producing more, learning more",
        "worst case of z′ = ρz (z − η √Σ)",
        "A firm estimates its profitability z from its own output. The more it produces, the "
        "smaller is the uncertainty Σ of that estimate.",
        effect,
        "The rational line is a model without ambiguity, which the authors estimate on its own.",
        more={},
        button=switch(p, "ambiguity"),
    )


def _peak(path: Floats) -> float:
    return float(path[np.abs(path).argmax()])


def _what_ambiguity_does(variable: str, ours: float, plain: float) -> str:
    if {direction(ours, _UNSEEN), direction(plain, _UNSEEN)} == {"up", "down"}:
        return f"Ambiguity turns the response of {variable} around"
    return {
        "up": f"Ambiguity magnifies the response of {variable}",
        "down": f"Ambiguity dampens the response of {variable}",
        "same": f"Ambiguity hardly changes the peak of {variable}",
        "undefined": f"The response of {variable}",
    }[against(abs(ours), abs(plain), _UNSEEN, _AS_LARGE)]


def _consumes_more(found: Responses, shock: str) -> bool:
    ours, plain = (_peak(found.responses[shock][v]["consumption"]) for v in list(VERSIONS)[:2])
    return against(ours, plain, _UNSEEN) == "up"


def response_chart(
    found: Responses, shock: str, drawn: list[str], variable: str, width: Width
) -> Chart:
    paths = {version: found.responses[shock][version][variable] for version in drawn}
    ours, plain = _peak(paths[drawn[0]]), _peak(paths["no_ambiguity"])
    quarter = int(np.abs(paths[drawn[0]]).argmax())
    title = f"With no ambiguity, {variable} {moves(ours, 2)} at the most"
    caption = f"After a favourable {shock} shock, {variable} moves most in quarter {quarter}"
    if "ambiguity" in drawn:
        title = _what_ambiguity_does(variable, ours, plain)
        caption += f", when it {moves(ours, 2)}. With no ambiguity it {moves(plain, 2)} at the most"
    caption += "."
    if variable == "investment" and "dampens" in title and _consumes_more(found, shock):
        caption += " More of the boom goes to consumption instead."
    return Chart(
        id=variable,
        title=title,
        caption=caption,
        source=APPENDIX,
        x_label=X_LABEL,
        y_label=f"{variable.capitalize()}, % from its usual level",
        series=lines(paths),
        width=width,
    )


def spread_rule_chart(found: Responses) -> Chart:
    peaks = {rule: float(path.max()) for rule, path in found.spread_rule.items()}
    usual, leaning = peaks["estimated"], peaks.get("responds", np.nan)
    span, bank = (
        f"from {number(usual, 2, '%')} to {number(leaning, 2, '%')}",
        "Policy that watches the spread",
    )
    caption = (
        f"Here the central bank raises its rate by {-ON_SPREAD:g} points for each point by which a "
        "financial shock lowers the spread. Under ambiguity, the article finds that this about "
        "halves the boom."
    )
    if "same_confidence" in peaks:
        caption += " The third line has the new policy, but keeps confidence on its old path."
    return Chart(
        id="spread-rule",
        title={
            "down": f"{bank} lowers the peak of output {span}",
            "up": f"{bank} raises the peak of output {span}",
            "same": f"{bank} hardly changes the peak of output",
            "undefined": f"{bank} leaves this economy with no unique solution",
        }[against(leaning, usual, 2 * _UNSEEN, _AS_LARGE)],
        caption=caption,
        source=f"{_SOURCE}, Figure 8.",
        x_label=X_LABEL,
        y_label="Output, % from its usual level",
        series=lines(found.spread_rule),
        width="half",
    )


def multiplier_chart(found: Responses, drawn: list[str]) -> Chart:
    paths = {version: path for version, path in found.multiplier.items() if version in drawn}
    sizes = [f"{number(path[4], 2)} {WITH[version]}" for version, path in paths.items()]
    return Chart(
        id="multiplier",
        title=f"After a year, the multiplier on public spending is {', and '.join(sizes)}",
        caption="The multiplier is the extra output for each unit of extra spending in the same "
        "quarter. The article's passes 1 after a year under ambiguity, and stays there. With no "
        "ambiguity theirs is about 1 or less.",
        source=f"{_SOURCE}, Figure 8.",
        x_label=X_LABEL,
        y_label="Extra output per unit of extra spending",
        series=lines(paths),
        width="half",
    )
