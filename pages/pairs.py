"""Appendix A.9: the nonlinearity at other parameters."""

from components.charts.origins import with_origin
from components.charts.pairs import pair_chart, pairs_summary
from components.page import Blocks, Page, provisional
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.pairs import PAIRS, Variant, variants
from engine.experiments.study import Study
from pages.nonlinearity import current_curve, rational_curve


def blocks(study: Study) -> Blocks:
    reading, first = study.options(NonlinearityOptions).reading, next(iter(PAIRS))
    current = current_curve(study, reading)
    yield from provisional(with_origin(study, pair_chart(study, first, [current])))
    rational = rational_curve(study, reading)
    found: list[Variant] = []
    for variant in variants(study):
        found.append(variant)
        pair = [one for one in found if one.parameter == variant.parameter]
        yield with_origin(study, pair_chart(study, variant.parameter, [current, rational], pair))
    yield pairs_summary(found, rational)


PAGE = Page(
    path="/pairs",
    name="Parameter pairs",
    summary="Does fragility survive a high and a low value of each parameter?",
    blocks=blocks,
    experiment="pairs",
    options=(NonlinearityOptions,),
    slow=True,
    departs_from_preset=False,
)
