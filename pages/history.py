"""Does it work in other years? The model, given only the US spread of every year since 1973."""

import math
from typing import Any

import numpy as np

from components.charts.shapes import against_benchmark, method, plotted
from components.drawing import naming
from components.drawing.blocks import (
    Amount,
    Bar,
    Bars,
    Chart,
    Prose,
    Reason,
    Row,
    Series,
    Table,
    Why,
)
from components.drawing.claims import against, leaders
from components.drawing.layout import as_lead, in_halves
from components.drawing.theme import Role
from components.drawing.wording import listed, number
from components.page import Blocks, Page, provisional
from engine.base import caveats
from engine.base.arrays import Floats
from engine.base.caveats import SOME_YEARS_CUT_OFF
from engine.data.us import SPREAD_SOURCE, accounts_source, annual
from engine.experiments import history
from engine.experiments.crisis_matching import unusual
from engine.experiments.crisis_targets import FitOptions
from engine.experiments.history import Correlations, Fit, Movements, correlation, correlations
from engine.experiments.study import Setup
from engine.readers.findings import counted
from pages.crisis.spreads import EXTENSION, vintages

SAME = 0.05
"""Correlations that differ by no more than this count as the same."""

WEAK = 0.28
"""Over fifty years, chance alone often gives a correlation of up to this size."""

_MOST_NAMED = 5


def years_apart(lead: int) -> str:
    """A lead or a lag in words, such as "about a year too soon"."""
    return (
        f"about {'a year' if abs(lead) == 1 else 'two years'} too {'soon' if lead > 0 else 'late'}"
    )


def timing_in_words(found: Correlations) -> str:
    """A predicate for an economy's investment, from the leads at which it is nearest the data."""
    if not (best := leaders(found.investment_by_lead, SAME)):
        return "barely moves"
    if max(found.investment_by_lead[lead] for lead in best) < WEAK:
        return "bears little likeness to the data's"
    if best == [0]:
        return "turns in the same year as the data's"
    if best == [0, 1]:
        return "turns up to a year too soon"
    return (
        "is neither clearly early nor clearly late" if best[1:] else f"turns {years_apart(*best)}"
    )


def closer_in_words(setup: Setup, ours: Correlations, rational: Correlations) -> str:
    """A sentence on which economy's investment is nearer the data's of the same year."""
    if naming.is_its_own_benchmark(setup):
        return naming.NO_BIAS
    model, other = ours.investment_growth, rational.investment_growth
    figures = f"a correlation of {number(max(model, other))} against {number(min(model, other))}"
    return {
        "up": f"Within the year the rational economy is closer, with {figures}.",
        "down": f"Within the year it is closer than the rational economy, with {figures}.",
        "same": "Within the year the rational economy is about as close.",
        "undefined": "The rational economy's investment barely moves." * math.isnan(other),
    }[against(other, model, SAME)]


def _link_to_spreads(economy: Movements) -> tuple[str, str]:
    """When investment falls after a rise in the spread, and the correlations that say so."""
    now, later = (correlation(economy.spread_change, economy.investment_growth, k) for k in (0, 1))
    figures = f"{number(now)} in the same year, and {number(later)} a year later"
    if not (now < -WEAK or later < -WEAK):
        return "does not clearly fall when spreads rise", figures
    when = {"down": "as soon as", "up": "a year after"}.get(
        against(now, later, SAME), "for two years when"
    )
    return f"falls {when} spreads rise", figures


def reasons(found: Fit) -> list[Reason]:
    """When investment falls after a rise in spreads, in the model and in the data."""
    when, figures = _link_to_spreads(history.data())
    in_data = Reason(
        point=f"In the data, investment {when}.", text=f"Their correlation is {figures}."
    )
    if not math.isfinite(correlations(found.current).spread_change):
        point = "In the model, the spread barely moves."
        text = "So the data's spreads say little about its productivity, or its investment."
        return [Reason(point=point, text=text), in_data]
    when, figures = _link_to_spreads(found.current)
    text = f"One shock moves both. Their correlation is {figures}."
    return [Reason(point=f"In the model, investment {when}.", text=text), in_data]


