"""Why last year's news changes what a firm seems worth."""

import math
from collections.abc import Mapping

from components.charts.mechanism import Outcome, whose_beliefs
from components.charts.values import NEWS, SAME_PRICE, SAME_VALUE, StateCharts
from components.drawing.blocks import Reason, Why
from components.drawing.claims import against
from components.drawing.wording import number, signed
from engine.experiments.study import Study
from engine.experiments.values import NewsGap

_SAME_FORECAST = 0.5  # points of the firm's productivity


def why(study: Study, charts: StateCharts, gaps: Mapping[str, NewsGap]) -> Why:
    """`gaps` is empty until the other economies are solved."""
    first, last = (NEWS[news] for news in charts.extremes)
    best, worst = (charts.by_news[news] for news in charts.extremes)
    high, low = best.forecasts.firms, worst.forecasts.firms
    forecast = {
        "up": "The firm expects the news to go on.",
        "down": "The firm expects the news to reverse.",
    }.get(against(high, low, _SAME_FORECAST))
    prices = [float(found.price[charts.state.b]) for found in (best, worst)]
    lenders = {"up": "Lenders pay more after", "down": "Lenders pay less after"}.get(
        against(prices[0], prices[1], SAME_PRICE)
    )
    owed = number(charts.axes.b[charts.state.b])
    reasons = [
        Reason(
            point="The true outlook is the same.",
            text="Only today's productivity predicts next year's, and a rational forecast is "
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
            point=f"{lenders} {first}." if lenders else "Its debt sells at the same price.",
            text=f"Debt of {owed} would sell at {' against '.join(map(number, prices))} a unit."
            if lenders
            else f"Debt of {owed} would sell at {number(prices[0])} a unit either way.",
        ),
    ]
    if not gaps or any(math.isnan(gap.value) for gap in gaps.values()):
        return Why(id="why", reasons=reasons)
    values, bonds = ({side: gap[at] for side, gap in gaps.items()} for at in range(2))
    whose = whose_beliefs(
        study,
        Outcome("the gap in value", values, 2, "", 4 * SAME_VALUE),
        Outcome("the gap in price", bonds, 2, "", SAME_PRICE),
    )
    return Why.model_validate({"id": "why", "reasons": reasons} | whose)
