"""Generalised impulse responses."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from components.charts import mechanism
from components.charts.checks import on_the_finer_grid
from components.charts.fragility import IN_FULL, with_origin
from components.charts.shapes import against_benchmark, method, plotted
from components.drawing.blocks import Chart, Prose, Reason, Series, Why
from components.drawing.claims import Direction, against, direction
from components.drawing.layout import as_lead, in_halves
from components.drawing.naming import benchmark_too, if_rational, spread_label
from components.drawing.reasons import Premise, reasoned
from components.drawing.wording import fall_of, moves, number, signed, solved_live
from components.page import Blocks, Page, provisional
from engine.experiments.girf import GirfOptions
from engine.experiments.impulse import Impulse, stages
from engine.experiments.mechanism import Effect, Forecasts
from engine.experiments.nonlinearity import PRIORS
from engine.experiments.study import Setup
from engine.model.holders import held

_BASELINES = {
    "change": "the year before the shock",
    "level": "its usual level",
    "innovation": "the same history without the shock",
}
_NO_SHOCK = 0.005  # percent


class Responses(NamedTuple):
    """One economy's lines by name: with the shock and, after an earlier one, without it."""

    shocked: Mapping[str, list[float]]
    without: Mapping[str, list[float]]

    def own(self, name: str, year: int = 0) -> float:
        """What the shock itself does in that year."""
        at = self.shocked["year"].index(year)
        return self.shocked[name][at] - (self.without[name][at] if self.without else 0)


def _size(tfp: float) -> str:
    return number(abs(tfp), 1 + (abs(tfp) < 0.1), "%")


def _own_effect(tfp: float, effect: float, options: GirfOptions) -> str:
    """After an earlier shock, productivity was not heading for where it was a year before."""
    shock = f"A {'rise' if tfp > 0 else 'fall'} in productivity of {_size(tfp)}"
    if options.prior:
        shock = f"A {'good' if tfp > 0 else 'bad'} surprise in productivity of {_size(tfp)}"
    does = {
        "up": f"raises investment by {number(effect, 1, '%')}",
        "down": f"cuts investment by {fall_of(-effect)}",
        "same": "hardly moves investment",
        "undefined": "has no defined effect on investment",
    }
    return f"{shock} {does[direction(effect, mechanism.QUANTITY / 2)]}"


def _in_all(current: Responses, options: GirfOptions) -> str:
    """How the shock's own effect and last year's shock add up to the line's height in year 0."""
    total, anyway = (lines["investment"][lines["year"].index(0)] for lines in current)
    on_booms = ", as on the Booms tab" * (options.shock == -1 and options.prior in PRIORS)
    return (
        f"In all, investment is {signed(total, 1, '%')} against {_BASELINES[options.reading]}"
        f"{on_booms}. Last year's shock alone, the dotted line, gives {signed(anyway, 1, '%')}."
    )


def _lines(
    setup: Setup, name: str, current: Responses, benchmark: Sequence[Responses]
) -> list[Series]:
    years = current.shocked["year"]
    lines = against_benchmark(setup, years, *(one.shocked[name] for one in (current, *benchmark)))
    if current.without:
        lines.append(plotted("Without this shock", "unshocked", years, current.without[name]))
    return lines


