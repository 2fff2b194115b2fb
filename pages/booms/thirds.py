"""Which firms account for the fall after a boom, and which of them default or pay more."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from components.charts.fragility import BRIEF, origin_name
from components.charts.mechanism import QUANTITY, SPREAD, spread_moves
from components.charts.shapes import against_benchmark, aside, method, note
from components.drawing.blocks import Block, Chart, Prose, Row, Table
from components.drawing.claims import adding_up, direction, leaders
from components.drawing.layout import in_halves, with_reason
from components.drawing.naming import benchmark_too, if_rational, is_its_own_benchmark
from components.drawing.wording import amount, moves, number, opening, signed
from engine.experiments.study import Setup
from engine.experiments.thirds import READING, Split, Thirds

HEADING = "Which firms? This project's extension"

# Smaller differences count as none.
SHARE = 0.08  # of the whole change in investment
EXPANSION = 0.25  # points of investment in the boom
DEFAULTS = 0.02  # points


class Ranking(NamedTuple):
    by: str
    """It follows "by"."""
    axis: str
    ticks: tuple[str, str, str]
    thirds: tuple[str, str, str]


_AXES = {
    "investment": "Part of the change in investment, points",
    "default": "Change in the third's default rate, points",
    "rollover_spread": "Change in the third's rollover spread, points",
}

RANKINGS = {
    "leverage": Ranking(
        "debt",
        "Debt over capital in the boom",
        ("Least indebted", "Middle", "Most indebted"),
        ("the least indebted third", "the middle third by debt", "the most indebted third"),
    ),
    "size": Ranking(
        "size",
        "Capital in the boom",
        ("Smallest", "Middle", "Largest"),
        ("the smallest third", "the middle third by size", "the largest third"),
    ),
    "news": Ranking(
        "their own news",
        "A firm's own news in the boom",
        ("Worst news", "Middle", "Best news"),
        (
            "the third with the worst news",
            "the middle third by news",
            "the third with the best news",
        ),
    ),
}
_DEBT = RANKINGS["leverage"]


def _carriers(investment: Sequence[float]) -> list[int]:
    """The thirds that move furthest the total's way; or all, if each makes about a third of it."""
    total = sum(investment)
    if all(direction(part - total / 3, SHARE * abs(total)) == "same" for part in investment):
        return [0, 1, 2]
    along = [math.copysign(1, total) * part for part in investment]
    return leaders(dict(enumerate(along)), SHARE * abs(total))


def _who(ranking: Ranking, investment: Sequence[float]) -> str:
    """A clause on how the change in investment is shared."""
    total, ahead = sum(investment), _carriers(investment)
    change = {"up": "rise", "down": "fall"}.get(direction(total, QUANTITY))
    if not change:
        return "investment hardly changes in total"
    if len(ahead) == 3:
        return f"the {change} is shared about evenly among firms ranked by {ranking.by}"
    (odd,) = ahead if len(ahead) == 1 else {0, 1, 2} - {*ahead}
    third, share = ranking.thirds[odd], 100 * investment[odd] / total
    if round(share) > 100:
        return f"{third} accounts for more than the whole {change}"
    if round(share) <= 0:
        return f"{third} takes no part in the {change}"
    return f"{third} accounts for {'only ' * (odd not in ahead)}{share:.0f}% of the {change}"


def _top_and_bottom(ranking: Ranking, investment: Sequence[float]) -> str:
    low, _, high = (signed(part, 1) for part in adding_up(investment, 1))
    return f"{opening(ranking.thirds[2])} contributes {high} points, and {ranking.thirds[0]} {low}."


def _what_is_split(reading: str, total: float) -> str:
    event = (
        "When productivity falls by one standard deviation after a boom, investment "
        f"{moves(total)} from the year before."
    )
    if reading == READING:
        return (
            f"{event} That is the last point of this page's first curve, and the bars add up to it."
        )
    return (
        f"{event} The bars add up to that, and not to this page's first curve: they always use the "
        "change reading, which alone follows the same firms from one year to the next."
    )


def _is_an_uneven_fall(split: Split) -> bool:
    falls = direction(sum(split.investment), QUANTITY) == "down"
    return falls and len(_carriers(split.investment)) < 3


