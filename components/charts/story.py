"""The paper's argument, a picture at a time. A heading claims only what its picture shows."""

from collections.abc import Iterator, Mapping, Sequence

from components.charts.mechanism import (
    FORECAST,
    JUMP,
    NO_BIAS,
    QUANTITY,
    SPREAD,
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
    theta_band,
    through_defaults,
    whose_beliefs,
    with_the_benchmark,
)
from components.charts.origins import BRIEF
from components.drawing.blocks import Chart, Prose, Reason, Series, Why
from components.drawing.claims import against, direction
from components.drawing.reasons import Premise, because, reasoned
from components.drawing.theme import Role
from components.drawing.wording import (
    current_label,
    listed,
    moves,
    number,
    rational_label,
    signed,
    spread_label,
)
from engine.base.arrays import Floats
from engine.experiments.mechanism import is_the_estimate
from engine.experiments.story import Boom
from engine.experiments.study import Setup

PAPER = "https://www.nber.org/papers/w28416"

_YEARS = {"Before": 0.0, "Good news": 1.0, "It stops": 2.0, "Year 3": 3.0, "Year 4": 4.0}
_FALL, _DIP = 0.5, 0.25  # percent: a smaller fall in investment is a dip, and then no bust at all
_SAME_DEFAULTS = 0.005  # points


def _estimates(setup: Setup) -> str:
    year, _, rational = setup.shared.preset.partition("-")
    version = "2021 working paper" if year == "nber2021" else "article of 2026"
    estimates = f"the estimates of the {version}{' for its rational model' * bool(rational)}"
    if is_the_estimate(setup.parameters, setup.shared.preset):
        return f"The economy on screen has {estimates}."
    return f"The economy on screen departs from {estimates}."


def introduction(setup: Setup) -> Prose:
    return Prose(
        id="idea",
        title="Do good times breed busts?",
        paragraphs=[
            "Bordalo, Gennaioli, Shleifer and Terry argue that they can, if firms and lenders "
            "overreact to news about productivity. The number θ says how much they overreact, and "
            "at zero they are rational. Move a slider to see their model at another value.",
            f"{_estimates(setup)} The answers depend on those estimates, and on how they are "
            "measured, so see how sure they are before you quote them.",
        ],
        links={
            "How sure is this?": "/robustness",
            "The model": "/model",
            "What reproduces": "/replication",
            "The paper": PAPER,
        },
    )


def _lines(setup: Setup, name: str, ours: Boom, benchmark: Sequence[Boom]) -> list[Series]:
    economies: list[tuple[str, Role, Boom]] = [(current_label(setup), "current", ours)]
    economies += [(rational_label(setup), "rational", boom) for boom in benchmark]
    years = range(ours.tfp.size)
    return [
        Series(name=line, role=role, x=years, y=getattr(boom, name), form="dotted line")
        for line, role, boom in economies
    ]


def _ending(ours: Boom) -> str:
    fall, spread = -ours.year_after.investment, ours.year_after.spread
    drop = "falls" if fall >= _FALL else "dips" if fall >= _DIP else ""
    rise = "jump" if spread >= JUMP else "rise" if spread > SPREAD else ""
    events = [f"investment {drop}"] * bool(drop) + [f"spreads {rise}"] * bool(rise)
    return f"When good news merely stops, {' and '.join(events) or 'no bust follows'}"


def _later_turns(ours: Boom) -> str:
    """Why investment turns in years 3 and 4, if it does, although there is no more news."""
    by_cause: dict[bool, list[str]] = {}
    for year in (3, 4):
        change, turnover = (x[year] - x[year - 1] for x in (ours.investment, ours.turnover))
        if turn := {"up": "rise", "down": "fall"}.get(direction(change, _DIP)):
            by_cause.setdefault(turnover / change >= 0.5, []).append(f"year {year}'s {turn}")
    causes = {
        True: " Behind {} are mostly firms that default, and rebuild a year later.",
        False: " No news lies behind {}: firms are still adjusting their capital and debt.",
    }
    return "".join(causes[cause].format(listed(turns)) for cause, turns in by_cause.items())


