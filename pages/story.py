"""The front page: the result, the argument a step at a time, and where it leads."""

import math
from collections.abc import Iterator, Mapping, Sequence

from components.charts.checks import on_the_finer_grid
from components.charts.fragility import BRIEF, bad_year_chart, main_curves
from components.charts.mechanism import (
    FORECAST,
    JUMP,
    QUANTITY,
    SPREAD,
    credit_reason,
    defaults_go,
    expectations,
    mood,
    mood_in_words,
    more_than_if_rational,
    sides_that_forecast,
    spread_moves,
    theta_band,
    through_defaults,
    why_by_side,
)
from components.charts.shapes import against_benchmark, method, note
from components.drawing import naming
from components.drawing.blocks import Chart, KeyNumber, KeyNumbers, Prose, Reason, Series, Why
from components.drawing.claims import against, direction
from components.drawing.layout import as_lead, as_steps
from components.drawing.reasons import Premise, because, reasoned
from components.drawing.wording import listed, moves, number, signed
from components.page import Blocks, Page, provisional
from engine.analysis.firms.published import targets_2026
from engine.base.arrays import Floats
from engine.experiments.girf import percent_gap
from engine.experiments.mechanism import is_the_estimate
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.story import Boom, Story, stages
from engine.experiments.study import Setup
from pages.crisis.spreads import forward_chart

PAPER = "https://www.nber.org/papers/w28416"

_YEARS = {"Before": 0.0, "Good news": 1.0, "It stops": 2.0, "Year 3": 3.0, "Year 4": 4.0}
_PICTURES = ("investment", "tfp", "forecast", "spread", "surprise", "default")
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
    """The note on what the paper argues, and which estimates are on screen."""
    return note(
        "idea",
        "Do good times breed busts?",
        "Bordalo, Gennaioli, Shleifer and Terry argue that they can, if firms and lenders "
        "overreact to news about productivity. The number θ says how much they overreact, and "
        "at zero they are rational. Move a slider to see their model at another value.",
        f"{_estimates(setup)} The answers depend on those estimates, and on how they are "
        "measured, so see how sure they are before you quote them.",
        links={
            "How sure is this?": "/robustness",
            "The model": "/model",
            "What reproduces": "/replication",
            "The paper": PAPER,
        },
    )


def _lines(setup: Setup, name: str, ours: Boom, benchmark: Sequence[Boom]) -> list[Series]:
    paths = (getattr(boom, name) for boom in (ours, *benchmark))
    return against_benchmark(setup, range(ours.tfp.size), *paths, form="dotted line")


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
    return chart.but(series=kept)


def headline(
    setup: Setup, ours: Boom, *benchmark: Boom, over_theta: Sequence[Floats] = ()
) -> Chart:
    """The first chart: investment when good news comes, and then stops."""
    caption = (
        f"Productivity {moves(ours.tfp[1])} and stays there. Investment "
        f"{moves(ours.good_year.investment)}, and a year later it "
        f"{moves(ours.year_after.investment)}."
    )
    for rational in benchmark:
        step = signed(rational.year_after.investment, 1, "%")
        caption += " " + naming.if_rational(setup, f"that last step is {step}")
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
    )


def _let_down(ours: Boom) -> str:
    """Who had forecast more productivity for year 2 than it brings, if anybody had."""
    forecasts, outcome = ours.good_year.forecasts, ours.tfp[2]
    return sides_that_forecast(forecasts, lambda x: against(x, outcome, FORECAST) == "up")