def _the_boom_unwinds(split: Split) -> str:
    """Whether the thirds that move most are those that had expanded most."""
    boom, ahead = split.boom_investment, _carriers(split.investment)
    if direction(max(boom), QUANTITY) != "up":
        return "No third invests much more in the boom than in a calm year."
    most = leaders(dict(enumerate(boom)), EXPANSION)
    if len(most) == 3:
        return "In the boom, all three thirds raise their investment about equally."
    first, last = boom.index(max(boom)), boom.index(min(boom))
    explains = _is_an_uneven_fall(split) and first in ahead and last not in ahead
    point = "The firms that expand most are among those that cut back most. " * explains
    return (
        f"{point}In the boom, {_DEBT.thirds[first]} adds {number(boom[first], 1)} points to "
        f"investment, against {number(boom[last], 1)} for {_DEBT.thirds[last]}."
    )


def _credit_tightens(split: Split) -> str:
    """Whether the thirds that cut most are those whose debt lenders mark down most."""
    spread, ahead = split.rollover_spread, _carriers(split.investment)
    if direction(max(spread), SPREAD) != "up":
        return "In the bad year, lenders ask little or no more of any third."
    dearest = leaders(dict(enumerate(spread)), SPREAD)
    if len(dearest) == 3:
        return "In the bad year, lenders raise spreads about equally for all three."
    first = spread.index(max(spread))
    rises = f"for {_DEBT.thirds[first]}, whose spread {spread_moves(spread[first])}"
    if _is_an_uneven_fall(split) and first in ahead:
        return f"Credit then tightens most where the cuts are deep: {rises}."
    if _is_an_uneven_fall(split) and not {*dearest} & {*ahead}:
        return f"Credit tightens most {rises}. The deepest cuts are not there."
    return f"In the bad year, credit tightens most {rises}."


def _in_the_benchmark(setup: Setup, ranking: Ranking, rational: Split) -> str:
    if math.isnan(total := sum(rational.investment)) and not is_its_own_benchmark(setup):
        return "The rational benchmark has no result for shocks of this size."
    both = f"investment {moves(total)}, and " * (direction(total, QUANTITY) != "same")
    return if_rational(setup, both + _who(ranking, rational.investment))


def _rises_most(subject: str, changes: Sequence[float], tolerance: float) -> str:
    if direction(max(map(abs, changes)), tolerance) == "same":
        return f"{subject} hardly move in any third"
    if direction(max(changes), tolerance) != "up":
        return f"{subject} rise in no third"
    most = [_DEBT.thirds[at] for at in leaders(dict(enumerate(changes)), tolerance)]
    if len(most) == 3:
        return f"{subject} rise about equally in every third"
    return f"{subject} rise most for {' and '.join(most)}"


def _rate_caption(setup: Setup, subject: str, ours: list[float], rational: list[float]) -> str:
    low, _, high = (moves(change, 2, " points") for change in ours)
    caption = f"{subject} {high} for {_DEBT.thirds[2]}, and {low} for the least."
    if low == high:
        caption = f"{subject} {high} for both the most and the least indebted."
    if math.isnan(sum(rational)):
        return caption
    largest = max(map(abs, rational))
    move = f"the largest move is {number(largest)} points"
    return caption + benchmark_too(setup, move if round(largest, 2) else "it barely moves")


def _method(setup: Setup) -> Prose:
    drift = (
        " From mean productivity, calm years also move all firms together a little. That drift is "
        "left in, as it is in the curve."
    )
    return method(
        "How the fall is split among firms",
        "The paper does not make this split. In the boom year, firms are ranked by the debt "
        "over capital that they choose, by the capital that they choose, or by the surprise in "
        "their own productivity. Each ranking is cut into thirds with equal numbers of firms, "
        "and each third is followed into the bad year. Firms that tie are split in proportion, "
        "and a firm that defaults has no debt and no capital.",
        "A firm's own luck fades in any year, so each third's change over two calm years is "
        f"subtracted.{drift * (origin_name(setup) == 'mean')}",
        "Investment is in percent of all firms' usual investment, so the thirds add up. "
        "Defaults and spreads are changes within each third, in percentage points. The spread "
        "is always the rollover spread, which lenders would charge on the debt already owed.",
        "The split says who cuts back, and not what debt or size causes. The rankings "
        "overlap, and large firms would have the largest part even if all firms cut in "
        "proportion.",
        id="thirds-method",
    )


