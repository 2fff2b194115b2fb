"""A companion economy: the estimated model of Ilut and Saijo (2021)."""

import numpy as np

from components.charts import companions
from components.charts.shapes import note, plotted
from components.drawing.blocks import Button, Buttons, Chart, Prose, Series
from components.drawing.claims import against, direction
from components.drawing.layout import in_halves, under_method, with_reason
from components.drawing.theme import Role
from components.drawing.wording import listed, moves, number
from components.page import Blocks, Page
from engine.base import caveats
from engine.base.arrays import Floats
from engine.companions.learning.parameters import LearningParameters
from engine.companions.learning.published import OUTPUT
from engine.experiments import learning
from engine.experiments.learning import LearningOptions, Responses, RoundingOptions
from engine.experiments.study import Setup

_SOURCE = (
    "Solved live. One value is inferred, so these are not the authors' own results. After Ilut and "
    "Saijo (2021)"
)
APPENDIX = f"{_SOURCE}, appendix, Figures 1 to 6."
_LINES: dict[str, tuple[str, Role]] = {
    "ambiguity": (learning.VERSIONS["ambiguity"], "current"),
    "no_ambiguity": (learning.VERSIONS["no_ambiguity"], "good"),
    "rational": (learning.VERSIONS["rational"], "rational"),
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
    return [version for version in learning.VERSIONS if p.eta or version != "ambiguity"]


def line(case: str, y: Floats) -> Series:
    """The series of one case, by quarter, with that case's name and colour."""
    return plotted(_LINES[case][0], _LINES[case][1], range(len(y)), y)


def lines(paths: dict[str, Floats]) -> list[Series]:
    """The first is in the current economy's colour."""
    first, *others = (line(case, y) for case, y in paths.items())
    return [first.but(role="current"), *others]


def idea(p: LearningParameters) -> Prose:
    """The note beside the first chart: how firms learn, and the switch for ambiguity."""
    effect = (
        "A boom shrinks its uncertainty and so raises confidence, which gives it a reason to "
        "produce more."
    )
    return companions.explainer(
        p,
        "Producing more, learning more",
        "worst case of z′ = ρz (z − η √Σ)",
        "A firm estimates its profitability z from its own output. The more it produces, the "
        "smaller is the uncertainty Σ of that estimate.",
        companions.under_ambiguity(p.eta, p.rho_z, effect),
        "The rational line is a model without ambiguity, which the authors estimate on its own.",
        button=companions.switch(p, "ambiguity"),
    )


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
    ours, plain = (
        companions.peak(found.responses[shock][v]["consumption"])
        for v in list(learning.VERSIONS)[:2]
    )
    return against(ours, plain, _UNSEEN) == "up"


def variable_chart(found: Responses, shock: str, drawn: list[str], variable: str) -> Chart:
    paths = {version: found.responses[shock][version][variable] for version in drawn}
    ours, plain = companions.peak(paths[drawn[0]]), companions.peak(paths["no_ambiguity"])
    quarter = int(np.abs(paths[drawn[0]]).argmax())
    title = f"With no ambiguity, {variable} {moves(ours, 2)} at the most"
    caption = f"After a favourable {shock} shock, {variable} moves most in quarter {quarter}"
    if "ambiguity" in drawn:
        title = _what_ambiguity_does(variable, ours, plain)
        caption += f", when it {moves(ours, 2)}. With no ambiguity it {moves(plain, 2)} at the most"
    caption += "."
    if variable == "investment" and "dampens" in title and _consumes_more(found, shock):
        caption += " More of the boom goes to consumption instead."
    return companions.response_chart(
        id=variable,
        title=title,
        caption=caption,
        source=APPENDIX,
        y_label=f"{variable.capitalize()}, % from its usual level",
        series=lines(paths),
    )


def spread_rule_chart(found: Responses) -> Chart:
    peaks = {rule: float(path.max()) for rule, path in found.spread_rule.items()}
    usual, leaning = peaks["estimated"], peaks.get("responds", np.nan)
    span = f"from {number(usual, 2, '%')} to {number(leaning, 2, '%')}"
    bank = "Policy that watches the spread"
    caption = (
        f"Here the central bank raises its rate by {-learning.ON_SPREAD:g} points for each point "
        "by which a financial shock lowers the spread. Under ambiguity, the article finds that "
        "this about halves the boom."
    )
    if "same_confidence" in peaks:
        caption += " The third line has the new policy, but keeps confidence on its old path."
    return companions.response_chart(
        id="spread-rule",
        title={
            "down": f"{bank} lowers the peak of output {span}",
            "up": f"{bank} raises the peak of output {span}",
            "same": f"{bank} hardly changes the peak of output",
            "undefined": f"{bank} leaves this economy with no unique solution",
        }[against(leaning, usual, 2 * _UNSEEN, _AS_LARGE)],
        caption=caption,
        source=f"{_SOURCE}, Figure 8.",
        y_label="Output, % from its usual level",
        series=lines(found.spread_rule),
    )


def multiplier_chart(found: Responses, drawn: list[str]) -> Chart:
    paths = {version: path for version, path in found.multiplier.items() if version in drawn}
    sizes = [f"{number(path[4], 2)} {WITH[version]}" for version, path in paths.items()]
    return companions.response_chart(
        id="multiplier",
        title=f"After a year, the multiplier on public spending is {', and '.join(sizes)}",
        caption="The multiplier is the extra output for each unit of extra spending in the same "
        "quarter. The article's passes 1 after a year under ambiguity, and stays there. With no "
        "ambiguity theirs is about 1 or less.",
        source=f"{_SOURCE}, Figure 8.",
        y_label="Extra output per unit of extra spending",
        series=lines(paths),
    )


_SAME_GAP = 0.005  # of the published peak


def _published(ours: Series, curve: tuple[float, ...]) -> Series:
    return plotted(f"{ours.name}, published", ours.role, ours.x, curve, "dots")


def _outputs(found: Responses, shock: str, drawn: list[str]) -> dict[str, Series]:
    paths = {version: found.responses[shock][version]["output"] for version in drawn}
    return dict(zip(drawn, lines(paths), strict=True))


def published_chart(found: Responses, shock: str, drawn: list[str]) -> Chart:
    ours = _outputs(found, shock, drawn)
    theirs = {version: curve for version, curve in OUTPUT[shock].items() if version in drawn}
    worst = max(found.gaps[shock][version] for version in theirs)
    return companions.response_chart(
        id="published",
        title=f"Our paths of output miss the article's by up to {worst:.0%} of their peak",
        caption="The lines are ours, and the dots are the article's.",
        source=APPENDIX,
        y_label="Output, % above its usual level",
        series=[*(ours[v] for v in theirs), *(_published(ours[v], c) for v, c in theirs.items())],
    )


def limits(found: Responses, shock: str, drawn: list[str]) -> Prose:
    """The note on why our paths differ from the authors', and by how much."""
    gaps = [f"{gap:.0%} {WITH[v]}" for v, gap in found.gaps[shock].items() if v in drawn]
    return note(
        "limits",
        "These are not Ilut and Saijo's own results",
        "This is their quarterly model, which ignores the settings of the credit model. They "
        "print their estimates to a few digits only, and leave out firms' usual uncertainty, "
        "on which the size of every response under ambiguity rests.",
        "They do publish the path of output. As a share of its peak, our largest miss is "
        f"{listed(gaps)}.",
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
            plotted("Ambiguity", "current", x, y),
            plotted("Published", "data", x[[0, -1]], [theirs] * 2),
            plotted("Now", "current", [p.variance], y[x == p.variance], "dots"),
        ],
        sets=["learning_variance"],
    )


