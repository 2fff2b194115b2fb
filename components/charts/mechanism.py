"""The words that every main page uses to say why: about forecasts, credit, and whose beliefs."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from components.charts.shapes import Numbers, plotted
from components.drawing.blocks import Bar, Bars, Reason, Series, Why
from components.drawing.claims import Direction, against, direction
from components.drawing.naming import NO_BIAS, biased_sides
from components.drawing.reasons import Premise
from components.drawing.theme import Role
from components.drawing.wording import moves, number, signed
from engine.experiments.mechanism import Effect, Forecasts
from engine.experiments.study import Setup
from engine.model.parameters import likely_range

# Smaller differences count as none.
QUANTITY = 0.1  # percent
SPREAD = 0.05  # points
FORECAST = 0.005  # percent
BIAS = 0.02  # of a forecast

JUMP = 0.3
"""A rise in the spread of at least this many points is called a jump."""


class Mood(NamedTuple):
    """Who forecasts wrongly, and which way. It is "undefined" if they err opposite ways."""

    who: str
    way: Direction


def mood(forecasts: Forecasts) -> Mood:
    """Which sides' forecasts depart from the rational one, and which way."""
    sides = {"firms": forecasts.firms, "lenders": forecasts.lenders}
    ways = {side: against(x, forecasts.rational, FORECAST, BIAS) for side, x in sides.items()}
    wrong = {side: way for side, way in ways.items() if way != "same"}
    found: set[Direction] = set(wrong.values())
    first, *others = found or ways.values()
    return Mood(" and ".join(wrong).capitalize(), "undefined" if found and others else first)


def sides_that_forecast(forecasts: Forecasts, test: Callable[[float], bool]) -> str:
    """The subject of a sentence, such as "Firms and lenders". It is empty if neither passes."""
    sides = {"firms": forecasts.firms, "lenders": forecasts.lenders}
    return " and ".join(side for side, x in sides.items() if test(x)).capitalize()


def mood_in_words(forecasts: Forecasts) -> str:
    who, way = mood(forecasts)
    return {
        "up": f"{who} expect too much.",
        "down": f"{who} expect too little.",
        "same": "Forecasts are about right.",
        "undefined": "Firms and lenders disagree.",
    }[way]


def told_apart(forecasts: Forecasts) -> list[str]:
    """The three forecasts in writing, with enough digits to show any bias."""
    wrong = [x for x in vars(forecasts).values() if mood(Forecasts(x, x, forecasts.rational)).who]
    alike = [d for d in (1, 2) if signed(forecasts.rational, d) in (signed(x, d) for x in wrong)]
    return [signed(x, max(alike, default=0) + 1, "%") for x in vars(forecasts).values()]


def expectations(forecasts: Forecasts) -> str:
    """A sentence on the forecasts of next year's productivity, as a gap to its mean."""
    firms, lenders, rational = told_apart(forecasts)
    if firms == lenders == rational:
        return f"Everybody rightly forecasts {rational} for next year."
    if firms == lenders:
        return f"Both forecast {firms} for next year, where {rational} is rational."
    if lenders == rational:
        return f"Firms forecast {firms} for next year, where {rational} is rational."
    if firms == rational:
        return f"Lenders forecast {lenders} for next year, where {rational} is rational."
    return f"Firms forecast {firms} and lenders {lenders}, where {rational} is rational."


def spread_moves(change: float) -> str:
    """A predicate for a change in the spread, such as "rises 0.40 points"."""
    return moves(change, 2, " points")


def defaults_go(before: float, after: float) -> str:
    """A predicate for a default rate in percent, as in "rises from 0.14% to 0.23%"."""
    first, second = (number(rate, 2, "%") for rate in (before, after))
    if first == second:
        return f"stays at {second}"
    return f"{'rises' if after > before else 'falls'} from {first} to {second}"


def through_defaults(year: Effect) -> str:
    """A further sentence, if most of a change in investment is made by defaults and restarts."""
    if direction(year.investment, QUANTITY) == "same" or not year.turnover / year.investment > 0.5:
        return ""
    return " That comes mostly from firms that default or restart."


def more_than_if_rational(ours: float, rational: float, words: str) -> Premise:
    """Beliefs explain a change only if they enlarge it. `words` say what it is without them."""
    adds = math.copysign(1, ours) * (ours - rational) > 0
    return Premise(adds, f"Beliefs do not add to it: if all are rational, {words}.")


def credit_reason(year: Effect) -> Reason:
    """The step on what happens to the spread and to borrowing in that year."""
    point = {"down": "Credit gets cheaper.", "up": "Credit gets dearer."}.get(
        direction(year.spread, SPREAD), "The price of credit hardly moves."
    )
    text = f"The spread {spread_moves(year.spread)}, and borrowing {moves(year.credit)}."
    return Reason(point=point, text=text)


