"""Are booms fragile, and why? Figures 3 and 5, and appendix A.6; and then, which firms cut back."""

import math
from collections.abc import Iterator, Mapping, Sequence

from components.charts import fragility, mechanism
from components.charts.checks import on_the_finer_grid
from components.charts.fragility import Curve
from components.charts.shapes import against_benchmark
from components.drawing.blocks import Chart, Reason, Why
from components.drawing.claims import against, direction
from components.drawing.layout import as_lead, as_steps, in_halves, under_method
from components.drawing.naming import benchmark_too, biased_sides
from components.drawing.reasons import Premise, because, held_to_the_paper, reasoned
from components.drawing.wording import moves, number, signed, solved_live
from components.page import Blocks, Page, provisional
from engine.experiments.booms import BoomAndBust, Booms, on_both_grids, stages
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.study import Setup
from engine.model.parameters import GRID
from pages.booms import thirds
from pages.booms.channels import CHANNELS_NOTE, balance_sheet_chart, channel_curves, channels_chart


def _bad_year(found: BoomAndBust, reading: str) -> Reason:
    bust, size = found.bust, number(abs(found.bust.tfp), 1, "%")
    shock, base = {
        "change": (f"falls {size}", ""),
        "level": (f"drops to {size} below its mean", "against its usual level "),
        "innovation": (f"comes in {size} short", "as a result "),
    }[reading]
    events = f"Productivity {shock}, and {base}the spread {mechanism.spread_moves(bust.spread)}."
    point = mechanism.turn_in_words(
        found.boom.forecasts, bust.forecasts, "Then comes the bad year."
    )
    defaults = mechanism.defaults_go(found.boom.default_rate, bust.default_rate)
    return Reason(point=point, text=f"{events} The default rate {defaults}.")


def _premises(found: BoomAndBust, sides: Mapping[str, BoomAndBust]) -> Iterator[Premise]:
    """Optimism must bring a fall and a gap that beliefs widen. Without it there may be no gap."""
    slump, *_, boom = found.curve
    way = direction(slump - boom, fragility.SAME_GAP)
    responses = (signed(y, 1, "%") for y in (boom, slump))
    shown = "investment's response is {} after a boom and {} after a slump.".format(*responses)
    if way == "undefined":
        return
    if mechanism.mood(found.boom.forecasts).way != "up":
        yield Premise(way == "same", f"The boom brings no shared optimism, yet {shown}")
        return
    fragile = way == "up" and direction(boom, mechanism.QUANTITY) == "down"
    yield Premise(fragile, f"Despite the optimism, {shown}{mechanism.through_defaults(found.bust)}")
    if sides:
        rational = sides["neither"].curve[0] - sides["neither"].curve[-1]
        gap = f"the gap between slump and boom is {number(rational, 1)} points"
        yield mechanism.more_than_if_rational(slump - boom, rational, gap)


def why(setup: Setup, reading: str, found: BoomAndBust, sides: Mapping[str, BoomAndBust]) -> Why:
    """The steps from the boom to the bad year, and whose beliefs do it.

    `sides` is empty until the other economies are solved.
    """
    boom = found.boom
    if math.isnan(boom.tfp):
        return Why(id="why", note=fragility.OUT_OF_RANGE)
    reasons = [
        Reason(
            point=mechanism.mood_in_words(boom.forecasts),
            text=f"Productivity {moves(boom.tfp)}. {mechanism.expectations(boom.forecasts)}",
        ),
        mechanism.credit_reason(boom),
        _bad_year(found, reading),
    ]
    busts = {side: one.bust for side, one in sides.items()}
    return reasoned(
        mechanism.why_by_side(setup, "Why, after a boom", reasons, busts), *_premises(found, sides)
    )


def defaults_chart(setup: Setup, current: BoomAndBust, rational: BoomAndBust) -> Chart:
    ours, theirs = (
        [one.boom.default_rate_otherwise, one.boom.default_rate, one.bust.default_rate]
        for one in (current, rational)
    )
    usual, boom, bust = ours
    title = f"In a bad year after a boom, the default rate {mechanism.defaults_go(boom, bust)}"
    sentences = [f"In a usual year it is {number(usual, 2, '%')}."]
    is_hopeful = mechanism.mood(current.boom.forecasts).way == "up"
    if is_hopeful and direction(bust - boom, 0.005) != "same":
        fewer = "Fewer firms default in the bad year than in the boom."
        reason = because(
            "The bad year ends the hopes on which firms had borrowed, so more of them give up.",
            Premise(bust > boom, fewer),
            Premise(current.boom.credit > 0, "Firms did not borrow more in the boom."),
        )
        sentences.append(reason)
    caption = " ".join(sentences)
    if math.isfinite(sum(theirs)):
        caption += benchmark_too(setup, f"it {mechanism.defaults_go(*theirs[1:])}")
    if math.isnan(bust):
        title, caption = "The default rate in a boom and a bad year", fragility.OUT_OF_RANGE
    years = ["A usual year", "The boom", "The bad year"]
    return Chart(
        id="defaults",
        title=title,
        caption=caption,
        source=f"Solved live. {fragility.BRIEF[fragility.origin_name(setup)]}",
        x_label="Year",
        y_label="Firms that default, %",
        series=against_benchmark(setup, years, ours, theirs, form="columns"),
    )


_ABOUT_HALF = 0.125  # the distance from a half within which a share counts as one


def lenders_curves(setup: Setup, rational: Sequence[float], partly: Sequence[float]) -> list[Curve]:
    """With rational lenders, and with those rational about firm news; none if they already are."""
    if "lenders" not in biased_sides(setup):
        return []
    return [
        Curve("If lenders were rational", "rational lenders", rational),
        Curve("If partly rational", "partly rational lenders", partly),
    ]


