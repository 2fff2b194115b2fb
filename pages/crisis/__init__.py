"""Figure 4: the TFP path behind the spreads of 2007-09, or of any other episode."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from components.charts.checks import on_the_finer_grid
from components.charts.mechanism import (
    SPREAD,
    expectations,
    mood_in_words,
    spread_moves,
    theta_band,
    turn_in_words,
)
from components.charts.shapes import plotted
from components.controls.series_choice import SERIES
from components.drawing import naming
from components.drawing.blocks import Bar, Bars, Chart, Reason, Series, Why
from components.drawing.claims import adding_up, direction
from components.drawing.layout import as_lead, folded, in_halves, under_method
from components.drawing.reasons import Premise, held_to_the_paper, reasoned
from components.drawing.theme import Role
from components.drawing.wording import moves, number, signed
from components.page import Blocks, Page, provisional
from engine.base.arrays import Floats
from engine.data.us import SPREAD_CREDIT, monthly_spread
from engine.experiments.crisis import (
    Episode,
    MatchedCrisis,
    Path,
    Split,
    beside_the_targets,
    changes,
    stages,
    steepest_step,
    widest_gap,
)
from engine.experiments.crisis_matching import USUAL_MISS
from engine.experiments.crisis_targets import PAPER_LEVELS, CrisisOptions, Targets
from engine.experiments.mechanism import Forecasts
from engine.experiments.study import Setup
from pages.crisis import outcomes, spreads
from pages.crisis.spreads import FEW, credit, share_in_words, unfitted_share

_MOST_TICKS = 9
_SMALL_TARGET = 0.25  # points. A share of less would say more about the target than the model.
_MOST = 0.6  # the share from which the model gives most of a change


def _finding(setup: Setup, found: Episode, model: float, target: float) -> str:
    period = found.options.period_names[steepest_step(found) + 1]
    if abs(target) < _SMALL_TARGET:
        return (
            f"In {period} the target {spread_moves(target)}, and the model's spread "
            f"{spread_moves(model)}"
        )
    event = (
        f"the {found.options.crisis.jump} jump in spreads"
        if found.options.crisis
        else f"the {'rise' if target > 0 else 'fall'} in spreads in {period}"
    )
    share = share_in_words(model / target)
    return f"With {naming.beliefs_in_words(setup)}, the model gives {share} {event}"


def spread_chart(
    setup: Setup, found: Episode, observed: Path, over_theta: Sequence[Sequence[float]] = ()
) -> Chart:
    """`observed` is the current economy with TFP as it was, if that is known."""
    options, name, step = found.options, setup.shared.spread_name, steepest_step(found)
    names, crisis = options.period_names, options.crisis
    edges = np.array(crisis.edges if crisis else range(len(names) + 1), float)
    x = np.repeat(edges, 2)[1:-1]

    def rise(levels: Sequence[float] | Floats) -> float:
        return float(levels[step + 1] - levels[step])

    def line(label: str, role: Role, levels: Sequence[float] | Floats) -> Series:
        at_the_end = signed(rise(levels)) if step + 2 == len(names) else ""
        return plotted(label, role, x, np.repeat(levels, 2), label=at_the_end)

    ours = beside_the_targets(options, [year[name] for year in found.current])
    target = rise(options.spreads)
    series = [line(naming.current_label(setup), "current", ours)]

    def gives(change: float) -> str:
        if abs(target) < _SMALL_TARGET or round(100 * change / target) < 0:
            return signed(change, 2, " points")
        return number(100 * change / target, 0, "%")

    caption = f"With productivity chosen to fit the spreads, it gives {gives(rise(ours))}."
    if found.rational:
        rational = beside_the_targets(options, [year[name] for year in found.rational])
        series.append(line(naming.rational_label(setup), "rational", rational))
        caption += " " + naming.if_rational(setup, f"that path gives {gives(rise(rational))}")
    if observed:
        of_what = "" if options.is_data else " of the jump in the data"
        caption += (
            " With productivity as it was, and nothing fitted, the model gives "
            f"{unfitted_share(setup, observed)}{of_what}."
        )
    period, gap = widest_gap(found, name)
    is_far = gap > USUAL_MISS * options.spread_noise + 0.05
    if options.match != "levels" and len(names) > FEW and is_far:
        caption += f" Misses add up, so the lines are {number(gap, 1)} points apart in {period}."
    series.append(line("Data" if options.is_data else "Target", "observed", options.spreads))
    if crisis:
        months, spread = monthly_spread(crisis.edges[0], crisis.edges[-1] - 1)
        series.append(plotted("Data, monthly", "context", months, spread))
    extremes = [np.repeat(beside_the_targets(options, one), 2) for one in over_theta]
    places = range(int(edges[0]), int(edges[-1]))
    marks = [*zip(map(str, places) if crisis else names, places, strict=True)]
    ticks = {text: at + 0.5 for text, at in marks[:: -(-len(marks) // _MOST_TICKS)]}
    # An axis holds still while its label does, and should not from one crisis to another.
    span = f"{places[0]} to {places[-1]}" if crisis and not options.is_2007_09 else "by period"
    start = f" Model lines start from the {names[0]} mean." * (options.match != "levels")
    chart = Chart(
        id="spread",
        title=_finding(setup, found, rise(ours), target),
        caption=caption,
        source=f"{credit(found)} {naming.spread_label(setup)}.{start}"
        + f" Data: {SPREAD_CREDIT}." * bool(crisis),
        x_label="Year" if crisis else "Period",
        x_ticks=ticks,
        x_range=(edges[0], edges[-1]),
        y_label=f"Corporate bond spread, {span}",
        y_unit="%",
        series=series + theta_band(x, np.repeat(ours, 2), extremes),
    )
    agrees = not (options.is_2007_09 and naming.biased_sides(setup)) or rise(ours) >= _MOST * target
    return held_to_the_paper(chart, "the model matches the jump", agrees=agrees)


def _bars(
    title: str,
    parts: Mapping[str, Sequence[float]],
    step: int,
    digits: int,
    unit: str,
    **data: float,
) -> Bars:
    """The three causes, which add up to the model's change; and then any `data`, by its label."""

    def bar(label: str, size: float, role: Role) -> Bar:
        text = number(size, digits, unit, sign=True, exact=True)
        return Bar(label=label, value=size, text=text, role=role)

    sizes = adding_up([parts[part][step] for part in ("tfp", "firms", "lenders")], digits)
    bars = [
        bar("Productivity", sizes[0], "rational"),
        bar("Firms' beliefs", sizes[1], "partial"),
        bar("Lenders'", sizes[2], "partial"),
        bar("Model", sum(sizes), "current"),
        *(bar(label, size, "observed") for label, size in data.items()),
    ]
    return Bars(title=title, bars=bars, least_scale=10.0 ** (1 - digits))


