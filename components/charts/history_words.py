"""What the numbers of the long US history allow its page to say."""

import math

from components.charts.mechanism import NO_BIAS, is_its_own_benchmark
from components.drawing.blocks import Reason
from components.drawing.claims import against, leaders
from components.drawing.wording import listed, number
from engine.experiments.crisis_matching import unusual
from engine.experiments.history import Correlations, Fit, Movements, correlation, correlations, data
from engine.experiments.study import Setup

SAME = 0.05
"""Correlations that differ by no more than this count as the same."""

WEAK = 0.28
"""Over fifty years, chance alone often gives a correlation of up to this size."""

_MOST_NAMED = 5


def years_apart(lead: int) -> str:
    return (
        f"about {'a year' if abs(lead) == 1 else 'two years'} too {'soon' if lead > 0 else 'late'}"
    )


def timing_in_words(found: Correlations) -> str:
    """A predicate for an economy's investment, from the leads at which it is nearest the data."""
    by_lead = {str(lead): value for lead, value in found.investment_by_lead.items()}
    best = [*map(int, leaders(by_lead, SAME))]
    if not best:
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
    if is_its_own_benchmark(setup):
        return NO_BIAS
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
    when, figures = _link_to_spreads(data())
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