def misses_in_words(found: Fit) -> str:
    """Sentences on the typical miss in the spread, and on the years of large ones."""
    typical = f"The typical miss is {number(found.typical_miss)} points"
    typical += f", with noise of {found.noise:g} allowed for." if found.noise else "."
    if not (large := unusual(found.misses, found.noise)):
        return typical
    where = listed([*large]) if len(large) <= _MOST_NAMED else f"{len(large)} years"
    by = " by over twice the noise" * bool(found.noise)
    worst = max(large, key=large.__getitem__)
    return (
        f"{typical} The model misses{by} in {where}. Its largest miss is "
        f"{number(large[worst])} points, in {worst}."
    )


_STILL = "barely moves"
_LEADS_IN_WORDS = [
    f"{abs(lead)} {'later' if lead > 0 else 'earlier'}" if lead else "Same"
    for lead in history.LEADS
]


def _source(found: Fit) -> str:
    """A slide keeps this line when it drops the caption, so it says how good the fit is."""
    worst = number(max(map(abs, found.misses.values())))
    cut_off = f" Forecasts are cut off in {counted(len(found.cut_off), 'year')}." * bool(
        found.cut_off
    )
    return f"{EXTENSION} Noise: {found.noise:g} points; largest miss: {worst}.{cut_off}"


def _correlations(found: Fit) -> list[Correlations]:
    """The current economy's with the data, and the benchmark's once it is solved."""
    return [correlations(economy) for economy in (found.current, found.rational) if economy]


def _yearly_chart(found: Fit, **fields: Any) -> Chart:
    decades: dict[str, float] = {str(year): year for year in found.years if year % 10 == 0}
    return Chart(x_label="Year", x_ticks=decades, **fields)


def _against_the_data(setup: Setup, found: Fit, name: str, us: Floats) -> list[Series]:
    paths = (getattr(economy, name) for economy in (found.current, found.rational) if economy)
    return [
        *against_benchmark(setup, found.years, *paths),
        plotted("Data", "observed", found.years, us),
    ]


def investment_chart(setup: Setup, found: Fit) -> Chart:
    us, ours = history.data().investment_growth, correlations(found.current)
    closer = closer_in_words(setup, ours, correlations(found.rational)) if found.rational else ""
    return _yearly_chart(
        found,
        id="investment",
        title=f"Given only spreads, model investment {timing_in_words(ours)}",
        caption=f"{closer} {history.NO_FORECAST}".strip(),
        source=f"{_source(found)} Data: {accounts_source()}, less the mean of "
        f"{number(us.mean(), 1, '%')}; {SPREAD_SOURCE}.",
        y_label=f"Growth of business investment, {found.years[0]} to {found.years[-1]}",
        y_unit="%",
        series=_against_the_data(setup, found, "investment_growth", us - us.mean()),
    )


def _written(correlation: float) -> str:
    return number(correlation) if math.isfinite(correlation) else _STILL


def why(found: Fit) -> Why:
    """The column beside the first chart: its reasons, and each economy's correlations."""

    def bars(title: str, lead: int) -> Bars:
        roles: dict[str, Role] = {"Model": "current", "Rational": "rational"}
        values = (one.investment_by_lead[lead] for one in _correlations(found))
        rows = [
            Bar(label=label, value=value, text=_written(value), role=role)
            for (label, role), value in zip(roles.items(), values, strict=False)
        ]
        return Bars(title=title, bars=rows, least_scale=1)

    both = [bars("In the same year", 0), bars("A year later", 1)]
    return Why(
        id="why", reasons=reasons(found), heading="Correlation with US investment", bars=both
    )


def spread_chart(setup: Setup, found: Fit) -> Chart:
    fitted = correlations(found.current).spread_change
    return _yearly_chart(
        found,
        id="spread",
        title=f"The spread is fitted, and its correlation with the data is {number(fitted)}"
        if math.isfinite(fitted)
        else f"The model's spread {_STILL}, so it cannot follow the data",
        caption=misses_in_words(found),
        source=f"{_source(found)} {naming.spread_label(setup)}. Data: {SPREAD_SOURCE}.",
        y_label="Change in the spread, points",
        series=_against_the_data(setup, found, "spread_change", history.data().spread_change),
    )