def _premises(setup: Setup, found: Episode, forecasts: Sequence[Forecasts]) -> list[Premise]:
    """A spread that moves must go the target's way, and against the forecast of lenders."""
    step, spreads = steepest_step(found), found.options.spreads
    spread = changes(found.current, setup.shared.spread_name)[step]
    if direction(spread, SPREAD) == "same":
        return []
    target = spreads[step + 1] - spreads[step]
    outlook = forecasts[step + 1].lenders - forecasts[step].lenders
    shown = f"The model's spread {spread_moves(spread)}, although"
    return [
        Premise(spread * target > 0, f"{shown} the target {spread_moves(target)}."),
        Premise(
            spread * outlook < 0, f"{shown} lenders' forecast of productivity {moves(outlook)}."
        ),
    ]


def why(setup: Setup, found: Episode, forecasts: Sequence[Forecasts], split: Split) -> Why:
    """About the steepest step. `split` is empty until the other economies are solved."""
    step, options = steepest_step(found), found.options
    before, period = options.period_names[step : step + 2]
    tfp = [math.nan, *changes(found.current, "log_a")]
    earlier = f"Productivity {moves(tfp[step])} in {before}. " if step else ""
    reasons = [
        Reason(point=mood_in_words(forecasts[step]), text=earlier + expectations(forecasts[step])),
        Reason(
            point=turn_in_words(forecasts[step], forecasts[step + 1], f"Then comes {period}."),
            text=f"On the fitted path, productivity {moves(tfp[step + 1])} in {period}.",
        ),
    ]
    name, premises = setup.shared.spread_name, _premises(setup, found, forecasts)
    if not split:
        return reasoned(Why(id="why", reasons=reasons), *premises)
    target = options.spreads[step + 1] - options.spreads[step]
    asked = {"Data" if options.is_data else "Target": target}
    if options.match == "growth":  # the bars are in the model's own points, and the chart is scaled
        asked = {"Needed": 100 * (found.matches[step].target - found.current[step][name])}
    data = {"Data": options.crisis.growth["investment"][step]} if options.crisis else {}
    bars = [
        _bars(f"What moved the spread in {period}", split[name], step, 2, " pt", **asked),
        _bars("Investment, which is not fitted", split["investment"], step, 1, "%", **data),
    ]
    return reasoned(Why(id="why", reasons=reasons, bars=bars), *premises)