def without_twin(chart: Chart) -> Chart:
    """`chart`, less a rational line that would lie exactly on the current economy's."""
    ours = [line.y for line in chart.series if line.role == "current" and line.is_line]
    kept = [line for line in chart.series if line.role != "rational" or line.y not in ours]
    return chart.model_copy(update={"series": kept})


def headline(
    setup: Setup, ours: Boom, *benchmark: Boom, over_theta: Sequence[Floats] = ()
) -> Chart:
    caption = (
        f"Productivity {moves(ours.tfp[1])} and stays there. Investment "
        f"{moves(ours.good_year.investment)}, and a year later it "
        f"{moves(ours.year_after.investment)}."
    )
    for rational in benchmark:
        then = (
            f"{with_the_benchmark(setup)} that last step is "
            f"{signed(rational.year_after.investment, 1, '%')}."
        )
        caption += f" {NO_BIAS if is_its_own_benchmark(setup) else then}"
    band = theta_band(range(ours.tfp.size), ours.investment, over_theta)
    return Chart(
        id="story-investment",
        title=_ending(ours),
        caption=caption + _later_turns(ours),
        source=f"Solved live. {BRIEF['mean']}",
        x_label="Year",
        x_ticks=_YEARS,
        y_label="Investment, against its level before the news",
        y_unit="%",
        series=_lines(setup, "investment", ours, benchmark) + band,
        region="lead",
    )


def _let_down(ours: Boom) -> str:
    """Who had forecast more productivity for year 2 than it brings, if anybody had."""
    expected = ours.good_year.forecasts
    sides = {"firms": expected.firms, "lenders": expected.lenders}
    who = [side for side, x in sides.items() if against(x, ours.tfp[2], FORECAST) == "up"]
    return " and ".join(who).capitalize()


def _disappointment(ours: Boom) -> tuple[str, str]:
    """Who is let down in year 2, and why."""
    if who := _let_down(ours):
        return (
            f"{who} are disappointed.",
            f"Productivity has not fallen, but {who.lower()} had expected a further rise.",
        )
    return "Nobody is disappointed.", "Productivity is as high as anybody expected."


def _premises(ours: Boom, sides: Mapping[str, Boom]) -> Iterator[Premise]:
    """Disappointment must bring a fall that beliefs enlarge, and without it nothing may happen."""
    after = ours.year_after
    shown = f"investment {moves(after.investment)} in year 2.{through_defaults(after)}"
    if not _let_down(ours):
        yield Premise(abs(after.investment) < _DIP, f"Nobody is disappointed, yet {shown}")
        rises = f"Nobody is disappointed, yet the spread {spread_moves(after.spread)}."
        yield Premise(after.spread <= SPREAD, rises)
        return
    yield Premise(after.investment <= -_DIP, f"Despite the disappointment, {shown}")
    if sides:
        rational = sides["neither"].year_after.investment
        yield more_than_if_rational(after.investment, rational, f"investment {moves(rational)}")


def why(setup: Setup, ours: Boom, sides: Mapping[str, Boom]) -> Why:
    """`sides` is empty until the other economies are solved."""
    good, after = ours.good_year, ours.year_after
    reasons = [
        Reason(point=mood_in_words(good.forecasts), text=expectations(good.forecasts)),
        credit_reason(good),
        Reason(
            point=_disappointment(ours)[0],
            text=f"The spread {spread_moves(after.spread)}, and the default rate "
            f"{defaults_go(*ours.default[1:3])}.",
        ),
    ]
    ends = {side: boom.year_after for side, boom in sides.items()}
    whose = whose_beliefs(setup, investment_by_side(ends), spread_by_side(ends)) if sides else {}
    usual = Why.model_validate({"id": "why", "reasons": reasons} | whose)
    return reasoned(usual, *_premises(ours, sides))


def _why_defaults_move(ours: Boom) -> str:
    change = ours.default[2] - ours.default[1]
    if not _let_down(ours) or direction(change, _SAME_DEFAULTS) == "same":
        return ""
    return " " + because(
        "Debts were taken on in the hope of better times, and more firms now give up on them.",
        Premise(ours.good_year.credit > 0, "Firms did not borrow more in the good year."),
        Premise(change > 0, "Fewer firms default in the year of disappointment than before it."),
    )


