"""Investment's response against the previous year's shock, which many pages draw."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from components.charts.mechanism import QUANTITY, theta_band
from components.charts.shapes import method, plotted
from components.drawing.blocks import Chart, Prose, Table
from components.drawing.claims import direction
from components.drawing.naming import biased_sides, current_label, if_rational, rational_label
from components.drawing.reasons import held_to_the_paper
from components.drawing.theme import Role
from components.drawing.wording import amount, moves, number, opening, signed, solved_live
from engine.experiments.nonlinearity import PRIORS, OriginOptions
from engine.experiments.study import Setup

BRIEF = {
    "long_run": "The economy starts from its long-run distribution.",
    "mean": "The economy starts with productivity at its mean.",
}

IN_FULL = {
    "long_run": "The economy starts from its long-run distribution. That is an average over many "
    "economies, whose productivity may be anywhere in its range, and which go on having shocks of "
    "their own. An outcome's usual level is its long-run mean. The sandbox and the story start "
    "with productivity at its mean, so their numbers differ.",
    "mean": "The economy starts with productivity at its mean, and has no shocks but those "
    "described. An outcome's usual level is the one at that start. The sandbox starts in the same "
    "way, and gives the same numbers for the same path. When productivity is between two of the "
    "grid's nodes, the economy is a mixture of both, which can make the lines jagged.",
}


def origin_name(setup: Setup) -> str:
    """Where the shocks start from: "long_run" or "mean"."""
    return setup.options(OriginOptions).origin


def with_origin(setup: Setup, chart: Chart) -> Chart:
    """`chart`, with a source line that ends by naming the start."""
    return chart.but(source=f"{chart.source} {BRIEF[origin_name(setup)]}")


GAP = (
    "The gap is how many percentage points worse investment does when the shock follows a boom "
    "than when it follows a slump."
)


OFF_THE_GRID = "The largest shocks take productivity beyond the range that the model covers."


SAME_GAP = 0.5
"""In points. Responses that are closer than this count as the same."""

PRIOR_AXIS = "Last year's productivity shock, in standard deviations"
FIGURE_3 = solved_live("2021, Figure 3")
OUT_OF_RANGE = "A boom and a bad year of this size would take productivity out of its range."

_WIDE_GAP = 3.0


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
LEFT_OUT = "The largest shocks would take productivity out of its range, and are left out."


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


def curves_chart(curves: Sequence[Curve], reading: str, **fields: Any) -> Chart:
    """The chart of `curves` from slump to boom. `fields` give its id, its words and its place."""
    return Chart(
        x_label=PRIOR_AXIS,
        x_ticks=_PASTS,
        y_label=SHOCKS[reading].axis,
        series=[plotted(name, role, PRIORS, points) for name, role, points in curves],
        **fields,
    )


def fragile_as_in_the_paper(setup: Setup, chart: Chart, finding: str, *gaps: float) -> Chart:
    """`chart`, which cites the paper's `finding` if beliefs are biased and a gap fails to open."""
    opens = all(direction(gap, SAME_GAP) in ("up", "undefined") for gap in gaps)
    return held_to_the_paper(chart, finding, agrees=opens or not biased_sides(setup))


def after_boom_and_slump(curve: Curve, reading: str) -> str:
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
    """A title that claims nothing, for curves that lack their first or last point."""
    return f"Investment when {SHOCKS[reading].event}"


def _finding(curve: Curve, reading: str) -> str:
    way = direction(curve.fragility, SAME_GAP)
    if way == "undefined":
        return plain_title(reading)
    if reading == "level" or direction(curve.points[-1], QUANTITY) != "down":
        when = "In a year of low productivity, " * (reading == "level")
        does = {"up": "worse", "down": "better"}.get(way, "about as well")
        than = "as" if way == "same" else "than"
        return f"{when}investment does {does} after a boom {than} after a slump"
    hurts = {
        "up": f"{'far ' * (curve.fragility >= _WIDE_GAP)}more after a boom",
        "down": "less after a boom",
        "same": "about as much after a boom as after a slump",
    }
    return f"the same bad {'year' if reading == 'change' else 'surprise'} hurts {hurts[way]}"


def _in_the_benchmark(setup: Setup, rational: Curve) -> str:
    if direction(rational.fragility, SAME_GAP) == "same":
        return if_rational(setup, "the past hardly matters")
    return if_rational(setup, f"the two differ by {number(abs(rational.fragility), 1)} points")


def with_last_points(setup: Setup, chart: Chart, reading: str) -> Chart:
    """`chart` as a page's first: each curve is labelled with its end, and the shock has a size."""
    lines = [
        line.but(label="" if (y := line.y[-1]) is None else signed(y, 1, "%"))
        for line in chart.series
    ]
    shock = number(100 * setup.parameters.sigma_a, 1 + (setup.parameters.sigma_a < 0.003), "%")
    return chart.but(y_label=SHOCKS[reading].sized.format(shock), y_unit="%", series=lines)


def bad_year_chart(
    setup: Setup, curves: Sequence[Curve], reading: str, over_theta: Sequence[Sequence[float]] = ()
) -> Chart:
    """`curves` are the current economy's and, once it is solved, the benchmark's."""
    current, finding = curves[0], _finding(curves[0], reading)
    sentences = [f"Investment {after_boom_and_slump(current, reading)}."]
    sentences += [_in_the_benchmark(setup, rational) for rational in curves[1:]]
    caption = LEFT_OUT if any(math.isnan(c.fragility) for c in curves) else " ".join(sentences)
    chart = curves_chart(curves, reading, id="fragility", title=opening(finding), source=FIGURE_3)
    chart = with_origin(setup, with_last_points(setup, chart, reading))
    series = chart.series + theta_band(PRIORS, current.points, over_theta)
    chart = chart.but(caption=caption, series=series)
    return fragile_as_in_the_paper(setup, chart, "a boom makes the fall deeper", current.fragility)


def curves_table(curves: Sequence[Curve], remark: str = "") -> Table:
    return Table(
        id="responses-by-prior",
        title="Investment's response in percent, by last year's shock",
        columns=["Economy", "Gap, points", *(signed(prior, 1, " sd") for prior in PRIORS)],
        rows=[
            [one.name, amount(one.fragility, 1), *(amount(y, 1, sign=True) for y in one.points)]
            for one in curves
        ],
        caption="Shocks are in standard deviations (sd). The gap is the response after the slump, "
        f"less that after the boom.{remark}",
        folded=True,
    )


def reading_note(setup: Setup, reading: str) -> Prose:
    paragraphs = SHOCKS[reading].in_full, _PAST_IN_FULL, IN_FULL[origin_name(setup)]
    return method("How the shock is read", *paragraphs, id="reading")
