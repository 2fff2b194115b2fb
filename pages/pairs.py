"""Appendix A.9: the nonlinearity at other parameters."""

from components.charts.fragility import pair_chart, pairs_summary
from components.page import Blocks, Page
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.pairs import Variant, variants
from engine.experiments.study import Study
from pages.nonlinearity import main_curves


def blocks(study: Study) -> Blocks:
    current, rational = main_curves(study, study.options(NonlinearityOptions).reading)
    found: list[Variant] = []
    for variant in variants(study):
        found.append(variant)
        pair = [one for one in found if one.parameter == variant.parameter]
        yield pair_chart(study, current.points, rational, pair)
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