def timing_chart(setup: Setup, found: Fit) -> Chart:
    ours, rational = _correlations(found)
    heights = (one.investment_by_lead.values() for one in (ours, rational))
    return Chart(
        id="timing",
        title=f"The rational economy's investment {timing_in_words(rational)}",
        caption="Each bar compares an economy's growth of investment with the data's in an "
        "earlier or a later year. A peak to the right of the middle means that the economy "
        f"turns too soon. The model's investment {timing_in_words(ours)}.",
        source=f"{_source(found)} Data: {accounts_source()}.",
        x_label="The data's year",
        y_label="Correlation with US investment growth",
        series=against_benchmark(setup, _LEADS_IN_WORDS, *heights, form="columns"),
    )


def productivity_chart(found: Fit) -> Chart:
    path = 100 * np.array(found.log_a)
    falls = -np.diff(path)
    size, year = number(falls.max(), 1, "%"), found.years[1 + int(falls.argmax())]
    years = [*map(str, found.cut_off)]
    cut_off = f" {SOME_YEARS_CUT_OFF(years=listed(years))}" if years else ""
    return _yearly_chart(
        found,
        id="productivity",
        title=f"Productivity falls most in {year}, by {size}, on the fitted path"
        if round(falls.max(), 1) > 0
        else "The fitted productivity hardly falls in any year",
        caption="This is what the model needs in order to give the spreads, and is not measured US "
        "productivity. Changes in the spread say little about its level, so read its turns."
        + cut_off,
        source=_source(found),
        y_label="Productivity, % from its mean",
        series=[plotted("Fitted", "current", found.years, path)],
    )


def correlation_table(setup: Setup, found: Fit) -> Table:
    def row(name: str, one: Correlations) -> Row:
        investment = one.investment_growth, one.next_investment_growth
        values = one.spread_change, *investment, one.gdp_growth
        return [name, *(Amount(value=value, text=_written(value)) for value in values)]

    names = naming.current_label(setup), naming.rational_label(setup)

    return Table(
        id="correlations",
        title=f"Correlations with the US data, {found.years[1]} to {found.years[-1]}",
        columns=[
            "Economy",
            "Change in the spread (fitted)",
            "Investment growth",
            "Next year's investment growth",
            "GDP growth",
        ],
        rows=[*map(row, names, _correlations(found))],
        caption="Both economies have the same path of productivity, which was fitted for the "
        "first. With so few years, a correlation is uncertain by about "
        f"{number(1 / math.sqrt(len(found.misses)))}.",
        source=f"{_source(found)} Data: {accounts_source()}; {SPREAD_SOURCE}.",
    )


def method_note(found: Fit) -> Prose:
    how = (
        "We look for the likeliest path of productivity over all the years together, given the "
        f"yearly changes in the spread and noise of {found.noise:g} points in each. Several paths "
        "can be almost equally likely, and this is the best that our search finds."
        if found.noise
        else "With no noise, productivity is chosen to match each year's change in the spread in "
        "turn, as nearly as it can."
    )
    return method(
        "How the years are matched",
        f"{how} The model starts {found.years[0]} in normal times, and is told nothing about "
        "investment or output.",
        "It is no forecast. The paper's estimates come from within these same years, and a "
        "year's spread is known only once that year is over.",
        f"We say that an economy turns {years_apart(1)} if its investment growth is more "
        "correlated with the data's of the next year than with that of any other year within "
        "two. Growth is 100 times the change in the logarithm.",
        vintages(),
        links={"Look at one crisis closely": "/crisis"},
    )


def draw(setup: Setup, found: Fit) -> Blocks:
    yield from provisional(as_lead(investment_chart(setup, found)), until=found.rational)
    yield why(found)
    if found.rational:
        yield spread_chart(setup, found)
        yield from in_halves(timing_chart(setup, found), productivity_chart(found))
        yield correlation_table(setup, found)
        yield method_note(found)


PAGE = Page(
    path="/history",
    name=f"{annual().years[0]} to {annual().years[-1]}",
    summary="Does it work in other years? The model is given only the US spread.",
    experiment=history.stages,
    draw=draw,
    explains=(caveats.SOME_YEARS_MISSED, caveats.SOME_YEARS_CUT_OFF),
    charts=lambda setup: ("investment", "spread", "timing", "productivity"),
    leads=True,
    options=(FitOptions,),
    slow=True,
)