def _disappointment(ours: Boom) -> tuple[str, str]:
    """Who is let down in year 2, and why."""
    if who := _let_down(ours):
        reason = f"Productivity has not fallen, but {who.lower()} had expected a further rise."
        return f"{who} are disappointed.", reason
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
    """The steps from the good news to the disappointment, and whose beliefs do it.

    `sides` is empty until the other economies are solved.
    """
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
    second_years = {side: boom.year_after for side, boom in sides.items()}
    return reasoned(why_by_side(setup, "Why", reasons, second_years), *_premises(ours, sides))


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
    defaults = {"up": "More firms default", "down": "Fewer firms default"}.get(
        against(ours.default[2], ours.default[1], _SAME_DEFAULTS), "Defaults hardly change"
    )
    overreacts = mood(good.forecasts).way == "up" and naming.current_label(setup) == "Overreaction"

    def chart(name: str, heading: str, title: str, caption: str, y_label: str) -> Chart:
        lines = _lines(setup, own * (name in ("forecast", "surprise")) + name, ours, benchmark)
        if name == "tfp":
            lines = [lines[0].but(name="Productivity", role="observed")]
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
                naming.benchmark_too(setup, f"it {moves(b.good_year.credit)}") for b in benchmark
            ),
            f"{naming.spread_label(setup)}, %",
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
            f"5. {defaults}",
            f"In year 2 the default rate {defaults_go(*ours.default[1:3])}",
            f"A firm defaults when it would rather start again than repay. On the good news, the "
            f"rate {defaults_go(*ours.default[:2])}.{_why_defaults_move(ours)}",
            "Firms that default, %",
        ),
    ]


METHOD = method(
    "How the story is told",
    "One economy starts with productivity at its mean. Productivity then rises by one node of "
    "the grid, which on the fine grid is about one standard deviation of its yearly shock. "
    "Every change is in percent of the level before the news.",
    "A firm that defaults gives up its capital, which counts as negative investment, and buys "
    "new capital a year later. So a wave of defaults moves investment in the years that "
    "follow too. The check on the finer grid shows whether such a turn is the grid's doing.",
    "The rational benchmark lives through the same path. “Whose beliefs do it” solves the "
    "model again, with lenders, firms or both made rational.",
)


Averages = Mapping[str, float]

_FAR = 1 / 3  # the share of the larger by which two rates must differ to need a word
_SAME_RATE = 2e-4
_SAME_LEVERAGE = 0.5  # points


def _percent(averages: Averages, name: str, per: str = "") -> float:
    base = averages[per] if per else 1
    return 100 * averages[name] / base if base else math.nan


def key_numbers(setup: Setup, current: Averages, rational: Averages) -> KeyNumbers:
    """Four long-run averages, each with the benchmark's."""

    def tile(label: str, name: str, per: str = "", digits: int = 2) -> KeyNumber:
        note = (
            f"{naming.rational_label(setup)}: {number(_percent(rational, name, per), digits, '%')}"
        )
        value = _percent(current, name, per)
        return KeyNumber(label=label, value=value, digits=digits, unit="%", note=note)

    debt = "debt already owed" if setup.shared.spread == "rollover" else "new debt"
    return KeyNumbers(
        id="averages",
        joins="averages-why",
        numbers=[
            tile("Firms that default in a year", "default"),
            tile(f"Mean spread on {debt}", setup.shared.spread_name),
            tile("Debt over capital", "debt", "capital", 1),
            tile("Profit over capital", "profit", "capital", 1),
        ],
    )


def _defaults(setup: Setup, ours: Averages) -> str:
    data, p = targets_2026().data["mean_default"], setup.parameters
    way = against(ours["default"], data, 0, _FAR)
    verdict = {"up": "has too many", "down": "has too few"}.get(way, "is close to that")
    said = (
        f"In US data, {number(100 * data, 1, '%')} of firms default in a year. With "
        f"{number(_percent(ours, 'default'), 2, '%')}, this economy {verdict}."
    )
    if way == "down" and setup.shared.preset == "aer2026" and p.largest_start is None:
        said += (
            " The 2026 estimates were fitted on the authors' program, where a firm can also "
            "default in order to restart larger. Without such defaults they fit this fact less "
            "well."
        ) * (p.grid != "paper")
    return said


def _spread(setup: Setup, ours: Averages) -> str:
    """Why the chosen spread is not simply the default rate, if it is far from it."""
    name, new = setup.shared.spread_name, number(_percent(ours, "issue_spread"), 3, "%")
    way = against(ours[name], ours["default"], _SAME_RATE, _FAR)
    if way == "down":
        return (
            "The mean spread is well below the default rate. Lenders recover part of a debt, and "
            "they charge only for the defaults that they foresee."
        )
    if way != "up":
        return ""
    if name == "issue_spread":
        return (
            "The mean spread is well above the default rate. A spread has no upper limit, so a "
            "few loans that lenders think almost worthless can make much of its mean."
        )
    return "The mean spread is well above the default rate. " + because(
        "It is what lenders would charge if each firm kept the debt that it has for another year. "
        "A firm in trouble usually cuts its debt instead, so the loans that are really made carry "
        f"a mean spread of only {new}.",
        Premise(
            against(ours["issue_spread"], ours[name], 0, _FAR) == "down",
            f"The loans that are really made are dear too, with a mean spread of {new}.",
        ),
    )


