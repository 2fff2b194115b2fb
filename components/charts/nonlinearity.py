"""Investment's response against the previous year's shock."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from components.charts.mechanism import (
    NO_BIAS,
    QUANTITY,
    biased_sides,
    is_its_own_benchmark,
    theta_band,
    with_the_benchmark,
)
from components.charts.origins import IN_FULL, with_origin
from components.drawing.blocks import Chart, Prose, Series, Table, Width
from components.drawing.claims import against, direction
from components.drawing.reasons import held_to_the_paper
from components.drawing.theme import Role
from components.drawing.wording import (
    amount,
    current_label,
    moves,
    number,
    rational_label,
    signed,
    solved_live,
)
from engine.experiments.nonlinearity import PRIORS
from engine.experiments.study import Setup
from engine.model.parameters import GRID, Parameters

SAME_GAP = 0.5
"""In points. Responses that are closer than this count as the same."""

_WIDE_GAP = 3.0
_ABOUT_HALF = 0.125  # the distance from a half within which a share counts as one


class Shock(NamedTuple):
    """A reading of the shock, in words that are true at every point of a curve."""

    event: str
    """It follows "when"."""
    axis: str
    sized: str
    """The axis, with a place for the size of the shock."""
    brief: str
    in_full: str


SHOCKS = {
    "change": Shock(
        "productivity falls by one standard deviation",
        "Change in investment, %",
        "Change in investment when productivity falls {}",
        "The fall in productivity is the same at every point, and investment is compared with the "
        "year before.",
        "After each kind of year, productivity falls by one standard deviation of its yearly "
        "shock. The curve is the change in investment from the year before, in percent of its "
        "usual level. After a boom, that includes any fall that would have come with no shock at "
        "all. This reading gives the shape of the paper's Figure 3. The authors' own method is not "
        "published, so it is our inference that they did the same.",
    ),
    "level": Shock(
        "productivity is set one standard deviation below its mean",
        "Investment, % from its usual level",
        "Investment against its usual level, when productivity is set {} below its mean",
        "The shock differs at each point, since productivity ends at the same level wherever it "
        "was.",
        "Productivity is set one standard deviation below its mean, wherever it was, and "
        "investment is compared with its usual level. That is a large fall after a boom, and a "
        "rise after a deep slump, so part of any slope is only the size of the shock. The change "
        "reading holds the fall fixed.",
    ),
    "innovation": Shock(
        "productivity comes in one standard deviation below where it was heading",
        "Effect on investment, %",
        "Effect on investment when productivity comes in {} short",
        "The surprise is the same at every point, and investment is compared with the same "
        "history without it.",
        "Productivity lands one standard deviation below where it was heading, and investment is "
        "compared with the same history without that shock. So this reading leaves out whatever "
        "would have happened with no news, such as the fading of last year's optimism.",
    ),
}
_PASTS = {
    "After a slump": PRIORS[0] + 0.2,
    "A normal year": 0.0,
    "After a boom": PRIORS[-1] - 0.2,
}
_PAST_IN_FULL = (
    "A boom is a rise in productivity of 1.5 standard deviations in the year before, and a slump "
    "is as large a fall. The gap is how many points lower investment ends after the boom than "
    "after the slump."
)
_OFF_THE_GRID = "The largest shocks would take productivity out of its range, and are left out."


class Curve(NamedTuple):
    """Responses in percent, at each of `PRIORS`."""

    name: str
    role: Role
    points: Sequence[float]

    @property
    def fragility(self) -> float:
        """How many points lower investment ends after the best year than after the worst."""
        return self.points[0] - self.points[-1]


def main_curves(setup: Setup, current: Sequence[float], rational: Sequence[float]) -> list[Curve]:
    """The current economy's curve and the benchmark's, which is empty until it is solved."""
    benchmark = [Curve(rational_label(setup), "rational", rational)] if rational else []
    return [Curve(current_label(setup), "current", current), *benchmark]


def curves_chart(
    name: str,
    curves: Sequence[Curve],
    reading: str,
    title: str,
    caption: str,
    source: str,
    width: Width,
) -> Chart:
    return Chart(
        id=name,
        title=title,
        caption=caption,
        source=solved_live(source),
        x_label="Last year's productivity shock, in standard deviations",
        x_ticks=_PASTS,
        y_label=SHOCKS[reading].axis,
        series=[Series(name=c.name, role=c.role, x=PRIORS, y=c.points) for c in curves],
        width=width,
    )


def ends(curve: Curve, reading: str) -> str:
    """A predicate. Only the change reading compares with the year before."""
    boom, slump = curve.points[-1], curve.points[0]
    if reading == "change":
        return f"{moves(boom)} after a boom and {moves(slump)} after a slump"
    lower, higher = ("below usual", "above usual") if reading == "level" else ("lower", "higher")
    first, second = (
        f"{number(abs(y), 1, '%')} {higher if y > 0 else lower}" if round(y, 1) else "unchanged"
        for y in (boom, slump)
    )
    sells = ". A fall of over 100% means that firms sell capital" * (min(boom, slump) < -100)
    return f"is {first} after a boom and {second} after a slump{sells}"


def plain_title(reading: str) -> str:
    """For curves whose ends are missing."""
    return f"Investment when {SHOCKS[reading].event}"


def _finding(curve: Curve, reading: str) -> str:
    way = direction(curve.fragility, SAME_GAP)
    if way == "undefined":
        return plain_title(reading)
    if reading == "level" or direction(curve.points[-1], QUANTITY) != "down":
        return (
            "In a year of low productivity, " * (reading == "level")
            + {
                "up": "investment does worse after a boom than after a slump",
                "down": "investment does better after a boom than after a slump",
                "same": "investment does about as well after a boom as after a slump",
            }[way]
        )
    event = "bad year" if reading == "change" else "bad surprise"
    return (
        f"the same {event} hurts "
        + {
            "up": f"{'far ' * (curve.fragility >= _WIDE_GAP)}more after a boom",
            "down": "less after a boom",
            "same": "about as much after a boom as after a slump",
        }[way]
    )


def _in_the_benchmark(setup: Setup, rational: Curve) -> str:
    if is_its_own_benchmark(setup):
        return NO_BIAS
    if direction(rational.fragility, SAME_GAP) == "same":
        return f"{with_the_benchmark(setup)} the past hardly matters."
    return (
        f"{with_the_benchmark(setup)} the two differ by {number(abs(rational.fragility), 1)} "
        f"points."
    )


def with_last_points(setup: Setup, chart: Chart, reading: str) -> Chart:
    """`chart` as a page's first: each curve is labelled with its end, and the shock has a size."""
    lines = [
        line.model_copy(update={"label": "" if (y := line.y[-1]) is None else signed(y, 1, "%")})
        for line in chart.series
    ]
    shock = number(100 * setup.parameters.sigma_a, 1 + (setup.parameters.sigma_a < 0.003), "%")
    changes = {"y_label": SHOCKS[reading].sized.format(shock), "y_unit": "%", "series": lines}
    return chart.model_copy(update=changes)


