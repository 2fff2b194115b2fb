"""Two questions: does a surprise in the boom soften the bust, and is a boom fragile to them all?"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from components.charts.mechanism import QUANTITY
from components.charts.shapes import aside, plotted
from components.drawing.blocks import Chart, Prose, Table
from components.drawing.claims import against, direction
from components.drawing.naming import benchmark_too, biased_sides
from components.drawing.reasons import Premise, because
from components.drawing.theme import Role
from components.drawing.wording import amount, listed, moves, number, opening, signed
from engine.experiments.study import Setup
from engine.experiments.surprises import Surprises
from pages.surprises.words import MOMENTS, SOURCE, Named

NO_BOOM = "The range of productivity is too narrow for a boom"

_YEARS_DRAWN = 4
_WORSE = 0.3, 0.1  # in points, and as a share of the larger effect


class Cycle(NamedTuple):
    """Investment from the boom year on, in percent of its long-run mean."""

    without: list[float]
    gap: list[float]
    """What the surprise adds to it."""

    @classmethod
    def of(cls, found: Surprises, economy: str = "current") -> "Cycle":
        """The cycle of the "current" or the "rational" economy."""
        gaps = getattr(found, economy)["boom"]
        return cls(found.cycle[economy]["investment"], gaps["investment"])

    @property
    def surprised(self) -> list[float]:
        return [level + gap for level, gap in zip(self.without, self.gap, strict=True)]

    @property
    def changes(self) -> tuple[float, float]:
        """From the boom year to the bad one: with the surprise, and without it."""
        return self.surprised[1] - self.surprised[0], self.without[1] - self.without[0]


def _on_the_bust(name: str, cycle: Cycle) -> str:
    (now, otherwise), (boom, bust, *_) = cycle.changes, cycle.gap
    if not math.isfinite(now):
        return NO_BOOM
    if otherwise > -QUANTITY:
        return "Investment does not fall after this boom, so there is no bust to soften"
    way = against(now, otherwise, 2 * QUANTITY)
    verdict = {"down": "deepens the fall that follows", "same": "hardly alters the fall after it"}
    if way != "up":
        return opening(f"{name} in the boom {verdict[way]}")
    does = "softens" if now < 0 else "removes"
    if bust > -boom:
        return opening(f"{name} in the boom {does} the bust, mostly by lifting the bad year")
    how = "mostly" if bust > QUANTITY else "only"
    return opening(f"{name} in the boom {does} the fall, but {how} by giving up the boom")


def boom_and_bust(surprise: Named, cycle: Cycle) -> Chart:
    """The boom and the bad year after it, with the surprise and without."""
    years = range(-1, _YEARS_DRAWN)
    surprised, without = ([0, *path[:_YEARS_DRAWN]] for path in (cycle.surprised, cycle.without))
    series = [
        plotted("With the surprise", "current", years, surprised),
        plotted("Without it", "data", years, without),
    ]
    if cycle.gap[0] < -QUANTITY:
        heights, lost = [surprised[1], without[1]], number(-cycle.gap[0], 1, "%")
        series.append(plotted("", "observed", [0, 0], heights))
        series.append(
            plotted("Lost in the boom", "observed", [0], heights[1:], "point", label=lost)
        )
    now, otherwise = cycle.changes
    caption = (
        f"From the boom to the bad year, investment {moves(now)} with the surprise and "
        f"{moves(otherwise)} without it."
    )
    return Chart(
        id="cycle",
        title=_on_the_bust(surprise.name, cycle),
        caption=caption * math.isfinite(now),
        source=SOURCE,
        x_label="Year",
        x_ticks={"Before": -1, "Boom": 0, "Bad year": 1} | {f"+{n - 1}": n for n in years[3:]},
        y_label="Investment, against its long-run mean",
        y_unit="%",
        series=series,
        compared="With the surprise",
    )


def the_bargain(setup: Setup, surprise: Named, cycle: Cycle, rational: Cycle) -> Prose:
    """What the surprise gives up in the boom, and what it gets back."""
    is_rates = surprise.name == "a rise in rates"
    title = (
        "Should rates rise in a boom?" if is_rates else "What does it cost, and what does it buy?"
    )
    if not math.isfinite(cycle.gap[0]):
        return aside(title, f"{NO_BOOM}.", id="bargain")
    boom, bust, *_ = cycle.gap
    answer = ""
    if is_rates and boom < -QUANTITY and bust < -boom / 2:
        answer = "Not if the aim is to protect investment in the bad year. "
    return aside(
        title,
        f"{answer}Because of the surprise, investment {moves(boom)} in the boom year and "
        f"{moves(bust)} in the bad one. Over {len(cycle.gap)} years, the effects add up to "
        f"{signed(sum(cycle.gap), 1, '%')} of a usual year's investment.",
        "A smoother path may be worth that, but this model cannot say. It has no inflation, and no "
        "household that minds a bust."
        * (sum(cycle.gap) < -QUANTITY and cycle.changes[1] < cycle.changes[0] < 0),
        benchmark_too(
            setup, f"investment {moves(rational.changes[1])} after a boom that is left alone"
        ).strip(),
        id="bargain",
    )


def with_and_without(cycle: Cycle) -> Table:
    """The numbers of `boom_and_bust`."""
    paths = {"Effect of the surprise": cycle.gap, "With it": cycle.surprised}
    return Table(
        id="with-and-without",
        title="Investment with the surprise and without it",
        columns=["Percent of its long-run mean", "Boom year", "Bad year", "Change"],
        rows=[
            [label, *(amount(x, 1, sign=True) for x in (boom, bust, bust - boom))]
            for label, (boom, bust, *_) in (paths | {"Without it": cycle.without}).items()
        ],
        source=SOURCE,
        folded=True,
    )


_COMPARED = {  # on the axis, and in a sentence
    "rates": ("Rates rise", "a rise in rates"),
    "crunch": ("Credit crunch", "a credit crunch"),
    "equity": ("Dearer equity", "dearer equity"),
    "optimism": ("Optimism ends", "the end of optimism"),
}
_ROLES: dict[str, Role] = {"calm": "data", "boom": "current", "bust": "good"}

FirstYears = Mapping[str, Mapping[str, float]]


def _hurts_more(usual: FirstYears, when: str) -> list[str]:
    """The surprises that cut investment, and further at the moment `when` than in calm times."""
    return [
        name
        for name, at in usual.items()
        if direction(at[when], QUANTITY) == "down" == against(at[when], at["calm"], *_WORSE)
    ]


def _names(found: list[str]) -> str:
    return listed([_COMPARED[name][1] for name in found] or ["none of them"])


def fragile_to_what(usual: FirstYears) -> Chart:
    """The first year of each usual surprise, at each moment."""
    worse, (rates, *_, optimism) = _hurts_more(usual, "boom"), usual.values()
    title = "None of these surprises hurts a boom much more than calm times"
    if not math.isfinite(rates["boom"]):
        title = NO_BOOM
    elif worse == ["optimism"]:
        title = "A boom is fragile to disappointment, and not to the other surprises"
    elif worse:
        title = f"A boom is more fragile than calm times to {_names(worse)}"
    labels = [_COMPARED[name][0] for name in usual]
    caption = (
        f"When optimism ends, investment {moves(optimism['boom'])} in a boom and "
        f"{moves(optimism['calm'])} in calm times. When rates rise, it {moves(rates['boom'])} and "
        f"{moves(rates['calm'])}."
    )
    return Chart(
        id="fragile",
        title=title,
        caption=caption * math.isfinite(rates["boom"]),
        source=SOURCE,
        x_label="The surprise, at its button's size and for one year",
        y_label="Effect on investment in that year",
        y_unit="%",
        series=[
            plotted(
                opening(MOMENTS[when]), role, labels, [at[when] for at in usual.values()], "columns"
            )
            for when, role in _ROLES.items()
        ],
        compared=opening(MOMENTS["boom"]),
    )


def why_fragile(setup: Setup, usual: FirstYears) -> Prose:
    """The reason for `fragile_to_what`, and what the bust is fragile to."""
    title = "Is a boom fragile to everything?"
    if not math.isfinite(usual["rates"]["boom"]):
        return aside(title, f"{NO_BOOM}.", id="why-fragile")
    worse, in_the_bust = (_hurts_more(usual, when) for when in ("boom", "bust"))
    others = [name for name in worse if name != "optimism"]
    reason = because(
        "No. Part of a boom's investment rests on hope, and goes when the hope does. Dearer money "
        "leaves that hope as it was, so it costs a boom little or nothing extra.",
        Premise(not others, f"A boom is hit harder by {_names(others)}."),
        Premise(bool(worse), "Ending overreaction hardly hurts a boom more than calm times."),
    )
    if not (worse or biased_sides(setup)):
        reason = "No. Nobody's beliefs are biased here, so a boom holds no false hope to lose."
    bust = f"The bust is hit harder than calm times by {_names(in_the_bust)}."
    return aside(title, reason, bust * bool(in_the_bust), id="why-fragile")
