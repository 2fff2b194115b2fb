"""Impulse responses, one chart for each aggregate. Every title is about the shock's own effect."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from components.charts.mechanism import (
    FORECAST,
    NO_BIAS,
    QUANTITY,
    credit_reason,
    investment_by_side,
    is_its_own_benchmark,
    spread_by_side,
    theta_band,
    whose_beliefs,
    with_the_benchmark,
)
from components.charts.origins import IN_FULL, with_origin
from components.drawing.blocks import Chart, Prose, Reason, Series, Why
from components.drawing.claims import against, direction
from components.drawing.wording import (
    current_label,
    moves,
    number,
    rational_label,
    signed,
    solved_live,
    spread_label,
)
from engine.experiments.girf import GirfOptions
from engine.experiments.mechanism import Effect
from engine.experiments.study import Setup
from engine.model.holders import held

_BASELINES = {
    "change": "the year before the shock",
    "level": "its usual level",
    "innovation": "the same history without the shock",
}
_NO_SHOCK = 0.005  # percent of TFP


class Responses(NamedTuple):
    """One economy's lines by name: with the shock and, after an earlier one, without it."""

    shocked: Mapping[str, list[float]]
    without: Mapping[str, list[float]]

    def own(self, name: str, year: int = 0) -> float:
        """What the shock itself does in that year."""
        at = self.shocked["year"].index(year)
        return self.shocked[name][at] - (self.without[name][at] if self.without else 0)


def _shock(tfp: float) -> str:
    size = number(abs(tfp), 1 + (abs(tfp) < 0.1), "%")
    return f"A {'rise' if tfp > 0 else 'fall'} in productivity of {size}"


def _lines(
    setup: Setup, name: str, current: Responses, benchmark: Sequence[Responses]
) -> list[Series]:
    years = current.shocked["year"]
    lines = [Series(name=current_label(setup), role="current", x=years, y=current.shocked[name])]
    for one in benchmark:
        lines.append(
            Series(name=rational_label(setup), role="rational", x=years, y=one.shocked[name])
        )
    if current.without:
        lines.append(
            Series(name="Without this shock", role="unshocked", x=years, y=current.without[name])
        )
    return lines


def headline(
    setup: Setup, current: Responses, *benchmark: Responses, over_theta: Sequence[list[float]] = ()
) -> Chart:
    """The benchmark is left out until it is solved."""
    tfp, effect = current.own("tfp"), current.own("investment")
    size = number(abs(effect), 1, "%")
    title = (
        _shock(tfp)
        + {
            "up": f" raises investment by {size}",
            "down": f" cuts investment by {size}",
            "same": " hardly moves investment",
            "undefined": " has no defined effect on investment",
        }[direction(effect, QUANTITY / 2)]
    )
    sentences = ["That is its effect in the year that it comes."]
    for one in benchmark:
        then = f"{with_the_benchmark(setup)}, investment {moves(one.own('investment'))}."
        sentences.append(NO_BIAS if is_its_own_benchmark(setup) else then)
    if abs(tfp) < _NO_SHOCK:
        title, sentences = "Productivity goes where it was heading, so there is no shock", []
    if current.without:
        sentences.append("The dotted line is last year's shock alone.")
    years, line = current.shocked["year"], current.shocked["investment"]
    lines = _lines(setup, "investment", current, benchmark)
    if current.without and abs(tfp) >= _NO_SHOCK:
        top, gap = line[years.index(0)], signed(effect, 1, "%")
        heights = [top - effect, top]
        lines.append(Series(name="Its own effect", label=gap, role="observed", x=[0, 0], y=heights))
    chart = Chart(
        id="investment",
        title=title,
        caption=" ".join(sentences),
        source=solved_live("2025, A.3"),
        x_label="Years after the shock",
        y_label=f"Investment, against {_BASELINES[setup.options(GirfOptions).reading]}",
        y_unit="%",
        series=lines + theta_band(years, line, over_theta),
        region="lead",
    )
    return with_origin(setup, chart)