def headline(
    setup: Setup, curves: Sequence[Curve], reading: str, over_theta: Sequence[Sequence[float]] = ()
) -> Chart:
    """`curves` are the current economy's and, once it is solved, the benchmark's."""
    current, finding = curves[0], _finding(curves[0], reading)
    sentences = [f"Investment {ends(current, reading)}."]
    sentences += [_in_the_benchmark(setup, rational) for rational in curves[1:]]
    caption = _OFF_THE_GRID if any(math.isnan(c.fragility) for c in curves) else " ".join(sentences)
    title = finding[0].upper() + finding[1:]
    chart = curves_chart("fragility", curves, reading, title, caption, "2021, Figure 3", "full")
    chart = with_last_points(setup, chart, reading)
    series = chart.series + theta_band(PRIORS, current.points, over_theta)
    chart = with_origin(setup, chart.model_copy(update={"series": series}))
    agrees = not biased_sides(setup) or direction(current.fragility, SAME_GAP) in (
        "up",
        "undefined",
    )
    return held_to_the_paper(chart, "a boom makes the fall deeper", agrees=agrees)


def lenders_curves(setup: Setup, rational: Sequence[float], partly: Sequence[float]) -> list[Curve]:
    """With rational lenders, and with those rational about firm news; none if they already are."""
    if "lenders" not in biased_sides(setup):
        return []
    return [
        Curve("If lenders were rational", "rational lenders", rational),
        Curve("If partly rational", "partly rational lenders", partly),
    ]