def steps(setup: Setup, ours: Boom, *benchmark: Boom) -> list[Chart]:
    """The story in five pictures. The benchmark is left out until it is solved."""
    good, after = ours.good_year, ours.year_after
    who, own = ("lenders", "lenders_") if mood(good.forecasts).who == "Lenders" else ("firms", "")
    forecast, gap = getattr(ours, f"{own}forecast")[1], getattr(ours, f"{own}surprise")[2]
    surprise = {"up": "above", "down": "below"}.get(direction(gap, 0.05))
    point, reason = _disappointment(ours)
    overreacts = mood(good.forecasts).way == "up" and current_label(setup) == "Overreaction"

    def chart(name: str, heading: str, title: str, caption: str, y_label: str) -> Chart:
        lines = _lines(setup, own * (name in ("forecast", "surprise")) + name, ours, benchmark)
        if name == "tfp":
            lines = [lines[0].model_copy(update={"name": "Productivity", "role": "observed"})]
        return Chart(
            id=f"story-{name}",
            heading=heading.removesuffix("."),
            title=title,
            caption=caption,
            source="Solved live.",
            x_label="Year",
            x_ticks={f"Year {year}": year for year in range(ours.tfp.size)},
            y_label=y_label,
            series=lines,
            width="story",
        )

    return [
        chart(
            "tfp",
            "1. Good news arrives",
            f"Productivity {moves(ours.tfp[1])} in year 1, and stays there",
            "Productivity (TFP) is how much firms make from given capital and labour. Nothing bad "
            "ever happens in this story. The good news just stops.",
            "Productivity, % from its mean",
        ),
        chart(
            "forecast",
            f"2. {mood_in_words(good.forecasts)}",
            f"In year 1, {who} forecast {signed(forecast, 1, '%')} for the next year",
            expectations(good.forecasts)
            + " The news is already in today's productivity, and whoever overreacts counts it "
            "again." * overreacts,
            f"{who.capitalize()}' forecast of productivity, % from its mean",
        ),
        chart(
            "spread",
            f"3. {credit_reason(good).point}",
            f"In year 1 the spread {spread_moves(good.spread)}, and in year 2 it "
            f"{spread_moves(after.spread)}",
            "The spread is what lenders charge over the safe rate. It follows the risk of "
            f"default that lenders see. In year 1, borrowing {moves(good.credit)}."
            + "".join(
                f" {with_the_benchmark(setup)} it {moves(one.good_year.credit)}."
                for one in benchmark
                if not is_its_own_benchmark(setup)
            ),
            f"{spread_label(setup)}, %",
        ),
        chart(
            "surprise",
            f"4. {point}",
            f"In year 2, productivity is {number(abs(gap), 1)} points {surprise} "
            f"what {who} forecast"
            if surprise
            else f"In year 2, productivity is close to what {who} forecast",
            f"{reason} In that year, investment {moves(after.investment)}"
            + ", and the debt of the good year is still owed." * (good.credit > QUANTITY)
            + "." * (good.credit <= QUANTITY),
            f"Productivity less {who}' forecast of it, points",
        ),
        chart(
            "default",
            "5. "
            + {"up": "More firms default", "down": "Fewer firms default"}.get(
                against(ours.default[2], ours.default[1], _SAME_DEFAULTS), "Defaults hardly change"
            ),
            f"In year 2 the default rate {defaults_go(*ours.default[1:3])}",
            f"A firm defaults when it would rather start again than repay. On the good news, the "
            f"rate {defaults_go(*ours.default[:2])}.{_why_defaults_move(ours)}",
            "Firms that default, %",
        ),
    ]


METHOD = Prose(
    id="method",
    title="How the story is told",
    paragraphs=[
        "One economy starts with productivity at its mean. Productivity then rises by one node of "
        "the grid, which on the fine grid is about one standard deviation of its yearly shock. "
        "Every change is in percent of the level before the news.",
        "A firm that defaults gives up its capital, which counts as negative investment, and buys "
        "new capital a year later. So a wave of defaults moves investment in the years that "
        "follow too. The check on the finer grid shows whether such a turn is the grid's doing.",
        "The rational benchmark lives through the same path. “Whose beliefs do it” solves the "
        "model again, with lenders, firms or both made rational.",
    ],
    region="method",
)