def headline(
    setup: Setup, current: Responses, *benchmark: Responses, over_theta: Sequence[list[float]] = ()
) -> Chart:
    """The benchmark is left out until it is solved."""
    tfp, effect = current.own("tfp"), current.own("investment")
    options = setup.options(GirfOptions)
    years, line = current.shocked["year"], current.shocked["investment"]
    title, sentences = _own_effect(tfp, effect, options), []
    if abs(tfp) < _NO_SHOCK:
        title = "Productivity goes where it was heading, so there is no shock"
    elif options.reading == "change" and not options.shock:
        title = f"Productivity stays where it was, and investment {moves(line[years.index(0)])}"
        sentences.append(
            f"Productivity was heading {_size(tfp)} {'down' if tfp > 0 else 'up'}, so staying put "
            f"is a surprise, whose own effect is {signed(effect, 1, '%')}."
        )
    elif not current.without:
        sentences.append("That is its effect in the year that it comes.")
    for one in benchmark if abs(tfp) >= _NO_SHOCK else ():
        sentences.append(
            if_rational(setup, f"the effect is {signed(one.own('investment'), 1, '%')}")
        )
    if current.without:
        sentences.append(_in_all(current, options))
    lines = _lines(setup, "investment", current, benchmark)
    if current.without and abs(tfp) >= _NO_SHOCK:
        top, gap = line[years.index(0)], signed(effect, 1, "%")
        heights = [top - effect, top]
        lines.append(plotted("Its own effect", "observed", [0, 0], heights, label=gap))
    chart = Chart(
        id="investment",
        title=title,
        caption=" ".join(sentences),
        source=solved_live("2025, A.3"),
        x_label="Years after the shock",
        y_label=f"Investment, against {_BASELINES[options.reading]}",
        y_unit="%",
        series=lines + mechanism.theta_band(years, line, over_theta),
    )
    return with_origin(setup, chart)


def _revisions(effect: Effect) -> Forecasts:
    """By how much the shock changes each forecast."""
    now, otherwise = vars(effect.forecasts), vars(effect.forecasts_otherwise)
    return Forecasts(*(now[who] - otherwise[who] for who in now))


def _reacting(effect: Effect, way: Direction) -> str:
    """The sides that change their forecast by more than is rational ("up"), or by less."""
    changes, sign = _revisions(effect), math.copysign(1, effect.tfp)
    rational, same = sign * changes.rational, (mechanism.FORECAST, mechanism.BIAS)
    return mechanism.sides_that_forecast(
        changes, lambda x: against(sign * x, rational, *same) == way
    )


def _revision(effect: Effect) -> Reason:
    point = "Forecasts move about as they should."
    if over := _reacting(effect, "up"):
        point = f"{over} overreact."
    elif under := _reacting(effect, "down"):
        point = f"{under} underreact."
    by_firms, by_lenders, rightly = mechanism.told_apart(_revisions(effect))
    changes = (
        f"Both change next year's forecast by {by_firms}"
        if by_firms == by_lenders
        else f"Firms change next year's forecast by {by_firms} and lenders by {by_lenders}"
    )
    return Reason(point=point, text=f"{changes}, where {rightly} is rational.")


def _premises(effect: Effect, sides: Mapping[str, Effect]) -> Iterator[Premise]:
    """Investment must follow the news, and by more than is rational if anybody overreacts."""
    news = "good" if effect.tfp > 0 else "bad"
    shown = f"On {news} news, investment {moves(effect.investment)}."
    shown += mechanism.through_defaults(effect)
    yield Premise(direction(effect.investment, _NO_SHOCK) == direction(effect.tfp, 0), shown)
    if sides and _reacting(effect, "up"):
        rational = sides["neither"].investment
        yield mechanism.more_than_if_rational(
            effect.investment, rational, f"investment {moves(rational)}"
        )


def why(setup: Setup, effect: Effect, sides: Mapping[str, Effect]) -> Why:
    """The steps from the news to credit, and whose beliefs make the response.

    `sides` is empty until the other economies are solved.
    """
    if abs(effect.tfp) < _NO_SHOCK:
        return Why(id="why", note="Choose another shock, to see what it does and why.")
    good = effect.tfp > 0
    reasons = [
        Reason(
            point=f"The news is {'good' if good else 'bad'}.",
            text=f"Productivity lands {_size(effect.tfp)} {'above' if good else 'below'} where it "
            "was heading.",
        ),
        _revision(effect),
        mechanism.credit_reason(effect),
    ]

    title = "Why, for this shock alone" if setup.options(GirfOptions).prior else "Why"
    return reasoned(mechanism.why_by_side(setup, title, reasons, sides), *_premises(effect, sides))


