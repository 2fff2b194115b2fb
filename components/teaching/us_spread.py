"""The one chart that belongs to the lessons themselves: the history of the US credit spread."""

from components.drawing.blocks import Chart, Series
from components.drawing.wording import number
from components.page import Page
from engine.data.us import SPREAD_SOURCE, annual, monthly_spread


def _chart() -> Chart:
    first = annual().years[0]
    months, spread = monthly_spread(first, annual().years[-1] + 1)
    peak = spread.argmax()
    return Chart(
        id="us-spread",
        title=f"The US credit spread averages {number(spread.mean(), 1, '%')}, and reached "
        f"{number(spread[peak], 1, '%')} in {int(months[peak])}",
        source=f"Data: {SPREAD_SOURCE}.",
        fixed=True,
        x_label="Year",
        x_ticks={str(year): year for year in annual().years if year % 10 == 0},
        y_label=f"Spread on US corporate bonds, each month since {first}",
        y_unit="%",
        series=[Series(name="Data", role="observed", x=months, y=spread)],
    )


US_SPREAD = Page(
    path="/lessons",
    name="Lessons",
    summary="",
    blocks=lambda _: [_chart()],
    charts=lambda setup: ("us-spread",),
)
