"""Why last year's news changes what a firm seems worth."""

import math
from collections.abc import Mapping

from components.charts.mechanism import Outcome, whose_beliefs
from components.charts.values import NEWS, SAME_VALUE, StateCharts
from components.drawing.blocks import Reason, Why
from components.drawing.claims import against, direction
from components.drawing.reasons import Premise, reasoned
from components.drawing.wording import number, signed
from engine.experiments.study import Setup
from engine.experiments.values import NewsGap, most_lent

SAME_CREDIT = 0.03
_SAME_FORECAST = 0.5  # points of the firm's productivity


def why(setup: Setup, charts: StateCharts, gaps: Mapping[str, NewsGap]) -> Why:
    """`gaps` is empty until the other economies are solved."""
    first, last = (NEWS[news] for news in charts.extremes)
    best, worst = (charts.by_news[news] for news in charts.extremes)
    high, low = best.forecasts.firms, worst.forecasts.firms
    hopes = against(high, low, _SAME_FORECAST)
    forecast = {
        "up": "The firm expects more of the same.",
        "down": "The firm expects the news to reverse.",
    }.get(hopes)
    most, least = (most_lent(found, charts.axes) for found in (best, worst))
    credit = against(most, least, SAME_CREDIT)
    lenders = {"up": "more", "down": "less"}.get(credit)
    offer = f"At this capital, lenders pay up to {number(most)} in cash"
    reasons = [
        Reason(
            point="The true outlook is the same.",
            text=f"A rational forecast of productivity is "
            f"{signed(best.forecasts.rational, 0, '%')}.",
        ),
        Reason(
            point=forecast or "The firm's forecast ignores the news.",
            text=f"It forecasts {signed(high, 0, '%')} after {first} and {signed(low, 0, '%')} "
            f"after {last}."
            if forecast
            else f"It forecasts {signed(high, 0, '%')} either way.",
        ),
        Reason(
            point=f"It can borrow {lenders} after {first}."
            if lenders
            else "It can borrow the same.",
            text=f"{offer}, against {number(least)}."
            if lenders
            else f"{offer}, or about that, either way.",
        ),
    ]
    whose = {}
    if gaps and not any(math.isnan(gap.value) for gap in gaps.values()):
        values, cash = ({side: gap[at] for side, gap in gaps.items()} for at in range(2))
        whose = whose_beliefs(
            setup,
            Outcome("the gap in value", values, 2, "", 4 * SAME_VALUE),
            Outcome("the gap in credit", cash, 2, "", SAME_CREDIT),
        )
    # Value must follow the firm's own forecast. If that is unmoved, it may follow its credit.
    gap = float((best.value - worst.value)[charts.state.k])
    expected = (hopes,) if forecast else ("same", credit)
    shown = f"The firm's value after {first}, less that after {last}, is {signed(gap)}."
    follows = Premise(direction(gap, SAME_VALUE) in expected, shown)
    return reasoned(Why.model_validate({"id": "why", "reasons": reasons} | whose), follows)
