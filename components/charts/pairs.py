"""The nonlinearity at a low and a high value of each parameter."""

import math
from collections.abc import Sequence

from components.charts.nonlinearity import Curve, curves_chart
from components.drawing.blocks import Chart, Prose
from components.drawing.theme import Role
from components.drawing.wording import number
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.pairs import Variant
from engine.experiments.study import Study
from engine.model.parameters import Parameters

_SIDES: dict[str, Role] = {"low": "bad", "high": "good"}


def variant_curve(variant: Variant) -> Curve:
    name = f"{variant.side.capitalize()}: {variant.value:.3g}"
    return Curve(name, _SIDES[variant.side], variant.response)


def pair_chart(
    study: Study, name: str, main: Sequence[Curve], found: Sequence[Variant] = ()
) -> Chart:
    """One parameter, as far as it is solved. `main` are the current economy and its benchmark."""
    current, *benchmark = main
    now = current._replace(name=f"Now: {getattr(study.parameters, name):.3g}")
    gaps = " and ".join(f"{number(variant_curve(v).fragility, 1)} when {v.side}" for v in found)
    gaps = gaps or f"{number(now.fragility, 1)} at the current value"
    rational = (f", and {number(c.fragility, 1)} in the rational benchmark" for c in benchmark)
    return curves_chart(
        f"pair-{name}",
        [now, *map(variant_curve, found), *benchmark],
        study.options(NonlinearityOptions).reading,
        f"{Parameters.declared()[name].label}: the gap between slump and boom is {gaps}",
        f"At the current value it is {number(now.fragility, 1)} points{''.join(rational)}.",
        "2025, A.9",
        "half",
    )


def pairs_summary(found: Sequence[Variant], rational: Curve) -> Prose:
    gaps = [gap for v in found if math.isfinite(gap := variant_curve(v).fragility)]
    return Prose(
        id="summary",
        title=f"Over {len(gaps)} variants the gap runs from {number(min(gaps), 1)} to "
        f"{number(max(gaps), 1)} points; in the rational benchmark it is "
        f"{number(rational.fragility, 1)}"
        if gaps
        else "The largest shocks leave the grid",
        paragraphs=[
            "The gap is how many points further investment falls after a boom (+1.5 sd) than after "
            "a slump (−1.5 sd). One parameter moves at a time, and the benchmark keeps its own.",
            "The appendix gives its pairs around the 2026 estimates. Elsewhere, each is scaled by "
            "the current value over that estimate.",
        ],
        width="half",
    )