def _leverage(
    setup: Setup, ours: Averages, rational: Averages, sides: Mapping[str, Averages]
) -> str:
    """Why leverage differs from the benchmark's, if it does."""
    now, then = (_percent(averages, "debt", "capital") for averages in (ours, rational))
    if not (word := {"down": "less", "up": "more"}.get(against(now, then, _SAME_LEVERAGE))):
        return ""
    said = f"These firms owe {word} than rational ones for each unit of capital."
    if setup.shared.benchmark != "same":
        return f"{said} The rational economy is estimated anew, so its costs and risks differ too."
    if not sides:
        return said
    firms, lenders, neither = (
        _percent(sides[side], "debt", "capital") for side in ("firms", "lenders", "neither")
    )
    capital, debt = (
        percent_gap(sides["firms"][name], sides["neither"][name]) for name in ("capital", "debt")
    )
    alone = (
        f"Firms' beliefs alone would take the ratio from {number(neither, 1, '%')} to "
        f"{number(firms, 1, '%')}, and lenders' alone to {number(lenders, 1, '%')}."
    )
    if word == "more":
        return f"{said} {alone}"
    return f"{said} " + because(
        "Their own beliefs make them want more capital, but lenders do not "
        f"lend more in step: with those beliefs alone, capital {moves(capital)} and debt "
        f"{moves(debt)}.",
        Premise("firms" in naming.biased_sides(setup) and firms < min(neither, lenders), alone),
        Premise(capital > max(debt, 0), alone),
    )


def about_the_averages(
    setup: Setup, averages: Mapping[str, Averages], sides: Mapping[str, Averages]
) -> Prose:
    """The note on where those averages differ from what one might expect.

    `sides` is empty until the other economies are solved.
    """
    ours, rational = averages["current"], averages["rational"]
    said = _defaults(setup, ours), _spread(setup, ours), _leverage(setup, ours, rational, sides)
    return note("averages-why", "About these averages", *said)


_CHECKED = {
    "investment": "Change in investment when the news stops, %",
    "spread": "Change in the spread then, points",
    "investment_in_year_3": "Change in investment in year 3, %",
    "investment_in_year_4": "Change in investment in year 4, %",
}


def _story(setup: Setup, found: Story) -> Blocks:
    ours, benchmark = found.current, [found.rational] if found.rational else []
    lead = headline(setup, ours, *benchmark, over_theta=found.likely_theta)
    yield from provisional(as_lead(lead), until=benchmark)
    yield why(setup, ours, found.sides)
    yield introduction(setup)
    curves = main_curves(setup, found.curves["current"], found.curves.get("rational", []))
    bad_news = bad_year_chart(setup, curves, setup.options(NonlinearityOptions).reading)
    crisis = forward_chart(setup, found.observed_tfp)
    pictures = as_steps(
        *steps(setup, ours, *benchmark),
        bad_news.but(heading="6. What if bad news does come?"),
        crisis.but(heading="7. And in 2007-09?"),
    )
    yield from provisional(*pictures, until=benchmark)
    if found.averages:
        yield key_numbers(setup, *found.averages.values())
        yield about_the_averages(setup, found.averages, found.averages_by_side)
    yield METHOD
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


def draw(setup: Setup, found: Story) -> Blocks:
    for block in _story(setup, found):
        yield without_twin(block) if isinstance(block, Chart) else block


PAGE = Page(
    path="/",
    name="Story",
    summary="The model of Bordalo, Gennaioli, Shleifer and Terry, as one story.",
    experiment=stages,
    draw=draw,
    charts=lambda setup: (*(f"story-{name}" for name in _PICTURES), "fragility", "forward"),
    leads=True,
    options=(NonlinearityOptions,),
)