_CHECKED = {
    "spread": "Change in the spread, fitted, points",
    "tfp": "Growth of productivity, fitted, %",
    "investment": "Growth of investment, %",
}


def draw(setup: Setup, found: MatchedCrisis) -> Blocks:
    episode, observed = found.episode, found.observed_tfp
    lead = spread_chart(setup, episode, observed.get("current", []), found.likely_theta)
    yield from provisional(as_lead(lead), until=episode.rational)
    yield why(setup, episode, found.tfp_forecasts, found.split)
    if observed:
        forward = spreads.forward_chart(setup, observed)
        yield from in_halves(*provisional(forward, until=episode.rational))
    yield from in_halves(spreads.curve_chart(setup, episode, found.change_by_tfp))
    if not episode.rational:
        return
    if len(episode.matches) <= 2:
        charts, is_wide = [outcomes.outcomes_chart(setup, episode)], bool(observed)
    else:
        charts = [outcomes.growth_chart(setup, episode, name) for name in outcomes.LABELS]
        is_wide = len(episode.matches) > spreads.MANY
    yield from charts if is_wide else in_halves(*charts)
    if not found.split:
        return
    split = {name: parts for name, parts in found.split.items() if name != "forecast"}
    yield from in_halves(*outcomes.split_charts(episode, split))
    yield outcomes.method_note(episode)
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)
    tables = outcomes.targets_table(setup, episode), outcomes.growth_table(setup, episode)
    yield from under_method(*folded(*tables, outcomes.split_table(episode, split)))


def _charts(setup: Setup) -> list[str]:
    options = setup.options(CrisisOptions)
    growth = [*outcomes.LABELS] if len(options.period_names) > 3 else ["outcomes"]
    forward = ["forward"] * options.is_2007_09
    return ["spread", *forward, "curve", *growth, "split", "split-investment"]


PAGE = Page(
    path="/crisis",
    name="2007-09",
    summary="Which path of productivity gives the spreads of a crisis, and what else does it do?",
    experiment=stages,
    draw=draw,
    charts=_charts,
    leads=True,
    options=(Targets,),
    tool=SERIES,
    shortcuts={
        "The data's changes": {"spreads": None, "periods": None, "match": None, "start": None},
        "The 2021 paper's levels": {
            "episode": None,
            "spreads": ", ".join(map(str, PAPER_LEVELS)),
            "periods": None,
            "match": "levels",
            "start": None,
        },
    },
)