def _reversal(setup: Setup, news: float, impact: float) -> str:
    """Why the spread changes sign a year after the shock, where overreaction is the cause."""
    if held(setup.parameters, "theta_lender_macro").rule != "diagnostic" or impact * news >= 0:
        return ""
    mood = "gloom has lifted" if news < 0 else "optimism has gone"
    return f" The spread follows the news and not the level of productivity, and the {mood}."


def _subjects(setup: Setup) -> dict[str, tuple[str, str]]:
    """The other aggregates that are drawn, as each is named in a sentence and on an axis."""
    return {
        f"{setup.shared.spread_name}_pp": ("the spread", spread_label(setup)),
        "new_debt": ("borrowing", "Debt taken on for next year"),
        "output": ("output", "Output"),
        "default_pp": ("the default rate", "Default rate"),
        "forecast": ("firms' forecast of profit", "Firms' forecast of next year's profit"),
        "tfp": ("productivity", "Productivity (TFP)"),
    }


def other_charts(setup: Setup, current: Responses, *benchmark: Responses) -> list[Chart]:

    against_what = "Against the dotted line" if current.without else "Because of the shock"

    def chart(name: str, subject: str, label: str) -> Chart:
        in_points = name.endswith("_pp")
        digits, unit = (2 + (name == "default_pp"), " points") if in_points else (1, "%")
        impact, later = current.own(name), current.own(name, 1)
        caption = f"A year later, the shock's effect is {signed(later, digits, unit)}."
        if round(impact, digits) * round(later, digits) < 0:
            caption = (
                f"A year later the effect has turned round, and is {signed(later, digits, unit)}."
            )
            caption += _reversal(setup, current.own("tfp"), impact) * ("spread" in name)
        for one in benchmark:
            caption += benchmark_too(
                setup, f"{subject} {moves(one.own(name), digits, unit)} at first"
            )
        return Chart(
            id=name,
            title=f"{against_what}, {subject} {moves(impact, digits, unit)}",
            caption=caption,
            source=solved_live("2025, A.3"),
            x_label="Years after the shock",
            y_label=f"{label}, {unit.strip()}",
            series=_lines(setup, name, current, benchmark),
        )

    return [chart(name, *words) for name, words in _subjects(setup).items()]


def method_note(reading: str, origin: str, sigma: float) -> Prose:
    baseline = {
        "change": "Productivity moves by the shock's size from where it was a year before, and "
        "every line is the change since that year.",
        "level": "Productivity is set to each shock's size, and every line is the gap to the usual "
        "level.",
        "innovation": "Productivity lands that far from where it was heading, and every line is "
        "the gap to the same history without the shock.",
    }
    afterwards = {
        "long_run": "The paper averages 10,000 simulated pairs of economies. Here the whole "
        "distribution is moved forward, which gives that average without sampling error.",
        "mean": "After year 0, productivity fades back toward its mean.",
    }
    return method(
        "How the responses are read",
        f"{baseline[reading]} One standard deviation is {number(100 * sigma, 2, '%')} of "
        "productivity, in both models.",
        "The titles give the shock's own effect, which is the gap between the history with the "
        "shock and the same history without it.",
        IN_FULL[origin],
        afterwards[origin],
    )


_CHECKED = {"investment": "Effect on investment, %", "spread": "On the spread, points"}


def draw(setup: Setup, found: Impulse) -> Blocks:
    economies = [Responses(found.current, found.without["current"])]
    if found.rational:
        economies.append(Responses(found.rational, found.without["rational"]))
    lead = headline(setup, *economies, over_theta=found.likely_theta)
    yield from provisional(as_lead(lead), until=found.rational)
    yield why(setup, found.effect, found.sides)
    yield from in_halves(*provisional(*other_charts(setup, *economies), until=found.rational))
    options = setup.options(GirfOptions)
    yield method_note(options.reading, options.origin, setup.parameters.sigma_a)
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


PAGE = Page(
    path="/responses",
    name="Impulse responses",
    summary="What follows a shock to productivity of any size and sign, after any other?",
    experiment=stages,
    draw=draw,
    charts=lambda setup: ("investment", *_subjects(setup)),
    leads=True,
    options=(GirfOptions,),
)