def other_lenders(setup: Setup, curves: Sequence[Curve], reading: str) -> Chart:
    """`curves` are the current economy's, the benchmark's and any `lenders_curves`."""
    current, rational, *others = (curve.fragility for curve in curves)
    title = "Lenders are rational already, so making them so changes nothing"
    caption, left = f"The gap between slump and boom is {number(current, 1)} points.", math.nan
    if math.isnan(sum((current, *others))):
        title, caption = "The same response, with other lenders", _OFF_THE_GRID
    elif others:
        (lenders, partly), verb = others, {"up": "widens", "down": "narrows"}
        way = verb.get(against(lenders, current, SAME_GAP, share=0.1), "hardly changes")
        title = f"Making lenders rational {way} the gap between slump and boom"
        caption = (
            f"The gap is {number(current, 1)} points now, and {number(lenders, 1)} with rational "
            f"lenders. It is {number(partly, 1)} if they are rational only about each firm's own "
            "news. Firms keep their beliefs throughout."
        )
        if against(current, rational, SAME_GAP) == "up" and "firms" in biased_sides(setup):
            left = (lenders - rational) / (current - rational)
            caption += f" Of the gap that beliefs add, {number(100 * left, 0, '%')} is left."
    chart = curves_chart(
        "lenders", curves, reading, title, caption, "2021, Figure 5; 2025, A.2", "story"
    )
    half = direction(left - 0.5, _ABOUT_HALF) in ("same", "undefined")
    return held_to_the_paper(chart, "about half is left", agrees=half)


def both_grids(
    economies: Sequence[Parameters],
    by_grid: Mapping[str, Sequence[float]],
    in_use: str,
    reading: str,
) -> Chart:
    """`economies` are the current one on a fine grid, and then on the paper's."""
    curves = [
        Curve(f"{GRID.options[grid]} grid", "current" if grid == in_use else "data", points)
        for grid, points in by_grid.items()
    ]
    errors = [abs(a - b) for a, b in zip(*by_grid.values(), strict=True) if math.isfinite(a - b)]
    fine, paper = (
        f"{signed(by_grid[p.grid][-1], 1, '%')} with {p.macro_nodes} nodes of macro productivity"
        for p in economies
    )
    name = GRID.options[economies[0].grid].lower()
    chart = curves_chart(
        "grids",
        curves,
        reading,
        f"The paper's grid moves this curve by up to {number(max(errors), 1)} points"
        if errors
        else "The shocks would take productivity out of its range",
        f"After a boom the paper's grid gives {paper}, and the {name} grid {fine}. Both have the "
        "same limit on restarts. On the paper's grid, much depends on which firms happen to jump "
        "from one node to the next.",
        "2021, Figure 3",
        "half",
    )
    return chart.model_copy(update={"region": "method"})


def beside_the_benchmark(current: Curve, rational: Curve) -> str:
    """The two comparisons by which the scorecard judges the paper's Figure 3, as sentences."""
    extra = current.points[-1] - rational.points[-1]
    if math.isnan(extra) or direction(current.fragility, SAME_GAP) != "up":
        return ""
    return (
        f" The response after a boom, less the benchmark's, is {signed(extra, 1)} points. The "
        f"benchmark's gap is {number(100 * rational.fragility / current.fragility, 0, '%')} of "
        "this economy's."
    )


def curves_table(curves: Sequence[Curve], note: str = "") -> Table:
    return Table(
        id="responses-by-prior",
        title="Investment's response in percent, by last year's shock",
        columns=["Economy", "Gap, points", *(signed(prior, 1, " sd") for prior in PRIORS)],
        rows=[
            [
                curve.name,
                amount(curve.fragility, 1),
                *(amount(y, 1, sign=True) for y in curve.points),
            ]
            for curve in curves
        ],
        caption="Shocks are in standard deviations (sd). The gap is the response after the slump, "
        f"less that after the boom.{note}",
        folded=True,
    )


def reading_note(reading: str, origin: str, width: Width = "full") -> Prose:
    return Prose(
        id="reading",
        title="How the shock is read",
        paragraphs=[SHOCKS[reading].in_full, _PAST_IN_FULL, IN_FULL[origin]],
        width=width,
        region="method",
    )
