"""Appendix A.9: the nonlinearity at other parameters."""

import math
from collections.abc import Sequence

from components.charts import fragility
from components.charts.fragility import Curve
from components.charts.shapes import aside, method, plotted
from components.drawing.blocks import Chart, Prose
from components.drawing.claims import Direction, against, direction, leaders
from components.drawing.layout import in_halves, with_reason
from components.drawing.naming import in_the_benchmark
from components.drawing.theme import Role
from components.drawing.wording import number, opening, solved_live
from components.page import Blocks, Page
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.pairs import PAIRS, Pairs, Variant, stages
from engine.experiments.study import Setup

_SIDES: dict[str, Role] = {"low": "bad", "high": "good"}
_NAMES = {  # each parameter on an axis, and in a sentence
    "rho_z": ("Persistence", "the persistence of a firm's productivity"),
    "sigma_z": ("Volatility", "the volatility of a firm's productivity"),
    "eta_k": ("Adjusting", "the cost of adjusting capital"),
    "phi": ("Operating", "the cost of operating"),
    "gamma": ("Recovery", "lenders' recovery in a default"),
    "eta_f": ("Equity fee", "the fixed cost of raising equity"),
    "eta_d": ("Equity rate", "the cost per unit of equity raised"),
}
_SOURCE = solved_live("2025, A.9")

METHOD = method(
    "How the variants are chosen",
    "We move one parameter at a time, and solve the economy again. The rational benchmark is "
    "solved once, and keeps its parameters.",
    "The paper's appendix gives a low and a high value around each of its 2026 estimates. At "
    "other settings, we move each parameter from its current value in the same proportions.",
    "A boom and a slump are shocks to productivity of 1.5 standard deviations, up and down, in "
    f"the year before. A gap, or a change in one, of up to {fragility.SAME_GAP} points counts as "
    "none.",
)


def variant_curve(variant: Variant) -> Curve:
    """The curve of one variant, named for its side and its value."""
    name = f"{variant.side.capitalize()} ({variant.value:.3g})"
    return Curve(name, _SIDES[variant.side], variant.response)


def _gap(variant: Variant) -> float:
    return variant_curve(variant).fragility


def _verdict(gaps: Sequence[float]) -> str:
    known = [gap for gap in gaps if math.isfinite(gap)]
    if not known:
        return "The gap between slump and boom, parameter by parameter"
    signs = {direction(gap, fragility.SAME_GAP) for gap in known}
    every = "every variant" if len(known) == len(gaps) else "every variant that can be measured"
    if signs == {"up"}:
        return f"Booms stay fragile in {every}"
    if "up" in signs:
        return "Booms are fragile in some variants, and not in others"
    return f"Booms are not fragile in {every.replace('every', 'any')}"


def summary_chart(setup: Setup, main: Sequence[Curve], found: Sequence[Variant]) -> Chart:
    """`main` are the current economy and its benchmark. All the variants are `found`, or none."""
    gaps, x = [*map(_gap, found)], [_NAMES[name][0] for name in PAIRS]
    series = [plotted(c.name, c.role, x, [c.fragility] * len(x)) for c in main]
    caption = f"{fragility.GAP} The variants are being solved."
    if found:
        series += [
            plotted(f"{side.capitalize()} value", role, x, gaps[at::2], "dots")
            for at, (side, role) in enumerate(_SIDES.items())
        ]
        caption = f"{fragility.GAP} {fragility.OFF_THE_GRID}"
    if known := [gap for gap in gaps if math.isfinite(gap)]:
        least, most = number(min(known), 1), number(max(known), 1)
        span = f"runs from {least} to {most} points"
        if least == most:
            span = f"is {most} points throughout"
        caption = (
            f"{fragility.GAP} Across the variants it {span}. {opening(in_the_benchmark(setup))} "
            f"it is {number(main[-1].fragility, 1)}."
        )
    chart = Chart(
        id="summary",
        title=_verdict(gaps),
        caption=caption,
        source=_SOURCE,
        x_label="Parameter that is moved",
        y_label="Gap between slump and boom, points",
        series=series,
    )
    return fragility.fragile_as_in_the_paper(
        setup, chart, "booms are fragile in every variant", *known
    )