def _accounted_for(gap: float, left: float) -> str:
    if direction(gap, _SAME_GAP) == "same":
        return "Our path of output matches the article's"
    if direction(left, _SAME_GAP) == "same":
        return f"Rounding can account for the gap of {gap:.0%} to the article"
    if against(left, gap, 2 * _SAME_GAP) == "down":
        return f"Rounding can narrow the gap to the article from {gap:.0%} to {left:.0%}"
    return f"Rounding cannot account for the gap of {gap:.0%} to the article"


def rounding_chart(found: Responses, shock: str, drawn: list[str], version: str) -> Chart:
    rounding, ours = found.rounding[shock][version], _outputs(found, shock, drawn)[version]
    band, left = rounding.band, rounding.gap_left
    series = [ours, line("high", band.high), line("low", band.low)]
    title = f"Rounding leaves output open by up to {number((band.high - band.low).max())} points"
    if left is not None:
        series.append(_published(series[0], OUTPUT[shock][version]))
        title = _accounted_for(found.gaps[shock][version], left)
    return companions.response_chart(
        id="rounding",
        title=title,
        caption=f"This is the economy {WITH[version]}. We move each estimate within its last "
        "printed digit, unless that leaves no unique solution, and add up the effects. No digit "
        f"matters more than that of “{band.widest}”.",
        source=APPENDIX,
        y_label="Output, % above its usual level",
        series=series,
    )


def rounding_buttons(versions: list[str]) -> Buttons:
    buttons = [
        Button(label=f"Show rounding {WITH[v]}", changes={"learning_rounded": v}) for v in versions
    ]
    return Buttons(id="rounded", joins="rounding", buttons=buttons, region="method")


def draw(setup: Setup, found: Responses) -> Blocks:
    p, shock = setup.options(LearningParameters), setup.options(LearningOptions).shock
    drawn = versions_drawn(p)
    output, *others = (
        variable_chart(found, shock, drawn, name)
        for name in ("output", "investment", "consumption")
    )
    yield from with_reason(output, idea(p))
    yield from in_halves(*others, spread_rule_chart(found), multiplier_chart(found, drawn))
    if not found.rounding:
        return
    doubts = limits(found, shock, drawn)
    if p.eta:
        yield from with_reason(variance_chart(found, p, shock, found.peaks_by_variance), doubts)
    else:
        yield doubts
    asked = setup.options(RoundingOptions).rounded
    version = asked if asked in drawn else drawn[0]
    rounding = rounding_chart(found, shock, drawn, version)
    yield from under_method(published_chart(found, shock, drawn), rounding)
    yield rounding_buttons([other for other in drawn if other != version])
    yield companions.provenance_table(p)


PAGE = Page(
    path="/learning",
    name="Learning by producing",
    summary="How much larger is a boom when producing makes firms more confident?",
    experiment=learning.stages,
    draw=draw,
    explains=(caveats.UNCERTAINTY_NOT_PRINTED,),
    options=(LearningOptions,),
    hidden=(RoundingOptions,),
)
