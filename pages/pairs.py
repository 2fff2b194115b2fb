"""Appendix A.9: the nonlinearity at other parameters."""

from components.charts.fragility import pair_chart, pairs_summary
from components.page import Blocks, Page
from engine.experiments.nonlinearity import NonlinearityOptions, curve_of
from engine.experiments.pairs import Variant, variants
from engine.experiments.study import Study


def blocks(study: Study) -> Blocks:
    baseline = curve_of(study, study.current(), study.options(NonlinearityOptions).reading)
    found: list[Variant] = []
    for variant in variants(study):
        found.append(variant)
        yield pair_chart(study, baseline, [v for v in found if v.parameter == variant.parameter])
    yield pairs_summary(found)


PAGE = Page(
    path="/pairs",
    name="Parameter pairs",
    summary="Does fragility survive a high and a low value of each parameter?",
    blocks=blocks,
    experiment="pairs",
    options=(NonlinearityOptions,),
    slow=True,
)