def other_lenders(setup: Setup, curves: Sequence[Curve], reading: str) -> Chart:
    """The chart of the same response if lenders were rational.

    `curves` are the current economy's, the benchmark's and any `lenders_curves`.
    """
    current, rational, *others = (curve.fragility for curve in curves)
    title = "Lenders are rational already, so making them so changes nothing"
    caption, left = f"The gap between slump and boom is {number(current, 1)} points.", math.nan
    if math.isnan(sum((current, *others))):
        title, caption = "The same response, with other lenders", fragility.LEFT_OUT
    elif others:
        (lenders, partly), verb = others, {"up": "widens", "down": "narrows"}
        way = verb.get(against(lenders, current, fragility.SAME_GAP, share=0.1), "hardly changes")
        title = f"Making lenders rational {way} the gap between slump and boom"
        caption = (
            f"The gap is {number(current, 1)} points now, and {number(lenders, 1)} with rational "
            f"lenders. It is {number(partly, 1)} if they are rational only about each firm's own "
            "news. Firms keep their beliefs throughout."
        )
        beliefs_add = against(current, rational, fragility.SAME_GAP) == "up"
        if beliefs_add and "firms" in biased_sides(setup):
            left = (lenders - rational) / (current - rational)
            caption += f" Of the gap that beliefs add, {number(100 * left, 0, '%')} is left."
    source = solved_live("2021, Figure 5; 2025, A.2")
    chart = fragility.curves_chart(
        curves, reading, id="lenders", title=title, caption=caption, source=source
    )
    half = direction(left - 0.5, _ABOUT_HALF) in ("same", "undefined")
    return held_to_the_paper(chart, "about half is left", agrees=half)


def both_grids(setup: Setup, by_grid: Mapping[str, Sequence[float]], reading: str) -> Chart:
    """The chart of the same response on a fine grid, and then on the paper's."""
    economies, in_use = on_both_grids(setup.parameters), setup.parameters.grid
    curves = [
        Curve(f"{GRID.options[grid]} grid", "current" if grid == in_use else "data", points)
        for grid, points in by_grid.items()
    ]
    errors = [abs(a - b) for a, b in zip(*by_grid.values(), strict=True) if math.isfinite(a - b)]
    fine, paper = (
        f"{signed(by_grid[p.grid][-1], 1, '%')} with {p.macro_nodes} nodes of macro productivity"
        for p in economies
    )
    name = GRID.options[economies[0].grid].lower()
    return fragility.curves_chart(
        curves,
        reading,
        id="grids",
        title=f"The paper's grid moves this curve by up to {number(max(errors), 1)} points"
        if errors
        else "The shocks would take productivity out of its range",
        caption=f"After a boom the paper's grid gives {paper}, and the {name} grid {fine}. Both "
        "have the same limit on restarts. On the paper's grid, much depends on which firms happen "
        "to jump from one node to the next.",
        source=fragility.FIGURE_3,
    )


def beside_the_benchmark(current: Curve, rational: Curve) -> str:
    """The two comparisons by which the scorecard judges the paper's Figure 3, as sentences."""
    extra = current.points[-1] - rational.points[-1]
    if math.isnan(extra) or direction(current.fragility, fragility.SAME_GAP) != "up":
        return ""
    return (
        f" The response after a boom, less the benchmark's, is {signed(extra, 1)} points. The "
        f"benchmark's gap is {number(100 * rational.fragility / current.fragility, 0, '%')} of "
        "this economy's."
    )


_CHECKED = {
    "after_boom": "Investment after a boom, %",
    "after_slump": "Investment after a slump, %",
    "spread": "The spread after a boom, points",
    "default_rate": "Firms that default in the bad year, %",
}


def draw(setup: Setup, found: Booms) -> Blocks:
    reading = setup.options(NonlinearityOptions).reading
    curves = fragility.main_curves(
        setup, found.current.curve, found.rational.curve if found.rational else []
    )
    lead = fragility.bad_year_chart(setup, curves, reading, found.likely_theta)
    yield from provisional(as_lead(lead), until=found.rational)
    yield why(setup, reading, found.current, found.sides)
    if found.rational:
        yield from as_steps(defaults_chart(setup, found.current, found.rational))
    if found.channels:
        channels = channels_chart(setup, channel_curves(setup, *found.channels.values()), reading)
        yield from in_halves(channels, balance_sheet_chart(setup, *found.channels.values()))
    if partly := found.partly_rational_lenders:
        curves += lenders_curves(setup, found.sides["firms"].curve, partly)
        yield from as_steps(other_lenders(setup, curves, reading))
        yield fragility.curves_table(curves, beside_the_benchmark(*curves[:2]))
    yield from in_halves(fragility.reading_note(setup, reading))
    if found.by_grid:
        yield from under_method(*in_halves(both_grids(setup, found.by_grid, reading)))
    yield CHANNELS_NOTE
    if found.thirds:
        yield from thirds.section(setup, reading, found.thirds, found.thirds.rational)
    yield from on_the_finer_grid(setup, found.finer, _CHECKED)


def _charts(setup: Setup) -> list[str]:
    grids = ["grids"] * bool(on_both_grids(setup.parameters))
    firms = (f"thirds-{by}" for by in ("leverage", "rollover_spread", "default", "size", "news"))
    return ["fragility", "defaults", "channels", "balance-sheets", "lenders", *grids, *firms]


PAGE = Page(
    path="/nonlinearity",
    name="Booms",
    summary="Does a fall in productivity hurt more after a good year, and why?",
    experiment=stages,
    draw=draw,
    charts=_charts,
    leads=True,
    options=(NonlinearityOptions,),
)