def _revision(effect: Effect) -> Reason:
    now, otherwise = vars(effect.forecasts), vars(effect.forecasts_otherwise)
    firms, lenders, rational = (now[who] - otherwise[who] for who in now)
    sign = math.copysign(1, effect.tfp)
    ways = {
        side: against(sign * change, sign * rational, FORECAST)
        for side, change in (("firms", firms), ("lenders", lenders))
    }
    over, under = (" and ".join(s for s in ways if ways[s] == way) for way in ("up", "down"))
    point = (
        f"{over.capitalize()} overreact."
        if over
        else f"{under.capitalize()} underreact."
        if under
        else "Forecasts move about as they should."
    )
    by_firms, by_lenders, rightly = (signed(x, 1, "%") for x in (firms, lenders, rational))
    changes = (
        f"Both change next year's forecast by {by_firms}"
        if by_firms == by_lenders
        else f"Firms change next year's forecast by {by_firms} and lenders by {by_lenders}"
    )
    return Reason(point=point, text=f"{changes}, where {rightly} is rational.")


def why(setup: Setup, effect: Effect, sides: Mapping[str, Effect]) -> Why:
    """`sides` is empty until the other economies are solved."""
    if abs(effect.tfp) < _NO_SHOCK:
        return Why(id="why", note="Choose another shock, to see what it does and why.")
    good = effect.tfp > 0
    reasons = [
        Reason(
            point=f"The news is {'good' if good else 'bad'}.",
            text=f"Productivity lands {number(abs(effect.tfp), 1 + (abs(effect.tfp) < 0.1), '%')} "
            f"{'above' if good else 'below'} where it was heading.",
        ),
        _revision(effect),
        credit_reason(effect),
    ]
    whose = whose_beliefs(setup, investment_by_side(sides), spread_by_side(sides)) if sides else {}
    return Why.model_validate({"id": "why", "reasons": reasons} | whose)


def _reversal(setup: Setup, news: float, impact: float) -> str:
    """Why the spread changes sign a year after the shock, where overreaction is the cause."""
    if held(setup.parameters, "theta_lender_macro").rule != "diagnostic" or impact * news >= 0:
        return ""
    mood = "gloom has lifted" if news < 0 else "optimism has gone"
    return f" The spread follows the news and not the level of productivity, and the {mood}."


def other_charts(setup: Setup, current: Responses, *benchmark: Responses) -> list[Chart]:
    subjects = {
        f"{setup.shared.spread_name}_pp": ("the spread", spread_label(setup)),
        "new_debt": ("borrowing", "Debt taken on for next year"),
        "output": ("output", "Output"),
        "default_pp": ("the default rate", "Default rate"),
        "forecast": ("firms' forecast of profit", "Firms' forecast of next year's profit"),
        "tfp": ("productivity", "Productivity (TFP)"),
    }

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
        for one in () if is_its_own_benchmark(setup) else benchmark:
            caption += (
                f" {with_the_benchmark(setup)}, {subject} "
                f"{moves(one.own(name), digits, unit)} at first."
            )
        return Chart(
            id=name,
            title=f"Because of the shock, {subject} {moves(impact, digits, unit)}",
            caption=caption,
            source=solved_live("2025, A.3"),
            x_label="Years after the shock",
            y_label=f"{label}, {unit.strip()}",
            series=_lines(setup, name, current, benchmark),
            width="half",
        )

    return [chart(name, *words) for name, words in subjects.items()]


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
    return Prose(
        id="method",
        title="How the responses are read",
        paragraphs=[
            f"{baseline[reading]} One standard deviation is {number(100 * sigma, 2, '%')} of "
            "productivity, in both models.",
            "The titles give the shock's own effect, which is the gap between the history with the "
            "shock and the same history without it.",
            IN_FULL[origin],
            afterwards[origin],
        ],
        region="method",
    )
