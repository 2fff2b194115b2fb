"""Appendix A.9: the nonlinearity at other parameters."""

from components.charts.origins import with_origin
from components.charts.pairs import METHOD, pair_chart, summary_chart, why
from components.page import Blocks, Page, provisional
from engine.experiments.nonlinearity import NonlinearityOptions
from engine.experiments.pairs import Variant, variants
from engine.experiments.study import Study
from pages.nonlinearity import current_curve, rational_curve


def blocks(study: Study) -> Blocks:
    reading = study.options(NonlinearityOptions).reading
    main = [current_curve(study, reading)]
    yield from provisional(with_origin(study, summary_chart(study, main)))
    yield why(study)
    main.append(rational_curve(study, reading))
    found: list[Variant] = []
    for variant in variants(study):
        found.append(variant)
        if variant.side == "high":
            yield pair_chart(study, main, *found[-2:])
    yield with_origin(study, summary_chart(study, main, found))
    yield why(study, main, found)
    yield METHOD


PAGE = Page(
    path="/pairs",
    name="Parameter pairs",
    summary="Are booms still fragile at a low and a high value of each parameter?",
    blocks=blocks,
    experiment="pairs",
    options=(NonlinearityOptions,),
    slow=True,
    departs_from_preset=False,
)