def turn_in_words(before: Forecasts, after: Forecasts, otherwise: str) -> str:
    """A sentence on how the mood turns between two years, or `otherwise` if it does not."""
    return {
        ("up", "down"): "Optimism turns to gloom.",
        ("up", "same"): "The optimism ends.",
        ("down", "up"): "Gloom turns to optimism.",
        ("down", "same"): "The gloom lifts.",
    }.get((mood(before).way, mood(after).way), otherwise)


def _noun(change: float, tolerance: float, subject: str) -> str:
    """As in "the fall in investment"."""
    word = {"up": "rise", "down": "fall"}.get(direction(change, tolerance), "change")
    return f"the {word} in {subject}"


def attribution(by_side: Mapping[str, float], sides: Sequence[str], what: str, tol: float) -> str:
    """Whose beliefs make `what`, from its size when both `sides`, either or neither hold them."""
    both, firms, lenders, neither = by_side.values()
    extra = both - neither
    if not all(map(math.isfinite, by_side.values())):
        return f"{what.capitalize()} is undefined"
    if max(abs(x - neither) for x in (both, firms, lenders)) <= tol:
        return f"Beliefs hardly matter for {what}"
    if abs(extra) <= tol:
        return f"Together, beliefs hardly matter for {what}"
    if abs(both) <= tol or extra * both < 0:
        return f"Beliefs lessen {what}"
    verb = "drive" if abs(extra) >= 0.4 * abs(both) else "add to"
    shares = {"firms": (firms - neither) / extra, "lenders": (lenders - neither) / extra}
    enough = [side for side in sides if shares[side] >= 2 / 3]
    if len(enough) == 1 and min(shares.values()) >= 1 / 3:
        return f"Both sides {verb} {what}, {enough[0]} most"
    if len(enough) == 1:
        return f"{enough[0].capitalize()}' beliefs {verb} {what}"
    if enough:
        return f"Either side is enough for {what}"
    if sum(shares.values()) <= 2 / 3:
        return (
            f"{what.capitalize()} takes both" if verb == "drive" else f"Both together add to {what}"
        )
    return f"Both sides' beliefs {verb} {what}"


class Outcome(NamedTuple):
    """One number in each economy of `SIDES`, and how to write it."""

    what: str
    by_side: Mapping[str, float]
    digits: int
    unit: str
    tolerance: float


def whose_beliefs(setup: Setup, why: Why, *outcomes: Outcome) -> Why:
    """`why`, with bars for each outcome. An economy is listed only if it differs from the rest."""
    if not (sides := biased_sides(setup)):
        advice = "Choose who overreacts and raise θ, to see whose beliefs matter."
        return why.but(note=f"{NO_BIAS} {advice}")
    rows: dict[str, tuple[str, Role]] = {"both": (f"{sides[0].capitalize()} only", "current")}
    if sides[1:]:
        rows["both"] = ("Both", "current")
        rows |= {side: (f"{side.capitalize()} only", "partial") for side in sides}
    rows["neither"] = ("Neither", "rational")

    def bars(outcome: Outcome) -> Bars:
        what, values, digits, unit, tolerance = outcome
        listed = [
            Bar(label=label, value=values[side], text=signed(values[side], digits, unit), role=role)
            for side, (label, role) in rows.items()
        ]
        title = attribution(values, sides, what, tolerance)
        return Bars(title=title, bars=listed, least_scale=4 * tolerance)

    return why.but(heading="Whose beliefs do it", bars=[*map(bars, outcomes)])


def why_by_side(
    setup: Setup, title: str, reasons: list[Reason], sides: Mapping[str, Effect]
) -> Why:
    """The `reasons`, and whose beliefs move investment and spreads once the `sides` are solved."""
    why = Why(id="why", title=title, reasons=reasons)
    if not sides:
        return why
    investment = {side: effect.investment for side, effect in sides.items()}
    spread = {side: effect.spread for side, effect in sides.items()}
    fall, rise = _noun(investment["both"], QUANTITY, "investment"), "the jump in spreads"
    if not spread["both"] >= JUMP:
        rise = _noun(spread["both"], 0.005, "spreads")
    outcomes = (
        Outcome(fall, investment, 1, "%", 2 * QUANTITY),
        Outcome(rise, spread, 2, " pt", SPREAD),
    )
    return whose_beliefs(setup, why, *outcomes)


def theta_band(x: Numbers, line: Numbers, extremes: Sequence[Numbers]) -> list[Series]:
    """What `line` covers, with the same line at the `extremes` of θ's range, if it has any."""
    if not extremes:
        return []
    low, high = (number(theta) for theta in likely_range("theta"))
    lines = np.array([line, *extremes], float)
    name = f"Shaded: θ from {low} to {high}"
    return [plotted(name, "current", x, lines.max(0), "band", low=lines.min(0))]
