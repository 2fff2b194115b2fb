"""Why the same bad year does more harm after a boom."""

import math
from collections.abc import Iterator, Mapping

from components.charts.mechanism import (
    QUANTITY,
    credit_reason,
    defaults_go,
    expectations,
    investment_by_side,
    is_its_own_benchmark,
    mood,
    mood_in_words,
    more_than_if_rational,
    spread_by_side,
    spread_moves,
    through_defaults,
    turn_in_words,
    whose_beliefs,
    with_the_benchmark,
)
from components.charts.nonlinearity import SAME_GAP
from components.charts.origins import BRIEF, origin_name
from components.drawing.blocks import Chart, Reason, Series, Why
from components.drawing.claims import direction
from components.drawing.reasons import Premise, because, reasoned
from components.drawing.wording import current_label, moves, number, rational_label, signed
from engine.experiments.booms import BoomAndBust
from engine.experiments.study import Setup

_OUT_OF_RANGE = "A boom and a bad year of this size would take productivity out of its range."


def _bad_year(found: BoomAndBust, reading: str) -> Reason:
    bust, size = found.bust, number(abs(found.bust.tfp), 1, "%")
    shock, spread = {
        "change": (f"Productivity falls {size}", f"the spread {spread_moves(bust.spread)}"),
        "level": (
            f"Productivity drops to {size} below its mean",
            f"against its usual level the spread {spread_moves(bust.spread)}",
        ),
        "innovation": (
            f"Productivity comes in {size} short",
            f"as a result the spread {spread_moves(bust.spread)}",
        ),
    }[reading]
    point = turn_in_words(found.boom.forecasts, bust.forecasts, "Then comes the bad year.")
    defaults = defaults_go(found.boom.default_rate, bust.default_rate)
    return Reason(point=point, text=f"{shock}, and {spread}. The default rate {defaults}.")


def _premises(found: BoomAndBust, sides: Mapping[str, BoomAndBust]) -> Iterator[Premise]:
    """Optimism must bring a fall and a gap that beliefs widen. Without it there may be no gap."""
    slump, *_, boom = found.curve
    way, ends = direction(slump - boom, SAME_GAP), (signed(y, 1, "%") for y in (boom, slump))
    shown = "investment's response is {} after a boom and {} after a slump.".format(*ends)
    if way == "undefined":
        return
    if mood(found.boom.forecasts).way != "up":
        yield Premise(way == "same", f"The boom brings no shared optimism, yet {shown}")
        return
    fragile = way == "up" and direction(boom, QUANTITY) == "down"
    yield Premise(fragile, f"Despite the optimism, {shown}{through_defaults(found.bust)}")
    if sides:
        rational = sides["neither"].curve[0] - sides["neither"].curve[-1]
        gap = f"the gap between slump and boom is {number(rational, 1)} points"
        yield more_than_if_rational(slump - boom, rational, gap)


def why(setup: Setup, reading: str, found: BoomAndBust, sides: Mapping[str, BoomAndBust]) -> Why:
    """`sides` is empty until the other economies are solved."""
    boom = found.boom
    if math.isnan(boom.tfp):
        return Why(id="why", note=_OUT_OF_RANGE)
    reasons = [
        Reason(
            point=mood_in_words(boom.forecasts),
            text=f"Productivity {moves(boom.tfp)}. {expectations(boom.forecasts)}",
        ),
        credit_reason(boom),
        _bad_year(found, reading),
    ]
    busts = {side: one.bust for side, one in sides.items()}
    whose = whose_beliefs(setup, investment_by_side(busts), spread_by_side(busts)) if sides else {}
    usual = {"id": "why", "title": "Why, after a boom", "reasons": reasons}
    return reasoned(Why.model_validate(usual | whose), *_premises(found, sides))


def defaults_chart(setup: Setup, current: BoomAndBust, rational: BoomAndBust) -> Chart:
    ours, theirs = (
        [one.boom.default_rate_otherwise, one.boom.default_rate, one.bust.default_rate]
        for one in (current, rational)
    )
    usual, boom, bust = ours
    title = f"In a bad year after a boom, the default rate {defaults_go(boom, bust)}"
    sentences = [f"In a usual year it is {number(usual, 2, '%')}."]
    if mood(current.boom.forecasts).way == "up" and direction(bust - boom, 0.005) != "same":
        fewer = "Fewer firms default in the bad year than in the boom."
        sentences.append(
            because(
                "The bad year ends the hopes on which firms had borrowed, so more of them give up.",
                Premise(bust > boom, fewer),
                Premise(current.boom.credit > 0, "Firms did not borrow more in the boom."),
            )
        )
    if not is_its_own_benchmark(setup) and math.isfinite(sum(theirs)):
        sentences.append(f"{with_the_benchmark(setup)} it {defaults_go(*theirs[1:])}.")
    if math.isnan(bust):
        title, sentences = "The default rate in a boom and a bad year", [_OUT_OF_RANGE]
    years = ["A usual year", "The boom", "The bad year"]
    return Chart(
        id="defaults",
        title=title,
        caption=" ".join(sentences),
        source=f"Solved live. {BRIEF[origin_name(setup)]}",
        x_label="Year",
        y_label="Firms that default, %",
        series=[
            Series(name=current_label(setup), role="current", x=years, y=ours, form="columns"),
            Series(name=rational_label(setup), role="rational", x=years, y=theirs, form="columns"),
        ],
        width="story",
    )