def _table(setup: Setup, current: Thirds, rational: Thirds) -> Table:
    outcomes = {
        "investment": "Investment, points",
        "default": "Defaults, points",
        "rollover_spread": "Spread, points",
    }
    rows: list[Row] = [
        [
            opening(third.removeprefix("the ")),
            *(
                amount(getattr(getattr(economy, name), outcome)[at], sign=True)
                for outcome in outcomes
                for economy in (current, rational)
            ),
        ]
        for name, ranking in RANKINGS.items()
        for at, third in enumerate(ranking.thirds)
    ]
    return Table(
        id="thirds-table",
        title="Each third's change from the boom to the bad year",
        columns=["Firms", *(x for name in outcomes.values() for x in (name, _if_rational(name)))],
        rows=rows,
        caption=f"The rational columns are for the benchmark: {setup.shared.benchmark_label}.",
        source=_source(setup),
        region="method",
    )


def _if_rational(column: str) -> str:
    return f"{column.partition(',')[0]}, if rational"


def _source(setup: Setup) -> str:
    return f"Solved live. An extension of the paper. {BRIEF[origin_name(setup)]}"


def section(setup: Setup, reading: str, current: Thirds, rational: Thirds) -> list[Block]:
    """The blocks on which firms cut back. `reading` is that of the rest of the page."""
    debt, benchmark = current.leverage, rational.leverage
    if math.isnan(total := sum(debt.investment)):
        cause = (
            "A boom and a bad year of this size would take productivity out of its range"
            if math.isnan(sum(debt.default))
            else "Firms usually invest nothing in this economy"
        )
        text = f"{cause}, so there is no fall to split among firms."
        return [note("thirds-why", HEADING, text)]

    def chart(name: str, outcome: str, title: str, caption: str) -> Chart:
        heights = (getattr(getattr(thirds, name), outcome) for thirds in (current, rational))
        return Chart(
            id=f"thirds-{name if outcome == 'investment' else outcome}",
            title=opening(title),
            caption=caption,
            source=_source(setup),
            x_label=RANKINGS[name].axis,
            y_label=_AXES[outcome],
            series=against_benchmark(setup, RANKINGS[name].ticks, *heights, form="columns"),
        )

    def other_ranking(name: str) -> Chart:
        ranking, ours = RANKINGS[name], getattr(current, name).investment
        theirs = _in_the_benchmark(setup, ranking, getattr(rational, name))
        return chart(
            name, "investment", _who(ranking, ours), f"{_top_and_bottom(ranking, ours)} {theirs}"
        )

    def rate_chart(outcome: str, plural: str, subject: str, same: float, remark: str = "") -> Chart:
        ours, theirs = getattr(debt, outcome), getattr(benchmark, outcome)
        caption = _rate_caption(setup, subject, ours, theirs) + remark
        return chart("leverage", outcome, _rises_most(plural, ours, same), caption)

    reasons = _the_boom_unwinds(debt), _credit_tightens(debt)
    title = f"After a boom, {_who(_DEBT, debt.investment)}"
    remark = (
        " The least indebted include the firms that default in the boom itself, and then start "
        "again with no debt."
    ) * (direction(debt.default[0], DEFAULTS) == "down")
    first = chart("leverage", "investment", title, _what_is_split(reading, total))
    why = aside(
        "Why these firms", *reasons, _in_the_benchmark(setup, _DEBT, benchmark), id="thirds-why"
    )
    return [
        *with_reason(first.but(heading=HEADING), why),
        *in_halves(
            rate_chart("rollover_spread", "Spreads", "The spread", SPREAD),
            rate_chart("default", "Defaults", "The default rate", DEFAULTS, remark),
            *map(other_ranking, ("size", "news")),
        ),
        _method(setup),
        _table(setup, current, rational),
    ]
