"""Why the same bad year does more harm after a boom."""

import math
from collections.abc import Mapping

from components.charts.mechanism import (
    credit_reason,
    expectations,
    investment_by_side,
    mood_in_words,
    spread_by_side,
    spread_moves,
    turn_in_words,
    whose_beliefs,
)
from components.drawing.blocks import Reason, Why
from components.drawing.wording import moves, number
from engine.experiments.booms import BoomAndBust
from engine.experiments.study import Setup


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
    return Reason(point=point, text=f"{shock}, and {spread}.")


def why(setup: Setup, reading: str, found: BoomAndBust, sides: Mapping[str, BoomAndBust]) -> Why:
    """`sides` is empty until the other economies are solved."""
    boom = found.boom
    if math.isnan(boom.tfp):
        note = "A boom and a bad year of this size would take productivity out of its range."
        return Why(id="why", note=note)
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
    return Why.model_validate(
        {"id": "why", "title": "Why, after a boom", "reasons": reasons} | whose
    )