def _what_matters(current: Curve, found: Sequence[Variant]) -> str:
    effects = {
        _NAMES[name][1]: max(abs(_gap(v) - current.fragility) for v in found if v.parameter == name)
        for name in PAIRS
    }
    if not (first := leaders(effects, 0.05)):
        return ""
    most = max(effects[words] for words in first)
    if direction(most, fragility.SAME_GAP) == "same":
        return f"No variant moves the gap by more than {fragility.SAME_GAP} points."
    return f"The gap moves most, by {number(most, 1)} points, when we change {' or '.join(first)}."


def why(setup: Setup, main: Sequence[Curve], found: Sequence[Variant]) -> Prose:
    """What depends on the economies of `main` and `found` is added once they are solved."""
    event = fragility.SHOCKS[setup.options(NonlinearityOptions).reading].event
    paragraphs = [
        f"We call a boom fragile if investment does worse after it than after a slump, when "
        f"{event}. To see whether that rests on the exact estimates, we give each of "
        f"{len(PAIRS)} parameters a low and a high value."
    ]
    if main:
        current, rational = main
        wider = against(current.fragility, rational.fragility, fragility.SAME_GAP) == "up"
        if wider and setup.shared.benchmark == "same":
            paragraphs.append(
                "Beliefs add to the gap, since a rational economy with the same parameters has a "
                "smaller one. The variants change firms' costs and risks, but not how they think."
            )
        paragraphs.append(_what_matters(current, found))
    return aside("What the gap rests on", *paragraphs)


def _effect(words: str, low: Direction, high: Direction) -> str:
    verbs = {"up": "increases", "down": "reduces"}
    if "undefined" in (low, high):
        return f"Investment's response as we change {words}"
    if low == high == "same":
        return f"Changing {words} hardly moves the gap"
    if low == high:
        return f"Moving {words} either way {verbs[high]} the gap"
    if high == "same":
        return f"Lowering {words} {verbs[low]} the gap"
    return f"Raising {words} {verbs[high]} the gap"


def pair_chart(setup: Setup, main: Sequence[Curve], low: Variant, high: Variant) -> Chart:
    """`main` are the current economy and its benchmark."""
    (current, rational), name = main, low.parameter
    now = current._replace(name=f"Now ({getattr(setup.parameters, name):.3g})")
    sides = [against(_gap(one), now.fragility, fragility.SAME_GAP) for one in (low, high)]
    caption = (
        f"The gap between slump and boom is {number(_gap(low), 1)} points at the low value, "
        f"{number(now.fragility, 1)} now and {number(_gap(high), 1)} at the high value."
    )
    return fragility.curves_chart(
        [now, variant_curve(low), variant_curve(high), rational],
        setup.options(NonlinearityOptions).reading,
        id=f"pair-{name}",
        title=_effect(_NAMES[name][1], *sides),
        caption=fragility.OFF_THE_GRID if "undefined" in sides else caption,
        source=_SOURCE,
    )


def draw(setup: Setup, found: Pairs) -> Blocks:
    main, variants = fragility.main_curves(setup, found.baseline, found.rational), found.variants
    solved = variants if found.is_complete else ()
    summary = fragility.with_origin(setup, summary_chart(setup, main, solved))
    reason = why(setup, main if solved else (), solved)
    yield from with_reason(summary.but(provisional=not solved), reason)
    pairs = zip(variants[::2], variants[1::2], strict=False)
    yield from in_halves(*(pair_chart(setup, main, low, high) for low, high in pairs))
    yield METHOD


PAGE = Page(
    path="/pairs",
    name="Parameter pairs",
    summary="Are booms still fragile at a low and a high value of each parameter?",
    experiment=stages,
    draw=draw,
    options=(NonlinearityOptions,),
    slow=True,
    compares="pins",
)
