"""US credit crises, each cut into three periods as the paper cuts 2007-09.

The first is the slowdown before, the second the expansion, and the third the crisis. The numbers
are in percent, and are means over the calendar years of a period.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.base.periods import window_name
from engine.data.us import annual


@dataclass(frozen=True)
class Crisis:
    edges: tuple[int, ...]
    """The first year of each period, and then the year after the last."""
    start: str
    """The starting point that suits the first period."""
    reason: str
    """Why it does, in words that follow "because"."""
    jump: str
    """When spreads jumped, in words that go before "jump"."""
    periods: tuple[str, ...]
    spreads: tuple[float, ...]
    growth: Mapping[str, tuple[float, ...]]
    """Of those of the model's aggregates that have data, in each period after the first."""


def _crisis(
    edges: tuple[int, ...], start: str, reason: str, jump: str = "", **growth: tuple[float, ...]
) -> Crisis:
    us, windows = annual(), tuple(map(range, edges, edges[1:]))
    periods = tuple(map(window_name, windows))
    shipped = {
        "output": us.window_means(us.gdp_growth, windows[1:]),
        "investment": us.window_means(us.investment_growth, windows[1:]),
    }
    spreads = us.window_means(us.spread, windows)
    return Crisis(edges, start, reason, jump or periods[-1], periods, spreads, shipped | growth)


PAPERS_CRISIS = "2007-09"

CRISES = {
    "1980-82": _crisis((1974, 1976, 1980, 1983), "downturn", "those were years of recession"),
    "2000-02": _crisis(
        (1990, 1992, 2000, 2003), "normal", "spreads did not rise in that recession"
    ),
    PAPERS_CRISIS: _crisis(
        (2001, 2004, 2008, 2010),
        "downturn",
        "those years began with a recession",
        jump="2008",
        log_a=(1.03, -1.11),  # Fernald's dtfp
        new_debt=(4.95, 2.45),  # credit to non-financial corporations (BIS), over the GDP deflator
    ),
    "2020": _crisis(
        (2015, 2017, 2020, 2021), "downturn", "spreads had just risen and investment had slowed"
    ),
}
